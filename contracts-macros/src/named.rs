//! `new_contract!`. The runtime's module `named` says how the items that it makes work together.

use contracts_grammar::__private::ast::Form;
use contracts_grammar::__private::check::Surroundings;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Lifetime, LitStr, Token, Type, Visibility};

use crate::contracts::{Contracts, Source};
use crate::errors::Errors;
use crate::function::conditions;
use crate::generate::{Generator, Generics, Positions, hygienic};
use crate::markdown;
use crate::valid::Setting;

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
        let (runtime, _) = (input.parse()?, input.parse::<Token![,]>()?);
        let (attributes, visibility, name) = (input.call(Attribute::parse_outer)?, input.parse()?, input.parse()?);
        let mut sizes = Vec::new();
        if input.peek(syn::token::Paren) {
            let content;
            syn::parenthesized!(content in input);
            sizes.extend(Punctuated::<Ident, Token![,]>::parse_terminated(&content)?);
        }
        let ty = input.parse::<Option<Token![for]>>()?.map(|_| input.parse()).transpose()?;
        let (_, contract) = (input.parse::<Token![=]>()?, input.parse()?);
        let _ = (input.parse::<Option<Token![;]>>()?, input.parse::<Option<Token![,]>>()?);
        Ok(Definition { runtime, attributes, visibility, name, sizes, ty, contract })
    }
}

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Some(mut definition) = errors.keep(syn::parse2::<Definition>(input)) else { return errors.into_tokens() };
    validate_names(&definition, &mut errors);
    if let Some(contracts) = resolve(&definition, &mut errors) {
        return generate(&definition, &contracts);
    }
    // A stand-in, or every use of the name would be an error too.
    definition.contract = LitStr::new("*", definition.contract.span());
    definition.sizes =
        (0..definition.sizes.len()).map(|index| Ident::new(&format!("N{index}"), Span::call_site())).collect();
    let stand_in = resolve(&definition, &mut Errors::default()).map(|contracts| generate(&definition, &contracts));
    let errors = errors.into_tokens();
    quote!(#errors #stand_in)
}

fn validate_names(Definition { name, sizes, .. }: &Definition, errors: &mut Errors) {
    let word = name.unraw().to_string();
    let is_free = |contract: contracts_grammar::Contract| matches!(contract.form, Form::Call { .. });
    if !contracts_grammar::parse(&word).is_ok_and(is_free) {
        errors.at(
            name.span(),
            format!("in a contract, `{word}` means something else\nhelp: choose another lower-case word"),
        );
    }
    for (index, size) in sizes.iter().enumerate() {
        if !size.to_string().starts_with(|c: char| c.is_ascii_uppercase()) {
            errors.at(size.span(), "a size parameter starts with a capital, like `N` or `Batch`");
        } else if sizes[..index].contains(size) {
            errors.at(size.span(), format!("there are two size parameters named `{size}`"));
        }
    }
}

fn resolve(definition: &Definition, errors: &mut Errors) -> Option<Contracts> {
    let size_parameters = Some(definition.sizes.iter().map(Ident::to_string).collect());
    let setting = if definition.ty.is_some() { Setting::NamedForType } else { Setting::NamedForAnyType };
    let source = Source::alone(&definition.contract);
    Contracts::new(vec![source], &Surroundings { size_parameters, ..Surroundings::default() }, setting, errors)
}

fn generate(definition: &Definition, contracts: &Contracts) -> TokenStream {
    let Definition { runtime, attributes, visibility, sizes, contract, .. } = definition;
    let (span, count, text) = (hygienic(contract.span()), sizes.len(), definition.name.unraw().to_string());
    let (function, mut name) = (&definition.name, definition.name.clone());
    name.set_span(hygienic(name.span()));

    let mut generator = Generator::new(contracts, &[]);
    generator.is_named = true;
    generator.positions = definition.ty.is_none().then(|| Positions::new(span));
    let check = generator.named();
    let ty = definition.ty.clone().map(with_named_lifetimes);
    let Generics { items, parameters, for_checking, for_holding } = match &generator.positions {
        Some(positions) => positions.generics(),
        None => for_type(ty.as_ref(), &name, span),
    };
    let (reach, quiet) = match &ty {
        Some(ty) => {
            let whole = contract.value().len() as u32;
            let reach = quote_spanned! {span=>
                let __rt::Some(__value) = __rt::reach::<#ty, _, __P>(__rt::View::new(__value), __t, #whole) else {
                    return false;
                };
            };
            (Some(reach), Some(quote_spanned!(span=> #[diagnostic::do_not_recommend])))
        }
        None => (None, None),
    };
    let sizes: Vec<Ident> = sizes.iter().map(|size| Ident::new(&size.to_string(), span)).collect();
    let conditions = conditions(attributes);
    let doc = format!(" \n A named contract: {}", markdown::code(&contract.value()));

    quote_spanned! {span=>
        #(#attributes)*
        #[doc = #doc]
        #[inline(always)]
        #visibility fn #function<T: ?::core::marker::Sized>(value: &T, #(#sizes: ::core::primitive::usize),*)
            -> #runtime::__private::Named<'_, #name, T, #count>
        {
            #runtime::__private::named(value, [#(#sizes),*])
        }

        #conditions
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug)]
        #visibility enum #name {}

        #conditions
        const _: () = {
            use #runtime::__private as __rt;
            #items

            impl __rt::Takes<#count> for #name {}

            impl<#parameters, __Numbers, __Others> __rt::Holds<__T, __Numbers, __Others> for #name where #for_checking {
                const NAME: &'static __rt::str = #text;
                const TEXT: &'static __rt::str = #contract;

                #[inline]
                fn holds(
                    __value: &__T,
                    __t: &mut __rt::Trace<'_>,
                    __scope: &__rt::Scope<'_>,
                    __arguments: &mut [__rt::Number],
                ) -> __rt::bool {
                    #reach
                    #check
                }
            }

            #quiet
            impl<#parameters, __Numbers, __Others, __Count> __rt::Fits<__T, __Numbers, __Others, __Count> for #name
            where #for_holding {}
        };
    }
}

/// It serves whatever can be borrowed as its type, inside any wrappers.
fn for_type(ty: Option<&Type>, name: &Ident, span: Span) -> Generics {
    let bounds = quote_spanned! {span=>
        __Others: __rt::Strategy<__T, Path = __P>,
        __P: __rt::Path<__T, Target: __rt::Borrow<#ty>>,
    };
    Generics {
        items: quote_spanned!(span=> impl __rt::ForType for #name {}),
        parameters: quote_spanned!(span=> '__inner, __T: ?__rt::Sized, __P),
        for_checking: bounds.clone(),
        for_holding: bounds,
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

    while let Type::Reference(syn::TypeReference { elem, .. }) | Type::Group(syn::TypeGroup { elem, .. }) = ty {
        ty = *elem;
    }
    Naming(Lifetime::new("'__inner", Span::mixed_site())).visit_type_mut(&mut ty);
    ty
}
