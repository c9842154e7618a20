//! The variables that a report or a named contract is given.

use contracts_grammar::__private::hir::{Bound, Node};
use proc_macro2::{Ident, TokenStream};

use super::notation::Notation;
use super::storage::Storage;
use super::tokens::{pairs, parse};
use super::values::{Role, RustValue};
use super::variables::Local;
use super::writer::Writer;

/// A report shows no more than this, so variables that the contract does not use stop there.
const MOST_SHOWN: usize = 8;

/// The runtime's `Captures`, and the `Name`s that go with them.
#[derive(Default)]
pub struct Captures {
    names: Vec<Name>,
    values: Vec<TokenStream>,
    /// Statements that must run before the check.
    pub before: TokenStream,
}

/// The runtime's `Name`.
struct Name {
    name: String,
    origin: Option<String>,
}

impl Name {
    fn to_code(&self) -> String {
        let name = &self.name;
        match &self.origin {
            Some(origin) => {
                format!("__rt::Name::WithOrigin {{ name: {name:?}, origin: {origin:?} }}")
            }
            None => format!("__rt::Name::Alone {{ name: {name:?} }}"),
        }
    }

    fn describe(&self) -> Notation {
        match &self.origin {
            Some(origin) => Notation::named("WithOrigin").text(&self.name).text(origin),
            None => Notation::named("Alone").text(&self.name),
        }
    }
}

/// When the variables are read.
#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    /// For a contract that is checked again, and binds its variables anew.
    BeforeCheck,
    AfterCheck,
}

/// Which variables are captured.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Mentioned,
    /// Also the other sizes that are known, which help the reader of a report.
    WithOtherSizes,
}

impl Captures {
    fn push(&mut self, name: &str, origin: Option<&str>, value: TokenStream) {
        self.names.push(Name {
            name: name.to_owned(),
            origin: origin.map(str::to_owned),
        });
        self.values.push(value);
    }

    fn push_variable(&mut self, writer: &Writer<'_>, local: &Local) {
        let ident = local.ident(writer.span);
        let value = for_a_report(writer, local, &ident);
        self.push(&local.label(), local.origin.as_deref(), value);
    }

