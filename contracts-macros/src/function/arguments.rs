//! What stands inside `#[contract(…)]`.

use contracts_grammar::__private::check::Runs;
use contracts_grammar::__private::closest;
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitStr, Token};

use crate::contracts::{Mode, OnFailure};
use crate::errors::Errors;

pub struct Arguments {
    pub keys: Vec<Key>,
    pub mode: Mode,
    pub runtime: Option<syn::Path>,
}

pub struct Key {
    pub name: Ident,
    pub contract: LitStr,
    pub is_after: bool,
}

const OPTIONS: [&str; 4] = ["debug", "unchecked", "fallible", "warn"];

impl Arguments {
    pub fn parse(tokens: TokenStream, errors: &mut Errors) -> Arguments {
        let mut arguments = Arguments { keys: Vec::new(), mode: Mode::DEFAULT, runtime: None };
        arguments.list(tokens, false, errors);
        arguments
    }

    /// Each entry is parsed apart, so that a mistake in one hides no other.
    fn list(&mut self, tokens: TokenStream, is_after: bool, errors: &mut Errors) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
        for entry in tokens.split(is_comma).filter(|entry| !entry.is_empty()) {
            let parser = |input: ParseStream<'_>| self.entry(input, is_after, errors);
            let parsed = parser.parse2(entry.iter().cloned().collect());
            errors.keep(parsed);
        }
    }

    fn entry(&mut self, input: ParseStream<'_>, is_after: bool, errors: &mut Errors) -> syn::Result<()> {
        let name =
            Ident::parse_any(input).map_err(|error| Error::new(error.span(), "expected `name = \"contract\"`"))?;
        if input.parse::<Option<Token![=]>>()?.is_some() {
            if name == "crate" && !is_after {
                self.runtime = Some(input.call(syn::Path::parse_mod_style)?);
            } else {
                let message = "a contract is written as a string, as in `x = \">0\"`";
                let contract = input.parse().map_err(|error| Error::new(error.span(), message))?;
                self.keys.push(Key { name, contract, is_after });
            }
            return if input.is_empty() { Ok(()) } else { Err(input.error("expected `,`")) };
        }
        if name == "after" && !is_after && input.peek(syn::token::Paren) {
            let content;
            syn::parenthesized!(content in input);
            if content.is_empty() {
                return Err(Error::new(name.span(), "`after` needs a contract, as in `after(out = \"list[N]\")`"));
            }
            self.list(content.parse()?, true, errors);
            return Ok(());
        }
        self.option(&name, is_after || !input.is_empty())
    }

    fn option(&mut self, name: &Ident, is_misplaced: bool) -> syn::Result<()> {
        let (word, mode) = (name.to_string(), &mut self.mode);
        let error = |message: String| Err(Error::new(name.span(), message));
        match (word.as_str(), mode.on_failure) {
            _ if is_misplaced => return error(format!("expected `{word} = \"contract\"`")),
            ("debug", _) => mode.runs = mode.runs.min(Runs::InDebug),
            ("unchecked", _) => mode.runs = Runs::Never,
            ("fallible", OnFailure::Warn) | ("warn", OnFailure::Return) => {
                return error("`fallible` and `warn` exclude each other; use two attributes".to_owned());
            }
            ("fallible", _) => mode.on_failure = OnFailure::Return,
            ("warn", _) => mode.on_failure = OnFailure::Warn,
            _ => {
                return error(match closest(&word, OPTIONS) {
                    Some(option) => format!("`{word}` is not an option\nhelp: did you mean `{option}`?"),
                    None => format!(
                        "expected `{word} = \"contract\"`, or one of `debug`, `unchecked`, `fallible` and `warn`"
                    ),
                });
            }
        }
        Ok(())
    }
}
