//! The value that a node is about, as the generated code has it.

use contracts_grammar::__private::hir::Node;
use proc_macro2::{Ident, TokenTree};

use super::needs::Strictness;
use super::probes::Position;

#[derive(Clone)]
pub struct Subject {
    /// A reference to it. This and `sight` are single trees, which `quote!` copies much faster than streams.
    pub value: TokenTree,
    pub sight: TokenTree,
    /// `None` for a size, whose type needs no probe.
    pub position: Option<Position>,
    /// What reports call it where it binds a variable.
    pub origin: String,
    pub home: Home,
    /// It stays where it is, unchanged, for as long as any variable is in use.
    pub outlives_variables: bool,
    /// That of the whole contract. Its branches are lenient either way.
    pub strictness: Strictness,
    pub failure: Failure,
}

/// Where the value is.
#[derive(Clone)]
pub enum Home {
    /// Wherever the user's code has it.
    Declared,
    /// In this local, from which a variable may take it.
    Temporary(Ident),
    /// In an `Option` that a name `for` a type has put round it.
    Reached,
}

/// What the code does when a clause fails, besides giving `false`.
#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    Silent,
    /// It notes why in the trace `__t`.
    Traced,
}

impl Subject {
    pub fn is_traced(&self) -> bool {
        self.failure == Failure::Traced
    }

    pub fn silent(&self) -> Subject {
        Subject {
            failure: Failure::Silent,
            ..self.clone()
        }
    }

    pub fn strictness_at(&self, node: &Node) -> Strictness {
        if node.nesting.is_in_branch {
            Strictness::Lenient
        } else {
            self.strictness
        }
    }

    pub fn probed_position(&self) -> Position {
        self.position
            .expect("lowering makes a value of each size that a form looks into")
    }
}
