//! All that is known of a contract at compile time. The macros write it as one string, in a
//! [notation](crate::number::notation), and a failure reads that.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::number::notation::{Reader, unknown};

/// What a failing check hands over, and which gives its [`Check`].
pub trait Description {
    fn read(self) -> Check;
}

/// The description of a check on exit from a trait's method, whose report names the implementor.
pub struct InTrait {
    pub description: &'static str,
    pub implementor: fn() -> &'static str,
}

/// One contract, where it is enforced.
#[derive(Clone)]
pub struct Check {
    pub host: Option<Host>,
    pub subject: Subject,
    pub text: &'static str,
    /// The variables that are handed over on a failure.
    pub names: Vec<Name>,
    /// The [rows](super::node) of its forms. A traced check has none, since it notes its own failure.
    pub nodes: &'static str,
}

/// The function that has the contract. A macro such as `check!` has none.
#[derive(Clone)]
pub struct Host {
    pub name: &'static str,
    pub file: &'static str,
    pub line: u32,
    pub implementor: Option<&'static str>,
}

/// What a contract is about.
#[derive(Clone)]
pub enum Subject {
    /// `key` is the parameter's name, or a place in it.
    Parameter {
        name: &'static str,
        key: &'static str,
    },
    /// The same, once the body has run.
    After {
        name: &'static str,
        key: &'static str,
    },
    Result,
    /// `place` is the `.weights` of `returns.weights`.
    InResult {
        place: &'static str,
    },
    /// The value of a macro such as `check!`.
    Value,
    /// The same, if it is a local or a field.
    NamedValue(&'static str),
    /// A key of `assert_contract!`.
    Local(&'static str),
    /// Its relations without a key.
    LocalRelations,
    /// Relations without a key.
    Relations {
        is_after: bool,
    },
    /// An argument of a closure, counted from 1.
    Argument {
        number: usize,
        of: Box<Subject>,
    },
    ResultOf(Box<Subject>),
}

/// A part of a traced contract that can be checked again.
pub struct Clause {
    pub names: &'static [Name],
    pub nodes: &'static str,
}

/// A variable or a `$value`.
#[derive(Clone)]
pub enum Name {
    Alone {
        name: &'static str,
    },
    /// A plain `usize` cannot say where it came from, so this does.
    WithOrigin {
        name: &'static str,
        origin: &'static str,
    },
}

pub const NO_NAMES: &[Name] = &[];

/// A range of bytes in the contract's text.
#[derive(Clone, Copy, PartialEq)]
pub struct Site {
    pub start: u16,
    pub end: u16,
}

impl Description for &'static str {
    fn read(self) -> Check {
        let reader = &mut Reader(self);
        Check {
            host: Host::read(reader),
            subject: Subject::read(reader),
            text: reader.text(),
            names: Name::read_all(reader.nested()),
            nodes: reader.text(),
        }
    }
}

impl Description for InTrait {
    fn read(self) -> Check {
        let mut check = self.description.read();
        if let Some(host) = &mut check.host {
            host.implementor = Some((self.implementor)());
        }
        check
    }
}

impl Host {
    fn read(reader: &mut Reader) -> Option<Host> {
        match reader.word() {
            "Expression" => None,
            "Function" => Some(Host {
                name: reader.text(),
                file: reader.text(),
                line: reader.number(),
                implementor: None,
            }),
            other => unknown(other),
        }
    }
}

impl Subject {
    fn read(reader: &mut Reader) -> Subject {
        match reader.word() {
            "Parameter" => Subject::Parameter {
                name: reader.text(),
                key: reader.text(),
            },
            "After" => Subject::After {
                name: reader.text(),
                key: reader.text(),
            },
            "Result" => Subject::Result,
            "InResult" => Subject::InResult {
                place: reader.text(),
            },
            "Value" => Subject::Value,
            "NamedValue" => Subject::NamedValue(reader.text()),
            "Local" => Subject::Local(reader.text()),
            "LocalRelations" => Subject::LocalRelations,
            "Relations" => Subject::Relations {
                is_after: reader.flag(),
            },
            "Argument" => Subject::Argument {
                number: reader.number(),
                of: Box::new(Subject::read(reader)),
            },
            "ResultOf" => Subject::ResultOf(Box::new(Subject::read(reader))),
            other => unknown(other),
        }
    }
}

impl Name {
    fn read_all(mut reader: Reader) -> Vec<Name> {
        let mut names = Vec::new();
        while !reader.is_empty() {
            names.push(match reader.word() {
                "Alone" => Name::Alone {
                    name: reader.text(),
                },
                "WithOrigin" => Name::WithOrigin {
                    name: reader.text(),
                    origin: reader.text(),
                },
                other => unknown(other),
            });
        }
        names
    }

    #[inline]
    pub(crate) fn text(&self) -> &'static str {
        let (Name::Alone { name } | Name::WithOrigin { name, .. }) = self;
        name
    }
}
