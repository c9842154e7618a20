//! Lets a check on exit read a `&mut self` that the body moves.
//!
//! A `&mut` moves into a `move` closure, a `vec![…]` or the arm of an `if`. Any other parameter is
//! shadowed by a reborrow, but `self` cannot be shadowed, so the body gets it under another name.

use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::{FnArg, ReceiverKind};

use crate::fragment::{hygienic, mentions, starts_path_separator, with_stream};
use crate::item::{Function, block};

const NEW_NAME: &str = "__self";

/// Does nothing unless the body may move a `&mut self`.
pub fn reborrow_self(function: &mut Function) {
    let body = function.body.stream();
    let is_mutable = function
        .parameters()
        .first()
        .is_some_and(|this| this.is_mutable_reference());
    let may_move = stands_alone(body.clone())
        || mentions(body.clone(), "move") && mentions(body.clone(), "self");
    let Some(FnArg::Receiver(receiver)) = function.signature.inputs.first_mut() else {
        return;
    };
    if !is_mutable || !may_move {
        return;
    }
    let mut mutability = None;
    if let ReceiverKind::Typed(..) = receiver.kind {
        mutability = receiver.mutability.take();
    }
    let this = receiver.self_token;
    let name = Ident::new(NEW_NAME, this.span);
    let statements = rename(body);
    let statements = quote_spanned!(hygienic(Span::call_site())=> let #mutability #name = &mut *#this; #statements);
    function.body = block(statements, function.body.span());
}

/// Whether `self` is anywhere but in `self.…`, `self::…` and `*self`.
fn stands_alone(tokens: TokenStream) -> bool {
    let is_punct = |token: Option<&TokenTree>, wanted| matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted);
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Ident(ident) if ident == "self" => {
            let next = tokens.get(index + 1);
            // In `a * self`, the star is no deref.
            let is_dereferenced = is_punct(tokens[..index].last(), '*')
                && !ends_an_operand(tokens[..index - 1].last());
            !(is_punct(next, '.') || next.is_some_and(starts_path_separator) || is_dereferenced)
        }
        TokenTree::Group(group) => stands_alone(group.stream()),
        _ => false,
    })
}

fn ends_an_operand(token: Option<&TokenTree>) -> bool {
    match token {
        None | Some(TokenTree::Punct(_)) => false,
        Some(TokenTree::Ident(word)) => !["mut", "match", "return"]
            .iter()
            .any(|keyword| word == keyword),
        Some(TokenTree::Group(_) | TokenTree::Literal(_)) => true,
    }
}

fn rename(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut renamed = Vec::new();
    while renamed.len() < tokens.len() {
        let (done, rest) = tokens.split_at(renamed.len());
        if let Some(length) = length_of_item(rest) {
            renamed.extend_from_slice(&rest[..length]);
            continue;
        }
        renamed.push(match &rest[0] {
            TokenTree::Ident(ident)
                if ident == "self" && !rest.get(1).is_some_and(starts_path_separator) =>
            {
                Ident::new(NEW_NAME, ident.span()).into()
            }
            TokenTree::Group(group) => match done {
                [.., TokenTree::Ident(name), TokenTree::Punct(bang)] if bang.as_char() == '!' => {
                    rename_in_macro(name, group).into()
                }
                _ => with_stream(group, rename(group.stream())).into(),
            },
            other => other.clone(),
        });
    }
    renamed.into_iter().collect()
}

/// For a `use` or an inner function, which cannot see the outer function's locals.
pub fn length_of_item(tokens: &[TokenTree]) -> Option<usize> {
    let is_function = match tokens {
        [TokenTree::Ident(keyword), TokenTree::Ident(_), ..] if keyword == "fn" => true,
        [TokenTree::Ident(keyword), ..] if keyword == "use" => false,
        _ => return None,
    };
    let end = tokens.iter().position(|token| match token {
        TokenTree::Punct(punct) => punct.as_char() == ';',
        TokenTree::Group(group) => is_function && group.delimiter() == Delimiter::Brace,
        _ => false,
    })?;
    Some(end + 1)
}

/// A macro may read `self` from a format string, and `assert!` prints its argument as it is written.
fn rename_in_macro(name: &Ident, arguments: &Group) -> Group {
    let original = arguments.stream();
    let mut renamed: TokenStream = rename(original.clone())
        .into_iter()
        .map(rename_in_format_string)
        .collect();
    let is_assert = name == "assert" || name == "debug_assert";
    if is_assert
        && mentions(original.clone(), "self")
        && syn::parse2::<syn::Expr>(original.clone()).is_ok()
    {
        renamed.extend(quote_spanned! {hygienic(arguments.span())=>
            , "{}", ::core::concat!("assertion failed: ", ::core::stringify!(#original))
        });
    }
    with_stream(arguments, renamed)
}

fn rename_in_format_string(token: TokenTree) -> TokenTree {
    let TokenTree::Literal(literal) = &token else {
        return token;
    };
    // `{{` is a brace, and starts no placeholder.
    let text = literal.to_string();
    let parts = text.split("{{").map(|part| {
        part.replace("{self}", &format!("{{{NEW_NAME}}}"))
            .replace("{self:", &format!("{{{NEW_NAME}:"))
    });
    let renamed = parts.collect::<Vec<_>>().join("{{");
    match renamed.parse::<Literal>() {
        Ok(mut new) if renamed != text => {
            new.set_span(literal.span());
            new.into()
        }
        _ => token,
    }
}
