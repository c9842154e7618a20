//! Chooses how a loop steps through the elements. The runtime's `check::pace` has the choices.

use contracts_grammar::__private::hir::{Kind, Node};
use proc_macro2::TokenStream;

use super::writer::Writer;

/// A check with more nodes than this is too long to be worth a second copy.
const MOST_NODES_TO_COPY: usize = 24;

pub fn pace(writer: &Writer<'_>, on_each: &Node) -> TokenStream {
    let mut nodes = 0;
    on_each.walk(&mut |_| nodes += 1);
    if nodes > MOST_NODES_TO_COPY || has_a_loop(on_each) {
        emit!(writer, __rt::OneByOne)
    } else if on_each.newly_bound().is_empty() {
        emit!(writer, __rt::InPairs)
    } else {
        emit!(writer, __rt::FirstApart)
    }
}

pub fn has_a_loop(contract: &Node) -> bool {
    contract.contains(&|node| matches!(node.kind, Kind::Each { .. } | Kind::Entries { .. }))
}
