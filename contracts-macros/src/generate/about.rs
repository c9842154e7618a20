//! What a report says of the value that is checked.

use contracts_grammar::__private::resolve::Stage;

use super::notation::Notation;
use crate::source::{Source, Target};

#[derive(Clone)]
pub struct About {
    /// The runtime's `Subject`.
    pub(super) description: Notation,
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
                    Notation::named(variant).text(name).text(&key),
                    format!("`{key}`"),
                )
            }
            Target::Result if place.is_empty() => {
                About::of(Notation::named("Result"), "the result".to_owned())
            }
            Target::Result => About::of(
                Notation::named("InResult").text(&place),
                format!("`result{place}`"),
            ),
            Target::Value(Some(name)) => About::of(
                Notation::named("NamedValue").text(name),
                format!("`{name}`"),
            ),
            Target::Value(None) => About::of(Notation::named("Value"), "the value".to_owned()),
            Target::Nothing => About::of(
                Notation::named("Relations").word(is_after),
                "the value".to_owned(),
            ),
        }
    }

    /// For a key of `assert_contract!`.
    pub fn in_body(source: &Source) -> About {
        let Some(key) = source.key() else {
            return About::of(Notation::named("LocalRelations"), "the value".to_owned());
        };
        // An attribute may have given `self` another name.
        let key = key.replacen("__self", "self", 1);
        About::of(Notation::named("Local").text(&key), format!("`{key}`"))
    }

    fn of(description: Notation, words: String) -> About {
        About { description, words }
    }

    /// An argument of this closure, counted from 1.
    pub(super) fn argument(&self, number: usize) -> About {
        About::of(
            Notation::named("Argument")
                .word(number)
                .then(&self.description),
            format!("argument {number} of {}", self.words),
        )
    }

    /// The result of this closure.
    pub(super) fn result(&self) -> About {
        About::of(
            Notation::named("ResultOf").then(&self.description),
            format!("the result of {}", self.words),
        )
    }
}
