//! Reads contracts from the doc comment, and writes the "Contract" section into it.

use contracts_grammar::__private::docs::{self, Field, OtherField};
use contracts_grammar::__private::resolve::{Runs, Stage};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::{Attribute, Expr, Lit, LitStr, Meta};

use crate::errors::Errors;
use crate::fragment::hygienic;
use crate::item::{Function, attribute};
use crate::markdown;
use crate::source::{OnFailure, Source, Target};

/// The fields of a doc comment.
pub struct Fields {
    /// Those about the parameters and the result, each with the span of its line.
    pub own: Vec<(Field, Span)>,
    pub others: Vec<OtherField>,
    /// Statements for the body, which make the compiler warn of text that is not read.
    pub warnings: TokenStream,
}

/// A macro cannot give a warning, but the use of a deprecated item can.
fn warning(message: &str, span: Span) -> TokenStream {
    quote_spanned! {hygienic(span)=>
        {
            #[deprecated(note = #message)]
            struct UncheckedDocLine;
            let _ = UncheckedDocLine;
        }
    }
}

/// Whether some of the docs are made by a macro such as `concat!`, and so cannot be read.
pub fn are_partly_hidden(attributes: &[Attribute]) -> bool {
    let is_text = |attribute: &&Attribute| matches!(&attribute.meta, Meta::NameValue(pair) if pair.path.is_ident("doc"));
    attributes
        .iter()
        .filter(is_text)
        .any(|attribute| literal(attribute).is_none())
}

