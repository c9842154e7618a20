//! Finds out why a clause has failed, by checking it again from its description.
//!
//! This is the second reading of each form. The first is the code that the macros write for the
//! passing path, and `tests/suite/agreement.rs` holds the two against each other.

use core::ops::Range;

use super::captured::{Captured, Captures, Contents, Variables};
use super::description::{Check, Clause, Name, Site};
use super::event::{Event, Problem, Step};
use super::node::{Form, Node, Nodes, Rows};
use super::seen::Seen;
use super::snippet::Snippet;
use super::trace::Trace;
use super::violation::Violation;
use crate::inspect::{Inspect, Path, SIZE, Tree, View, spare};
use crate::number::notation::Reader;
use crate::number::{Class, Comparator, Expr, Number, Order, Reason, Scalar, SmallVec, UNBOUND};

impl Trace<'_> {
    /// Says why a describable part of a traced contract has failed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn explain<R: Tree>(
        &mut self,
        clause: &'static Clause,
        tree: R,
        value: &R::Value,
        variables: impl Captures,
    ) -> bool {
        let spare = spare!();
        let value = R::Path::for_a_report(value, spare);
        self.record(move |trace| {
            explain(
                trace,
                clause.names,
                clause.nodes,
                &View(tree, value),
                &variables,
            )
        })
    }
}

/// The report on a contract that is describable as a whole.
#[cold]
pub fn explained(check: Check, value: &dyn Inspect, variables: &dyn Variables) -> Violation {
    let mut trace = Trace::NEW;
    explain(&mut trace, &check.names, check.nodes, value, variables);
    trace.finish(check, variables)
}

fn explain(
    trace: &mut Trace<'_>,
    names: &[Name],
    description: &'static str,
    value: &dyn Inspect,
    variables: &dyn Variables,
) {
    let mut explainer = Explainer {
        names,
        variables,
        bindings: SmallVec::default(),
        axes: SmallVec::default(),
    };
    let mut rows = Rows::default();
    let mut nodes = rows.read(Reader(description));
    if explainer.all(trace, nodes, value)
        && let Some(first) = nodes.next()
    {
        trace.fault(first.site, Problem::Changed, value);
    }
    explainer.note_since(trace, 0);
}

/// It allocates nothing, as a later branch may still pass.
struct Explainer<'a> {
    /// The variables from before the clause.
    names: &'a [Name],
    variables: &'a dyn Variables,
    /// Those that it has bound on the way.
    bindings: SmallVec<Binding, 16>,
    /// The lengths in all the runs among those.
    axes: SmallVec<usize, 32>,
}

/// A variable, where a form may bind it.
#[derive(Clone, Copy)]
struct Binder {
    name: &'static str,
    origin: &'static str,
}

#[derive(Clone, Copy)]
struct Binding {
    binder: Binder,
    value: Stored,
}

#[derive(Clone, Copy)]
enum Stored {
    Size(Number),
    /// A range of [`Explainer::axes`].
    Run {
        start: usize,
        end: usize,
    },
}

/// An array whose rank has been found to fit its shape.
struct Shaped<'a> {
    array: &'a dyn Inspect,
    /// How many axes the shape's run stands for.
    axes_in_run: usize,
    as_matrix: bool,
}

type ElementTest<'a, E> = dyn Fn(&mut E, &mut Trace<'_>, &dyn Inspect) -> bool + 'a;

