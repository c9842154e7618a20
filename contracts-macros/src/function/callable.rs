//! Reads what a closure's declared type says, so that its wrapper can stand in for it.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Generics, PathArguments, ReturnType, TraitBound, Type, TypeParamBound, WherePredicate};

use crate::fragment::{hygienic, mentions};
use crate::generate::{Callable, Layer};
use crate::item::Function;
use crate::source::Parameter;
use crate::types::{applied, bare};

const CLOSURE_TRAITS: [&str; 3] = ["Fn", "FnMut", "FnOnce"];

/// A declared type, from the outside in.
struct ClosureType<'a> {
    /// Behind `&Option`.
    is_lent_option: bool,
    is_wrapped: bool,
    reference: Option<&'a syn::TypeReference>,
    /// A path like `Box`, and the whole type that starts with it.
    pointer: Option<(TokenStream, &'a Type)>,
    closure: &'a Type,
}

impl<'a> ClosureType<'a> {
    fn new(declared: &'a Type) -> Self {
        let mut ty = bare(declared);
        let lent = if let Type::Reference(to) = ty {
            applied(&to.elem, &["Option"]).filter(|_| to.mutability.is_none())
        } else {
            None
        };
        let is_lent_option = lent.is_some();
        let wrapper = lent.or_else(|| applied(ty, &["Option", "Result"]));
        ty = wrapper.as_ref().map_or(ty, |(_, inner)| inner);
        let reference = if let Type::Reference(reference) = ty {
            Some(reference)
        } else {
            None
        };
        ty = reference.map_or(ty, |reference| bare(&reference.elem));
        let pointer = applied(ty, &["Box", "Rc", "Arc"]);
        let closure = pointer.as_ref().map_or(ty, |(_, inner)| inner);
        ClosureType {
            is_lent_option,
            is_wrapped: wrapper.is_some(),
            reference,
            pointer: pointer.map(|(path, _)| (path, ty)),
            closure,
        }
    }

    fn is_borrowed(&self) -> bool {
        self.is_lent_option || self.reference.is_some()
    }

    /// What is only borrowed gives a wrapper that is not `'static`, unless it is an `Rc` or an `Arc`.
    fn is_cloned(&self) -> bool {
        self.is_borrowed()
            && self
                .pointer
                .as_ref()
                .is_some_and(|(path, _)| !mentions(path.clone(), "Box"))
    }

    fn opening(&self) -> TokenStream {
        let span = hygienic(Span::call_site());
        let mut methods = TokenStream::new();
        if self.is_lent_option {
            methods.extend(quote_spanned!(span=> .as_ref()));
        }
        if self.is_cloned() && self.is_wrapped {
            methods.extend(quote_spanned!(span=> .cloned()));
        } else if self.is_cloned() {
            methods.extend(quote_spanned!(span=> .clone()));
        }
        methods
    }

