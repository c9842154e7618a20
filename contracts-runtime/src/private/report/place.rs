//! How a report points at a part of a value.

use alloc::format;
use alloc::string::String;

use super::seen::cut;
use super::{Seen, Step};
use crate::__private::Class;

#[derive(Clone)]
pub(super) enum Place {
    Code(String),
    Phrase(String),
}

impl Place {
    pub fn step(&self, step: &Step, container: &Seen) -> Place {
        let code = |suffix: String| {
            let start = match self {
                Place::Code(code) => code.clone(),
                Place::Phrase(phrase) => match phrase.as_str() {
                    "the result" => "result".into(),
                    "the value" => "value".into(),
                    name if name.starts_with('`') => name.trim_matches('`').into(),
                    phrase => format!("({phrase})"),
                },
            };
            Place::Code(cut(&(start + &suffix), 160))
        };
        let part = |part: &str| Place::Phrase(cut(&format!("{part} of {self}"), 200));
        match (step, container) {
            (Step::Item(place), Seen::Array(shape, _)) => match shape.index(*place) {
                Some(index) if index.len() == 1 => code(format!("[{place}]")),
                Some(index) => code(format!("[{index:?}]")),
                None => part(&format!("element {place}")),
            },
            (Step::Item(place), Seen::Sized(Class::STR, _)) => part(&format!("character {place}")),
            (Step::Item(place), Seen::Sized(Class::TUPLE, _)) => code(format!(".{place}")),
            (Step::Item(_), Seen::Sized(Class::SET, _)) => part("an element"),
            (Step::Item(_), Seen::Sized(Class::MAP, _)) | (Step::Key, _) => part("a key"),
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
        let (Place::Code(text) | Place::Phrase(text)) = self;
        f.write_str(text)
    }
}
