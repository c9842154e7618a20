//! What stands in the brackets of `test(T = f32, edge = Just(Edge::Wrap))`.

use contracts_grammar::__private::closest;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, GenericParam, Token};

use crate::arguments::TestOption;
use crate::fragment::{mentions, words};
use crate::item::Function;
use crate::types::{bare, with_lifetime};

#[derive(Default)]
pub struct Settings {
    /// An alias or a constant in place of each generic parameter.
    pub items: TokenStream,
    /// The words in their values, which tell this test's name from the others.
    pub words: Vec<String>,
    /// Each with the name of its parameter.
    pub strategies: Vec<(String, syn::Expr)>,
    /// All the names that have been set.
    names: Vec<String>,
}

/// The names of the types and the constants among some generic parameters.
pub fn generic_names(generics: &syn::Generics) -> Vec<&Ident> {
    generics.params.iter().filter_map(name_of).collect()
}

fn name_of(generic: &GenericParam) -> Option<&Ident> {
    match generic {
        GenericParam::Type(ty) => Some(&ty.ident),
        GenericParam::Const(constant) => Some(&constant.ident),
        GenericParam::Lifetime(_) => None,
    }
}

impl Settings {
    pub fn parse(
        option: &TestOption,
        function: &Function,
        block: Option<&syn::ItemImpl>,
    ) -> syn::Result<Settings> {
        let of_block = block.into_iter().flat_map(|block| &block.generics.params);
        let generics: Vec<&GenericParam> = of_block
            .chain(&function.signature.generics.params)
            .collect();
        let parameters = function.parameters();
        let parameter_names: Vec<&str> = parameters
            .iter()
            .map(|parameter| parameter.name.as_str())
            .collect();

        let mut settings = Settings::default();
        let parser = |input: ParseStream<'_>| {
            while !input.is_empty() {
                settings.parse_one(input, &generics, &parameter_names)?;
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(())
        };
        parser.parse2(option.settings.clone())?;

        settings
            .require_all(&generics)
            .map_err(|message| Error::new(option.span, message))?;
        for parameter in &parameters {
            let Some(ty) = &parameter.ty else { continue };
            let is_served = matches!(bare(ty), syn::Type::ImplTrait(_))
                && settings.names.contains(&parameter.name);
            if mentions(ty.to_token_stream(), "impl") && !is_served {
                let message = format!(
                    "`test` cannot choose a type for the `impl` in `{}`, which is generic\n\
                     help: give the type a name, as in `fn f<T: Trait>`, and write `test(T = f32)`",
                    parameter.name
                );
                return Err(Error::new(option.span, message));
            }
        }
        Ok(settings)
    }

    fn parse_one(
        &mut self,
        input: ParseStream<'_>,
        generics: &[&GenericParam],
        parameters: &[&str],
    ) -> syn::Result<()> {
        let usage = |error: Error| {
            Error::new(
                error.span(),
                "expected `name = strategy`, or for a generic parameter, `T = f32`",
            )
        };
        let ident = Ident::parse_any(input).map_err(usage)?;
        input.parse::<Token![=]>().map_err(usage)?;
        let name = ident.unraw().to_string();
        if self.names.contains(&name) {
            let message =
                format!("`{name}` is given twice\nhelp: for two tests, write `test(…)` twice");
            return Err(Error::new(ident.span(), message));
        }
        match generics
            .iter()
            .find(|generic| name_of(generic) == Some(&ident))
        {
            Some(GenericParam::Const(syn::ConstParam { ident, ty, .. })) => {
                let value: syn::Expr = input.parse()?;
                self.words.extend(words(value.to_token_stream()));
                self.items.extend(quote!(const #ident: #ty = #value;));
            }
            Some(generic) => {
                let ident = name_of(generic);
                let value: syn::Type = input.parse()?;
                self.words.extend(words(value.to_token_stream()));
                let value = with_lifetime(&value, "'static");
                self.items.extend(quote!(type #ident = #value;));
            }
            None if parameters.contains(&name.as_str()) => {
                self.strategies.push((name.clone(), input.parse()?))
            }
            None => {
                let mut message =
                    format!("`{name}` is neither a parameter of this function nor a generic one");
                if let Some(meant) = closest(&name, parameters.iter().copied()) {
                    message += &format!("\nhelp: did you mean `{meant}`?");
                }
                return Err(Error::new(ident.span(), message));
            }
        }
        self.names.push(name);
        Ok(())
    }

    fn require_all(&self, generics: &[&GenericParam]) -> Result<(), String> {
        let mut missing = Vec::new();
        let mut examples = Vec::new();
        for generic in generics {
            let Some(ident) = name_of(generic) else {
                continue;
            };
            let example = if let GenericParam::Const(_) = generic {
                "3"
            } else {
                "f32"
            };
            examples.push(format!("{ident} = {example}"));
            if !self.names.contains(&ident.unraw().to_string()) {
                missing.push(format!("`{ident}`"));
            }
        }
        if missing.is_empty() {
            return Ok(());
        }
        Err(format!(
            "this function is generic, so `test` needs a value for {}\nhelp: write `test({})`",
            missing.join(" and "),
            examples.join(", ")
        ))
    }
}
