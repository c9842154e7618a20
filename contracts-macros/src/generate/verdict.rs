//! Walks a lowered contract, and writes it as an expression of type `bool`.

use contracts_grammar::__private::hir::{Axis, Class, Kind, Node, Part, Rust, Shape};
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream};
use quote::ToTokens;

use super::bind::{Undo, assigned_usize, bind, solve, undo};
use super::call::{Deferred, Judge, NameFacts, apply, call, handed};
use super::captures::{note_bindings, scope};
use super::classes::{Classes, classes_of, type_clause};
use super::compare::{compare, relate};
use super::describe::{axis_words, may_count};
use super::explanation::{Explanation, explain, separate_clauses, watch_quiet_branches};
use super::instance::instance;
use super::limits::{only_sets_limits, within_limits};
use super::needs::{Need, Strictness};
use super::pace::Pace;
use super::probes::{Edge, field_of};
use super::rows::{Rows, as_rows};
use super::subject::{Home, Subject};
use super::test::{Test, can_decide, can_scan, deciding_test, scanning_test};
use super::tokens::{all_of, any_of, class_path};
use super::writer::Writer;
use crate::fragment;

pub fn check(writer: &mut Writer<'_>, node: &Node, subject: &Subject) -> TokenStream {
    let Subject { value, sight, .. } = subject;
    if subject.is_traced() && node.properties.is_describable && !node.is_anything() {
        let holds = check(writer, node, &subject.silent());
        let Explanation { before, note } = explain(writer, node, subject);
        return writer.after(before, emit!(writer, (#holds || #note)));
    }
    if can_decide(node) {
        let test = deciding_test(writer, node, subject);
        return emit!(writer, #sight.is(#value, #test));
    }
    match &node.kind {
        // A test has decided `finite` for any value but a size, and every size is finite.
        Kind::Anything | Kind::Finite => emit!(writer, true),
        Kind::Nothing => emit!(writer, false),
        Kind::Type(class) | Kind::Container(class) => {
            is_of_class(writer, *class, subject, subject.strictness_at(node))
        }

        Kind::Not(inner) => {
            let holds = check(writer, inner, &subject.silent());
            let holds = forgetting(writer, inner, holds);
            writer.or_fault(subject, emit!(writer, (!#holds)), node.span, "RuledOut")
        }
        Kind::All(clauses) => {
            let clauses = clauses
                .iter()
                .map(|clause| check(writer, clause, subject))
                .collect();
            all_of(writer.span, clauses)
        }
        Kind::Any(branches) => any(writer, node, branches, subject),
        // That a value is not `None` goes without saying in a report.
        Kind::Optional(inner) => {
            let is_none = is_of_class(writer, Class::None, subject, Strictness::Lenient);
            let holds = check(writer, inner, subject);
            emit!(writer, (#is_none || #holds))
        }
        Kind::Isolated(inner) => isolated(writer, inner, subject),
        Kind::Described { text, inner } => {
            let holds = check(writer, inner, subject);
            writer.or_note(subject, holds, || emit!(writer, __t.described(#text)))
        }

        Kind::Compare {
            comparator, bound, ..
        } => compare(writer, node, *comparator, bound, subject),
        Kind::Relate {
            left,
            comparator,
            right,
        } => relate(writer, node, [left, right], *comparator, subject),
        Kind::Bind(variable) => bind(writer, node, variable, subject),
        Kind::Solve { unknown, size } => solve(writer, node, unknown, size, subject),

        Kind::ItemsAre(class) => {
            let element = writer.part(subject, Edge::Item, "an element");
            writer.need(&element, Need::Class(*class), subject.strictness_at(node));
            let items = element.sight;
            let class = class_path(writer.span, *class);
            emit!(writer, #sight.holds_only(#value, #items, #class))
        }
        Kind::Shape(wanted) => shape(writer, node, wanted, subject),
        Kind::Each { container, inner } => elements(writer, node, *container, inner, subject),
        Kind::Fields(items) => fields(writer, node, items, subject),
        Kind::Entries { key, value } => entries(writer, key, value, subject),
        Kind::Part {
            part: derived,
            inner,
        } => part(writer, node, derived, inner, subject),
        Kind::AsAxes(inner) => {
            let axes = as_axes(writer, node, subject);
            check(writer, inner, &axes)
        }

        Kind::Instance(ty) => instance(writer, node, ty, subject),
        Kind::Call(name) => call(writer, node, Judge::Name(name), subject, None),
        Kind::Matching(pattern) => call(writer, node, Judge::Pattern(pattern), subject, None),
        Kind::Satisfying(function) => call(writer, node, Judge::Function(function), subject, None),
        // Its calls are checked by the closure that takes its place.
        Kind::Function { .. } => writer.or_fault(
            subject,
            emit!(writer, #sight.target(#value).is_some()),
            node.span,
            "Mismatch",
        ),
    }
}

/// Declares a root or a derived subject as what the reference `value` points at, and checks it.
pub fn check_value(
    writer: &mut Writer<'_>,
    node: &Node,
    subject: &Subject,
    value: &impl ToTokens,
) -> TokenStream {
    let holds = check(writer, node, subject);
    writer.after(writer.declare(subject, value), holds)
}

fn is_of_class(
    writer: &mut Writer<'_>,
    class: Class,
    subject: &Subject,
    strictness: Strictness,
) -> TokenStream {
    writer.need(subject, Need::Class(class), strictness);
    let Subject { value, sight, .. } = subject;
    let class = class_path(writer.span, class);
    emit!(writer, #sight.is(#value, #class))
}

/// `$(inner)`. A variable that stands nowhere else is declared on the spot, where a loop can keep it
/// in a register.
fn isolated(writer: &mut Writer<'_>, inner: &Node, subject: &Subject) -> TokenStream {
    let uses = inner.variables();
    let stands_only_here = |name: &String| {
        let uses_here = uses.iter().filter(|used| used.name == *name).count();
        uses_here == writer.contracts.count_uses(name) && inner.functions().is_empty()
    };
    let mut own = writer.variables.unset();
    own.retain(stands_only_here);
    let mut own_sizes = Vec::new();
    if !writer.context.sizes_are_given {
        own_sizes = writer.variables.sizes_that_may_be_set();
        own_sizes.retain(stands_only_here);
    }
    let mut holds = check(writer, inner, subject);
    if let Some(note) = note_bindings(writer, inner) {
        holds = writer.or_note(subject, holds, || note);
    }
    let mut declarations = writer.variables.confine(&own, writer.span);
    declarations.extend(writer.variables.shadow(&own_sizes, writer.span));
    let holds = forgetting(writer, inner, holds);
    writer.after(declarations, holds)
}

/// Runs `holds`, and undoes what `node` has bound.
fn forgetting(writer: &mut Writer<'_>, node: &Node, holds: TokenStream) -> TokenStream {
    let Some(Undo { save, restore }) = undo(writer, node) else {
        return holds;
    };
    emit!(writer, ({ #save let __holds = #holds; #restore __holds }))
}

fn any(writer: &mut Writer<'_>, node: &Node, branches: &[Node], subject: &Subject) -> TokenStream {
    let watched_before = writer.watched_calls.len();
    let mut slots = None;
    if subject.is_traced() && node.properties.runs_rust {
        slots = watch_quiet_branches(writer, branches);
    }
    let mut deferred = Deferred::default();
    let attempts = branches
        .iter()
        .map(|branch| attempt(writer, branch, subject, &mut deferred))
        .collect();
    // The slots are out of scope for any later code on the same node.
    writer.watched_calls.truncate(watched_before);
    let attempts = any_of(writer.span, attempts);
    if !subject.is_traced() {
        return attempts;
    }
    let Deferred {
        declarations,
        explanations,
    } = deferred;
    let site = writer.site(node.span);
    let count = branches.len();
    let explain = emit!(writer, #explanations __t.branches(#site, #count));
    if !node.properties.runs_rust {
        return emit!(writer, __t.retrying(#[inline(always)] |__t| { #declarations #attempts || { #explain } }));
    }
    let are_quiet = match &slots {
        Some(slots) => all_of(
            writer.span,
            slots
                .iter()
                .map(|slot| emit!(writer, #slot.is_repeatable()))
                .collect(),
        ),
        None => emit!(writer, false),
    };
    let slots = slots.unwrap_or_default();
    emit!(writer, ({
        #(let #slots = __rt::NameSlot::EMPTY;)*
        __t.tentatively(#are_quiet, #[inline(always)] |__t| { #declarations #attempts || { __t.give_up(); #explain } })
    }))
}

/// One of the [`separate_clauses`] of a traced branch. Only the one that fails is explained.
fn attempt_clause(
    writer: &mut Writer<'_>,
    clause: &Node,
    subject: &Subject,
    deferred: &mut Deferred,
) -> TokenStream {
    if let Some(judge) = Judge::of(clause) {
        return call(writer, clause, judge, subject, Some(deferred));
    }
    if !clause.properties.is_describable {
        return check(writer, clause, subject);
    }
    let holds = check(writer, clause, &subject.silent());
    let Explanation { before, note } = explain(writer, clause, subject);
    let has_failed = writer.local("failed");
    deferred
        .declarations
        .extend(emit!(writer, let mut #has_failed = false;));
    deferred
        .explanations
        .extend(emit!(writer, if #has_failed { #before #note; }));
    emit!(writer, (#holds || { #has_failed = true; false }))
}

/// One branch of `|`. Where it can, it says why it failed only once all have, since a later one may pass.
fn attempt(
    writer: &mut Writer<'_>,
    branch: &Node,
    subject: &Subject,
    deferred: &mut Deferred,
) -> TokenStream {
    let mut note = None;
    let holds;
    if !subject.is_traced() {
        holds = check(writer, branch, subject);
    } else if branch.properties.is_describable {
        holds = check(writer, branch, &subject.silent());
        let Explanation { before, note } = explain(writer, branch, subject);
        deferred.explanations.extend(emit!(writer, #before #note;));
    } else {
        let clauses = separate_clauses(branch).into_iter();
        let clauses = clauses
            .map(|clause| attempt_clause(writer, clause, subject, deferred))
            .collect();
        holds = all_of(writer.span, clauses);
        note = note_bindings(writer, branch).map(|note| emit!(writer, #note;));
    }
    let Some(Undo { save, restore }) = undo(writer, branch) else {
        return holds;
    };
    emit!(writer, ({ #save #holds || { #note #restore false } }))
}

/// The subject, as an array whose axes have the lengths that it holds.
pub fn as_axes(writer: &mut Writer<'_>, node: &Node, list: &Subject) -> Subject {
    let strictness = list.strictness_at(node);
    let length = writer.part(list, Edge::Item, "an element");
    writer.need(list, Need::Axes, strictness);
    writer.need(list, Need::Flat, strictness);
    writer.need(&length, Need::Class(Class::Int), strictness);
    let Subject {
        sight, position, ..
    } = writer.part(list, Edge::AsAxes, "the axes");
    Subject {
        sight,
        position,
        ..list.clone()
    }
}

fn shape(writer: &mut Writer<'_>, node: &Node, shape: &Shape, subject: &Subject) -> TokenStream {
    let Subject { value, sight, .. } = subject;
    let strictness = subject.strictness_at(node);
    let rank = shape.rank();
    writer.need(subject, Need::Class(Class::Array), strictness);
    writer.need(
        subject,
        if shape.run().is_some() {
            Need::LeastRank(rank)
        } else {
            Need::Rank(rank)
        },
        strictness,
    );

    let locals: Vec<Ident> = shape.axes.iter().map(|_| writer.local("n")).collect();
    let mut assignments = TokenStream::new();
    let mut clauses = Vec::new();
    for (index, local) in locals.iter().enumerate() {
        if let Axis::One(size) = &shape.axes[index] {
            let origin = format!("{} of {}", axis_words(shape, index), subject.origin);
            if let Some(variable) = assigned_usize(writer, size, &origin) {
                assignments.extend(emit!(writer, #variable = #local;));
                continue;
            }
        }
        clauses.extend(axis(writer, shape, index, local, subject));
    }
    let holds = all_of(writer.span, clauses);
    let holds = emit!(writer, { #assignments #holds });
    let wrong_rank = wrong_rank(writer, node, shape, subject);
    let Some(run) = shape.run() else {
        return emit!(writer, (match #sight.axes(#value) { __rt::Some([#(#locals),*]) => #holds __rt::None => #wrong_rank }));
    };
    let as_matrix = shape.wants_a_matrix();
    let first = &locals[..run];
    let middle = &locals[run];
    let last = &locals[run + 1..];
    emit!(writer, (match #sight.ends(#value, #as_matrix) {
        __rt::Some(([#(#first),*], #middle, [#(#last),*])) => #holds
        __rt::None => #wrong_rank
    }))
}

/// `local` has the length of the axis, or for a run, the range of its axes.
fn axis(
    writer: &mut Writer<'_>,
    shape: &Shape,
    index: usize,
    local: &Ident,
    array: &Subject,
) -> Option<TokenStream> {
    let Subject {
        value,
        sight,
        origin,
        ..
    } = array;
    let as_matrix = shape.wants_a_matrix();
    match &shape.axes[index] {
        Axis::One(size) if size.is_anything() => None,
        Axis::One(size) => {
            let subject = writer.size(array, &axis_words(shape, index), local);
            let holds = check(writer, size, &subject);
            let from_end = shape.axes.len() - index;
            let step = if shape.axis_number(index) >= 0 {
                emit!(writer, Axis(#index))
            } else {
                emit!(writer, Axis(#sight.rank(#value, #as_matrix) - #from_end))
            };
            Some(writer.or_within(array, holds, step))
        }
        Axis::Run(None) => None,
        Axis::Run(Some(run)) => {
            let variable = writer.variables.set(&run.name).ident(writer.span);
            let method = writer.ident(if array.outlives_variables {
                "lend_run"
            } else {
                "bind_run"
            });
            let holds =
                emit!(writer, #sight.#method(#value, #local, #as_matrix, &mut #variable, #origin));
            Some(writer.or_fault(array, holds, run.span, "WrongRun"))
        }
    }
}

fn wrong_rank(writer: &Writer<'_>, node: &Node, shape: &Shape, subject: &Subject) -> TokenStream {
    if !subject.is_traced() {
        return emit!(writer, false);
    }
    let Subject { value, sight, .. } = subject;
    let site = writer.site(node.span);
    let rank = Literal::usize_unsuffixed(shape.rank());
    let or_more = shape.run().is_some();
    emit!(writer, #sight.fault(#value, __t, #site, match #sight.is(#value, __rt::Class::Array) {
        true => __rt::Problem::WrongRank { rank: #rank, or_more: #or_more },
        false => __rt::Problem::Mismatch,
    }))
}

/// An array's dtype is checked even if it has no elements.
fn elements(
    writer: &mut Writer<'_>,
    node: &Node,
    class: Class,
    inner: &Node,
    container: &Subject,
) -> TokenStream {
    if matches!(class, Class::Seq | Class::Collection) {
        writer.need(container, Need::Flat, container.strictness_at(node));
    }
    let element = writer.part(container, Edge::Item, "an element");
    let names = if can_scan(inner) {
        let scope = scope(writer);
        NameFacts::ask(writer, inner, &element, Some(&scope))
    } else if class == Class::Array {
        NameFacts::ask(writer, inner, &element, None)
    } else {
        NameFacts::default()
    };
    let mut visited = container.clone();
    if inner.properties.runs_rust && matches!(class, Class::Array | Class::Seq | Class::Collection)
    {
        let sight = &container.sight;
        visited.sight = Group::new(Delimiter::None, emit!(writer, #sight.with_repeats())).into();
    }
    let parts_pass = scan_of_rows(writer, inner, container, &element);
    let mut holds = each(writer, inner, &visited, &element, &names, parts_pass);
    if let Some(Classes { set, is_exact }) = classes_of(inner, &|call| names.classes(call)) {
        let Subject { value, sight, .. } = container;
        let items = &element.sight;
        let classes = set.to_tokens(writer.span);
        if is_exact {
            holds = emit!(writer, (#sight.holds_only(#value, #items, #classes) || #holds));
        }
        if class == Class::Array {
            let may_hold = emit!(writer, #sight.may_hold(#value, #items, #classes));
            let may_hold = writer.or_fault(
                container,
                may_hold,
                type_clause(inner).span,
                "WrongElements",
            );
            holds = emit!(writer, (#may_hold && #holds));
        }
    }
    writer.after(names.before, holds)
}

/// For `list(list(finite))` and the like: whether one scan shows that the parts of all rows pass.
fn scan_of_rows(
    writer: &mut Writer<'_>,
    on_row: &Node,
    container: &Subject,
    row: &Subject,
) -> Option<TokenStream> {
    let Rows {
        depth,
        on_each_part,
    } = as_rows(on_row)?;
    let mut flattened = container.sight.to_token_stream();
    let mut row = row.clone();
    for _ in 1..depth {
        let sight = &row.sight;
        flattened.extend(emit!(writer, .flattened(#sight)));
        row = writer.part(&row, Edge::Item, "an element");
    }
    let part = writer.part(&row, Edge::Item, "an element");
    let scope = scope(writer);
    let names = NameFacts::ask(writer, on_each_part, &part, Some(&scope));
    let test = scanning_test(writer, on_each_part, &|call| Test::OfName(names.test(call)))
        .to_tokens(writer.span);
    let value = &container.value;
    let rows = &row.sight;
    let parts = &part.sight;
    let scan = emit!(writer, #flattened.scan_rows(#value, #rows, #parts, #test));
    Some(writer.after(names.before, scan))
}

/// The loop over the elements, and before it the scan that may make it needless.
fn each(
    writer: &mut Writer<'_>,
    inner: &Node,
    container: &Subject,
    element: &Subject,
    names: &NameFacts,
    parts_pass: Option<TokenStream>,
) -> TokenStream {
    let Subject { value, sight, .. } = container;
    let Subject {
        value: item,
        sight: items,
        ..
    } = element;
    let if_unreadable = writer.is_negated(inner);
    if !container.is_traced() && can_decide(inner) {
        let test = deciding_test(writer, inner, element);
        return emit!(writer, #sight.all(#value, #items, #test, #if_unreadable));
    }
    let holds = check(writer, inner, element);
    let mut test = None;
    if can_scan(inner) {
        test = Some(
            scanning_test(writer, inner, &|call| Test::OfName(names.test(call)))
                .to_tokens(writer.span),
        );
    }
    let pace = Pace::of(inner);
    // The optimiser inlines a closure that is called once in any case.
    let inline = (pace != Pace::OneByOne).then(|| emit!(writer, #[inline(always)]));
    let pace = pace.to_tokens(writer.span);
    if container.is_traced() {
        let site = writer.site(inner.span);
        let may_count = may_count(inner);
        let test = test.unwrap_or_else(|| emit!(writer, __rt::Unscanned));
        let parts_pass = parts_pass.unwrap_or_else(|| emit!(writer, false));
        let each = emit!(writer, __rt::Each {
            items: #items,
            test: #test,
            do_parts_pass: #parts_pass,
            pace: #pace,
            site: #site,
            may_count: #may_count,
        });
        return emit!(writer, #sight.each(#value, #each, __t, #[inline(always)] |__t, #item| #holds));
    }
    let check = emit!(writer, #inline |#item| #holds);
    if let Some(parts_pass) = parts_pass {
        return emit!(writer, #sight.every_row(#value, #parts_pass, #pace, #if_unreadable, #check));
    }
    let scan = test.map(|test| emit!(writer, #sight.scan(#value, #items, #test) ||));
    emit!(writer, (#scan #sight.every(#value, #pace, #if_unreadable, #check)))
}

fn fields(writer: &mut Writer<'_>, node: &Node, items: &[Node], tuple: &Subject) -> TokenStream {
    let Subject { value, sight, .. } = tuple;
    let count = items.len();
    writer.need(tuple, Need::Length(count), tuple.strictness_at(node));
    let has_count = emit!(writer, (#sight.length(#value) == #count));
    let mut clauses = vec![writer.or_fault(tuple, has_count, node.span, "Mismatch")];
    for (index, item) in items
        .iter()
        .enumerate()
        .filter(|(_, item)| !item.is_anything())
    {
        let subject = writer.part(tuple, Edge::Field(index), &format!("field {index}"));
        let holds = check(writer, item, &subject);
        let holds = writer.or_note(
            tuple,
            holds,
            || emit!(writer, #sight.within_tuple(#value, __t, #index)),
        );
        let name = subject.value;
        let field = field_of(sight, index, writer.span);
        let missing = writer.fault(tuple, node.span, "Mismatch");
        clauses.push(emit!(writer, (match #field.get(#value) { __rt::Some(#name) => #holds, __rt::None => #missing })));
    }
    all_of(writer.span, clauses)
}

fn entries(writer: &mut Writer<'_>, on_key: &Node, on_value: &Node, map: &Subject) -> TokenStream {
    let key = writer.part(map, Edge::Key, "a key");
    let mapped = writer.part(map, Edge::Mapped, "a value");
    let key_holds = check(writer, on_key, &key);
    let value_holds = check(writer, on_value, &mapped);

    let Subject { value, sight, .. } = map;
    let Subject {
        value: key,
        sight: key_sight,
        ..
    } = key;
    let within = |step: &str| {
        let step = writer.ident(step);
        let key_view = emit!(writer, __rt::View(#key_sight, #key));
        emit!(writer, #sight.within_entry(#value, __t, __rt::Step::#step, #key_view, __rt::debugger(#key).get()))
    };
    let key_holds = writer.or_note(map, key_holds, || within("Key"));
    let value_holds = writer.or_note(map, value_holds, || within("Entry"));
    let mapped = mapped.value;
    emit!(writer, #sight.every_entry(#value, |#key, #mapped| #key_holds && #value_holds))
}

fn part(
    writer: &mut Writer<'_>,
    node: &Node,
    part: &Part,
    inner: &Node,
    whole: &Subject,
) -> TokenStream {
    let Subject { value, sight, .. } = whole;
    let strictness = whole.strictness_at(node);
    match part {
        Part::Length => {
            if let Some(length) = inner.fixed_size() {
                writer.need(whole, Need::Length(length), strictness);
            }
            if !whole.is_traced() && only_sets_limits(inner) {
                return within_limits(writer, inner, whole, strictness);
            }
            let length = emit!(writer, #sight.length(#value));
            let holds = check_size(writer, inner, whole, "the length", &length);
            writer.or_within(whole, holds, emit!(writer, Length))
        }
        Part::Rank => {
            if let Some(rank) = inner.fixed_size() {
                writer.need(whole, Need::Rank(rank), strictness);
            }
            let as_matrix = inner.fixed_size() == Some(2);
            let rank = emit!(writer, #sight.rank(#value, #as_matrix));
            let holds = check_size(writer, inner, whole, "the rank", &rank);
            writer.or_within(whole, holds, emit!(writer, Rank))
        }
        Part::AxisList => {
            let list = writer.derived(whole, "the shape");
            // A named contract may keep what it is given, for which that must borrow nothing.
            let may_borrow = !inner.properties.runs_rust
                && !writer.context.is_named
                && (whole.outlives_variables || !inner.contains(&Node::binds_any_value));
            let method = writer.ident(if may_borrow { "lend_shape" } else { "shape" });
            let shape = emit!(writer, &#sight.#method(#value));
            let holds = check_value(writer, inner, &list, &shape);
            writer.or_within(whole, holds, emit!(writer, Shape))
        }
        Part::Type => {
            if writer.is_generic(whole) {
                writer.need(whole, Need::Reached, strictness);
            }
            let subject = writer.derived(whole, "the type");
            let ty = emit!(writer, &#sight.type_of(#value));
            let holds = check_value(writer, inner, &subject, &ty);
            writer.or_within(whole, holds, emit!(writer, Type))
        }
        Part::Converted(function) => {
            let handed = handed(writer, node, whole);
            let converted = writer.derived(whole, "the conversion");
            let conversion = apply(writer, function);
            let holds = check_temporary(writer, inner, converted, &conversion);
            let holds = writer.or_within(whole, holds, emit!(writer, Converted));
            let absent = writer.fault(whole, node.span, "Mismatch");
            emit!(writer, (match #handed { __rt::Some(__handed) => #holds, __rt::None => #absent }))
        }
        Part::Member { name, arguments } => member(writer, name, arguments.as_ref(), inner, whole),
        Part::SizeAsValue => {
            let size = writer.derived(whole, "the value");
            check_value(writer, inner, &size, value)
        }
    }
}

fn check_size(
    writer: &mut Writer<'_>,
    node: &Node,
    whole: &Subject,
    what: &str,
    size: &TokenStream,
) -> TokenStream {
    let local = writer.local("n");
    let subject = writer.size(whole, what, &local);
    if let Some(variable) = assigned_usize(writer, node, &subject.origin) {
        return emit!(writer, ({ #variable = #size; true }));
    }
    let holds = check(writer, node, &subject);
    emit!(writer, ({ let #local = #size; #holds }))
}

fn member(
    writer: &mut Writer<'_>,
    name: &Rust,
    arguments: Option<&Rust>,
    inner: &Node,
    whole: &Subject,
) -> TokenStream {
    let Subject { value, sight, .. } = whole;
    let key = name.code.trim_start_matches("r#");
    let written = format!("{key}{}", arguments.map_or("", |arguments| &arguments.code));
    let field = fragment::member(key, writer.span);
    let subject = writer.derived(whole, &format!("`{written}`"));
    let mut owner = emit!(writer, #sight.target(#value));
    let holds = if let Some(arguments) = arguments {
        let arguments = writer.rust(arguments);
        let result = emit!(writer, __owner.#field #arguments);
        check_temporary(writer, inner, subject, &result)
    } else {
        if let Some(syn::Member::Named(_)) = field {
            // A JSON object has no fields, so its member is put into a struct that has this one.
            owner = emit!(writer, ({
                struct __Keyed<V> { #field: V }
                #sight.members().owner(#owner, #key, |__member| __Keyed { #field: __member })
            }));
        }
        let place = emit!(writer, &__owner.#field);
        check_value(writer, inner, &subject, &place)
    };
    let holds = writer.or_within(whole, holds, emit!(writer, Member(#written)));
    let missing = writer.fault(whole, name.span, "Missing");
    emit!(writer, (match #owner { __rt::Some(__owner) => #holds, __rt::None => #missing }))
}

/// A variable can keep a temporary that cannot be cloned, if nothing else looks at it.
fn check_temporary(
    writer: &mut Writer<'_>,
    node: &Node,
    mut subject: Subject,
    temporary: &TokenStream,
) -> TokenStream {
    if !node.binds_any_value() {
        let borrowed = emit!(writer, &#temporary);
        return check_value(writer, node, &subject, &borrowed);
    }
    let owner = writer.local("owner");
    let borrowed = emit!(writer, &#owner);
    subject.home = Home::Temporary(owner.clone());
    let holds = check_value(writer, node, &subject, &borrowed);
    emit!(writer, (match #temporary { #owner => #holds }))
}
