//! Builds contracts from parts for the tests. `concat!` cannot, since a contract must be a literal.

use proc_macro::{Delimiter, Group, Literal, TokenStream, TokenTree};

/// `check_in_a_branch!("c", value)` is `check!("#|(c)", value)`.
#[proc_macro]
pub fn check_in_a_branch(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let contract = unwrapped(tokens.next().expect("a contract"));
    let quoted = contract.to_string();
    let mut branch: Literal = format!("\"#|({})\"", &quoted[1..quoted.len() - 1])
        .parse()
        .expect("a plain string literal");
    // The Rust code in a contract sees the locals that its literal sees.
    branch.set_span(contract.span());

    let arguments = [TokenTree::from(branch)]
        .into_iter()
        .chain(tokens)
        .collect();
    let mut call: TokenStream = "::contracts_runtime::check!".parse().expect("a path");
    call.extend([TokenTree::from(Group::new(
        Delimiter::Parenthesis,
        arguments,
    ))]);
    call
}

/// A `$contract:literal` comes in an invisible group.
fn unwrapped(token: TokenTree) -> TokenTree {
    match token {
        TokenTree::Group(group) => unwrapped(group.stream().into_iter().next().expect("a literal")),
        token => token,
    }
}
