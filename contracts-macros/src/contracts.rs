//! The model that all the macros share: contracts that have their variables in common.

use contracts_grammar::__private::check::{self, Check, Plan, Runs, Surroundings};
use proc_macro2::Span;

use crate::errors::Errors;
use crate::valid::{self, Setting};

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    Checked,
    ContractsOff,
}

#[derive(Clone, Copy, PartialEq)]
pub enum OnFailure {
    Panic,
    Return,
    Warn,
    /// The check only runs for the variables that it binds.
    Ignore,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Mode {
    pub runs: Runs,
    pub on_failure: OnFailure,
}

/// A contract as its user wrote it.
pub struct Source {
    pub text: String,
    /// The string literal or the doc line.
    pub span: Span,
    pub parameter: Option<String>,
    pub on_exit: bool,
    pub mode: Mode,
    /// Its parameter is under `#[cfg]`.
    pub is_conditional: bool,
}

/// Valid contracts. Generating code from them cannot fail.
pub struct Contracts {
    pub sources: Vec<Source>,
    /// One for each source.
    pub checks: Vec<Check>,
    pub plan: Plan,
}

impl Mode {
    pub const DEFAULT: Mode = Mode { runs: Runs::Always, on_failure: OnFailure::Panic };
}

impl Source {
    /// The contract of a macro that takes only one.
    pub fn alone(literal: &syn::LitStr) -> Source {
        Source {
            text: literal.value(),
            span: literal.span(),
            parameter: None,
            on_exit: false,
            mode: Mode::DEFAULT,
            is_conditional: false,
        }
    }
}

impl Contracts {
    /// Gives `None` if there is any error, also one that was there before.
    pub fn new(
        sources: Vec<Source>,
        surroundings: &Surroundings,
        setting: Setting,
        errors: &mut Errors,
    ) -> Option<Self> {
        let (mut checks, mut parsed, mut unparsed) = (Vec::new(), Vec::new(), String::new());
        for source in &sources {
            match contracts_grammar::parse(&source.text) {
                Ok(contract) => {
                    checks.push(Check {
                        text: source.text.clone(),
                        contract,
                        parameter: source.parameter.clone(),
                        on_exit: source.on_exit,
                        runs: source.mode.runs,
                        is_optional: source.is_conditional || source.mode.on_failure == OnFailure::Warn,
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
            if let Err(error) = valid::validate(check, source, setting) {
                errors.at(source.span, error);
            }
        }
        let plan = plan.ok().filter(|_| errors.is_empty())?;
        Some(Contracts { sources, checks, plan })
    }

    /// Removes the checks that panic or warn.
    pub fn turn_off(&mut self) {
        let is_fallible = |source: &Source| source.mode.on_failure == OnFailure::Return;
        let has_fallible = self.sources.iter().any(is_fallible);
        for (index, source) in self.sources.iter_mut().enumerate().filter(|(_, source)| !is_fallible(source)) {
            let contract = &self.checks[index].contract;
            let binds = !self.plan.uses[index].newly_bound(contract).is_empty();
            if has_fallible && binds && !valid::runs_user_code(contract) {
                source.mode.on_failure = OnFailure::Ignore;
            } else {
                source.mode.runs = Runs::Never;
            }
        }
    }
}
