//! Refuses contracts that parse, but that cannot be checked where they stand.

use std::cmp::Ordering;

use contracts_grammar::__private::ast::{Contract, Expr, ExprKind, Form, Sequence, Span};
use contracts_grammar::Error;

use crate::forms::{is_logic, same_closure};
use crate::fragment;
use crate::source::{Setting, Source, Target};

const MOST_TUPLE_FIELDS: usize = 12;

pub fn validate(contract: &Contract, source: &Source, setting: Setting) -> Result<(), Error> {
    let error = |span: Span, message: &str| Error::new(&source.text, span, message);
    let mut first = None;
    fragment::walk(contract, &mut |rust, syntax| {
        if let Err(message) = fragment::validate(rust, syntax) {
            first.get_or_insert(error(rust.span, &message));
        }
    });
    contract.walk(&mut |contract| match &contract.form {
        Form::Tuple {
            items: Some(items), ..
        } if items.len() > MOST_TUPLE_FIELDS => {
            first.get_or_insert(error(contract.span, "a tuple can have at most 12 fields"));
        }
        Form::Range {
            start: Some(start),
            end: Some(end),
            inclusive,
        } if order(start, end)
            .is_some_and(|order| order.is_gt() || order.is_eq() && !inclusive) =>
        {
            let help = "the lower end comes first, and `..=` includes the upper end";
            first.get_or_insert(
                error(
                    contract.span,
                    &format!("the range `{contract}` holds no value"),
                )
                .help(help),
            );
        }
        _ => {}
    });
    first.map_or(Ok(()), Err)?;

    if let (Target::Nothing, Some(clause)) = (&source.target, about_a_value(contract)) {
        let help = "give it a key, as in `n = \">0\"`, or compare two things, as in `$n > 0` or `${ready()} == true`";
        return Err(error(
            clause.span,
            "a contract without a key has no value to check",
        )
        .help(help));
    }
    let obstacle = obstacle_to_wrapping(source, setting);
    if let Some(function) = stray_function(contract, obstacle.is_none()) {
        let elsewhere = "`fn(…)` can stand alone, beside other clauses, or beside `None`";
        return Err(
            error(function.span, "the calls of this closure cannot be checked")
                .help(obstacle.unwrap_or(elsewhere)),
        );
    }
    match needing_a_type(contract).filter(|_| setting == Setting::NamedForAnyType) {
        Some(contract) => Err(
            error(contract.span, "this form needs to know the value's type")
                .help("give the contract a type: `new_contract!(name for Type = \"…\")`"),
        ),
        None => Ok(()),
    }
}

/// How two literals are ordered.
fn order(left: &Expr, right: &Expr) -> Option<Ordering> {
    fn number(expr: &Expr) -> Option<f64> {
        match &expr.kind {
            ExprKind::Integer(value) => Some(*value as f64),
            ExprKind::Decimal(text) => text.parse().ok(),
            ExprKind::Pi => Some(std::f64::consts::PI),
            ExprKind::Negate(inner) => number(inner).map(|value| -value),
            _ => None,
        }
    }

    match (&left.kind, &right.kind) {
        (ExprKind::Integer(left), ExprKind::Integer(right)) => Some(left.cmp(right)),
        (ExprKind::Text(left), ExprKind::Text(right)) => Some(left.cmp(right)),
        (ExprKind::Negate(left), ExprKind::Negate(right)) => order(right, left),
        // Rounding may make two large numbers equal.
        _ => number(left)?
            .partial_cmp(&number(right)?)
            .filter(|order| order.is_ne() || number(left) < Some(1e15)),
    }
}

fn about_a_value(contract: &Contract) -> Option<&Contract> {
    match contract.form {
        Form::Relation(..) => None,
        Form::Maybe(_) => Some(contract),
        _ if is_logic(contract) => contract.children().into_iter().find_map(about_a_value),
        _ => Some(contract),
    }
}

fn obstacle_to_wrapping(source: &Source, setting: Setting) -> Option<&'static str> {
    let is_out_of_reach = source
        .parameter()
        .is_some_and(|parameter| source.on_exit || parameter.name == "self");
    match setting {
        Setting::Borrowing => Some("this macro only borrows its value; use `checked!`"),
        Setting::NamedForType | Setting::NamedForAnyType => {
            Some("write it on the parameter itself, not in a named contract")
        }
        Setting::Owning if source.mode.on_failure.is_result() => Some(
            "a call of the closure cannot return this function's error; write it without `fallible` or `else`",
        ),
        Setting::Owning if is_out_of_reach || !source.place.is_empty() => {
            Some("only a named parameter or the result can be wrapped")
        }
        Setting::Owning => None,
    }
}

fn stray_function(contract: &Contract, can_wrap: bool) -> Option<&Contract> {
    let is_function = matches!(contract.form, Form::Function { .. });
    if is_function && !can_wrap {
        return Some(contract);
    }
    let can_wrap = can_wrap && (is_function || same_closure(contract).is_some());
    contract
        .children()
        .into_iter()
        .find_map(|child| stray_function(child, can_wrap))
}

fn needing_a_type(contract: &Contract) -> Option<&Contract> {
    match &contract.form {
        Form::Attr(_) | Form::Matching(_) | Form::Satisfying(_) | Form::Converting(..) => {
            Some(contract)
        }
        Form::Instance(rust) if fragment::is_open(rust) => Some(contract),
        // Sizes are `usize`s whatever the value is.
        Form::Sequence {
            kind: Sequence::Shape,
            ..
        } => None,
        _ => contract
            .children()
            .into_iter()
            .skip(contract.sizes().len())
            .find_map(needing_a_type),
    }
}
