//! All that the macros say of a set of inputs.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::arena::Arena;
use super::draft::Draft;
use super::input::{Builder, Kind};
use super::spec::{Known, Relation, Spec, Term};
use crate::check::body::Fallible;
use crate::number::{Class, Comparator, Number, Operand};
use crate::report::Violation;

pub struct Entry {
    /// Its place among the parameters.
    pub index: usize,
    /// With its `$`.
    pub name: &'static str,
    pub kind: Kind,
    pub spec: Spec,
}

/// What only the user's own code can tell.
#[derive(Clone, Copy)]
pub enum Question {
    Computed(usize),
    Filter(usize),
    /// Whether all the inputs meet their contracts.
    Check,
}

pub enum Reply {
    Value(Known),
    Holds(bool),
    Violated(Violation),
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
    pub(super) sizes: Vec<String>,
    oracle: Box<Oracle<'c>>,
}

/// The inputs so far, for the user's code.
pub struct Made<'a> {
    pub(super) inputs: &'a [Option<Draft>],
    pub(super) known: &'a [(String, Known)],
    /// The value that a filter is asked about.
    pub(super) candidate: Option<(&'a Kind, &'a Draft)>,
    pub(super) arena: &'a Arena,
}

impl<'a> Made<'a> {
    pub fn input<T>(&self, index: usize, builder: Builder<'a, T>) -> Option<T> {
        Some((builder.build)(self.inputs[index].as_ref()?, self.arena))
    }

    pub fn describe<T>(&self, index: usize, builder: Builder<'a, T>) -> String {
        let debug = builder.debug;
        self.input(index, builder)
            .map_or_else(String::new, |value| format!("{:?}", debug(&value)))
    }

    pub fn candidate<T>(&self, builder: Builder<'a, T>) -> Option<T> {
        let (_, draft) = self.candidate.filter(|(kind, _)| kind.is(&builder.kind))?;
        Some((builder.build)(draft, self.arena))
    }

    /// A list whose length is a variable's value, from which a filter's own check can bind it.
    pub fn size(&self, variable: &str) -> Option<Vec<()>> {
        let Number::Int(size) = self
            .known
            .iter()
            .find(|(name, _)| name == variable)?
            .1
            .number()
        else {
            return None;
        };
        Some(alloc::vec![(); size.try_into().ok()?])
    }
}

impl<'c> Recipe<'c> {
    /// `others` are the contracts without a key, and `on_exit` those that only say what is a size.
    pub fn new(
        entries: Vec<Entry>,
        others: &[Spec],
        on_exit: &[Spec],
        oracle: impl Fn(&Made<'_>, Question) -> Option<Reply> + 'c,
    ) -> Self {
        let mut relations = Vec::new();
        let mut sizes = Vec::new();
        others
            .iter()
            .for_each(|spec| collect_relations(&[spec], None, None, &mut relations));
        for entry in &entries {
            collect_relations(
                &[&entry.spec],
                Some(&entry.kind),
                Some(Term::Variable(entry.name.into())),
                &mut relations,
            );
        }
        entries
            .iter()
            .map(|entry| &entry.spec)
            .chain(on_exit)
            .for_each(|spec| spec.collect_sizes(false, &mut sizes));
        // What equals a size is one.
        for _ in 0..relations.len() {
            for Relation(left, comparator, right) in &relations {
                let mut names = [left.variables(), right.variables()].concat();
                let count = names.len();
                names.retain(|name| !sizes.contains(name));
                if *comparator == Comparator::Eq && names.len() < count {
                    sizes.extend(names);
                }
            }
        }
        let sizes = sizes.into_iter().map(String::from).collect();
        Recipe {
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
        known: &[(String, Known)],
        candidate: Option<(&Kind, &Draft)>,
    ) -> Option<Reply> {
        (self.oracle)(
            &Made {
                inputs,
                known,
                candidate,
                arena: &Arena::default(),
            },
            question,
        )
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
    let bound = clauses.iter().filter_map(|clause| match clause {
        Spec::Bind(name) if name.starts_with(char::is_uppercase) => {
            Some(Term::Variable(name.clone()))
        }
        Spec::Compare(Comparator::Eq, term) => Some(term.clone()),
        _ => None,
    });
    let equals: Vec<Term> = bound.chain(own).collect();
    relations.extend(
        equals
            .windows(2)
            .map(|pair| Relation(pair[0].clone(), Comparator::Eq, pair[1].clone())),
    );
    let fixed = match kind {
        Some(Kind::Many(class, _, fixed)) if *class != Class::Array => *fixed,
        Some(Kind::Tuple(fields)) => Some(fields.len()),
        _ => None,
    };
    let lengths: Vec<&Spec> = clauses
        .iter()
        .filter_map(|clause| {
            if let Spec::Length(length) = clause {
                Some(&**length)
            } else {
                None
            }
        })
        .collect();
    if !lengths.is_empty() {
        collect_relations(
            &lengths,
            None,
            fixed.map(|len| Term::Known(Known::of(len))),
            relations,
        );
    }
    for clause in clauses {
        match clause {
            Spec::Relate(relation) => relations.push(relation.clone()),
            Spec::Compare(comparator, term) if *comparator != Comparator::Eq => {
                relations.extend(
                    equals
                        .iter()
                        .map(|equal| Relation(equal.clone(), *comparator, term.clone())),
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
            Spec::Axes(_) => clause
                .parts()
                .into_iter()
                .for_each(|size| collect_relations(&[size], None, None, relations)),
            _ => {}
        }
    }
}
