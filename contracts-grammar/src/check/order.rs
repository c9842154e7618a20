//! Orders the checks: as they are given, but a reader waits for a binder.

use super::flow::{Knowledge, State, Walk, forget_certainty};
use super::names::{Sort, Variables, binder, binders, size_arguments, walk_outlasting};
use super::{Check, Runs, Step, Surroundings, Turn};
use crate::ast::{Form, Rust};
use crate::error::Error;

pub(super) struct Schedule<'a> {
    variables: &'a Variables,
    checks: &'a [Check],
    state: State<'a>,
    steps: Vec<Step>,
    /// The checks on this side of the body that have yet to run.
    waiting: Vec<(usize, Turn)>,
    errors: Vec<(usize, Error)>,
}

type Finished = Result<(Vec<Step>, Vec<String>), Vec<(usize, Error)>>;

impl<'a> Schedule<'a> {
    pub fn new(variables: &'a Variables, checks: &'a [Check], surroundings: &Surroundings) -> Self {
        let mut state = State::new();
        if surroundings.size_parameters.is_some() {
            for (name, _) in variables.iter().filter(|(_, sort)| *sort != Sort::Value) {
                let is_solved = !checks.iter().any(|check| binds(check, name));
                state.insert(
                    name,
                    Knowledge {
                        may: Some(Runs::Always),
                        is_solved,
                        ..Knowledge::default()
                    },
                );
            }
        }
        Schedule {
            variables,
            checks,
            state,
            steps: Vec::new(),
            waiting: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// The steps, and the sizes that they are sure to bind.
    pub fn finish(mut self) -> Finished {
        self.stage(false);
        self.stage(true);
        let is_sure = |name: &&str| self.state.get(name).is_some_and(|known| known.is_size);
        let sure_sizes = self
            .variables
            .iter()
            .map(|(name, _)| name)
            .filter(is_sure)
            .map(str::to_owned)
            .collect();
        self.errors.dedup_by_key(|(index, _)| *index);
        if self.errors.is_empty() {
            Ok((self.steps, sure_sizes))
        } else {
            Err(self.errors)
        }
    }

    fn stage(&mut self, on_exit: bool) {
        let indices = (0..self.checks.len()).filter(|&index| self.checks[index].on_exit == on_exit);
        self.waiting = indices.map(|index| (index, Turn::Only)).collect();
        let first = self.steps.len();
        while !self.waiting.is_empty() {
            let (position, mut walk) = self.choose();
            let (check, mut turn) = self.waiting.remove(position);
            let rivals = self.rivals(&walk);
            if matches!(turn, Turn::Only) && !rivals.is_empty() {
                self.waiting
                    .push((check, Turn::UnlessAllAreNames(rivals.clone())));
                turn = Turn::IfAllAreNames(rivals);
            }
            self.refuse_early_read(check, &walk);
            if self.checks[check].is_optional || !matches!(turn, Turn::Only) {
                forget_certainty(&mut walk.state, &self.state);
            }
            self.state = walk.state;
            self.steps.push(Step {
                check,
                turn,
                uses: walk.uses,
            });
        }
        // Callbacks are called once all the checks beside them have passed.
        for step in first..self.steps.len() {
            let check = self.steps[step].check;
            let mut walk = self.start(check);
            walk.uses = std::mem::take(&mut self.steps[step].uses);
            walk.calls(&self.checks[check].contract);
            self.refuse_early_read(check, &walk);
            self.steps[step].uses = walk.uses;
        }
    }

    /// The first check that has nothing to wait for, or else the first that can run at all.
    fn choose(&self) -> (usize, Walk<'a>) {
        let mut best: Option<(usize, Walk<'a>)> = None;
        for (position, &(index, _)) in self.waiting.iter().enumerate() {
            let mut walk = self.start(index);
            walk.contract(&self.checks[index].contract, false);
            let can_run = walk.early_reads.is_empty();
            let waits_to_read = walk
                .unsure_reads
                .iter()
                .any(|name| walk.bound_later.contains(name));
            let waits_to_pass = walk
                .open_arguments
                .iter()
                .any(|(name, _)| self.others(index).any(|other| binds_itself(other, name)));
            if can_run && !waits_to_read && !waits_to_pass {
                return (position, walk);
            }
            if best
                .as_ref()
                .is_none_or(|(_, best)| can_run && !best.early_reads.is_empty())
            {
                best = Some((position, walk));
            }
        }
        best.expect("a check is waiting")
    }

    fn others(&self, index: usize) -> impl Iterator<Item = &'a Check> {
        let others = self
            .waiting
            .iter()
            .filter(move |(other, turn)| *other != index && matches!(turn, Turn::Only));
        others.map(|(other, _)| &self.checks[*other])
    }

    /// The names that get a variable without a value, which another name may yet bind.
    fn rivals(&self, walk: &Walk<'a>) -> Vec<Rust> {
        let has_rival = |&&(name, callee): &&(&str, &Rust)| {
            let mut found = false;
            for other in self.others(usize::MAX) {
                walk_outlasting(&other.contract, &mut |call| {
                    found |= matches!(&call.form, Form::Call { path, .. } if path.code != callee.code)
                        && size_arguments(call)
                            .iter()
                            .any(|(argument, _)| *argument == name);
                });
            }
            found
        };
        walk.open_arguments
            .iter()
            .filter(has_rival)
            .map(|(_, callee)| (*callee).clone())
            .collect()
    }

    fn start(&self, index: usize) -> Walk<'a> {
        let bound_later = self
            .others(index)
            .flat_map(|other| binders(&other.contract))
            .map(|(name, _)| name);
        Walk::new(
            self.state.clone(),
            self.checks[index].runs,
            bound_later.collect(),
            self.checks,
        )
    }

    fn refuse_early_read(&mut self, index: usize, walk: &Walk<'a>) {
        let Some(&(name, span, in_fewer_builds)) = walk.early_reads.first() else {
            return;
        };
        let check = &self.checks[index];
        let error = |message: &str| Error::new(&check.text, span, format!("`{name}` {message}"));
        let is_bound_here = || binds(check, name);
        let error = if in_fewer_builds {
            error("is only bound by a check that does not always run with this one")
                .help("bind it in an attribute with the same options as this one")
        } else if walk.bound_later.contains(&name) {
            error("is bound by a contract that waits for this one")
                .help("give the sizes keys of their own, as in `a = \"list[N]\", a = \"list(<M)\"`")
        } else if is_bound_here() {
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

fn binds(check: &Check, name: &str) -> bool {
    binders(&check.contract)
        .iter()
        .any(|(bound, _)| *bound == name)
}

/// The same, without the help of a name.
fn binds_itself(check: &Check, name: &str) -> bool {
    let mut found = false;
    walk_outlasting(&check.contract, &mut |form| {
        found |= binder(form).is_some_and(|(bound, _)| bound == name)
    });
    found
}
