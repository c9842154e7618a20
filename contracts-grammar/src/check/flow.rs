//! Follows the variables through the contracts, as a call would.

use std::collections::BTreeMap;

use super::names::{Sort, Variables, size_arguments, walk_binders};
use super::{Bound, Check, Runs, Surroundings, Uses};
use crate::ast::{Axis, Contract, Expr, Form, Sequence, Span};
use crate::error::Error;

/// In which builds a variable may, and must, have a value.
#[derive(Clone, Copy, Default)]
struct Knowledge {
    may: Option<Runs>,
    must: Option<Runs>,
    /// It has matched a length or an axis.
    is_size: bool,
}

type State<'a> = BTreeMap<&'a str, Knowledge>;

pub(super) struct Flow<'a> {
    variables: &'a Variables,
    checks: &'a [Check],
    state: State<'a>,
    uses: Vec<Uses>,
    errors: Vec<(usize, Error)>,
}

/// The walk through one contract.
struct Walk<'a> {
    state: State<'a>,
    runs: Runs,
    uses: Uses,
    /// Reads that nothing can have prepared, and whether a check in fewer builds would have.
    early_reads: Vec<(&'a str, Span, bool)>,
    /// Arguments to names that have no value yet.
    open_arguments: Vec<&'a str>,
}

impl<'a> Flow<'a> {
    pub fn new(variables: &'a Variables, checks: &'a [Check], surroundings: &Surroundings) -> Self {
        let mut state = State::new();
        if surroundings.size_parameters.is_some() {
            for name in variables.of_sort(Sort::Size).iter().chain(variables.of_sort(Sort::Run)) {
                state.insert(name, Knowledge { may: Some(Runs::Always), ..Knowledge::default() });
            }
        }
        Flow { variables, checks, state, uses: checks.iter().map(|_| Uses::default()).collect(), errors: Vec::new() }
    }

    /// Orders the checks on one side of the body: from the left, but a reader waits for a binder.
    pub fn stage(&mut self, on_exit: bool) -> Vec<usize> {
        let mut waiting: Vec<usize> =
            (0..self.checks.len()).filter(|&index| self.checks[index].on_exit == on_exit).collect();
        let mut order = Vec::new();
        while !waiting.is_empty() {
            let (position, walk) = self.choose(&waiting);
            let index = waiting.remove(position);
            let mut state = self.record(index, walk);
            if self.checks[index].is_optional {
                forget_certainty(&mut state, &self.state);
            }
            self.state = state;
            order.push(index);
        }
        // Callbacks are called once all the checks beside them have passed.
        for &index in &order {
            let mut walk = self.start(index);
            walk.calls(&self.checks[index].contract);
            self.record(index, walk);
        }
        order
    }

    fn choose(&self, waiting: &[usize]) -> (usize, Walk<'a>) {
        let mut best: Option<(usize, Walk<'a>)> = None;
        for (position, &index) in waiting.iter().enumerate() {
            let mut walk = self.start(index);
            walk.contract(&self.checks[index].contract, false);
            let can_run = walk.early_reads.is_empty();
            if can_run && !walk.open_arguments.iter().any(|name| self.is_bound_by_other(name, index, waiting)) {
                return (position, walk);
            }
            if best.as_ref().is_none_or(|(_, best)| can_run && !best.early_reads.is_empty()) {
                best = Some((position, walk));
            }
        }
        best.expect("a check is waiting")
    }

    fn is_bound_by_other(&self, name: &str, index: usize, waiting: &[usize]) -> bool {
        let binds = |form: &Form| matches!(form, Form::Bare(expr) if expr.variable() == Some(name));
        waiting.iter().any(|&other| other != index && self.checks[other].contract.contains(&binds))
    }

    fn start(&self, index: usize) -> Walk<'a> {
        let runs = self.checks[index].runs;
        Walk {
            state: self.state.clone(),
            runs,
            uses: Uses::default(),
            early_reads: Vec::new(),
            open_arguments: Vec::new(),
        }
    }

