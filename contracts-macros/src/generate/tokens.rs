//! Small pieces of code that need no more than a span.

use contracts_grammar::__private::hir::{self, Class, Comparator};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote_spanned;

/// `quote!`, pointing at the contract that a `Writer` has in hand.
macro_rules! emit {
    ($writer:expr, $($tokens:tt)*) => {{
        let span = $writer.span;
        quote::quote_spanned!(span=> $($tokens)*)
    }};
}

/// Joins operands into a tree of logarithmic depth, which the compiler walks without trouble.
pub fn balanced<T>(mut operands: Vec<T>, join: &dyn Fn(T, T) -> T) -> Option<T> {
    if operands.len() < 2 {
        return operands.pop();
    }
    let right = operands.split_off(operands.len() / 2);
    Some(join(balanced(operands, join)?, balanced(right, join)?))
}

pub fn all_of(span: Span, operands: Vec<TokenStream>) -> TokenStream {
    balanced(
        operands,
        &|left, right| quote_spanned!(span=> (#left && #right)),
    )
    .unwrap_or_else(|| quote_spanned!(span=> true))
}

pub fn any_of(span: Span, operands: Vec<TokenStream>) -> TokenStream {
    balanced(
        operands,
        &|left, right| quote_spanned!(span=> (#left || #right)),
    )
    .unwrap_or_else(|| quote_spanned!(span=> false))
}

/// Nested pairs, which the runtime can take with two `impl`s however many leaves there are.
pub fn pairs(span: Span, leaves: Vec<TokenStream>) -> TokenStream {
    balanced(
        leaves,
        &|left, right| quote_spanned!(span=> (#left, #right)),
    )
    .unwrap_or_else(|| quote_spanned!(span=> ()))
}

/// An expression that runs some statements first.
pub fn after(span: Span, statements: TokenStream, expression: TokenStream) -> TokenStream {
    if statements.is_empty() {
        return expression;
    }
    quote_spanned!(span=> ({ #statements #expression }))
}

pub fn class_path(span: Span, class: Class) -> TokenStream {
    let name = Ident::new(class.name(), span);
    quote_spanned!(span=> __rt::Class::#name)
}

pub fn comparator_path(span: Span, comparator: Comparator) -> TokenStream {
    let name = Ident::new(comparator.name(), span);
    quote_spanned!(span=> __rt::Comparator::#name)
}

/// The runtime's `Site`, which says where a clause stands in the contract's text.
pub fn site(span: Span, clause: hir::Span) -> TokenStream {
    let start = Literal::usize_unsuffixed(clause.start);
    let end = Literal::usize_unsuffixed(clause.end);
    quote_spanned!(span=> __rt::Site { start: #start, end: #end })
}

/// A `bool` as a type, on which a bound can depend.
pub fn yes_or_no(span: Span, is_yes: bool) -> TokenStream {
    if is_yes {
        quote_spanned!(span=> __rt::Yes)
    } else {
        quote_spanned!(span=> __rt::No)
    }
}

/// Parses what the macro itself has written, without proc-macro2's own, slower check of it.
pub fn parse(code: &str) -> TokenStream {
    let tokens: proc_macro::TokenStream = code.parse().expect("the macro writes valid tokens");
    tokens.into()
}
