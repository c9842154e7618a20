//! The two methods that one method of a trait becomes: a hidden twin, which implementations define,
//! and a provided method that calls it.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, FnArg, GenericParam, Meta, Pat, PatType, Type};

use super::conditional::Conditional;
use crate::arguments::take_contracts;
use crate::fragment::{self, hygienic, mentions};
use crate::function::is_closure;
use crate::item::{Function, Pattern, Unpacked, attribute, block, conditions};
use crate::types::{bare, is_named};

/// The attributes that speak to the callers of a method, and not of its body.
const FOR_CALLERS: [&str; 3] = ["deprecated", "doc", "must_use"];
const FOR_BOTH: [&str; 3] = ["allow", "cfg", "track_caller"];

pub(super) fn twin_name(method: &Ident) -> Ident {
    let name = method.unraw().to_string();
    // Two underscores inside a name are not snake case, so leading ones become a count.
    let word = name.trim_start_matches('_');
    let twin = match name.len() - word.len() {
        0 => format!("__unchecked_{word}"),
        underscores => format!("__unchecked{underscores}_{word}"),
    };
    Ident::new(&twin, method.span())
}

pub(super) fn twin(method: &Function) -> Function {
    let mut twin = method.clone();
    take_contracts(&mut twin.attributes);
    let mut attributes = Conditional::all_in(&twin.attributes);
    attributes.retain(|attribute| !attribute.is_one_of(&FOR_CALLERS));
    twin.attributes = attributes.iter().map(Conditional::to_attribute).collect();
    if attributes
        .iter()
        .any(|attribute| attribute.is_one_of(&["expect"]))
    {
        // The lint may be one about docs, which only the other method has.
        twin.attributes.insert(
            0,
            attribute("allow", Some(quote!(unfulfilled_lint_expectations))),
        );
    }
    twin.attributes.push(attribute("doc", Some(quote!(hidden))));
    twin.signature.ident = twin_name(&method.signature.ident);
    twin
}

