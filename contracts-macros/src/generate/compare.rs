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
    if is_size || !bound.has_any_type() {
        writer.need(subject, Need::beside(bound), strictness);
        let other = operand(writer, bound, Some(Need::Class(Class::Number)), strictness);
        let test = writer.ident(comparator.name());
        // A report describes this comparison, so it notes nothing.
        return emit!(writer, #sight.is(#value, __rt::#test(#other)));
    }

    let path = comparator_path(writer.span, comparator);
    let other;
    let holds;
    if let Some(part) = writer.generic_part(subject) {
        writer.need(subject, Need::Comparable, strictness);
        writer
            .bounds
            .require_operators(&part, "Operators", writer.span);
        other = operand(writer, bound, Some(Need::Plain), strictness);
        let with_operators = with_operators(writer, bound, &other);
        holds = emit!(writer, __rt::scalars(&#sight.lend_in_name(#value), #path, #with_operators));
    } else {
        writer.look_at(subject);
        other = operand(writer, bound, None, strictness);
        let view = emit!(writer, &__rt::View(#sight, #value));
        holds = compare_any(writer, &view, comparator, &other, strictness);
    }
    writer.or_note(subject, holds, || {
        let site = writer.site(node.span);
        let other = named_side(writer, bound, &other);
        emit!(writer, #sight.mismatch(#value, __t, #site, (#path, #other), __rt::debugger(#value).get()))
    })
}

/// The operand, as a named contract for any type compares it with a part of its value.
fn with_operators(writer: &Writer<'_>, expr: &Expr, operand: &TokenStream) -> TokenStream {
    if expr.as_variable().is_some() {
        return operand.clone();
    }
    emit!(writer, &(#operand).0.operators().choose().lend_in_name((#operand).1))
}

/// The operand, as a report takes it.
fn named_side(writer: &Writer<'_>, expr: &Expr, operand: &TokenStream) -> TokenStream {
    let name = expr.span.text_in(&writer.source().text);
    emit!(writer, __rt::side_of(#operand).named(#name, #operand))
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
    let path = comparator_path(writer.span, comparator);
    if let Some((left, right)) = as_usize(writer, left).zip(as_usize(writer, right)) {
        return compare_usizes(writer, &left, comparator, &right);
    }
    if !have_any_types {
        // A report describes this relation, so it notes nothing.
        return emit!(writer, __rt::relate(#left_operand, #path, #right_operand));
    }

    let is_generic = |side: &&Expr| {
        side.as_variable()
            .is_some_and(|variable| writer.variables.get(&variable.name).is_generic)
    };
    let holds = if sides.iter().any(is_generic) {
        let left = with_operators(writer, left, &left_operand);
        let right = with_operators(writer, right, &right_operand);
        emit!(writer, __rt::scalars(#left, #path, #right))
    } else {
        compare_any(
            writer,
            &left_operand,
            comparator,
            &right_operand,
            strictness,
        )
    };
    writer.or_note(subject, holds, || {
        let site = writer.site(node.span);
        let left = named_side(writer, left, &left_operand);
        let right = named_side(writer, right, &right_operand);
        emit!(writer, __t.unrelated(#site, #left, #path, #right))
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
