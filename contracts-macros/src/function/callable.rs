//! Reads a closure's signature from its declared type. Without it, a wrapper could not take
//! references of every lifetime.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Generics, PathArguments, ReturnType, TraitBound, Type, TypeParamBound, WherePredicate};

use super::item::bare;
use crate::fragment::mentions;
use crate::generate::{Callable, hygienic};

pub fn read(declared: &Type, generics: &Generics) -> Callable {
    let (mut callable, mut ty) = (Callable::default(), bare(declared));
    if let Some((_, inner)) = applied(ty, &["Option", "Result"]) {
        (callable.is_wrapped, ty) = (true, inner);
    }
    if let Type::Reference(reference) = ty {
        let mutability = reference.mutability;
        (callable.reference, ty) = (Some(quote!(&#mutability)), bare(&reference.elem));
    } else if let Some((pointer, inner)) = applied(ty, &["Box", "Rc", "Arc"]) {
        (callable.pointer, ty) = (Some(pointer), inner);
    }
    if matches!(ty, Type::TraitObject(_)) {
        callable.object = Some(without_lifetime(declared));
    }
    if let Some(bound) = fn_bound(ty, generics)
        && let Some(PathArguments::Parenthesized(signature)) = bound.path.segments.last().map(|last| &last.arguments)
    {
        let output_borrows = matches!(&signature.output, ReturnType::Type(_, output) if elides_a_lifetime(output));
        if bound.lifetimes.is_some() || output_borrows {
            callable.hint = Some(hint(&bound, generics));
        }
        let input = |input: &syn::NamedArg| bound.lifetimes.is_none().then(|| input.ty.clone());
        callable.inputs = signature.inputs.iter().map(input).collect();
    }
    callable
}

/// Whether a return type has an `impl Fn…`, from which a returned closure may infer its parameters.
pub fn is_opaque_closure(output: &ReturnType) -> bool {
    let tokens = || output.to_token_stream();
    mentions(tokens(), "impl")
        && ["Fn", "FnMut", "FnOnce", "AsyncFn", "AsyncFnMut", "AsyncFnOnce"].iter().any(|name| mentions(tokens(), name))
}

/// The type with `_` for each `impl Trait`, as an expression can name it.
pub fn inferred(ty: &Type) -> Type {
    struct Blank;

    impl VisitMut for Blank {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            match ty {
                Type::ImplTrait(_) => *ty = Type::Verbatim(quote!(_)),
                _ => visit_mut::visit_type_mut(self, ty),
            }
        }
    }

    let mut ty = ty.clone();
    Blank.visit_type_mut(&mut ty);
    ty
}

/// A borrow of the wrapper is shorter than that of the closure inside.
fn without_lifetime(declared: &Type) -> Type {
    let mut ty = bare(declared).clone();
    if let Type::Reference(reference) = &mut ty {
        reference.lifetime = None;
    }
    ty
}

/// If `ty` is `Name<inner, …>` for one of the names: its path without the arguments, and `inner`.
fn applied<'a>(ty: &'a Type, names: &[&str]) -> Option<(TokenStream, &'a Type)> {
    let Type::Path(ty) = ty else { return None };
    let last = ty.path.segments.last().filter(|last| names.iter().any(|name| last.ident == name))?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    let GenericArgument::Type(inner) = arguments.args.first()? else { return None };
    let (root, names) = (ty.path.leading_colon, ty.path.segments.iter().map(|segment| &segment.ident));
    Some((quote!(#root #(#names)::*), bare(inner)))
}

fn fn_bound(ty: &Type, generics: &Generics) -> Option<TraitBound> {
    let bounds: Vec<&TypeParamBound> = match ty {
        Type::ImplTrait(ty) => ty.bounds.iter().collect(),
        Type::TraitObject(ty) => ty.bounds.iter().collect(),
        Type::FnPtr(syn::TypeFnPtr { lifetimes, inputs, output, .. }) => {
            let inputs = inputs.iter().map(|input| &input.ty);
            return syn::parse2(quote!(#lifetimes __rt::ops::Fn(#(#inputs),*) #output)).ok();
        }
        Type::Path(ty) => {
            let name = ty.path.get_ident()?;
            let inline = generics
                .type_params()
                .filter(|parameter| parameter.ident == *name)
                .flat_map(|parameter| &parameter.bounds);
            let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
            let in_clause = predicates.filter_map(|predicate| match predicate {
                WherePredicate::Type(predicate) if predicate.lifetimes.is_none() => match bare(&predicate.bounded_ty) {
                    Type::Path(bounded) if bounded.path.is_ident(name) => Some(&predicate.bounds),
                    _ => None,
                },
                _ => None,
            });
            inline.chain(in_clause.flatten()).collect()
        }
        _ => return None,
    };
    bounds.into_iter().find_map(|bound| match bound {
        TypeParamBound::Trait(bound)
            if matches!(bound.path.segments.last()?.arguments, PathArguments::Parenthesized(_)) =>
        {
            Some(bound.clone())
        }
        _ => None,
    })
}

fn elides_a_lifetime(ty: &Type) -> bool {
    struct Search(bool);

    impl VisitMut for Search {
        fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
            self.0 |= reference.lifetime.is_none();
            visit_mut::visit_type_reference_mut(self, reference);
        }

        fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
            self.0 |= lifetime.ident == "_";
        }
    }

    let mut search = Search(false);
    search.visit_type_mut(&mut ty.clone());
    search.0
}

/// Only a bound can tell a closure that its result borrows from its argument.
fn hint(bound: &TraitBound, generics: &Generics) -> TokenStream {
    let is_used = |name: &syn::Ident| mentions(bound.to_token_stream(), &name.to_string());
    let lifetimes =
        generics.lifetimes().map(|parameter| &parameter.lifetime).filter(|lifetime| is_used(&lifetime.ident));
    let types = generics.type_params().map(|parameter| &parameter.ident).filter(|name| is_used(name));
    quote_spanned! {hygienic(Span::call_site())=>
        fn __signature<#(#lifetimes,)* #(#types,)* __Closure: #bound>(closure: __Closure) -> __Closure {
            closure
        }
    }
}