    /// The check may bind the variable, so its report needs a copy from before.
    fn push_copy(&mut self, writer: &Writer<'_>, local: &Local) {
        let ident = local.ident(writer.span);
        let copy = writer.ident(&format!("__{}_before", local.name));
        self.before
            .extend(emit!(writer, let #copy = __rt::Clone::clone(&#ident);));
        self.push(
            &local.label(),
            local.origin.as_deref(),
            for_a_report(writer, local, &copy),
        );
    }

    /// As static data.
    pub fn names(&self) -> String {
        if self.names.is_empty() {
            // It is cheaper to type-check than an empty array.
            return "__rt::NO_NAMES".to_owned();
        }
        let names: Vec<String> = self.names.iter().map(Name::to_code).collect();
        format!("&[{}]", names.join(", "))
    }

    /// The same, as part of a check's description.
    pub fn describe_names(&self) -> Notation {
        self.names.iter().map(Name::describe).collect()
    }

    pub fn values(&self, writer: &Writer<'_>) -> TokenStream {
        pairs(writer.span, self.values.clone())
    }

    /// Adds them to the failure just noted, if there are any.
    pub fn note(&self, writer: &Writer<'_>) -> Option<TokenStream> {
        if self.names.is_empty() {
            return None;
        }
        let names = parse(&self.names());
        let values = self.values(writer);
        Some(emit!(writer, __t.note(#names, #values)))
    }
}

/// The variable in `ident`, by value.
fn for_a_report(writer: &Writer<'_>, local: &Local, ident: &Ident) -> TokenStream {
    match local.storage {
        Storage::Usize { .. } | Storage::Size | Storage::Integer => emit!(writer, #ident),
        Storage::Run | Storage::Borrowed | Storage::Copied => emit!(writer, __rt::copied(&#ident)),
    }
}

/// The variables and `$values` for a report on `node`.
pub fn capture(writer: &Writer<'_>, node: &Node, moment: Moment, extent: Extent) -> Captures {
    let uses = node.variables();
    let newly_bound = node.newly_bound();
    let uses_of = |local: &Local| -> Vec<Bound> {
        uses.iter()
            .filter(|used| used.name == local.name)
            .map(|used| used.bound)
            .collect()
    };
    let mut room_for_others = match extent {
        Extent::Mentioned => 0,
        Extent::WithOtherSizes => {
            let mentioned = writer
                .variables
                .iter()
                .filter(|local| !uses_of(local).is_empty());
            MOST_SHOWN.saturating_sub(mentioned.count())
        }
    };

    let mut captures = Captures::default();
    for local in writer
        .variables
        .iter()
        .filter(|local| may_have_value(writer, local))
    {
        let uses = uses_of(local);
        if uses.is_empty() {
            if local.is_upper_case() && room_for_others > 0 {
                room_for_others -= 1;
                captures.push_variable(writer, local);
            }
        } else if moment == Moment::AfterCheck {
            captures.push_variable(writer, local);
        } else if uses.contains(&Bound::No) {
            // It starts without a value, and the second check binds it again.
        } else if newly_bound.contains(&local.name.as_str()) {
            captures.push_copy(writer, local);
        } else {
            captures.push_variable(writer, local);
        }
    }
    capture_rust_values(writer, node, &mut captures);
    captures
}

fn capture_rust_values(writer: &Writer<'_>, node: &Node, captures: &mut Captures) {
    let mut unseen = Vec::new();
    node.walk_operands(&mut |operand| unseen.push(operand.span.text_in(&writer.source().text)));
    // A value may be both compared and passed to a predicate. Only the first use looks inside it.
    let is_compared = |value: &&RustValue| matches!(value.role, Role::Compared(_));
    let is_outdone = |value: &RustValue| {
        !is_compared(&value)
            && writer
                .values
                .pending
                .iter()
                .filter(is_compared)
                .any(|other| other.text == value.text)
    };
    for value in &writer.values.pending {
        if unseen.contains(&value.text.as_str()) && !is_outdone(value) {
            unseen.retain(|text| *text != value.text);
            captures.push(&value.text, None, value.captured(writer.span));
        }
    }
}

/// A `usize` cannot say whether it has a value, so it counts only in the builds where it is sure to.
fn may_have_value(writer: &Writer<'_>, local: &Local) -> bool {
    let Storage::Usize { step } = local.storage else {
        return local.may_be_set;
    };
    let binder = &writer.contracts.steps[step].source;
    local.may_be_set && binder.mode.runs >= writer.source().mode.runs
}

/// Adds what `node` has bound to the failure just noted, before that is unbound.
pub fn note_bindings(writer: &Writer<'_>, node: &Node) -> Option<TokenStream> {
    let mut captures = Captures::default();
    for name in node.newly_bound() {
        let local = writer.variables.get(name);
        if local.may_be_set {
            captures.push_variable(writer, local);
        }
    }
    captures.note(writer)
}

/// The upper-case variables, as a named contract sees them.
pub fn scope(writer: &Writer<'_>) -> TokenStream {
    let mut captures = Captures::default();
    for local in writer.variables.iter() {
        if !local.is_upper_case() || !may_have_value(writer, local) {
            continue;
        }
        if local.storage == Storage::Run {
            // This is the passing path, where a copy of a long shape would allocate.
            let ident = local.ident(writer.span);
            captures.push(&local.label(), None, emit!(writer, &#ident));
        } else {
            captures.push_variable(writer, local);
        }
    }
    let outer = if let Some(outer) = &writer.context.outer_scope {
        emit!(writer, #outer)
    } else {
        emit!(writer, &())
    };
    if captures.names.is_empty() {
        return outer;
    }
    let names = parse(&captures.names());
    let values = captures.values(writer);
    emit!(writer, &__rt::Frame { names: #names, values: #values, outer: #outer })
}
