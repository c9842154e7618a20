//! Chooses how a loop steps through the elements. The runtime's `check::pace` has the choices.

use contracts_grammar::__private::hir::{Kind, Node};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// A check with more nodes than this is too long to be worth a second copy.
const MOST_NODES_TO_COPY: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    OneByOne,
    InPairs,
    FirstApart,
}

impl Pace {
    pub fn of(on_each: &Node) -> Pace {
        let mut nodes = 0;
        on_each.walk(&mut |_| nodes += 1);
        if nodes > MOST_NODES_TO_COPY || has_a_loop(on_each) {
            Pace::OneByOne
        } else if on_each.newly_bound().is_empty() {
            Pace::InPairs
        } else {
            Pace::FirstApart
        }
    }

    pub fn to_tokens(self, span: Span) -> TokenStream {
        match self {
            Pace::OneByOne => quote_spanned!(span=> __rt::OneByOne),
            Pace::InPairs => quote_spanned!(span=> __rt::InPairs),
            Pace::FirstApart => quote_spanned!(span=> __rt::FirstApart),
        }
    }
}

pub fn has_a_loop(contract: &Node) -> bool {
    contract.contains(&|node| matches!(node.kind, Kind::Each { .. } | Kind::Entries { .. }))
}
