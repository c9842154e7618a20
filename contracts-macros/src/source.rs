//! A contract as its user wrote it, and where it stands.

use contracts_grammar::__private::hir::Node;
use contracts_grammar::__private::resolve::{Runs, Stage};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use quote::{ToTokens, quote_spanned};
use syn::ext::IdentExt;

use crate::fragment::hygienic;
use crate::types::bare;

#[derive(Clone)]
pub struct Source {
    pub text: String,
    /// The string literal or the doc line.
    pub span: Span,
    pub target: Target,
    /// What follows the name in a key like `m.rows()`.
    pub place: TokenStream,
    pub stage: Stage,
    pub mode: Mode,
    /// For a key of the `impl` block: a number that tells it from every other at run time.
    pub invariant_id: Option<u64>,
    /// It runs only in a call that checks the block's invariants: not during a panic, and not in a
    /// method that an invariant's own predicate has called.
    pub is_guarded: bool,
}

/// What a contract is about.
#[derive(Clone)]
pub enum Target {
    Parameter(Box<Parameter>),
    Result,
    /// The value of an expression macro, which may have a name, or of a named contract.
    Value(Option<String>),
    /// Relations without a key.
    Nothing,
}

/// A name that a contract can be about.
#[derive(Clone)]
pub struct Parameter {
    pub ident: Ident,
    /// Without `r#`.
    pub name: String,
    /// `None` for a name inside a pattern.
    pub ty: Option<syn::Type>,
    /// Its `#[cfg]` attributes.
    pub conditions: TokenStream,
}

#[derive(Clone)]
pub struct Mode {
    pub runs: Runs,
    pub on_failure: OnFailure,
}

#[derive(Clone)]
pub enum OnFailure {
    Panic,
    Warn,
    /// `fallible`, or with a `converter`, `fallible(f)`
    Return {
        keyword: Span,
        converter: Option<TokenStream>,
    },
    /// `else error`
    Error(TokenStream),
    /// `else { … }`
    Leave(Group),
    /// The check only runs for the variables that it binds. The `whole` contract is still
    /// type-checked, so that what it names counts as used.
    Ignore {
        whole: Box<Node>,
    },
}

/// Which macro a contract is in.
#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    /// `#[contract]` and `checked!`, which can put another closure in a closure's place.
    Owning,
    Borrowing,
    NamedForType,
    NamedForAnyType,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    Checked,
    ContractsOff,
}

impl Mode {
    pub const DEFAULT: Mode = Mode {
        runs: Runs::Always,
        on_failure: OnFailure::Panic,
    };

    /// Takes on the options of the trait that its method stands in.
    pub fn inherit(&mut self, of_trait: &Mode) {
        self.runs = self.runs.min(of_trait.runs);
        if let OnFailure::Panic = self.on_failure {
            self.on_failure = of_trait.on_failure.clone();
        }
    }
}

impl OnFailure {
    /// Whether a failure is a result of the function, on which programs depend.
    pub fn is_result(&self) -> bool {
        matches!(self, OnFailure::Return { .. }) || self.is_else()
    }

    pub fn is_else(&self) -> bool {
        matches!(self, OnFailure::Error(_) | OnFailure::Leave(_))
    }

    /// The user's code that runs on a failure.
    pub fn code(&self) -> TokenStream {
        match self {
            OnFailure::Return {
                converter: Some(code),
                ..
            }
            | OnFailure::Error(code) => code.clone(),
            OnFailure::Leave(block) => block.stream(),
            _ => TokenStream::new(),
        }
    }
}

impl Parameter {
    /// For a name that has no written type, and no `#[cfg]` of its own.
    pub fn untyped(ident: Ident) -> Parameter {
        Parameter {
            name: ident.unraw().to_string(),
            ident,
            ty: None,
            conditions: TokenStream::new(),
        }
    }

    /// Its type, if that is written as a reference.
    pub fn reference(&self) -> Option<&syn::TypeReference> {
        let syn::Type::Reference(reference) = bare(self.ty.as_ref()?) else {
            return None;
        };
        Some(reference)
    }

    pub fn is_mutable_reference(&self) -> bool {
        self.reference()
            .is_some_and(|reference| reference.mutability.is_some())
    }
}

impl Source {
    pub fn new(text: String, span: Span, target: Target, mode: Mode) -> Source {
        let stage = if let Target::Result = target {
            Stage::Exit
        } else {
            Stage::Entry
        };
        Source {
            text,
            span,
            target,
            place: TokenStream::new(),
            stage,
            mode,
            invariant_id: None,
            is_guarded: false,
        }
    }

    /// As a test checks it: always, and with a panic.
    pub fn strict(&self) -> Source {
        Source {
            mode: Mode::DEFAULT,
            ..self.clone()
        }
    }

    pub fn is_invariant(&self) -> bool {
        self.invariant_id.is_some()
    }

    pub fn parameter(&self) -> Option<&Parameter> {
        if let Target::Parameter(parameter) = &self.target {
            Some(parameter)
        } else {
            None
        }
    }

    /// The `#[cfg]` attributes of its parameter.
    pub fn conditions(&self) -> Option<&TokenStream> {
        self.parameter()
            .map(|parameter| &parameter.conditions)
            .filter(|conditions| !conditions.is_empty())
    }

    /// Whether the key's value is a temporary that a method gives.
    pub fn calls_a_method(&self) -> bool {
        let is_call = |token| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis);
        self.place.clone().into_iter().any(is_call)
    }

    /// The parameter and the place in it, as in `m.rows()`.
    pub fn key(&self) -> Option<String> {
        Some(self.parameter()?.name.clone() + &self.place_text())
    }

    /// The place as people write it, which is not how tokens print.
    pub fn place_text(&self) -> String {
        let mut text = String::new();
        print(self.place.clone(), &mut text);
        text
    }
}

fn print(tokens: TokenStream, text: &mut String) {
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                Delimiter::None => ("", ""),
            };
            text.push_str(open);
            print(group.stream(), text);
            text.push_str(close);
            continue;
        }
        let word = token.to_string();
        let joins_words =
            text.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric);
        text.push_str(if joins_words || text.ends_with(',') {
            " "
        } else {
            ""
        });
        text.push_str(&word);
    }
}

/// The path of the runtime crate, which `crate = path` may give.
pub fn runtime_path(path: Option<&syn::Path>) -> TokenStream {
    match path {
        Some(path) => path.to_token_stream(),
        None => quote_spanned!(hygienic(Span::call_site())=> ::contracts_runtime),
    }
}
