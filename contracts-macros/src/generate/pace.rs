//! Chooses how a loop steps through the elements. The runtime's `check::pace` has the choices.

use contracts_grammar::__private::hir::{Kind, Node, Sort, Variable};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// A check with more nodes than this is too long to be worth a second copy.
const MOST_NODES_TO_COPY: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    OneByOne,
    InPairs,
    /// The first element binds sizes, and the rest go in pairs.
    SizesFirst,
    /// It binds something larger, which the optimiser loses sight of if there are many copies.
    ValuesFirst,
}

impl Pace {
    pub fn of(on_each: &Node) -> Pace {
        let mut nodes = 0;
        on_each.walk(&mut |_| nodes += 1);
        if nodes > MOST_NODES_TO_COPY || has_a_loop(on_each) {
            return Pace::OneByOne;
        }
        let bound = on_each.newly_bound();
        let is_larger =
            |used: &&Variable| used.sort != Sort::Size && bound.contains(&used.name.as_str());
        if bound.is_empty() {
            Pace::InPairs
        } else if on_each.variables().iter().any(is_larger) {
            Pace::ValuesFirst
        } else {
            Pace::SizesFirst
        }
    }

    pub fn to_tokens(self, span: Span) -> TokenStream {
        match self {
            Pace::OneByOne => quote_spanned!(span=> __rt::OneByOne),
            Pace::InPairs => quote_spanned!(span=> __rt::InPairs),
            Pace::SizesFirst => quote_spanned!(span=> __rt::FirstApart(__rt::InPairs)),
            Pace::ValuesFirst => quote_spanned!(span=> __rt::FirstApart(__rt::OneByOne)),
        }
    }
}

pub fn has_a_loop(contract: &Node) -> bool {
    contract.contains(&|node| matches!(node.kind, Kind::Each { .. } | Kind::Entries { .. }))
}
