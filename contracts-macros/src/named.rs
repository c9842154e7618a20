//! `new_contract!`

use contracts_grammar::__private::hir::{self, Kind};
use contracts_grammar::__private::resolve::Surroundings;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;

use syn::{Attribute, LitStr, Token, Type, Visibility};

use crate::contracts::Contracts;
use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::generate::{NameItems, define_name};
use crate::inputs::{Names, specify_name};
use crate::item::conditions;
use crate::markdown;
use crate::source::{Mode, Setting, Source, Target};
use crate::types::bare;

struct Definition {
    runtime: TokenTree,
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    sizes: Vec<Ident>,
    ty: Option<Type>,
    contract: LitStr,
}

impl Parse for Definition {
    fn parse(input: ParseStream<'_>) -> syn::Result<Definition> {
        let runtime = input.parse()?;
        input.parse::<Token![,]>()?;
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        let name = input.parse()?;
        let mut sizes = Vec::new();
        if input.peek(syn::token::Paren) {
            let content;
            syn::parenthesized!(content in input);
            sizes.extend(Punctuated::<Ident, Token![,]>::parse_terminated(&content)?);
        }
        let ty = input
            .parse::<Option<Token![for]>>()?
            .map(|_| input.parse())
            .transpose()?;
        input.parse::<Token![=]>()?;
        let contract = input.parse()?;
        input.parse::<Option<Token![;]>>()?;
        input.parse::<Option<Token![,]>>()?;
        Ok(Definition {
            runtime,
            attributes,
            visibility,
            name,
            sizes,
            ty,
            contract,
        })
    }
}

/// Whether test inputs can be constructed from the name, as they can with the feature `proptest`.
#[derive(Clone, Copy, PartialEq)]
pub enum Inputs {
    Unspecified,
    Specified,
}

pub fn expand(input: TokenStream, inputs: Inputs) -> TokenStream {
    let mut errors = Errors::default();
    let Some(mut definition) = errors.keep(syn::parse2::<Definition>(input)) else {
        return errors.into_tokens();
    };
    validate_names(&definition, &mut errors);
    if let Some(contracts) = resolve(&definition, &mut errors) {
        return generate(&definition, &contracts, inputs);
    }
    // A stand-in, or every use of the name would be an error too.
    definition.contract = LitStr::new("*", definition.contract.span());
    definition.sizes = (0..definition.sizes.len())
        .map(|index| Ident::new(&format!("N{index}"), Span::call_site()))
        .collect();
    let stand_in = resolve(&definition, &mut Errors::default())
        .map(|contracts| generate(&definition, &contracts, inputs));
    let errors = errors.into_tokens();
    quote!(#errors #stand_in)
}

fn validate_names(Definition { name, sizes, .. }: &Definition, errors: &mut Errors) {
    let word = name.unraw().to_string();
    if !hir::read(&word).is_ok_and(|contract| matches!(contract.kind, Kind::Call(_))) {
        errors.at(
            name.span(),
            format!(
                "in a contract, `{word}` means something else\nhelp: choose another lower-case word"
            ),
        );
    }
    for (index, size) in sizes.iter().enumerate() {
        if !size
            .to_string()
            .starts_with(|c: char| c.is_ascii_uppercase())
        {
            errors.at(
                size.span(),
                "a size parameter starts with a capital, like `N` or `Batch`",
            );
        } else if sizes[..index].contains(size) {
            errors.at(
                size.span(),
                format!("there are two size parameters named `{size}`"),
            );
        }
    }
}

fn resolve(definition: &Definition, errors: &mut Errors) -> Option<Contracts> {
    let size_parameters = Some(definition.sizes.iter().map(Ident::to_string).collect());
    let setting = if definition.ty.is_some() {
        Setting::NamedForType
    } else {
        Setting::NamedForAnyType
    };
    let source = Source::new(
        definition.contract.value(),
        definition.contract.span(),
        Target::Value(None),
        Mode::DEFAULT,
    );
    Contracts::new(
        &[source],
        &Surroundings {
            size_parameters,
            ..Surroundings::default()
        },
        setting,
        errors,
    )
}

fn generate(definition: &Definition, contracts: &Contracts, inputs: Inputs) -> TokenStream {
    let Definition {
        runtime,
        attributes,
        visibility,
        sizes,
        contract,
        ..
    } = definition;
    let span = hygienic(contract.span());
    let function = &definition.name;
    let mut name = definition.name.clone();
    name.set_span(hygienic(name.span()));
    let sizes: Vec<String> = sizes.iter().map(Ident::to_string).collect();
    let ty = definition.ty.as_ref().map(without_references);
    let NameItems {
        mut items,
        imported,
    } = define_name(contracts, &name, &sizes, ty, &runtime.to_token_stream());
    if inputs == Inputs::Specified {
        let names = if ty.is_some() {
            Names::Ignored
        } else {
            Names::Imported(&imported)
        };
        items.extend(specify_name(contracts, &name, &sizes, names));
    }
    let sizes: Vec<Ident> = sizes.iter().map(|size| Ident::new(size, span)).collect();
    let conditions = conditions(attributes);
    let doc = format!(
        " \n A named contract: {}",
        markdown::code(&contract.value())
    );

    quote_spanned! {span=>
        #(#attributes)*
        #[doc = #doc]
        #[inline]
        #visibility fn #function<T: ?::core::marker::Sized>(value: &T, #(#sizes: ::core::primitive::usize),*)
            -> #runtime::__private::Named<#name>
        {
            let _ = (value, #(#sizes),*);
            #runtime::__private::Named(::core::marker::PhantomData)
        }

        #conditions
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug)]
        #visibility enum #name {}

        #conditions
        const _: () = {
            use #runtime::__private as __rt;
            #items
        };
    }
}

/// A name for `&T` is one for `T`, since contracts look through references.
fn without_references(ty: &Type) -> &Type {
    match bare(ty) {
        Type::Reference(reference) => without_references(&reference.elem),
        ty => ty,
    }
}
