//! The parts of a value that a contract reaches. Each is probed once, before the check, with all
//! that the contract needs of it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::needs::Needs;

/// One probed type: that of a value, or of its elements, and so on.
#[derive(Clone, Copy, PartialEq)]
pub struct Position(usize);

/// From a container to what it holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Item,
    Key,
    Mapped,
    Field(usize),
    /// The whole, read as the lengths of axes.
    AsAxes,
}

#[derive(Default)]
struct Probe {
    /// A named contract for any type cannot probe. It is given this type, which has the answers.
    tree: Option<TokenStream>,
    /// `None` if only Rust code looks at the value.
    needs: Option<Needs>,
    /// A named contract may ask for the rank or the length that the type fixes.
    is_passed_to_a_name: bool,
    parts: Vec<(Edge, Position)>,
}

#[derive(Default)]
pub struct Probes(Vec<Probe>);

impl Position {
    /// The local that holds its sight.
    pub fn sight(self, span: Span) -> Ident {
        Ident::new(&format!("__l{}", self.0), span)
    }

    /// Whether it is that of the value which a named contract is used on.
    pub fn is_first(self) -> bool {
        self.0 == 0
    }
}

impl Probes {
    /// A value that is probed where it stands, unless a `tree` is given.
    pub fn add(&mut self, tree: Option<TokenStream>) -> Position {
        self.0.push(Probe {
            tree,
            ..Probe::default()
        });
        Position(self.0.len() - 1)
    }

    pub fn part(&mut self, whole: Position, edge: Edge, span: Span) -> Position {
        if let Some(known) = self.find_part(whole, edge) {
            return known;
        }
        let tree = self
            .generic_tree(whole)
            .and_then(|tree| tree_of_part(tree, edge, span));
        let part = self.add(tree);
        self.0[whole.0].parts.push((edge, part));
        part
    }

    fn find_part(&self, whole: Position, edge: Edge) -> Option<Position> {
        let found = self.0[whole.0]
            .parts
            .iter()
            .find(|(known, _)| *known == edge);
        found.map(|(_, part)| *part)
    }

    pub fn generic_tree(&self, position: Position) -> Option<&TokenStream> {
        self.0[position.0].tree.as_ref()
    }

    /// Notes that the contract looks at the value, and so needs its lens.
    pub fn look_at(&mut self, position: Position) -> &mut Needs {
        self.0[position.0].needs.get_or_insert_default()
    }

    pub fn pass_to_a_name(&mut self, position: Position) {
        self.0[position.0].is_passed_to_a_name = true;
    }

    /// Declares the sights of the value behind the reference `value`, and of all its parts. The
    /// checks on it must have been written, since they say what it needs.
    pub fn declare(&self, root: Position, value: &impl ToTokens, span: Span) -> TokenStream {
        self.declare_from(root, quote_spanned!(span=> __rt::probe(#value)), span)
    }

    fn is_counted(&self, position: Position) -> bool {
        let probe = &self.0[position.0];
        probe.is_passed_to_a_name || probe.needs.as_ref().is_some_and(Needs::asks_for_a_count)
    }

    fn declare_from(&self, position: Position, mut start: TokenStream, span: Span) -> TokenStream {
        if self.is_counted(position) {
            start.extend(quote_spanned!(span=> .counted()));
        }
        let probe = &self.0[position.0];
        let sight = position.sight(span);
        let mut statements = match (&probe.tree, &probe.needs) {
            (Some(tree), _) => quote_spanned!(span=> let #sight = <__rt::SightOf<#tree>>::NEW;),
            (None, Some(needs)) => {
                let finish = needs.finish_probe(span);
                only_for_its_type(&sight, &quote_spanned!(span=> #start #finish), span)
            }
            (None, None) => only_for_its_type(
                &sight,
                &quote_spanned!(span=> #start.peel().any_lens()),
                span,
            ),
        };
        for &(edge, part) in &probe.parts {
            statements.extend(self.declare_part(position, edge, part, span));
        }
        statements
    }

    fn declare_part(&self, whole: Position, edge: Edge, part: Position, span: Span) -> TokenStream {
        let sight = whole.sight(span);
        let start = match edge {
            Edge::Item => quote_spanned!(span=> #sight.items()),
            Edge::Key => quote_spanned!(span=> #sight.keys()),
            Edge::Mapped => quote_spanned!(span=> #sight.values()),
            Edge::Field(index) => {
                let field = field_of(&sight, index, span);
                quote_spanned!(span=> #field.probe())
            }
            Edge::AsAxes => {
                let axes = part.sight(span);
                let items = self
                    .find_part(whole, Edge::Item)
                    .map(|items| items.sight(span));
                return quote_spanned!(span=> let #axes = #sight.as_axes(#items););
            }
        };

        self.declare_from(part, start, span)
    }

    /// The sights of a value and of its elements at every depth, through which a report looks.
    pub fn sights(&self, position: Position, span: Span) -> TokenStream {
        if let Some(tree) = self.generic_tree(position) {
            return quote_spanned!(span=> <#tree as __rt::Tree>::NEW);
        }
        let sight = position.sight(span);
        let Some(items) = self.find_part(position, Edge::Item) else {
            return sight.into_token_stream();
        };
        let items = self.sights(items, span);
        quote_spanned!(span=> __rt::Items(#sight, #items))
    }
}

/// A sight is nothing but its type. The calls that find that stand where they never run, so that
/// an unoptimised build makes no code for them.
fn only_for_its_type(sight: &Ident, probe: &TokenStream, span: Span) -> TokenStream {
    quote_spanned!(span=> let #sight = if false { #probe } else { __rt::Sight::NEW };)
}

/// The runtime's handle on one field of a tuple.
pub fn field_of(sight: &impl ToTokens, index: usize, span: Span) -> TokenStream {
    let mut field = quote_spanned!(span=> #sight.fields());
    for _ in 0..index {
        field.extend(quote_spanned!(span=> .next()));
    }
    field
}

fn tree_of_part(tree: &TokenStream, edge: Edge, span: Span) -> Option<TokenStream> {
    match edge {
        Edge::Item => Some(quote_spanned!(span=> __rt::ItemTree<#tree>)),
        Edge::Key => Some(quote_spanned!(span=> __rt::KeyTree<#tree>)),
        Edge::Mapped => Some(quote_spanned!(span=> __rt::MappedTree<#tree>)),
        Edge::Field(index) => {
            let mut fields = quote_spanned!(span=> __rt::Fields<#tree>);
            for _ in 0..index {
                fields = quote_spanned!(span=> __rt::Rest<#fields>);
            }
            Some(quote_spanned!(span=> __rt::First<#fields>))
        }
        Edge::AsAxes => None,
    }
}
