//! What the checks do with the parameters, and how the body gets them all the same.

use contracts_grammar::__private::resolve::{Runs, Stage};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Attribute, FnArg, Pat, PatType, ReceiverKind, Signature, Type};

use super::invariants::{Checked, OnExit};
use crate::contracts::{Contracts, Step};
use crate::item::{Pattern, conditions};

use crate::fragment::{self, Syntax, hygienic};
use crate::source::{Parameter, Target};
use crate::types::{bare, may_need_drop};

/// The parameters are given by name.
#[derive(Default)]
pub struct Usage {
    /// Whether any check runs after the body.
    pub has_exit: bool,
    pub checked: Vec<String>,
    /// A check on entry may change these, through a method in its key or in its `else`.
    pub maybe_changed: Vec<String>,
    /// These must still be there after the body.
    pub on_exit: Vec<String>,
    /// These have been shadowed by a checking closure.
    pub wrapped: Vec<String>,
    /// So is the result.
    pub wraps_result: bool,
}

/// Which parameters the body's new home must own, so that they are dropped in the same order as before.
#[derive(Clone, Copy, PartialEq)]
pub enum Moved {
    /// It stays in the function.
    None,
    /// It is in a closure, with the checks on exit.
    All,
    /// It is in a closure that those follow.
    UnlessUsedOnExit,
}

impl Usage {
    pub fn of(contracts: &Contracts, invariants: &[OnExit], parameters: &[Parameter]) -> Usage {
        let mut usage = Usage {
            has_exit: invariants.iter().any(OnExit::runs),
            ..Usage::default()
        };
        if invariants
            .iter()
            .any(|group| matches!(group.value, Checked::Receiver(_)))
        {
            usage.on_exit.push("self".to_owned());
        }
        for Step {
            source, contract, ..
        } in &contracts.steps
        {
            let mut at_check = source.place.clone();
            let mut on_entry = TokenStream::new();
            at_check.extend(source.mode.on_failure.code());
            for (rust, syntax) in fragment::rust_in(contract) {
                match syntax {
                    Syntax::Value => {
                        on_entry.extend(fragment::tokens(&rust.code, Span::call_site()))
                    }
                    Syntax::Expression | Syntax::Pattern | Syntax::Arguments => {
                        at_check.extend(fragment::tokens(&rust.code, Span::call_site()))
                    }
                    Syntax::Path | Syntax::Type | Syntax::Member => {}
                }
            }
            let used_in = |code: &TokenStream| -> Vec<String> {
                let used = parameters.iter().filter(|parameter| {
                    !code.is_empty() && fragment::mentions(code.clone(), &parameter.name)
                });
                used.map(|parameter| parameter.name.clone()).collect()
            };
            let own = source.parameter().map(|parameter| parameter.name.clone());
            let used = [used_in(&at_check), own.iter().cloned().collect()].concat();
            let runs = source.mode.runs != Runs::Never;
            usage
                .checked
                .extend(used.iter().cloned().chain(used_in(&on_entry)));
            if source.stage == Stage::Entry {
                usage
                    .maybe_changed
                    .extend(used_in(&at_check).into_iter().chain(used_in(&on_entry)));
                usage
                    .maybe_changed
                    .extend(own.iter().filter(|_| source.calls_a_method()).cloned());
            }
            if source.stage == Stage::Exit {
                usage.has_exit |= runs;
                usage.on_exit.extend(used);
            }
            if runs && !contract.functions().is_empty() {
                usage.wrapped.extend(own);
                usage.wraps_result |= matches!(source.target, Target::Result);
            }
        }
        if !usage.has_exit {
            usage.on_exit.clear();
        }
        usage
    }

