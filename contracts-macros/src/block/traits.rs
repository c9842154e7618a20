//! A trait. Each method becomes a provided one, which checks and calls a hidden twin, and `inherit`
//! renames an implementation's methods to those twins. It cannot see which have contracts, so all have one.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Attribute, FnArg, GenericParam, Pat, Type};

use super::{Block, Member};
use crate::arguments::{Arguments, take_contracts};
use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::function::{Host, Role, add_checks, is_closure, runtime_path};
use crate::item::{Function, Pattern, block, conditions};
use crate::types::{bare, is_named};

pub(super) fn twin_name(method: &Ident) -> Ident {
    Ident::new(&format!("__unchecked_{}", method.unraw()), method.span())
}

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

/// Gives whether there is anything to check.
pub(super) fn split_methods(
    block: &mut Block,
    header: &syn::ItemTrait,
    attributes: &[Arguments],
    host: Host<'_>,
    errors: &mut Errors,
) -> bool {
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
    let mut has_contracts = false;
    for member in &mut block.members {
        if let Member::Method(method) = member {
            twins.push(Member::Method(Box::new(twin(method))));
            forward(method, &quote!(<Self as #name #arguments>));
            if add_checks(method, None, &host, errors).is_some() {
                has_contracts = true;
            } else if method.signature.asyncness.is_none()
                && method.signature.abi.is_none()
                && !method.has_attribute("track_caller")
            {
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
    has_contracts
}

/// Whether an attribute speaks to the callers of a method, and not of its body.
fn is_for_callers(attribute: &Attribute) -> bool {
    ["deprecated", "doc", "must_use"]
        .iter()
        .any(|name| attribute.path().is_ident(name))
}

fn twin(method: &Function) -> Function {
    let mut twin = method.clone();
    take_contracts(&mut twin.attributes);
    twin.attributes
        .retain(|attribute| !is_for_callers(attribute));
    twin.attributes.push(syn::parse_quote!(#[doc(hidden)]));
    twin.signature.ident = twin_name(&method.signature.ident);
    twin
}

/// Gives the method a body that calls its twin. `owner` is the trait, as `Self` implements it.
fn forward(method: &mut Function, owner: &TokenStream) {
    let span = hygienic(Span::call_site());
    let mut contracts = method.attributes.clone();
    let contracts = take_contracts(&mut contracts);
    let is_shared = |attribute: &Attribute| {
        ["allow", "cfg", "track_caller"]
            .iter()
            .any(|name| attribute.path().is_ident(name))
    };
    method
        .attributes
        .retain(|attribute| is_for_callers(attribute) || is_shared(attribute));
    method.attributes.extend(
        contracts
            .iter()
            .map(|list| -> Attribute { syn::parse_quote!(#[contract(#list)]) }),
    );
    method
        .attributes
        .push(syn::parse_quote_spanned!(span=> #[inline]));
    if !method.has_body {
        let note = " \n Each implementation must define this method.";
        method
            .attributes
            .push(syn::parse_quote!(#[cfg_attr(doc, doc = #note)]));
    }
    if moves_self(method) {
        method
            .signature
            .generics
            .make_where_clause()
            .predicates
            .push(syn::parse_quote!(Self: ::core::marker::Sized));
    }

    let signature = &mut method.signature;
    let arguments: Vec<TokenStream> = signature
        .inputs
        .iter_mut()
        .enumerate()
        .map(|(index, input)| argument(input, index))
        .collect();
    let generics = signature
        .generics
        .params
        .iter()
        .filter_map(|parameter| match parameter {
            // The twin may get a checking closure in its place.
            GenericParam::Type(ty) if is_closure(&ty.ident, &signature.generics) => Some(quote!(_)),
            GenericParam::Type(syn::TypeParam { ident, .. })
            | GenericParam::Const(syn::ConstParam { ident, .. }) => Some(quote!(#ident)),
            GenericParam::Lifetime(_) => None,
        });
    let twin = twin_name(&signature.ident);
    let mut call = quote_spanned!(span=> #owner::#twin::<#(#generics),*>(#(#arguments),*));
    if matches!(signature.safety, syn::Safety::Unsafe(_)) {
        call = quote_spanned!(span=> (unsafe { #call }));
    }
    let wait = signature.asyncness.map(|_| quote_spanned!(span=> .await));
    method.body = block(quote!(#call #wait), span);
    method.has_body = true;
    method.inner_attributes.clear();
}

/// A provided method can take or give a `Self` only if that is `Sized`.
fn moves_self(method: &Function) -> bool {
    fn has_self(ty: &Type) -> bool {
        is_named(ty, &["Self"])
            || matches!(bare(ty), Type::Tuple(tuple) if tuple.elems.iter().any(has_self))
    }

    let is_moved = |input: &FnArg| matches!(input, FnArg::Typed(typed) if has_self(&typed.ty));
    let takes_self = method
        .parameters()
        .first()
        .is_some_and(|first| first.ty.as_ref().is_some_and(has_self));
    takes_self || method.signature.inputs.iter().any(is_moved) || has_self(&method.output())
}

/// What passes a parameter on. A pattern that names all of its value also builds that again.
fn argument(input: &mut FnArg, index: usize) -> TokenStream {
    let typed = match input {
        FnArg::Typed(typed) => typed,
        FnArg::Receiver(receiver) => {
            receiver.mutability = None;
            return receiver.self_token.to_token_stream();
        }
    };
    if Pattern::of(&mut typed.pat).leaves_some {
        *typed.pat = Pat::Verbatim(
            Ident::new(&format!("argument{index}"), hygienic(Span::call_site()))
                .into_token_stream(),
        );
    }
    typed
        .attrs
        .retain(|attribute| attribute.path().is_ident("cfg"));
    let conditions = conditions(&typed.attrs);
    let pattern = &typed.pat;
    quote!(#conditions #pattern)
}