/// Gives the method a body that calls its twin. `owner` is the trait, as `Self` implements it.
pub(super) fn forward(method: &mut Function, owner: &TokenStream) {
    let span = hygienic(Span::call_site());
    keep_attributes_for_callers(method);
    if moves_self(method) {
        let clause = method.signature.generics.make_where_clause();
        clause
            .predicates
            .push(syn::parse_quote!(Self: ::core::marker::Sized));
    }

    let attributes = &method.attributes;
    let words = fragment::words(quote!(#(#attributes)*));
    let generics = generic_arguments(&method.signature, words.iter().any(|word| word == "fn"));
    let mut arguments = Vec::new();
    for (index, input) in method.signature.inputs.iter_mut().enumerate() {
        match input {
            FnArg::Receiver(receiver) => {
                receiver.mutability = None;
                arguments.push(receiver.self_token.to_token_stream());
            }
            FnArg::Typed(typed) => {
                typed.attrs = shared_attributes(&typed.attrs, &FOR_BOTH);
                method.unpacked.extend(make_passable(typed, index, &words));
                let conditions = conditions(&typed.attrs);
                let pattern = &typed.pat;
                arguments.push(quote!(#conditions #pattern));
            }
        }
    }

    let signature = &method.signature;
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

/// Makes a forwarding `async fn` give its twin's future as it is. Awaiting that would store the
/// arguments twice, and would delay what an implementation does before it makes its future.
pub(super) fn pass_on_future(method: &mut Function) {
    let output = method.output();
    let mut call: Vec<TokenTree> = method.body.stream().into_iter().collect();
    // The last two are `.await`.
    call.truncate(call.len() - 2);
    method.body = block(call.into_iter().collect(), method.body.span());
    method.signature.asyncness = None;
    method.signature.output = syn::parse_quote_spanned!(hygienic(Span::call_site())=> -> impl ::core::future::Future<Output = #output>);
}

fn keep_attributes_for_callers(method: &mut Function) {
    let span = hygienic(Span::call_site());
    let contracts = take_contracts(&mut method.attributes);
    method.attributes = shared_attributes(&method.attributes, &[FOR_CALLERS, FOR_BOTH].concat());
    for list in contracts {
        method.attributes.push(attribute("contract", Some(list)));
    }
    method.attributes.push(attribute("inline", None));
    if !method.has_body {
        let note = " \n Each implementation must define this method.";
        method.attributes.push(attribute(
            "cfg_attr",
            Some(quote_spanned!(span=> doc, doc = #note)),
        ));
    }
}

/// The attributes with these names. An `expect` becomes an `allow`, as its lint may not fire here.
fn shared_attributes(attributes: &[Attribute], names: &[&str]) -> Vec<Attribute> {
    let mut shared = Vec::new();
    for mut conditional in Conditional::all_in(attributes) {
        if let Meta::List(list) = &conditional.plain.meta
            && list.path.is_ident("expect")
        {
            conditional.plain = attribute("allow", Some(list.tokens.clone()));
        }
        if conditional.is_one_of(names) {
            shared.push(conditional.to_attribute());
        }
    }
    shared
}

/// If a contract `may_wrap` a closure, the twin gets one of another type, which rustc must infer.
fn generic_arguments(signature: &syn::Signature, may_wrap: bool) -> Vec<TokenStream> {
    let is_inferred = |name: &Ident| {
        may_wrap
            && is_closure(name, &signature.generics)
            && mentions(signature.inputs.to_token_stream(), &name.to_string())
    };
    let argument = |parameter: &GenericParam| match parameter {
        GenericParam::Type(ty) if is_inferred(&ty.ident) => Some(quote!(_)),
        GenericParam::Type(syn::TypeParam { ident, .. })
        | GenericParam::Const(syn::ConstParam { ident, .. }) => Some(quote!(#ident)),
        GenericParam::Lifetime(_) => None,
    };
    signature
        .generics
        .params
        .iter()
        .filter_map(argument)
        .collect()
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

/// Changes a parameter's pattern to one that is also an expression for the very same argument. If
/// the contracts' `words` need names that it then lacks, the result binds those.
fn make_passable(typed: &mut PatType, index: usize, words: &[String]) -> Option<Unpacked> {
    let span = hygienic(Span::call_site());
    let Pattern { names, leaves_some } = Pattern::of(&mut typed.pat);
    let names: Vec<Ident> = names.into_iter().map(|name| name.ident).collect();
    let is_checked = names
        .iter()
        .any(|name| words.contains(&name.unraw().to_string()));
    if let Pat::Ident(name) = &mut *typed.pat
        && !leaves_some
        && name.subpat.is_none()
    {
        if !is_checked {
            // Lints would take the call for a use of a parameter like `_unused`.
            name.ident.set_span(hygienic(name.ident.span()));
        }
        return None;
    }
    let has_references = typed.to_token_stream().to_string().contains('&');
    if is_checked && !leaves_some && !has_references {
        // It names all of an owned value, and so can build that again.
        return None;
    }

    let whole = Ident::new(&format!("argument{index}"), span);
    let mut pattern = std::mem::replace(&mut *typed.pat, syn::parse_quote!(#whole));
    if !is_checked {
        return None;
    }
    let mut value = quote!(#whole);
    if let Type::Reference(syn::TypeReference { mutability, .. }) = bare(&typed.ty) {
        value = quote_spanned!(span=> &#mutability *#whole);
    } else {
        BindByReference.visit_pat_mut(&mut pattern);
    }
    let conditions = conditions(&typed.attrs);
    let statement =
        quote_spanned!(span=> #conditions let #pattern = #value; #(#conditions let _ = &#names;)*);
    Some(Unpacked { names, statement })
}

/// Keeps a pattern from moving anything out of its value.
struct BindByReference;

impl VisitMut for BindByReference {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        let binds = !Pattern::of(&mut pattern.clone()).names.is_empty();
        match pattern {
            Pat::Ident(name) if binds => name.by_ref = Some(Default::default()),
            // What is behind a reference is copied.
            Pat::Reference(_) => {}
            _ => visit_mut::visit_pat_mut(self, pattern),
        }
    }
}
