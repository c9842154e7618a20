//! `--cfg contracts_off`

use std::collections::BTreeSet;

use contracts_grammar::__private::ast::{Contract, Form};
use contracts_grammar::__private::check::{Runs, Sort, Uses, mentions};

use crate::contracts::Contracts;
use crate::forms::{computes_a_value, has_call, runs_user_code};
use crate::source::OnFailure;

impl Contracts {
    /// Removes the checks that panic or warn. Of those that bind a variable for a check that stays,
    /// the parts that bind it stay too.
    pub fn turn_off(&mut self) {
        let Contracts {
            sources,
            checks,
            plan,
        } = self;
        let mut needed = BTreeSet::new();
        let mut is_any_kept = false;
        let mut is_settled = vec![false; checks.len()];
        for step in plan.steps.iter().rev() {
            let mode = &mut sources[step.check].mode;
            let check = &mut checks[step.check];
            if std::mem::replace(&mut is_settled[step.check], true) {
                continue;
            }
            if !mode.on_failure.is_result() {
                let mut binders = check.contract.clone();
                // After a warning the call goes on, with whatever was bound until then.
                if !matches!(mode.on_failure, OnFailure::Warn) {
                    keep_binders(&mut binders, &step.uses);
                }
                let bound = step.uses.newly_bound(&check.contract);
                let has_effects = runs_user_code(&binders)
                    || computes_a_value(&binders)
                    || sources[step.check].calls_a_method();
                // Without effects it stays for the sake of reports, which list the sizes.
                let stays = bound.iter().any(|name| needed.contains(*name))
                    || is_any_kept && !has_effects && !bound.is_empty();
                let mode = &mut sources[step.check].mode;
                if !stays {
                    mode.runs = Runs::Never;
                    continue;
                }
                let whole = std::mem::replace(&mut check.contract, binders);
                mode.on_failure = OnFailure::Ignore(whole);
                check.is_optional = true;
            }
            is_any_kept = true;
            needed.extend(
                mentions(&check.contract)
                    .into_iter()
                    .map(|(name, ..)| name.to_owned()),
            );
            // A named contract sees every size.
            let sizes = plan
                .variables
                .iter()
                .filter(|(_, sort)| *sort != Sort::Value && has_call(&check.contract));
            needed.extend(sizes.map(|(name, _)| name.to_owned()));
        }
    }
}

/// Turns each part that binds nothing into `*`. In a `|`, every part has a say in what is bound.
fn keep_binders(contract: &mut Contract, uses: &Uses) {
    if uses.newly_bound(contract).is_empty() {
        contract.form = Form::Anything;
    }
    let parts: Vec<&mut Contract> = match &mut contract.form {
        Form::All(parts)
        | Form::Tuple {
            items: Some(parts), ..
        } => parts.iter_mut().collect(),
        Form::Maybe(part) | Form::Described(_, part) | Form::Converting(_, part) => vec![part],
        Form::Sequence {
            elements: Some(part),
            ..
        }
        | Form::Array {
            elements: Some(part),
            ..
        } => vec![part],
        Form::Map {
            entry: Some(entry), ..
        } => entry.iter_mut().collect(),
        Form::Attr(attributes) => {
            attributes.retain(|attribute| !uses.newly_bound(&attribute.contract).is_empty());
            attributes
                .iter_mut()
                .map(|attribute| &mut attribute.contract)
                .collect()
        }
        _ => Vec::new(),
    };
    parts.into_iter().for_each(|part| keep_binders(part, uses));
}
