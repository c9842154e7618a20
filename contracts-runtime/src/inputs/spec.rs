//! A contract, as far as a value can be constructed from it.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::draft::Draft;
use super::input::Kind;
use super::key::Key;
use crate::check::named::{Named, NoName};
use crate::check::resolve::NameSlot;
use crate::number::{Class, Comparator, Detached, Operand, Scalar};

#[derive(Clone)]
pub enum Spec {
    /// A form that only a filter or the last check can judge.
    Opaque,
    Is(Class),
    Finite,
    Not(Box<Spec>),
    All(Vec<Spec>),
    Any(Vec<Spec>),
    /// These variables are forgotten after the value, unless they were bound before it.
    Local(Vec<Key>, Box<Spec>),
    Compare(Comparator, Term),
    Relate(Relation),
    Bind(Key),
    Length(Box<Spec>),
    /// On an array's shape, which is a list.
    Shape(Box<Spec>),
    /// On a list of sizes.
    Axes(Vec<Axis>),
    /// On each element, or each key.
    Each(Box<Spec>),
    Values(Box<Spec>),
    Field(usize, Box<Spec>),
    /// Rust code that judges the value, by its number.
    Filter(usize),
    /// On a key such as `self.items`, whose outline is the answer to this question.
    Place(usize, Box<Spec>),
}

#[derive(Clone)]
#[expect(
    clippy::large_enum_variant,
    reason = "nearly every axis is the large one"
)]
pub enum Axis {
    One(Spec),
    Run(Option<&'static str>),
}

#[derive(Clone)]
pub struct Relation {
    pub left: Term,
    pub comparator: Comparator,
    pub right: Term,
}

#[derive(Clone)]
pub enum Term {
    Known(Known),
    Read(Key),
    /// Rust code, and the inputs that it reads.
    Computed {
        question: usize,
        inputs: &'static [&'static str],
    },
    /// The description that a report would have, with a term for each name that it reads.
    Arithmetic {
        expr: &'static str,
        operands: Vec<(&'static str, Term)>,
    },
}

/// The value of a term.
#[derive(Clone)]
pub enum Known {
    Scalar(Detached),
    /// With its `char`, if it is a literal of one.
    Text(String, Option<char>),
    Whole(Kind, Draft),
}

impl Known {
    pub fn of(value: impl Operand) -> Known {
        match value.scalar() {
            Scalar::Text(text) => Known::Text(text.into(), None),
            Scalar::Quoted(text, letter) => Known::Text(text.into(), letter),
            scalar => Known::Scalar(scalar.detached()),
        }
    }

    pub(super) fn is_scalar(&self) -> bool {
        !matches!(self.scalar(), Scalar::Other)
    }
}

impl Operand for Known {
    fn scalar(&self) -> Scalar<'_> {
        match self {
            Known::Scalar(scalar) => scalar.scalar(),
            Known::Text(text, letter) => Scalar::Quoted(text, *letter),
            Known::Whole(..) => Scalar::Other,
        }
    }
}

impl Term {
    pub(super) fn keys(&self) -> Vec<Key> {
        match self {
            Term::Known(_) => Vec::new(),
            Term::Read(key) => Vec::from([*key]),
            Term::Computed { inputs, .. } => inputs.iter().copied().map(Key::Input).collect(),
            Term::Arithmetic { operands, .. } => {
                operands.iter().flat_map(|(_, term)| term.keys()).collect()
            }
        }
    }

    pub(super) fn is(&self, key: Key) -> bool {
        matches!(self, Term::Read(own) if *own == key)
    }

    fn substitute(&mut self, meaning: &Meaning<'_>) {
        match self {
            Term::Read(key) => {
                if let Some(term) = meaning(*key) {
                    *self = term;
                }
            }
            Term::Arithmetic { operands, .. } => {
                for (_, term) in operands {
                    term.substitute(meaning);
                }
            }
            Term::Known(_) | Term::Computed { .. } => {}
        }
    }
}

/// What takes the place of a named contract's variable where the name is used, if anything does.
type Meaning<'a> = dyn Fn(Key) -> Option<Term> + 'a;

pub struct NamedSpec {
    pub parameters: &'static [&'static str],
    pub other_variables: &'static [&'static str],
    pub spec: Spec,
}

impl NamedSpec {
    /// Its spec where it is used. `None` is the argument `*`, and `shared` are its user's variables.
    pub fn used_with(self, arguments: &[Option<Term>], shared: &[&str]) -> Spec {
        let NamedSpec {
            parameters,
            other_variables,
            mut spec,
        } = self;
        let mut replacements = Vec::new();
        let mut locals = Vec::new();
        for (&name, argument) in parameters.iter().zip(arguments) {
            if argument.is_none() {
                locals.push(Key::Private(name));
            }
            replacements.push((
                name,
                argument.clone().unwrap_or(Term::Read(Key::Private(name))),
            ));
        }
        for &name in other_variables {
            if !Key::Variable(name).is_integer() {
                locals.push(Key::Private(name));
                replacements.push((name, Term::Read(Key::Private(name))));
            } else if !shared.contains(&name) {
                locals.push(Key::Variable(name));
            }
        }
        spec.substitute(&|key| {
            let found = replacements
                .iter()
                .find(|(name, _)| key == Key::Variable(name));
            found.map(|(_, term)| term.clone())
        });
        Spec::Local(locals, Box::new(spec))
    }
}

