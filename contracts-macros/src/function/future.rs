//! Functions that are declared to return a future.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericArgument, PathArguments, Type, TypeParamBound};

use crate::contracts::Contracts;
use crate::fragment::{hygienic, mentions};
use crate::item::Function;
use crate::source::Parameter;
use crate::types::{applied, bare};

pub struct Future {
    pub output: Type,
    pub is_boxed: bool,
    /// The user wrote an `async fn`, which `#[async_trait]` or the like has rewritten.
    pub is_made_by_macro: bool,
    /// Its lifetime bounds and its `use<…>`.
    captures: TokenStream,
    /// The traits that it has beside `Future`. They are for an item inside the function, so those
    /// that mention its generic parameters are left out.
    pub other_traits: Vec<TypeParamBound>,
}

/// When a check on exit runs, in a function that returns a future.
#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    AtReturn,
    AtOutput,
    /// From edition 2024, an `impl Future` may borrow what its bounds do not name.
    ByEdition,
}

impl Future {
    pub fn of(function: &Function) -> Option<Future> {
        let syn::ReturnType::Type(_, declared) = &function.signature.output else {
            return None;
        };
        let boxed = applied(declared, &["Pin"]).and_then(|(_, pointer)| applied(pointer, &["Box"]));
        let bounds = match (bare(declared), &boxed) {
            _ if function.signature.asyncness.is_some() => return None,
            (Type::ImplTrait(opaque), _) => &opaque.bounds,
            (_, Some((_, Type::TraitObject(object)))) => &object.bounds,
            _ => return None,
        };
        let output = bounds.iter().find_map(output_of)?;
        if bounds.iter().any(|bound| is_users_own(bound, function)) {
            return None;
        }

        let captures = bounds
            .iter()
            .filter(|bound| !matches!(bound, TypeParamBound::Trait(_)));
        let is_macros = |parameter: &syn::LifetimeParam| {
            ["async_trait", "async_recursion"]
                .iter()
                .any(|name| parameter.lifetime.ident == name)
        };
        let is_made_by_macro = function.signature.generics.lifetimes().any(is_macros);
        let is_other_trait = |bound: &&TypeParamBound| {
            matches!(bound, TypeParamBound::Trait(_))
                && output_of(bound).is_none()
                && stands_alone(bound)
        };
        let other_traits = match boxed {
            Some(_) => Vec::new(),
            None => bounds.iter().filter(is_other_trait).cloned().collect(),
        };
        Some(Future {
            other_traits,
            output,
            is_boxed: boxed.is_some(),
            is_made_by_macro,
            captures: quote!(#(#captures)*),
        })
    }

    /// A check on a parameter waits for the future if that may borrow the parameter and leave it readable.
    pub fn timing(&self, parameter: &Parameter, function: &Function, is_in_trait: bool) -> Timing {
        let Some(Type::Reference(reference)) = parameter.ty.as_ref().map(bare) else {
            return Timing::AtReturn;
        };
        let is_elided_to_it = parameter.name == "self" || function.signature.receiver().is_none();
        let lifetime = match &reference.lifetime {
            Some(lifetime) if lifetime.ident != "_" => Some(lifetime.ident.to_string()),
            _ => is_elided_to_it.then(|| "_".to_owned()),
        };
        let is_named =
            lifetime.is_some_and(|name| name == "static" || mentions(self.captures.clone(), &name));
        if reference.mutability.is_some() {
            Timing::AtReturn
        } else if is_named {
            Timing::AtOutput
        } else if self.is_boxed || !self.captures.is_empty() {
            Timing::AtReturn
        } else if is_in_trait {
            Timing::AtOutput
        } else {
            Timing::ByEdition
        }
    }
}

/// Whether the function returns an `impl Future`, and has a check that may leave it with an output.
pub fn leaves_with_another_type(function: &Function, contracts: &Contracts) -> bool {
    Future::of(function).is_some_and(|future| !future.is_boxed)
        && contracts
            .sources()
            .any(|source| source.mode.on_failure.is_result())
}

/// Whether it is a bare path, like `fmt::Debug`, which cannot mention a generic parameter.
fn stands_alone(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if bound.path.segments.iter().all(|segment| segment.arguments.is_none()))
}

/// An expression that is the runtime's `Yes` if a wrapper round `__result` can have these traits.
pub fn can_be_watched(traits: &[TypeParamBound]) -> TokenStream {
    quote_spanned! {hygienic(Span::call_site())=> ({
        struct __Watched<T>(__rt::PhantomData<T>);
        impl<T: #(#traits)+*> __Watched<T> {
            fn answer(self) -> __rt::Yes { __rt::Yes }
        }
        trait __Otherwise {
            fn answer(&self) -> __rt::No { __rt::No }
        }
        impl<T> __Otherwise for __Watched<T> {}
        __Watched(__rt::example_of_watched(&__result)).answer()
    })}
}

fn output_of(bound: &TypeParamBound) -> Option<Type> {
    let TypeParamBound::Trait(bound) = bound else {
        return None;
    };
    let last = bound
        .path
        .segments
        .last()
        .filter(|last| last.ident == "Future")?;

    let PathArguments::AngleBracketed(arguments) = &last.arguments else {
        return Some(syn::parse_quote!(impl Sized));
    };
    match arguments.args.first()? {
        GenericArgument::AssocType(output) if output.ident == "Output" => Some(output.ty.clone()),
        GenericArgument::Constraint(output) if output.ident == "Output" => {
            Some(syn::parse_quote!(impl Sized))
        }
        _ => None,
    }
}

/// Whether the bound is a trait of the user's own that is called `Future`. A macro cannot look the
/// name up, so it is std's unless it has no `Output` and the body says otherwise.
fn is_users_own(bound: &TypeParamBound, function: &Function) -> bool {
    let TypeParamBound::Trait(syn::TraitBound { path, .. }) = bound else {
        return false;
    };
    path.is_ident("Future") && ends_in_a_struct(&function.body)
}

/// Whether the body's last expression is like `Oil`, `Oil(1)` or `Oil { price }`.
fn ends_in_a_struct(body: &Group) -> bool {
    let tokens: Vec<TokenTree> = body.stream().into_iter().collect();
    let is_semicolon =
        |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
    match tokens.rsplit(is_semicolon).next() {
        Some([TokenTree::Ident(name)] | [TokenTree::Ident(name), TokenTree::Group(_)]) => {
            name.to_string().starts_with(char::is_uppercase)
        }
        _ => false,
    }
}

/// If the body is `Box::pin(async move { … })`: what comes before the brackets, and the block.
pub fn pinned_block(body: &Group) -> Option<(TokenStream, Group)> {
    let mut pin: Vec<TokenTree> = body.stream().into_iter().collect();
    let TokenTree::Group(argument) = pin.pop()? else {
        return None;
    };
    match &argument.stream().into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Ident(keyword), _, TokenTree::Group(block)] if keyword == "async" => {
            Some((pin.into_iter().collect(), block.clone()))
        }
        _ => None,
    }
}

/// Picks one of two blocks by the edition at `user`. A macro cannot ask for that, but `expr`
/// matches `_` only from 2024 on.
pub fn by_edition(user: Span, from_2024: &impl ToTokens, earlier: &impl ToTokens) -> TokenStream {
    let expression = quote_spanned!(user=> $_any:expr);
    quote_spanned! {hygienic(user)=> {
        macro_rules! __by_edition {
            (#expression, $new:tt $old:tt) => { $new };
            (_, $new:tt $old:tt) => { $old };
        }
        __by_edition!(_, { #from_2024 } { #earlier })
    }}
}
