//! Places the user's body so that it means what it meant.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{FnArg, Pat, ReceiverKind, Signature, Type};

use super::item::{Function, Pattern, bare, conditions};
use crate::generate::hygienic;

/// What the checks do with the parameters, by name.
#[derive(Default)]
pub struct Usage {
    pub on_entry: Vec<String>,
    /// These must stay outside the body.
    pub on_exit: Vec<String>,
    /// These have been shadowed by a checking closure.
    pub wrapped: Vec<String>,
}

const PRIMITIVES: [&str; 16] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128",
    "usize",
];

/// In the arm of a `match`, the last expression's temporaries are dropped before the parameters,
/// as in a function, and lints see the block as it was written.
pub fn arm(body: &impl ToTokens) -> TokenStream {
    quote_spanned!(hygienic(Span::call_site())=> match () { () => #body })
}

/// Statements that move the parameters into a closure one by one, so that they are dropped in the
/// same order as before. If the body stays in place, only wrapped closures need this.
pub fn take_parameters(signature: &mut Signature, usage: &Usage, is_in_place: bool) -> TokenStream {
    let span = hygienic(Span::call_site());
    let has = |names: &[String], ident: &Ident| names.iter().any(|name| ident.unraw() == name);
    let mut statements = TokenStream::new();
    for (index, input) in signature.inputs.iter_mut().enumerate() {
        let typed = match input {
            FnArg::Typed(typed) => typed,
            FnArg::Receiver(receiver) => {
                // This captures all of `self`, and not just the fields that the body uses.
                if !is_in_place && !matches!(receiver.kind, ReceiverKind::Reference(..)) {
                    let (this, conditions) = (receiver.self_token, conditions(&receiver.attrs));
                    statements.extend(quote_spanned!(span=> #conditions let _ = &#this;));
                }
                continue;
            }
        };
        let mut immutable = (*typed.pat).clone();
        let Pattern { names, leaves_some } = Pattern::of(&mut immutable);
        let is_in = |list: &[String]| names.iter().any(|name| has(list, &name.ident));
        let is_mutable = names.iter().any(|name| name.mutability.is_some());
        let must_move = !is_in_place && !is_in(&usage.on_exit) && (is_mutable || may_need_drop(&typed.ty));
        if !must_move && !is_in(&usage.wrapped) {
            continue;
        }
        let (conditions, attributes) = (conditions(&typed.attrs), std::mem::take(&mut typed.attrs));
        typed.attrs = attributes.iter().filter(|attribute| !attribute.path().is_ident("expect")).cloned().collect();
        let is_hidden = names.iter().any(|name| name.ident.to_string().starts_with('_'));
        if (leaves_some || is_hidden) && !is_in(&usage.on_entry) {
            let whole = match &*typed.pat {
                Pat::Ident(name) if !leaves_some => Ident::new(&name.ident.to_string(), span),
                _ => Ident::new(&format!("_argument{index}"), span),
            };
            // To Clippy, `let _name = name;` is a statement without effect.
            let source = if leaves_some { quote!(#whole) } else { quote_spanned!(span=> __rt::identity(#whole)) };
            let pattern = std::mem::replace(&mut *typed.pat, Pat::Verbatim(quote!(#whole)));
            statements.extend(
                quote_spanned!(span=> #conditions let mut #whole = #whole; #(#attributes)* let #pattern = #source;),
            );
            continue;
        }
        *typed.pat = immutable;
        for name in &names {
            let ident = &name.ident;
            statements.extend(quote_spanned!(span=> #(#attributes)* let #name = #ident;));
            if has(&usage.on_entry, ident) {
                statements.extend(quote_spanned!(span=> #conditions let _ = &#ident;));
            }
        }
    }
    statements
}

fn may_need_drop(ty: &Type) -> bool {
    match bare(ty) {
        Type::Reference(_) | Type::Ptr(_) => false,
        Type::Path(ty) => !PRIMITIVES.iter().any(|name| ty.path.is_ident(name)),
        _ => true,
    }
}

/// The block of the future, if `#[async_trait]` has made the body `Box::pin(async move { … })`.
pub fn async_trait_block(function: &Function) -> Option<(TokenStream, Group)> {
    function.signature.generics.lifetimes().find(|parameter| parameter.lifetime.ident == "async_trait")?;
    let mut pin: Vec<TokenTree> = function.body.stream().into_iter().collect();
    let TokenTree::Group(argument) = pin.pop()? else { return None };
    match &argument.stream().into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Ident(keyword), _, TokenTree::Group(block)] if keyword == "async" => {
            Some((pin.into_iter().collect(), block.clone()))
        }
        _ => None,
    }
}
