//! `--cfg contracts_off`

use std::collections::BTreeSet;

use contracts_grammar::__private::hir::Sort;
use contracts_grammar::__private::resolve::Runs;

use crate::contracts::{Contracts, Step};
use crate::source::OnFailure;

/// Removes the checks that panic or warn. Of those that bind a variable for a check that stays, the
/// parts that bind it stay too.
pub fn turn_off(contracts: &mut Contracts) {
    let mut needed = BTreeSet::new();
    let mut does_any_stay = false;
    for step in contracts.steps.iter_mut().rev() {
        if !step.source.mode.on_failure.is_result()
            && !reduce_to_binders(step, &needed, does_any_stay)
        {
            step.source.mode.runs = Runs::Never;
            continue;
        }
        does_any_stay = true;
        needed.extend(
            step.contract
                .variables()
                .into_iter()
                .map(|variable| variable.name.clone()),
        );
        if step.contract.has_call() {
            // A named contract sees every size.
            let sizes = contracts
                .variables
                .iter()
                .filter(|declared| declared.sort != Sort::Value);
            needed.extend(sizes.map(|declared| declared.name.clone()));
        }
    }
}

/// Makes the step only bind its variables, if a later check has a use for them. Gives whether one has.
fn reduce_to_binders(
    step: &mut Step,
    needed: &BTreeSet<String>,
    does_a_later_check_stay: bool,
) -> bool {
    let mut binders = step.contract.clone();
    // After a warning the call goes on, with whatever was bound until then.
    if !matches!(step.source.mode.on_failure, OnFailure::Warn) {
        binders.keep_only_binders();
    }
    let bound = step.contract.newly_bound();
    let is_needed = bound.iter().any(|name| needed.contains(*name));
    // Reports list the sizes, so one that is free to bind stays for their sake.
    let has_effects =
        binders.properties.runs_rust || binders.computes_a_value() || step.source.calls_a_method();
    let serves_reports = does_a_later_check_stay && !has_effects && !bound.is_empty();
    if !is_needed && !serves_reports {
        return false;
    }
    let whole = Box::new(std::mem::replace(&mut step.contract, binders));
    step.source.mode.on_failure = OnFailure::Ignore { whole };
    step.is_optional = true;
    true
}
