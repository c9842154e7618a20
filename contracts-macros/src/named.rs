//! `new_contract!`

use contracts_grammar::__private::ast::Form;
use contracts_grammar::__private::check::Surroundings;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Lifetime, LitStr, Token, Type, Visibility};

use crate::contracts::Contracts;
use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::function::conditions;
use crate::generate::{Context, Generator};
use crate::inputs::specify_name;
use crate::markdown;
use crate::source::{Mode, Setting, Source, Target};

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

/// `with_inputs` lets test inputs be constructed from the name.
pub fn expand(input: TokenStream, with_inputs: bool) -> TokenStream {
    let mut errors = Errors::default();
    let Some(mut definition) = errors.keep(syn::parse2::<Definition>(input)) else {
        return errors.into_tokens();
    };
    validate_names(&definition, &mut errors);
    if let Some(contracts) = resolve(&definition, &mut errors) {
        return generate(&definition, &contracts, with_inputs);
    }
    // A stand-in, or every use of the name would be an error too.
    definition.contract = LitStr::new("*", definition.contract.span());
    definition.sizes = (0..definition.sizes.len())
        .map(|index| Ident::new(&format!("N{index}"), Span::call_site()))
        .collect();
    let stand_in = resolve(&definition, &mut Errors::default())
        .map(|contracts| generate(&definition, &contracts, with_inputs));
    let errors = errors.into_tokens();
    quote!(#errors #stand_in)
}

fn validate_names(Definition { name, sizes, .. }: &Definition, errors: &mut Errors) {
    let word = name.unraw().to_string();
    let is_free =
        |contract: contracts_grammar::Contract| matches!(contract.form, Form::Call { .. });
    if !contracts_grammar::parse(&word).is_ok_and(is_free) {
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
        vec![source],
        &Surroundings {
            size_parameters,
            ..Surroundings::default()
        },
        setting,
        errors,
    )
}

fn generate(definition: &Definition, contracts: &Contracts, with_inputs: bool) -> TokenStream {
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
    let ty = definition.ty.clone().map(with_named_lifetimes);
    let mut generator = Generator::new(
        contracts,
        Context {
            is_named: true,
            ..Context::default()
        },
    );
    let items = generator.define(&name, &sizes, ty.as_ref(), &runtime.to_token_stream());
    let specified = with_inputs.then(|| specify_name(contracts, &name, &sizes, ty.is_some()));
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
            #specified
        };
    }
}

/// The type less its own references, with `'__inner` for each lifetime that it leaves out.
fn with_named_lifetimes(mut ty: Type) -> Type {
    struct Naming(Lifetime);

    impl VisitMut for Naming {
        fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
            reference.lifetime.get_or_insert_with(|| self.0.clone());
            visit_mut::visit_type_reference_mut(self, reference);
        }

        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            if lifetime.ident == "_" {
                *lifetime = self.0.clone();
            }
        }
    }

    while let Type::Reference(syn::TypeReference { elem, .. })
    | Type::Group(syn::TypeGroup { elem, .. }) = ty
    {
        ty = *elem;
    }
    Naming(Lifetime::new("'__inner", Span::mixed_site())).visit_type_mut(&mut ty);
    ty
}
