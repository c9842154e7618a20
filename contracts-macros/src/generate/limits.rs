//! Contracts that only set limits to a length. For text, its bytes then often settle the verdict.

use contracts_grammar::__private::hir::{Class, Comparator, ExprKind, Kind, Literal, Node};
use proc_macro2::TokenStream;

use super::needs::{Need, Strictness};
use super::operand::operand;
use super::subject::Subject;
use super::tokens::{any_of, balanced};
use super::writer::Writer;

/// Whether a contract on a length is an interval, 0, or a choice between those.
pub fn only_sets_limits(length: &Node) -> bool {
    match &length.kind {
        Kind::Any(branches) => branches.iter().all(only_sets_limits),
        _ => length.fixed_size() == Some(0) || is_an_interval(length),
    }
}

/// The verdict on the length of `whole`, for a contract that [`only_sets_limits`].
pub fn within_limits(
    writer: &mut Writer<'_>,
    length: &Node,
    whole: &Subject,
    strictness: Strictness,
) -> TokenStream {
    let Subject { value, sight, .. } = whole;
    if let Kind::Any(branches) = &length.kind {
        let branches = branches
            .iter()
            .map(|branch| within_limits(writer, branch, whole, Strictness::Lenient))
            .collect();
        return any_of(writer.span, branches);
    }
    if length.fixed_size() == Some(0) {
        return emit!(writer, #sight.is_empty(#value));
    }
    let test = size_test(writer, length, strictness);
    emit!(writer, #sight.has_length(#value, #test))
}

/// Such as `>0`, `!=0` and `1..=80`.
fn is_an_interval(size: &Node) -> bool {
    if let Kind::All(clauses) = &size.kind {
        return !clauses.is_empty() && clauses.iter().all(is_an_interval);
    }
    let Kind::Compare {
        comparator, bound, ..
    } = &size.kind
    else {
        return false;
    };
    match comparator {
        Comparator::Eq => false,
        Comparator::Ne => matches!(bound.kind, ExprKind::Literal(Literal::Int(0))),
        Comparator::Lt | Comparator::Le | Comparator::Gt | Comparator::Ge => true,
    }
}

/// The runtime's test for a size that [`is_an_interval`].
fn size_test(writer: &mut Writer<'_>, size: &Node, strictness: Strictness) -> TokenStream {
    if let Kind::Compare {
        comparator, bound, ..
    } = &size.kind
    {
        let bound = operand(writer, bound, Some(Need::Class(Class::Number)), strictness);
        let test = writer.ident(comparator.name());
        return emit!(writer, __rt::#test(#bound));
    }
    let clauses = size.kind.children().into_iter();
    let tests = clauses
        .map(|clause| size_test(writer, clause, strictness))
        .collect();
    balanced(
        tests,
        &|left, right| emit!(writer, __rt::Both(#left, #right)),
    )
    .expect("an interval has a limit")
}
