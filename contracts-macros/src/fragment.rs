//! The Rust code inside a contract.

use contracts_grammar::__private::hir::{ExprKind, Kind, Node, Part, Rust};
use proc_macro2::{Group, Ident, Spacing, Span, TokenStream, TokenTree};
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
    /// Those of a method, with their brackets.
    Arguments,
}

/// Each operator in a row is a level of recursion for the parser.
const MOST_OPERATORS_IN_A_ROW: usize = 32;

/// The Rust code in a contract, at any depth.
pub fn rust_in(contract: &Node) -> Vec<(&Rust, Syntax)> {
    let mut found = Vec::new();
    contract.walk(&mut |node| match &node.kind {
        Kind::Instance(ty) => found.push((ty, Syntax::Type)),
        Kind::Call(call) => found.push((&call.path, Syntax::Path)),
        Kind::Matching(pattern) => found.push((pattern, Syntax::Pattern)),
        Kind::Satisfying(function) => found.push((function, Syntax::Expression)),
        Kind::Part { part, .. } => match part {
            Part::Converted(function) => found.push((function, Syntax::Expression)),
            Part::Member { name, arguments } => {
                found.push((name, Syntax::Member));
                found.extend(
                    arguments
                        .as_ref()
                        .map(|arguments| (arguments, Syntax::Arguments)),
                );
            }
            Part::Length | Part::Rank | Part::AxisList | Part::Type | Part::SizeAsValue => {}
        },
        Kind::Anything
        | Kind::Nothing
        | Kind::Type(_)
        | Kind::Finite
        | Kind::Not(_)
        | Kind::All(_)
        | Kind::Any(_)
        | Kind::Optional(_)
        | Kind::Isolated(_)
        | Kind::Described { .. }
        | Kind::Compare { .. }
        | Kind::Relate { .. }
        | Kind::Bind(_)
        | Kind::Solve { .. }
        | Kind::Container(_)
        | Kind::ItemsAre(_)
        | Kind::Shape(_)
        | Kind::Each { .. }
        | Kind::Fields(_)
        | Kind::Entries { .. }
        | Kind::AsAxes(_)
        | Kind::Function { .. } => {}
    });
    contract.walk_operands(&mut |operand| {
        if let ExprKind::Rust { code, .. } = &operand.kind {
            found.push((code, Syntax::Value));
        }
    });
    found
}

