//! Code that turns what the runtime has made into typed inputs.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;

use crate::fragment::{self, hygienic};
use crate::source::Parameter;

/// The runtime's `Builder` for a type. All uses have the type's span, so a type without one is one error.
pub fn builder(ty: &(impl ToTokens + Spanned)) -> TokenStream {
    quote_spanned!(hygienic(ty.span())=> __rt::inputs::of::<#ty>())
}

/// An input, in a closure that has `__made` and returns an `Option`.
pub fn build(parameters: &[Parameter], index: usize) -> TokenStream {
    let builder = builder(&parameters[index].ty);
    quote_spanned!(hygienic(Span::call_site())=> __made.input(#index, #builder)?)
}

/// Statements that give some inputs their names.
pub fn declare(parameters: &[Parameter], indices: impl IntoIterator<Item = usize>) -> TokenStream {
    let mut statements = TokenStream::new();
    for index in indices {
        let ident = &parameters[index].ident;
        let value = build(parameters, index);
        statements.extend(
            quote_spanned!(hygienic(Span::call_site())=> let #ident = #value; let _ = &#ident;),
        );
    }
    statements
}

/// The inputs that some Rust code reads.
pub fn inputs_in(code: &str, parameters: &[Parameter]) -> Vec<usize> {
    let tokens = fragment::tokens(code, Span::call_site());
    let is_read = |index: &usize| fragment::mentions(tokens.clone(), &parameters[*index].name);
    (0..parameters.len()).filter(is_read).collect()
}
