//! What is left of checks that do not run: under `--cfg contracts_off`, and in a call that does not
//! check its invariants. A check with `else` or `fallible` always runs, and needs its variables.

use std::collections::BTreeSet;

use contracts_grammar::__private::hir::{Node, Sort};
use contracts_grammar::__private::resolve::{Runs, Stage};

use crate::contracts::{Contracts, Step};
use crate::source::OnFailure;

/// Removes the checks that panic or warn, but for the parts that bind what another check needs.
pub fn turn_off(contracts: &mut Contracts) {
    let binders = needed_binders(contracts);
    for (step, binders) in contracts.steps.iter_mut().zip(binders) {
        if let Some(binders) = binders {
            let whole = Box::new(std::mem::replace(&mut step.contract, binders));
            step.source.mode.on_failure = OnFailure::Ignore { whole };
            step.is_optional = true;
        } else if !step.source.mode.on_failure.is_result() {
            step.source.mode.runs = Runs::Never;
        }
    }
}

/// Sets [`Step::binders`].
pub fn keep_binders_of_guarded(contracts: &mut Contracts) {
    if !contracts.sources().any(|source| source.is_guarded) {
        return;
    }
    let binders = needed_binders(contracts);
    for (step, binders) in contracts.steps.iter_mut().zip(binders) {
        if step.source.is_guarded && step.source.stage == Stage::Entry {
            step.binders = binders;
        }
    }
}

/// For each step that panics or warns, its parts that bind, if a later check has a use for them.
fn needed_binders(contracts: &Contracts) -> Vec<Option<Node>> {
    let mut all = vec![None; contracts.steps.len()];
    let mut needed: BTreeSet<&str> = contracts.read_later.iter().map(String::as_str).collect();
    let mut does_a_later_check_stay = false;
    for (index, step) in contracts.steps.iter().enumerate().rev() {
        if !step.source.mode.on_failure.is_result() {
            let binders = binders_of(step);
            let bound = step.contract.newly_bound();
            let is_needed = bound.iter().any(|name| needed.contains(name));
            // Reports list the sizes, so one that is free to bind stays for their sake.
            let serves_reports =
                does_a_later_check_stay && !bound.is_empty() && !step.has_effects(&binders);
            if !is_needed && !serves_reports {
                continue;
            }
            all[index] = Some(binders);
        }
        does_a_later_check_stay = true;
        let stays = all[index].as_ref().unwrap_or(&step.contract);
        let is_read = |name: &str, sort: Sort| {
            // A named contract sees every size.
            stays.has_call() && sort != Sort::Value
                || stays.variables().iter().any(|used| used.name == name)
        };
        for declared in &contracts.variables {
            if is_read(&declared.name, declared.sort) {
                needed.insert(declared.name.as_str());
            }
        }
    }
    all
}

fn binders_of(step: &Step) -> Node {
    let mut binders = step.contract.clone();
    // After a warning the call goes on, with whatever was bound until then.
    if !matches!(step.source.mode.on_failure, OnFailure::Warn) {
        binders.keep_only_binders();
    }
    binders
}
