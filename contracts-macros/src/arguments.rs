//! What stands inside `#[contract(…)]`.

use contracts_grammar::__private::closest;
use contracts_grammar::__private::resolve::{Runs, Stage};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, LitStr, Meta, Token};

use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::source::{Mode, OnFailure, Source, Target};

pub struct Arguments {
    pub keys: Vec<Key>,
    pub mode: Mode,
    pub runtime: Option<syn::Path>,
    pub inherit: Option<Span>,
    pub tests: Vec<TestOption>,
}

/// One `test`, or `test(…)`.
pub struct TestOption {
    pub span: Span,
    /// What stands in the brackets. Only the function's signature tells its types from its strategies.
    pub settings: TokenStream,
}

pub struct Key {
    /// `None` for relations without a key.
    pub name: Option<Ident>,
    /// What follows the name.
    pub place: TokenStream,
    pub contract: LitStr,
    /// [`Stage::Exit`] inside `after(…)`.
    pub stage: Stage,
    /// The `else`, and what follows it.
    pub otherwise: Option<(Span, OnFailure)>,
}

const OPTIONS: [&str; 6] = ["debug", "unchecked", "fallible", "warn", "inherit", "test"];

/// Removes the other `#[contract]` attributes, and gives what stands inside them.
pub fn take_contracts(attributes: &mut Vec<Attribute>) -> Vec<TokenStream> {
    if attributes.is_empty() {
        return Vec::new();
    }
    // The attribute in hand may have been imported under another name.
    let written = Span::call_site().source_text().unwrap_or_default();
    let own_name = written
        .trim_start_matches(['#', '['])
        .split(['(', ']'])
        .next()
        .unwrap_or_default()
        .trim();
    let is_contract = |attribute: &mut Attribute| {
        let path = attribute.path();
        path.segments
            .last()
            .is_some_and(|last| last.ident == "contract")
            || path.is_ident(own_name)
    };
    let inside = |attribute: Attribute| match attribute.meta {
        Meta::Path(_) => TokenStream::new(),
        Meta::List(list) => list.tokens,
        Meta::NameValue(pair) => pair.value.into_token_stream(),
    };
    attributes.extract_if(.., is_contract).map(inside).collect()
}

impl Arguments {
    pub fn parse(tokens: TokenStream, errors: &mut Errors) -> Arguments {
        let mut arguments = Arguments {
            keys: Vec::new(),
            mode: Mode::DEFAULT,
            runtime: None,
            inherit: None,
            tests: Vec::new(),
        };
        arguments.list(tokens, Stage::Entry, errors);
        let is_skipped = arguments.mode.runs != Runs::Always
            || matches!(arguments.mode.on_failure, OnFailure::Warn);
        if let Some((span, _)) = arguments
            .keys
            .iter()
            .find_map(|key| key.otherwise.as_ref())
            .filter(|_| is_skipped)
        {
            let message = "a check with `else` always runs and always leaves, so it cannot be `warn`, `debug` or `unchecked`";
            errors.at(
                *span,
                format!("{message}\nhelp: give it a `#[contract]` of its own"),
            );
        }
        arguments
    }

    /// The contract of one of its keys.
    pub fn source_of(&self, key: &Key, target: Target) -> Source {
        let mode = match &key.otherwise {
            Some((_, on_failure)) => Mode {
                runs: Runs::Always,
                on_failure: on_failure.clone(),
            },
            None => self.mode.clone(),
        };
        let source = Source::new(key.contract.value(), key.contract.span(), target, mode);
        Source {
            place: key.place.clone(),
            stage: source.stage.max(key.stage),
            ..source
        }
    }

