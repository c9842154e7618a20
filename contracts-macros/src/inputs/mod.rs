//! `inputs!`, and the option `test`.

mod entries;
mod recipe;
mod settings;
mod spec;
mod support;
pub mod test;

use contracts_grammar::__private::resolve::Surroundings;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, Token};

use self::entries::Entries;
use self::recipe::recipe;
pub use self::settings::Settings;
pub use self::spec::{Names, specify_name};
use crate::contracts::Contracts;
use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::source::{Mode, Parameter, Setting, Source, Target};

const MOST_ENTRIES: usize = 12;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let parsed = errors.keep(parse.parse2(input));
    parsed
        .and_then(|(runtime, parameters, sources)| {
            strategy(&runtime, parameters, sources, &mut errors)
        })
        .unwrap_or_else(|| {
            let errors = errors.into_tokens();
            quote!({ #errors })
        })
}

fn parse(input: ParseStream<'_>) -> syn::Result<(TokenTree, Vec<Parameter>, Vec<Source>)> {
    let usage = |error: syn::Error| {
        syn::Error::new(
            error.span(),
            "expected an entry like `v: Vec<f64> = \"list[N](finite)\"`",
        )
    };
    let runtime = input.parse()?;
    let mut parameters = Vec::<Parameter>::new();
    let mut sources = Vec::new();
    while input.parse::<Option<Token![,]>>()?.is_some()
        && (!input.is_empty() || parameters.is_empty())
    {
        let mut target = Target::Nothing;
        if !input.peek(LitStr) {
            let ident: Ident = input.parse().map_err(usage)?;
            input.parse::<Token![:]>().map_err(usage)?;
            let ty = input.parse()?;
            let name = ident.unraw().to_string();
            if parameters.len() == MOST_ENTRIES || parameters.iter().any(|other| other.name == name)
            {
                return Err(syn::Error::new(
                    ident.span(),
                    "`inputs!` takes up to 12 entries, each with a name of its own",
                ));
            }
            let parameter = Parameter {
                ident,
                name,
                ty: Some(ty),
                conditions: TokenStream::new(),
            };
            target = Target::Parameter(Box::new(parameter.clone()));
            parameters.push(parameter);
            if input.parse::<Option<Token![=]>>()?.is_none() {
                continue;
            }
        }
        let contract: LitStr = input.parse().map_err(usage)?;
        sources.push(Source::new(
            contract.value(),
            contract.span(),
            target,
            Mode::DEFAULT,
        ));
    }
    Ok((runtime, parameters, sources))
}

fn strategy(
    runtime: &TokenTree,
    parameters: Vec<Parameter>,
    sources: Vec<Source>,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let surroundings = Surroundings {
        parameters: parameters
            .iter()
            .map(|parameter| parameter.name.clone())
            .collect(),
        ..Surroundings::default()
    };
    let entries = Entries {
        parameters,
        ..Entries::default()
    };
    let recipe = recipe(
        Contracts::new(&sources, &surroundings, Setting::Borrowing, errors)?,
        &entries,
    );
    let values = (0..entries.parameters.len()).map(|index| entries.build(index));
    Some(quote_spanned! {hygienic(Span::call_site())=> {
        use #runtime::__private as __rt;
        #recipe.strategy(|__made| { let __inputs = (#(#values),*); __rt::Some(__inputs) })
    }})
}
