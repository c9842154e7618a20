//! Finds out why a clause has failed, by checking it again from its description.
//!
//! This is the second reading of each form. The first is the code that the macros write for the
//! passing path, and `tests/suite/agreement.rs` holds the two against each other.

use super::captured::{Captured, Variables};
use super::description::{Clause, Expr, Form, Name, Node, Nodes, Site};
use super::event::{Event, Problem, Step};
use super::seen::Seen;
use super::snippet::Snippet;
use super::trace::Trace;
use crate::inspect::{Inspect, SIZE, View};
use crate::number::{Class, Comparator, Number, Operand, Order, Reason, Scalar, SmallVec, UNBOUND};

/// A variable that the clause has bound on the way.
#[derive(Clone, Copy)]
struct Binding {
    name: &'static str,
    origin: &'static str,
    value: Bound,
}

#[derive(Clone, Copy)]
enum Bound {
    Size(Number),
    /// A range of [`Explainer::axes`].
    Run(usize, usize),
}

/// It allocates nothing, as a later branch may still pass.
struct Explainer<'a> {
    names: &'static [Name],
    variables: &'a dyn Variables,
    bindings: SmallVec<Binding, 16>,
    axes: SmallVec<usize, 32>,
    /// Of the shape in hand.
    rank: usize,
    as_matrix: bool,
}

pub(super) fn explain(
    trace: &mut Trace<'_>,
    clause: &Clause,
    value: &dyn Inspect,
    variables: &dyn Variables,
) {
    let &Clause(names, nodes) = clause;
    let bindings = SmallVec::default();
    let axes = SmallVec::default();
    let mut explainer = Explainer {
        names,
        variables,
        bindings,
        axes,
        rank: 0,
        as_matrix: false,
    };
    if explainer.all(trace, nodes, value) {
        trace.fault(
            nodes
                .first()
                .map_or(Site(0, 0), |node| Site(node.0, node.1)),
            Problem::Changed,
            value,
        );
    }
    explainer.note_since(trace, 0);
}

