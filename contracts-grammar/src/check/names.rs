//! Finds the variables of a set of contracts.

use std::collections::BTreeSet;

use super::{Check, Surroundings};
use crate::ast::{Axis, Contract, Form, Span};
use crate::error::Error;
use crate::parse::parse_with_words;

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    /// `N`, `Batch`: an integer.
    Size,
    /// `B...`: any number of axes.
    Run,
    /// `x`: anything comparable.
    Value,
}

/// Variables, in the order of their first use.
#[derive(Default)]
pub struct Variables(Vec<(String, Sort)>);

impl Variables {
    pub fn iter(&self) -> impl Iterator<Item = (&str, Sort)> {
        self.0.iter().map(|(name, sort)| (name.as_str(), *sort))
    }

    /// Gives the sort that `name` was first declared with.
    fn declare(&mut self, name: &str, sort: Sort) -> Sort {
        let known = self
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, sort)| sort);
        self.0
            .extend(known.is_none().then(|| (name.to_owned(), sort)));
        known.unwrap_or(sort)
    }
}

pub(super) fn resolve(
    checks: &mut [Check],
    surroundings: &Surroundings,
) -> Result<Variables, Vec<(usize, Error)>> {
    let size_parameters = surroundings.size_parameters.as_deref().unwrap_or_default();
    let mut words: BTreeSet<String> = size_parameters.iter().cloned().collect();
    for check in checks.iter() {
        collect_words(&check.contract, &mut words);
    }
    let mut variables = Variables::default();
    for name in size_parameters {
        variables.declare(name, Sort::Size);
    }
    let mut errors = Vec::new();
    for index in 0..checks.len() {
        let declared = settle_words(&mut checks[index], &words)
            .and_then(|()| declare_all(&checks[index], checks, surroundings, &mut variables));
        errors.extend(declared.err().map(|error| (index, error)));
    }
    if errors.is_empty() {
        Ok(variables)
    } else {
        Err(errors)
    }
}

/// A capitalised word is a variable if it is used as a size anywhere.
fn collect_words(contract: &Contract, words: &mut BTreeSet<String>) {
    let sizes = contract.sizes();
    let mut sized = if matches!(contract.form, Form::Call { .. }) {
        vec![contract]
    } else {
        sizes.clone()
    };
    while let Some(size) = sized.pop() {
        size.walk_operands(&mut |operand| words.extend(operand.variable().map(str::to_owned)));
    }
    words.extend(run_of(contract).map(|(name, _)| name.to_owned()));
    for child in contract.children().into_iter().skip(sizes.len()) {
        collect_words(child, words);
    }
}

/// The parser took every capitalised word for a variable, and `[Exp]` for two axes. If that may be
/// wrong, it must read again.
fn settle_words(check: &mut Check, words: &BTreeSet<String>) -> Result<(), Error> {
    let has_name = mentions(&check.contract)
        .iter()
        .any(|(name, ..)| name.len() > 1 && !words.contains(*name));
    if has_name || words.iter().any(|word| word.get(1..2) == Some("x")) {
        check.contract = parse_with_words(&check.text, Some(words))?;
    }
    Ok(())
}

fn declare_all(
    check: &Check,
    all: &[Check],
    surroundings: &Surroundings,
    variables: &mut Variables,
) -> Result<(), Error> {
    for (name, span, sort) in mentions(&check.contract) {
        let error = |message: String| Error::new(&check.text, span, message);
        if variables.declare(name, sort) != sort {
            return Err(error(format!(
                "`{name}` is used both as one size and as a run of axes"
            )));
        }
        let is_declared = |names: &[String]| names.iter().any(|declared| declared == name);
        let is_bound_by_namesake = || {
            let mut own = all
                .iter()
                .filter(|check| check.parameter.as_deref() == Some(name));
            own.any(|check| {
                mentions(&check.contract)
                    .iter()
                    .any(|(mentioned, ..)| *mentioned == name)
            })
        };
        let namesake = if is_declared(&surroundings.const_generics) {
            "const generic"
        } else if is_declared(&surroundings.parameters) && !is_bound_by_namesake() {
            "parameter"
        } else {
            continue;
        };
        return Err(error(format!(
            "`{name}` would be a new variable, not the {namesake} `{name}`"
        ))
        .help(format!(
            "write `${name}` to read the {namesake}, or give the variable another name"
        )));
    }
    Ok(())
}

/// Each use of a variable.
pub fn mentions(contract: &Contract) -> Vec<(&str, Span, Sort)> {
    let mut mentions = Vec::new();
    contract.walk_operands(&mut |operand| {
        if let Some(name) = operand.variable() {
            let sort = if name.starts_with(char::is_lowercase) {
                Sort::Value
            } else {
                Sort::Size
            };
            mentions.push((name, operand.span, sort));
        }
    });
    contract.walk(&mut |contract| {
        mentions.extend(run_of(contract).map(|(name, span)| (name, span, Sort::Run)))
    });
    mentions
}

/// The named run among an array's axes.
pub(super) fn run_of(contract: &Contract) -> Option<(&str, Span)> {
    contract.axes()?.iter().find_map(|axis| match axis {
        Axis::Run { span, name } => Some((name.as_deref()?, *span)),
        Axis::One(_) => None,
    })
}

/// The sizes that are passed to a name, which binds them if it is a named contract.
pub(super) fn size_arguments(contract: &Contract) -> Vec<(&str, Span)> {
    let Form::Call { arguments, .. } = &contract.form else {
        return Vec::new();
    };
    let variables = arguments
        .iter()
        .flatten()
        .filter_map(|argument| Some((argument.variable()?, argument.span)));
    variables
        .filter(|(name, _)| name.starts_with(char::is_uppercase))
        .collect()
}

/// Visits each form that can bind a variable for what follows `contract`.
pub(super) fn walk_outlasting<'a>(contract: &'a Contract, visit: &mut dyn FnMut(&'a Contract)) {
    if !matches!(
        contract.form,
        Form::Not(_) | Form::Isolated(_) | Form::Function { .. }
    ) {
        visit(contract);
        contract
            .children()
            .into_iter()
            .for_each(|child| walk_outlasting(child, visit));
    }
}

/// The variable that is all there is to a contract, or that names a run of its axes.
pub(super) fn binder(contract: &Contract) -> Option<(&str, Span)> {
    match &contract.form {
        Form::Bare(expr) => Some((expr.variable()?, expr.span)),
        _ => run_of(contract),
    }
}

/// Each place that can bind a variable for what follows `contract`, other than by solving for it.
pub(super) fn binders(contract: &Contract) -> Vec<(&str, Span)> {
    let mut found = Vec::new();
    walk_outlasting(contract, &mut |form| {
        found.extend(binder(form).into_iter().chain(size_arguments(form)))
    });
    found
}
