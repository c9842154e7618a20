//! Refuses contracts that parse, but that cannot be checked where they stand.

use contracts_grammar::__private::ast::{Contract, Form, Sequence};
use contracts_grammar::__private::check::Check;
use contracts_grammar::Error;

use crate::contracts::{OnFailure, Source};
use crate::fragment;

/// Which macro a contract is in.
#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    /// `#[contract]` and `checked!`, which can put another closure in a closure's place.
    Owning,
    Borrowing,
    NamedForType,
    NamedForAnyType,
}

const MOST_TUPLE_FIELDS: usize = 12;

pub fn validate(check: &Check, source: &Source, setting: Setting) -> Result<(), Error> {
    let error = |span, message: &str| Error::new(&check.text, span, message);
    let mut first = None;
    fragment::walk(&check.contract, &mut |rust, syntax| {
        if let Err(message) = fragment::validate(rust, syntax) {
            first.get_or_insert(error(rust.span, &message));
        }
    });
    check.contract.walk(&mut |contract| {
        if matches!(&contract.form, Form::Tuple { items: Some(items), .. } if items.len() > MOST_TUPLE_FIELDS) {
            first.get_or_insert(error(contract.span, "a tuple can have at most 12 fields"));
        }
    });
    if let Some(error) = first {
        return Err(error);
    }

    let obstacle = match setting {
        Setting::Borrowing => Some("this macro only borrows its value; use `checked!`"),
        Setting::NamedForType | Setting::NamedForAnyType => {
            Some("write it on the parameter itself, not in a named contract")
        }
        Setting::Owning if source.mode.on_failure == OnFailure::Return => Some(
            "a call of the closure cannot return this function's error; put it in a `#[contract]` without `fallible`",
        ),
        Setting::Owning
            if source.on_exit && source.parameter.is_some() || source.parameter.as_deref() == Some("self") =>
        {
            Some("only a named parameter or the result can be wrapped")
        }
        Setting::Owning => None,
    };
    if let Some(function) = stray_function(&check.contract, obstacle.is_none()) {
        let elsewhere = "`fn(…)` can stand alone, beside other clauses, or beside `None`";
        return Err(
            error(function.span, "the calls of this closure cannot be checked").help(obstacle.unwrap_or(elsewhere))
        );
    }

    match needing_a_type(&check.contract).filter(|_| setting == Setting::NamedForAnyType) {
        Some(contract) => Err(error(contract.span, "this form needs to know the value's type")
            .help("give the contract a type: `new_contract!(name for Type = \"…\")`")),
        None => Ok(()),
    }
}

pub fn is_none(contract: &Contract) -> bool {
    matches!(contract.form, Form::Type(word) if word.class == "none")
}

/// The contracts that apply to the same closure as `contract`, or to what its `Some` holds.
fn same_closure(contract: &Contract) -> Option<Vec<&Contract>> {
    match &contract.form {
        Form::All(_) | Form::Described(..) | Form::Maybe(_) => Some(contract.children()),
        Form::Any(branches) if branches.iter().filter(|branch| !is_none(branch)).count() == 1 => {
            Some(contract.children())
        }
        _ => None,
    }
}

/// The function contracts on the value itself.
pub fn functions(contract: &Contract) -> Vec<&Contract> {
    match contract.form {
        Form::Function { .. } => vec![contract],
        _ => same_closure(contract).into_iter().flatten().flat_map(functions).collect(),
    }
}

fn stray_function(contract: &Contract, can_wrap: bool) -> Option<&Contract> {
    let is_function = matches!(contract.form, Form::Function { .. });
    if is_function && !can_wrap {
        return Some(contract);
    }
    let can_wrap = can_wrap && (is_function || same_closure(contract).is_some());
    contract.children().into_iter().find_map(|child| stray_function(child, can_wrap))
}

fn needing_a_type(contract: &Contract) -> Option<&Contract> {
    match &contract.form {
        Form::Attr(_) | Form::Matching(_) | Form::Satisfying(_) | Form::Converting(..) => Some(contract),
        Form::Instance(rust) if fragment::is_open(rust) => Some(contract),
        // Sizes are `usize`s whatever the value is.
        Form::Sequence { kind: Sequence::Shape, .. } => None,
        _ => contract.children().into_iter().skip(contract.sizes().len()).find_map(needing_a_type),
    }
}

/// Whether checking it calls anything that may have effects. Any name may be a predicate.
pub fn runs_user_code(contract: &Contract) -> bool {
    contract.contains(&|form| match form {
        Form::Call { .. } | Form::Matching(_) | Form::Satisfying(_) | Form::Converting(..) => true,
        Form::Attr(attributes) => attributes.iter().any(|attribute| attribute.is_method),
        _ => false,
    })
}