impl Explainer<'_> {
    fn all(&mut self, trace: &mut Trace<'_>, mut nodes: Nodes<'_>, value: &dyn Inspect) -> bool {
        nodes.all(|node| self.holds(trace, node, value))
    }

    fn holds(&mut self, trace: &mut Trace<'_>, node: Node<'_>, value: &dyn Inspect) -> bool {
        let Node { site, form, inner } = node;
        let is = |class: Class| value.facts().class.overlaps(class);
        let items_are = |class: Class| value.facts().item_classes.is_within(class);
        match *form {
            Form::Nothing => trace.fault(site, Problem::Mismatch, value),
            Form::Is(class) => is(class) || trace.fault(site, Problem::Mismatch, value),
            Form::IsNumber(class) => is(class) || trace.fault(site, Problem::WrongType, value),
            Form::Finite if is(Class::Array) => self.all_finite(trace, site, value),
            Form::Finite => is_finite(trace, site, value),
            Form::All => self.all(trace, inner, value),
            Form::Negation => {
                let before = self.bindings.len();
                let holds = self.all(&mut Trace::muted(!trace.is_negated()), inner, value);
                self.bindings.truncate(before);
                !holds || trace.fault(site, Problem::RuledOut, value)
            }
            Form::Any => self.any(trace, site, inner, value),
            Form::Maybe => is(Class::None) || self.all(trace, inner, value),
            Form::Isolated => {
                let before = self.bindings.len();
                let holds = self.all(trace, inner, value);
                if !holds {
                    self.note_since(trace, before);
                }
                self.bindings.truncate(before);
                holds
            }
            Form::Described(text) => self.all(trace, inner, value) || trace.described(text),
            Form::Compare { comparator, bound } => {
                self.compare(trace, site, comparator, bound, value)
            }
            Form::Relate {
                left,
                comparator,
                right,
            } => {
                let order = self.evaluate(left).order(self.evaluate(right));
                let problem = self.problem(order, &[left, right]);
                comparator.admits(order)
                    || trace.push(Event::Fault {
                        site,
                        problem,
                        seen: Seen::Nothing,
                    })
            }
            Form::Bind { name, origin } => self.bind(trace, site, Binder { name, origin }, value),
            Form::Solve { name, origin, size } => {
                self.solve(trace, site, Binder { name, origin }, size, value)
            }
            Form::Length => {
                self.all(trace, inner, &View(SIZE, &value.len()))
                    || trace.within(Step::Length, value)
            }
            Form::Shape { .. } if !is(Class::Array) => trace.fault(site, Problem::Mismatch, value),
            Form::Shape {
                rank,
                or_more,
                as_matrix,
            } => {
                let facts = value.facts();
                let found = if as_matrix {
                    facts.matrix_rank
                } else {
                    facts.rank
                };
                if found < rank.into() || found > rank.into() && !or_more {
                    return trace.fault(site, Problem::WrongRank { rank, or_more }, value);
                }
                let shaped = Shaped {
                    array: value,
                    axes_in_run: found - usize::from(rank),
                    as_matrix,
                };
                self.all_axes(trace, inner, &shaped)
            }
            Form::Run | Form::NamedRun { .. } => unreachable!("a run stands only in a shape"),
            Form::ItemsAre(class) => {
                items_are(class) || trace.fault(site, Problem::Mismatch, value)
            }
            Form::ItemsMayBe(class) => items_may_be(trace, site, class, value),
            Form::UnlessItemsAre(class) => items_are(class) || self.all(trace, inner, value),
            Form::Each { may_count } => {
                let test: &ElementTest<'_, Self> =
                    &|this, trace, item| this.all(trace, inner, item);
                self.each(trace, site, value, test)
                    || may_count && self.count_failures(trace, value, test)
            }
        }
    }

    fn any(
        &mut self,
        trace: &mut Trace<'_>,
        site: Site,
        branches: Nodes<'_>,
        value: &dyn Inspect,
    ) -> bool {
        let before = self.bindings.len();
        trace.retrying(|trace| {
            for branch in branches {
                if self.holds(trace, branch, value) {
                    return true;
                }
                self.note_since(trace, before);
                self.bindings.truncate(before);
            }
            trace.branches(site, branches.count())
        })
    }

    fn all_finite(&mut self, trace: &mut Trace<'_>, site: Site, array: &dyn Inspect) -> bool {
        let test: &ElementTest<'_, Self> = &|_, trace, item| is_finite(trace, site, item);
        items_may_be(trace, site, Class::Number.or(Class::Complex), array)
            && (self.each(trace, site, array, test) || self.count_failures(trace, array, test))
    }

    fn each(
        &mut self,
        trace: &mut Trace<'_>,
        site: Site,
        container: &dyn Inspect,
        test: &ElementTest<'_, Self>,
    ) -> bool {
        let mut visited = 0;
        let verdict = container.all_items(&mut |item| {
            visited += 1;
            test(self, trace, item)
        });
        match verdict {
            Ok(true) => true,
            Ok(false) => trace.within(Step::Item(visited - 1), container),
            Err(error) => trace.unreadable(site, container, &error),
        }
    }

    /// Gives `false`, the verdict.
    fn count_failures(
        &mut self,
        trace: &mut Trace<'_>,
        container: &dyn Inspect,
        test: &ElementTest<'_, Self>,
    ) -> bool {
        trace.tally(container, &mut |count| {
            let _ = container.all_items(&mut |item| {
                count(test(self, &mut Trace::muted(false), item));
                true
            });
        });
        false
    }

    fn all_axes(
        &mut self,
        trace: &mut Trace<'_>,
        mut nodes: Nodes<'_>,
        shaped: &Shaped<'_>,
    ) -> bool {
        let mut next_axis = 0;
        nodes.all(|node| {
            let axis = next_axis;
            match *node.form {
                Form::Run => {
                    next_axis += shaped.axes_in_run;
                    true
                }
                Form::NamedRun { name, origin } => {
                    next_axis += shaped.axes_in_run;
                    self.bind_run(Binder { name, origin }, axis..next_axis, shaped)
                        || trace.fault(node.site, Problem::WrongRun, shaped.array)
                }
                _ => {
                    next_axis += 1;
                    let len = shaped.array.axis(axis, shaped.as_matrix).len;
                    self.holds(trace, node, &View(SIZE, &len))
                        || trace.within(Step::Axis(axis), shaped.array)
                }
            }
        })
    }

    fn compare(
        &self,
        trace: &mut Trace<'_>,
        site: Site,
        comparator: Comparator,
        bound: Expr,
        value: &dyn Inspect,
    ) -> bool {
        let scalar = value.facts().scalar;
        let order = scalar.order(self.evaluate(bound));
        comparator.admits(order) || mismatch(trace, site, self.problem(order, &[bound]), value)
    }

    fn bind(
        &mut self,
        trace: &mut Trace<'_>,
        site: Site,
        binder: Binder,
        value: &dyn Inspect,
    ) -> bool {
        if self.find(binder.name).is_some() {
            let order = value.facts().scalar.order(self.read(binder.name));
            return Comparator::Eq.admits(order) || mismatch(trace, site, order.into(), value);
        }
        let number = value.facts().scalar.number();
        if !number.is_integer() {
            return trace.fault(site, Problem::NotAnInteger, value);
        }
        self.bindings.push(Binding {
            binder,
            value: Stored::Size(number),
        });
        true
    }

    fn bind_run(&mut self, binder: Binder, axes: Range<usize>, shaped: &Shaped<'_>) -> bool {
        let start = self.axes.len();
        let at_once = shaped.array.axes_at_once();
        for axis in axes {
            self.axes.push(match &at_once {
                Some(lengths) => lengths[axis],
                None => shaped.array.axis(axis, shaped.as_matrix).len,
            });
        }
        if let Some(Contents::Axes(bound)) = self.find(binder.name) {
            let is_equal = *bound == self.axes[start..];
            self.axes.truncate(start);
            return is_equal;
        }
        self.bindings.push(Binding {
            binder,
            value: Stored::Run {
                start,
                end: self.axes.len(),
            },
        });
        true
    }

    fn solve(
        &mut self,
        trace: &mut Trace<'_>,
        site: Site,
        binder: Binder,
        expr: Expr,
        size: &dyn Inspect,
    ) -> bool {
        let (None, Number::Int(len)) = (self.find(binder.name), size.facts().scalar.number())
        else {
            return self.compare(trace, site, Comparator::Eq, expr, size);
        };
        let size_at = |guess| {
            let read = |name: &str| {
                if name == binder.name {
                    Scalar::Number(guess)
                } else {
                    self.read(name)
                }
            };
            expr.evaluate(&read).number()
        };
        match (
            Number::solve(len as usize, size_at),
            size_at(Number::Int(0)),
        ) {
            // Every number fits, so the variable stays unbound.
            (Some(Number::Undefined(_)), _) => {}
            (Some(solution), _) => self.bindings.push(Binding {
                binder,
                value: Stored::Size(solution),
            }),
            (None, Number::Undefined(reason)) => {
                return trace.fault(site, Problem::Undefined(reason), size);
            }
            (None, _) => return trace.fault(site, Problem::NoSolution(binder.name), size),
        }
        true
    }

    fn contents(&self, stored: Stored) -> Contents<'_> {
        match stored {
            Stored::Size(number) => Contents::Scalar(Scalar::Number(number)),
            Stored::Run { start, end } => Contents::Axes(&self.axes[start..end]),
        }
    }

    fn find(&self, name: &str) -> Option<Contents<'_>> {
        if let Some(binding) = self
            .bindings
            .iter()
            .find(|binding| binding.binder.name == name)
        {
            return Some(self.contents(binding.value));
        }
        let index = self.names.iter().position(|known| known.text() == name)?;
        let Captured { contents, .. } = self.variables.at(index, &self.names[index])?;
        Some(contents)
    }

    /// Adds what was bound after the first `count` variables to the failure just noted.
    fn note_since(&self, trace: &mut Trace<'_>, count: usize) {
        for &Binding { binder, value } in &self.bindings[count..] {
            let seen = Seen::of_variable(self.contents(value));
            trace.push(Event::Bound {
                name: binder.name,
                origin: Some(binder.origin),
                seen,
            });
        }
    }

    fn read(&self, name: &str) -> Scalar<'_> {
        match self.find(name) {
            Some(Contents::Scalar(value)) => value,
            Some(Contents::Axes(_)) => Scalar::Other,
            None => Scalar::Number(UNBOUND),
        }
    }

    fn evaluate(&self, expr: Expr) -> Scalar<'_> {
        expr.evaluate(&|name| self.read(name))
    }

    fn problem(&self, order: Order, sides: &[Expr]) -> Problem {
        let is_unbound = |name: &str| self.find(name).is_none();
        if order == Order::Undefined(Reason::Unbound)
            && let Some(name) = sides.iter().find_map(|side| side.find_name(&is_unbound))
        {
            return Problem::Unbound(name);
        }
        order.into()
    }
}

/// Notes a comparison that has failed, and gives `false`.
fn mismatch(trace: &mut Trace<'_>, site: Site, problem: Problem, value: &dyn Inspect) -> bool {
    trace.fault(site, problem, value);
    // Only text that was compared with text is shown.
    if let (Scalar::Text(text), Problem::Mismatch) = (value.facts().scalar, problem) {
        trace.push(Event::Shown(Snippet::quoting(text)));
    }
    false
}

fn is_finite(trace: &mut Trace<'_>, site: Site, value: &dyn Inspect) -> bool {
    value.facts().is_finite || trace.fault(site, Problem::Mismatch, value)
}

fn items_may_be(trace: &mut Trace<'_>, site: Site, class: Class, array: &dyn Inspect) -> bool {
    array.facts().item_classes.overlaps(class) || trace.fault(site, Problem::WrongElements, array)
}
