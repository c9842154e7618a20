//! Orders the checks. They run as they are given, but one that reads a variable waits for the one
//! that binds it.

use std::collections::BTreeSet;
use std::mem;

use super::flow::{EarlyRead, Findings, Knowledge, OpenArgument, State, Walk, join};
use super::model::{Check, Declaration, Plan, Runs, Stage, Step, Surroundings, Turn};
use super::names;
use super::uses::Uses;
use crate::error::Error;
use crate::hir::{Kind, Sort, Span};

/// Resolves the variables of `checks`. Each error comes with the index of its check.
pub fn plan(
    checks: &mut [Check],
    surroundings: &Surroundings,
) -> Result<Plan, Vec<(usize, Error)>> {
    let variables = names::declare(checks, surroundings)?;
    let mut schedule = Schedule {
        checks,
        used_elsewhere: &surroundings.used_elsewhere,
        state: State::new(),
        waiting: Vec::new(),
        done: Vec::new(),
        errors: Vec::new(),
    };
    if surroundings.size_parameters.is_some() {
        schedule.assume_an_outer_scope(&variables);
    }
    let stages: BTreeSet<Stage> = checks.iter().map(|check| check.stage).collect();
    for stage in stages {
        schedule.run_stage(stage);
    }

    let Schedule {
        state,
        done,
        mut errors,
        ..
    } = schedule;
    if !errors.is_empty() {
        errors.dedup_by_key(|(index, _)| *index);
        return Err(errors);
    }
    let mut sure_sizes = Vec::new();
    for Declaration { name, .. } in &variables {
        if state.get(name.as_str()).is_some_and(|known| known.is_size) {
            sure_sizes.push(name.clone());
        }
    }
    let mut steps = Vec::new();
    for (Pending { check, turn }, uses) in done {
        let mut contract = checks[check].contract.clone();
        uses.apply(&mut contract);
        steps.push(Step {
            check,
            turn,
            contract,
        });
    }
    Ok(Plan {
        variables,
        steps,
        sure_sizes,
    })
}

struct Pending {
    check: usize,
    turn: Turn,
}

struct Schedule<'a> {
    checks: &'a [Check],
    used_elsewhere: &'a [String],
    state: State<'a>,
    /// The checks of the stage in hand that have yet to run.
    waiting: Vec<Pending>,
    done: Vec<(Pending, Uses)>,
    errors: Vec<(usize, Error)>,
}

impl<'a> Schedule<'a> {
    /// The user of a named contract may have bound any of its sizes.
    fn assume_an_outer_scope(&mut self, variables: &'a [Declaration]) {
        for Declaration { name, sort } in variables {
            if *sort != Sort::Value {
                let is_solved = !self.checks.iter().any(|check| may_bind(check, name));
                self.state.insert(
                    name,
                    Knowledge {
                        may: Some(Runs::Always),
                        is_solved,
                        ..Knowledge::default()
                    },
                );
            }
        }
    }

    fn run_stage(&mut self, stage: Stage) {
        for (index, check) in self.checks.iter().enumerate() {
            if check.stage == stage {
                self.waiting.push(Pending {
                    check: index,
                    turn: Turn::Only,
                });
            }
        }
        let first = self.done.len();
        while !self.waiting.is_empty() {
            self.run_next();
        }
        // Callbacks are called once all the checks beside them have passed.
        for step in first..self.done.len() {
            let check = self.done[step].0.check;
            let mut walk = self.start_walk(check);
            walk.findings.uses = mem::take(&mut self.done[step].1);
            walk.callbacks(&self.checks[check].contract);
            self.refuse_early_read(check, &walk);
            self.done[step].1 = walk.findings.uses;
        }
    }

    fn run_next(&mut self) {
        let (position, mut walk) = self.choose();
        let Pending { check, mut turn } = self.waiting.remove(position);
        let contested = self.contested_calls(check, &walk.findings);
        if matches!(turn, Turn::Only) && !contested.is_empty() {
            self.waiting.push(Pending {
                check,
                turn: Turn::UnlessAllAreNames(contested.clone()),
            });
            turn = Turn::IfAllAreNames(contested);
        }
        self.refuse_early_read(check, &walk);
        if self.checks[check].is_optional || !matches!(turn, Turn::Only) {
            join(&mut walk.state, &self.state);
        }
        self.state = walk.state;
        self.done
            .push((Pending { check, turn }, walk.findings.uses));
    }

