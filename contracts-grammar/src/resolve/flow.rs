//! Follows the variables through one contract, as a call would.

use std::collections::BTreeMap;
use std::mem;

use super::model::{Check, Runs, Stage};
use super::solve;
use super::uses::Uses;
use crate::hir::{Axis, Bound, Call, Expr, Kind, Level, Node, Sort, Span, Variable};

/// What is known of a variable at one point of a call.
#[derive(Clone, Copy, Default)]
pub(super) struct Knowledge {
    /// The builds in which it may have a value.
    pub may: Option<Runs>,
    /// The builds in which it is sure to have one.
    pub must: Option<Runs>,
    /// It has matched a length or an axis.
    pub is_size: bool,
    /// Nothing binds it but the sizes that solve for it.
    pub is_solved: bool,
}

pub(super) type State<'a> = BTreeMap<&'a str, Knowledge>;

/// A read of a variable that nothing can have bound.
pub(super) struct EarlyRead<'a> {
    pub variable: &'a Variable,
    /// A check that runs in fewer builds would have.
    pub is_bound_in_fewer_builds: bool,
}

/// A size that is passed to a name when it may have no value.
pub(super) struct OpenArgument<'a> {
    pub name: &'a str,
    pub call: &'a Call,
    pub call_span: Span,
}

#[derive(Default)]
pub(super) struct Findings<'a> {
    pub uses: Uses,
    pub early_reads: Vec<EarlyRead<'a>>,
    /// Variables that are read where they may have no value.
    pub unsure_reads: Vec<&'a str>,
    pub open_arguments: Vec<OpenArgument<'a>>,
}

pub(super) struct Walk<'a> {
    pub state: State<'a>,
    pub findings: Findings<'a>,
    /// What the checks that have yet to run can bind.
    pub bound_later: Vec<&'a str>,
    /// Those of the check in hand.
    pub runs: Runs,
    pub stage: Stage,
    pub used_elsewhere: &'a [String],
    pub all_checks: &'a [Check],
}

impl<'a> Walk<'a> {
    pub fn node(&mut self, node: &'a Node) {
        match &node.kind {
            Kind::Bind(variable) => self.bind(variable, node.nesting.level),
            Kind::Compare {
                bound,
                may_solve: true,
                ..
            }
            | Kind::Solve { size: bound, .. } => match self.unknown_in(bound) {
                Some(unknown) => self.solve(node, bound, unknown),
                None => self.read(bound),
            },
            Kind::Compare {
                bound,
                may_solve: false,
                ..
            } => self.read(bound),
            Kind::Relate { left, right, .. } => {
                self.read(left);
                self.read(right);
            }
            Kind::All(clauses) | Kind::Fields(clauses) => self.in_turn(clauses),
            Kind::Described { inner, .. } | Kind::Part { inner, .. } | Kind::AsAxes(inner) => {
                self.node(inner)
            }
            Kind::Any(branches) => self.one_of(branches),
            Kind::Optional(inner) => self.perhaps(&[inner]),
            Kind::Not(inner) | Kind::Isolated(inner) => {
                let before = self.state.clone();
                self.node(inner);
                self.state = before;
            }
            Kind::Shape(shape) => {
                for axis in &shape.axes {
                    match axis {
                        Axis::One(size) => self.node(size),
                        Axis::Run(Some(variable)) => self.bind(variable, Level::Value),
                        Axis::Run(None) => {}
                    }
                }
            }
            Kind::Each { inner, .. } => self.repeatedly(&[inner]),
            Kind::Entries { key, value } => self.repeatedly(&[key, value]),
            Kind::Call(call) => self.call(call, node.span),
            // A closure is called later, and `callbacks` walks it then.
            Kind::Function { .. } => {}
            Kind::Anything
            | Kind::Nothing
            | Kind::Type(_)
            | Kind::Finite
            | Kind::Container(_)
            | Kind::ItemsAre(_)
            | Kind::Instance(_)
            | Kind::Matching(_)
            | Kind::Satisfying(_) => {}
        }
    }

    /// Walks the function contracts in `node`, each as one call.
    pub fn callbacks(&mut self, node: &'a Node) {
        let Kind::Function { parameters, result } = &node.kind else {
            for child in node.kind.children() {
                self.callbacks(child);
            }
            return;
        };
        let outside = self.state.clone();
        self.in_turn(parameters);
        for parameter in parameters {
            self.callbacks(parameter);
        }
        if let Some(result) = result {
            self.node(result);
            self.callbacks(result);
        }
        self.state = outside;
    }

    fn in_turn(&mut self, nodes: &'a [Node]) {
        for node in nodes {
            self.node(node);
        }
    }

    fn one_of(&mut self, branches: &'a [Node]) {
        let before = self.state.clone();
        let mut joined: Option<State<'a>> = None;
        for branch in branches {
            self.node(branch);
            let mut after = mem::replace(&mut self.state, before.clone());
            if let Some(earlier) = &joined {
                join(&mut after, earlier);
            }
            joined = Some(after);
        }
        self.state = joined.unwrap_or(before);
    }