    /// Statements that move the parameters to the body one by one, and statements that give it its
    /// own copy of each reference that a check on exit reads. The signature loses the `mut`s that these take over.
    pub fn hand_over(&self, signature: &mut Signature, moved: Moved) -> (TokenStream, TokenStream) {
        let span = hygienic(Span::call_site());
        let is_in = |list: &[String], typed: &PatType| {
            let names = Pattern::of(&mut (*typed.pat).clone()).names;
            !list.is_empty()
                && names
                    .iter()
                    .any(|name| list.contains(&name.ident.unraw().to_string()))
        };
        // What stays outside is dropped after the closure, and so must all that is declared before it.
        let stays = |input: &FnArg| matches!(input, FnArg::Typed(typed) if may_need_drop(&typed.ty) && is_in(&self.on_exit, typed));
        let last_to_stay = signature
            .inputs
            .iter()
            .rposition(stays)
            .filter(|_| moved == Moved::UnlessUsedOnExit);
        let mut moves = TokenStream::new();
        let mut copies = TokenStream::new();
        for (index, input) in signature.inputs.iter_mut().enumerate() {
            let may_move = moved != Moved::None && last_to_stay.is_none_or(|last| index > last);
            let typed = match input {
                FnArg::Typed(typed) => typed,
                FnArg::Receiver(receiver) => {
                    // This captures all of `self`, and not just the fields that the body uses.
                    if moved != Moved::None && !matches!(receiver.kind, ReceiverKind::Reference(..))
                    {
                        let this = receiver.self_token;
                        let conditions = conditions(&receiver.attrs);
                        moves.extend(quote_spanned!(span=> #conditions let _ = &#this;));
                    }
                    continue;
                }
            };
            let is_used_on_exit = is_in(&self.on_exit, typed);
            let is_checked = is_in(&self.checked, typed);
            if let (true, Type::Reference(reference), Pat::Ident(name)) =
                (is_used_on_exit, bare(&typed.ty), &mut *typed.pat)
            {
                let ident = &name.ident;
                let conditions = conditions(&typed.attrs);
                let mutability = reference.mutability;
                if name.by_ref.is_none() && (mutability.is_some() || name.mutability.is_some()) {
                    let binding = name.mutability.take();
                    copies.extend(quote_spanned!(span=> #conditions let #binding #ident = &#mutability *#ident; #conditions let _ = &#ident;));
                }
                continue;
            }
            let is_mutable = Pattern::of(&mut (*typed.pat).clone())
                .names
                .iter()
                .any(|name| name.mutability.is_some());
            let must_move = may_move
                && (moved == Moved::All || !is_used_on_exit)
                && (is_mutable || may_need_drop(&typed.ty));
            if must_move || is_in(&self.wrapped, typed) {
                let original = (*typed.pat).clone();
                let rebinding = rebind(typed, index, is_checked);
                if is_mutable && is_in(&self.maybe_changed, typed) {
                    *typed.pat = original;
                    let uses = use_mutably(typed);
                    moves.extend([uses.clone(), rebinding, uses]);
                } else {
                    moves.extend(rebinding);
                }
            }
        }
        (moves, copies)
    }
}

/// A parameter that keeps its `mut` for the checks has two bindings, of which only one may need it.
fn use_mutably(typed: &PatType) -> TokenStream {
    let conditions = conditions(&typed.attrs);
    let names = Pattern::of(&mut (*typed.pat).clone()).names;
    let idents = names
        .iter()
        .filter(|name| name.mutability.is_some())
        .map(|name| &name.ident);
    quote_spanned!(hygienic(Span::call_site())=> #(#conditions let _ = &mut #idents;)*)
}

fn rebind(typed: &mut PatType, index: usize, is_checked: bool) -> TokenStream {
    let span = hygienic(Span::call_site());
    // Another macro's attribute means nothing on a `let`, and an `expect` can be met only once.
    let is_for_the_compiler = |attribute: &&Attribute| {
        ["allow", "cfg", "deny", "expect", "forbid", "warn"]
            .iter()
            .any(|name| attribute.path().is_ident(name))
    };
    let conditions = conditions(&typed.attrs);
    let attributes: Vec<Attribute> = typed
        .attrs
        .iter()
        .filter(is_for_the_compiler)
        .cloned()
        .collect();
    typed
        .attrs
        .retain(|attribute| !attribute.path().is_ident("expect"));
    let mut immutable = (*typed.pat).clone();
    let Pattern { names, leaves_some } = Pattern::of(&mut immutable);
    let is_hidden = names
        .iter()
        .any(|name| name.ident.to_string().starts_with('_'));
    if (leaves_some || is_hidden) && !is_checked {
        let whole = match &*typed.pat {
            Pat::Ident(name) if !leaves_some => Ident::new(&name.ident.to_string(), span),
            _ => Ident::new(&format!("_argument{index}"), span),
        };
        // To Clippy, `let _name = name;` is a statement without effect.
        let source = if leaves_some {
            quote!(#whole)
        } else {
            quote_spanned!(span=> __rt::identity(#whole))
        };
        let pattern = std::mem::replace(&mut *typed.pat, Pat::Verbatim(quote!(#whole)));
        return quote_spanned!(span=> #conditions let mut #whole = #whole; #(#attributes)* let #pattern = #source;);
    }
    *typed.pat = immutable;
    let mut statements = TokenStream::new();
    for name in &names {
        let ident = &name.ident;
        statements.extend(quote_spanned!(span=> #(#attributes)* let #name = #ident;));
        if is_checked {
            // The check was a use of the parameter, so its new binding must not count as unused.
            statements.extend(quote_spanned!(span=> #conditions let _ = &#ident;));
        }
    }
    statements
}
