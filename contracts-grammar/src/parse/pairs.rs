//! The parser that pest makes, and helpers for the pairs that it gives.

use crate::ast::Span;
use crate::error::Error;

pub use grammar::{Grammar, Rule};

/// `within_nesting` in the grammar holds the same number.
pub const MAX_NESTING: usize = 32;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "contract.pest"]
    pub struct Grammar;
}

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub const SPLIT_IT: &str = "give its parts names with `new_contract!`";

pub fn too_deep(text: &str, span: Span) -> Error {
    Error::new(
        text,
        span,
        format!("this contract nests more than {MAX_NESTING} levels deep"),
    )
    .help(SPLIT_IT)
}

pub fn span_of(pair: &Pair<'_>) -> Span {
    Span {
        start: pair.as_span().start(),
        end: pair.as_span().start() + pair.as_str().trim_end().len(),
    }
}

/// The children of `pair` that carry meaning. Punctuation is only named for error messages.
pub fn parts(pair: Pair<'_>) -> std::vec::IntoIter<Pair<'_>> {
    let mut parts = Vec::new();
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::open_round | Rule::close_round | Rule::close_square | Rule::close_curly => {}
            Rule::within_nesting | Rule::comma | Rule::semicolon | Rule::arrow => {}
            _ => parts.push(part),
        }
    }
    parts.into_iter()
}

pub fn next<'a>(pairs: &mut dyn Iterator<Item = Pair<'a>>) -> Pair<'a> {
    pairs.next().expect("the grammar requires this part")
}
