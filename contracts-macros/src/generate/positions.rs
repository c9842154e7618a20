//! The parts of a value that a contract reaches. Each is probed once, before the check, with all
//! that the contract needs of it.

use contracts_grammar::__private::Class;
use proc_macro2::{Ident, TokenStream, TokenTree};

use super::{About, Generator, Subject};
use crate::forms::Level;

/// What a contract asks of a type. The runtime's module `needs` has a type for each.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Need {
    Class(Class),
    Whole,
    Finite,
    FiniteItem,
    Letter,
    Axes,
    Rank(usize),
    LeastRank(usize),
    Length(usize),
    // Even a branch has those that follow, since it could not answer without them.
    Known,
    KnownOrOptional,
    Flat,
    Reached,
    Comparable,
    Plain,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Item,
    Key,
    Mapped,
    Field(usize),
    /// The whole, read as the lengths of axes.
    AsAxes,
}

pub(super) struct Position {
    pub sight: Ident,
    /// Its type of tree, in a named contract for any type. That cannot probe.
    pub tree: Option<TokenStream>,
    /// `None` if only Rust code looks at it.
    pub needs: Option<Vec<Need>>,
    /// The rank or the length that its type fixes is asked for.
    pub is_counted: bool,

    pub parts: Vec<(Part, usize)>,
}

impl Position {
    fn new(sight: Ident, tree: Option<TokenStream>) -> Position {
        Position {
            sight,
            tree,
            needs: None,
            is_counted: false,

            parts: Vec::new(),
        }
    }
}

impl Need {
    /// What is left of it in a branch, which may be false but must not guess.
    pub fn in_a_branch(self) -> Option<Need> {
        match self {
            Need::Rank(_) | Need::LeastRank(_) | Need::Length(_) => None,
            Need::Class(Class::None) => Some(Need::KnownOrOptional),
            Need::Class(_)
            | Need::Whole
            | Need::Finite
            | Need::FiniteItem
            | Need::Letter
            | Need::Axes => Some(Need::Known),
            _ => Some(self),
        }
    }
}

impl Generator<'_> {
    /// A value that is probed where it stands, unless `tree` is given. See [`declare`](Self::declare).
    pub(super) fn root(&mut self, origin: String, tree: Option<TokenStream>) -> Subject {
        let value = self.local("x");
        let sight = self.local("l");
        let value = value.into();
        let position = Some(self.positions.len());
        self.positions.push(Position::new(sight.clone(), tree));
        Subject::new(value, sight.into(), position, origin)
    }

    /// The same, for the value of a key.
    pub(super) fn key_root(&mut self, about: &About) -> Subject {
        self.root(about.words.clone(), None)
    }

    /// The same, for a value that is derived from `whole`.
    pub(super) fn derived(&mut self, whole: &Subject, what: &str) -> Subject {
        let Subject {
            value,
            sight,
            position,
            ..
        } = self.root(String::new(), None);
        Subject {
            value,
            sight,
            position,
            ..whole.inside(what)
        }
    }

    /// `what` is how reports speak of it.
    pub(super) fn part(&mut self, whole: &Subject, part: Part, what: &str) -> Subject {
        let owner = self.position_of(whole);
        let index = self.part_of(owner, part).unwrap_or_else(|| {
            let tree = self.positions[owner]
                .tree
                .as_ref()
                .and_then(|tree| self.tree_of_part(tree, part));
            let position = Position::new(self.local("l"), tree);
            let index = self.positions.len();
            self.positions.push(position);
            self.positions[owner].parts.push((part, index));
            index
        });
        let value = self.local("x");
        let sight = &self.positions[index].sight;
        let is_repeated =
            whole.is_repeated || matches!(part, Part::Item | Part::Key | Part::Mapped);
        Subject {
            value: value.into(),
            sight: sight.clone().into(),
            position: Some(index),
            is_repeated,
            ..whole.inside(what)
        }
    }

    pub(super) fn position_of(&self, subject: &Subject) -> usize {
        subject
            .position
            .expect("a size that a form looks into has been given a position")
    }

    pub(super) fn part_of(&self, whole: usize, part: Part) -> Option<usize> {
        self.positions[whole]
            .parts
            .iter()
            .find(|(known, _)| *known == part)
            .map(|(_, index)| *index)
    }

    fn tree_of_part(&self, tree: &TokenStream, part: Part) -> Option<TokenStream> {
        Some(match part {
            Part::Item => emit!(self, __rt::ItemTree<#tree>),
            Part::Key => emit!(self, __rt::KeyTree<#tree>),
            Part::Mapped => emit!(self, __rt::MappedTree<#tree>),
            Part::Field(index) => {
                let fields = (0..index).fold(
                    emit!(self, __rt::Fields<#tree>),
                    |fields, _| emit!(self, __rt::Rest<#fields>),
                );
                emit!(self, __rt::First<#fields>)
            }
            Part::AsAxes => return None,
        })
    }

    pub(super) fn generic_tree(&self, subject: &Subject) -> Option<TokenStream> {
        self.positions[subject.position?].tree.clone()
    }

    /// Notes that the contract looks at the subject, and so needs its lens.
    pub(super) fn look(&mut self, subject: &Subject) -> Option<&mut Vec<Need>> {
        Some(
            self.positions[subject.position?]
                .needs
                .get_or_insert_default(),
        )
    }

    pub(super) fn ask_for_count(&mut self, subject: &Subject) {
        subject
            .position
            .into_iter()
            .for_each(|index| self.positions[index].is_counted = true);
    }

    pub(super) fn need(&mut self, subject: &Subject, need: Need) {
        if let Some(tree) = self.generic_tree(subject) {
            return self.bound(&tree, need, subject);
        }
        let need = if subject.is_strict {
            Some(need)
        } else {
            need.in_a_branch()
        };
        if let Some(Need::Rank(_) | Need::LeastRank(_) | Need::Length(_)) = need {
            self.ask_for_count(subject);
        }
        if let Some(needs) = self.look(subject) {
            needs.extend(need.filter(|need| !needs.contains(need)));
        }
    }
}

impl Subject {
    pub(super) fn new(
        value: TokenTree,
        sight: TokenTree,
        position: Option<usize>,
        origin: String,
    ) -> Subject {
        Subject {
            value,
            sight,
            position,
            level: Level::Value,
            origin,
            owner: None,
            is_reached: false,
            is_strict: true,
            is_beside_none: false,
            is_repeated: false,
            is_negated: false,
            is_traced: false,
        }
    }

    /// What a part of this subject takes over from it.
    pub(super) fn inside(&self, what: &str) -> Subject {
        Subject {
            level: Level::Value,
            origin: format!("{what} of {}", self.origin),
            owner: None,
            is_reached: false,
            is_beside_none: false,
            ..self.clone()
        }
    }
}