    /// After a mistake it goes on at the next comma, so that one hides no other.
    fn list(&mut self, tokens: TokenStream, stage: Stage, errors: &mut Errors) {
        let parser = |input: ParseStream<'_>| {
            while !input.is_empty() {
                if input.parse::<Option<Token![,]>>()?.is_some() {
                    continue;
                }
                let entry = input.fork();
                let parsed = self.entry(&entry, stage, errors);
                input.advance_to(&entry);
                errors.keep(parsed.and_then(|()| {
                    if is_at_end(input) {
                        Ok(())
                    } else {
                        Err(input.error("expected `,`"))
                    }
                }));
                while !is_at_end(input) {
                    input.parse::<TokenTree>()?;
                }
            }
            Ok(())
        };
        let parsed = parser.parse2(tokens);
        errors.keep(parsed);
    }

    fn entry(
        &mut self,
        input: ParseStream<'_>,
        stage: Stage,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        if input.peek(LitStr) {
            return self.key(None, TokenStream::new(), stage, input);
        }
        let name = Ident::parse_any(input)
            .map_err(|error| Error::new(error.span(), "expected `name = \"contract\"`"))?;
        let place = if input.peek(Token![.]) || input.peek(syn::token::Bracket) {
            place(&name, input)?
        } else {
            TokenStream::new()
        };
        if input.parse::<Option<Token![=]>>()?.is_some() {
            if name == "crate" && stage == Stage::Entry {
                self.runtime = Some(input.call(syn::Path::parse_mod_style)?);
                return Ok(());
            }
            return self.key(Some(name), place, stage, input);
        }
        if stage == Stage::Exit || !place.is_empty() {
            return Err(Error::new(
                name.span(),
                format!(
                    "expected `{name}{} = \"contract\"`",
                    if place.is_empty() { "" } else { "…" }
                ),
            ));
        }
        let mut in_brackets = None;
        if input.peek(syn::token::Paren) {
            in_brackets = Some(input.parse::<proc_macro2::Group>()?.stream());
        }
        match in_brackets {
            Some(keys) if name == "after" && keys.is_empty() => Err(Error::new(
                name.span(),
                "`after` needs a contract, as in `after(out = \"list[N]\")`",
            )),
            Some(keys) if name == "after" => {
                self.list(keys, Stage::Exit, errors);
                Ok(())
            }
            Some(converter) if name == "fallible" => {
                syn::parse2::<Expr>(converter.clone())?;
                self.option(&name, Some(converter))
            }
            Some(settings) if name == "test" => {
                self.tests.push(TestOption {
                    span: name.span(),
                    settings,
                });
                Ok(())
            }
            None if is_at_end(input) => self.option(&name, None),
            _ => Err(Error::new(
                name.span(),
                format!("expected `{name} = \"contract\"`"),
            )),
        }
    }

    fn key(
        &mut self,
        name: Option<Ident>,
        place: TokenStream,
        stage: Stage,
        input: ParseStream<'_>,
    ) -> syn::Result<()> {
        let message = "a contract is written as a string, as in `x = \">0\"`";
        let contract = input
            .parse()
            .map_err(|error| Error::new(error.span(), message))?;
        let mut otherwise = None;
        if let Some(keyword) = input.parse::<Option<Token![else]>>()? {
            let missing = |_| {
                Error::new(
                    keyword.span,
                    "`else` needs an error, or a block that leaves the function",
                )
            };
            let on_failure = if input.peek(syn::token::Brace) {
                OnFailure::Leave(block(input)?)
            } else {
                on_failure_of(input.parse().map_err(missing)?)
            };
            otherwise = Some((keyword.span, on_failure));
        }
        self.keys.push(Key {
            name,
            place,
            contract,
            stage,
            otherwise,
        });
        Ok(())
    }

    fn option(&mut self, name: &Ident, converter: Option<TokenStream>) -> syn::Result<()> {
        let word = name.to_string();
        let mode = &mut self.mode;
        let error = |message: String| Err(Error::new(name.span(), message));
        match (word.as_str(), &mode.on_failure) {
            ("debug", _) => mode.runs = mode.runs.min(Runs::InDebug),
            ("unchecked", _) => mode.runs = Runs::Never,
            ("fallible", OnFailure::Warn) | ("warn", OnFailure::Return { .. }) => {
                return error(
                    "`fallible` and `warn` exclude each other; use two attributes".to_owned(),
                );
            }
            ("fallible", _) => {
                mode.on_failure = OnFailure::Return {
                    keyword: name.span(),
                    converter,
                }
            }
            ("warn", _) => mode.on_failure = OnFailure::Warn,
            ("inherit", _) => self.inherit = Some(name.span()),
            ("test", _) => self.tests.push(TestOption {
                span: name.span(),
                settings: TokenStream::new(),
            }),
            _ => {
                return error(match closest(&word, OPTIONS) {
                    Some(option) => {
                        format!("`{word}` is not an option\nhelp: did you mean `{option}`?")
                    }
                    None => format!(
                        "expected `{word} = \"contract\"`, or one of `{}`",
                        OPTIONS.join("`, `")
                    ),
                });
            }
        }
        Ok(())
    }
}

fn is_at_end(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,])
}

/// What an `else` without braces does.
fn on_failure_of(expr: Expr) -> OnFailure {
    const PANICS: [&str; 4] = ["panic", "todo", "unimplemented", "unreachable"];

    let leave = |code| OnFailure::Leave(crate::item::block(code, hygienic(expr.span())));
    match &expr {
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => leave(quote!(#expr)),
        Expr::Macro(call)
            if call
                .mac
                .path
                .segments
                .last()
                .is_some_and(|last| PANICS.iter().any(|name| last.ident == name)) =>
        {
            leave(quote!(#expr))
        }
        // A second conversion would leave the type between the two open.
        Expr::MethodCall(call) if call.method == "into" && call.args.is_empty() => {
            leave(quote!(return ::core::result::Result::Err(#expr)))
        }
        _ => OnFailure::Error(expr.to_token_stream()),
    }
}

/// The braces themselves, also of a `$block`, which comes in an invisible group.
fn block(input: ParseStream<'_>) -> syn::Result<proc_macro2::Group> {
    let content;
    let braces = syn::braced!(content in input);
    Ok(crate::item::block(content.parse()?, braces.span.join()))
}

/// The rest of a key, up to its `=`.
fn place(name: &Ident, input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut place = TokenStream::new();
    while !is_at_end(input) && !input.peek(Token![=]) {
        // A turbofish may hold both of those.
        if input.peek(Token![::]) && input.peek3(Token![<]) {
            syn::AngleBracketedGenericArguments::parse_turbofish(input)?.to_tokens(&mut place);
        } else {
            place.extend([input.parse::<TokenTree>()?]);
        }
    }
    validate_place(&place).map_err(|message| Error::new_spanned(quote!(#name #place), message))?;
    Ok(place)
}

pub fn validate_place(place: &TokenStream) -> Result<(), &'static str> {
    let message =
        "a key goes on into fields, positions and method calls, as in `self.weights.len()`";
    let mut expr: Expr = syn::parse2(quote!(name #place)).map_err(|_| message)?;
    loop {
        expr = match expr {
            Expr::Field(field) => *field.base,
            Expr::MethodCall(call) => *call.receiver,
            Expr::Index(index) => *index.expr,
            Expr::Path(_) => return Ok(()),
            _ => return Err(message),
        };
    }
}
