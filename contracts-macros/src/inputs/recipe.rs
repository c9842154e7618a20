//! The runtime's `Recipe` for a set of contracts: their specs, and a closure with their Rust code.

use contracts_grammar::__private::check::Runs;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::spec::Specifier;
use crate::contracts::Contracts;
use crate::fragment::{self, hygienic};
use crate::generate::{About, Context, Generator};
use crate::source::{Mode, OnFailure, Parameter, Source, Target};

/// The runtime's `Builder` for a type. All uses have the type's span, so a type without one is one error.
pub(super) fn builder(ty: &(impl ToTokens + Spanned)) -> TokenStream {
    quote_spanned!(hygienic(ty.span())=> __rt::inputs::of::<#ty>())
}

/// An input, in a closure that has `__made` and returns an `Option`.
pub(super) fn build(parameters: &[Parameter], index: usize) -> TokenStream {
    let builder = builder(&parameters[index].ty);
    quote_spanned!(hygienic(Span::call_site())=> __made.input(#index, #builder)?)
}

/// Statements that give some inputs their names.
pub(super) fn declare(
    parameters: &[Parameter],
    indices: impl IntoIterator<Item = usize>,
) -> TokenStream {
    let declare = |index: usize| {
        let ident = &parameters[index].ident;
        let value = build(parameters, index);
        quote_spanned!(hygienic(Span::call_site())=> let #ident = #value; let _ = &#ident;)
    };
    indices.into_iter().map(declare).collect()
}

pub(super) fn recipe(mut contracts: Contracts, parameters: &[Parameter]) -> TokenStream {
    let span = hygienic(Span::call_site());
    for source in &mut contracts.sources {
        source.mode = Mode {
            runs: Runs::Always,
            on_failure: OnFailure::Return(span, None),
        };
    }
    let none = Source::new(String::new(), span, Target::Nothing, Mode::DEFAULT);
    let mut specifier = Specifier::new(&contracts, parameters, &none);
    let mut specs = vec![Vec::new(); parameters.len()];
    let mut others = Vec::new();
    let mut on_exit = Vec::new();
    for (index, source) in contracts.sources.iter().enumerate() {
        let spec = specifier.whole(index);
        match source.parameter().and_then(|own| {
            parameters
                .iter()
                .position(|parameter| parameter.name == own.name)
        }) {
            _ if source.on_exit => on_exit.push(spec),
            Some(parameter) => specs[parameter].push(spec),
            None => others.push(spec),
        }
    }
    let entries = order(&contracts, parameters).into_iter().map(|index| {
        let name = format!("${}", parameters[index].name);
        let builder = builder(&parameters[index].ty);
        let specs = &specs[index];
        quote_spanned!(span=> __rt::inputs::Entry {
            index: #index,
            name: #name,
            kind: #builder.kind,
            spec: __rt::inputs::Spec::All(__rt::inputs::vec![#(#specs),*]),
        })
    });
    let answers = specifier.answers;
    let inputs = declare(parameters, 0..parameters.len());
    let check = check(&contracts, parameters);
    quote_spanned! {span=>
        __rt::inputs::Recipe::new(__rt::inputs::vec![#(#entries),*], &[#(#others),*], &[#(#on_exit),*], move |__made, __question| {
            match __question {
                #answers
                _ => {
                    #inputs #check
                    __rt::Some(__rt::inputs::Reply::Holds(true))
                }
            }
        })
    }
}

/// The function's own checks on entry, which return the violation.
fn check(contracts: &Contracts, parameters: &[Parameter]) -> TokenStream {
    let mut generator = Generator::new(
        contracts,
        Context {
            parameters,
            ..Context::default()
        },
    );
    let mut statements = TokenStream::new();
    for (index, step) in contracts.plan.steps.iter().enumerate() {
        let source = &contracts.sources[step.check];
        let root = if let Target::Parameter(parameter) = &source.target {
            parameter.ident.to_token_stream()
        } else {
            quote!(())
        };
        statements.extend(
            (!source.on_exit)
                .then(|| generator.statement(index, &root, &About::new(source, false))),
        );
    }
    let declarations = generator.declare_all();
    quote!(#declarations #statements)
}

/// As they are checked, but each after the inputs that its Rust code reads.
fn order(contracts: &Contracts, parameters: &[Parameter]) -> Vec<usize> {
    fn add(index: usize, reads: &[Vec<usize>], seen: &mut [bool], order: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[index], true) {
            reads[index]
                .iter()
                .for_each(|&other| add(other, reads, seen, order));
            order.push(index);
        }
    }

    let mut reads = vec![Vec::new(); parameters.len()];
    let mut checked = Vec::new();
    for step in contracts
        .plan
        .steps
        .iter()
        .filter(|step| !contracts.sources[step.check].on_exit)
    {
        let own = contracts.sources[step.check].parameter();
        let Some(index) = parameters
            .iter()
            .position(|parameter| Some(&parameter.name) == own.map(|own| &own.name))
        else {
            continue;
        };
        fragment::walk(&contracts.checks[step.check].contract, &mut |rust, _| {
            reads[index].extend(inputs_in(&rust.code, parameters))
        });
        checked.push(index);
    }
    let mut seen = vec![false; parameters.len()];
    let mut order = Vec::new();
    checked
        .into_iter()
        .chain(0..parameters.len())
        .for_each(|index| add(index, &reads, &mut seen, &mut order));
    order
}

/// The inputs that some Rust code reads.
pub(super) fn inputs_in(code: &str, parameters: &[Parameter]) -> Vec<usize> {
    let tokens = fragment::tokens(code, Span::call_site());
    (0..parameters.len())
        .filter(|&index| fragment::mentions(tokens.clone(), &parameters[index].name))
        .collect()
}
