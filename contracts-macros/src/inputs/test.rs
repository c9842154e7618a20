//! The option `test`. The test calls a copy of the function in which every check runs and panics.

use contracts_grammar::__private::resolve::Surroundings;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{FnArg, GenericParam, Pat};

use super::entries::{build, builder};
use super::recipe::recipe;
use crate::contracts::Contracts;
use crate::errors::Errors;
use crate::fragment::{hygienic, mentions};
use crate::item::{Function, conditions};
use crate::source::{Mode, Parameter, Setting, Source, Target};

/// Why a function cannot be called with inputs that are made for it.
pub fn obstacle(function: &Function, block: Option<&syn::Generics>) -> Option<&'static str> {
    let signature = &function.signature;
    let is_generic = signature
        .generics
        .params
        .iter()
        .any(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
    let is_plain = |input: &FnArg| matches!(input, FnArg::Typed(typed) if conditions(&typed.attrs).is_empty() && matches!(&*typed.pat, Pat::Ident(_) | Pat::Wild(_)));
    let is_method = block.is_some()
        || signature.receiver().is_some()
        || mentions(signature.to_token_stream(), "Self");
    if is_method {
        Some("is a method")
    } else if is_generic || mentions(signature.inputs.to_token_stream(), "impl") {
        Some("is generic")
    } else if signature.asyncness.is_some() {
        Some("is `async`")
    } else if matches!(signature.safety, syn::Safety::Unsafe(_)) {
        Some("is `unsafe`")
    } else if !signature.inputs.iter().all(is_plain) {
        Some("has a parameter with a pattern or a `#[cfg]`")
    } else {
        None
    }
}

/// The sources as the test checks them.
pub fn strict(sources: &[Source]) -> Vec<Source> {
    sources
        .iter()
        .map(|source| Source {
            mode: Mode::DEFAULT,
            ..source.clone()
        })
        .collect()
}

/// `copy` has been given the checks of the [`strict`] sources.
pub fn test(
    copy: &Function,
    original: &Function,
    sources: Vec<Source>,
    surroundings: &Surroundings,
    runtime: &TokenStream,
) -> Option<TokenStream> {
    let span = hygienic(Span::call_site());
    let function = &copy.signature.ident;
    let parameters: Vec<Parameter> = original
        .signature
        .inputs
        .iter()
        .enumerate()
        .filter_map(parameter)
        .collect();
    let retyped = |mut source: Source| {
        if let Target::Parameter(own) = &mut source.target {
            own.ty = parameters
                .iter()
                .find(|parameter| parameter.name == own.name)
                .and_then(|parameter| parameter.ty.clone());
        }
        source
    };
    let contracts = Contracts::new(
        &sources.into_iter().map(retyped).collect::<Vec<_>>(),
        surroundings,
        Setting::Owning,
        &mut Errors::default(),
    )?;
    let recipe = recipe(contracts, &parameters);
    let name = function.unraw().to_string();
    let test = format!("{}_meets_its_contract", function.unraw());
    let ident = Ident::new(&test, hygienic(function.span()));
    let conditions = conditions(&copy.attributes);
    let names = parameters.iter().map(|parameter| &parameter.name);
    let indices = 0..parameters.len();
    let builders = parameters.iter().map(|parameter| builder(&parameter.ty));
    let values = indices.clone().map(|index| build(&parameters, index));
    Some(quote_spanned! {span=>
        #conditions
        #[cfg(test)]
        #runtime::__with_proptest! {
            #[::core::prelude::v1::test]
            fn #ident() {
                use #runtime::__private as __rt;
                __rt::inputs::run_test(
                    (#name, ::core::concat!(::core::module_path!(), "::", #test)),
                    #recipe,
                    |__made| __rt::inputs::vec![#((#names, __made.describe(#indices, #builders))),*],
                    |__made| {
                        #copy
                        let __result = #function(#(#values),*);
                        __rt::inputs::result_of(&__result).refuse_if_a_future();
                        __rt::Some(())
                    },
                );
            }
        }
    })
}

/// Its type has no lifetime of the function's.
fn parameter((index, input): (usize, &FnArg)) -> Option<Parameter> {
    struct Elide;

    impl VisitMut for Elide {
        fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
            if lifetime.ident != "static" {
                *lifetime = syn::Lifetime::new("'_", lifetime.span());
            }
        }
    }

    let FnArg::Typed(typed) = input else {
        return None;
    };
    let (ident, mut ty) = match &*typed.pat {
        Pat::Ident(name) => (name.ident.clone(), (*typed.ty).clone()),
        _ => (
            Ident::new(&format!("_{index}"), hygienic(typed.span())),
            (*typed.ty).clone(),
        ),
    };
    Elide.visit_type_mut(&mut ty);
    Some(Parameter {
        name: ident.unraw().to_string(),
        ident,
        ty: Some(ty),
        conditions: TokenStream::new(),
    })
}
