//! Follows the variables through one contract, as a call would.

use std::collections::BTreeMap;

use super::names::{binders, mentions, size_arguments};
use super::{Bound, Check, Runs, Uses, solve};
use crate::ast::{Axis, Contract, Expr, Form, Rust, Sequence, Span};

/// In which builds a variable may, and must, have a value.
#[derive(Clone, Copy, Default)]
pub(super) struct Knowledge {
    pub may: Option<Runs>,
    pub must: Option<Runs>,
    /// It has matched a length or an axis.
    pub is_size: bool,
    /// Nothing binds it but the sizes that solve for it.
    pub is_solved: bool,
}

pub(super) type State<'a> = BTreeMap<&'a str, Knowledge>;

pub(super) struct Walk<'a> {
    pub state: State<'a>,
    pub uses: Uses,
    /// What the checks that have yet to run can bind.
    pub bound_later: Vec<&'a str>,
    /// Reads that nothing can have prepared, and whether a check in fewer builds would have.
    pub early_reads: Vec<(&'a str, Span, bool)>,
    /// Variables that are read where they may have no value.
    pub unsure_reads: Vec<&'a str>,
    /// The same, for the arguments of names.
    pub open_arguments: Vec<(&'a str, &'a Rust)>,
    runs: Runs,
    all_checks: &'a [Check],
    is_repeated: bool,
}

impl<'a> Walk<'a> {
    pub fn new(
        state: State<'a>,
        runs: Runs,
        bound_later: Vec<&'a str>,
        all_checks: &'a [Check],
    ) -> Self {
        let (uses, early_reads, unsure_reads, open_arguments) = Default::default();
        Walk {
            state,
            uses,
            bound_later,
            early_reads,
            unsure_reads,
            open_arguments,
            runs,
            all_checks,
            is_repeated: false,
        }
    }

    pub fn contract(&mut self, contract: &'a Contract, is_size: bool) {
        match &contract.form {
            Form::Bare(expr) => match expr.variable() {
                Some(name) => self.bind(name, expr.span, is_size),
                None => match self.unknown_in(expr).filter(|_| is_size) {
                    Some(name) => self.solve(expr, name),
                    None => self.read(expr),
                },
            },
            Form::All(_) | Form::Described(..) => {
                contract
                    .children()
                    .into_iter()
                    .for_each(|clause| self.contract(clause, is_size));
            }
            Form::Any(branches) => self.either(branches, is_size),
            Form::Not(inner) | Form::Isolated(inner) => {
                let before = self.state.clone();
                self.contract(inner, is_size);
                self.state = before;
            }
            Form::Maybe(inner) => self.perhaps(&[inner]),
            Form::Array { .. } | Form::Axes(_) => {
                for axis in contract.axes().unwrap_or_default() {
                    match axis {
                        Axis::One(size) => self.contract(size, true),
                        Axis::Run {
                            span,
                            name: Some(name),
                        } => self.bind(name, *span, false),
                        Axis::Run { name: None, .. } => {}
                    }
                }
                self.repeatedly(&contract.children()[contract.sizes().len()..]);
            }
            Form::Call { path, arguments } => {
                let sizes = size_arguments(contract);
                for argument in arguments.iter().flatten() {
                    match sizes
                        .iter()
                        .find(|(_, span)| span.start == argument.span.start)
                    {
                        Some(&(name, span)) => self.pass(name, span, path),
                        None => self.read(argument),
                    }
                }
                sizes.iter().for_each(|(name, _)| self.may_bind(name));
            }
            Form::Function { .. } => {}
            form => {
                contract
                    .expressions()
                    .into_iter()
                    .for_each(|expr| self.read(expr));
                let sizes = contract.sizes();
                sizes.iter().for_each(|size| self.contract(size, true));
                let rest = contract.children().split_off(sizes.len());
                match form {
                    Form::Map { .. } => self.repeatedly(&rest),
                    Form::Sequence { kind, .. } if *kind != Sequence::Shape => {
                        self.repeatedly(&rest)
                    }
                    _ => rest
                        .into_iter()
                        .for_each(|child| self.contract(child, false)),
                }
            }
        }
    }

    /// Walks the function contracts in `contract`, each as one call.
    pub fn calls(&mut self, contract: &'a Contract) {
        let Form::Function { parameters, result } = &contract.form else {
            return contract
                .children()
                .into_iter()
                .for_each(|child| self.calls(child));
        };
        let outside = self.state.clone();
        for side in [
            parameters.as_slice(),
            result.as_deref().map_or(&[], std::slice::from_ref),
        ] {
            side.iter()
                .for_each(|contract| self.contract(contract, false));
            side.iter().for_each(|contract| self.calls(contract));
        }
        self.state = outside;
    }

