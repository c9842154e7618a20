//! All that the macros say of a set of inputs.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::arena::Arena;
use super::builder::Builder;
use super::draft::Draft;
use super::input::Kind;
use super::key::Key;
use super::quiet;
use super::spec::{Known, Relation, Spec, Term};
use crate::check::body::Fallible;
use crate::check::variables::Variable;
use crate::number::{Class, Comparator, Number, Operand};
use crate::report::Violation;

pub struct Entry {
    /// Its place among the parameters.
    pub index: usize,
    pub name: &'static str,
    /// The texts of its contracts.
    pub contracts: &'static [&'static str],
    pub kind: Kind,
    pub spec: Spec,
    /// The question that gives its outline.
    pub outline: usize,
}

impl Entry {
    pub(super) fn describe_contracts(&self) -> String {
        self.contracts
            .iter()
            .map(|text| format!(" = {text:?}"))
            .collect()
    }
}

/// What only the user's own code can tell.
#[derive(Clone, Copy)]
pub enum Question {
    Computed(usize),
    Filter(usize),
    Outline(usize),
    /// Whether all the inputs meet their contracts.
    Check,
}

pub enum Reply {
    Value(Known),
    Outline(Outline),
    Holds(bool),
    Violated(Violation),
    /// With its message.
    Panicked(String),
}

/// What a contract sees of a value that a strategy has made.
pub struct Outline {
    pub(super) class: Class,
    pub(super) value: Known,
    pub(super) len: usize,
    pub(super) axes: Vec<usize>,
    /// The first few.
    pub(super) items: Vec<Outline>,
}

/// A reply is `None` if the question needs an input that has not been made yet.
#[diagnostic::do_not_recommend]
impl Fallible<Violation> for Option<Reply> {
    fn from_cause(violation: Violation) -> Self {
        Some(Reply::Violated(violation))
    }
}

type Oracle<'c> = dyn Fn(&Made<'_>, Question) -> Option<Reply> + 'c;

pub struct Recipe<'c> {
    /// In the order in which they are made.
    pub(super) entries: Vec<Entry>,
    /// What must hold between variables in every case, wherever it is written.
    pub(super) relations: Vec<Relation>,
    /// The variables and inputs that stay small.
    pub(super) sizes: Vec<Key>,
    /// The result has a size, which may be a product of the inputs' sizes.
    pub(super) has_a_sized_result: bool,
    /// Inputs for which a check panics are not left out, since a test is to report them.
    pub(super) passes_on_panics: bool,
    oracle: Box<Oracle<'c>>,
}

/// The inputs so far, for the user's code.
pub struct Made<'a> {
    pub(super) inputs: &'a [Option<Draft>],
    pub(super) known: &'a [(Key, Known)],
    /// The value that a filter is asked about.
    pub(super) candidate: Option<(&'a Kind, &'a Draft)>,
    pub(super) arena: &'a Arena,
}

impl<'a> Made<'a> {
    pub fn input<T>(&self, index: usize, builder: Builder<'a, T>) -> Option<T> {
        Some((builder.build)(self.inputs[index].as_ref()?, self.arena))
    }

    pub fn describe<T>(&self, index: usize, builder: Builder<'a, T>) -> String {
        let draft = self.inputs[index].as_ref();
        draft.map_or_else(String::new, |draft| (builder.describe)(draft, self.arena))
    }

    pub fn candidate<T>(&self, builder: Builder<'a, T>) -> Option<T> {
        let (_, draft) = self.candidate.filter(|(kind, _)| kind.is(&builder.kind))?;
        Some((builder.build)(draft, self.arena))
    }

    /// A variable, for a filter. `None` if it has not been drawn yet.
    pub fn size(&self, name: &'static str) -> Option<Variable<Number>> {
        let (_, value) = self
            .known
            .iter()
            .find(|(key, _)| *key == Key::Variable(name))?;
        Some(Variable::argument(Some(value.number())))
    }
}

