//! The statements that go before and after a function's body.

use contracts_grammar::__private::hir::Node;
use contracts_grammar::__private::resolve::{Declaration, Runs, Stage};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;

use super::assertions::{make_known, unbound};
use super::callable;
use super::future::Timing;
use super::invariants::{Checked, Due, OnExit};
use super::placement::{Placement, Role};
use crate::contracts::{Contracts, Step, may_reborrow};
use crate::item::Function;

use crate::fragment::hygienic;
use crate::generate::{self, About, Context, EarlyFuture, Wrapping, Writer};
use crate::source::{OnFailure, Source, Target};
use crate::types::may_be_result;

pub struct Checks {
    pub before: TokenStream,
    /// These hand sizes to the `assert_contract!`s in the body.
    pub for_body: TokenStream,

    /// These may read `__result`.
    pub after: Vec<(Timing, TokenStream)>,
    /// Whether any of them reads a future's output, or gives one.
    pub needs_output: bool,
    /// How many of the checks leave with a type of future of their own.
    pub early_futures: usize,
    /// Whether any check ever runs.
    pub run: bool,
}

pub fn generate(
    function: &Function,
    contracts: &Contracts,
    due: &Due,
    invariants: &[OnExit],
    sizes_for_body: &[Declaration],
    placement: &Placement,
) -> Checks {
    let span = hygienic(Span::call_site());
    let parameters = function.parameters();
    let gives_a_future = function.signature.asyncness.is_some()
        || placement.future.is_some()
        || placement.pin.is_some();
    let checks_a_closure = contracts
        .steps
        .iter()
        .any(|step| !step.contract.functions().is_empty());
    let context = Context {
        function: Some(&function.signature.ident),
        parameters: &parameters,
        is_in_trait: placement.role == Role::TraitMethod,
        exit_tracks_caller: placement.exit_tracks_caller,

        may_reenter: due.may_reenter,
        variables_end_with_call: !gives_a_future && !checks_a_closure && sizes_for_body.is_empty(),
        ..Context::default()
    };
    let mut parts = Parts::default();
    for group in invariants {
        parts
            .after
            .push((Timing::AtReturn, on_exit(group, &context, function)));
    }
    let mut writer = Writer::new(contracts, context);
    for stage in [Stage::Entry, Stage::Exit] {
        parts.add_statements(&mut writer, contracts, stage, function, placement);
        parts.add_wrappers(&mut writer, contracts, stage, function, placement);
    }
    let Parts {
        mut entry,
        kept,
        wrappers,
        after,
    } = parts;

    let mut before = TokenStream::new();
    let is_asked = |source: &Source| {
        source.is_guarded
            && source.mode.runs != Runs::Never
            && !matches!(source.mode.on_failure, OnFailure::Ignore { .. })
    };
    let run_on_exit = invariants.iter().any(OnExit::runs);
    if run_on_exit || contracts.sources().any(is_asked) {
        let may_reenter = due.may_reenter;
        before = quote_spanned!(span=> let __is_due = __rt::are_invariants_due(#may_reenter););
    }
    before.extend(
        function
            .unpacked
            .iter()
            .map(|unpacked| unpacked.statement.clone()),
    );
    let variables = writer.declare_owning();
    let borrowed = writer.declare_borrowing();
    if !borrowed.is_empty() {
        entry = quote_spanned!(span=> { #borrowed #entry });
    }
    before.extend([variables, entry, kept, wrappers.clone()]);
    // An `async fn` should hold no variables across an `await` unless it needs them.
    if after.is_empty() && wrappers.is_empty() && sizes_for_body.is_empty() {
        before = quote_spanned!(span=> { #before });
    }
    let run = run_on_exit
        || contracts
            .sources()
            .any(|source| source.mode.runs != Runs::Never);
    let mut for_body = TokenStream::new();
    for size in sizes_for_body {
        let value = writer.size_as_variable(&size.name).filter(|_| run);
        for_body.extend(make_known(size, &value.unwrap_or_else(|| unbound(size))));
    }
    let needs_output = contracts.steps.iter().any(|step| {
        let source = &step.source;
        let reads = matches!(source.target, Target::Result) && !step.contract.is_anything();
        reads
            || source.mode.on_failure.is_result()
                && timing(source, function, placement) == Timing::AtOutput
    });
    Checks {
        before,
        for_body,
        after,
        needs_output,
        run,
        early_futures: writer.count_early_futures(),
    }
}

/// The statements, by where they go.
#[derive(Default)]
struct Parts {
    /// The checks on entry.
    entry: TokenStream,
    /// These read the `$values` that later checks need, before the body can change them.
    kept: TokenStream,
    /// These put checking closures in the place of the arguments that are closures.
    wrappers: TokenStream,
    after: Vec<(Timing, TokenStream)>,
}

impl Parts {
    fn add_statements(
        &mut self,
        writer: &mut Writer<'_>,
        contracts: &Contracts,
        stage: Stage,
        function: &Function,
        placement: &Placement,
    ) {
        let span = hygienic(Span::call_site());
        let output = placement.checked_output();
        for (
            index,
            Step {
                source, contract, ..
            },
        ) in contracts.steps.iter().enumerate()
        {
            if source.stage != stage {
                continue;
            }
            let root = root(source, contract, output);
            let timing = timing(source, function, placement);
            // A check that waits for the future gives its output, and any other must give a future.
            let future = placement
                .future
                .as_ref()
                .filter(|_| timing == Timing::AtReturn);
            writer.leave_with(future.map(|future| EarlyFuture {
                output: future.output.clone(),
                is_boxed: future.is_boxed,
            }));
            let mut statement =
                generate::statement(writer, index, &root, &About::new(source, stage));
            writer.leave_with(None);
            if matches!(source.target, Target::Result) && may_be_result(output) {
                statement = quote_spanned! {span=>
                    if let __rt::Some(__success) = __rt::outcome(&__result).success(&__result) {
                        #statement
                    }
                };
            }
            if let Some(conditions) = source.conditions() {
                statement = quote_spanned!(span=> #conditions { #statement });
            }
            if stage == Stage::Entry {
                self.entry.extend(statement);
            } else if placement.future.is_none() || !contract.is_anything() {
                self.kept.extend(writer.keep_values());
                self.after.push((timing, statement));
            }
        }
    }

    /// For the contracts with `fn(…)`.
    fn add_wrappers(
        &mut self,
        writer: &mut Writer<'_>,
        contracts: &Contracts,
        stage: Stage,
        function: &Function,
        placement: &Placement,
    ) {
        for (
            index,
            Step {
                source, contract, ..
            },
        ) in contracts.checks()
        {
            if source.stage != stage || contract.functions().is_empty() {
                continue;
            }
            let (name, callable) = match source.parameter() {
                Some(parameter) => (
                    parameter.ident.clone(),
                    callable::of_parameter(parameter, function),
                ),
                None => (
                    Ident::new("__result", hygienic(Span::call_site())),
                    callable::read(placement.checked_output(), &function.signature.generics),
                ),
            };
            let wrapping = Wrapping {
                name: &name,
                callable: &callable,
                about: &About::new(source, Stage::Entry),
            };
            let wrapper = generate::wrap(writer, index, &wrapping);
            self.kept.extend(writer.keep_values());
            match stage {
                Stage::Invariant | Stage::Entry => self.wrappers.extend(wrapper),
                Stage::Exit => self.after.push((Timing::AtOutput, wrapper)),
            }
        }
    }
}

/// The value that a key starts from.
fn root(source: &Source, contract: &Node, output: &Type) -> TokenStream {
    let span = hygienic(source.span);
    let is_whole = source.place.is_empty();
    match &source.target {
        Target::Parameter(parameter) => {
            // Reborrowing keeps a reference in its register.
            let is_reborrowed =
                is_whole && parameter.reference().is_some() && may_reborrow(contract);
            let star = is_reborrowed.then(|| quote_spanned!(span=> *));
            let ident = &parameter.ident;
            quote!(#star #ident)
        }

        Target::Result if may_be_result(output) => quote_spanned!(span=> (*__success)),
        Target::Result => quote_spanned!(span=> __result),
        _ => quote_spanned!(span=> ()),
    }
}

fn timing(source: &Source, function: &Function, placement: &Placement) -> Timing {
    let timing = match (&placement.future, &source.target) {
        _ if source.stage == Stage::Entry => Timing::AtReturn,
        (Some(future), Target::Parameter(parameter)) => {
            future.timing(parameter, function, placement.role == Role::TraitMethod)
        }
        (_, Target::Result) => Timing::AtOutput,
        _ => Timing::AtReturn,
    };
    // The code of a check that leaves depends on where it stands, so that must be settled here.
    if timing == Timing::ByEdition && source.mode.on_failure.is_result() {
        Timing::AtOutput
    } else {
        timing
    }
}

/// The invariants on `self` or on the result, in a block with variables of its own.
fn on_exit(
    OnExit { contracts, value }: &OnExit,
    context: &Context<'_>,
    function: &Function,
) -> TokenStream {
    let span = hygienic(Span::call_site());
    let this = Ident::new("__this", span);
    // A key's method may need `&mut self`, which `__this` cannot give.
    let stays_self = contracts.sources().any(Source::calls_a_method);
    let subject = match value {
        Checked::Receiver(receiver) if stays_self => receiver,
        Checked::Receiver(_) | Checked::InResult(_) => &this,
    };
    let context = Context {
        this: Some(subject.clone()),
        is_after_body: true,
        ..context.clone()
    };
    let mut writer = Writer::new(contracts, context);
    let mut statements = TokenStream::new();
    for (index, Step { source, .. }) in contracts.steps.iter().enumerate() {
        let root = match source.target {
            Target::Nothing => quote_spanned!(span=> ()),
            _ => quote_spanned!(span=> (*#subject)),
        };
        statements.extend(generate::statement(
            &mut writer,
            index,
            &root,
            &About::new(source, Stage::Exit),
        ));
    }
    let declarations = writer.declare_all();
    match value {
        Checked::InResult(ty) => quote_spanned! {span=>
            if let __rt::Some(#this) = __rt::find::<#ty, _, _>(&__result).get(&__result) { #declarations #statements }
        },
        Checked::Receiver(receiver) => {
            let borrow = borrow_on_exit(receiver, function);
            quote_spanned!(span=> { let #this = #borrow; #declarations #statements })
        }
    }
}

/// If the result still borrows `self`, rustc's error points at the method, and names this macro.
fn borrow_on_exit(receiver: &Ident, function: &Function) -> TokenStream {
    let span = hygienic(function.signature.ident.span());
    quote_spanned!(span=> __rt::__write_the_lifetime_in_the_result_type_or_move_this_method_to_another_block!(#receiver))
}
