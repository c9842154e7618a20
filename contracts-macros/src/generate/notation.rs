//! Writes the notation of descriptions. The runtime's `number::notation` reads it, and has its rules.

use std::fmt::Display;

/// A row of fields.
#[derive(Clone, Default)]
pub struct Notation(String);

impl Notation {
    /// A row that starts with the name of a variant.
    pub fn named(name: &str) -> Notation {
        Notation::default().word(name)
    }

    /// A name, a `bool`, or a number.
    pub fn word(mut self, word: impl Display) -> Notation {
        self.0 += &word.to_string();
        self.0.push(' ');
        self
    }

    pub fn text(self, text: &str) -> Notation {
        self.word(format_args!("{}:{text}", text.len()))
    }

    /// Another row as one field, which a reader can skip.
    pub fn nested(self, inner: &Notation) -> Notation {
        self.text(&inner.0)
    }

    /// The fields of another row.
    pub fn then(mut self, rest: &Notation) -> Notation {
        self.0 += &rest.0;
        self
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromIterator<Notation> for Notation {
    fn from_iter<I: IntoIterator<Item = Notation>>(rows: I) -> Notation {
        Notation(rows.into_iter().map(|row| row.0).collect())
    }
}
