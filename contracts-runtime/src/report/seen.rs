//! What a report says of a value. It never holds the text of a string.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::captured::Contents;
use super::snippet::Snippet;
use crate::inspect::{AxisFacts, Inspect};
use crate::number::{Class, Number, Order, Scalar};

/// Of a longer shape, reports show the first axes.
const SHOWN_AXES: usize = 8;

#[derive(Clone, Copy)]
pub enum Seen {
    /// The clause did not look at a value.
    Nothing,
    None,
    Number {
        nearest: Number,
        /// How the value stands to `nearest`. An exact number may have more digits than that.
        offset: Order,
        type_name: Option<&'static str>,
    },
    /// Its `Debug` text.
    Text(Snippet),
    /// A list that is read as axes, and an element of it that is no length.
    BadAxis {
        index: usize,
        element: Number,
    },
    Bool(bool),
    Char(char),
    Type(&'static str),
    Sized(Class, usize),
    /// With the name of its elements' type, unless it is only a shape.
    Array(Shape, Option<&'static str>),
    Axes(Shape),
    Opaque(&'static str),
}

#[derive(Clone, Copy)]
pub struct Shape {
    rank: usize,
    /// A bit for each axis that only repeats one position.
    repeats: u8,
    axes: [usize; SHOWN_AXES],
}

impl Seen {
    pub fn of(value: &dyn Inspect) -> Seen {
        let facts = value.facts();
        if let Some((index, element)) = facts.bad_axis {
            return Seen::BadAxis { index, element };
        }
        match (facts.class, facts.scalar) {
            (class, _) if class.overlaps(Class::Array) => Seen::Array(
                Shape::new(facts.rank, &|axis| value.axis(axis, false)),
                facts.item_name,
            ),
            (class, _) if class.overlaps(Class::None) => Seen::None,
            (class, _) if class.overlaps(Class::Collection) => facts
                .axes
                .map_or_else(|| Seen::Sized(class, value.len()), Seen::of_axes),
            (_, Scalar::Other) => Seen::Opaque((facts.ty.name)()),
            (_, number @ (Scalar::Number(_) | Scalar::Exact(_))) => {
                Seen::of_number(number, Some((facts.ty.name)()))
            }
            (_, scalar) => Seen::of_scalar(scalar),
        }
    }

    pub fn of_scalar(scalar: Scalar<'_>) -> Seen {
        match scalar {
            Scalar::Number(_) | Scalar::Exact(_) => Seen::of_number(scalar, None),
            Scalar::Bool(value) => Seen::Bool(value),
            Scalar::Char(value) => Seen::Char(value),
            Scalar::Text(text) | Scalar::Quoted(text, _) => {
                Seen::Sized(Class::Str, text.chars().count())
            }
            Scalar::Type(value) => Seen::Type((value.name)()),
            Scalar::None => Seen::None,
            Scalar::Other => Seen::Nothing,
        }
    }

    fn of_number(scalar: Scalar<'_>, type_name: Option<&'static str>) -> Seen {
        let nearest = scalar.number();
        let offset = match scalar {
            Scalar::Exact(exact) if exact.as_number().is_none() => exact.compare(nearest),
            _ => Order::Equal,
        };
        Seen::Number {
            nearest,
            offset,
            type_name,
        }
    }

    /// Whether the value's `Debug` text would say more.
    pub fn is_vague(&self) -> bool {
        match *self {
            Seen::Opaque(_) => true,
            Seen::Number { offset, .. } => matches!(offset, Order::Less | Order::Greater),
            _ => false,
        }
    }

    pub fn of_variable(contents: Contents<'_>) -> Seen {
        match contents {
            Contents::Scalar(value) => Seen::of_scalar(value),
            Contents::Axes(axes) => Seen::of_axes(axes),
        }
    }

    pub fn of_axes(axes: &[usize]) -> Seen {
        Seen::Axes(Shape::new(axes.len(), &|axis| AxisFacts {
            len: axes[axis],
            repeats: false,
        }))
    }

    /// How many elements a visit of an array takes.
    pub fn distinct_items(&self) -> Option<usize> {
        let Seen::Array(shape, _) = self else {
            return None;
        };
        Some(shape.visited()?.fold(1, usize::saturating_mul))
    }
}

impl Shape {
    fn new(rank: usize, axis: &dyn Fn(usize) -> AxisFacts) -> Shape {
        let mut shape = Shape {
            rank,
            repeats: 0,
            axes: [0; SHOWN_AXES],
        };
        for index in 0..rank.min(SHOWN_AXES) {
            let AxisFacts { len, repeats } = axis(index);
            shape.axes[index] = len;
            shape.repeats |= u8::from(repeats) << index;
        }
        shape
    }

    /// How many positions a visit takes along each axis.
    fn visited(&self) -> Option<impl DoubleEndedIterator<Item = usize>> {
        let axes = self.axes.get(..self.rank)?.iter().enumerate();
        Some(axes.map(|(axis, &len)| {
            if self.repeats >> axis & 1 == 1 {
                len.min(1)
            } else {
                len
            }
        }))
    }

    /// The index of the element at a place in the order of a visit.
    pub fn index(&self, mut place: usize) -> Option<Vec<usize>> {
        let mut index: Vec<usize> = self.visited()?.collect();
        for axis in index.iter_mut().rev() {
            let len = *axis;
            *axis = place.checked_rem(len)?;
            place /= len;
        }
        Some(index)
    }

    fn joined(&self, separator: &str) -> String {
        let mut parts: Vec<String> = self
            .axes
            .iter()
            .take(self.rank)
            .map(ToString::to_string)
            .collect();
        if self.rank > SHOWN_AXES {
            parts.push("…".into());
        }
        parts.join(separator)
    }
}

impl fmt::Display for Seen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Seen::Nothing => f.write_str("a value"),
            Seen::None => f.write_str("None"),
            Seen::Number {
                nearest,
                offset: Order::Less,
                ..
            } => write!(f, "just below {nearest}"),
            Seen::Number {
                nearest,
                offset: Order::Greater,
                ..
            } => write!(f, "just above {nearest}"),
            Seen::Number {
                nearest: Number::Undefined(_),
                type_name: Some(name),
                ..
            } if name.starts_with("num_complex::") && !cfg!(feature = "num-complex") => {
                f.write_str("a complex number (and the feature `num-complex` is off)")
            }
            Seen::Number { nearest, .. } => nearest.fmt(f),
            Seen::Text(text) => text.fmt(f),
            Seen::BadAxis { index, element } => {
                write!(f, "a list whose element {index} is {element}")
            }
            Seen::Bool(value) => value.fmt(f),
            Seen::Char(value) => write!(f, "{value:?}"),
            Seen::Type(name) => f.write_str(&short_name(name)),
            Seen::Sized(class, len) => {
                let (kind, one, many) = match class {
                    Class::Str => ("string", "character", "characters"),
                    Class::Map => ("map", "entry", "entries"),
                    Class::Set => ("set", "element", "elements"),
                    Class::Tuple => ("tuple", "element", "elements"),
                    _ => ("list", "element", "elements"),
                };
                write!(f, "a {kind} of {len} {}", if len == 1 { one } else { many })
            }
            Seen::Array(shape, None) => write!(f, "[{}]", shape.joined(", ")),
            Seen::Array(shape, Some(item)) => match shape.rank {
                0 | 1 => write!(
                    f,
                    "an array of {} with shape [{}]",
                    short_name(item),
                    shape.joined("")
                ),
                _ => write!(f, "a {} array of {}", shape.joined("x"), short_name(item)),
            },
            Seen::Axes(shape) => write!(f, "[{}]", shape.joined(", ")),
            Seen::Opaque(name) => write!(f, "a `{}`", short_name(name)),
        }
    }
}

/// A type's name without the modules in its paths.
pub(crate) fn short_name(name: &str) -> String {
    let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let short: String = name
        .split_inclusive(|c| !is_in_path(c))
        .filter_map(|path| path.rsplit("::").next())
        .collect();
    cut(&short, 60)
}

pub(crate) fn cut(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
