//! Puts the checks round the body.

use contracts_grammar::__private::check::Runs;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{ReturnType, Signature};

use super::body::{arm, async_trait_block, take_parameters};
use super::checks::Checks;
use super::item::{Function, block};
use super::{callable, rewrite};
use crate::fragment::mentions;
use crate::generate::hygienic;

/// Gives the function with its checks, less its outer attributes.
pub fn assemble(function: &mut Function, checks: &Checks, runtime: &TokenStream) -> TokenStream {
    let span = hygienic(Span::call_site());
    let future = async_trait_block(function);
    let tracks_caller = checks.reports_arguments.filter(|_| future.is_none() && can_track_caller(function));
    let statements = match future {
        Some((pin, future)) => {
            let statements = asynchronous(checks, &TokenStream::new(), &future, &function.signature);
            quote_spanned!(span=> #pin(async move { #statements }))
        }
        None if function.signature.asyncness.is_some() => {
            let parameters = take_parameters(&mut function.signature, &checks.usage, checks.after.is_empty());
            asynchronous(checks, &parameters, &function.body, &function.signature)
        }
        None if checks.after.is_empty() && tracks_caller.is_none() => {
            let parameters = take_parameters(&mut function.signature, &checks.usage, true);
            in_place(checks, &parameters, &function.body, &function.signature)
        }
        None => enclosed(checks, function),
    };
    let tracks_caller = match tracks_caller {
        Some(Runs::Always) => quote_spanned!(span=> #[track_caller]),
        Some(_) => quote_spanned!(span=> #[cfg_attr(debug_assertions, track_caller)]),
        None => TokenStream::new(),
    };
    let Function { visibility, defaultness, signature, inner_attributes, body, .. } = function;
    let body =
        block(quote_spanned!(span=> #(#inner_attributes)* use #runtime::__private as __rt; #statements), body.span());
    quote!(#tracks_caller #visibility #defaultness #signature #body)
}

/// Whether a bad argument can be reported at the caller's line. The body must then go into a
/// closure, or its own panics would be reported there too.
fn can_track_caller(function: &Function) -> bool {
    let signature = &function.signature;
    signature.abi.is_none()
        && signature.asyncness.is_none()
        && signature.ident != "main"
        && !["track_caller", "no_mangle", "export_name"].iter().any(|name| function.has_attribute(name))
        && !callable::is_opaque_closure(&signature.output)
}

/// Declares `__returns`, which has the type that the body must give.
fn returns(checks: &Checks, signature: &Signature) -> TokenStream {
    let span = hygienic(Span::call_site());
    match &signature.output {
        // The function returns the wrapper, whose type is not the body's.
        ReturnType::Type(_, output) if checks.wraps_result => {
            let output = callable::inferred(output);
            quote_spanned!(span=> let __returns = __rt::returns::<#output>();)
        }
        _ => quote_spanned! {span=>
            let __returns = __rt::returns();
            if let __rt::Some(__result) = __returns.example() { return __result; }
        },
    }
}

/// Type-checks the checks on exit that never run. Of an `impl Trait`, too little is known this early.
fn never_after(checks: &Checks, signature: &Signature) -> Option<TokenStream> {
    let is_opaque = || ["impl", "async_trait"].iter().any(|word| mentions(signature.output.to_token_stream(), word));
    if checks.never_after.is_empty() || is_opaque() {
        return None;
    }
    let (statements, returns) = (&checks.never_after, returns(checks, signature));
    Some(quote_spanned! {hygienic(Span::call_site())=>
        if false {
            #returns
            if let __rt::Some(__result) = __returns.example() { #statements }
            __rt::never()
        }
    })
}

fn in_place(checks: &Checks, parameters: &TokenStream, body: &impl ToTokens, signature: &Signature) -> TokenStream {
    let (before, never_after) = (&checks.before, never_after(checks, signature));
    let span = hygienic(Span::call_site());
    let before = if checks.run {
        quote!(#before #never_after)
    } else {
        quote_spanned!(span=> if false { #before #never_after __rt::never() })
    };
    // A `match` would keep `impl Fn(…)` from a returned closure. The label keeps `unused_braces` quiet.
    quote_spanned!(span=> #before #parameters '__body: #body)
}

/// What the checks on exit use must be borrowed, and not moved into the body.
fn capture(checks: &Checks) -> Option<TokenStream> {
    (checks.after.is_empty() || checks.usage.on_exit.is_empty())
        .then(|| quote_spanned!(hygienic(Span::call_site())=> move))
}

fn asynchronous(checks: &Checks, parameters: &TokenStream, body: &impl ToTokens, signature: &Signature) -> TokenStream {
    if checks.after.is_empty() {
        return in_place(checks, parameters, body, signature);
    }
    let Checks { before, after, .. } = checks;
    let (returns, capture, body) = (returns(checks, signature), capture(checks), arm(body));
    quote_spanned! {hygienic(Span::call_site())=>
        #before
        #returns
        let __result = async #capture {
            if let __rt::Some(__result) = __returns.example() { return __result; }
            #parameters
            #body
        }
        .await;
        #after
        __result
    }
}

fn enclosed(checks: &Checks, function: &mut Function) -> TokenStream {
    let span = hygienic(Span::call_site());
    let Checks { before, after, .. } = checks;
    let (returns, never_after) = (returns(checks, &function.signature), never_after(checks, &function.signature));
    let (mut body, mut caller) = (function.body.to_token_stream(), None);
    let parsed = || syn::parse2::<syn::Block>(function.body.to_token_stream()).ok();

    if let ReturnType::Type(_, output) = &function.signature.output
        && callable::is_opaque_closure(&function.signature.output)
        && let Some(parsed) = parsed()
    {
        let inputs = callable::read(output, &function.signature.generics).inputs;
        body = rewrite::with_typed_closures(parsed, &inputs).into_token_stream();
    } else if let Some(parsed) = function.has_attribute("track_caller").then(parsed).flatten() {
        // A closure would cut the body off from its caller's location.
        if let Some(breaking) = rewrite::breaking(parsed.clone()) {
            let (parameters, body) = (take_parameters(&mut function.signature, &checks.usage, true), arm(&breaking));
            return quote_spanned! {span=>
                #before #returns #parameters
                let __result = __returns.expect('__body: { #body });
                #after
                __result
            };
        }
        caller = Some(quote_spanned!(span=> let __caller = __rt::Location::caller();));
        body = rewrite::with_known_caller(parsed).into_token_stream();
    }

    let (parameters, capture, body) =
        (take_parameters(&mut function.signature, &checks.usage, false), capture(checks), arm(&body));
    let run = quote_spanned!(span=> __returns.run(#capture || { #parameters #body }));
    if after.is_empty() {
        return quote!(#before #never_after #returns #run);
    }
    quote_spanned!(span=> #before #returns #caller let __result = #run; #after __result)
}