impl Spec {
    /// `$(inner)`, which uses these variables.
    pub fn local(variables: &[&'static str], inner: Spec) -> Spec {
        Spec::Local(
            variables.iter().copied().map(Key::Variable).collect(),
            Box::new(inner),
        )
    }

    fn substitute(&mut self, meaning: &Meaning<'_>) {
        match self {
            Spec::Bind(key) => match meaning(*key) {
                Some(Term::Read(other)) => *key = other,
                Some(term) => *self = Spec::Compare(Comparator::Eq, term),
                None => {}
            },
            Spec::Compare(_, term) => term.substitute(meaning),
            Spec::Relate(Relation { left, right, .. }) => {
                left.substitute(meaning);
                right.substitute(meaning);
            }
            Spec::All(parts) | Spec::Any(parts) => {
                for part in parts {
                    part.substitute(meaning);
                }
            }
            Spec::Axes(axes) => {
                for axis in axes {
                    if let Axis::One(size) = axis {
                        size.substitute(meaning);
                    }
                }
            }
            Spec::Not(part)
            | Spec::Local(_, part)
            | Spec::Length(part)
            | Spec::Shape(part)
            | Spec::Each(part)
            | Spec::Values(part)
            | Spec::Place(_, part)
            | Spec::Field(_, part) => part.substitute(meaning),
            Spec::Opaque | Spec::Is(_) | Spec::Finite | Spec::Filter(_) => {}
        }
    }

    pub(super) fn parts(&self) -> Vec<&Spec> {
        match self {
            Spec::All(parts) | Spec::Any(parts) => parts.iter().collect(),
            Spec::Axes(axes) => axes
                .iter()
                .filter_map(|axis| {
                    if let Axis::One(size) = axis {
                        Some(size)
                    } else {
                        None
                    }
                })
                .collect(),
            Spec::Not(part) | Spec::Local(_, part) | Spec::Length(part) | Spec::Shape(part) => {
                Vec::from([&**part])
            }
            Spec::Each(part) | Spec::Values(part) | Spec::Field(_, part) | Spec::Place(_, part) => {
                Vec::from([&**part])
            }
            _ => Vec::new(),
        }
    }

    /// Whether it only picks among the values of a scalar, and binds nothing.
    pub(super) fn is_test(&self) -> bool {
        match self {
            Spec::Is(_) | Spec::Finite | Spec::Compare(..) | Spec::Not(_) => true,
            Spec::All(parts) | Spec::Any(parts) => parts.iter().all(Spec::is_test),
            _ => false,
        }
    }

    /// Whether it holds for `None`. It gives `if_unsure` where that cannot be told.
    pub(super) fn allows_none(&self, if_unsure: bool) -> bool {
        match self {
            Spec::Is(class) => class.overlaps(Class::None),
            Spec::Not(inner) => !inner.allows_none(!if_unsure),
            Spec::All(parts) => parts.iter().all(|part| part.allows_none(if_unsure)),
            Spec::Any(parts) => parts.iter().any(|part| part.allows_none(if_unsure)),
            Spec::Local(_, inner) => inner.allows_none(if_unsure),
            Spec::Bind(key) => {
                matches!(key, Key::Variable(_) | Key::Private(_)) && !key.is_integer() && if_unsure
            }
            Spec::Opaque | Spec::Relate(_) | Spec::Filter(_) | Spec::Place(..) => if_unsure,
            _ => false,
        }
    }

    /// Adds the variables and inputs that it uses in a length or an axis.
    pub(super) fn collect_sizes(&self, sizes: &mut Vec<Key>) {
        if let Spec::Length(_) | Spec::Shape(_) | Spec::Axes(_) = self {
            return self.collect_keys(sizes);
        }
        for part in self.parts() {
            part.collect_sizes(sizes);
        }
    }

    /// Adds what it binds its value and its parts to, or compares them with.
    fn collect_keys(&self, keys: &mut Vec<Key>) {
        if let Spec::Bind(key) = self {
            keys.push(*key);
        } else if let Spec::Compare(_, term) = self {
            keys.extend(term.keys());
        }
        for part in self.parts() {
            part.collect_keys(keys);
        }
    }

    /// The clauses that all hold if it does, and that are about its own value.
    pub(super) fn clauses(&self) -> Vec<&Spec> {
        match self {
            Spec::All(parts) => parts.iter().flat_map(Spec::clauses).collect(),
            Spec::Local(names, inner) if names.is_empty() => inner.clauses(),
            _ => Vec::from([self]),
        }
    }
}

/// What `new_contract!` adds under this feature. The default is for a predicate, which says nothing.
#[diagnostic::on_unimplemented(
    message = "a predicate must return `bool` or `Result<(), impl Display>`, not `{Self}`"
)]
pub trait Specified {
    fn spec() -> NamedSpec {
        NamedSpec {
            parameters: &[],
            other_variables: &[],
            spec: Spec::Opaque,
        }
    }
}

impl Specified for NoName {}

impl Specified for bool {}

impl<E> Specified for Result<(), E> {}

impl<N: Specified> Specified for Named<N> {
    fn spec() -> NamedSpec {
        N::spec()
    }
}

impl<Output: Specified> NameSlot<Output> {
    pub fn spec(self) -> NamedSpec {
        Output::spec()
    }
}
