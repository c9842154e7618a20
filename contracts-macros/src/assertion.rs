//! `assert_contract!`

use contracts_grammar::__private::resolve::{Stage, Surroundings};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::arguments::{Arguments, Key};
use crate::body_sizes::{self, Mark, lent_scope, lent_size, sizes_among, tripwire};
use crate::contracts::{self, Contracts};
use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::generate::{self, About, Context, Writer};
use crate::off::turn_off;
use crate::source::{Build, Parameter, Setting, Target, runtime_path};

/// Where a statement gets its sizes.
#[derive(Clone, Copy, PartialEq)]
pub enum Sizes {
    OfItsOwn,
    FromTheAttribute,
}

pub fn expand(input: TokenStream, build: Build) -> TokenStream {
    let mut errors = Errors::default();
    let (mark, input) = Mark::take(input);
    let arguments = Arguments::parse(input, &mut errors);
    let sizes = if mark.is_some() {
        Sizes::FromTheAttribute
    } else {
        Sizes::OfItsOwn
    };
    let Some(mut contracts) = read(&arguments, sizes, &mut errors) else {
        let errors = errors.into_tokens();
        return quote!({ #errors });
    };
    if mark.is_some_and(|mark| mark.must_bind) {
        contracts.read_later = sizes_among(&contracts.variables)
            .map(|size| size.name.clone())
            .collect();
    }
    if build == Build::ContractsOff {
        turn_off(&mut contracts);
    }
    let runtime = runtime_path(arguments.runtime.as_ref());
    let statements = statements(&contracts, mark);
    quote_spanned!(hygienic(Span::call_site())=> { use #runtime::__private as __rt; #statements })
}

/// Gives `None` if there is any error.
pub fn read(arguments: &Arguments, sizes: Sizes, errors: &mut Errors) -> Option<Contracts> {
    for option in arguments
        .inherit
        .into_iter()
        .chain(arguments.tests.iter().map(|test| test.span))
    {
        errors.at(
            option,
            "this option goes on `#[contract]`, and not on a statement",
        );
    }
    if arguments.keys.is_empty() && errors.is_empty() {
        errors.at(Span::call_site(), "expected `name = \"contract\"`");
    }
    let mut sources = Vec::new();
    for key in &arguments.keys {
        if let Some(target) = errors.keep(target_of(key)) {
            sources.push(arguments.source_of(key, target));
        }
    }
    let mut surroundings = Surroundings::default();
    if sizes == Sizes::FromTheAttribute {
        let trees: Vec<_> = sources
            .iter()
            .filter_map(|source| contracts::read(&source.text).ok())
            .collect();
        surroundings = body_sizes::surroundings(&trees);
    }
    Contracts::new(&sources, &surroundings, Setting::Borrowing, errors)
}

fn target_of(key: &Key) -> syn::Result<Target> {
    let is_result = key
        .name
        .as_ref()
        .is_some_and(|name| name == "returns" || name == "return");
    if is_result || key.stage == Stage::Exit {
        let message = "a statement checks values where it stands\nhelp: `returns` and `after` go on `#[contract]`";
        return Err(syn::Error::new(key.contract.span(), message));
    }
    let Some(ident) = &key.name else {
        return Ok(Target::Nothing);
    };
    Ok(Target::Parameter(Box::new(Parameter::untyped(
        ident.clone(),
    ))))
}

fn statements(contracts: &Contracts, mark: Option<Mark>) -> TokenStream {
    let span = hygienic(Span::call_site());
    let context = Context {
        sizes_are_given: mark.is_some(),
        outer_scope: mark.map(|mark| lent_scope(mark.span)),
        ..Context::default()
    };
    let mut writer = Writer::new(contracts, context);
    let mut checks = TokenStream::new();
    for (index, step) in contracts.steps.iter().enumerate() {
        let root = match step.source.parameter() {
            Some(Parameter { ident, .. }) => quote!(#ident),
            None => quote_spanned!(span=> ()),
        };
        checks.extend(generate::statement(
            &mut writer,
            index,
            &root,
            &About::in_body(&step.source),
        ));
    }

    let mut before = writer.declare_all();
    let mut after = TokenStream::new();
    for size in sizes_among(&contracts.variables) {
        let own = writer.variable_ident(&size.name);
        if let Some(mark) = mark {
            let lent = lent_size(&size.name, hygienic_at(mark.span, contracts));
            before.extend(quote_spanned!(span=> __rt::swap(&mut #own, &mut #lent);));
            after.extend(quote_spanned!(span=> __rt::swap(&mut #own, &mut #lent);));
        } else {
            let tripwire = tripwire(&size.name, span);
            before.extend(quote_spanned!(span=> let #tripwire = ();));
        }
    }
    quote!(#before #checks #after)
}

/// So that a size which the attribute has not declared is an error at the contract.
fn hygienic_at(hygiene: Span, contracts: &Contracts) -> Span {
    contracts
        .sources()
        .next()
        .map_or(hygiene, |source| hygiene.located_at(source.span))
}