    fn perhaps(&mut self, nodes: &[&'a Node]) {
        let before = self.state.clone();
        for node in nodes {
            self.node(node);
        }
        join(&mut self.state, &before);
    }

    /// An earlier element may have bound whatever any element binds.
    fn repeatedly(&mut self, nodes: &[&'a Node]) {
        for variable in nodes.iter().flat_map(|node| node.binders()) {
            self.may_bind(&variable.name);
        }
        self.perhaps(nodes);
    }

    fn call(&mut self, call: &'a Call, call_span: Span) {
        for argument in call.arguments.iter().flatten() {
            match argument.as_variable() {
                Some(size) if size.sort == Sort::Size => {
                    if self.note(size).must < Some(self.runs) {
                        self.findings.open_arguments.push(OpenArgument {
                            name: &size.name,
                            call,
                            call_span,
                        });
                    }
                }
                _ => self.read(argument),
            }
        }
        for size in call.size_arguments() {
            self.may_bind(&size.name);
        }
    }

    fn known(&self, name: &str) -> Knowledge {
        self.state.get(name).copied().unwrap_or_default()
    }

    /// Records whether the variable has a value at this use.
    fn note(&mut self, variable: &Variable) -> Knowledge {
        let known = self.known(&variable.name);
        let bound = if known.may.is_none() {
            Bound::No
        } else if known.must >= Some(self.runs) {
            Bound::Yes
        } else {
            Bound::Maybe
        };
        self.findings.uses.bound.insert(variable.span.start, bound);
        known
    }

    fn may_bind(&mut self, name: &'a str) {
        let known = self.state.entry(name).or_default();
        known.may = known.may.max(Some(self.runs));
    }

    fn bind(&mut self, variable: &'a Variable, level: Level) {
        self.note(variable);
        let known = self.state.entry(&variable.name).or_default();
        known.may = known.may.max(Some(self.runs));
        known.must = known.must.max(Some(self.runs));
        known.is_size |= level == Level::Size;
    }

    /// The variable that a size such as `2*N` can solve for.
    fn unknown_in(&self, size: &'a Expr) -> Option<&'a str> {
        let variables = size.variables();
        let unbound = variables
            .iter()
            .find(|variable| self.known(&variable.name).may.is_none());
        let unknown = match unbound {
            Some(unbound) => {
                // `list[N+1]` with no other `N` checks next to nothing, and is a likely typo.
                let is_typo = solve::is_sum(size)
                    && self.count_uses(&unbound.name) == 1
                    && self.stage != Stage::Invariant
                    && !self.used_elsewhere.contains(&unbound.name);
                if is_typo || self.bound_later.contains(&unbound.name.as_str()) {
                    return None;
                }
                unbound
            }
            None => variables.iter().find(|variable| {
                let known = self.known(&variable.name);
                known.is_solved && known.must < Some(self.runs)
            })?,
        };
        if unknown.sort == Sort::Size && solve::is_linear(size, &unknown.name) {
            Some(&unknown.name)
        } else {
            None
        }
    }

    fn count_uses(&self, name: &str) -> usize {
        let uses = self
            .all_checks
            .iter()
            .flat_map(|check| check.contract.variables());
        uses.filter(|variable| variable.name == name).count()
    }

    fn solve(&mut self, node: &Node, size: &'a Expr, unknown: &'a str) {
        self.findings
            .uses
            .solved
            .insert(size.span.start, unknown.to_owned());
        if node.nesting.is_repeated {
            self.may_bind(unknown);
        }
        for variable in size.variables() {
            if variable.name != unknown {
                self.read_variable(variable);
            } else if solve::has_one_solution(size, unknown) {
                self.bind(variable, Level::Size);
            } else {
                self.note(variable);
            }
        }
        self.may_bind(unknown);
        self.state.entry(unknown).or_default().is_solved = true;
    }

    fn read(&mut self, expr: &'a Expr) {
        for variable in expr.variables() {
            self.read_variable(variable);
        }
    }

    fn read_variable(&mut self, variable: &'a Variable) {
        let known = self.note(variable);
        if known.may < Some(self.runs) {
            self.findings.early_reads.push(EarlyRead {
                variable,
                is_bound_in_fewer_builds: known.may.is_some(),
            });
        } else if known.must < Some(self.runs) {
            self.findings.unsure_reads.push(&variable.name);
        }
    }
}

/// Makes `state` describe a call that may have gone the way of `other` instead.
pub(super) fn join<'a>(state: &mut State<'a>, other: &State<'a>) {
    for (name, known) in other {
        let own = state.entry(name).or_default();
        own.may = own.may.max(known.may);
        own.is_solved |= known.is_solved;
    }
    for (name, own) in state {
        let known = other.get(name).copied().unwrap_or_default();
        own.must = own.must.min(known.must);
        own.is_size &= known.is_size;
    }
}
