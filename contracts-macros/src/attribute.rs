//! `#[contract]`, on whichever item it stands.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Visibility};

use crate::arguments::take_contracts;
use crate::block;
use crate::errors::Errors;
use crate::function::{self, Function, Host};
use crate::source::Build;

pub fn expand(arguments: TokenStream, item: TokenStream, build: Build) -> TokenStream {
    let mut errors = Errors::default();
    let expanded = if is_block.parse2(item.clone()).unwrap_or(false) {
        block::expand(arguments, item.clone(), build, &mut errors)
    } else {
        errors.keep(syn::parse2::<Function>(item.clone())).map(|mut function| {
            let beside = function::add_checks(&mut function, Some(arguments), &Host::new(build), &mut errors);
            quote!(#function #beside)
        })
    };
    // The item stays, or every use of it would be an error too.
    let (errors, item) = (errors.into_tokens(), expanded.unwrap_or_else(|| without_contracts(item)));
    quote!(#errors #item)
}

fn is_block(input: ParseStream<'_>) -> syn::Result<bool> {
    let _ =
        (input.call(Attribute::parse_outer)?, input.parse::<Visibility>()?, input.parse::<Option<Token![unsafe]>>()?);
    let is_block = input.peek(Token![impl]) || input.peek(Token![trait]);
    input.parse::<TokenStream>().map(|_| is_block)
}

fn without_contracts(item: TokenStream) -> TokenStream {
    let strip = |input: ParseStream<'_>| {
        let (mut attributes, rest): (_, TokenStream) = (input.call(Attribute::parse_outer)?, input.parse()?);
        take_contracts(&mut attributes);
        Ok(quote!(#(#attributes)* #rest))
    };
    strip.parse2(item.clone()).unwrap_or(item)
}
