//! `#[cfg_attr(…)]` on a method. rustc expands it only after the block's own macro has run.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

use crate::arguments::take_contracts;
use crate::item::{Function, attribute};

/// Each condition doubles the number of copies of its method.
const MOST_CONDITIONS: usize = 6;

/// One attribute, and the conditions of the `cfg_attr`s round it.
pub struct Conditional {
    conditions: Vec<TokenStream>,
    pub plain: Attribute,
}

impl Conditional {
    pub fn all_in(attributes: &[Attribute]) -> Vec<Conditional> {
        let mut all = Vec::new();
        for attribute in attributes {
            collect(attribute, &[], &mut all);
        }
        all
    }

    pub fn is_one_of(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.plain.path().is_ident(name))
    }

    fn is_conditional_contract(&self) -> bool {
        !self.conditions.is_empty() && !take_contracts(&mut vec![self.plain.clone()]).is_empty()
    }

    fn condition(&self) -> TokenStream {
        let conditions = &self.conditions;
        quote!(all(#(#conditions),*))
    }

    pub fn to_attribute(&self) -> Attribute {
        if self.conditions.is_empty() {
            return self.plain.clone();
        }
        let condition = self.condition();
        let meta = &self.plain.meta;
        attribute("cfg_attr", Some(quote!(#condition, #meta)))
    }
}

fn collect(attribute: &Attribute, conditions: &[TokenStream], all: &mut Vec<Conditional>) {
    let Some((condition, inner)) = open_cfg_attr(attribute) else {
        return all.push(Conditional {
            conditions: conditions.to_vec(),
            plain: attribute.clone(),
        });
    };
    let conditions = [conditions, &[condition]].concat();
    for meta in inner {
        collect(
            &Attribute {
                meta,
                ..attribute.clone()
            },
            &conditions,
            all,
        );
    }
}

fn open_cfg_attr(attribute: &Attribute) -> Option<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let list = attribute
        .meta
        .require_list()
        .ok()
        .filter(|list| list.path.is_ident("cfg_attr"))?;
    let parser = |input: ParseStream<'_>| {
        let mut condition = TokenStream::new();
        while !input.peek(Token![,]) {
            condition.extend([input.parse::<TokenTree>()?]);
        }
        input.parse::<Token![,]>()?;
        Ok((condition, Punctuated::parse_terminated(input)?))
    };
    parser.parse2(list.tokens.clone()).ok()
}

/// A copy of the method for each way in which its contracts' conditions can turn out. Each has a
/// `#[cfg]`, and plain contracts.
pub fn variants(method: Function) -> syn::Result<Vec<Function>> {
    let attributes = Conditional::all_in(&method.attributes);
    let mut conditions: Vec<TokenStream> = Vec::new();
    let position_in = |conditions: &[TokenStream], contract: &Conditional| {
        conditions
            .iter()
            .position(|known| known.to_string() == contract.condition().to_string())
    };
    for contract in attributes
        .iter()
        .filter(|attribute| attribute.is_conditional_contract())
    {
        if position_in(&conditions, contract).is_none() {
            conditions.push(contract.condition());
        }
    }
    if conditions.is_empty() {
        return Ok(vec![method]);
    }
    if conditions.len() > MOST_CONDITIONS {
        let message = format!(
            "a method's contracts can stand under at most {MOST_CONDITIONS} different conditions"
        );
        return Err(syn::Error::new(method.signature.ident.span(), message));
    }

    let mut variants = Vec::new();
    for outcomes in 0..1_usize << conditions.len() {
        let holds = |position: usize| outcomes >> position & 1 == 1;
        let mut variant = Function {
            attributes: Vec::new(),
            ..method.clone()
        };
        for (position, condition) in conditions.iter().enumerate() {
            let condition = if holds(position) {
                condition.clone()
            } else {
                quote!(not(#condition))
            };
            variant.attributes.push(attribute("cfg", Some(condition)));
        }
        for attribute in &attributes {
            if !attribute.is_conditional_contract() {
                variant.attributes.push(attribute.to_attribute());
            } else if position_in(&conditions, attribute).is_some_and(holds) {
                variant.attributes.push(attribute.plain.clone());
            }
        }
        variants.push(variant);
    }
    Ok(variants)
}
