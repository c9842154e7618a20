//! Comparisons that no `Test` decides: those of sizes, and those with a side of any Rust type.

use contracts_grammar::__private::hir::{Class, Comparator, Expr, Level, Node};
use proc_macro2::TokenStream;

use super::needs::{Need, Strictness};
use super::operand::{as_usize, operand};
use super::subject::Subject;
use super::tokens::{comparator_path, yes_or_no};
use super::writer::Writer;

pub fn compare(
    writer: &mut Writer<'_>,
    node: &Node,
    comparator: Comparator,
    bound: &Expr,
    subject: &Subject,
) -> TokenStream {
    let Subject { value, sight, .. } = subject;
    let is_size = node.nesting.level == Level::Size;
    if is_size && let Some(size) = as_usize(writer, bound) {
        return compare_usizes(writer, &emit!(writer, *#value), comparator, &size);
    }

    let strictness = subject.strictness_at(node);
    let need_of_bound = if is_size || !bound.has_any_type() {
        writer.need(subject, Need::beside(bound), strictness);
        Some(Need::Class(Class::Number))
    } else if writer.is_generic(subject) {
        // Generic code has no operators to ask, so it compares only what needs none.
        writer.need(subject, Need::Comparable, strictness);
        Some(Need::Plain)
    } else {
        writer.look_at(subject);
        None
    };
    let other = operand(writer, bound, need_of_bound, strictness);
    let holds = if need_of_bound.is_some() {
        let test = writer.ident(comparator.name());
        emit!(writer, #sight.is(#value, __rt::#test(#other)))
    } else {
        compare_any(
            writer,
            &emit!(writer, &__rt::View(#sight, #value)),
            comparator,
            &other,
            strictness,
        )
    };
    writer.or_note(subject, holds, || {
        let site = writer.site(node.span);
        let name = bound.span.text_in(&writer.source().text);
        emit!(writer, #sight.mismatch(#value, __t, #site, (#name, #other), __rt::debugger(#value).get()))
    })
}

pub fn relate(
    writer: &mut Writer<'_>,
    node: &Node,
    sides: [&Expr; 2],
    comparator: Comparator,
    subject: &Subject,
) -> TokenStream {
    let [left, right] = sides;
    let strictness = subject.strictness_at(node);
    let have_any_types = left.has_any_type() && right.has_any_type();
    let need_beside = |other| {
        if have_any_types {
            None
        } else {
            Some(Need::beside(other))
        }
    };
    let left_operand = operand(writer, left, need_beside(right), strictness);
    let right_operand = operand(writer, right, need_beside(left), strictness);
    let holds = match as_usize(writer, left).zip(as_usize(writer, right)) {
        Some((left, right)) => compare_usizes(writer, &left, comparator, &right),
        None if have_any_types => compare_any(
            writer,
            &left_operand,
            comparator,
            &right_operand,
            strictness,
        ),
        None => {
            let comparator = comparator_path(writer.span, comparator);
            emit!(writer, __rt::relate(#left_operand, #comparator, #right_operand))
        }
    };
    writer.or_note(subject, holds, || {
        let site = writer.site(node.span);
        let names = sides.map(|side| side.span.text_in(&writer.source().text));
        emit!(writer, __t.unrelated(#site, &[#(#names),*], #left_operand, #right_operand))
    })
}

/// Compares two values of any types, by their own operators if they have them.
fn compare_any(
    writer: &Writer<'_>,
    left: &TokenStream,
    comparator: Comparator,
    right: &TokenStream,
    strictness: Strictness,
) -> TokenStream {
    let method = writer.ident(match comparator {
        Comparator::Eq | Comparator::Ne => "equality",
        Comparator::Lt | Comparator::Le | Comparator::Gt | Comparator::Ge => "ordering",
    });
    let comparator = comparator_path(writer.span, comparator);
    let is_strict = yes_or_no(writer.span, strictness == Strictness::Strict);
    emit!(writer, __rt::pair(#left, #right, #is_strict).#method(#left, #comparator, #right))
}

fn compare_usizes(
    writer: &Writer<'_>,
    left: &TokenStream,
    comparator: Comparator,
    right: &TokenStream,
) -> TokenStream {
    match comparator {
        Comparator::Eq => emit!(writer, (#left == #right)),
        Comparator::Ne => emit!(writer, (#left != #right)),
        Comparator::Lt => emit!(writer, (#left < #right)),
        Comparator::Le => emit!(writer, (#left <= #right)),
        Comparator::Gt => emit!(writer, (#left > #right)),
        Comparator::Ge => emit!(writer, (#left >= #right)),
    }
}
