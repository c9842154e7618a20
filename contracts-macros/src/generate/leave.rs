//! How a check with `else` or `fallible` leaves its function.

use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::quote_spanned;

use super::writer::{EarlyFuture, Writer};
use crate::fragment::{hygienic, mentions};
use crate::types::inferred;

/// Statements that leave with the error that `cause` gives. All keys of one `fallible` have its
/// span, so that a missing `From` is one error.
pub fn with_error(writer: &mut Writer<'_>, cause: &TokenStream, span: Span) -> TokenStream {
    let span = hygienic(span);
    let name = Ident::new("__cause", span);
    let result = quote_spanned!(span=> __rt::Fallible::from_cause(#name));
    match future_of(writer, &emit!(writer, { let #name = #cause; #result })) {
        Some(future) => emit!(writer, return #future),
        None => emit!(writer, let #name = #cause; return #result),
    }
}

/// A statement that runs the user's block unless `holds`.
pub fn by_block(writer: &mut Writer<'_>, holds: &TokenStream, block: &Group) -> TokenStream {
    match future_of(
        writer,
        &emit!(writer, { let true = false else #block; __rt::never() }),
    ) {
        Some(future) => emit!(writer, if !#holds { return #future; }),
        None => emit!(writer, let true = #holds else #block;),
    }
}

/// If the function returns a future: one whose output is that of the block `output`.
fn future_of(writer: &mut Writer<'_>, output: &TokenStream) -> Option<TokenStream> {
    let EarlyFuture {
        output: ty,
        is_boxed,
    } = writer.early_future.as_ref()?;
    let (ty, is_partly_hidden) = inferred(ty);
    let future = if mentions(output.clone(), "await") {
        emit!(writer, async move #output)
    } else if is_partly_hidden {
        emit!(writer, __rt::lazy::<#ty, _>(move || #output))
    } else {
        emit!(writer, __rt::early::<#ty>().future(move || #output))
    };
    if *is_boxed {
        return Some(emit!(writer, __rt::Box::pin(#future)));
    }
    // An `impl Future` has one type, with a variant for each check and a last one for the body.
    let mut future = emit!(writer, __rt::OneOf::First(#future));
    for _ in 0..writer.early_future_count {
        future = emit!(writer, __rt::OneOf::Later(#future));
    }
    writer.early_future_count += 1;
    Some(future)
}
