//! How a report points at a part of a value.

use alloc::format;
use alloc::string::String;

use super::description::Subject;
use super::event::Step;
use super::seen::{Seen, cut};
use crate::number::Class;

#[derive(Clone)]
pub(super) struct Place {
    /// How a sentence speaks of it.
    words: String,
    /// How Rust would, if it has a way.
    code: Option<String>,
}

impl Place {
    pub fn of(subject: &Subject) -> Place {
        let named = |words: String, code: &str| Place {
            words,
            code: Some(code.into()),
        };
        match subject {
            Subject::Parameter { key, .. }
            | Subject::After { key, .. }
            | Subject::Local(key)
            | Subject::NamedValue(key) => named(format!("`{key}`"), key),
            Subject::Result => named("the result".into(), "result"),
            Subject::InResult { place } => {
                named(format!("`result{place}`"), &format!("result{place}"))
            }
            Subject::Value | Subject::LocalRelations | Subject::Relations { .. } => {
                named("the value".into(), "value")
            }
            Subject::Argument { number, of } => Place {
                words: format!("argument {number} of {}", Place::of(of)),
                code: None,
            },
            Subject::ResultOf(of) => Place {
                words: format!("the result of {}", Place::of(of)),
                code: None,
            },
        }
    }

    pub fn step(&self, step: &Step, container: &Seen) -> Place {
        let code = |suffix: String| {
            let code = cut(
                &(self.code.clone().unwrap_or_else(|| format!("({self})")) + &suffix),
                160,
            );
            Place {
                words: code.clone(),
                code: Some(code),
            }
        };
        let part = |part: &str| Place {
            words: cut(&format!("{part} of {self}"), 200),
            code: None,
        };
        match (step, container) {
            (Step::Item(place), Seen::Array(shape, _)) => match shape.index(*place) {
                Some(index) if index.len() == 1 => code(format!("[{place}]")),
                Some(index) => code(format!("[{index:?}]")),
                None => part(&format!("element {place}")),
            },
            (Step::Item(place), Seen::Sized(Class::Str, _)) => part(&format!("character {place}")),
            (Step::Item(place), Seen::Sized(Class::Tuple, _)) => code(format!(".{place}")),
            (Step::Item(_), Seen::Sized(Class::Set, _)) => part("an element"),
            (Step::Item(_), Seen::Sized(Class::Map, _)) => part("a key"),
            (Step::Key(key), _) => part(&format!("the key {key}")),
            (Step::Item(place), _) => code(format!("[{place}]")),
            (Step::Entry(key), _) => code(format!("[{key}]")),
            (Step::Member(name), _) => code(format!(".{name}")),
            (Step::Length, _) => part("the length"),
            (Step::Rank, _) => part("the rank"),
            (Step::Axis(axis), _) => part(&format!("axis {axis}")),
            (Step::Shape, _) => part("the shape"),
            (Step::Type, _) => part("the type"),
            (Step::Converted, _) => part("the conversion"),
        }
    }
}

impl core::fmt::Display for Place {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(&self.words)
    }
}
