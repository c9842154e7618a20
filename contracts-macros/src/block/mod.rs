//! `#[contract]` on an `impl` block or a trait.

mod conditional;
mod forward;
mod implementation;
mod traits;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Attribute, Item};

use crate::arguments::{Arguments, take_contracts};
use crate::errors::Errors;
use crate::function::Host;
use crate::item::{Function, block};
use crate::source::{Build, Mode};

/// The bodies of its methods are not parsed.
struct Block {
    attributes: Vec<Attribute>,
    /// All that stands before the braces.
    header: TokenStream,
    braces: Span,
    inner_attributes: Vec<Attribute>,
    members: Vec<Member>,
}

enum Member {
    Method(Box<Function>),
    Macro(TokenStream),
    Other(TokenStream),
}

impl Parse for Block {
    fn parse(input: ParseStream<'_>) -> syn::Result<Block> {
        let attributes = input.call(Attribute::parse_outer)?;
        let mut header = TokenStream::new();
        loop {
            let ahead = input.fork();
            if ahead.parse::<TokenTree>().is_ok() && ahead.is_empty() {
                break;
            }
            header.extend([input.parse::<TokenTree>()?]);
        }
        let content;
        let braces = syn::braced!(content in input).span.join();
        let inner_attributes = content.call(Attribute::parse_inner)?;
        let mut members = Vec::new();
        while !content.is_empty() {
            match content.parse()? {
                Member::Method(method) => {
                    let variants = conditional::variants(*method)?;
                    members.extend(variants.into_iter().map(Box::new).map(Member::Method));
                }
                other => members.push(other),
            }
        }
        Ok(Block {
            attributes,
            header,
            braces,
            inner_attributes,
            members,
        })
    }
}

impl Parse for Member {
    fn parse(input: ParseStream<'_>) -> syn::Result<Member> {
        if input.fork().parse::<Function>().is_ok() {
            return input.parse().map(Member::Method);
        }
        if input.fork().parse::<syn::ImplItemMacro>().is_ok() {
            return Ok(Member::Macro(
                input.parse::<syn::ImplItemMacro>()?.into_token_stream(),
            ));
        }
        // A constant or a type, which ends at its `;`.
        let mut tokens = TokenStream::new();
        loop {
            let token: TokenTree = input.parse()?;
            let is_last = ends_an_item(&token);
            tokens.extend([token]);
            if is_last {
                return Ok(Member::Other(tokens));
            }
        }
    }
}

/// An `$item` comes in an invisible group, with its `;` inside.
fn ends_an_item(token: &TokenTree) -> bool {
    match token {
        TokenTree::Punct(punct) => punct.as_char() == ';',
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => group
            .stream()
            .into_iter()
            .last()
            .is_some_and(|last| ends_an_item(&last)),
        _ => false,
    }
}

impl ToTokens for Block {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Block {
            attributes,
            header,
            braces,
            inner_attributes,
            members,
        } = self;
        let members = members.iter().map(|member| match member {
            Member::Method(method) => method.to_token_stream(),
            Member::Macro(tokens) | Member::Other(tokens) => tokens.clone(),
        });
        let body = block(quote!(#(#inner_attributes)* #(#members)*), *braces);
        tokens.extend(quote!(#(#attributes)* #header #body));
    }
}

impl Block {
    /// The methods that a macro call writes cannot be seen.
    fn refuse_macros(&self, errors: &mut Errors) {
        for member in &self.members {
            if let Member::Macro(call) = member {
                let help = "let the macro write the whole block, with its `#[contract]`";
                errors.at(
                    call.span(),
                    format!("a method that this macro writes would go unchecked\nhelp: {help}"),
                );
            }
        }
    }
}

/// Gives `None` if the item does not parse.
pub fn expand(
    first: TokenStream,
    item: TokenStream,
    build: Build,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let mut block: Block = errors.keep(syn::parse2(item))?;
    let lists: Vec<TokenStream> = [first]
        .into_iter()
        .chain(take_contracts(&mut block.attributes))
        .collect();
    let attributes: Vec<Arguments> = lists
        .iter()
        .map(|list| Arguments::parse(list.clone(), errors))
        .collect();
    if let Some(test) = attributes
        .iter()
        .find_map(|attribute| attribute.tests.first())
    {
        errors.at(
            test.span,
            "`test` goes on a function or a method, and not on its block",
        );
    }
    // As on a function, an attribute without keys is there for the doc comments.
    let mode = attributes
        .iter()
        .find(|attribute| attribute.keys.is_empty())
        .map_or(Mode::DEFAULT, |attribute| attribute.mode.clone());
    let host = Host {
        runtime: attributes
            .iter()
            .find_map(|attribute| attribute.runtime.as_ref()),
        mode,
        ..Host::new(build)
    };
    let header = &block.header;
    let mut tests = TokenStream::new();
    let has_contracts = match errors.keep(syn::parse2(quote!(#header {})))? {
        Item::Trait(_) if traits::wait_for_async_trait(&mut block, &lists, &host) => true,
        Item::Trait(header) => {
            // It may have lost its last contract, and its implementors still say `inherit`.
            traits::split_methods(&mut block, &header, &attributes, host, errors);
            true
        }
        Item::Impl(header) => implementation::check_methods(
            &mut block,
            &header,
            &attributes,
            host,
            &mut tests,
            errors,
        ),
        _ => false,
    };
    if !has_contracts && errors.is_empty() {
        let help =
            "give a method `#[contract(name = \"…\")]`, or `:type name: …` in its doc comment";
        errors.at(
            Span::call_site(),
            format!("this block has no contract\nhelp: {help}"),
        );
    }
    Some(quote!(#block #tests))
}
