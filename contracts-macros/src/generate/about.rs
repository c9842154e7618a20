//! What a report says of the value that is checked.

use contracts_grammar::__private::resolve::Stage;

use crate::source::{Source, Target};

#[derive(Clone)]
pub struct About {
    /// The runtime's `Subject`, as static data.
    pub(super) data: String,
    /// How a sentence speaks of the value.
    pub(super) words: String,
}

impl About {
    /// `stage` is when the value is looked at, which decides who is blamed.
    pub fn new(source: &Source, stage: Stage) -> About {
        let place = source.place_text();
        let is_after = stage == Stage::Exit;
        match &source.target {
            Target::Parameter(parameter) => {
                let name = &parameter.name;
                let key = format!("{name}{place}");
                let variant = if is_after { "After" } else { "Parameter" };
                About::of(
                    &format!("{variant} {{ name: {name:?}, key: {key:?} }}"),
                    format!("`{key}`"),
                )
            }
            Target::Result if place.is_empty() => About::of("Result", "the result".to_owned()),
            Target::Result => About::of(
                &format!("InResult {{ place: {place:?} }}"),
                format!("`result{place}`"),
            ),
            Target::Value(Some(name)) => {
                About::of(&format!("NamedValue({name:?})"), format!("`{name}`"))
            }
            Target::Value(None) => About::of("Value", "the value".to_owned()),
            Target::Nothing => About::of(
                &format!("Relations {{ is_after: {is_after} }}"),
                "the value".to_owned(),
            ),
        }
    }

    /// For a key of `assert_contract!`.
    pub fn in_body(source: &Source) -> About {
        let Some(key) = source.key() else {
            return About::of("LocalRelations", "the value".to_owned());
        };
        // An attribute may have given `self` another name.
        let key = key.replacen("__self", "self", 1);
        About::of(&format!("Local({key:?})"), format!("`{key}`"))
    }

    fn of(variant: &str, words: String) -> About {
        About {
            data: format!("__rt::Subject::{variant}"),
            words,
        }
    }

    /// An argument of this closure, counted from 1.
    pub(super) fn argument(&self, number: usize) -> About {
        let variant = format!("Argument {{ number: {number}, of: &{} }}", self.data);
        About::of(&variant, format!("argument {number} of {}", self.words))
    }

    /// The result of this closure.
    pub(super) fn result(&self) -> About {
        About::of(
            &format!("ResultOf(&{})", self.data),
            format!("the result of {}", self.words),
        )
    }
}
