//! `#[contract]`, on whichever item it stands.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::Attribute;
use syn::parse::{ParseStream, Parser};

use crate::arguments::take_contracts;
use crate::block;
use crate::errors::Errors;
use crate::function::{self, Host};
use crate::item::Function;
use crate::source::Build;

pub fn expand(arguments: TokenStream, item: TokenStream, build: Build) -> TokenStream {
    let mut errors = Errors::default();
    let expanded = if is_block(&item) {
        block::expand(arguments, item.clone(), build, &mut errors)
    } else {
        let function = errors.keep(syn::parse2::<Function>(item.clone()));
        function
            .filter(|function| !is_wasm_shim(function))
            .map(|mut function| {
                let beside = function::add_checks(
                    &mut function,
                    Some(arguments),
                    &Host::new(build),
                    &mut errors,
                );
                quote!(#function #beside)
            })
    };
    // The item stays, or every use of it would be an error too.
    let errors = errors.into_tokens();
    let item = expanded.unwrap_or_else(|| without_contracts(item));
    quote!(#errors #item)
}

/// It looks at the outer tokens alone, as syn would go through a whole body.
fn is_block(item: &TokenStream) -> bool {
    let verdict = item.clone().into_iter().find_map(|token| match token {
        TokenTree::Ident(word) if word != "pub" && word != "unsafe" => {
            Some(word == "impl" || word == "trait")
        }
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            is_block(&group.stream()).then_some(true)
        }
        _ => None,
    });
    verdict == Some(true)
}

/// wasm-bindgen copies a function's attributes onto the shim that calls it. The function itself is checked.
fn is_wasm_shim(function: &Function) -> bool {
    function
        .signature
        .ident
        .to_string()
        .starts_with("__wasm_bindgen_generated_")
}

fn without_contracts(item: TokenStream) -> TokenStream {
    let strip = |input: ParseStream<'_>| {
        let mut attributes = input.call(Attribute::parse_outer)?;
        let rest: TokenStream = input.parse()?;
        take_contracts(&mut attributes);
        Ok(quote!(#(#attributes)* #rest))
    };
    strip.parse2(item.clone()).unwrap_or(item)
}
