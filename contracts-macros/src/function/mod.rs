//! `#[contract]`

mod arguments;
mod assemble;
mod body;
mod callable;
mod checks;
mod docs;
mod item;
mod rewrite;
mod sources;

use contracts_grammar::__private::check::Surroundings;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Meta};

use self::arguments::Arguments;
use self::item::Function;
pub use self::item::conditions;
use crate::contracts::{Build, Contracts};
use crate::errors::Errors;
use crate::generate::hygienic;
use crate::valid::Setting;

pub fn expand(arguments: TokenStream, item: TokenStream, build: Build) -> TokenStream {
    let mut errors = Errors::default();
    let function = errors.keep(syn::parse2(item.clone()));
    function.and_then(|function| with_checks(arguments, function, build, &mut errors)).unwrap_or_else(|| {
        // The item stays, or every use of it would be an error too.
        let (errors, item) = (errors.into_tokens(), without_contracts(item));
        quote!(#errors #item)
    })
}

fn with_checks(
    arguments: TokenStream,
    mut function: Function,
    build: Build,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let lists = [arguments].into_iter().chain(take_contracts(&mut function.attributes));
    let attributes: Vec<Arguments> = lists.map(|list| Arguments::parse(list, errors)).collect();
    let parameters = function.parameters();
    let surroundings = Surroundings {
        parameters: parameters.iter().map(|parameter| parameter.name.clone()).collect(),
        const_generics: function
            .signature
            .generics
            .const_params()
            .map(|parameter| parameter.ident.to_string())
            .collect(),
        size_parameters: None,
    };
    let fields = docs::take_fields(&mut function.attributes, &surroundings.parameters, errors);
    let sources = sources::gather(&attributes, &fields, &parameters, errors);
    let section = docs::section(&function, &surroundings.parameters, &sources, &fields);
    let mut contracts = Contracts::new(sources, &surroundings, Setting::Owning, errors)?;
    if build == Build::ContractsOff {
        contracts.turn_off();
    }

    let checks = checks::generate(&contracts, &function.signature, &parameters);
    let runtime = match attributes.iter().find_map(|attribute| attribute.runtime.as_ref()) {
        Some(path) => path.to_token_stream(),
        None => quote_spanned!(hygienic(Span::call_site())=> ::contracts_runtime),
    };
    let rest = assemble::assemble(&mut function, &checks, &runtime);
    let attributes = &function.attributes;
    Some(quote!(#(#attributes)* #section #rest))
}

/// Removes the other `#[contract]` attributes, and gives what stands inside them.
fn take_contracts(attributes: &mut Vec<Attribute>) -> Vec<TokenStream> {
    let is_contract =
        |attribute: &mut Attribute| attribute.path().segments.last().is_some_and(|last| last.ident == "contract");
    let inside = |attribute: Attribute| match attribute.meta {
        Meta::Path(_) => TokenStream::new(),
        Meta::List(list) => list.tokens,
        Meta::NameValue(pair) => pair.value.into_token_stream(),
    };
    attributes.extract_if(.., is_contract).map(inside).collect()
}

fn without_contracts(item: TokenStream) -> TokenStream {
    let strip = |input: ParseStream<'_>| {
        let (mut attributes, rest): (_, TokenStream) = (input.call(Attribute::parse_outer)?, input.parse()?);
        take_contracts(&mut attributes);
        Ok(quote!(#(#attributes)* #rest))
    };
    strip.parse2(item.clone()).unwrap_or(item)
}
