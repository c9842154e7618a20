//! An `impl` block: its methods' contracts, its invariants, and `inherit`.

use proc_macro2::TokenStream;
use quote::quote;

use super::forward::twin_name;
use super::traits::marker;
use super::{Block, Member};
use crate::arguments::Arguments;
use crate::errors::Errors;
use crate::fragment;
use crate::function::{Assertions, Host, Invariants, add_checks};

/// Gives whether there is anything to check. The `tests` go beside the block.
pub(super) fn check_methods(
    block: &mut Block,
    header: &syn::ItemImpl,
    attributes: &[Arguments],
    host: Host<'_>,
    tests: &mut TokenStream,
    errors: &mut Errors,
) -> bool {
    let mut inherit = attributes.iter().find_map(|attribute| attribute.inherit);
    if let Some(span) = inherit
        && header.trait_.is_none()
    {
        let message = "`inherit` goes on the `impl` of a trait that has contracts, and this block \
                       implements none";
        errors.at(span, message);
        inherit = None;
    }
    let invariants = Invariants::new(attributes, header, words_in_methods(block), errors);
    if inherit.is_some() || invariants.is_some() {
        block.refuse_macros(errors);
    }
    let host = Host {
        generics: Some(&header.generics),
        invariants: invariants.as_ref(),
        implementation: Some(header),
        inherits: inherit.is_some(),
        ..host
    };
    let mut has_contracts = inherit.is_some() || invariants.is_some();
    for member in &mut block.members {
        if let Member::Method(method) = member {
            let beside = add_checks(method, None, &host, errors);
            has_contracts |= beside.is_some();
            tests.extend(beside);
            if inherit.is_some() {
                method.signature.ident = twin_name(&method.signature.ident);
            }
        }
    }
    if inherit.is_some() {
        let marker = marker();
        block.members.push(Member::Other(quote!(#marker {})));
    }
    block
        .attributes
        .extend(invariants.map(|invariants| invariants.section(&block.attributes)));
    has_contracts
}

/// The words in the methods' attributes and doc comments, among which are their contracts' variables.
fn words_in_methods(block: &Block) -> Vec<String> {
    let mut attributes = Vec::new();
    let mut in_statements = Vec::new();
    for member in &block.members {
        if let Member::Method(method) = member {
            attributes.extend(&method.attributes);
            let statements = Assertions::find(&method.body);
            in_statements.extend(statements.sizes.into_iter().map(|size| size.name));
        }
    }
    let words = fragment::words(quote!(#(#attributes)*));
    // `MxN` is two words.
    let axes = words
        .iter()
        .flat_map(|word| word.split('x'))
        .map(str::to_owned);
    axes.chain(words.iter().cloned())
        .chain(in_statements)
        .collect()
}
