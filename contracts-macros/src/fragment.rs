//! The Rust code inside a contract.

use contracts_grammar::__private::ast::{Contract, ExprKind, Form, Rust};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Expression,
    /// An expression after `$`, which is read on entry.
    Value,
    Path,
    Type,
    Pattern,
    Member,
}

/// Each operator in a row is a level of recursion for the parser.
const MOST_OPERATORS_IN_A_ROW: usize = 32;

/// Visits the Rust code in a contract, at any depth.
pub fn walk<'a>(contract: &'a Contract, visit: &mut dyn FnMut(&'a Rust, Syntax)) {
    contract.walk(&mut |contract| match &contract.form {
        Form::Instance(rust) => visit(rust, Syntax::Type),
        Form::Call { path, .. } => visit(path, Syntax::Path),
        Form::Matching(rust) => visit(rust, Syntax::Pattern),
        Form::Satisfying(rust) | Form::Converting(rust, _) => visit(rust, Syntax::Expression),
        Form::Attr(attributes) => attributes.iter().for_each(|attribute| visit(&attribute.member, Syntax::Member)),
        _ => {}
    });
    contract.walk_operands(&mut |operand| {
        if let ExprKind::Scoped { rust, .. } = &operand.kind {
            visit(rust, Syntax::Value);
        }
    });
}

pub fn validate(rust: &Rust, syntax: Syntax) -> Result<(), String> {
    let tokens: TokenStream = rust.code.parse().map_err(|_| "this is not valid Rust".to_owned())?;
    if has_long_run(tokens.clone()) {
        return Err(format!("this contract nests more than {MOST_OPERATORS_IN_A_ROW} levels deep"));
    }
    let (what, parsed) = match syntax {
        Syntax::Expression | Syntax::Value => ("expression", syn::parse2::<syn::Expr>(tokens).map(drop)),
        Syntax::Path => ("path", syn::parse2::<syn::Path>(tokens).map(drop)),
        Syntax::Type => ("type", syn::parse2::<syn::Type>(tokens).map(drop)),
        Syntax::Pattern => ("pattern", syn::parse2::<syn::Arm>(quote!(#tokens => true)).map(drop)),
        Syntax::Member => {
            return member(&rust.code, Span::call_site()).map(drop).ok_or("no field can have this name".into());
        }
    };
    parsed.map_err(|error| format!("this is not a Rust {what}: {error}"))
}

fn has_long_run(tokens: TokenStream) -> bool {
    let mut run = 0;
    tokens.into_iter().any(|token| {
        run = if matches!(token, TokenTree::Punct(_)) { run + 1 } else { 0 };
        run > MOST_OPERATORS_IN_A_ROW || matches!(token, TokenTree::Group(group) if has_long_run(group.stream()))
    })
}

/// A field or a method. A keyword, as a JSON key may be, is made raw.
pub fn member(name: &str, span: Span) -> Option<syn::Member> {
    let plain = name.trim_start_matches("r#");
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(syn::Member::Unnamed(syn::Index { index: name.parse().ok()?, span }));
    }
    if ["_", "self", "Self", "super", "crate"].contains(&plain) {
        return None;
    }
    let mut ident: Ident = syn::parse_str(&format!("r#{plain}")).ok()?;
    ident.set_span(span);
    Some(syn::Member::Named(ident))
}

/// The tokens of valid code. A parameter's name gets the parameter's hygiene, which is not the
/// string's if `macro_rules!` made the function.
pub fn tokens(rust: &Rust, span: Span, parameters: &[Ident]) -> TokenStream {
    respan(rust.code.parse().unwrap_or_default(), span, parameters)
}

fn respan(tokens: TokenStream, span: Span, parameters: &[Ident]) -> TokenStream {
    let place = |mut token: TokenTree| {
        let mut own_span = span;
        match &mut token {
            TokenTree::Group(group) => *group = Group::new(group.delimiter(), respan(group.stream(), span, parameters)),
            TokenTree::Ident(ident) => {
                if let Some(parameter) = parameters.iter().find(|parameter| parameter.unraw() == ident.unraw()) {
                    own_span = span.resolved_at(parameter.span());
                }
            }
            _ => {}
        }
        token.set_span(own_span);
        token
    };
    tokens.into_iter().map(place).collect()
}

/// Whether a word appears in the tokens.
pub fn mentions(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident.unraw() == word,
        TokenTree::Group(group) => mentions(group.stream(), word),
        _ => false,
    })
}

/// Whether a type leaves arguments open, like `Vec<_>`.
pub fn is_open(rust: &Rust) -> bool {
    rust.code.replace("'_", "").split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "_")
}