pub fn validate(rust: &Rust, syntax: Syntax) -> Result<(), String> {
    let tokens: TokenStream = rust
        .code
        .parse()
        .map_err(|_| "this is not valid Rust".to_owned())?;
    if has_long_run(tokens.clone()) {
        return Err(format!(
            "this contract nests more than {MOST_OPERATORS_IN_A_ROW} levels deep"
        ));
    }
    let (what, parsed) = match syntax {
        Syntax::Expression | Syntax::Value => {
            ("expression", syn::parse2::<syn::Expr>(tokens).map(drop))
        }
        Syntax::Path => ("path", syn::parse2::<syn::Path>(tokens).map(drop)),
        Syntax::Type => ("type", syn::parse2::<syn::Type>(tokens).map(drop)),
        Syntax::Pattern => (
            "pattern",
            syn::parse2::<syn::Arm>(quote!(#tokens => true)).map(drop),
        ),
        Syntax::Arguments => (
            "call",
            syn::parse2::<syn::Expr>(quote!(method #tokens)).map(drop),
        ),
        Syntax::Member => {
            return member(&rust.code, Span::call_site())
                .map(drop)
                .ok_or("no field can have this name".into());
        }
    };
    parsed.map_err(|error| format!("this is not a Rust {what}: {error}"))
}

fn has_long_run(tokens: TokenStream) -> bool {
    let mut run = 0;
    tokens.into_iter().any(|token| {
        run = if matches!(token, TokenTree::Punct(_)) {
            run + 1
        } else {
            0
        };
        run > MOST_OPERATORS_IN_A_ROW
            || matches!(token, TokenTree::Group(group) if has_long_run(group.stream()))
    })
}

/// A field or a method. A keyword, as a JSON key may be, is made raw.
pub fn member(name: &str, span: Span) -> Option<syn::Member> {
    let plain = name.trim_start_matches("r#");
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(syn::Member::Unnamed(syn::Index {
            index: name.parse().ok()?,
            span,
        }));
    }
    if ["_", "self", "Self", "super", "crate"].contains(&plain) {
        return None;
    }
    let mut ident: Ident = syn::parse_str(&format!("r#{plain}")).ok()?;
    ident.set_span(span);
    Some(syn::Member::Named(ident))
}

/// The tokens of valid code, all with one span.
pub fn tokens(code: &str, span: Span) -> TokenStream {
    map_tokens(code.parse().unwrap_or_default(), &|token| {
        token.set_span(span)
    })
}

/// Gives a parameter's name the parameter's hygiene, which is not the contract's if `macro_rules!`
/// made the function. `this` takes the place of `self`.
pub fn resolve(tokens: TokenStream, parameters: &[&Ident], this: Option<&Ident>) -> TokenStream {
    let mut resolved = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(mut token) = tokens.next() {
        match &mut token {
            TokenTree::Group(group) => {
                *group = with_stream(group, resolve(group.stream(), parameters, this))
            }
            TokenTree::Ident(_) if tokens.peek().is_some_and(starts_path_separator) => {}
            TokenTree::Ident(ident) => {
                let parameter = parameters
                    .iter()
                    .find(|parameter| parameter.unraw() == ident.unraw());
                if let Some(this) = this.filter(|_| ident == "self") {
                    *ident = this.clone();
                } else if let Some(parameter) = parameter {
                    ident.set_span(ident.span().resolved_at(parameter.span()));
                }
            }
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
        resolved.push(token);
    }
    resolved.into_iter().collect()
}

/// Whether it is the first half of a `::`, so that a `self` before it is a module.
pub fn starts_path_separator(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == ':' && punct.spacing() == Spacing::Joint)
}

/// The same brackets round other tokens.
pub fn with_stream(group: &Group, stream: TokenStream) -> Group {
    let mut new = Group::new(group.delimiter(), stream);
    new.set_span(group.span());
    new
}

pub fn map_tokens(tokens: TokenStream, edit: &dyn Fn(&mut TokenTree)) -> TokenStream {
    let map = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = with_stream(group, map_tokens(group.stream(), edit)).into();
        }
        edit(&mut token);
        token
    };
    tokens.into_iter().map(map).collect()
}

/// Whether a word appears in the tokens, also as `{word}` in a format string.
pub fn mentions(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident.unraw() == word,
        TokenTree::Group(group) => mentions(group.stream(), word),
        TokenTree::Literal(text) => text
            .to_string()
            .split('{')
            .skip(1)
            .any(|rest| rest.split(['}', ':']).next() == Some(word)),
        TokenTree::Punct(_) => false,
    })
}

/// A span that the user's names cannot collide with and that lints leave alone.
pub fn hygienic(location: Span) -> Span {
    Span::mixed_site().located_at(location)
}

/// `quote!`, with the hygiene of the macro.
macro_rules! code {
    ($($tokens:tt)*) => {
        quote::quote_spanned!($crate::fragment::hygienic(proc_macro2::Span::call_site())=> $($tokens)*)
    };
}
pub(crate) use code;

/// Whether a type leaves arguments open, like `Vec<_>`.
pub fn is_open(rust: &Rust) -> bool {
    rust.code
        .replace("'_", "")
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .any(|word| word == "_")
}

/// Each identifier in the tokens, and each word in their literals.
pub fn words(tokens: TokenStream) -> Vec<String> {
    let text = tokens.to_string();
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}
