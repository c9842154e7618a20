//! How a traced contract says why a part of it has failed, and how long that can wait.

use contracts_grammar::__private::hir::{Kind, Node};
use proc_macro2::{Ident, TokenStream};

use super::call::Judge;
use super::captures::{Extent, Moment, capture};
use super::describe::describe;
use super::subject::Subject;
use super::tokens::parse;
use super::writer::Writer;

/// What says why a describable part of a traced contract has failed, by checking it again.
pub struct Explanation {
    /// Statements for before the first check.
    pub before: TokenStream,
    pub note: TokenStream,
}

pub fn explain(writer: &Writer<'_>, node: &Node, subject: &Subject) -> Explanation {
    let captures = capture(writer, node, Moment::BeforeCheck, Extent::Mentioned);
    let nodes = describe(node, &subject.origin, &writer.source().text);
    let clause = parse(&format!(
        "&__rt::Clause {{ names: {}, nodes: {:?} }}",
        captures.names(),
        nodes.as_str()
    ));
    let sights = writer.sights(subject);
    let value = &subject.value;
    let variables = captures.values(writer);
    Explanation {
        before: captures.before,
        note: emit!(writer, __t.explain(#clause, #sights, #value, #variables)),
    }
}

/// A branch is quiet if it notes nothing until all have failed. For a call, that depends on what is
/// called, so this gives a slot for each. It gives `None` if any branch is sure not to be quiet.
pub fn watch_quiet_branches(writer: &mut Writer<'_>, branches: &[Node]) -> Option<Vec<Ident>> {
    let calls: Vec<&Node> = branches
        .iter()
        .flat_map(separate_clauses)
        .filter(|clause| !clause.properties.is_describable)
        .collect();
    let may_be_quiet = |call: &&Node| Judge::of(call).is_some() && call.newly_bound().is_empty();
    if !calls.iter().all(may_be_quiet) {
        return None;
    }
    Some(
        calls
            .iter()
            .map(|call| writer.watch_call(writer.step_index, call.span))
            .collect(),
    )
}

/// The parts of a branch that can each say later why they failed. What one clause binds is gone by
/// then, so a branch that binds stays whole.
pub fn separate_clauses(branch: &Node) -> Vec<&Node> {
    match &branch.kind {
        Kind::All(clauses)
            if !branch.properties.is_describable && branch.newly_bound().is_empty() =>
        {
            clauses.iter().flat_map(separate_clauses).collect()
        }
        _ => vec![branch],
    }
}
