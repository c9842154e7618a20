//! Reads what a function's attributes, its doc comment and its block ask of it.

use contracts_grammar::__private::hir::Kind;

use contracts_grammar::__private::resolve::Surroundings;
use proc_macro2::TokenStream;
use syn::spanned::Spanned;

use super::assertions::Assertions;
use super::host::Host;
use super::invariants::Due;
use super::placement::Role;
use super::{docs, sources};
use crate::arguments::{Arguments, TestOption, take_contracts};
use crate::contracts;
use crate::errors::Errors;
use crate::item::{Function, block};
use crate::source::{Source, Target, runtime_path};
use crate::types::bare;

pub struct Declared {
    pub attributes: Vec<Arguments>,
    /// The field lines of the doc comment.
    pub fields: docs::Fields,
    /// The function's own contracts, from both.
    pub sources: Vec<Source>,
    pub invariants: Due,
    pub assertions: Assertions,
    pub surroundings: Surroundings,
}

impl Declared {
    /// Takes the contracts off the function. Gives `None` if there is nothing to check.
    pub fn take(
        function: &mut Function,
        first: Option<TokenStream>,
        host: &Host<'_>,
        errors: &mut Errors,
    ) -> Option<Declared> {
        let lists = first
            .into_iter()
            .chain(take_contracts(&mut function.attributes));
        let mut attributes: Vec<Arguments> =
            lists.map(|list| Arguments::parse(list, errors)).collect();
        if host.role == Role::TraitMethod {
            for attribute in &mut attributes {
                attribute.mode.inherit(&host.mode);
            }
        }
        let parameters = function.parameters();
        let assertions = Assertions::find(&function.body);
        let surroundings = surroundings(function, host, &assertions);

        let mut without_fields = function.attributes.clone();
        let fields = docs::take_fields(&mut without_fields, &surroundings.parameters, errors);
        let sources = sources::gather(&attributes, &fields.own, &parameters, &host.mode, errors);
        let invariants = match host.invariants {
            Some(invariants) => invariants.due_in(function, &parameters),
            None => Due::default(),
        };
        if sources.is_empty() && invariants.is_empty() && attributes.is_empty() {
            if !fields.warnings.is_empty() {
                function.body = block(
                    [fields.warnings, function.body.stream()]
                        .into_iter()
                        .collect(),
                    function.body.span(),
                );
            }
            return None;
        }
        function.attributes = without_fields;
        Some(Declared {
            attributes,
            fields,
            sources,
            invariants,
            assertions,
            surroundings,
        })
    }

    /// The path of the runtime crate.
    pub fn runtime(&self, host: &Host<'_>) -> TokenStream {
        let own = self
            .attributes
            .iter()
            .find_map(|attribute| attribute.runtime.as_ref());
        runtime_path(own.or(host.runtime))
    }

    pub fn tests(&self) -> impl Iterator<Item = &TestOption> {
        self.attributes
            .iter()
            .flat_map(|attribute| &attribute.tests)
    }

    pub fn refuse_misuse(&self, function: &Function, errors: &mut Errors) {
        for source in &self.sources {
            errors.keep(refuse_bare_tuple(source, function));
        }
        if let Some(inherit) = self
            .attributes
            .iter()
            .find_map(|attribute| attribute.inherit)
        {
            errors.at(
                inherit,
                "`inherit` goes on the `impl` of a trait that has contracts, not on a function",
            );
        } else if let Some(constness) = function.signature.constness {
            errors.at(
                constness.span(),
                "a `const fn` cannot have a contract, as checks cannot run at compile time",
            );
        } else if !function.has_body {
            let help = "put `#[contract]` on the trait too, and `#[contract(inherit)]` on each implementation";
            errors.at(
                function.signature.ident.span(),
                format!("a function without a body has nowhere to check a contract\nhelp: {help}"),
            );
        } else if self.sources.is_empty()
            && !self.assertions.are_there
            && (self.tests().next().is_none() || self.invariants.is_empty())
            && !self.attributes.is_empty()
            && errors.is_empty()
        {
            let help = if docs::are_partly_hidden(&function.attributes) {
                "a `#[doc = …]` is only read if it is a string literal, and not if a macro makes it"
            } else {
                "write `#[contract(name = \"…\")]`, or `:type name: …` in its doc comment"
            };
            errors.at(
                function.signature.ident.span(),
                format!("this function has no contract\nhelp: {help}"),
            );
        }
    }
}

fn surroundings(function: &Function, host: &Host<'_>, assertions: &Assertions) -> Surroundings {
    let generics = host
        .generics
        .into_iter()
        .chain([&function.signature.generics]);
    let const_generics = generics.flat_map(syn::Generics::const_params);
    let parameters = function.parameters().into_iter();
    Surroundings {
        parameters: parameters.map(|parameter| parameter.name).collect(),
        const_generics: const_generics
            .map(|parameter| parameter.ident.to_string())
            .collect(),
        size_parameters: None,
        used_elsewhere: assertions
            .sizes
            .iter()
            .map(|size| size.name.clone())
            .collect(),
    }
}

/// Python's `(int, int)` means "int and int" here, which no tuple is.
fn refuse_bare_tuple(source: &Source, function: &Function) -> syn::Result<()> {
    let ty = match &source.target {
        Target::Parameter(parameter) => parameter.ty.clone(),
        Target::Result => Some(function.output()),
        Target::Value(_) | Target::Nothing => None,
    };
    let is_tuple = source.place.is_empty()
        && matches!(ty.as_ref().map(bare), Some(syn::Type::Tuple(tuple)) if tuple.elems.len() > 1);
    let text = source.text.trim();
    let lists_types = contracts::read(text).is_ok_and(|contract| {
        matches!(&contract.kind, Kind::All(clauses) if clauses.iter().any(|clause| matches!(clause.kind, Kind::Type(_))))
    });
    if is_tuple && lists_types && text.starts_with('(') {
        let message =
            format!("in a contract, `,` means \"and\"\nhelp: for a tuple, write `tuple{text}`");
        return Err(syn::Error::new(source.span, message));
    }
    Ok(())
}
