//! `check!`, `is_a!` and `checked!`

use contracts_grammar::__private::resolve::{Stage, Surroundings};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{Expr, LitStr, Token};

use crate::contracts::Contracts;
use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::generate::{self, About, Callable, Context, Wrapping, Writer};
use crate::off::turn_off;
use crate::source::{Build, Mode, Setting, Source, Target};

#[derive(Clone, Copy, PartialEq)]
pub enum Macro {
    Check,
    IsA,
    Checked(Build),
}

struct Input {
    runtime: TokenTree,
    contract: LitStr,
    value: Expr,
}

impl Parse for Input {
    fn parse(input: ParseStream<'_>) -> syn::Result<Input> {
        let usage = |error: syn::Error| {
            syn::Error::new(
                error.span(),
                "expected a contract and a value, as in `(\">0\", n)`",
            )
        };
        let runtime = input.parse()?;
        input.parse::<Token![,]>()?;
        let contract = input.parse().map_err(usage)?;
        input.parse::<Token![,]>().map_err(usage)?;
        let value = input.parse()?;
        if input.peek(Token![else]) {
            return Err(input.error(
                "this macro takes no `else`\nhelp: write `assert_contract!(name = \"…\" else …)`",
            ));
        }
        input.parse::<Option<Token![,]>>()?;
        Ok(Input {
            runtime,
            contract,
            value,
        })
    }
}

pub fn expand(kind: Macro, input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let input = errors.keep(syn::parse2(input));
    input
        .and_then(|input| generate(kind, &input, &mut errors))
        .unwrap_or_else(|| {
            let errors = errors.into_tokens();
            quote!({ #errors })
        })
}

fn generate(kind: Macro, input: &Input, errors: &mut Errors) -> Option<TokenStream> {
    let Input {
        runtime,
        contract,
        value,
    } = input;
    let setting = match kind {
        Macro::Checked(_) => Setting::Owning,
        Macro::Check | Macro::IsA => Setting::Borrowing,
    };
    let source = Source::new(
        contract.value(),
        contract.span(),
        Target::Value(place(value)),
        Mode::DEFAULT,
    );
    let about = About::new(&source, Stage::Entry);
    let mut contracts = Contracts::new(&[source], &Surroundings::default(), setting, errors)?;
    if kind == Macro::Checked(Build::ContractsOff) {
        turn_off(&mut contracts);
    }
    let span = hygienic(contract.span());
    let writer = &mut Writer::new(&contracts, Context::default());
    let statements = match kind {
        Macro::IsA => {
            let whole = writer.select(0);
            generate::boolean(writer, whole)
        }
        Macro::Check => generate::result(writer, &about, |writer| {
            sizes(writer, &contracts.sure_sizes, span)
        }),
        Macro::Checked(_) => pass_through(writer, value, &about, span),
    };
    let scrutinee = match setting {
        Setting::Owning => quote_spanned!(span=> (#value)),
        _ => quote_spanned!(span=> &(#value)),
    };
    let declarations = writer.declare_all();
    Some(quote_spanned!(span=> match #scrutinee {
        __value => {
            use #runtime::__private as __rt;
            #declarations
            #statements
        }
    }))
}

/// What `check!` gives.
fn sizes(writer: &Writer<'_>, names: &[String], span: Span) -> TokenStream {
    let fields: Vec<Ident> = names.iter().map(|name| Ident::new(name, span)).collect();
    let values = names.iter().map(|name| writer.size_of(name));
    quote_spanned!(span=> {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        struct Sizes { #(#fields: __rt::usize),* }
        Sizes { #(#fields: #values),* }
    })
}

/// `checked!` gives the value back, or for a function contract, a closure in its place.
fn pass_through(writer: &mut Writer<'_>, value: &Expr, about: &About, span: Span) -> TokenStream {
    let name = &Ident::new("__checked", span);
    let check = generate::statement(writer, 0, &name.to_token_stream(), about);
    let wrap = generate::wrap(
        writer,
        0,
        &Wrapping {
            name,
            callable: &callable(value),
            about,
        },
    );
    let values = writer.keep_values();
    quote_spanned!(span=> let #name = __value; #check #values #wrap #name)
}

/// What reports call the value.
fn place(value: &Expr) -> Option<String> {
    match value {
        Expr::Reference(reference) => place(&reference.expr),
        Expr::Group(group) => place(&group.expr),
        Expr::Path(name) => name.path.get_ident().map(Ident::to_string),
        Expr::Field(field) => Some(format!(
            "{}.{}",
            place(&field.base)?,
            field.member.to_token_stream()
        )),
        _ => None,
    }
}

/// The parameter types of a closure that is written in place.
fn callable(value: &Expr) -> Callable {
    let Expr::Closure(closure) = value else {
        return Callable::default();
    };
    let ty = |input: &syn::Pat| {
        if let syn::Pat::Type(typed) = input {
            Some((*typed.ty).clone())
        } else {
            None
        }
    };
    Callable {
        inputs: closure.inputs.iter().map(ty).collect(),
        ..Callable::default()
    }
}
