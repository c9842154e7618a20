//! Text to syntax tree.

mod arithmetic;
mod explain;
mod forms;
mod sizes;

use std::collections::BTreeSet;

use pest::Parser;

use self::forms::Builder;
use self::grammar::{Grammar, Rule};
use crate::ast::{Contract, Span};
use crate::error::Error;

const MAX_BYTES: usize = 4096;
/// `within_nesting` in the grammar holds the same number.
const MAX_NESTING: usize = 32;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "contract.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Parses a contract, in time linear in its length.
///
/// # Errors
///
/// If the text is no contract, is longer than 4,096 bytes, or nests more than 32 levels deep.
///
/// ```
/// assert!(contracts_grammar::parse("list[N](int,>0)").is_ok());
/// assert!(contracts_grammar::parse("list[N").is_err());
/// ```
pub fn parse(text: &str) -> Result<Contract, Error> {
    parse_with_words(text, None)
}

/// If `words` is given, only those capitalised words are variables, and the others are names.
pub(crate) fn parse_with_words(
    text: &str,
    words: Option<&BTreeSet<String>>,
) -> Result<Contract, Error> {
    if text.len() > MAX_BYTES {
        let message = format!(
            "this contract has {} bytes, and the limit is 4,096",
            text.len()
        );
        return Err(Error::new(text, Span { start: 0, end: 0 }, message).help(SPLIT_IT));
    }
    match Grammar::parse(Rule::whole, text) {
        Ok(mut pairs) => Builder {
            text,
            words,
            depth: 0,
        }
        .contract(next(&mut pairs)),
        Err(error) => Err(explain::syntax_error(text, &error)),
    }
}

const SPLIT_IT: &str = "give its parts names with `new_contract!`";

fn too_deep(text: &str, span: Span) -> Error {
    Error::new(
        text,
        span,
        format!("this contract nests more than {MAX_NESTING} levels deep"),
    )
    .help(SPLIT_IT)
}

fn span_of(pair: &Pair<'_>) -> Span {
    Span {
        start: pair.as_span().start(),
        end: pair.as_span().start() + pair.as_str().trim_end().len(),
    }
}

/// The children of `pair` that carry meaning. Punctuation is only named for error messages.
fn parts(pair: Pair<'_>) -> std::vec::IntoIter<Pair<'_>> {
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

fn next<'a>(pairs: &mut dyn Iterator<Item = Pair<'a>>) -> Pair<'a> {
    pairs.next().expect("the grammar requires this part")
}
