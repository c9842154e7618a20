//! What is kept while the checks of one set of contracts are written.

use contracts_grammar::__private::hir::{self, Node, Rust};
use contracts_grammar::__private::resolve::Runs;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::ToTokens;

use super::bounds::{Bounds, GenericPart};
use super::needs::{Need, Strictness};
use super::probes::{Edge, Position, Probes};
use super::storage::Storage;
use super::subject::{Failure, Home, Subject};
use super::tokens::{after, all_of, site};
use super::values::{Reading, Values};
use super::variables::Variables;
use crate::contracts::{Contracts, Step};
use crate::fragment::{self, hygienic};
use crate::source::{OnFailure, Parameter, Source};

/// What the code round the contracts is like.
#[derive(Clone, Default)]
pub struct Context<'a> {
    pub function: Option<&'a Ident>,
    pub parameters: &'a [Parameter],
    /// What stands for `self`, in the invariants on exit.
    pub this: Option<Ident>,
    /// The function is a trait's method, so a bad result names the type.
    pub is_in_trait: bool,
    /// All the checks run after the body, as the invariants on exit do.
    pub is_after_body: bool,
    /// The checks on exit stand where a panic would point at the caller.
    pub exit_tracks_caller: bool,

    /// Invariants may call the type's methods, which must not check them again.
    pub may_reenter: bool,
    /// The code round the checks declares the sizes, and may have bound any.
    pub sizes_are_given: bool,
    /// The runtime's `Scope` of the sizes that are bound outside these contracts.
    pub outer_scope: Option<Ident>,
    /// No variable goes into a future, a closure's checks or a statement in the body, so all are
    /// gone when the function returns.
    pub variables_end_with_call: bool,
    /// Inside a named contract.
    pub is_named: bool,
}

/// A call whose type of result other code wants to know, since that tells a name from a predicate.
pub(super) struct WatchedCall {
    pub step: usize,
    pub start: usize,
    pub slot: Ident,
}

/// The future that a check must give if it leaves the function.
pub struct EarlyFuture {
    pub output: syn::Type,
    pub is_boxed: bool,
}

pub struct Writer<'a> {
    pub(super) contracts: &'a Contracts,
    pub(super) context: Context<'a>,
    /// The index of the step in hand.
    pub(super) step_index: usize,
    /// That of its contract.
    pub(super) span: Span,
    pub(super) variables: Variables,
    pub(super) values: Values,
    pub(super) probes: Probes,
    pub(super) bounds: Bounds,
    pub(super) watched_calls: Vec<WatchedCall>,
    pub(super) early_future: Option<EarlyFuture>,
    /// How many checks have left with a type of future of their own.
    pub(super) early_future_count: usize,
    local_count: usize,
}

impl<'a> Writer<'a> {
    pub fn new(contracts: &'a Contracts, context: Context<'a>) -> Self {
        Writer {
            variables: Variables::new(contracts, context.sizes_are_given),
            contracts,
            context,
            step_index: 0,
            span: Span::mixed_site(),
            values: Values {
                pending: Vec::new(),
                reading: Reading::Lent,
            },
            probes: Probes::default(),
            bounds: Bounds::default(),
            watched_calls: Vec::new(),
            early_future: None,
            early_future_count: 0,
            local_count: 0,
        }
    }

