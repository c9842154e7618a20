//! A contract, as far as a value can be constructed from it.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::draft::Draft;
use super::input::Kind;
use crate::check::named::NoName;
use crate::number::{Class, Comparator, Detached, Operand, Scalar};
use crate::report::description::Operator;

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
    Local(Vec<String>, Box<Spec>),
    Compare(Comparator, Term),
    Relate(Relation),
    Bind(String),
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
}

#[derive(Clone)]
#[expect(
    clippy::large_enum_variant,
    reason = "nearly every axis is the large one"
)]
pub enum Axis {
    One(Spec),
    Run(Option<String>),
}

#[derive(Clone)]
pub struct Relation(pub Term, pub Comparator, pub Term);

#[derive(Clone)]
pub enum Term {
    Known(Known),
    /// A variable, or an input as `$name`.
    Variable(String),
    /// Rust code, by its number, and the inputs that it reads.
    Computed(usize, &'static [&'static str]),
    Apply(Box<Term>, Operator, Box<Term>),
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
    pub(super) fn variables(&self) -> Vec<&str> {
        match self {
            Term::Known(_) => Vec::new(),
            Term::Variable(name) => Vec::from([name.as_str()]),
            Term::Computed(_, inputs) => inputs.to_vec(),
            Term::Apply(left, _, right) => [left.variables(), right.variables()].concat(),
        }
    }

    pub(super) fn is(&self, variable: &str) -> bool {
        matches!(self, Term::Variable(name) if name == variable)
    }

    fn substitute(&mut self, meaning: &dyn Fn(&str) -> Option<Term>) {
        match self {
            Term::Variable(name) => {
                *self = meaning(name).unwrap_or_else(|| Term::Variable(name.clone()))
            }
            Term::Apply(left, _, right) => [left, right]
                .into_iter()
                .for_each(|side| side.substitute(meaning)),
            Term::Known(_) | Term::Computed(..) => {}
        }
    }
}

impl Spec {
    /// A named contract where it is used. `None` is the argument `*`, and `shared` are its user's variables.
    pub fn named(
        name: (&[&str], &[&str], Spec),
        arguments: &[Option<Term>],
        shared: &[&str],
    ) -> Spec {
        let (parameters, others, mut spec) = name;
        let own = |name: &str| format!("{name}'");
        let is_own = |name: &&&str| !shared.contains(name) || name.starts_with(char::is_lowercase);
        let open = parameters
            .iter()
            .zip(arguments)
            .filter(|(_, argument)| argument.is_none())
            .map(|(name, _)| name);
        let renamed: Vec<&str> = others
            .iter()
            .filter(|name| name.starts_with(char::is_lowercase))
            .chain(open)
            .copied()
            .collect();
        spec.substitute(&|name| {
            let argument = parameters
                .iter()
                .position(|parameter| *parameter == name)
                .and_then(|index| arguments.get(index)?.clone());
            argument.or_else(|| renamed.contains(&name).then(|| Term::Variable(own(name))))
        });
        let locals = others
            .iter()
            .filter(is_own)
            .filter(|name| !renamed.contains(name))
            .map(|&name| name.into());
        Spec::Local(
            locals.chain(renamed.iter().map(|name| own(name))).collect(),
            Box::new(spec),
        )
    }

    fn substitute(&mut self, meaning: &dyn Fn(&str) -> Option<Term>) {
        match self {
            Spec::Bind(name) => match meaning(name) {
                Some(Term::Variable(other)) => *name = other,
                Some(term) => *self = Spec::Compare(Comparator::Eq, term),
                None => {}
            },
            Spec::Compare(_, term) => term.substitute(meaning),
            Spec::Relate(Relation(left, _, right)) => [left, right]
                .into_iter()
                .for_each(|side| side.substitute(meaning)),
            Spec::All(parts) | Spec::Any(parts) => {
                parts.iter_mut().for_each(|part| part.substitute(meaning))
            }
            Spec::Axes(axes) => {
                for axis in axes {
                    if let Axis::One(size) = axis {
                        size.substitute(meaning);
                    }
                }
            }
            Spec::Not(part) | Spec::Local(_, part) | Spec::Length(part) | Spec::Shape(part) => {
                part.substitute(meaning)
            }
            Spec::Each(part) | Spec::Values(part) | Spec::Field(_, part) => {
                part.substitute(meaning)
            }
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
            Spec::Each(part) | Spec::Values(part) | Spec::Field(_, part) => Vec::from([&**part]),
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
            Spec::Bind(name) => name.starts_with(char::is_lowercase) && if_unsure,
            Spec::Opaque | Spec::Relate(_) | Spec::Filter(_) => if_unsure,
            _ => false,
        }
    }

    /// Adds the variables and inputs that it uses in a length or an axis.
    pub(super) fn collect_sizes<'s>(&'s self, is_size: bool, sizes: &mut Vec<&'s str>) {
        match self {
            Spec::Bind(name) if is_size => sizes.push(name),
            Spec::Compare(_, term) if is_size => sizes.extend(term.variables()),
            _ => {}
        }
        let is_size = is_size || matches!(self, Spec::Length(_) | Spec::Shape(_) | Spec::Axes(_));
        self.parts()
            .into_iter()
            .for_each(|part| part.collect_sizes(is_size, sizes));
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

/// What `new_contract!` adds under this feature.
pub trait Specified {
    /// Its size parameters, its other variables, and its contract.
    fn spec() -> (&'static [&'static str], &'static [&'static str], Spec) {
        (&[], &[], Spec::Opaque)
    }
}

impl Specified for NoName {}
