//! Contracts such as `list[3](finite)`. If many arrays of one fixed length must each meet one, a
//! single scan can test all their parts.

use contracts_grammar::__private::hir::{Class, Kind, Node, Part};

use super::test::can_scan;

pub struct Rows<'n> {
    /// How many lists the parts stand in.
    pub depth: usize,
    pub on_each_part: &'n Node,
}

/// `None` unless all that `row` asks beside a test on its parts follows from the row's length.
pub fn as_rows(row: &Node) -> Option<Rows<'_>> {
    let Kind::All(clauses) = &row.kind else {
        return None;
    };
    let [outside, each] = &clauses[..] else {
        return None;
    };
    let Kind::Each {
        container: Class::List | Class::Seq | Class::Collection,
        inner,
    } = &each.kind
    else {
        return None;
    };
    // The scan comes first, and so cannot read what the length binds.
    let bound_by_length = outside.newly_bound();
    let reads_the_length = inner
        .variables()
        .iter()
        .any(|used| bound_by_length.contains(&used.name.as_str()));
    if !is_about_the_length(outside) || reads_the_length {
        return None;
    }
    if can_scan(inner) {
        return Some(Rows {
            depth: 1,
            on_each_part: inner,
        });
    }
    let inner = as_rows(inner)?;
    Some(Rows {
        depth: inner.depth + 1,
        ..inner
    })
}

fn is_about_the_length(node: &Node) -> bool {
    match &node.kind {
        Kind::All(clauses) => clauses.iter().all(is_about_the_length),
        Kind::Container(_) => true,
        Kind::Part {
            part: Part::Length,
            inner,
        } => !inner.properties.runs_rust && !inner.binds_any_value(),
        _ => false,
    }
}