    fn either(&mut self, branches: &'a [Contract], is_size: bool) {
        let before = self.state.clone();
        let mut joined: Option<State<'a>> = None;
        for branch in branches {
            self.contract(branch, is_size);
            let mut after = std::mem::replace(&mut self.state, before.clone());
            if let Some(earlier) = &joined {
                forget_certainty(&mut after, earlier);
            }
            joined = Some(after);
        }
        self.state = joined.unwrap_or(before);
    }

    fn perhaps(&mut self, contracts: &[&'a Contract]) {
        let before = self.state.clone();
        contracts
            .iter()
            .for_each(|contract| self.contract(contract, false));
        forget_certainty(&mut self.state, &before);
    }

    /// An earlier element may have bound whatever any element binds.
    fn repeatedly(&mut self, contracts: &[&'a Contract]) {
        contracts
            .iter()
            .flat_map(|contract| binders(contract))
            .for_each(|(name, _)| self.may_bind(name));
        let was_repeated = std::mem::replace(&mut self.is_repeated, true);
        self.perhaps(contracts);
        self.is_repeated = was_repeated;
    }

    fn note(&mut self, name: &str, span: Span) -> Knowledge {
        let known = self.state.get(name).copied().unwrap_or_default();
        let bound = match known {
            Knowledge { may: None, .. } => Bound::No,
            Knowledge { must, .. } if must >= Some(self.runs) => Bound::Yes,
            _ => Bound::Maybe,
        };
        self.uses.bound.insert(span.start, bound);
        known
    }

    fn may_bind(&mut self, name: &'a str) {
        let known = self.state.entry(name).or_default();
        known.may = known.may.max(Some(self.runs));
    }

    fn bind(&mut self, name: &'a str, span: Span, is_size: bool) {
        let known = self.note(name, span);
        let runs = Some(self.runs);
        let is_size = known.is_size || is_size;
        self.state.insert(
            name,
            Knowledge {
                may: known.may.max(runs),
                must: known.must.max(runs),
                is_size,
                ..known
            },
        );
    }

    /// The variable that a size can solve for.
    fn unknown_in(&self, size: &'a Expr) -> Option<&'a str> {
        let mut names = Vec::new();
        size.walk_operands(&mut |operand| names.extend(operand.variable()));
        let known = |name: &str| self.state.get(name).copied().unwrap_or_default();
        let is_used_once = |name: &str| {
            let all = self
                .all_checks
                .iter()
                .flat_map(|check| mentions(&check.contract));
            all.filter(|(mentioned, ..)| *mentioned == name).count() == 1
        };
        let name = match names.iter().find(|name| known(name).may.is_none()) {
            Some(name)
                if self.bound_later.contains(name) || solve::is_sum(size) && is_used_once(name) =>
            {
                return None;
            }
            Some(name) => name,
            None => names
                .iter()
                .find(|name| known(name).is_solved && known(name).must < Some(self.runs))?,
        };
        (name.starts_with(char::is_uppercase) && solve::is_linear(size, name)).then_some(name)
    }

    fn solve(&mut self, size: &'a Expr, name: &'a str) {
        self.uses.solved.insert(size.span.start, name.to_owned());
        if self.is_repeated {
            self.may_bind(name);
        }
        size.walk_operands(&mut |operand| match operand.variable() {
            Some(unknown) if unknown == name && solve::has_one_solution(size, name) => {
                self.bind(name, operand.span, true)
            }
            Some(unknown) if unknown == name => _ = self.note(name, operand.span),
            _ => self.read(operand),
        });
        self.may_bind(name);
        self.state.entry(name).or_default().is_solved = true;
    }

    fn pass(&mut self, name: &'a str, span: Span, callee: &'a Rust) {
        if self.note(name, span).must < Some(self.runs) {
            self.open_arguments.push((name, callee));
        }
    }

    fn read(&mut self, expr: &'a Expr) {
        expr.walk_operands(&mut |operand| {
            let Some(name) = operand.variable() else {
                return;
            };
            let known = self.note(name, operand.span);
            if known.may < Some(self.runs) {
                self.early_reads
                    .push((name, operand.span, known.may.is_some()));
            } else if known.must < Some(self.runs) {
                self.unsure_reads.push(name);
            }
        });
    }
}

/// Makes `state` describe a call that may have gone the way of `other` instead.
pub(super) fn forget_certainty<'a>(state: &mut State<'a>, other: &State<'a>) {
    for (name, known) in other {
        let own = state.entry(name).or_default();
        own.may = own.may.max(known.may);
        own.is_solved |= known.is_solved;
    }
    for (name, known) in state {
        let other = other.get(name).copied().unwrap_or_default();
        known.must = known.must.min(other.must);
        known.is_size &= other.is_size;
    }
}