    /// Takes a step in hand, and gives its contract.
    pub fn select(&mut self, step: usize) -> &'a Node {
        self.step_index = step;
        self.span = hygienic(self.source().span);
        self.variables.enter(&self.step().contract);
        &self.step().contract
    }

    /// Says how the next checks leave the function. With `None`, they return their result as it is.
    pub fn leave_with(&mut self, future: Option<EarlyFuture>) {
        self.early_future = future;
    }

    pub fn count_early_futures(&self) -> usize {
        self.early_future_count
    }

    pub(super) fn step(&self) -> &'a Step {
        &self.contracts.steps[self.step_index]
    }

    pub(super) fn source(&self) -> &'a Source {
        &self.step().source
    }

    pub(super) fn ident(&self, name: &str) -> Ident {
        Ident::new(name, self.span)
    }

    /// A name that no other local has.
    pub(super) fn local(&mut self, prefix: &str) -> Ident {
        self.local_count += 1;
        self.ident(&format!("__{prefix}{}", self.local_count))
    }

    /// Gives the name of a `NameSlot`, which the caller must declare, and which the call will fill.
    pub fn watch_call(&mut self, step: usize, call: hir::Span) -> Ident {
        let slot = self.local("callee");
        self.watched_calls.push(WatchedCall {
            step,
            start: call.start,
            slot: slot.clone(),
        });
        slot
    }

    pub(super) fn rust(&self, rust: &Rust) -> TokenStream {
        let source = self.source();
        // An invariant is copied into each method, whose locals it must not see.
        let span = if source.is_invariant() {
            self.span
        } else {
            source.span
        };
        self.with_parameters(fragment::tokens(&rust.code, span))
    }

    /// Lets the user's code see the parameters. An invariant sees only `self`.
    pub(super) fn with_parameters(&self, code: TokenStream) -> TokenStream {
        let is_seen =
            |parameter: &&Parameter| !self.source().is_invariant() || parameter.name == "self";
        let seen = self.context.parameters.iter().filter(is_seen);
        let seen: Vec<&Ident> = seen.map(|parameter| &parameter.ident).collect();
        fragment::resolve(code, &seen, self.context.this.as_ref())
    }

    /// Whether the step in hand runs, unless it always does.
    pub(super) fn condition(&self) -> Option<TokenStream> {
        let source = self.source();
        let mut conditions = Vec::new();
        match source.mode.runs {
            Runs::Never => return Some(emit!(self, false)),
            Runs::InDebug => conditions.push(emit!(self, __rt::cfg!(debug_assertions))),
            Runs::Always => {}
        }
        // What is left of a check under `contracts_off` binds in every call.
        if source.is_guarded && !matches!(source.mode.on_failure, OnFailure::Ignore { .. }) {
            conditions.push(emit!(self, __is_due));
        }
        if conditions.is_empty() {
            None
        } else {
            Some(all_of(self.span, conditions))
        }
    }

    /// Reads the `$values` of the step in hand, whose check runs after the body has started.
    pub fn keep_values(&mut self) -> TokenStream {
        let runs = self.condition().unwrap_or_else(|| emit!(self, true));
        let attributes = self.source().conditions();
        self.values.keep(&runs, attributes, self.span)
    }

    /// Declares the variables that the checks so far use, but for those that borrow.
    pub fn declare_owning(&self) -> TokenStream {
        self.variables.declare_owning(self.span)
    }

    pub fn declare_borrowing(&self) -> TokenStream {
        self.variables.declare_borrowing(self.span)
    }

    pub fn declare_all(&self) -> TokenStream {
        let mut statements = self.declare_owning();
        statements.extend(self.declare_borrowing());
        statements
    }

    /// The value of a variable that a length or an axis is sure to have bound.
    pub fn size_of(&self, name: &str) -> TokenStream {
        self.variables.get(name).size(self.span)
    }

    /// An upper-case variable as the runtime's `Variable`, whatever it is stored as. `None` if the
    /// checks so far cannot have bound it.
    pub fn size_as_variable(&self, name: &str) -> Option<TokenStream> {
        let local = self
            .variables
            .iter()
            .find(|local| local.name == name && local.may_be_set)?;
        let ident = local.ident(self.span);
        match local.storage {
            Storage::Usize { step } => {
                let origin = local.origin.as_ref()?;
                let size = match self.contracts.steps[step].source.mode.runs {
                    Runs::Never => return None,
                    Runs::InDebug => emit!(self, __rt::cfg!(debug_assertions).then_some(#ident)),
                    Runs::Always => emit!(self, __rt::Some(#ident)),
                };
                Some(emit!(self, __rt::Variable::<__rt::Number>::of(#size, #origin)))
            }
            Storage::Size => Some(emit!(self, #ident.widened())),
            Storage::Integer | Storage::Run => Some(emit!(self, __rt::Clone::clone(&#ident))),
            Storage::Borrowed | Storage::Copied => None,
        }
    }

    pub fn variable_ident(&self, name: &str) -> Ident {
        self.variables.get(name).ident(self.span)
    }
}

/// Subjects, and what the checks need of their types.
impl Writer<'_> {
    /// A value that is probed where it stands, unless a `tree` is given. See [`Self::declare`].
    pub(super) fn root(&mut self, origin: &str, tree: Option<TokenStream>) -> Subject {
        let position = self.probes.add(tree);
        Subject {
            value: self.local("x").into(),
            sight: position.sight(self.span).into(),
            position: Some(position),
            origin: origin.to_owned(),
            home: Home::Declared,
            outlives_variables: false,
            strictness: Strictness::Strict,
            failure: Failure::Silent,
        }
    }

    /// A value that is made from `whole` and probed apart from it. `what` is how reports speak of it.
    pub(super) fn derived(&mut self, whole: &Subject, what: &str) -> Subject {
        let position = self.probes.add(None);
        self.subject_at(position, whole, what)
    }

    /// A part that is probed together with `whole`.
    pub(super) fn part(&mut self, whole: &Subject, edge: Edge, what: &str) -> Subject {
        let position = self.probes.part(whole.probed_position(), edge, self.span);
        self.subject_at(position, whole, what)
    }

    fn subject_at(&mut self, position: Position, whole: &Subject, what: &str) -> Subject {
        Subject {
            value: self.local("x").into(),
            sight: position.sight(self.span).into(),
            position: Some(position),
            origin: format!("{what} of {}", whole.origin),
            home: Home::Declared,
            outlives_variables: false,
            strictness: whole.strictness,
            failure: whole.failure,
        }
    }

    /// A length, a rank or an axis of `whole`, which is in `local`.
    pub(super) fn size(&self, whole: &Subject, what: &str, local: &Ident) -> Subject {
        Subject {
            value: Group::new(Delimiter::None, emit!(self, &#local)).into(),
            sight: Group::new(Delimiter::None, emit!(self, __rt::SIZE)).into(),
            position: None,
            origin: format!("{what} of {}", whole.origin),
            home: Home::Declared,
            outlives_variables: false,
            strictness: whole.strictness,
            failure: whole.failure,
        }
    }

    pub(super) fn generic_part(&self, subject: &Subject) -> Option<GenericPart> {
        let position = subject.position?;
        let tree = self.probes.generic_tree(position)?.clone();
        Some(GenericPart { position, tree })
    }

    pub(super) fn is_generic(&self, subject: &Subject) -> bool {
        subject
            .position
            .is_some_and(|position| self.probes.generic_tree(position).is_some())
    }

    /// Notes that the contract looks at the subject, whatever it turns out to be.
    pub(super) fn look_at(&mut self, subject: &Subject) {
        if let Some(position) = subject.position {
            self.probes.look_at(position);
        }
    }

    pub(super) fn need(&mut self, subject: &Subject, need: Need, strictness: Strictness) {
        if let Some(part) = self.generic_part(subject) {
            self.bounds.require(&part, need, strictness, self.span);
        } else if let Some(position) = subject.position {
            self.probes.look_at(position).add(need.under(strictness));
        }
    }

    /// Declares a root or a derived subject, which is behind the reference `value`, with the sights
    /// of all its parts. The checks on it must have been written.
    pub(super) fn declare(&self, subject: &Subject, value: &impl ToTokens) -> TokenStream {
        let name = &subject.value;
        let sights = self
            .probes
            .declare(subject.probed_position(), name, self.span);
        emit!(self, let #name = #value; #sights)
    }

    /// The sights through which a report looks at the subject.
    pub(super) fn sights(&self, subject: &Subject) -> TokenStream {
        match subject.position {
            Some(position) => self.probes.sights(position, self.span),
            None => subject.sight.to_token_stream(),
        }
    }
}

/// Pieces of a verdict.
impl Writer<'_> {
    pub(super) fn after(&self, statements: TokenStream, expression: TokenStream) -> TokenStream {
        after(self.span, statements, expression)
    }

    pub(super) fn site(&self, clause: hir::Span) -> TokenStream {
        site(self.span, clause)
    }

    /// Whether the node stands under an odd number of `!`. That is also the verdict on elements
    /// that cannot be read, so that the whole contract fails either way.
    pub(super) fn is_negated(&self, node: &Node) -> TokenStream {
        match (self.context.is_named, node.nesting.is_negated) {
            (true, true) => emit!(self, !__is_negated),
            (true, false) => emit!(self, __is_negated),
            (false, is_negated) => emit!(self, #is_negated),
        }
    }

    /// Adds what notes a failure, if there is a trace.
    pub(super) fn or_note(
        &self,
        subject: &Subject,
        holds: TokenStream,
        note: impl FnOnce() -> TokenStream,
    ) -> TokenStream {
        if !subject.is_traced() {
            return holds;
        }
        let note = note();
        emit!(self, (#holds || #note))
    }

    /// `problem` is a variant of the runtime's `Problem`.
    pub(super) fn or_fault(
        &self,
        subject: &Subject,
        holds: TokenStream,
        clause: hir::Span,
        problem: &str,
    ) -> TokenStream {
        self.or_note(subject, holds, || self.fault(subject, clause, problem))
    }

    /// The verdict `false`.
    pub(super) fn fault(&self, subject: &Subject, clause: hir::Span, problem: &str) -> TokenStream {
        if !subject.is_traced() {
            return emit!(self, false);
        }
        let Subject { value, sight, .. } = subject;
        let site = self.site(clause);
        let problem = self.ident(problem);
        emit!(self, #sight.fault(#value, __t, #site, __rt::Problem::#problem))
    }

    /// `holds` is the verdict on a part of `whole`, to which the runtime's `step` leads.
    pub(super) fn or_within(
        &self,
        whole: &Subject,
        holds: TokenStream,
        step: TokenStream,
    ) -> TokenStream {
        let Subject { value, sight, .. } = whole;
        self.or_note(
            whole,
            holds,
            || emit!(self, #sight.within(#value, __t, __rt::Step::#step)),
        )
    }
}
