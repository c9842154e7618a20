//! Finds the variables of a set of contracts.

use std::collections::{BTreeMap, BTreeSet};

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
pub struct Variables {
    names: [Vec<String>; 3],
    places: BTreeMap<String, (Sort, usize)>,
}

impl Variables {
    pub fn of_sort(&self, sort: Sort) -> &[String] {
        &self.names[sort as usize]
    }

    /// The sort of a variable that the contracts use, and its position among that sort.
    pub fn find(&self, name: &str) -> (Sort, usize) {
        self.places[name]
    }

    /// Gives the sort that `name` was first declared with.
    fn declare(&mut self, name: &str, sort: Sort) -> Sort {
        let names = &mut self.names[sort as usize];
        let place = self.places.entry(name.to_owned()).or_insert_with(|| {
            names.push(name.to_owned());
            (sort, names.len() - 1)
        });
        place.0
    }
}

pub(super) fn resolve(checks: &mut [Check], surroundings: &Surroundings) -> Result<Variables, Vec<(usize, Error)>> {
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
    if errors.is_empty() { Ok(variables) } else { Err(errors) }
}

/// A capitalised word is a variable if it is used as a size anywhere.
fn collect_words(contract: &Contract, words: &mut BTreeSet<String>) {
    let sizes = contract.sizes();
    let mut sized = if matches!(contract.form, Form::Call { .. }) { vec![contract] } else { sizes.clone() };
    while let Some(size) = sized.pop() {
        size.walk_operands(&mut |operand| words.extend(operand.variable().map(str::to_owned)));
    }
    words.extend(run_of(contract).map(|(name, _)| name.to_owned()));
    for child in contract.children().into_iter().skip(sizes.len()) {
        collect_words(child, words);
    }
}

/// The parser took every capitalised word for a variable. If some are not, it must read again.
fn settle_words(check: &mut Check, words: &BTreeSet<String>) -> Result<(), Error> {
    if mentions(&check.contract).iter().any(|(name, ..)| name.len() > 1 && !words.contains(*name)) {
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
            return Err(error(format!("`{name}` is used both as one size and as a run of axes")));
        }
        let is_declared = |names: &[String]| names.iter().any(|declared| declared == name);
        let is_bound_by_namesake = || {
            let mut own = all.iter().filter(|check| check.parameter.as_deref() == Some(name));
            own.any(|check| mentions(&check.contract).iter().any(|(mentioned, ..)| *mentioned == name))
        };
        let namesake = if is_declared(&surroundings.const_generics) {
            "const generic"
        } else if is_declared(&surroundings.parameters) && !is_bound_by_namesake() {
            "parameter"
        } else {
            continue;
        };
        return Err(error(format!("`{name}` would be a new variable, not the {namesake} `{name}`"))
            .help(format!("write `${name}` to read the {namesake}, or give the variable another name")));
    }
    Ok(())
}

fn mentions(contract: &Contract) -> Vec<(&str, Span, Sort)> {
    let mut mentions = Vec::new();
    contract.walk_operands(&mut |operand| {
        if let Some(name) = operand.variable() {
            let sort = if name.starts_with(char::is_lowercase) { Sort::Value } else { Sort::Size };
            mentions.push((name, operand.span, sort));
        }
    });
    contract.walk(&mut |contract| mentions.extend(run_of(contract).map(|(name, span)| (name, span, Sort::Run))));
    mentions
}

/// The named run among an array's axes.
pub(super) fn run_of(contract: &Contract) -> Option<(&str, Span)> {
    let Form::Array { axes: Some(axes), .. } = &contract.form else { return None };
    axes.iter().find_map(|axis| match axis {
        Axis::Run { span, name } => Some((name.as_deref()?, *span)),
        Axis::One(_) => None,
    })
}

/// The sizes that are passed to a name, which binds them if it is a named contract.
pub(super) fn size_arguments(contract: &Contract) -> Vec<(&str, Span)> {
    let Form::Call { arguments, .. } = &contract.form else { return Vec::new() };
    let variables = arguments.iter().flatten().filter_map(|argument| Some((argument.variable()?, argument.span)));
    variables.filter(|(name, _)| name.starts_with(char::is_uppercase)).collect()
}

/// Visits each place that can bind a variable for what follows `contract`.
pub(super) fn walk_binders<'a>(contract: &'a Contract, visit: &mut dyn FnMut(&'a str, Span)) {
    match &contract.form {
        Form::Not(_) | Form::Isolated(_) | Form::Function { .. } => {}
        Form::Bare(expr) => expr.variable().into_iter().for_each(|name| visit(name, expr.span)),
        _ => {
            for (name, span) in size_arguments(contract).into_iter().chain(run_of(contract)) {
                visit(name, span);
            }
            for child in contract.children() {
                walk_binders(child, visit);
            }
        }
    }
}
