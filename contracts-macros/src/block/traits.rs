//! A trait. Each method becomes a provided one, which checks and calls a hidden twin, and `inherit`
//! renames an implementation's methods to those twins. It cannot see which have contracts, so all have one.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Attribute;

use super::forward::{forward, pass_on_future, twin};
use super::{Block, Member};
use crate::arguments::Arguments;
use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::function::{Host, Role, add_checks};
use crate::source::runtime_path;

/// A required method that only `inherit` writes. Its name is the advice in rustc's error.
pub(super) fn marker() -> TokenStream {
    quote_spanned!(hygienic(Span::call_site())=> #[doc(hidden)] fn __put_contract_inherit_on_this_impl(&self))
}

/// `#[async_trait]` would ask `Sync` of a provided `async fn`, so it must go first, while the
/// methods are still required. If it has not, this moves the attributes below it.
pub(super) fn wait_for_async_trait(
    block: &mut Block,
    lists: &[TokenStream],
    host: &Host<'_>,
) -> bool {
    let is_async_trait = |attribute: &Attribute| {
        attribute
            .path()
            .segments
            .last()
            .is_some_and(|last| last.ident == "async_trait")
    };
    if !block.attributes.iter().any(is_async_trait) {
        return false;
    }
    let runtime = runtime_path(host.runtime);
    let again = |list| -> Attribute { syn::parse_quote!(#[#runtime::contract(#list)]) };
    block.attributes.extend(lists.iter().map(again));
    true
}

pub(super) fn split_methods(
    block: &mut Block,
    header: &syn::ItemTrait,
    attributes: &[Arguments],
    host: Host<'_>,
    errors: &mut Errors,
) {
    for attribute in attributes {
        if let Some(key) = attribute.keys.first() {
            errors.at(
                key.contract.span(),
                "a trait has no invariants\nhelp: put this on a method, or on an `impl` block",
            );
        }
        if let Some(inherit) = attribute.inherit {
            errors.at(
                inherit,
                "`inherit` goes on each `impl`; the trait itself takes a plain `#[contract]`",
            );
        }
    }
    block.refuse_macros(errors);
    let host = Host {
        generics: Some(&header.generics),
        role: Role::TraitMethod,
        ..host
    };
    let name = &header.ident;
    let arguments = header.generics.split_for_impl().1;
    let mut twins = Vec::new();

    for member in &mut block.members {
        if let Member::Method(method) = member {
            twins.push(Member::Method(Box::new(twin(method))));
            forward(method, &quote!(<Self as #name #arguments>));
            if add_checks(method, None, &host, errors).is_some() {
                continue;
            }
            if method.signature.asyncness.is_some() {
                pass_on_future(method);
            } else if method.signature.abi.is_none() && !method.has_attribute("track_caller") {
                // An implementation may add contracts, whose reports need the caller.
                method.attributes.push(syn::parse_quote!(#[track_caller]));
            }
        }
    }
    let marker = marker();
    block
        .members
        .extend(twins.into_iter().chain([Member::Other(quote!(#marker;))]));
    let note = " \n Each implementation needs `#[contract(inherit)]`.";
    block
        .attributes
        .push(syn::parse_quote!(#[cfg_attr(doc, doc = #note)]));
}