impl Explainer<'_> {
    fn all(&mut self, trace: &mut Trace<'_>, nodes: Nodes, value: &dyn Inspect) -> bool {
        nodes.iter().all(|node| self.holds(trace, node, value))
    }

    fn holds(&mut self, trace: &mut Trace<'_>, node: &'static Node, value: &dyn Inspect) -> bool {
        let site = Site(node.0, node.1);
        let is = |class: Class| value.facts().class.overlaps(class);
        match &node.2 {
            Form::Nothing => trace.fault(site, Problem::Mismatch, value),
            Form::Is(class) => is(*class) || trace.fault(site, Problem::Mismatch, value),
            Form::IsNumber(class) => is(*class) || trace.fault(site, Problem::WrongType, value),
            Form::Finite if is(Class::Array) => {
                item_type(trace, site, Class::Number.or(Class::Complex), value)
                    && self.each(trace, site, value, true, &|_, trace, item| {
                        is_finite(trace, site, item)
                    })
            }
            Form::Finite => is_finite(trace, site, value),
            Form::Bytes => {
                value.facts().item_classes.is_within(Class::Uint8)
                    || trace.fault(site, Problem::Mismatch, value)
            }
            Form::Negation(inner) => {
                let before = self.bindings.len();
                let holds = self.all(&mut Trace::muted(!trace.is_negated()), inner, value);
                self.bindings.truncate(before);
                !holds || trace.fault(site, Problem::RuledOut, value)
            }
            Form::Any(branches) => self.any(trace, site, branches, value),
            Form::Maybe(inner) => is(Class::None) || self.all(trace, inner, value),
            Form::Isolated(inner) => {
                let before = self.bindings.len();
                let holds = self.all(trace, inner, value) || self.note_since(trace, before);
                self.bindings.truncate(before);
                holds
            }
            Form::Described(text, inner) => self.all(trace, inner, value) || trace.described(text),
            Form::Compare(comparator, expr) => self.compare(trace, site, *comparator, expr, value),
            &Form::CompareTo(comparator, bound) => {
                self.compare(trace, site, comparator, &Expr::Int(bound), value)
            }
            Form::Relate(left, comparator, right) => {
                let order = self.evaluate(left).order(self.evaluate(right));
                let problem = self.problem(order, &[left, right]);
                comparator.admits(order)
                    || trace.push(Event::Fault {
                        site,
                        problem,
                        seen: Seen::Nothing,
                    })
            }
            Form::Bind(name, origin) => self.bind(trace, site, name, origin, value),
            Form::Solve(name, origin, expr) => self.solve(trace, site, name, origin, expr, value),
            Form::Length(inner) => {
                self.all(trace, inner, &View(SIZE, &value.len()))
                    || trace.within(Step::Length, value)
            }
            Form::BindLength(name, origin) => {
                self.bind(trace, site, name, origin, &View(SIZE, &value.len()))
                    || trace.within(Step::Length, value)
            }
            &Form::Shape(rank, or_more, as_matrix, axes) => {
                let facts = value.facts();
                let wanted = usize::from(rank);
                let has = if as_matrix {
                    facts.matrix_rank
                } else {
                    facts.rank
                };
                self.rank = has;
                self.as_matrix = as_matrix;
                (is(Class::Array) || trace.fault(site, Problem::Mismatch, value))
                    && (has == wanted
                        || or_more && has > wanted
                        || trace.fault(site, Problem::WrongRank { rank, or_more }, value))
                    && self.all(trace, axes, value)
            }
            &Form::Axis(axis, inner) => {
                let (axis, len) = self.axis(axis, value);
                self.all(trace, inner, &View(SIZE, &len)) || trace.within(Step::Axis(axis), value)
            }
            &Form::BindAxis(axis, name, origin) => {
                let (axis, len) = self.axis(axis, value);
                self.bind(trace, site, name, origin, &View(SIZE, &len))
                    || trace.within(Step::Axis(axis), value)
            }
            &Form::Run(name, origin, before, after) => {
                let axes = usize::from(before)..self.rank - usize::from(after);
                let as_matrix = self.as_matrix;
                self.bind_run(
                    name,
                    origin,
                    &mut axes.map(|axis| value.axis(axis, as_matrix).0),
                ) || trace.fault(site, Problem::WrongRun, value)
            }
            Form::ItemType(class) => item_type(trace, site, *class, value),
            Form::ItemsOf(class, inner) => {
                value.facts().item_classes.is_within(*class) || self.all(trace, inner, value)
            }
            &Form::Each(may_count, inner) => {
                self.each(trace, site, value, may_count, &|this, trace, item| {
                    this.all(trace, inner, item)
                })
            }
        }
    }

    fn any(
        &mut self,
        trace: &mut Trace<'_>,
        site: Site,
        branches: &[Nodes],
        value: &dyn Inspect,
    ) -> bool {
        let before = self.bindings.len();
        trace.retrying(|trace| {
            for branch in branches {
                if self.all(trace, branch, value) {
                    return true;
                }
                self.note_since(trace, before);
                self.bindings.truncate(before);
            }
            trace.branches(site, branches.len())
        })
    }

    fn each(
        &mut self,
        trace: &mut Trace<'_>,
        site: Site,
        container: &dyn Inspect,
        may_count: bool,
        test: &dyn Fn(&mut Self, &mut Trace<'_>, &dyn Inspect) -> bool,
    ) -> bool {
        let mut visited = 0;
        let verdict = container.all_items(&mut |item| {
            visited += 1;
            test(self, trace, item)
        });
        match verdict {
            Ok(true) => return true,
            Ok(false) => trace.within(Step::Item(visited - 1), container),
            Err(error) => return trace.unreadable(site, container, &error),
        };
        if may_count {
            trace.tally(container, &mut |count| {
                let _ = container.all_items(&mut |item| {
                    count(test(self, &mut Trace::muted(false), item));
                    true
                });
            });
        }
        false
    }

    fn axis(&self, axis: i16, array: &dyn Inspect) -> (usize, usize) {
        let distance = usize::from(axis.unsigned_abs());
        let axis = if axis < 0 {
            self.rank - distance
        } else {
            distance
        };
        (axis, array.axis(axis, self.as_matrix).0)
    }

    fn compare(
        &self,
        trace: &mut Trace<'_>,
        site: Site,
        comparator: Comparator,
        expr: &Expr,
        value: &dyn Inspect,
    ) -> bool {
        let scalar = value.facts().scalar;
        let order = scalar.order(self.evaluate(expr));
        if comparator.admits(order) {
            return true;
        }
        let problem = self.problem(order, &[expr]);
        trace.fault(site, problem, value);
        // Only text that was compared with text is shown.
        matches!((scalar, problem), (Scalar::Text(text), Problem::Mismatch) if trace.push(Event::Shown(Snippet::quoting(text))))
    }

    fn bind(
        &mut self,
        trace: &mut Trace<'_>,
        site: Site,
        name: &'static str,
        origin: &'static str,
        value: &dyn Inspect,
    ) -> bool {
        if !matches!(self.find(name), Captured::Unbound) {
            return self.compare(trace, site, Comparator::Eq, &Expr::Read(name), value);
        }
        let number = value.facts().scalar.number();
        if number.is_integer() {
            self.bindings.push(Binding {
                name,
                origin,
                value: Bound::Size(number),
            });
        }
        number.is_integer() || trace.fault(site, Problem::NotAnInteger, value)
    }

    fn bind_run(
        &mut self,
        name: &'static str,
        origin: &'static str,
        axes: &mut dyn Iterator<Item = usize>,
    ) -> bool {
        if let Captured::Axes(bound, _) = self.find(name) {
            return bound.iter().copied().eq(axes);
        }
        let start = self.axes.len();
        axes.for_each(|len| self.axes.push(len));
        self.bindings.push(Binding {
            name,
            origin,
            value: Bound::Run(start, self.axes.len()),
        });
        true
    }

    fn solve(
        &mut self,
        trace: &mut Trace<'_>,
        site: Site,
        name: &'static str,
        origin: &'static str,
        expr: &Expr,
        size: &dyn Inspect,
    ) -> bool {
        let (Captured::Unbound, Number::Int(len)) = (self.find(name), size.facts().scalar.number())
        else {
            return self.compare(trace, site, Comparator::Eq, expr, size);
        };
        let line = |unknown| self.evaluate_with(expr, Some((name, unknown))).number();
        match (Number::solve(len as usize, line), line(Number::Int(0))) {
            (Some(Number::Undefined(_)), _) => {}
            (Some(solution), _) => self.bindings.push(Binding {
                name,
                origin,
                value: Bound::Size(solution),
            }),
            (None, Number::Undefined(reason)) => {
                return trace.fault(site, Problem::Undefined(reason), size);
            }
            (None, _) => return trace.fault(site, Problem::NoSolution(name), size),
        }
        true
    }

    fn find(&self, name: &str) -> Captured<'_> {
        if let Some(binding) = self.bindings.iter().find(|binding| binding.name == name) {
            return match binding.value {
                Bound::Size(number) => Captured::Scalar(Scalar::Number(number), binding.origin),
                Bound::Run(start, end) => Captured::Axes(&self.axes[start..end], binding.origin),
            };
        }
        let index = self.names.iter().position(|known| known.0 == name);
        index.map_or(Captured::Unbound, |index| {
            self.variables.at(index, &self.names[index])
        })
    }

    /// Adds what was bound after the first `count` variables to the failure just noted.
    fn note_since(&self, trace: &mut Trace<'_>, count: usize) -> bool {
        self.bindings[count..].iter().any(
            |&Binding {
                 name,
                 origin,
                 value,
             }| {
                let seen = match value {
                    Bound::Size(number) => Seen::of_scalar(Scalar::Number(number)),
                    Bound::Run(start, end) => Seen::of_axes(&self.axes[start..end]),
                };
                trace.push(Event::Bound { name, origin, seen })
            },
        )
    }

    fn evaluate<'e>(&'e self, expr: &'e Expr) -> Scalar<'e> {
        self.evaluate_with(expr, None)
    }

    fn evaluate_with<'e>(&'e self, expr: &'e Expr, guess: Option<(&str, Number)>) -> Scalar<'e> {
        let number = |expr| self.evaluate_with(expr, guess).number();
        Scalar::Number(match expr {
            Expr::Int(value) => Number::Int(*value),
            Expr::Big(value) => Number::Big(*value),
            Expr::Point(value) => value.number(),
            Expr::Bool(value) => return value.scalar(),
            Expr::Text(text) => return text.scalar(),
            Expr::Read(name) => match (guess, self.find(name)) {
                (Some((unknown, guess)), _) if unknown == *name => guess,
                (_, Captured::Scalar(value, _)) => return value,
                (_, Captured::Axes(..)) => return Scalar::Other,
                _ => UNBOUND,
            },
            Expr::Negated(inner) => number(inner).negated(),
            Expr::Chain(first, rest) => {
                rest.iter().fold(number(first), |left, (operator, right)| {
                    operator.apply(left, number(right))
                })
            }
        })
    }

    fn problem(&self, order: Order, sides: &[&Expr]) -> Problem {
        let unbound = || sides.iter().find_map(|side| self.first_unbound(side));
        let unbound = (order == Order::Undefined(Reason::Unbound))
            .then(unbound)
            .flatten();
        unbound.map_or(order.into(), Problem::Unbound)
    }

    fn first_unbound(&self, expr: &Expr) -> Option<&'static str> {
        match expr {
            Expr::Read(name) => matches!(self.find(name), Captured::Unbound).then_some(name),
            Expr::Negated(inner) => self.first_unbound(inner),
            Expr::Chain(first, rest) => self.first_unbound(first).or_else(|| {
                rest.iter()
                    .find_map(|(_, operand)| self.first_unbound(operand))
            }),
            _ => None,
        }
    }
}

fn is_finite(trace: &mut Trace<'_>, site: Site, value: &dyn Inspect) -> bool {
    value.facts().is_finite || trace.fault(site, Problem::Mismatch, value)
}

fn item_type(trace: &mut Trace<'_>, site: Site, class: Class, array: &dyn Inspect) -> bool {
    array.facts().item_classes.overlaps(class) || trace.fault(site, Problem::WrongElements, array)
}
