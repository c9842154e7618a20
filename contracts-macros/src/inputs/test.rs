//! The option `test`. The test calls a copy of the function in which every check runs and panics.

use contracts_grammar::__private::resolve::Surroundings;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, Pat};

use super::entries::Entries;
use super::recipe::recipe;
use super::settings::{Settings, generic_names};
use crate::contracts::Contracts;
use crate::errors::Errors;
use crate::fragment::{code, hygienic, words};
use crate::item::{Function, conditions, type_of};
use crate::source::{Parameter, Setting, Source, Target};
use crate::types::{inferred, with_any_lifetimes, with_lifetime};

pub struct Tested<'a> {
    pub original: &'a Function,
    /// It has been given the checks of the `sources`.
    pub copy: Function,
    pub block: Option<&'a syn::ItemImpl>,
    /// The function's contracts and its block's invariants.
    pub sources: Vec<Source>,
    pub surroundings: &'a Surroundings,
    /// The invariants may call the type's methods.
    pub may_reenter: bool,
    pub runtime: &'a TokenStream,
}

impl Tested<'_> {
    pub fn tests(&self, all_settings: &[Settings]) -> Option<TokenStream> {
        let mut stems: Vec<String> = Vec::new();
        let mut tests = TokenStream::new();
        for settings in all_settings {
            let mut stem = self.stem(settings);
            let namesakes = stems.iter().filter(|other| **other == stem).count();
            stems.push(stem.clone());
            if namesakes > 0 {
                stem += &format!("_{}", namesakes + 1);
            }
            tests.extend(self.test(&format!("{stem}_meets_its_contract"), settings)?);
        }
        Some(tests)
    }

    /// The start of a test's name, as in `ring_push_u8`.
    fn stem(&self, settings: &Settings) -> String {
        let mut parts = Vec::new();
        if let Some(block) = self.block {
            let generics = generic_names(&block.generics);
            let trait_name = trait_of(block).and_then(|path| path.segments.last());
            let self_type = with_any_lifetimes(&block.self_ty);
            let of_block = words(quote!(#self_type #trait_name));
            let is_concrete = |word: &&String| !generics.iter().any(|generic| generic == word);
            parts.extend(
                of_block
                    .iter()
                    .filter(is_concrete)
                    .map(|word| snake_case(word)),
            );
        }
        parts.push(self.original.signature.ident.unraw().to_string());
        parts.extend(settings.words.iter().map(|word| snake_case(word)));
        parts.retain(|part| !part.is_empty());
        parts.join("_")
    }

    fn test(&self, name: &str, settings: &Settings) -> Option<TokenStream> {
        let function = &self.original.signature.ident;
        let ident = Ident::new(name, hygienic(function.span()));
        let conditions = conditions(&self.copy.attributes);
        let runtime = self.runtime;
        let generics = &settings.items;
        let mut body = self.run(name, settings)?;
        if let Some(block) = self.block {
            // In an `impl`, the types and the contracts can say `Self`.
            let self_type = with_lifetime(&with_any_lifetimes(&block.self_ty), "'static");
            body = code! {
                trait __Test { fn __run(); }
                impl __Test for #self_type { fn __run() { #body } }
                <#self_type as __Test>::__run();
            };
        }
        Some(code! {
            #conditions
            #[cfg(test)]
            #runtime::__with_proptest! {
                #[::core::prelude::v1::test]
                fn #ident() {
                    use #runtime::__private as __rt;
                    #generics
                    #body
                }
            }
        })
    }

    /// The statements that make the inputs and the calls.
    fn run(&self, test: &str, settings: &Settings) -> Option<TokenStream> {
        let mut entries = Entries {
            parameters: self.parameters(),
            may_reenter: self.may_reenter,
            ..Entries::default()
        };
        let mut strategies = TokenStream::new();
        for (index, (name, strategy)) in settings.strategies.iter().enumerate() {
            let span = hygienic(strategy.span());
            let local = Ident::new(&format!("__strategy{index}"), span);
            strategies
                .extend(quote_spanned!(span=> let #local = &__rt::inputs::source(#strategy);));
            entries.strategies.push((name.clone(), local));
        }
        let mut sources = self.sources.clone();
        for source in &mut sources {
            if let Target::Parameter(own) = &mut source.target {
                **own = entries.parameters[entries.position(&own.name)?].clone();
            }
        }
        let contracts = Contracts::new(
            &sources,
            self.surroundings,
            Setting::Owning,
            &mut Errors::default(),
        )?;
        let recipe = recipe(contracts, &entries);

        let function = self.original.signature.ident.unraw().to_string();
        let names = entries.parameters.iter().map(|parameter| &parameter.name);
        let indices = 0..entries.parameters.len();
        let builders = indices.clone().map(|index| entries.builder(index));
        let values = indices.clone().map(|index| entries.build(index));
        let (copy, callee) = self.declare_copy(test);
        let generics = generic_names(&self.original.signature.generics);
        Some(code! {
            #strategies
            __rt::inputs::run_test(
                (#function, ::core::concat!(::core::module_path!(), "::", #test)),
                #recipe,
                &|__made| __rt::inputs::vec![#((#names, __made.describe(#indices, #builders))),*],
                &|__made| {
                    #copy
                    let __result = #callee::<#(#generics),*>(#(#values),*);
                    __rt::inputs::result_of(&__result).refuse_if_a_future();
                    __rt::Some(())
                },
            );
        })
    }

    /// The items that declare the copy, and its path.
    fn declare_copy(&self, test: &str) -> (TokenStream, TokenStream) {
        let mut copy = self.copy.clone();
        let Some(block) = self.block else {
            return (
                copy.to_token_stream(),
                copy.signature.ident.to_token_stream(),
            );
        };
        // A method is seen in all the crate, wherever its `impl` stands. Reports have the old name already.
        let name = Ident::new(
            &format!("__{}", test.trim_start_matches('_')),
            hygienic(Span::call_site()),
        );
        copy.signature.ident = name.clone();
        let (generics, arguments, bounds) = block.generics.split_for_impl();
        let self_type = &block.self_ty;
        let concrete = with_any_lifetimes(self_type);
        let Some(trait_path) = trait_of(block) else {
            let items =
                code!(#[allow(non_local_definitions)] impl #generics #self_type #bounds { #copy });
            return (items, code!(<#concrete>::#name));
        };

        // The type may be another crate's, and the body may use the trait's items.
        let declaration = without_patterns(&copy.signature);
        let root = &trait_path.leading_colon;
        let segments = trait_path.segments.iter().map(|segment| &segment.ident);
        let items = code! {
            use #root #(#segments)::* as _;
            trait __Copy #generics: #trait_path + __rt::Sized #bounds { #declaration; }
            impl #generics __Copy #arguments for #self_type #bounds { #copy }
        };
        let fixed = generic_names(&block.generics);
        (items, code!(<#concrete as __Copy<#(#fixed),*>>::#name))
    }

    fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        for (index, input) in self.original.signature.inputs.iter().enumerate() {
            let unnamed = |name: &str| Ident::new(name, hygienic(input.span()));
            let (ident, ty) = match input {
                FnArg::Receiver(receiver) => (unnamed("__self"), type_of(receiver)),
                FnArg::Typed(typed) => match &*typed.pat {
                    Pat::Ident(name) => (name.ident.clone(), (*typed.ty).clone()),
                    _ => (unnamed(&format!("_{index}")), (*typed.ty).clone()),
                },
            };
            let name = match input {
                FnArg::Receiver(_) => "self".to_owned(),
                FnArg::Typed(_) => ident.unraw().to_string(),
            };
            let mut ty = if let syn::Type::ImplTrait(_) = ty {
                inferred(&ty).0
            } else {
                ty
            };
            OutsideTheFunction {
                trait_path: self.block.and_then(trait_of),
            }
            .visit_type_mut(&mut ty);
            parameters.push(Parameter {
                name,
                ident,
                ty: Some(ty),
                conditions: TokenStream::new(),
            });
        }
        parameters
    }
}

fn trait_of(block: &syn::ItemImpl) -> Option<&syn::Path> {
    block.trait_.as_ref().map(|(path, _)| path)
}

/// Rewrites a parameter's type for the test, which has neither the function's lifetimes nor its trait.
struct OutsideTheFunction<'a> {
    trait_path: Option<&'a syn::Path>,
}

impl VisitMut for OutsideTheFunction<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        if lifetime.ident != "static" {
            *lifetime = syn::Lifetime::new("'_", lifetime.span());
        }
    }

    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        if let (
            syn::Type::Path(syn::TypePath {
                qself: None, path, ..
            }),
            Some(trait_path),
        ) = (&*ty, self.trait_path)
            && path.segments.len() == 2
            && path.segments[0].ident == "Self"
        {
            let item = &path.segments[1];
            *ty = syn::parse_quote!(<Self as #trait_path>::#item);
        }
        visit_mut::visit_type_mut(self, ty);
    }
}

/// As a trait declares a method without a body.
fn without_patterns(signature: &syn::Signature) -> syn::Signature {
    let mut signature = signature.clone();
    for input in &mut signature.inputs {
        match input {
            FnArg::Receiver(receiver) => receiver.mutability = None,
            FnArg::Typed(typed) => *typed.pat = Pat::Verbatim(quote!(_)),
        }
    }
    signature
}

fn snake_case(word: &str) -> String {
    let mut snake = String::new();
    let mut follows_lower_case = false;
    for letter in word.trim_matches('_').chars() {
        if letter.is_uppercase() && follows_lower_case {
            snake.push('_');
        }
        follows_lower_case = letter.is_lowercase();
        snake.extend(letter.to_lowercase());
    }
    snake
}