/// Takes the field lines out of the doc attributes, where rustdoc would read `[N](…)` as a link.
pub fn take_fields(
    attributes: &mut Vec<Attribute>,
    parameters: &[String],
    errors: &mut Errors,
) -> Fields {
    let literals: Vec<(usize, LitStr)> = attributes
        .iter()
        .enumerate()
        .filter_map(|(index, attribute)| Some((index, literal(attribute)?.clone())))
        .collect();
    let texts: Vec<String> = literals
        .iter()
        .map(|(_, literal)| literal.value())
        .collect();
    let docs = docs::read(&texts, parameters);
    for (attribute, error) in docs.errors {
        errors.at(literals[attribute].1.span(), error);
    }
    for lines in docs
        .lines
        .chunk_by(|left, right| left.attribute == right.attribute)
        .rev()
    {
        let (index, literal) = &literals[lines[0].attribute];
        let span = literal.span();
        // Once a block comment has been through a macro, rustdoc no longer takes off its stars.
        let is_block = lines.len() > 1
            && span
                .source_text()
                .is_some_and(|source| source.starts_with("/**"));
        if is_block || lines.iter().any(|line| line.is_field) {
            let kept = lines
                .iter()
                .filter(|line| !line.is_field)
                .map(|line| LitStr::new(&line.text, span));
            attributes.splice(
                *index..=*index,
                kept.map(|text| syn::parse_quote_spanned!(span=> #[doc = #text])),
            );
        }
    }
    let span_of = |attribute: usize| literals[attribute].1.span();
    let mut own = Vec::new();
    for field in docs.fields {
        let span = span_of(field.attribute);
        own.push((field, span));
    }
    let warnings = docs
        .warnings
        .iter()
        .map(|(attribute, message)| warning(message, span_of(*attribute)));
    Fields {
        own,
        others: docs.others,
        warnings: warnings.collect(),
    }
}

/// What rustdoc takes off every line. A section with less would turn the rest into a code block.
fn margin(attributes: &[Attribute]) -> String {
    let texts: Vec<String> = attributes
        .iter()
        .filter_map(literal)
        .map(LitStr::value)
        .collect();
    let lines = texts
        .iter()
        .flat_map(|text| text.lines())
        .filter(|line| !line.trim().is_empty());
    " ".repeat(
        lines
            .map(|line| line.len() - line.trim_start_matches([' ', '\t']).len())
            .min()
            .unwrap_or(0),
    )
}

fn literal(attribute: &Attribute) -> Option<&LitStr> {
    let Meta::NameValue(pair) = &attribute.meta else {
        return None;
    };
    let mut value = &pair.value;
    while let Expr::Group(group) = value {
        value = &group.expr;
    }
    match value {
        Expr::Lit(syn::ExprLit {
            lit: Lit::Str(literal),
            ..
        }) if pair.path.is_ident("doc") => Some(literal),
        _ => None,
    }
}

pub fn section(
    function: &Function,
    sources: &[Source],
    Fields {
        own: fields,
        others,
        ..
    }: &Fields,

    about_invariants: Option<String>,
) -> Option<Attribute> {
    let parameters = function.parameters();
    let mut labels: Vec<String> = parameters
        .iter()
        .map(|parameter| markdown::code(&parameter.name))
        .collect();
    let field_label = |field: &Field| {
        field
            .parameter
            .as_deref()
            .map_or_else(|| RESULT.to_owned(), markdown::code)
    };
    for label in sources
        .iter()
        .map(label)
        .chain(fields.iter().map(|(field, _)| field_label(field)))
    {
        if !labels.contains(&label) {
            labels.push(label);
        }
    }
    labels.sort_by_key(|label| label == RESULT);
    labels.dedup();
    let mut items = Vec::new();
    for name in labels {
        let mut contracts: Vec<String> = sources
            .iter()
            .filter(|source| label(source) == name)
            .map(describe)
            .collect();
        contracts.dedup();
        let prose = fields
            .iter()
            .map(|(field, _)| field)
            .filter(|field| field_label(field) == name);
        let prose: Vec<&str> = prose
            .map(|field| field.prose.as_str())
            .filter(|prose| !prose.is_empty())
            .collect();
        let parts: Vec<String> = [contracts.join(" and "), prose.join(" ")]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect();
        if !parts.is_empty() {
            items.push(format!("{name}: {}", parts.join(". ")));
        }
    }
    for OtherField { head, prose } in others {
        items.push(format!("{}: {prose}", markdown::code(head)));
    }
    items.extend(about_invariants);
    if items.is_empty() {
        return None;
    }
    Some(list(
        &function.attributes,
        "Contract",
        &items,
        !fields.is_empty() || !others.is_empty(),
    ))
}

/// The section of an `impl` block that has invariants.
pub fn invariants_section(attributes: &[Attribute], sources: &[Source]) -> Attribute {
    let items: Vec<String> = sources
        .iter()
        .map(|source| format!("{}: {}", label(source), describe(source)))
        .collect();
    list(attributes, "Invariants", &items, false)
}

/// If the item had no docs of its own, only rustdoc sees the list, so that `missing_docs` still fires.
fn list(attributes: &[Attribute], heading: &str, items: &[String], had_docs: bool) -> Attribute {
    let margin = margin(attributes);
    let span = hygienic(Span::call_site());
    let text = items
        .iter()
        .fold(format!("\n{margin}# {heading}\n"), |text, item| {
            // The further lines of a description stay inside its item.
            let item = item.replace('\n', &format!("\n{margin}  "));
            format!("{text}\n{margin}- {item}")
        });
    let text = LitStr::new(&text, span);
    if had_docs
        || attributes
            .iter()
            .any(|attribute| attribute.path().is_ident("doc"))
    {
        syn::parse_quote_spanned!(span=> #[doc = #text])
    } else {
        attribute("cfg_attr", Some(quote_spanned!(span=> doc, doc = #text)))
    }
}

const RESULT: &str = "Returns";

fn label(source: &Source) -> String {
    match &source.target {
        Target::Parameter(parameter) => {
            markdown::code(&(parameter.name.clone() + &source.place_text()))
        }
        Target::Result if source.place.is_empty() => RESULT.to_owned(),
        Target::Result => markdown::code(&format!("returns{}", source.place_text())),
        _ => "Requires".to_owned(),
    }
}

fn describe(source: &Source) -> String {
    let on_failure = &source.mode.on_failure;
    let remarks = [
        (
            source.stage == Stage::Exit && !matches!(source.target, Target::Result),
            "after the call",
        ),
        (source.mode.runs == Runs::InDebug, "checked in debug builds"),
        (source.mode.runs == Runs::Never, "not checked"),
        (
            matches!(on_failure, OnFailure::Return { .. } | OnFailure::Error(_)),
            "or the result is an error",
        ),
        (
            matches!(on_failure, OnFailure::Leave(_)),
            "or the function leaves early",
        ),
        (
            matches!(on_failure, OnFailure::Warn),
            "or there is a warning",
        ),
    ];
    let remarks: Vec<&str> = remarks
        .iter()
        .filter(|(applies, _)| *applies)
        .map(|(_, remark)| *remark)
        .collect();
    let code = markdown::code(&source.text);
    if remarks.is_empty() {
        code
    } else {
        format!("{code} ({})", remarks.join(", "))
    }
}
