//! Adds the checks to a function.

mod assemble;
mod assertions;
mod callable;
mod checks;
mod declared;
mod docs;
mod future;
mod host;
mod invariants;
mod parameters;
mod placement;
mod receiver;
mod rewrite;
mod sources;
mod stacked;
mod testable;

use contracts_grammar::__private::resolve::{Runs, Stage};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::ext::IdentExt;

pub use self::assertions::Assertions;
pub use self::callable::is_closure;
use self::declared::Declared;
pub use self::host::Host;
use self::invariants::Due;
pub use self::invariants::Invariants;
use self::parameters::Usage;
use self::placement::Placement;
pub use self::placement::Role;

use crate::contracts::{Contracts, Step};
use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::inputs::{Settings, test};
use crate::item::Function;
use crate::off::{keep_binders_of_guarded, turn_off};
use crate::source::{Build, Setting, Source};
use crate::types::bare;

/// `first` stands inside the attribute that is being expanded, if that is on the function. The
/// result is the items that go beside it, or `None` if it has no contract.
pub fn add_checks(
    function: &mut Function,
    first: Option<TokenStream>,
    host: &Host<'_>,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let declared = Declared::take(function, first, host, errors)?;
    declared.refuse_misuse(function, errors);
    let tests = make_tests(function, &declared, host, errors);

    let sources = declared.invariants.sources_with(declared.sources.clone());
    let contracts = Contracts::new(&sources, &declared.surroundings, Setting::Owning, errors);
    let Some(contracts) = contracts else {
        return Some(TokenStream::new());
    };
    if errors
        .keep(stacked::refuse_sharing(function, &contracts))
        .is_none()
    {
        return Some(TokenStream::new());
    }

    if errors
        .keep(refuse_wrapping_unpacked(function, &contracts))
        .is_none()
    {
        return Some(TokenStream::new());
    }

    let invariants = declared.invariants.describe();
    let section = docs::section(function, &declared.sources, &declared.fields, invariants);
    function.attributes.extend(section);
    enforce(
        function,
        &declared.fields.warnings,
        contracts,
        &declared.invariants,
        host,
        &declared.runtime(host),
    );
    Some(tests.unwrap_or_default())
}

/// A trait's method passes on the whole argument, so a checking closure would not take its place.
fn refuse_wrapping_unpacked(function: &Function, contracts: &Contracts) -> syn::Result<()> {
    let unpacked = function.unpacked_names();
    for Step {
        source, contract, ..
    } in &contracts.steps
    {
        let is_unpacked = source
            .parameter()
            .is_some_and(|own| unpacked.iter().any(|name| name.unraw() == own.name));
        if is_unpacked && !contract.functions().is_empty() {
            let message = "the calls of a closure inside this pattern cannot be checked\nhelp: make it a parameter of its own";
            return Err(syn::Error::new(source.span, message));
        }
    }
    Ok(())
}

/// The tests that the option `test` asks for, if it is there.
fn make_tests(
    function: &Function,
    declared: &Declared,
    host: &Host<'_>,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let first = declared.tests().next()?;
    if let Some(message) = testable::obstacle(function, host) {
        errors.at(first.span, message);
        return None;
    }
    let mut all_settings = Vec::new();
    for option in declared.tests() {
        all_settings.extend(errors.keep(Settings::parse(option, function, host.implementation)));
    }
    if !errors.is_empty() {
        return None;
    }

    let invariants = declared.invariants.strict();
    let sources = invariants.sources_with(declared.sources.iter().map(Source::strict).collect());
    let surroundings = &declared.surroundings;
    // Mistakes in the contracts are reported once, for the function itself.
    let contracts = Contracts::new(
        &sources,
        surroundings,
        Setting::Owning,
        &mut Errors::default(),
    )?;
    let runtime = &declared.runtime(host);
    let mut copy = function.for_a_test();
    enforce(
        &mut copy,
        &TokenStream::new(),
        contracts,
        &invariants,
        &Host::new(Build::Checked),
        runtime,
    );
    let tested = test::Tested {
        original: function,
        copy,
        block: host.implementation,
        sources,
        surroundings,
        may_reenter: invariants.may_reenter,
        runtime,
    };
    tested.tests(&all_settings)
}

/// Rewrites the function, so that it checks the contracts and the invariants.
fn enforce(
    function: &mut Function,
    warnings: &TokenStream,
    mut contracts: Contracts,
    due: &Due,
    host: &Host<'_>,
    runtime: &TokenStream,
) {
    let assertions = Assertions::find(&function.body);
    let sizes_for_body = assertions.read_among(&contracts);
    if assertions.may_leave || host.build == Build::Checked {
        contracts.read_later = sizes_for_body
            .iter()
            .map(|size| size.name.clone())
            .collect();
    }
    let mut tripwires = TokenStream::new();
    if host.role == Role::Function && rewrite::calls_unknown_macro(function.body.stream()) {
        tripwires =
            assertions::tripwires(assertions::sizes_on_entry(&contracts).chain(&assertions.sizes));
    }
    if assertions.are_there {
        function.body = assertions.connect(&function.body, &sizes_for_body);
    }
    if host.build == Build::ContractsOff {
        turn_off(&mut contracts);
    } else {
        keep_binders_of_guarded(&mut contracts);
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
        // A later attribute's checks may be a parameter's only use, so it must not count as unused.
        usage
            .checked
            .extend(parameters.iter().map(|parameter| parameter.name.clone()));
    }
    // Each way out of the body must give the same type of future as a check that leaves.
    usage.has_exit |= future::leaves_with_another_type(function, &contracts);
    let placement = Placement::choose(function, &contracts, &usage, host.role);
    let checks = checks::generate(
        function,
        &contracts,
        due,
        &on_exit,
        &sizes_for_body,
        &placement,
    );
    let marker = stacked::marker(function, &contracts);
    let preamble = quote_spanned!(hygienic(Span::call_site())=> #marker use #runtime::__private as __rt; #tripwires #warnings);
    assemble::assemble(function, &checks, &usage, &placement, &preamble);
}