    fn record(&mut self, index: usize, walk: Walk<'a>) -> State<'a> {
        self.uses[index].0.extend(walk.uses.0);
        if let Some(&(name, span, in_fewer_builds)) = walk.early_reads.first() {
            let text = &self.checks[index].text;
            let error = if in_fewer_builds {
                Error::new(
                    text,
                    span,
                    format!("`{name}` is only bound by a check that does not always run with this one"),
                )
                .help("bind it in an attribute with the same options as this one")
            } else {
                Error::new(text, span, format!("`{name}` is read here, but nothing can have bound it")).help(format!(
                    "a variable is bound where it stands alone, as in `list[{name}],{name}>0`; \
                     a Rust value is written `${name}`"
                ))
            };
            self.errors.push((index, error));
        }
        walk.state
    }

    pub fn sure_sizes(&self) -> Vec<String> {
        let is_sure = |name: &&String| self.state.get(name.as_str()).is_some_and(|known| known.is_size);
        self.variables.of_sort(Sort::Size).iter().filter(is_sure).cloned().collect()
    }

    pub fn finish(self) -> Result<Vec<Uses>, Vec<(usize, Error)>> {
        if self.errors.is_empty() { Ok(self.uses) } else { Err(self.errors) }
    }
}

impl<'a> Walk<'a> {
    fn contract(&mut self, contract: &'a Contract, is_size: bool) {
        match &contract.form {
            Form::Bare(expr) => match expr.variable() {
                Some(name) => self.bind(name, expr.span, is_size),
                None => self.read(expr),
            },
            Form::All(_) | Form::Described(..) => {
                contract.children().into_iter().for_each(|clause| self.contract(clause, is_size));
            }
            Form::Any(branches) => self.either(branches, is_size),
            Form::Not(inner) | Form::Isolated(inner) => {
                let before = self.state.clone();
                self.contract(inner, false);
                self.state = before;
            }
            Form::Maybe(inner) => self.perhaps(&[inner]),
            Form::Array { axes, elements } => {
                for axis in axes.iter().flatten() {
                    match axis {
                        Axis::One(size) => self.contract(size, true),
                        Axis::Run { span, name: Some(name) } => self.bind(name, *span, false),
                        Axis::Run { name: None, .. } => {}
                    }
                }
                self.repeatedly(elements.as_deref().as_slice());
            }
            Form::Call { arguments, .. } => {
                let sizes = size_arguments(contract);
                for argument in arguments.iter().flatten() {
                    match sizes.iter().find(|(_, span)| span.start == argument.span.start) {
                        Some(&(name, span)) => self.pass(name, span),
                        None => self.read(argument),
                    }
                }
                sizes.iter().for_each(|(name, _)| self.may_bind(name));
            }
            Form::Function { .. } => {}
            form => {
                contract.expressions().into_iter().for_each(|expr| self.read(expr));
                let sizes = contract.sizes();
                sizes.iter().for_each(|size| self.contract(size, true));
                let rest = contract.children().split_off(sizes.len());
                match form {
                    Form::Map { .. } => self.repeatedly(&rest),
                    Form::Sequence { kind, .. } if *kind != Sequence::Shape => self.repeatedly(&rest),
                    _ => rest.into_iter().for_each(|child| self.contract(child, false)),
                }
            }
        }
    }

    /// Walks the function contracts in `contract`, each as one call.
    fn calls(&mut self, contract: &'a Contract) {
        let Form::Function { parameters, result } = &contract.form else {
            return contract.children().into_iter().for_each(|child| self.calls(child));
        };
        let outside = self.state.clone();
        for side in [parameters.as_slice(), result.as_deref().map_or(&[], std::slice::from_ref)] {
            side.iter().for_each(|contract| self.contract(contract, false));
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
        contracts.iter().for_each(|contract| self.contract(contract, false));
        forget_certainty(&mut self.state, &before);
    }

    /// An earlier element may have bound whatever any element binds.
    fn repeatedly(&mut self, contracts: &[&'a Contract]) {
        for contract in contracts {
            walk_binders(contract, &mut |name, _| self.may_bind(name));
        }
        self.perhaps(contracts);
    }

    fn note(&mut self, name: &str, span: Span) -> Knowledge {
        let known = self.state.get(name).copied().unwrap_or_default();
        let bound = match known {
            Knowledge { may: None, .. } => Bound::No,
            Knowledge { must, .. } if must >= Some(self.runs) => Bound::Yes,
            _ => Bound::Maybe,
        };
        self.uses.0.insert(span.start, bound);
        known
    }

    fn may_bind(&mut self, name: &'a str) {
        let known = self.state.entry(name).or_default();
        known.may = known.may.max(Some(self.runs));
    }

    fn bind(&mut self, name: &'a str, span: Span, is_size: bool) {
        let known = self.note(name, span);
        let runs = Some(self.runs);
        self.state.insert(
            name,
            Knowledge { may: known.may.max(runs), must: known.must.max(runs), is_size: known.is_size || is_size },
        );
    }

    fn pass(&mut self, name: &'a str, span: Span) {
        if self.note(name, span).may.is_none() {
            self.open_arguments.push(name);
        }
    }

    fn read(&mut self, expr: &'a Expr) {
        expr.walk_operands(&mut |operand| {
            if let Some(name) = operand.variable() {
                let known = self.note(name, operand.span);
                if known.may < Some(self.runs) {
                    self.early_reads.push((name, operand.span, known.may.is_some()));
                }
            }
        });
    }
}

/// Makes `state` describe a call that may have gone the way of `other` instead.
fn forget_certainty<'a>(state: &mut State<'a>, other: &State<'a>) {
    for (name, known) in other {
        let may = &mut state.entry(name).or_default().may;
        *may = known.may.max(*may);
    }
    for (name, known) in state {
        let other = other.get(name).copied().unwrap_or_default();
        known.must = known.must.min(other.must);
        known.is_size &= other.is_size;
    }
}
