//! The model that all the macros share: contracts that have their variables in common.

use std::cell::RefCell;
use std::collections::BTreeMap;

use contracts_grammar::__private::hir::{self, Kind, Node, Rust};
use contracts_grammar::__private::resolve::{self, Check, Declaration, Stage, Surroundings, Turn};
use contracts_grammar::Error;

use crate::errors::Errors;
use crate::fragment::{self, Syntax};
use crate::source::{OnFailure, Setting, Source};
use crate::valid;

/// Valid contracts. Generating code from them cannot fail.
pub struct Contracts {
    /// In the order in which they run.
    pub steps: Vec<Step>,
    pub variables: Vec<Declaration>,
    /// The variables that are lengths or axes whenever all checks pass.
    pub sure_sizes: Vec<String>,
    /// The sizes that code after the checks needs, also where the checks themselves do not run.
    pub read_later: Vec<String>,
}

/// One check, in its place among the others.
pub struct Step {
    pub source: Source,
    pub contract: Node,
    pub turn: Turn,
    /// Whether the call may go on without this check having passed.
    pub is_optional: bool,
    /// For a guarded check: the part that runs even where the invariants are not checked, since a
    /// later `else` or `fallible` needs its variables.
    pub binders: Option<Node>,
}

impl Step {
    /// Whether checking `part` of its contract may run the user's code.
    pub fn has_effects(&self, part: &Node) -> bool {
        part.properties.runs_rust || part.computes_a_value() || self.source.calls_a_method()
    }
}

impl Contracts {
    /// Gives `None` if there is any error, also one that was there before.
    pub fn new(
        sources: &[Source],
        surroundings: &Surroundings,
        setting: Setting,
        errors: &mut Errors,
    ) -> Option<Self> {
        let is_read_later = sources
            .iter()
            .any(|source| source.mode.on_failure.is_result())
            || !surroundings.used_elsewhere.is_empty();
        let mut checks = Vec::new();
        let mut readable = Vec::new();
        let mut unreadable = Vec::new();
        for source in sources {
            match read(&source.text) {
                Ok(contract) => {
                    let guards = guards_among(&readable, source, &contract);
                    checks.push(check_of(source, contract, guards, is_read_later));
                    readable.push(source);
                }
                Err(error) => {
                    errors.at(source.span, error);
                    unreadable.push(source);
                }
            }
        }

        let plan = resolve::plan(&mut checks, surroundings);
        if let Err(unresolved) = &plan {
            for (index, error) in unresolved {
                // A contract that did not parse may well bind this variable.
                let variable = &checks[*index].text[error.range()];
                if !unreadable
                    .iter()
                    .any(|source| source.text.contains(variable))
                {
                    errors.at(readable[*index].span, error);
                }
            }
        }
        for (check, source) in checks.iter().zip(&readable) {
            if let Err(error) = valid::validate(&check.contract, source, setting) {
                errors.at(source.span, error);
            }
        }
        let plan = plan.ok().filter(|_| errors.is_empty())?;

        let mut steps = Vec::new();
        for resolve::Step {
            check,
            turn,
            contract,
        } in plan.steps
        {
            steps.push(Step {
                source: readable[check].clone(),
                contract,
                turn,
                is_optional: checks[check].is_optional,
                binders: None,
            });
        }
        Some(Contracts {
            steps,
            variables: plan.variables,
            sure_sizes: plan.sure_sizes,
            read_later: Vec::new(),
        })
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.steps.iter().map(|step| &step.source)
    }

    /// Each check once, with the index of its last step.
    pub fn checks(&self) -> impl Iterator<Item = (usize, &Step)> {
        self.steps
            .iter()
            .enumerate()
            .filter(|(_, step)| !matches!(step.turn, Turn::IfAllAreNames(_)))
    }

    pub fn count_uses(&self, variable: &str) -> usize {
        let uses = self
            .checks()
            .flat_map(|(_, step)| step.contract.variables());
        uses.filter(|used| used.name == variable).count()
    }
}

/// What a report on a whole contract checks again. A contract without such a part is traced.
pub fn described_part(contract: &Node) -> Option<&Node> {
    // A report on `[MxN]` looks at the list as the check does, as axes.
    let part = if let Kind::AsAxes(inner) = &contract.kind {
        inner
    } else {
        contract
    };
    Some(part).filter(|part| part.properties.is_describable)
}

/// The indices of the earlier keys on the parameters that a key's own Rust code reads.
fn guards_among(earlier: &[&Source], source: &Source, contract: &Node) -> Vec<usize> {
    let is_guard = |other: &Source| {
        other.stage == source.stage
            && other
                .parameter()
                .is_some_and(|parameter| reads_parameter(source, contract, &parameter.name))
    };
    (0..earlier.len())
        .filter(|index| is_guard(earlier[*index]))
        .collect()
}

/// Whether the key's place, or the Rust code in its contract, reads a parameter.
pub fn reads_parameter(source: &Source, contract: &Node, name: &str) -> bool {
    let goes_into_it =
        !source.place.is_empty() && source.parameter().is_some_and(|own| own.name == name);
    // A bare `$name` cannot panic, and so has no need to wait.
    let is_in_code = |(rust, _): &(&Rust, Syntax)| {
        rust.code != name && fragment::mentions(fragment::tokens(&rust.code, source.span), name)
    };
    goes_into_it
        || fragment::mentions(source.place.clone(), name)
        || fragment::rust_in(contract).iter().any(is_in_code)
}

fn check_of(source: &Source, contract: Node, guards: Vec<usize>, is_read_later: bool) -> Check {
    let may_be_skipped = source.conditions().is_some() || source.is_guarded && is_read_later;
    Check {
        text: source.text.clone(),
        contract,
        parameter: source.parameter().map(|parameter| parameter.name.clone()),
        stage: if source.is_invariant() {
            Stage::Invariant
        } else {
            source.stage
        },
        guards,
        runs: source.mode.runs,
        is_optional: may_be_skipped || matches!(source.mode.on_failure, OnFailure::Warn),
    }
}

/// A crate repeats its contracts, and pest is slow in a macro, which is built without optimisation.
pub fn read(text: &str) -> Result<Node, Error> {
    /// An editor keeps the macro loaded, and sees every draft.
    const MOST_KEPT: usize = 1000;

    thread_local! {
        static KNOWN: RefCell<BTreeMap<String, Node>> = const { RefCell::new(BTreeMap::new()) };
    }

    KNOWN.with_borrow_mut(|known| {
        if let Some(contract) = known.get(text) {
            return Ok(contract.clone());
        }
        let contract = hir::read(text)?;
        if known.len() >= MOST_KEPT {
            known.clear();
        }
        known.insert(text.to_owned(), contract.clone());
        Ok(contract)
    })
}

/// Whether a contract on a parameter that is a reference is about what that refers to, and so need
/// not borrow the parameter itself. Only `isinstance(&T)` could tell the difference.
pub fn may_reborrow(contract: &Node) -> bool {
    !contract.contains(&|node| matches!(node.kind, Kind::Instance(_)))
}
