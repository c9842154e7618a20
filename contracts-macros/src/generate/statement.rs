//! Whole checks: the verdict, and what follows from it.

use contracts_grammar::__private::hir::{self, Node};
use contracts_grammar::__private::resolve::{Runs, Stage, Turn};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::about::About;
use super::captures::{Captures, Extent, Moment, capture};
use super::describe::describe;
use super::leave;
use super::needs::Strictness;
use super::notation::Notation;
use super::subject::{Failure, Subject};
use super::tokens::all_of;
use super::values::Reading;
use super::verdict::{as_axes, check, check_value};
use super::writer::Writer;
use crate::contracts::{Step, described_part, may_reborrow};

use crate::source::OnFailure;

/// The statement for one step. `root` is the parameter or the result that its key starts from.
///
/// The `$values` of a check on exit are left for [`Writer::keep_values`].
pub fn statement(
    writer: &mut Writer<'_>,
    step: usize,
    root: &TokenStream,
    about: &About,
) -> TokenStream {
    let contract = writer.select(step);
    let source = writer.source();
    writer.values.reading = if source.stage == Stage::Exit {
        Reading::Kept
    } else {
        Reading::Lent
    };
    let turn = turn(writer);
    let value = value_of_key(writer, root);
    let mut statement = enforce(writer, contract, &value, about);
    if let OnFailure::Ignore { .. } = source.mode.on_failure {
        statement = unless_being_evaluated(writer, contract, statement);
    } else if let Some(id) = source.invariant_id
        && writer.context.may_reenter
    {
        statement = emit!(writer, let __checking = __rt::Checking::start(#id); #statement);
    }
    if source.mode.runs == Runs::Never {
        // What code that never runs has moved is still there after it.
        statement = emit!(writer, { #statement } __rt::never());
    }

    statement = match writer.condition() {
        Some(condition) => {
            let otherwise = bind_without_checking(writer, &value, about);
            emit!(writer, if #condition { #statement } #otherwise)
        }
        None => emit!(writer, { #statement }),
    };
    match turn {
        Some(TurnTest { slots, has_come }) => emit!(writer, #slots if #has_come { #statement }),
        None => statement,
    }
}

/// An `else` branch for a call that does not check its invariants, if a later check needs their sizes.
fn bind_without_checking(
    writer: &mut Writer<'_>,
    value: &TokenStream,
    about: &About,
) -> Option<TokenStream> {
    let binders = writer.step().binders.as_ref()?;
    let condition = match writer.source().mode.runs {
        Runs::Never => return None,
        Runs::InDebug => Some(emit!(writer, if __rt::cfg!(debug_assertions))),
        Runs::Always => None,
    };
    let binds = without_report(writer, binders, value, about);
    let statement = unless_being_evaluated(writer, binders, emit!(writer, let _ = #binds;));
    Some(emit!(writer, else #condition { #statement }))
}

/// An invariant's Rust code may have called this method, and must not be entered again.
fn unless_being_evaluated(
    writer: &Writer<'_>,
    binders: &Node,
    statement: TokenStream,
) -> TokenStream {
    match writer.source().invariant_id {
        Some(id) if writer.step().has_effects(binders) => {
            emit!(writer, if let __rt::Some(__checking) = __rt::Checking::start_once(#id) { #statement })
        }
        _ => statement,
    }
}

/// What decides whether the step in hand is the one in which its check runs.
struct TurnTest {
    slots: TokenStream,
    has_come: TokenStream,
}

fn turn(writer: &mut Writer<'_>) -> Option<TurnTest> {
    match &writer.step().turn {
        Turn::Only => None,
        Turn::IfAllAreNames(calls) => Some(all_are_names(writer, calls)),
        Turn::UnlessAllAreNames(calls) => {
            let TurnTest { slots, has_come } = all_are_names(writer, calls);
            Some(TurnTest {
                slots,
                has_come: emit!(writer, (!#has_come)),
            })
        }
    }
}

fn all_are_names(writer: &mut Writer<'_>, calls: &[hir::Span]) -> TurnTest {
    let mut slots = Vec::new();
    let mut answers = Vec::new();
    for call in calls {
        let slot = writer.watch_call(writer.step_index, *call);
        let arguments = unbound_arguments(writer, calls, *call);
        answers.push(emit!(writer, #slot.may_bind(#arguments)));
        slots.push(slot);
    }
    TurnTest {
        slots: emit!(writer, #(let #slots = __rt::NameSlot::EMPTY;)*),
        has_come: all_of(writer.span, answers),
    }
}

/// A bit for each argument of the call that may have no value in the check's early turn. A name that only
/// reads one of those waits for the late turn, as a predicate does.
fn unbound_arguments(writer: &Writer<'_>, calls: &[hir::Span], call: hir::Span) -> u64 {
    let source = writer.source();
    let is_early_turn = |step: &&Step| {
        matches!(&step.turn, Turn::IfAllAreNames(early) if early == calls)
            && step.source.text == source.text
            && step.source.key() == source.key()
    };
    let early = writer
        .contracts
        .steps
        .iter()
        .find(is_early_turn)
        .unwrap_or(writer.step());
    let mut bits = 0;
    early.contract.walk(&mut |node| {
        if let hir::Kind::Call(found) = &node.kind
            && node.span == call
        {
            for (index, argument) in (0..u64::BITS).zip(&found.arguments) {
                let variable = argument.as_ref().and_then(hir::Expr::as_variable);
                if variable.is_some_and(|variable| variable.bound != hir::Bound::Yes) {
                    bits |= 1 << index;
                }
            }
        }
    });
    bits
}

/// A reference to the value that the key of the step in hand is about.
fn value_of_key(writer: &mut Writer<'_>, root: &TokenStream) -> TokenStream {
    let source = writer.source();
    let place = writer.with_parameters(source.place.clone());
    if !(source.calls_a_method()
        && source.stage == Stage::Entry
        && writer.step().contract.binds_any_value())
    {
        return emit!(writer, &#root #place);
    }
    // The variable borrows what the method gives, so that must last as long.
    let mut up_to_call: Vec<TokenTree> = place.into_iter().collect();
    let is_call = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis);
    let rest = up_to_call.split_off(
        up_to_call
            .iter()
            .rposition(is_call)
            .map_or(0, |call| call + 1),
    );
    let owner = writer.local("owner");
    let conditions = source.conditions();
    let declaration = emit!(writer, #conditions let #owner;);
    writer.variables.owners.extend(declaration);
    if rest.is_empty() {
        return emit!(writer, { #owner = #root #(#up_to_call)*; &#owner });
    }
    emit!(writer, {
        use __rt::BorrowPart as _;
        let __whole = #root #(#up_to_call)*;
        let __part = __rt::part(|| &__whole #(#rest)*).copy_or_borrow();
        #owner = __part.of(__whole);
        match #owner.part_or_whole() {
            __rt::Ok(__part) => __part,
            __rt::Err(__whole) => &__whole #(#rest)*,
        }
    })
}

/// Checks the value behind the reference `value`, and acts on a failure.
pub fn enforce(
    writer: &mut Writer<'_>,
    contract: &Node,
    value: &TokenStream,
    about: &About,
) -> TokenStream {
    match &writer.source().mode.on_failure {
        OnFailure::Panic => with_report(writer, contract, value, about, |writer, report| {
            at_the_contract(writer, report.call(writer, "fail"))
        }),
        OnFailure::Warn => with_report(writer, contract, value, about, |writer, report| {
            let violation = report.call(writer, "violation");
            at_the_contract(writer, emit!(writer, __rt::warn(#violation)))
        }),
        OnFailure::Return { keyword, converter } => {
            with_report(writer, contract, value, about, |writer, report| {
                // The report borrows what it is about, and so is made before any future is.
                let violation = report.call(writer, "violation");
                let mut cause = emit!(writer, __violation);

                if let Some(converter) = converter {
                    cause = emit!(writer, __rt::convert(#cause, #converter));
                }
                let leave = leave::with_error(writer, &cause, *keyword);
                emit!(writer, let __violation = #violation; #leave)
            })
        }
        OnFailure::Error(error) => {
            let holds = without_report(writer, contract, value, about);
            let leave = leave::with_error(writer, error, error.span());
            emit!(writer, if !#holds { #leave; })
        }
        OnFailure::Leave(block) => {
            let holds = without_report(writer, contract, value, about);
            leave::by_block(writer, &holds, block)
        }
        OnFailure::Ignore { whole } => {
            let mut statements = TokenStream::new();
            if writer.values.reading == Reading::Lent {
                let holds = without_report(writer, whole, value, about);
                statements = emit!(writer, if false { let _ = #holds; __rt::never() });
            }
            let binds = without_report(writer, contract, value, about);
            emit!(writer, #statements let _ = #binds;)
        }
    }
}

/// Reads the `$values` of the check just written, unless they were read before the body.
fn lend_values(writer: &mut Writer<'_>) -> TokenStream {
    match writer.values.reading {
        Reading::Lent => writer.values.lend(writer.span),
        Reading::Kept => TokenStream::new(),
    }
}

/// The value of the key in hand.
fn root_of_check(writer: &mut Writer<'_>, contract: &Node, about: &About) -> Subject {
    let source = writer.source();
    let is_shared = source.parameter().is_some_and(|parameter| {
        parameter.reference().is_some() && !parameter.is_mutable_reference()
    });
    let outlives_variables = writer.context.variables_end_with_call
        && source.stage == Stage::Entry
        && is_shared
        && !source.calls_a_method()
        && may_reborrow(contract);
    Subject {
        outlives_variables,
        ..writer.root(&about.words, None)
    }
}

/// The verdict alone, as one expression.
fn without_report(
    writer: &mut Writer<'_>,
    contract: &Node,
    value: &TokenStream,
    about: &About,
) -> TokenStream {
    let root = root_of_check(writer, contract, about);
    let holds = check_value(writer, contract, &root, value);
    let values = lend_values(writer);
    writer.after(values, holds)
}

fn with_report(
    writer: &mut Writer<'_>,
    contract: &Node,
    value: &TokenStream,
    about: &About,
    action: impl FnOnce(&mut Writer<'_>, &Report) -> TokenStream,
) -> TokenStream {
    let Verdict {
        before,
        holds,
        report,
    } = verdict(writer, contract, value, about);
    let action = action(writer, &report);
    emit!(writer, #before if !#holds { #action; })
}

/// Makes a panic on exit point at the contract, and not at the function's caller.
fn at_the_contract(writer: &Writer<'_>, action: TokenStream) -> TokenStream {
    let is_on_exit = writer.source().stage == Stage::Exit || writer.context.is_after_body;
    if !(is_on_exit && writer.context.exit_tracks_caller) {
        return action;
    }
    // A closure does not track its caller.
    emit!(writer, (|| { #action; })())
}

/// Code that reaches a verdict, and can then say why.
struct Verdict {
    before: TokenStream,
    holds: TokenStream,
    report: Report,
}

/// The arguments from which the runtime makes a report.
enum Report {
    /// It checks the value again, from the contract's description.
    Described(TokenStream),
    /// The check has noted its own failure in `__t`.
    Traced(TokenStream),
}

impl Report {
    /// `function` is `fail` or `violation`.
    fn call(&self, writer: &Writer<'_>, function: &str) -> TokenStream {
        let function = writer.ident(function);
        match self {
            Report::Described(arguments) => emit!(writer, __rt::#function(#arguments)),
            Report::Traced(arguments) => emit!(writer, __t.#function(#arguments)),
        }
    }
}

fn verdict(
    writer: &mut Writer<'_>,
    contract: &Node,
    value: &TokenStream,
    about: &About,
) -> Verdict {
    let root = root_of_check(writer, contract, about);
    let mut verdict = match described_part(contract) {
        Some(described) => described_verdict(writer, contract, described, &root, about),
        None => traced_verdict(writer, contract, &root, about),
    };
    let values = lend_values(writer);
    let declaration = writer.declare(&root, value);
    let before = verdict.before;
    verdict.before = emit!(writer, #values #declaration #before);
    verdict
}

fn described_verdict(
    writer: &mut Writer<'_>,
    contract: &Node,
    described: &Node,
    root: &Subject,
    about: &About,
) -> Verdict {
    let subject = if let hir::Kind::AsAxes(_) = contract.kind {
        as_axes(writer, contract, root)
    } else {
        root.clone()
    };
    let holds = check(writer, described, &subject);
    let captures = capture(
        writer,
        described,
        Moment::BeforeCheck,
        Extent::WithOtherSizes,
    );
    let description = describe_check(
        writer,
        about,
        &captures,
        &describe(described, &about.words, &writer.source().text),
    );
    let sights = writer.sights(&subject);
    let value = &subject.value;
    let variables = captures.values(writer);
    let report = Report::Described(emit!(writer, #description, #sights, #value, #variables));
    Verdict {
        before: captures.before,
        holds,
        report,
    }
}

fn traced_verdict(
    writer: &mut Writer<'_>,
    contract: &Node,
    root: &Subject,
    about: &About,
) -> Verdict {
    let holds = check(
        writer,
        contract,
        &Subject {
            failure: Failure::Traced,
            ..root.clone()
        },
    );
    let captures = capture(writer, contract, Moment::AfterCheck, Extent::WithOtherSizes);
    let description = describe_check(writer, about, &captures, &Notation::default());
    let variables = captures.values(writer);
    Verdict {
        before: emit!(writer, let __t = &mut { __rt::Trace::NEW };),
        holds,
        report: Report::Traced(emit!(writer, #description, #variables)),
    }
}

/// The runtime's `Description` of the check in hand.
fn describe_check(
    writer: &Writer<'_>,
    about: &About,
    captures: &Captures,
    nodes: &Notation,
) -> TokenStream {
    let host = match writer.context.function {
        Some(function) => {
            let location = function.span().unwrap();
            Notation::named("Function")
                .text(&function.unraw().to_string())
                .text(&location.file())
                .word(location.line())
        }
        None => Notation::named("Expression"),
    };
    let check = host
        .then(&about.description)
        .text(&writer.source().text)
        .nested(&captures.describe_names())
        .nested(nodes);
    let description = check.as_str();
    if writer.context.is_in_trait && writer.source().stage == Stage::Exit {
        emit!(writer, __rt::InTrait { description: #description, implementor: __rt::type_name::<Self> })
    } else {
        emit!(writer, #description)
    }
}

/// The only contract's verdict on `__value`, as a `Result` whose `Ok` is `success`.
pub fn result(
    writer: &mut Writer<'_>,
    about: &About,
    success: impl FnOnce(&Writer<'_>) -> TokenStream,
) -> TokenStream {
    let contract = writer.select(0);
    let value = emit!(writer, __value);
    let Verdict {
        before,
        holds,
        report,
    } = verdict(writer, contract, &value, about);
    let success = success(writer);
    let violation = report.call(writer, "violation");
    emit!(writer, #before if #holds { __rt::Ok(#success) } else { __rt::Err(#violation) })
}

/// The verdict on `__value`, which may be of any type, for a node of the step in hand.
pub fn boolean(writer: &mut Writer<'_>, node: &Node) -> TokenStream {
    let root = Subject {
        strictness: Strictness::Lenient,
        ..writer.root("the value", None)
    };
    let value = emit!(writer, __value);
    let holds = check_value(writer, node, &root, &value);
    let values = writer.values.lend(writer.span);
    emit!(writer, #values #holds)
}
