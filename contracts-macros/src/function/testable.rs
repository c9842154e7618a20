//! Which functions the option `test` can call.

use quote::ToTokens;
use syn::{FnArg, Pat};

use super::host::Host;
use super::placement::Role;
use crate::fragment::mentions;
use crate::item::{Function, conditions};

/// Why a function cannot be called with inputs that are made for it, and what to do.
pub fn obstacle(function: &Function, host: &Host<'_>) -> Option<String> {
    let signature = &function.signature;
    let is_method = signature.receiver().is_some() || mentions(signature.to_token_stream(), "Self");
    let reason = if host.role == Role::TraitMethod {
        "has no type to call a trait's method on"
    } else if host.inherits {
        "cannot see the contracts that this method inherits"
    } else if is_method && host.implementation.is_none() {
        let message = "the test of a method goes beside its `impl` block\nhelp: put `#[contract]` on the block too";
        return Some(message.to_owned());
    } else if signature.asyncness.is_some() {
        "cannot make the calls for a function that is `async`"
    } else if matches!(signature.safety, syn::Safety::Unsafe(_)) {
        "cannot make the calls for a function that is `unsafe`"
    } else if !signature.inputs.iter().all(is_plain) {
        "cannot make a parameter with a pattern or a `#[cfg]`"
    } else {
        return None;
    };
    Some(format!(
        "`test` {reason}\nhelp: test it through a plain function, or with `inputs!`"
    ))
}

fn is_plain(input: &FnArg) -> bool {
    match input {
        FnArg::Typed(typed) => {
            conditions(&typed.attrs).is_empty()
                && matches!(&*typed.pat, Pat::Ident(_) | Pat::Wild(_))
        }
        FnArg::Receiver(receiver) => conditions(&receiver.attrs).is_empty(),
    }
}
