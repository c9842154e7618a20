//! What a report says of a value. It never holds the text of a string.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::type_name;
use core::fmt;

use crate::__private::{Axes, Class, Lens, Number, Path, Scalar, View};

/// Of a longer shape, reports show the first axes.
const SHOWN_AXES: usize = 8;

#[derive(Clone, Copy)]
pub(crate) enum Seen {
    /// The clause did not look at a value.
    Nothing,
    None,
    Number(Number, &'static str),
    Bool(bool),
    Char(char),
    Type(&'static str),
    Sized(Class, usize),
    Array(Shape, &'static str),
    Axes(Shape),
    Opaque(&'static str),
}

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub rank: usize,
    axes: [usize; SHOWN_AXES],
}

impl Seen {
    pub fn of<T: ?Sized, P: Path<T>>(view: View<'_, T, P>) -> Seen {
        let Some(value) = P::reach(view.value) else { return Seen::None };
        if let Some(axes) = Axes::downcast(value) {
            return Seen::of_axes(axes);
        }
        match (P::Lens::class(value), P::Lens::scalar(value)) {
            (Class::ARRAY, _) => {
                Seen::Array(Shape::new(view.rank(0), &|axis| view.axis(axis)), P::Lens::item_name(value))
            }
            (class, _) if class.overlaps(Class::NONE) => Seen::None,
            (class, _) if class.overlaps(Class::COLLECTION) => Seen::Sized(class, P::Lens::len(value)),
            (_, Scalar::Other) => Seen::Opaque(type_name::<P::Target>()),
            (_, Scalar::Number(number)) => Seen::Number(number, (P::Lens::type_of(value).name)()),
            (_, scalar) => Seen::of_scalar(scalar),
        }
    }

    pub fn of_scalar(scalar: Scalar<'_>) -> Seen {
        match scalar {
            Scalar::Number(number) => Seen::Number(number, ""),
            Scalar::Bool(value) => Seen::Bool(value),
            Scalar::Char(value) => Seen::Char(value),
            Scalar::Text(text) | Scalar::Quoted(text, _) => Seen::Sized(Class::STR, text.chars().count()),
            Scalar::Type(value) => Seen::Type((value.name)()),
            Scalar::None => Seen::None,
            Scalar::Other => Seen::Nothing,
        }
    }

    pub fn of_axes(axes: &[usize]) -> Seen {
        Seen::Axes(Shape::new(axes.len(), &|axis| axes[axis]))
    }
}

impl Shape {
    fn new(rank: usize, length: &dyn Fn(usize) -> usize) -> Shape {
        Shape { rank, axes: core::array::from_fn(|axis| if axis < rank { length(axis) } else { 0 }) }
    }

    /// The index of the element at a place in row-major order.
    pub fn index(&self, mut place: usize) -> Option<Vec<usize>> {
        let mut index = self.axes.get(..self.rank)?.to_vec();
        for axis in index.iter_mut().rev() {
            (*axis, place) = (place.checked_rem(*axis)?, place.checked_div(*axis)?);
        }
        Some(index)
    }

    fn joined(&self, separator: &str) -> String {
        let mut parts: Vec<String> = self.axes.iter().take(self.rank).map(ToString::to_string).collect();
        parts.extend((self.rank > SHOWN_AXES).then(|| "…".into()));
        parts.join(separator)
    }
}

impl fmt::Display for Seen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Seen::Nothing => f.write_str("a value"),
            Seen::None => f.write_str("None"),
            Seen::Number(number, _) => number.fmt(f),
            Seen::Bool(value) => value.fmt(f),
            Seen::Char(value) => write!(f, "{value:?}"),
            Seen::Type(name) => f.write_str(&short_name(name)),
            Seen::Sized(class, len) => {
                let (kind, one, many) = match class {
                    Class::STR => ("string", "character", "characters"),
                    Class::MAP => ("map", "entry", "entries"),
                    Class::SET => ("set", "element", "elements"),
                    Class::TUPLE => ("tuple", "element", "elements"),
                    _ => ("list", "element", "elements"),
                };
                write!(f, "a {kind} of {len} {}", if len == 1 { one } else { many })
            }
            Seen::Array(shape, item) => match shape.rank {
                0 | 1 => write!(f, "an array of {} with shape [{}]", short_name(item), shape.joined("")),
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
    let short: String = name.split_inclusive(|c| !is_in_path(c)).filter_map(|path| path.rsplit("::").next()).collect();
    cut(&short, 60)
}

pub(crate) fn cut(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
