//! Learns the sizes of a value that a strategy has made, so that the other inputs are made to fit it.

use alloc::vec::Vec;

use super::key::Key;
use super::maker::Maker;
use super::recipe::{Outline, Question, Reply};
use super::spec::{Axis, Known, Spec, Term};
use crate::inspect::{Inspect, Tree, View};
use crate::number::{Class, Comparator, Number, Operand};

/// As many as a tuple or a shape has.
const MOST_ITEMS: usize = 12;

pub fn outline<R: Tree>(tree: R, value: &R::Value) -> Reply {
    Reply::Outline(Outline::of(&View(tree, value)))
}

impl Outline {
    fn of(value: &dyn Inspect) -> Outline {
        let facts = value.facts();
        let mut items = Vec::new();
        let _ = value.all_items(&mut |item| {
            items.push(Outline::of(item));
            items.len() < MOST_ITEMS
        });
        Outline {
            class: facts.class,
            value: Known::of(facts.scalar),
            len: value.len(),
            axes: (0..facts.rank)
                .map(|axis| value.axis(axis, false).len)
                .collect(),
            items,
        }
    }

    fn of_size(size: usize) -> Outline {
        Outline {
            class: Class::Usize,
            value: Known::of(size),
            len: 0,
            axes: Vec::new(),
            items: Vec::new(),
        }
    }

    fn shape(&self) -> Outline {
        Outline {
            class: Class::List,
            len: self.axes.len(),
            items: self.axes.iter().copied().map(Outline::of_size).collect(),
            ..Outline::of_size(0)
        }
    }
}

impl Maker<'_> {
    /// Binds what `spec` would, for the value that the user's code gives in answer to `question`.
    pub fn learn_from(&mut self, question: usize, specs: &[&Spec]) {
        if let Some(Reply::Outline(outline)) = self.ask(Question::Outline(question), None) {
            for spec in specs {
                self.learn(spec, &outline);
            }
        }
    }

    /// It judges nothing. If the value does not fit, the check of all the inputs finds that out.
    fn learn(&mut self, spec: &Spec, value: &Outline) {
        match spec {
            Spec::Place(question, inner) => self.learn_from(*question, &[inner]),
            Spec::Bind(key) => self.bind_if_open(*key, value.value.clone()),
            Spec::Compare(Comparator::Eq, term) => self.solve(term, &value.value),
            Spec::All(clauses) => {
                for clause in clauses {
                    self.learn(clause, value);
                }
            }
            // Of a choice, only the `None|…` of an `Option` is sure to have taken one branch.
            Spec::Any(branches) => {
                if let [Spec::Is(Class::None), inner] = &branches[..]
                    && value.class != Class::None
                {
                    self.learn(inner, value);
                }
            }
            Spec::Local(keys, inner) => {
                let known = self.case.known.len();
                self.learn(inner, value);
                self.forget(known, |key| keys.contains(&key.whole()));
            }
            Spec::Length(inner) if value.class.overlaps(Class::Collection) => {
                self.learn(inner, &Outline::of_size(value.len));
            }
            Spec::Shape(inner) if value.class.overlaps(Class::Array) => {
                self.learn(inner, &value.shape())
            }
            Spec::Axes(axes) => self.learn_axes(axes, &value.items),
            Spec::Each(inner) => {
                if let Some(first) = value.items.first() {
                    self.learn(inner, first);
                }
            }
            Spec::Field(index, inner) => {
                if let Some(field) = value.items.get(*index) {
                    self.learn(inner, field);
                }
            }
            Spec::Length(_)
            | Spec::Shape(_)
            | Spec::Compare(..)
            | Spec::Opaque
            | Spec::Is(_)
            | Spec::Finite
            | Spec::Not(_)
            | Spec::Relate(_)
            | Spec::Values(_)
            | Spec::Filter(_) => {}
        }
    }

    fn learn_axes(&mut self, axes: &[Axis], lengths: &[Outline]) {
        let run_length = (lengths.len() + 1).saturating_sub(axes.len());
        let mut lengths = lengths.iter();
        for axis in axes {
            match axis {
                Axis::One(size) => {
                    if let Some(length) = lengths.next() {
                        self.learn(size, length);
                    }
                }
                Axis::Run(name) => {
                    let run: Vec<&Outline> = lengths.by_ref().take(run_length).collect();
                    let Some(name) = *name else { continue };
                    self.bind_if_open(Key::RunLength(name), Known::of(run.len()));
                    for (index, length) in run.into_iter().enumerate() {
                        self.bind_if_open(Key::RunAxis { run: name, index }, length.value.clone());
                    }
                }
            }
        }
    }

    fn bind_if_open(&mut self, key: Key, value: Known) {
        if self.find(key).is_none() && value.is_scalar() {
            self.case.known.push((key, value));
        }
    }

    /// Binds the one unknown in a term such as `2*N` or `$width`, so that it gives `value`.
    fn solve(&mut self, term: &Term, value: &Known) {
        if let Term::Read(key) = term {
            return self.bind_if_open(*key, value.clone());
        }
        let mut unknowns = term.keys();
        unknowns.retain(|key| self.find(*key).is_none());
        let [unknown] = unknowns[..] else { return };
        let [start, next] = [0, 1].map(|tried| {
            self.case.known.push((unknown, Known::of(tried)));
            let result = self.evaluate(term);
            self.case.known.pop();
            result.map(Number::of)
        });
        if let (Some(start), Some(next)) = (start, next)
            && let solution @ Number::Int(0..) = value.number().minus(start).over(next.minus(start))
        {
            self.bind_if_open(unknown, Known::of(solution));
        }
    }
}
