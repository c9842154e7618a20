//! Gives variables their values, and takes those back after a branch that failed.

use contracts_grammar::__private::hir::{
    Bound, Comparator, Expr, ExprKind, Kind, Level, Node, Sort, Variable,
};
use contracts_grammar::__private::resolve::Stage;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::compare::compare;
use super::needs::Need;
use super::operand::function_of;
use super::storage::{Location, Storage};
use super::subject::{Home, Subject};
use super::writer::Writer;
use crate::contracts::Step;
use crate::fragment::mentions;

/// If `size` binds a variable that is a plain `usize`, an assignment will do. This gives its local.
pub fn assigned_usize(writer: &mut Writer<'_>, size: &Node, origin: &str) -> Option<Ident> {
    let Kind::Bind(variable) = &size.kind else {
        return None;
    };
    if !writer.variables.get(&variable.name).is_usize() {
        return None;
    }
    let origin = with_hint(writer, variable, origin);
    let local = writer.variables.set(&variable.name);
    local.origin = Some(origin);
    Some(local.ident(writer.span))
}

/// In Python's type hints, `list[Town]` is a list of towns. Here `Town` is its length.
fn with_hint(writer: &Writer<'_>, Variable { name, .. }: &Variable, origin: &str) -> String {
    let ty = writer
        .source()
        .parameter()
        .and_then(|parameter| parameter.ty.as_ref());
    if name.len() > 1 && ty.is_some_and(|ty| mentions(ty.to_token_stream(), name)) {
        format!("{origin} (for a list of that type, write `list(${name})`)")
    } else {
        origin.to_owned()
    }
}

/// A variable on its own, which may have no value yet.
pub fn bind(
    writer: &mut Writer<'_>,
    node: &Node,
    variable: &Variable,
    subject: &Subject,
) -> TokenStream {
    let Subject {
        value,
        sight,
        origin,
        ..
    } = subject;
    if variable.sort == Sort::Value {
        return bind_any(writer, node, variable, subject);
    }
    if let Some(local) = assigned_usize(writer, node, origin) {
        return emit!(writer, ({ #local = *#value; true }));
    }
    writer.need(subject, Need::Whole, subject.strictness_at(node));
    let local = writer.variables.set(&variable.name).ident(writer.span);
    if node.nesting.level == Level::Size {
        let origin = with_hint(writer, variable, origin);
        let known = writer.variables.get(&variable.name);
        if known.storage == Storage::Size && known.has_one_binder {
            return emit!(writer, #local.bind_size_here(*#value, #origin));
        }
        emit!(writer, #local.bind_size(*#value, #origin))
    } else {
        emit!(writer, #local.bind(#sight, #value, #origin))
    }
}

fn bind_any(
    writer: &mut Writer<'_>,
    node: &Node,
    variable: &Variable,
    subject: &Subject,
) -> TokenStream {
    let here = Location {
        step: writer.step_index,
        start: variable.span.start,
    };
    let is_never_read =
        writer.variables.get(&variable.name).last_use == Some(here) && !node.nesting.is_repeated;
    // What nothing will read asks nothing of the type.
    let set = if is_never_read {
        emit!(writer, true)
    } else {
        hold(writer, node, variable, subject)
    };
    if variable.bound == Bound::No || !writer.variables.get(&variable.name).may_be_set {
        return set;
    }
    let bound = Expr {
        span: variable.span,
        kind: ExprKind::Variable(variable.clone()),
    };
    let is_equal = compare(writer, node, Comparator::Eq, &bound, subject);
    let local = writer.variable_ident(&variable.name);
    emit!(writer, (if #local.is_unbound() { #set } else { #is_equal }))
}

/// Puts the value into a lower-case variable.
fn hold(
    writer: &mut Writer<'_>,
    node: &Node,
    variable: &Variable,
    subject: &Subject,
) -> TokenStream {
    let Subject {
        value,
        sight,
        origin,
        ..
    } = subject;
    writer.look_at(subject);
    let is_borrowed = writer.variables.get(&variable.name).storage == Storage::Borrowed;
    let has_one_binder = writer.variables.get(&variable.name).has_one_binder;
    let generic_part = writer.generic_part(subject);
    let mut held = if let Some(part) = &generic_part {
        writer.need(subject, Need::Plain, subject.strictness_at(node));
        if is_borrowed {
            writer
                .bounds
                .require_operators(part, "Operators", writer.span);
            emit!(writer, #sight.lend_in_name(#value))
        } else {
            writer.bounds.require_operators(part, "Keeps", writer.span);
            emit!(writer, #sight.copy_in_name(#value))
        }
    } else if is_borrowed && has_one_binder {
        emit!(writer, #sight.hold().lend_once(#value))
    } else if is_borrowed {
        emit!(writer, #sight.hold().lend(#value))
    } else if let Home::Temporary(owner) = &subject.home {
        emit!(writer, #sight.hold().take(#owner))
    } else if is_compared_with_itself_on_exit(writer, variable) {
        emit!(writer, #sight.hold().snapshot(#value))
    } else if has_one_binder {
        emit!(writer, #sight.hold().copy_once(#value))
    } else {
        emit!(writer, #sight.hold().copy(#value))
    };
    let ident = writer.variable_ident(&variable.name);
    if writer.variables.get(&variable.name).may_be_set {
        // An earlier use has settled the variable's type.
        held =
            emit!(writer, { let __held = #held; __rt::fitting(&#ident, &__held).recast(__held) });
    }
    writer.variables.set(&variable.name).is_generic |= generic_part.is_some();
    emit!(writer, #ident.set(#held, #origin))
}

/// As in `c = "x", after(c = "x")`.
fn is_compared_with_itself_on_exit(writer: &Writer<'_>, variable: &Variable) -> bool {
    let source = writer.source();
    let reads_it = |step: &Step| {
        step.source.stage == Stage::Exit
            && step.source.key() == source.key()
            && step
                .contract
                .variables()
                .iter()
                .any(|used| used.name == variable.name)
    };
    source.stage == Stage::Entry
        && source.key().is_some()
        && writer.contracts.steps.iter().any(reads_it)
}

/// A size like `2*N`.
pub fn solve(
    writer: &mut Writer<'_>,
    node: &Node,
    unknown: &str,
    size: &Expr,
    subject: &Subject,
) -> TokenStream {
    let Subject { value, origin, .. } = subject;
    let local = writer.variables.set(unknown).ident(writer.span);
    let size = function_of(writer, unknown, size, subject.strictness_at(node));
    emit!(writer, #local.solve(*#value, #origin, #size))
}

/// Statements that take back what a node has bound.
#[derive(Default)]
pub struct Undo {
    /// For before the node: they remember which variables had no value.
    pub save: TokenStream,
    pub restore: TokenStream,
}

/// The node must have been written.
pub fn undo(writer: &mut Writer<'_>, node: &Node) -> Option<Undo> {
    let mut undo: Option<Undo> = None;
    for name in node.newly_bound() {
        if writer.variables.get(name).may_be_set {
            let local = writer.variable_ident(name);
            let was_unbound = writer.local("was_unbound");
            let undo = undo.get_or_insert_default();
            undo.save
                .extend(emit!(writer, let #was_unbound = #local.is_unbound();));
            undo.restore
                .extend(emit!(writer, #local.unbind_if(#was_unbound);));
        }
    }
    undo
}
