//! Text to lowered tree.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::lower::lower;
use super::node::Node;
use crate::ast::{Contract, Expr, ExprKind, Form};
use crate::error::Error;
use crate::parse::parse_with_words;

/// Parses and lowers a contract. Its variables are not resolved yet.
pub fn read(text: &str) -> Result<Node, Error> {
    read_with_words(text, None)
}

/// If `words` is given, only those capitalised words are variables, and the others are names.
pub(crate) fn read_with_words(text: &str, words: Option<&BTreeSet<String>>) -> Result<Node, Error> {
    let contract = parse_with_words(text, words)?;
    // Once it is lowered, `9..3` is just two comparisons.
    if let Some(range) = find_empty_range(&contract) {
        let error = Error::new(
            text,
            range.span,
            format!("the range `{range}` holds no value"),
        );
        return Err(error.help("the lower end comes first, and `..=` includes the upper end"));
    }
    Ok(lower(&contract))
}

fn find_empty_range(contract: &Contract) -> Option<&Contract> {
    let Form::Range {
        start: Some(start),
        end: Some(end),
        inclusive,
    } = &contract.form
    else {
        return contract.children().into_iter().find_map(find_empty_range);
    };
    match order_of_literals(start, end)? {
        Ordering::Greater => Some(contract),
        Ordering::Equal if !inclusive => Some(contract),
        Ordering::Equal | Ordering::Less => None,
    }
}

fn order_of_literals(left: &Expr, right: &Expr) -> Option<Ordering> {
    /// From about here up, rounding to an `f64` may make two different numbers equal.
    const ROUNDED: f64 = 1e15;

    match (&left.kind, &right.kind) {
        (ExprKind::Integer(left), ExprKind::Integer(right)) => Some(left.cmp(right)),
        (ExprKind::Text(left), ExprKind::Text(right)) => Some(left.cmp(right)),
        (ExprKind::Negate(left), ExprKind::Negate(right)) => order_of_literals(right, left),
        _ => {
            let left = as_float(left)?;
            left.partial_cmp(&as_float(right)?)
                .filter(|order| order.is_ne() || left < ROUNDED)
        }
    }
}

fn as_float(literal: &Expr) -> Option<f64> {
    match &literal.kind {
        ExprKind::Integer(value) => Some(*value as f64),
        ExprKind::Decimal(text) => text.parse().ok(),
        ExprKind::Pi => Some(std::f64::consts::PI),
        ExprKind::Negate(inner) => as_float(inner).map(|value| -value),
        _ => None,
    }
}
