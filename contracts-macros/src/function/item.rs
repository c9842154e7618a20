//! The function that has the attribute.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, FnArg, Signature, Token, Type, Visibility};

pub struct Function {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub defaultness: Option<Token![default]>,
    pub signature: Signature,
    pub inner_attributes: Vec<Attribute>,
    /// Not parsed, so that editors keep working while it is half typed.
    pub body: Group,
}

/// A name that a contract can be about.
pub struct Parameter {
    pub ident: Ident,
    /// Without `r#`.
    pub name: String,
    /// `None` for `self` and for a name inside a pattern.
    pub ty: Option<Type>,
    pub conditions: TokenStream,
}

impl Parse for Function {
    fn parse(input: ParseStream<'_>) -> syn::Result<Function> {
        let refuse = |span: Span, message: &str| syn::Error::new(span, message);
        let (attributes, visibility, defaultness) =
            (input.call(Attribute::parse_outer)?, input.parse()?, input.parse()?);
        let start = input.span();
        let signature: Signature = input.parse().map_err(|_| refuse(start, "`#[contract]` goes on a function"))?;
        if let Some(constness) = signature.constness {
            return Err(refuse(
                constness.span(),
                "a `const fn` cannot have a contract, as checks cannot run at compile time",
            ));
        }
        let Some(body) = braces(input.parse()?) else {
            let message =
                "a function without a body has nowhere to check a contract\nhelp: put it on each implementation";
            return Err(refuse(signature.ident.span(), message));
        };
        let split = |input: ParseStream<'_>| Ok((input.call(Attribute::parse_inner)?, input.parse::<TokenStream>()?));
        let (inner_attributes, statements) = split.parse2(body.stream())?;
        let body = if inner_attributes.is_empty() { body } else { block(statements, body.span()) };
        Ok(Function { attributes, visibility, defaultness, signature, inner_attributes, body })
    }
}

pub fn block(statements: TokenStream, span: Span) -> Group {
    let mut block = Group::new(Delimiter::Brace, statements);
    block.set_span(span);
    block
}

/// A `$body:block` comes in an invisible group.
fn braces(token: TokenTree) -> Option<Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => braces(group.stream().into_iter().next()?),
        _ => None,
    }
}

impl Function {
    pub fn has_attribute(&self, name: &str) -> bool {
        self.attributes.iter().any(|attribute| match &attribute.meta {
            syn::Meta::List(list) if list.path.is_ident("unsafe") => {
                crate::fragment::mentions(list.tokens.clone(), name)
            }
            meta => meta.path().is_ident(name),
        })
    }

    pub fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        for input in &self.signature.inputs {
            let (idents, ty, attributes) = match input {
                FnArg::Receiver(receiver) => (vec![Ident::from(receiver.self_token)], None, &receiver.attrs),
                FnArg::Typed(typed) => {
                    let is_whole = matches!(&*typed.pat, syn::Pat::Ident(name) if name.by_ref.is_none());
                    let names = Pattern::of(&mut (*typed.pat).clone()).names.into_iter().map(|name| name.ident);
                    (names.collect(), is_whole.then(|| (*typed.ty).clone()), &typed.attrs)
                }
            };
            for ident in idents {
                let conditions = conditions(attributes);
                parameters.push(Parameter { name: ident.unraw().to_string(), ident, ty: ty.clone(), conditions });
            }
        }
        parameters
    }
}

/// The `#[cfg]` attributes among these.
pub fn conditions(attributes: &[Attribute]) -> TokenStream {
    attributes.iter().filter(|attribute| attribute.path().is_ident("cfg")).map(ToTokens::to_token_stream).collect()
}

/// What a parameter's pattern binds.
#[derive(Default)]
pub struct Pattern {
    pub names: Vec<syn::PatIdent>,
    /// Some of the argument goes to no name.
    pub leaves_some: bool,
}

impl Pattern {
    /// Takes `mut` off the names in `pattern`. The result keeps it.
    pub fn of(pattern: &mut syn::Pat) -> Pattern {
        let mut found = Pattern::default();
        found.visit_pat_mut(pattern);
        found
    }
}

impl VisitMut for Pattern {
    fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
        match pattern {
            syn::Pat::Ident(name) if name.by_ref.is_some() => {
                self.leaves_some = true;
                self.names.push(syn::PatIdent { by_ref: None, mutability: None, subpat: None, ..name.clone() });
            }
            // It may be a unit struct.
            syn::Pat::Ident(name) if name.mutability.is_none() && is_camel_case(&name.ident) => self.leaves_some = true,
            syn::Pat::Ident(name) => {
                self.names.push(syn::PatIdent { subpat: None, ..name.clone() });
                name.mutability = None;
            }
            syn::Pat::Struct(fields) => self.leaves_some |= fields.rest.is_some(),
            syn::Pat::Wild(_) | syn::Pat::Rest(_) | syn::Pat::Macro(_) => self.leaves_some = true,
            _ => {}
        }
        visit_mut::visit_pat_mut(self, pattern);
    }
}

fn is_camel_case(ident: &Ident) -> bool {
    let name = ident.to_string();
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase) && !name.contains('_')
}

/// A type without the brackets round it, be they visible or from a `$ty:ty`.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}