    /// The first check that has nothing to wait for, or else the first that can run at all.
    fn choose(&self) -> (usize, Walk<'a>) {
        let can_run = |walk: &Walk<'a>| walk.findings.early_reads.is_empty();
        let mut best: Option<(usize, Walk<'a>)> = None;
        for (position, pending) in self.waiting.iter().enumerate() {
            let mut walk = self.start_walk(pending.check);
            walk.node(&self.checks[pending.check].contract);
            if can_run(&walk) && !self.should_wait(pending.check, &walk) {
                return (position, walk);
            }
            if best
                .as_ref()
                .is_none_or(|(_, best)| can_run(&walk) && !can_run(best))
            {
                best = Some((position, walk));
            }
        }
        best.expect("a check is waiting")
    }

    /// Whether one of its guards has yet to run, or a later check would bind a variable that this one
    /// may find unbound.
    fn should_wait(&self, check: usize, walk: &Walk<'a>) -> bool {
        let Findings {
            unsure_reads,
            open_arguments,
            ..
        } = &walk.findings;
        let is_bound_later = |argument: &OpenArgument<'_>| {
            self.others(check)
                .any(|other| binds_without_a_name(other, argument.name))
        };
        let guards = &self.checks[check].guards;
        self.waiting
            .iter()
            .any(|pending| guards.contains(&pending.check))
            || unsure_reads
                .iter()
                .any(|name| walk.bound_later.contains(name))
            || open_arguments.iter().any(is_bound_later)
    }

    /// The checks beside `check` that have not had a turn yet.
    fn others(&self, check: usize) -> impl Iterator<Item = &'a Check> {
        let is_other =
            move |pending: &&Pending| pending.check != check && matches!(pending.turn, Turn::Only);
        self.waiting
            .iter()
            .filter(is_other)
            .map(|pending| &self.checks[pending.check])
    }

    /// The calls that get a variable without a value, which a call of another name may yet bind.
    fn contested_calls(&self, check: usize, findings: &Findings<'a>) -> Vec<Span> {
        let mut contested = Vec::new();
        for argument in &findings.open_arguments {
            if self
                .others(check)
                .any(|other| passes_to_another_name(other, argument))
            {
                contested.push(argument.call_span);
            }
        }
        contested
    }

    fn start_walk(&self, check: usize) -> Walk<'a> {
        let binders = self
            .others(check)
            .flat_map(|other| other.contract.binders());
        Walk {
            state: self.state.clone(),
            findings: Findings::default(),
            bound_later: binders.map(|variable| variable.name.as_str()).collect(),
            runs: self.checks[check].runs,
            stage: self.checks[check].stage,
            used_elsewhere: self.used_elsewhere,
            all_checks: self.checks,
        }
    }

    fn refuse_early_read(&mut self, index: usize, walk: &Walk<'a>) {
        let Some(&EarlyRead {
            variable,
            is_bound_in_fewer_builds,
        }) = walk.findings.early_reads.first()
        else {
            return;
        };
        let check = &self.checks[index];
        let name = variable.name.as_str();
        let error =
            |message: &str| Error::new(&check.text, variable.span, format!("`{name}` {message}"));
        let error = if is_bound_in_fewer_builds {
            error("is only bound by a check that does not always run with this one")
                .help("bind it in an attribute with the same options as this one")
        } else if walk.bound_later.contains(&name) {
            error("is bound by a contract that waits for this one")
                .help("give the sizes keys of their own, as in `a = \"list[N]\", a = \"list(<M)\"`")
        } else if may_bind(check, name) {
            error("is read before it is bound").help("put the clause that binds it first")
        } else {
            error("is read here, but nothing can have bound it").help(format!(
                "a variable is bound where it stands alone, as in `list[{name}],{name}>0`; \
                 a Rust value is written `${name}`"
            ))
        };
        self.errors.push((index, error));
    }
}

fn may_bind(check: &Check, name: &str) -> bool {
    check
        .contract
        .binders()
        .iter()
        .any(|variable| variable.name == name)
}

fn binds_without_a_name(check: &Check, name: &str) -> bool {
    let mut found = false;
    check.contract.walk_outlasting(&mut |node| {
        found |= node
            .own_binder()
            .is_some_and(|variable| variable.name == name);
    });
    found
}

fn passes_to_another_name(check: &Check, argument: &OpenArgument<'_>) -> bool {
    let mut found = false;
    check.contract.walk_outlasting(&mut |node| {
        if let Kind::Call(call) = &node.kind
            && call.path.code != argument.call.path.code
        {
            found |= call.size_arguments().any(|size| size.name == argument.name);
        }
    });
    found
}