    fn layers(&self) -> Vec<Layer> {
        let is_object = matches!(self.closure, Type::TraitObject(_));
        let mut layers = Vec::new();
        if let Some((path, ty)) = &self.pointer {
            let is_owned = self.is_cloned() || !self.is_borrowed();
            let cast = if is_object && is_owned {
                Some(quote!(#ty))
            } else {
                None
            };
            layers.push(Layer::Pointer {
                path: path.clone(),
                cast,
            });
        }
        if let Some(syn::TypeReference {
            mutability, elem, ..
        }) = self.reference
        {
            // A borrow of the wrapper is shorter than that of the closure inside, so it has no lifetime.
            let cast = if is_object && self.pointer.is_none() {
                Some(quote!(&#mutability #elem))
            } else {
                None
            };
            layers.push(Layer::Reference {
                borrow: quote!(&#mutability),
                cast,
            });
        }
        if self.is_lent_option {
            layers.push(Layer::Outside);
        }
        layers
    }
}

pub fn read(declared: &Type, generics: &Generics) -> Callable {
    let declared = ClosureType::new(declared);
    let mut callable = Callable {
        is_wrapped: declared.is_wrapped,
        opening: declared.opening(),
        layers: declared.layers(),
        ..Callable::default()
    };
    let bounds = bounds(declared.closure, generics);
    let Some((bound, arguments)) = bounds
        .iter()
        .find_map(|bound| Some((bound, arguments(bound)?)))
    else {
        return callable;
    };
    if is_one_of(bound, &CLOSURE_TRAITS) && !mentions(bound.to_token_stream(), "impl") {
        callable.signature = Some(bound.to_token_stream());
    } else if bound.lifetimes.is_none() {
        callable.inputs = arguments
            .inputs
            .iter()
            .map(|input| Some(input.ty.clone()))
            .collect();
    } else {
        // The lifetimes of a `for<'a>` cannot be named in a closure.
        callable.inputs = vec![None; arguments.inputs.len()];
    }
    callable
}

pub fn of_parameter(parameter: &Parameter, function: &Function) -> Callable {
    let Some(ty) = &parameter.ty else {
        return Callable::default();
    };
    let mut callable = read(ty, &function.signature.generics);
    if let Some(signature) = &callable.signature
        && let Some(layer) =
            layer_against_recursion(parameter, &ClosureType::new(ty), signature, function)
    {
        callable.layers.insert(0, layer);
    }
    callable
}

/// A function that gives its generic closure to itself would make a new type of wrapper at each
/// level, and its build would never end. Such a body gets the wrapper behind `dyn`.
fn layer_against_recursion(
    parameter: &Parameter,
    declared: &ClosureType<'_>,
    signature: &TokenStream,
    function: &Function,
) -> Option<Layer> {
    let bounds = bounds(declared.closure, &function.signature.generics);
    let has_bound = |name| bounds.iter().any(|bound| is_one_of(bound, &[name]));
    let markers: Vec<&TraitBound> = bounds
        .iter()
        .filter(|bound| is_one_of(bound, &["Send", "Sync"]))
        .collect();
    let body = function.body.stream();
    let is_recursive = mentions(body.clone(), &function.signature.ident.to_string());
    let may_be_mutual = declared.reference.is_some()
        && bounds.len() == markers.len() + 1
        && is_passed_on(body, &parameter.name);
    let is_generic = !matches!(declared.closure, Type::TraitObject(_) | Type::FnPtr(_))
        && declared.pointer.is_none();
    // A shared reference is `Send` only if what it points at is `Sync`.
    let would_lose_send = has_bound("Fn") && has_bound("Send") && !has_bound("Sync");
    if !is_generic || !(is_recursive || may_be_mutual) || would_lose_send {
        return None;
    }
    let object = quote!((dyn #signature #(+ #markers)* + '_));
    Some(if has_bound("Fn") {
        Layer::Reference {
            borrow: quote!(&),
            cast: Some(quote!(&#object)),
        }
    } else if has_bound("FnMut") {
        Layer::Reference {
            borrow: quote!(&mut),
            cast: Some(quote!(&mut #object)),
        }
    } else {
        Layer::Pointer {
            path: quote!(__rt::Box),
            cast: Some(quote!(__rt::Box<#object>)),
        }
    })
}

/// Whether the name stands anywhere but before the brackets of a call.
fn is_passed_on(body: TokenStream, name: &str) -> bool {
    let mut tokens = body.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(ident)
                if ident == name && !matches!(tokens.peek(), Some(TokenTree::Group(_))) =>
            {
                return true;
            }
            TokenTree::Group(group) if is_passed_on(group.stream(), name) => return true,
            _ => {}
        }
    }
    false
}

/// Whether a return type has an `impl Fn…`, from which a returned closure may infer its parameters.
pub fn is_opaque_closure(output: &ReturnType) -> bool {
    let tokens = output.to_token_stream();
    let is_bound = |name: &&str| {
        mentions(tokens.clone(), name) || mentions(tokens.clone(), &format!("Async{name}"))
    };
    mentions(tokens.clone(), "impl") && CLOSURE_TRAITS.iter().any(is_bound)
}

/// Whether a type parameter is that of a closure.
pub fn is_closure(name: &syn::Ident, generics: &Generics) -> bool {
    bounds(&syn::parse_quote!(#name), generics)
        .iter()
        .any(|bound| arguments(bound).is_some())
}

fn is_one_of(bound: &TraitBound, names: &[&str]) -> bool {
    bound
        .path
        .segments
        .last()
        .is_some_and(|last| names.iter().any(|name| last.ident == name))
}

fn arguments(bound: &TraitBound) -> Option<&syn::ParenthesizedGenericArguments> {
    if let PathArguments::Parenthesized(arguments) = &bound.path.segments.last()?.arguments {
        Some(arguments)
    } else {
        None
    }
}

/// The traits that a type is declared to have. A `for<…>` before a `where` clause moves to them.
fn bounds(ty: &Type, generics: &Generics) -> Vec<TraitBound> {
    let mut found = Vec::new();
    let mut add = |bounds: &syn::punctuated::Punctuated<TypeParamBound, _>,
                   lifetimes: Option<&syn::BoundLifetimes>| {
        for bound in bounds {
            if let TypeParamBound::Trait(bound) = bound {
                let mut bound = bound.clone();
                if bound.lifetimes.is_none() && arguments(&bound).is_some() {
                    bound.lifetimes = lifetimes.cloned();
                }
                found.push(bound);
            }
        }
    };
    match ty {
        Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
        | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => add(bounds, None),
        Type::FnPtr(syn::TypeFnPtr {
            lifetimes,
            inputs,
            output,
            ..
        }) => {
            let inputs = inputs.iter().map(|input| &input.ty);
            return syn::parse2(quote!(#lifetimes __rt::ops::Fn(#(#inputs),*) #output))
                .into_iter()
                .collect();
        }
        Type::Path(ty) => {
            for parameter in generics.type_params() {
                if ty.path.is_ident(&parameter.ident) {
                    add(&parameter.bounds, None);
                }
            }
            for predicate in generics
                .where_clause
                .iter()
                .flat_map(|clause| &clause.predicates)
            {
                if let (WherePredicate::Type(predicate), Some(name)) =
                    (predicate, ty.path.get_ident())
                    && matches!(bare(&predicate.bounded_ty), Type::Path(bounded) if bounded.path.is_ident(name))
                {
                    add(&predicate.bounds, predicate.lifetimes.as_ref());
                }
            }
        }
        _ => {}
    }
    found
}
