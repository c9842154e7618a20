//! The function that has the attribute.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, FnArg, ReceiverKind, ReturnType, Signature, Token, Type, Visibility};

use crate::source::Parameter;

#[derive(Clone)]
pub struct Function {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub defaultness: Option<Token![default]>,
    pub signature: Signature,
    pub inner_attributes: Vec<Attribute>,
    /// Not parsed, so that editors keep working while it is half typed.
    pub body: Group,
    /// If not, `body` is an empty block.
    pub has_body: bool,
    pub unpacked: Vec<Unpacked>,
}

/// A pattern that is not in the signature, since a trait's method must pass its argument on whole.
#[derive(Clone)]
pub struct Unpacked {
    pub names: Vec<Ident>,
    /// Binds the names for the checks.
    pub statement: TokenStream,
}

impl Parse for Function {
    fn parse(input: ParseStream<'_>) -> syn::Result<Function> {
        let mut attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        let defaultness = input.parse()?;
        let misplaced = syn::Error::new(
            input.span(),
            "`#[contract]` goes on a function, an `impl` block or a trait",
        );
        let signature: Signature = input.parse().map_err(|_| misplaced)?;
        let end: TokenTree = input.parse()?;
        let empty = block(TokenStream::new(), end.span());
        let body = braces(end);
        let has_body = body.is_some();
        let body = body.unwrap_or(empty);
        let (mut inner_attributes, body) = split_inner_attributes(body)?;
        // Docs inside the body are the function's too.
        let docs = inner_attributes.extract_if(.., |attribute| attribute.path().is_ident("doc"));
        attributes.extend(docs.map(|doc| Attribute {
            style: syn::AttrStyle::Outer,
            ..doc
        }));
        Ok(Function {
            attributes,
            visibility,
            defaultness,
            signature,
            inner_attributes,
            body,
            has_body,
            unpacked: Vec::new(),
        })
    }
}

impl ToTokens for Function {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Function {
            attributes,
            visibility,
            defaultness,
            signature,
            inner_attributes,
            body,
            has_body,
            unpacked: _,
        } = self;
        tokens.extend(quote!(#(#attributes)* #visibility #defaultness #signature));
        let statements = body.stream();
        match (has_body, inner_attributes.is_empty()) {
            (false, _) => Token![;](body.span()).to_tokens(tokens),
            (true, true) => body.to_tokens(tokens),
            (true, false) => {
                block(quote!(#(#inner_attributes)* #statements), body.span()).to_tokens(tokens)
            }
        }
    }
}

fn split_inner_attributes(body: Group) -> syn::Result<(Vec<Attribute>, Group)> {
    if !matches!(body.stream().into_iter().next(), Some(TokenTree::Punct(punct)) if punct.as_char() == '#')
    {
        return Ok((Vec::new(), body));
    }
    let split = |input: ParseStream<'_>| {
        Ok((
            input.call(Attribute::parse_inner)?,
            input.parse::<TokenStream>()?,
        ))
    };
    let (attributes, statements) = split.parse2(body.stream())?;
    Ok((attributes, block(statements, body.span())))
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
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            braces(group.stream().into_iter().next()?)
        }
        _ => None,
    }
}

impl Function {
    pub fn has_attribute(&self, name: &str) -> bool {
        self.attributes
            .iter()
            .any(|attribute| match &attribute.meta {
                syn::Meta::List(list) if list.path.is_ident("unsafe") => {
                    crate::fragment::mentions(list.tokens.clone(), name)
                }
                meta => meta
                    .path()
                    .segments
                    .last()
                    .is_some_and(|last| last.ident == name),
            })
    }

    /// A copy that can stand inside a test, and that exports nothing.
    pub fn for_a_test(&self) -> Function {
        let mut copy = Function {
            visibility: Visibility::Inherited,
            ..self.clone()
        };
        copy.attributes.retain(|attribute| {
            ["allow", "cfg"]
                .iter()
                .any(|name| attribute.path().is_ident(name))
        });
        // A panic cannot unwind out of `extern "C"`.
        copy.signature.abi = None;
        copy
    }

    pub fn output(&self) -> Type {
        match &self.signature.output {
            ReturnType::Type(_, output) => (**output).clone(),
            ReturnType::Default => Type::Tuple(syn::TypeTuple {
                attrs: Vec::new(),
                paren_token: Default::default(),
                elems: Default::default(),
            }),
        }
    }

    pub fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        for input in &self.signature.inputs {
            let (idents, ty, attributes) = match input {
                FnArg::Receiver(receiver) => (
                    vec![Ident::from(receiver.self_token)],
                    Some(type_of(receiver)),
                    &receiver.attrs,
                ),
                FnArg::Typed(typed) => {
                    let is_whole =
                        matches!(&*typed.pat, syn::Pat::Ident(name) if name.by_ref.is_none());
                    let names = Pattern::of(&mut (*typed.pat).clone())
                        .names
                        .into_iter()
                        .map(|name| name.ident);
                    (
                        names.collect(),
                        is_whole.then(|| (*typed.ty).clone()),
                        &typed.attrs,
                    )
                }
            };
            for ident in idents {
                let conditions = conditions(attributes);
                parameters.push(Parameter {
                    name: ident.unraw().to_string(),
                    ident,
                    ty: ty.clone(),
                    conditions,
                });
            }
        }
        parameters.extend(self.unpacked_names().into_iter().map(Parameter::untyped));
        parameters
    }

    pub fn unpacked_names(&self) -> Vec<Ident> {
        self.unpacked
            .iter()
            .flat_map(|unpacked| unpacked.names.clone())
            .collect()
    }
}

pub fn type_of(receiver: &syn::Receiver) -> Type {
    match &receiver.kind {
        ReceiverKind::Reference(_, lifetime, mutability) => {
            syn::parse_quote_spanned!(receiver.self_token.span=> &#lifetime #mutability Self)
        }
        ReceiverKind::Typed(_, ty) => (**ty).clone(),
        _ => syn::parse_quote_spanned!(receiver.self_token.span=> Self),
    }
}

/// The `#[cfg]` attributes among these.
pub fn conditions(attributes: &[Attribute]) -> TokenStream {
    attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("cfg"))
        .map(ToTokens::to_token_stream)
        .collect()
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
                self.names.push(syn::PatIdent {
                    by_ref: None,
                    mutability: None,
                    subpat: None,
                    ..name.clone()
                });
            }
            // It may be a unit struct.
            syn::Pat::Ident(name) if name.mutability.is_none() && is_camel_case(&name.ident) => {
                self.leaves_some = true
            }
            syn::Pat::Ident(name) => {
                self.names.push(syn::PatIdent {
                    subpat: None,
                    ..name.clone()
                });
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

/// `#[name]` or `#[name(arguments)]`. Every function gets some, and `parse_quote!` is slow.
pub fn attribute(name: &str, arguments: Option<TokenStream>) -> Attribute {
    let span = crate::fragment::hygienic(Span::call_site());
    let path = syn::Path::from(syn::Ident::new(name, span));
    let meta = match arguments {
        Some(tokens) => syn::Meta::List(syn::MetaList {
            path,
            delimiter: syn::MacroDelimiter::Paren(syn::token::Paren(span)),
            tokens,
        }),
        None => syn::Meta::Path(path),
    };
    Attribute {
        pound_token: syn::Token![#](span),
        style: syn::AttrStyle::Outer,
        bracket_token: syn::token::Bracket(span),
        meta,
    }
}
