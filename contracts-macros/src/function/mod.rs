//! Adds the checks to a function.

mod assemble;
mod callable;
mod checks;
mod docs;
mod future;
mod invariants;
mod item;
mod layout;
mod parameters;
mod rewrite;
mod sources;
mod stacked;

use contracts_grammar::__private::resolve::{Runs, Stage, Surroundings};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;

pub use self::callable::is_closure;
use self::invariants::Due;
pub use self::invariants::Invariants;
pub use self::item::{Function, Pattern, block, conditions};
use self::layout::Layout;
use self::parameters::Usage;
use crate::arguments::{Arguments, take_contracts};
use crate::contracts::Contracts;
use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::inputs::test;
use crate::source::{Build, Mode, Setting};
use crate::types::bare;

/// What the function stands in.
pub struct Host<'a> {
    pub build: Build,
    pub runtime: Option<&'a syn::Path>,
    /// Those of the `impl` block or the trait, if that has the attribute.
    pub generics: Option<&'a syn::Generics>,
    /// For doc lines, where the function has no attribute.
    pub mode: Mode,
    pub invariants: Option<&'a Invariants>,
    /// The body only calls a trait method's twin.
    pub is_forwarding: bool,
}

impl Host<'_> {
    pub fn new(build: Build) -> Self {
        Host {
            build,
            runtime: None,
            generics: None,
            mode: Mode::DEFAULT,
            invariants: None,
            is_forwarding: false,
        }
    }
}

pub fn runtime_path(path: Option<&syn::Path>) -> TokenStream {
    path.map_or_else(
        || quote_spanned!(hygienic(Span::call_site())=> ::contracts_runtime),
        ToTokens::to_token_stream,
    )
}

/// `first` stands inside the attribute that is being expanded, if that is on the function. The result
/// is the items that go beside it, or `None` if it has no contract.
pub fn add_checks(
    function: &mut Function,
    first: Option<TokenStream>,
    host: &Host<'_>,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let lists = first
        .into_iter()
        .chain(take_contracts(&mut function.attributes));
    let attributes: Vec<Arguments> = lists.map(|list| Arguments::parse(list, errors)).collect();
    let parameters = function.parameters();
    let original = function.attributes.clone();
    let generics = host
        .generics
        .into_iter()
        .chain([&function.signature.generics]);
    let surroundings = Surroundings {
        parameters: parameters
            .iter()
            .map(|parameter| parameter.name.clone())
            .collect(),
        const_generics: generics
            .flat_map(syn::Generics::const_params)
            .map(|parameter| parameter.ident.to_string())
            .collect(),
        size_parameters: None,
    };
    let fields = docs::take_fields(&mut function.attributes, &surroundings.parameters, errors);
    let own = sources::gather(&attributes, &fields, &parameters, &host.mode, errors);
    let due = host
        .invariants
        .map(|invariants| invariants.due_in(function, &parameters))
        .unwrap_or_default();
    if own.is_empty() && due.is_empty() && attributes.is_empty() {
        function.attributes = original;
        return None;
    }
    refuse_misuse(function, &attributes, own.is_empty(), errors);
    let section = docs::section(function, &own, &fields, &due);

    let runtime = runtime_path(
        attributes
            .iter()
            .find_map(|attribute| attribute.runtime.as_ref())
            .or(host.runtime),
    );
    let test = attributes
        .iter()
        .find_map(|attribute| attribute.test)
        .and_then(|option| {
            if let Some(obstacle) = test::obstacle(function, host.generics.is_some()) {
                let help = "test it through a plain function, or with `inputs!`";
                errors.at(
                    option,
                    format!(
                        "`test` cannot make the calls for a function that {obstacle}\nhelp: {help}"
                    ),
                );
            }
            let mut copy = function.for_a_test();
            let sources = test::strict(&own);
            let contracts = Contracts::new(
                &sources,
                &surroundings,
                Setting::Owning,
                &mut Errors::default(),
            )
            .filter(|_| errors.is_empty())?;
            enforce(
                &mut copy,
                contracts,
                &Due::default(),
                &Host::new(Build::Checked),
                &runtime,
            );
            test::test(&copy, function, sources, &surroundings, &runtime)
        });
    let contracts = Contracts::new(
        &due.sources_with(own),
        &surroundings,
        Setting::Owning,
        errors,
    );
    let Some(contracts) =
        contracts.filter(|contracts| stacked::shares_nothing(function, contracts, errors))
    else {
        return Some(TokenStream::new());
    };
    function.attributes.push(section);
    enforce(function, contracts, &due, host, &runtime);
    Some(test.unwrap_or_default())
}

fn enforce(
    function: &mut Function,
    mut contracts: Contracts,
    due: &Due,
    host: &Host<'_>,
    runtime: &TokenStream,
) {
    if host.build == Build::ContractsOff {
        crate::off::turn_off(&mut contracts);
    }
    if let syn::Type::Never(_) = bare(&function.output()) {
        for step in &mut contracts.steps {
            if step.source.stage == Stage::Exit {
                step.source.mode.runs = Runs::Never;
            }
        }
    }
    let parameters = function.parameters();
    let on_exit = due.on_exit(host.build);
    let mut usage = Usage::of(&contracts, &on_exit, &parameters);
    if stacked::may_follow(function) {
        // Its checks may be the only use of a parameter, which must then not be reported as unused.
        usage
            .checked
            .extend(parameters.iter().map(|parameter| parameter.name.clone()));
    }
    let layout = Layout::choose(function, &contracts, &usage, host.is_forwarding);
    let checks = checks::generate(
        function,
        &parameters,
        &contracts,
        &on_exit,
        &layout,
        due.may_reenter,
    );
    let marker = stacked::marker(function, &contracts);
    let preamble =
        quote_spanned!(hygienic(Span::call_site())=> #marker use #runtime::__private as __rt;);
    assemble::assemble(function, &checks, &usage, &layout, &preamble);
}

fn refuse_misuse(
    function: &Function,
    attributes: &[Arguments],
    has_no_contract: bool,
    errors: &mut Errors,
) {
    if let Some(inherit) = attributes.iter().find_map(|attribute| attribute.inherit) {
        errors.at(
            inherit,
            "`inherit` goes on the `impl` of a trait that has contracts, not on a function",
        );
    } else if let Some(constness) = function.signature.constness {
        errors.at(
            constness.span(),
            "a `const fn` cannot have a contract, as checks cannot run at compile time",
        );
    } else if !function.has_body {
        let help =
            "put `#[contract]` on the trait too, and `#[contract(inherit)]` on each implementation";
        errors.at(
            function.signature.ident.span(),
            format!("a function without a body has nowhere to check a contract\nhelp: {help}"),
        );
    } else if has_no_contract && !attributes.is_empty() && errors.is_empty() {
        let help = "write `#[contract(name = \"…\")]`, or `:type name: …` in its doc comment";
        errors.at(
            function.signature.ident.span(),
            format!("this function has no contract\nhelp: {help}"),
        );
    }
}
