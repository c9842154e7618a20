//! Gathers a function's contracts from its attributes and its doc comment.

use contracts_grammar::__private::closest;
use contracts_grammar::__private::docs::Field;
use contracts_grammar::__private::resolve::Stage;
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

use crate::arguments::{Arguments, Key, validate_place};
use crate::contracts;
use crate::errors::Errors;
use crate::fragment;
use crate::source::{Mode, Parameter, Source, Target};

/// The contracts, in the order in which they should run. `mode` is for doc lines without an attribute.
pub fn gather(
    attributes: &[Arguments],
    fields: &[(Field, Span)],
    parameters: &[Parameter],
    mode: &Mode,
    errors: &mut Errors,
) -> Vec<Source> {
    let mut sources = Vec::new();
    for attribute in attributes {
        for key in &attribute.keys {
            for target in errors.keep(targets(key, parameters)).into_iter().flatten() {
                sources.push(attribute.source_of(key, target));
            }
        }
    }
    // An attribute without keys can only be there for the doc comment.
    let reader = attributes
        .iter()
        .find(|attribute| attribute.keys.is_empty())
        .or(attributes.first());
    for (field, span) in fields {
        let read = from_field(
            field,
            *span,
            parameters,
            reader.map_or(mode, |reader| &reader.mode),
        );
        sources.extend(errors.keep(read).into_iter().flatten());
    }
    // With `else`, the order picks the error, and so is left as it was written.
    if sources
        .iter()
        .any(|source| source.mode.on_failure.is_else())
    {
        sources
    } else {
        by_parameter(sources, parameters)
    }
}

/// The result's come last. A relation comes after the parameters that were written before it, and
/// so does a key whose Rust code reads them.
fn by_parameter(sources: Vec<Source>, parameters: &[Parameter]) -> Vec<Source> {
    let mut ranked: Vec<(usize, Source)> = Vec::new();
    for source in sources {
        let contract = contracts::read(&source.text).ok();
        let is_waited_for = |earlier: &Parameter| {
            matches!(source.target, Target::Nothing)
                || contract.as_ref().is_some_and(|contract| {
                    contracts::reads_parameter(&source, contract, &earlier.name)
                })
        };
        let earlier = ranked
            .iter()
            .filter(|(_, earlier)| earlier.parameter().is_some_and(is_waited_for));
        let latest = earlier.map(|(rank, _)| *rank).max().unwrap_or(0);
        let own = match &source.target {
            Target::Parameter(own) => parameters
                .iter()
                .position(|parameter| parameter.name == own.name)
                .unwrap_or(0),
            Target::Nothing => 0,
            Target::Result | Target::Value(_) => parameters.len(),
        };
        ranked.push((own.max(latest), source));
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, source)| source).collect()
}

fn from_field(
    field: &Field,
    span: Span,
    parameters: &[Parameter],
    mode: &Mode,
) -> syn::Result<Vec<Source>> {
    let key = field.parameter.as_deref().unwrap_or_default();
    let (name, place) = key.split_at(key.find(['.', '[']).unwrap_or(key.len()));
    let is_result = key.is_empty()
        || name == "returns" && !place.is_empty() && find(name, span, parameters).is_err();
    let targets = if is_result {
        vec![Target::Result]
    } else {
        find(name, span, parameters)?
    };
    let tokens = fragment::tokens(place, span);
    if !place.is_empty() {
        let valid = if tokens.is_empty() {
            Err("this is not valid Rust")
        } else {
            validate_place(&tokens)
        };
        valid.map_err(|message| syn::Error::new(span, message))?;
    }
    let source = |target, text: &String| Source {
        place: tokens.clone(),
        ..Source::new(text.clone(), span, target, mode.clone())
    };
    Ok(targets
        .into_iter()
        .filter_map(|target| Some(source(target, field.contract.as_ref()?)))
        .collect())
}

fn targets(key: &Key, parameters: &[Parameter]) -> syn::Result<Vec<Target>> {
    let Some(name) = &key.name else {
        return Ok(vec![Target::Nothing]);
    };
    if name == "returns"
        && key.stage == Stage::Entry
        && parameters
            .iter()
            .any(|parameter| parameter.name == "returns")
    {
        return Err(syn::Error::new(
            name.span(),
            "`returns` could mean the parameter or the result\n\
             help: write `r#returns` for the parameter, or `return` for the result",
        ));
    }
    if key.stage == Stage::Entry && (name == "returns" || name == "return") {
        return Ok(vec![Target::Result]);
    }
    let mut targets = find(&name.unraw().to_string(), name.span(), parameters)?;
    for target in &mut targets {
        if let Target::Parameter(parameter) = target {
            locate(&mut parameter.ident, name);
        }
    }
    Ok(targets)
}

/// The check uses the key's own token, so that editors rename it with the parameter.
fn locate(parameter: &mut Ident, key: &Ident) {
    parameter.set_span(parameter.span().located_at(key.span()));
}

/// There are several if they are under different `#[cfg]`s.
fn find(name: &str, span: Span, parameters: &[Parameter]) -> syn::Result<Vec<Target>> {
    let name = name.trim_start_matches("r#");
    let named = parameters.iter().filter(|parameter| parameter.name == name);
    let targets: Vec<Target> = named
        .map(|parameter| Target::Parameter(Box::new(parameter.clone())))
        .collect();
    if !targets.is_empty() {
        return Ok(targets);
    }
    let names: Vec<&str> = parameters
        .iter()
        .map(|parameter| parameter.name.as_str())
        .collect();
    let help = match closest(name, names.iter().copied().chain(["returns"])) {
        Some(similar) if similar != name => format!("did you mean `{similar}`?"),
        _ if ["result", "ret", "rtype", "ensures"].contains(&name) => {
            "the result's key is `returns`".to_owned()
        }
        _ if names.is_empty() => "it has no parameters; the result's key is `returns`".to_owned(),
        _ => format!("its parameters are `{}`", names.join("`, `")),
    };
    Err(syn::Error::new(
        span,
        format!(
            "this function has no parameter `{}`\nhelp: {help}",
            name.escape_debug()
        ),
    ))
}
