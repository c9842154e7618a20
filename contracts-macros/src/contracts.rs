//! The model that all the macros share: contracts that have their variables in common.

use std::cell::RefCell;
use std::collections::BTreeMap;

use contracts_grammar::__private::check::{self, Check, Plan, Surroundings};
use contracts_grammar::{Contract, Error};

use crate::errors::Errors;
use crate::source::{OnFailure, Setting, Source};
use crate::valid;

/// Valid contracts. Generating code from them cannot fail.
pub struct Contracts {
    pub sources: Vec<Source>,
    /// One for each source.
    pub checks: Vec<Check>,
    pub plan: Plan,
}

impl Contracts {
    /// Gives `None` if there is any error, also one that was there before.
    pub fn new(
        sources: Vec<Source>,
        surroundings: &Surroundings,
        setting: Setting,
        errors: &mut Errors,
    ) -> Option<Self> {
        let mut checks = Vec::new();
        let mut parsed = Vec::new();
        let mut unparsed = String::new();
        let has_results = sources
            .iter()
            .any(|source| source.mode.on_failure.is_result());
        for source in &sources {
            match parse(&source.text) {
                Ok(contract) => {
                    checks.push(Check {
                        text: source.text.clone(),
                        contract,
                        parameter: source.parameter().map(|parameter| parameter.name.clone()),
                        on_exit: source.on_exit,
                        runs: source.mode.runs,
                        is_optional: source.conditions().is_some()
                            || matches!(source.mode.on_failure, OnFailure::Warn)
                            || source.is_guarded && has_results,
                    });
                    parsed.push(source);
                }
                Err(error) => {
                    errors.at(source.span, error);
                    unparsed.push_str(&source.text);
                }
            }
        }
        let plan = check::plan(&mut checks, surroundings);
        for (index, error) in plan.as_ref().err().into_iter().flatten() {
            // A contract that did not parse may well bind this variable.
            if !unparsed.contains(&checks[*index].text[error.range()]) {
                errors.at(parsed[*index].span, error);
            }
        }
        for (check, source) in checks.iter().zip(parsed) {
            if let Err(error) = valid::validate(&check.contract, source, setting) {
                errors.at(source.span, error);
            }
        }
        let plan = plan.ok().filter(|_| errors.is_empty())?;
        Some(Contracts {
            sources,
            checks,
            plan,
        })
    }
}

/// A crate repeats its contracts, and pest is slow in a macro, which is built without optimisation.
fn parse(text: &str) -> Result<Contract, Error> {
    /// An editor keeps the macro loaded, and sees every draft.
    const MOST_KEPT: usize = 1000;

    thread_local! {
        static PARSED: RefCell<BTreeMap<String, Contract>> = const { RefCell::new(BTreeMap::new()) };
    }

    PARSED.with_borrow_mut(|parsed| {
        if let Some(contract) = parsed.get(text) {
            return Ok(contract.clone());
        }
        let contract = contracts_grammar::parse(text)?;
        if parsed.len() >= MOST_KEPT {
            parsed.clear();
        }
        parsed.insert(text.to_owned(), contract.clone());
        Ok(contract)
    })
}
