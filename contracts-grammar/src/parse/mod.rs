//! Text to syntax tree.

mod arithmetic;
mod explain;
mod forms;
mod pairs;
mod sizes;

use std::collections::BTreeSet;

use pest::Parser;

use self::forms::Builder;
use self::pairs::{Grammar, Rule, SPLIT_IT, next};
use crate::ast::{Contract, Span};
use crate::error::Error;

const MAX_BYTES: usize = 4096;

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