impl<'c> Recipe<'c> {
    /// `others` are the contracts without a key, and `on_exit` those that only say what is a size.
    pub fn new(
        mut entries: Vec<Entry>,
        others: &[Spec],
        on_exit: &[Spec],
        oracle: impl Fn(&Made<'_>, Question) -> Option<Reply> + 'c,
    ) -> Self {
        // A strategy cannot be asked for a size, so the other inputs must follow its values.
        entries.sort_by_key(|entry| !matches!(entry.kind, Kind::Foreign(_)));
        let mut relations = Vec::new();
        for spec in others {
            collect_relations(&[spec], None, None, &mut relations);
        }
        for entry in &entries {
            let own = Term::Read(Key::Input(entry.name));
            collect_relations(&[&entry.spec], Some(&entry.kind), Some(own), &mut relations);
        }
        let mut sizes = Vec::new();
        for spec in entries.iter().map(|entry| &entry.spec).chain(on_exit) {
            spec.collect_sizes(&mut sizes);
        }
        add_what_equals_a_size(&relations, &mut sizes);
        let mut of_result = Vec::new();
        for spec in on_exit {
            spec.collect_sizes(&mut of_result);
        }
        Recipe {
            has_a_sized_result: !of_result.is_empty(),
            passes_on_panics: false,
            entries,
            relations,
            sizes,
            oracle: Box::new(oracle),
        }
    }

    pub(super) fn ask(
        &self,
        question: Question,
        inputs: &[Option<Draft>],
        known: &[(Key, Known)],
        candidate: Option<(&Kind, &Draft)>,
    ) -> Option<Reply> {
        let made = Made {
            inputs,
            known,
            candidate,
            arena: &Arena::default(),
        };
        // The user's code may be asked about a value that an earlier check would have kept from it.
        quiet::catch(|| (self.oracle)(&made, question))
            .unwrap_or_else(|message| Some(Reply::Panicked(message)))
    }

    pub(super) fn passing_on_panics(self) -> Self {
        Recipe {
            passes_on_panics: true,
            ..self
        }
    }
}

/// Also the terms of a sum that a size limits, as in `$at + $len <= N`.
fn add_what_equals_a_size(relations: &[Relation], sizes: &mut Vec<Key>) {
    for Relation {
        left,
        comparator,
        right,
    } in relations
    {
        let (sum, limit) = match comparator {
            Comparator::Lt | Comparator::Le => (left, right),
            Comparator::Gt | Comparator::Ge => (right, left),
            Comparator::Eq | Comparator::Ne => continue,
        };
        if sum.keys().len() > 1 && limit.keys().iter().any(|key| sizes.contains(key)) {
            sizes.extend(sum.keys());
        }
    }

    // Each round follows a chain of equations one link further.
    for _ in 0..relations.len() {
        for equation in relations
            .iter()
            .filter(|relation| relation.comparator == Comparator::Eq)
        {
            let mut keys = [equation.left.keys(), equation.right.keys()].concat();
            if keys.iter().any(|key| sizes.contains(key)) {
                keys.retain(|key| !sizes.contains(key));
                sizes.extend(keys);
            }
        }
    }
}

/// Adds what the contracts on one value say of variables. `own` is what the value is known to equal.
fn collect_relations(
    specs: &[&Spec],
    kind: Option<&Kind>,
    own: Option<Term>,
    relations: &mut Vec<Relation>,
) {
    let clauses: Vec<&Spec> = specs.iter().flat_map(|spec| spec.clauses()).collect();
    let relation = |left: &Term, comparator, right: &Term| Relation {
        left: left.clone(),
        comparator,
        right: right.clone(),
    };
    let mut equals = Vec::new();
    let mut lengths: Vec<&Spec> = Vec::new();
    for clause in &clauses {
        match clause {
            Spec::Bind(key) if key.is_integer() => equals.push(Term::Read(*key)),
            Spec::Compare(Comparator::Eq, term) => equals.push(term.clone()),
            Spec::Length(length) => lengths.push(length),
            _ => {}
        }
    }
    equals.extend(own);
    relations.extend(
        equals
            .windows(2)
            .map(|pair| relation(&pair[0], Comparator::Eq, &pair[1])),
    );
    if !lengths.is_empty() {
        let fixed = kind
            .and_then(Kind::fixed_length)
            .map(|len| Term::Known(Known::of(len)));
        collect_relations(&lengths, None, fixed, relations);
    }
    for clause in clauses {
        match clause {
            Spec::Relate(relation) => relations.push(relation.clone()),
            Spec::Compare(comparator, term) if *comparator != Comparator::Eq => {
                relations.extend(
                    equals
                        .iter()
                        .map(|equal| relation(equal, *comparator, term)),
                );
            }
            Spec::Shape(shape) => collect_relations(&[shape], None, None, relations),
            Spec::Field(index, field) => {
                let kind = if let Some(Kind::Tuple(fields)) = kind {
                    fields.get(*index)
                } else {
                    None
                };
                collect_relations(&[field], kind, None, relations);
            }
            Spec::Axes(_) => {
                for size in clause.parts() {
                    collect_relations(&[size], None, None, relations);
                }
            }
            _ => {}
        }
    }
}
