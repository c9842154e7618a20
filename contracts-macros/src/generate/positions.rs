//! The parts of a value that a contract reaches. Each is probed once, before the check, with all
//! that the contract needs of it.

use contracts_grammar::__private::Class;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::ToTokens;

use super::{About, Generator, Subject, balanced};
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
    needs: Option<Vec<Need>>,
    /// The rank or the length that its type fixes is asked for.
    is_counted: bool,
    /// The spelling of its type shows how it is seen.
    is_built_in: bool,
    parts: Vec<(Part, usize)>,
}

impl Position {
    fn new(sight: Ident, tree: Option<TokenStream>) -> Position {
        Position { sight, tree, needs: None, is_counted: false, is_built_in: false, parts: Vec::new() }
    }
}

impl Need {
    /// What is left of it in a branch, which may be false but must not guess.
    pub fn in_a_branch(self) -> Option<Need> {
        match self {
            Need::Rank(_) | Need::LeastRank(_) | Need::Length(_) => None,
            Need::Class(Class::None) => Some(Need::KnownOrOptional),
            Need::Class(_) | Need::Whole | Need::Finite | Need::FiniteItem | Need::Letter | Need::Axes => {
                Some(Need::Known)
            }
            _ => Some(self),
        }
    }
}

impl Generator<'_> {
    /// A value that is probed where it stands, unless `tree` is given. See [`declare`](Self::declare).
    pub(super) fn root(&mut self, origin: String, tree: Option<TokenStream>) -> Subject {
        let (value, sight) = (self.local("x"), self.local("l"));
        let (value, position) = (value.into(), Some(self.positions.len()));
        self.positions.push(Position::new(sight.clone(), tree));
        Subject::new(value, sight.into(), position, origin)
    }

    /// The same, for the value of a key.
    pub(super) fn key_root(&mut self, about: &About) -> Subject {
        let root = self.root(about.words.clone(), None);
        let index = self.position_of(&root);
        self.positions[index].is_built_in = about.is_built_in;
        root
    }

    /// The same, for a value that is derived from `whole`.
    pub(super) fn derived(&mut self, whole: &Subject, what: &str) -> Subject {
        let Subject { value, sight, position, .. } = self.root(String::new(), None);
        Subject { value, sight, position, ..whole.inside(what) }
    }

    /// `what` is how reports speak of it.
    pub(super) fn part(&mut self, whole: &Subject, part: Part, what: &str) -> Subject {
        let owner = self.position_of(whole);
        let index = self.part_of(owner, part).unwrap_or_else(|| {
            let tree = self.positions[owner].tree.as_ref().and_then(|tree| self.tree_of_part(tree, part));
            let position = Position::new(self.local("l"), tree);
            let index = self.positions.len();
            self.positions.push(position);
            self.positions[owner].parts.push((part, index));
            index
        });
        let (value, sight) = (self.local("x"), &self.positions[index].sight);
        let is_repeated = whole.is_repeated || matches!(part, Part::Item | Part::Key | Part::Mapped);
        Subject {
            value: value.into(),
            sight: sight.clone().into(),
            position: Some(index),
            is_repeated,
            ..whole.inside(what)
        }
    }

    fn position_of(&self, subject: &Subject) -> usize {
        subject.position.expect("a size that a form looks into has been given a position")
    }

    fn part_of(&self, whole: usize, part: Part) -> Option<usize> {
        self.positions[whole].parts.iter().find(|(known, _)| *known == part).map(|(_, index)| *index)
    }

    fn tree_of_part(&self, tree: &TokenStream, part: Part) -> Option<TokenStream> {
        Some(match part {
            Part::Item => emit!(self, __rt::ItemTree<#tree>),
            Part::Key => emit!(self, __rt::KeyTree<#tree>),
            Part::Mapped => emit!(self, __rt::MappedTree<#tree>),
            Part::Field(index) => {
                let fields =
                    (0..index).fold(emit!(self, __rt::Fields<#tree>), |fields, _| emit!(self, __rt::Rest<#fields>));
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
        Some(self.positions[subject.position?].needs.get_or_insert_default())
    }

    pub(super) fn ask_for_count(&mut self, subject: &Subject) {
        subject.position.into_iter().for_each(|index| self.positions[index].is_counted = true);
    }

    pub(super) fn need(&mut self, subject: &Subject, need: Need) {
        if let Some(tree) = self.generic_tree(subject) {
            return self.bound(&tree, need, subject);
        }
        let need = if subject.is_strict { Some(need) } else { need.in_a_branch() };
        if let Some(Need::Rank(_) | Need::LeastRank(_) | Need::Length(_)) = need {
            self.ask_for_count(subject);
        }
        if let Some(needs) = self.look(subject) {
            needs.extend(need.filter(|need| !needs.contains(need)));
        }
    }

    pub(super) fn need_type(&self, need: Need) -> TokenStream {
        let name = match need {
            Need::Class(class) => format!("{class:?}"),
            _ => format!("{need:?}"),
        };
        let name = self.ident(name.split('(').next().unwrap_or_default());
        match need {
            Need::Rank(count) | Need::LeastRank(count) | Need::Length(count) => {
                let count = Literal::usize_unsuffixed(count);
                emit!(self, __rt::needs::#name<#count>)
            }
            _ => emit!(self, __rt::needs::#name),
        }
    }

    fn need_types(&self, needs: &[Need]) -> TokenStream {
        self.pairs(needs.iter().filter(|need| **need != Need::Flat).map(|need| self.need_type(*need)).collect())
    }

    /// Ends a probe.
    pub(super) fn lens(&self, needs: Option<&[Need]>) -> TokenStream {
        let Some(needs) = needs else { return emit!(self, .peel().any_lens()) };
        let types = self.need_types(needs);
        let flatten = needs.contains(&Need::Flat).then(|| emit!(self, .flatten().get().lens::<__rt::needs::Flat>()));
        emit!(self, .peel().lens::<#types>() #flatten)
    }

    pub(super) fn pairs(&self, leaves: Vec<TokenStream>) -> TokenStream {
        balanced(leaves, &|left, right| emit!(self, (#left, #right))).unwrap_or_else(|| emit!(self, ()))
    }

    /// Declares a root, which is behind the reference `value`, and the sights of all its parts. The
    /// checks on it must have been generated.
    pub(super) fn declare(&self, root: &Subject, value: &impl ToTokens) -> TokenStream {
        let (name, index) = (&root.value, self.position_of(root));
        let Position { sight, needs, is_built_in, .. } = &self.positions[index];
        let needs = needs.as_deref().unwrap_or_default();
        let mut statements;
        if *is_built_in && !needs.contains(&Need::Flat) {
            let types = self.need_types(needs);
            statements = emit!(self, let #name = #value; let #sight = __rt::sight::<#types, _>(#name););
            self.declare_parts(index, &mut statements);
        } else {
            statements = emit!(self, let #name = #value;);
            self.declare_sights(index, emit!(self, __rt::probe(#name)), &mut statements);
        }
        statements
    }

    fn declare_sights(&self, index: usize, probe: TokenStream, statements: &mut TokenStream) {
        let Position { sight, tree, needs, is_counted, .. } = &self.positions[index];
        statements.extend(match tree {
            Some(tree) => emit!(self, let #sight = <__rt::SightOf<#tree>>::NEW;),
            None => {
                let (counted, lens) = (is_counted.then(|| emit!(self, .counted())), self.lens(needs.as_deref()));
                emit!(self, let #sight = #probe #counted #lens;)
            }
        });
        self.declare_parts(index, statements);
    }

    fn declare_parts(&self, index: usize, statements: &mut TokenStream) {
        let Position { sight, parts, .. } = &self.positions[index];
        for &(part, inner) in parts {
            let probe = match part {
                Part::Item => emit!(self, #sight.items()),
                Part::Key => emit!(self, #sight.keys()),
                Part::Mapped => emit!(self, #sight.values()),
                Part::Field(field) => {
                    let field = self.field(sight, field);
                    emit!(self, #field.probe())
                }
                Part::AsAxes => {
                    let items = self.part_of(index, Part::Item).map(|items| &self.positions[items].sight);
                    let axes = &self.positions[inner].sight;
                    statements.extend(emit!(self, let #axes = #sight.as_axes(#items);));
                    continue;
                }
            };
            self.declare_sights(inner, probe, statements);
        }
    }

    pub(super) fn field(&self, sight: &impl ToTokens, index: usize) -> TokenStream {
        (0..index).fold(emit!(self, #sight.fields()), |field, _| emit!(self, #field.next()))
    }

    /// The sights of the subject and of its elements at every depth, through which a report looks.
    pub(super) fn tree(&self, subject: &Subject) -> TokenStream {
        subject.position.map_or_else(|| subject.sight.to_token_stream(), |index| self.tree_at(index))
    }

    fn tree_at(&self, index: usize) -> TokenStream {
        let Position { sight, tree, .. } = &self.positions[index];
        match (tree, self.part_of(index, Part::Item)) {
            (Some(tree), _) => emit!(self, <#tree as __rt::Tree>::NEW),
            (None, Some(items)) => {
                let items = self.tree_at(items);
                emit!(self, __rt::Items(#sight, #items))
            }
            (None, None) => emit!(self, #sight),
        }
    }
}

impl Subject {
    pub(super) fn new(value: TokenTree, sight: TokenTree, position: Option<usize>, origin: String) -> Subject {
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
