//! Puts the checks round the body.

use contracts_grammar::__private::resolve::Runs;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;

use super::checks::Checks;
use super::future::{Future, Timing, by_edition, can_be_watched};
use super::parameters::{Moved, Usage};
use super::placement::{Exits, Placement};
use super::rewrite;
use crate::fragment::{code, mentions};
use crate::item::{Function, attribute, block};
use crate::types::inferred;

/// How the type of a body is given to it, so that its last expression is coerced as before.
struct Typing {
    /// A statement that declares `__returns`, if the type cannot be spelled.
    witness: Option<TokenStream>,
    ty: Type,
}

impl Typing {
    /// `is_returned` says whether the value is the function's result as it is.
    fn new(output: &Type, is_returned: bool) -> Typing {
        let (ty, has_blanks) = inferred(output);
        let witness = code!(let __returns = __rt::returns(); if let __rt::Some(__result) = __returns.example() { return __result; });
        Typing {
            witness: (has_blanks && is_returned).then_some(witness),
            ty,
        }
    }

    fn run(&self, closure: &TokenStream) -> TokenStream {
        let ty = &self.ty;
        if self.witness.is_some() {
            code!(__returns.run(#closure))
        } else {
            code!(__rt::run::<#ty>(#closure))
        }
    }

    fn bind_result(&self, value: &TokenStream) -> TokenStream {
        let ty = &self.ty;
        if self.witness.is_some() {
            code!(let __result = __returns.expect(#value);)
        } else {
            code!(let __result: #ty = #value;)
        }
    }
}

/// `preamble` comes first in the new body.
pub fn assemble(
    function: &mut Function,
    checks: &Checks,
    usage: &Usage,
    placement: &Placement,
    preamble: &TokenStream,
) {
    let before = &checks.before;
    let never_after = never_after(checks, placement);
    let before = if checks.run {
        quote!(#before #never_after)
    } else {
        code!(if false { #before #never_after __rt::never() })
    };
    let before = [before, checks.for_body.clone()]
        .into_iter()
        .collect::<TokenStream>();
    let moved = match placement.exits {
        _ if placement.is_enclosed => Moved::All,
        Exits::Closure | Exits::AsyncBlock if placement.pin.is_none() => Moved::UnlessUsedOnExit,
        _ => Moved::None,
    };
    let (moves, copies) = usage.hand_over(&mut function.signature, moved);
    let mut rest = match placement.exits {
        Exits::Unchecked if placement.is_enclosed => {
            let body = arm(&function.body);
            quote!(#moves #body)
        }
        Exits::Unchecked => {
            // A `match` would keep `impl Fn(…)` from a returned closure. The label keeps `unused_braces`
            // quiet, and has the user's span, from which the block takes its edition.
            let label = quote_spanned!(function.body.span()=> '__body:);
            let body = &function.body;
            quote!(#moves #label #body)
        }
        _ => {
            let result = result(function, usage, placement, &moves, &copies);
            let after = after(function, checks, placement);
            quote!(#result #after)
        }
    };
    if placement.is_enclosed {
        let typing = Typing::new(&placement.output, true);
        let inline = inline(function);
        let witness = &typing.witness;
        let run = typing.run(&code!(#inline move || { #rest }));
        rest = quote!(#witness #run);
    }
    let statements = match &placement.pin {
        Some(pin) if pin.is_empty() => code!(async move { #before #rest }),
        Some(pin) => code!(#pin(async move { #before #rest })),
        None => quote!(#before #rest),
    };
    function.body = block(quote!(#preamble #statements), function.body.span());
    function
        .attributes
        .extend(placement.tracks_caller.map(|runs| match runs {
            Runs::Always => attribute("track_caller", None),
            _ => attribute("cfg_attr", Some(code!(debug_assertions, track_caller))),
        }));
}

/// In the arm of a `match`, the last expression's temporaries are dropped before the parameters,
/// as in a function, and lints see the block as it was written.
fn arm(body: &impl ToTokens) -> TokenStream {
    code!(match () { () => #body })
}

/// The closure of a body that must be inlined, as a SIMD kernel must, is inlined too.
fn inline(function: &Function) -> Option<TokenStream> {
    let is_forced = |attribute: &syn::Attribute| {
        attribute.path().is_ident("inline") && mentions(attribute.to_token_stream(), "always")
    };
    function
        .attributes
        .iter()
        .any(is_forced)
        .then_some(code!(#[inline(always)]))
}

/// Runs the body, and declares `__result`.
fn result(
    function: &Function,
    usage: &Usage,
    placement: &Placement,
    moves: &TokenStream,
    copies: &TokenStream,
) -> TokenStream {
    let is_replaced = usage.wraps_result || placement.future.is_some();
    let typing = Typing::new(&placement.output, !is_replaced);
    let body = &function.body;
    let witness = &typing.witness;
    let ty = &typing.ty;
    // What the checks on exit use must be borrowed, and not moved into the body.
    let capture = usage.on_exit.is_empty().then_some(code!(move));
    match placement.exits {
        Exits::Closure => {
            let (caller, body) = rewrite::with_known_caller(function);
            let inline = inline(function);
            let body = arm(&body);
            let run = typing.run(&code!(#inline #capture || { #moves #copies #body }));
            code!(#witness #caller let __result = #run;)
        }
        Exits::AsyncBlock => {
            let witness = witness
                .clone()
                .unwrap_or_else(|| code!(let __returns = __rt::returns::<#ty>();));
            let body = arm(body);
            code! {
                #witness
                let __result = async #capture {
                    if let __rt::Some(__result) = __returns.example() { return __result; }
                    #moves #copies #body
                }
                .await;
            }
        }
        _ => {
            // The second arm keeps what follows reachable, even if the body never ends.
            let mut value = code!(match true { true => #body, false => __rt::absent() });
            if placement.exits == Exits::Labelled || !copies.is_empty() {
                value = code!('__body: { #copies #value });
            }
            let bind = typing.bind_result(&value);
            quote!(#witness #moves #bind)
        }
    }
}

/// The checks on exit, and then the result.
fn after(function: &Function, checks: &Checks, placement: &Placement) -> TokenStream {
    let Some(Future {
        output,
        is_boxed,
        other_traits,
        ..
    }) = &placement.future
    else {
        let statements = checks.after.iter().map(|(_, statement)| statement);
        return code!(#(#statements)* __result);
    };
    let with_waiting = |waits: &[Timing]| {
        let (later, now): (Vec<_>, Vec<_>) = checks
            .after
            .iter()
            .partition(|(timing, _)| waits.contains(timing));
        let [later, now] = [later, now].map(|checks| {
            checks
                .into_iter()
                .map(|(_, statement)| statement.clone())
                .collect::<TokenStream>()
        });
        let output = inferred(output).0;
        let then = code!(then::<#output, _, _>(__result, move |__result| { #later __result }));
        let mut future = if later.is_empty() {
            code!(__result)
        } else if *is_boxed {
            code!(__rt::Box::pin(__rt::#then))
        } else if other_traits.is_empty() {
            code!(__rt::#then)
        } else if checks.needs_output {
            let answer = can_be_watched(other_traits);
            code!(#answer.#then)
        } else {
            let answer = can_be_watched(other_traits);
            code!(#answer.after(__result, move || { #later }))
        };
        for _ in 0..checks.early_futures {
            future = code!(__rt::OneOf::Later(#future));
        }
        code!(#now #future)
    };
    let earlier = with_waiting(&[Timing::AtOutput]);
    if checks
        .after
        .iter()
        .all(|(timing, _)| *timing != Timing::ByEdition)
    {
        return earlier;
    }
    by_edition(
        function.signature.fn_token.span,
        &with_waiting(&[Timing::AtOutput, Timing::ByEdition]),
        &earlier,
    )
}

/// Type-checks the checks on exit if none of them runs. Of an `impl Trait`, too little is known this early.
fn never_after(checks: &Checks, placement: &Placement) -> Option<TokenStream> {
    if placement.exits != Exits::Unchecked || checks.after.is_empty() || placement.future.is_some()
    {
        return None;
    }
    let (ty, has_blanks) = inferred(&placement.output);
    if has_blanks {
        return None;
    }
    let statements = checks.after.iter().map(|(_, statement)| statement);
    Some(code!(if false { let __result: #ty = __rt::absent(); #(#statements)* __rt::never() }))
}
