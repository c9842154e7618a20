//! A mistake in a contract, and how it is drawn.

use std::fmt;
use std::ops::Range;

use crate::ast::Span;

/// How many characters of a long contract are shown on each side of the fault.
const CONTEXT: usize = 48;

/// A mistake in a contract. It displays as a message, the contract with a caret under the fault,
/// and often a hint.
///
/// ```
/// let error = contracts_grammar::parse("array[3,4]").unwrap_err();
/// assert_eq!(error.range(), 7..8);
/// assert!(error.to_string().contains("array[3x4]"));
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    message: String,
    help: Option<String>,
    text: String,
    span: Span,
}

impl Error {
    /// The bytes of the contract that are at fault.
    ///
    /// ```
    /// assert_eq!(contracts_grammar::parse("list[float]").unwrap_err().range(), 5..10);
    /// ```
    pub fn range(&self) -> Range<usize> {
        self.span.start..self.span.end
    }

    #[doc(hidden)]
    pub fn new(text: &str, span: Span, message: impl Into<String>) -> Error {
        Error {
            message: message.into(),
            help: None,
            text: text.to_owned(),
            span,
        }
    }

    #[doc(hidden)]
    pub fn help(self, help: impl Into<String>) -> Error {
        Error {
            help: Some(help.into()),
            ..self
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line: Vec<char> = self
            .text
            .chars()
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        let mut column = self.text[..self.span.start].chars().count();
        let width = self.text[self.range()].chars().count().clamp(1, CONTEXT);
        if line.len() > column + width + CONTEXT {
            line.truncate(column + width + CONTEXT);
            line.push('…');
        }
        if column > CONTEXT {
            line.drain(1..column - CONTEXT + 1);
            line[0] = '…';
            column = CONTEXT;
        }
        let line = String::from_iter(line);
        write!(
            f,
            "{}\n  {line}\n  {:column$}{}",
            self.message,
            "",
            "^".repeat(width)
        )?;
        match &self.help {
            Some(help) => write!(f, "\nhelp: {help}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
