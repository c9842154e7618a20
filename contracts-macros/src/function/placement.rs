//! Decides where the body goes, so that it means what it meant and every way out passes the checks.

use contracts_grammar::__private::resolve::{Runs, Stage};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::Type;

use super::future::{Future, pinned_block};
use super::parameters::Usage;
use super::receiver::reborrow_self;
use super::{callable, rewrite};
use crate::contracts::Contracts;
use crate::fragment::{hygienic, mentions};
use crate::item::{Function, block};
use crate::source::{OnFailure, Parameter, Source, Target};

/// What the body is that the checks stand round.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The user's own code.
    Function,
    /// A call of the hidden twin that implementations of a trait define.
    TraitMethod,
}

pub struct Placement {
    /// In which builds the function gets `#[track_caller]`.
    pub tracks_caller: Option<Runs>,
    /// The body goes into a closure, or its own panics would point at the caller too.
    pub is_enclosed: bool,
    pub exits: Exits,
    /// The checks on exit stand where a panic would point at the caller.
    pub exit_tracks_caller: bool,
    /// The type of the body.
    pub output: Type,
    /// The future that the body gives.
    pub future: Option<Future>,
    /// The checks and the body go into an `async` block, which this is applied to.
    pub pin: Option<TokenStream>,
    pub role: Role,
}

/// How the ways out of the body are made to meet.
#[derive(Clone, Copy, PartialEq)]
pub enum Exits {
    Unchecked,
    /// It has only its end.
    One,
    /// Each `return` and `?` has become a `break`.
    Labelled,
    Closure,
    AsyncBlock,
}

impl Placement {
    /// The type that `returns` is about.
    pub fn checked_output(&self) -> &Type {
        self.future
            .as_ref()
            .map_or(&self.output, |future| &future.output)
    }

    /// It may rewrite the function's body.
    pub fn choose(
        function: &mut Function,
        contracts: &Contracts,
        usage: &Usage,
        role: Role,
    ) -> Placement {
        let mut future = Future::of(function);
        let mut output = function.output();
        let pin = future
            .as_ref()
            .and_then(|future| move_into_future(function, future, contracts, usage, role));
        if let Some(future) = future.take_if(|_| pin.is_some()) {
            output = future.output;
        }
        let is_async = pin.is_some() || function.signature.asyncness.is_some();
        let was_tracking = function.has_attribute("track_caller");
        // The implementation's own checks need the caller too.
        let reports = if role == Role::TraitMethod {
            Some(Runs::Always)
        } else {
            reports_arguments(contracts)
        };
        let tracks_caller =
            reports.filter(|_| !is_async && !was_tracking && can_track_caller(function, role));

        if usage.has_exit {
            if usage.on_exit.iter().any(|name| name == "self") {
                reborrow_self(function);
            }
            rewrite::tell_closures_their_signature(function);
        }
        let exits = if usage.has_exit {
            gather_exits(function, is_async)
        } else {
            Exits::Unchecked
        };
        let is_enclosed =
            tracks_caller.is_some() && role == Role::Function && exits != Exits::Closure;
        let exit_tracks_caller = (was_tracking || tracks_caller.is_some()) && !is_enclosed;
        Placement {
            tracks_caller,
            is_enclosed,
            exits,
            exit_tracks_caller,
            output,
            future,
            pin,
            role,
        }
    }
}

/// Makes every way out of the body end in one place, which may rewrite the body.
fn gather_exits(function: &mut Function, is_async: bool) -> Exits {
    if !rewrite::may_exit(function.body.stream()) {
        return Exits::One;
    }
    // A closure would hide the caller's location from the body, and an `async` block would store
    // the arguments twice.
    let prefers_label = is_async || function.has_attribute("track_caller");
    if prefers_label && rewrite::break_instead_of_returning(function) {
        Exits::Labelled
    } else if is_async {
        Exits::AsyncBlock
    } else {
        Exits::Closure
    }
}

/// In which builds a bad argument is reported at a location.
fn reports_arguments(contracts: &Contracts) -> Option<Runs> {
    let on_entry = contracts
        .sources()
        .filter(|source| source.stage == Stage::Entry)
        .map(|source| &source.mode);
    let reported =
        on_entry.filter(|mode| matches!(mode.on_failure, OnFailure::Panic | OnFailure::Warn));
    reported
        .map(|mode| mode.runs)
        .filter(|runs| *runs != Runs::Never)
        .max()
}

fn can_track_caller(function: &Function, role: Role) -> bool {
    let signature = &function.signature;
    signature.abi.is_none()
        && signature.ident != "main"
        && !["no_mangle", "export_name", "wasm_bindgen"]
            .iter()
            .any(|name| function.has_attribute(name))
        && (role == Role::TraitMethod || !callable::is_opaque_closure(&signature.output))
}

/// Whether a check on exit reads what only the `async` block that holds the call can still read.
fn waits_for_a_parameter(function: &Function, contracts: &Contracts, usage: &Usage) -> bool {
    let is_lent_to_the_future = |parameter: &Parameter| {
        usage.on_exit.contains(&parameter.name)
            && (parameter.name == "self" || parameter.is_mutable_reference())
    };
    let is_after =
        |source: &Source| source.stage == Stage::Exit && !matches!(source.target, Target::Result);
    usage.has_exit
        && (contracts.sources().any(is_after)
            || function.parameters().iter().any(is_lent_to_the_future))
}

/// Makes the body that of an `async` block, if the checks must run in there.
fn move_into_future(
    function: &mut Function,
    future: &Future,
    contracts: &Contracts,
    usage: &Usage,
    role: Role,
) -> Option<TokenStream> {
    if future.is_made_by_macro && role == Role::Function {
        let (pin, block) = pinned_block(&function.body)?;
        function.body = block;
        return Some(pin);
    }
    // A key under `#[cfg]` may not be there to give its part of the future's type.
    let leaves_under_cfg = contracts
        .sources()
        .any(|source| source.mode.on_failure.is_result() && source.conditions().is_some());
    let is_needed = leaves_under_cfg && !future.is_boxed
        || future.is_made_by_macro && waits_for_a_parameter(function, contracts, usage);
    if !is_needed {
        return None;
    }
    let span = hygienic(Span::call_site());
    let body = &function.body;
    let made = quote_spanned!(span=> match () { () => #body });
    let made = if rewrite::may_exit(body.stream()) {
        quote_spanned!(span=> __rt::run(move || #made))
    } else {
        made
    };
    function.body = block(
        quote_spanned!(span=> let __future = #made; __future.await),
        span,
    );
    if future.is_made_by_macro && mentions(function.signature.output.to_token_stream(), "Send") {
        // As `#[async_trait]` does for a method with a body.
        let is_shared = function
            .parameters()
            .first()
            .filter(|first| first.name == "self")
            .map(|this| this.reference().is_some() && !this.is_mutable_reference());
        let bound = is_shared
            .map(|is_shared| syn::Ident::new(if is_shared { "Sync" } else { "Send" }, span));
        let predicates = &mut function.signature.generics.make_where_clause().predicates;
        predicates.extend(bound.map(|bound| -> syn::WherePredicate {
            syn::parse_quote!(Self: ::core::marker::#bound)
        }));
    }
    Some(if future.is_boxed {
        quote_spanned!(span=> __rt::Box::pin)
    } else {
        TokenStream::new()
    })
}
