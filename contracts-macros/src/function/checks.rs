//! The statements that go before and after a function's body.

use contracts_grammar::__private::hir::{Kind, Node};
use contracts_grammar::__private::resolve::{Runs, Stage};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;

use super::callable;
use super::future::Timing;
use super::invariants::OnExit;
use super::item::Function;
use super::layout::Layout;
use crate::contracts::{Contracts, Step};

use crate::fragment::hygienic;
use crate::generate::{self, About, Context, Wrapping, Writer};
use crate::source::{Parameter, Source, Target};
use crate::types::may_be_result;

pub struct Checks {
    pub before: TokenStream,
    /// These may read `__result`.
    pub after: Vec<(Timing, TokenStream)>,
    /// Whether any check ever runs.
    pub run: bool,
}

pub fn generate(
    function: &Function,
    parameters: &[Parameter],
    contracts: &Contracts,
    invariants: &[OnExit],
    layout: &Layout,
    may_reenter: bool,
) -> Checks {
    let span = hygienic(Span::call_site());
    let context = Context {
        function: Some(&function.signature.ident),
        parameters,
        is_in_trait: layout.is_in_trait,
        exit_tracks_caller: layout.exit_tracks_caller,
        is_boxed_future: layout.future.as_ref().is_some_and(|future| future.is_boxed),
        may_reenter,
        ..Context::default()
    };
    let mut after: Vec<_> = invariants
        .iter()
        .map(|group| (Timing::AtReturn, on_exit(group, &context)))
        .collect();
    let mut writer = Writer::new(contracts, context);
    let output = layout
        .future
        .as_ref()
        .map_or(&layout.output, |future| &future.output);
    let mut entry = TokenStream::new();
    let mut kept = TokenStream::new();
    let mut wraps = TokenStream::new();

    for stage in [Stage::Entry, Stage::Exit] {
        let is_exit = stage == Stage::Exit;
        let is_in_stage = |(_, step): &(usize, &Step)| step.source.stage == stage;
        for (
            index,
            Step {
                source, contract, ..
            },
        ) in contracts.steps.iter().enumerate().filter(is_in_stage)
        {
            let about = About::new(source, stage);
            let mut statement =
                generate::statement(&mut writer, index, &root(source, contract, output), &about);
            if matches!(source.target, Target::Result) && may_be_result(output) {
                statement = quote_spanned!(span=> if let __rt::Some(__success) = __rt::outcome(&__result).success(&__result) { #statement });
            }
            if let Some(conditions) = source.conditions() {
                statement = quote_spanned!(span=> #conditions { #statement });
            }
            if !is_exit {
                entry.extend(statement);
            } else if layout.future.is_none() || !contract.is_anything() {
                kept.extend(writer.keep_values());
                after.push((timing(source, function, layout), statement));
            }
        }
        for (
            index,
            Step {
                source, contract, ..
            },
        ) in contracts.checks().filter(is_in_stage)
        {
            if contract.functions().is_empty() {
                continue;
            }
            let (name, callable) = match source.parameter() {
                Some(parameter) => (
                    parameter.ident.clone(),
                    callable::of_parameter(parameter, function),
                ),
                None => (
                    Ident::new("__result", span),
                    callable::read(output, &function.signature.generics),
                ),
            };
            let wrap = generate::wrap(
                &mut writer,
                index,
                &Wrapping {
                    name: &name,
                    callable: &callable,
                    about: &About::new(source, Stage::Entry),
                },
            );
            kept.extend(writer.keep_values());
            if is_exit {
                after.push((Timing::AtOutput, wrap))
            } else {
                wraps.extend(wrap)
            }
        }
    }

    let is_guarded = !invariants.is_empty() || contracts.sources().any(|source| source.is_guarded);
    let guard = is_guarded
        .then(|| quote_spanned!(span=> let __is_due = __rt::are_invariants_due(#may_reenter);));
    let variables = writer.declare_owning();
    let borrowed = writer.declare_borrowing();
    let entry = if borrowed.is_empty() {
        entry
    } else {
        quote_spanned!(span=> { #borrowed #entry })
    };
    let mut before = quote!(#guard #variables #entry #kept #wraps);
    // An `async fn` should hold no variables across an `await` unless it needs them.
    if after.is_empty() && wraps.is_empty() {
        before = quote_spanned!(span=> { #before });
    }
    let run = !invariants.is_empty()
        || contracts
            .sources()
            .any(|source| source.mode.runs != Runs::Never);
    Checks { before, after, run }
}

/// The value that a key starts from.
fn root(source: &Source, contract: &Node, output: &Type) -> TokenStream {
    let span = hygienic(source.span);
    let is_whole = source.place.is_empty();
    match &source.target {
        Target::Parameter(parameter) => {
            // Reborrowing keeps a reference in its register. Only `isinstance(&T)` could tell the difference.
            let is_reborrowed = is_whole
                && parameter.reference().is_some()
                && !contract.contains(&|node| matches!(node.kind, Kind::Instance(_)));
            let star = is_reborrowed.then(|| quote_spanned!(span=> *));
            let ident = &parameter.ident;
            quote!(#star #ident)
        }
        Target::Result if source.is_invariant => quote_spanned!(span=> (*__this)),
        Target::Result if may_be_result(output) => quote_spanned!(span=> (*__success)),
        Target::Result => quote_spanned!(span=> __result),
        _ => quote_spanned!(span=> ()),
    }
}

fn timing(source: &Source, function: &Function, layout: &Layout) -> Timing {
    match (&layout.future, &source.target) {
        (Some(future), Target::Parameter(parameter)) => {
            future.timing(parameter, function, layout.is_in_trait)
        }
        (_, Target::Result) => Timing::AtOutput,
        _ => Timing::AtReturn,
    }
}

/// The invariants on `self` or on the result, in a block with variables of its own.
fn on_exit(
    OnExit {
        contracts,
        in_result,
    }: &OnExit,
    context: &Context<'_>,
) -> TokenStream {
    let span = hygienic(Span::call_site());
    let this = in_result.as_ref().map(|_| Ident::new("__this", span));
    let mut writer = Writer::new(
        contracts,
        Context {
            this,
            is_after_body: true,
            ..context.clone()
        },
    );
    let mut statements = TokenStream::new();
    for (index, step) in contracts.steps.iter().enumerate() {
        let source = &step.source;
        let root = root(source, &step.contract, &Type::Verbatim(TokenStream::new()));
        statements.extend(generate::statement(
            &mut writer,
            index,
            &root,
            &About::new(source, Stage::Exit),
        ));
    }
    let declarations = writer.declare_all();
    match in_result {
        Some(pattern) => {
            quote_spanned!(span=> match (&__result, true) { (#pattern, true) => { let __this: &Self = __this; #declarations #statements } _ => {} })
        }
        None => quote_spanned!(span=> { #declarations #statements }),
    }
}
