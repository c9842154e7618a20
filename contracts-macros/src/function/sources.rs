//! Gathers a function's contracts from its attributes and its doc comment.

use contracts_grammar::__private::closest;
use contracts_grammar::__private::docs::Field;
use proc_macro2::Span;
use syn::ext::IdentExt;

use super::arguments::{Arguments, Key};
use super::item::Parameter;
use crate::contracts::{Mode, Source};
use crate::errors::Errors;

/// The contracts, in the order of their parameters, with the result's last.
pub fn gather(
    attributes: &[Arguments],
    fields: &[(Field, Span)],
    parameters: &[Parameter],
    errors: &mut Errors,
) -> Vec<Source> {
    let mut sources = Vec::new();
    let mut add = |parameter: Option<&Parameter>, text: String, span: Span, is_after: bool, mode: Mode| {
        sources.push(Source {
            text,
            span,
            parameter: parameter.map(|parameter| parameter.name.clone()),
            on_exit: is_after || parameter.is_none(),
            mode,
            is_conditional: parameter.is_some_and(|parameter| !parameter.conditions.is_empty()),
        });
    };
    for attribute in attributes {
        for key in &attribute.keys {
            if let Some(parameter) = errors.keep(subject(key, parameters)) {
                add(parameter, key.contract.value(), key.contract.span(), key.is_after, attribute.mode);
            }
        }
    }
    // An attribute without keys can only be there for the doc comment.
    let reader = attributes.iter().find(|attribute| attribute.keys.is_empty()).unwrap_or(&attributes[0]);
    for (field, span) in fields {
        let parameter = field.parameter.as_deref().map(|name| find(name, *span, parameters)).transpose();
        if let (Some(parameter), Some(contract)) = (errors.keep(parameter), &field.contract) {
            add(parameter, contract.clone(), *span, false, reader.mode);
        }
    }
    if sources.is_empty() && errors.is_empty() {
        errors.at(
            Span::call_site(),
            "this function has no contract\n\
             help: write `#[contract(name = \"…\")]`, or `:type name: …` in its doc comment",
        );
    }
    let place =
        |source: &Source| parameters.iter().position(|parameter| Some(&parameter.name) == source.parameter.as_ref());
    sources.sort_by_key(|source| place(source).unwrap_or(usize::MAX));
    sources
}

/// `None` is the result.
fn subject<'a>(key: &Key, parameters: &'a [Parameter]) -> syn::Result<Option<&'a Parameter>> {
    let error = |message: &str| Err(syn::Error::new(key.name.span(), message));
    if key.name == "returns" && !key.is_after && parameters.iter().any(|parameter| parameter.name == "returns") {
        return error(
            "`returns` could mean the parameter or the result\n\
             help: write `r#returns` for the parameter, or `return` for the result",
        );
    }
    if !key.is_after && (key.name == "returns" || key.name == "return") {
        return Ok(None);
    }
    find(&key.name.unraw().to_string(), key.name.span(), parameters).map(Some)
}

fn find<'a>(name: &str, span: Span, parameters: &'a [Parameter]) -> syn::Result<&'a Parameter> {
    let name = name.trim_start_matches("r#");
    parameters.iter().find(|parameter| parameter.name == name).ok_or_else(|| {
        let names: Vec<&str> = parameters.iter().map(|parameter| parameter.name.as_str()).collect();
        let help = match closest(name, names.iter().copied().chain(["returns"])) {
            Some(similar) if similar != name => format!("did you mean `{similar}`?"),
            _ if ["result", "ret", "rtype", "ensures"].contains(&name) => "the result's key is `returns`".to_owned(),
            _ if names.is_empty() => "it has no parameters; the result's key is `returns`".to_owned(),
            _ => format!("its parameters are `{}`", names.join("`, `")),
        };
        syn::Error::new(span, format!("this function has no parameter `{}`\nhelp: {help}", name.escape_debug()))
    })
}
