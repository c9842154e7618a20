//! Reads contracts from the doc comment, and writes the "Contract" section into it.

use contracts_grammar::__private::check::Runs;
use contracts_grammar::__private::docs::{self, Field};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::{Attribute, Expr, Lit, LitStr, Meta};

use super::item::Function;
use crate::contracts::{OnFailure, Source};
use crate::errors::Errors;
use crate::generate::hygienic;
use crate::markdown;

/// Takes the field lines out of the doc attributes, where rustdoc would read `[N](…)` as a link.
pub fn take_fields(attributes: &mut Vec<Attribute>, parameters: &[String], errors: &mut Errors) -> Vec<(Field, Span)> {
    let literals: Vec<(usize, LitStr)> = attributes
        .iter()
        .enumerate()
        .filter_map(|(index, attribute)| Some((index, literal(attribute)?.clone())))
        .collect();
    let texts: Vec<String> = literals.iter().map(|(_, literal)| literal.value()).collect();
    let docs = docs::read(&texts, parameters);
    for (attribute, error) in docs.errors {
        errors.at(literals[attribute].1.span(), error);
    }
    for lines in docs.lines.chunk_by(|left, right| left.attribute == right.attribute).rev() {
        let (index, literal) = &literals[lines[0].attribute];
        let span = literal.span();
        // Once a block comment has been through a macro, rustdoc no longer takes off its stars.
        let is_block = lines.len() > 1 && span.source_text().is_some_and(|source| source.starts_with("/**"));
        if is_block || lines.iter().any(|line| line.is_field) {
            let kept = lines.iter().filter(|line| !line.is_field).map(|line| LitStr::new(&line.text, span));
            attributes.splice(*index..=*index, kept.map(|text| syn::parse_quote_spanned!(span=> #[doc = #text])));
        }
    }
    let spans: Vec<Span> = docs.fields.iter().map(|field| literals[field.attribute].1.span()).collect();
    docs.fields.into_iter().zip(spans).collect()
}

/// What rustdoc takes off every line. A section with less would turn the rest into a code block.
fn margin(attributes: &[Attribute]) -> String {
    let texts: Vec<String> = attributes.iter().filter_map(literal).map(LitStr::value).collect();
    let lines = texts.iter().flat_map(|text| text.lines()).filter(|line| !line.trim().is_empty());
    " ".repeat(lines.map(|line| line.len() - line.trim_start_matches([' ', '\t']).len()).min().unwrap_or(0))
}

fn literal(attribute: &Attribute) -> Option<&LitStr> {
    let Meta::NameValue(pair) = &attribute.meta else { return None };
    let mut value = &pair.value;
    while let Expr::Group(group) = value {
        value = &group.expr;
    }
    match value {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(literal), .. }) if pair.path.is_ident("doc") => Some(literal),
        _ => None,
    }
}

/// If the function has no docs of its own, only rustdoc sees the section, so that `missing_docs` still fires.
pub fn section(
    function: &Function,
    parameters: &[String],
    sources: &[Source],
    fields: &[(Field, Span)],
) -> TokenStream {
    let margin = margin(&function.attributes);
    let mut text = format!("\n{margin}# Contract\n");
    for name in parameters.iter().map(|name| Some(name.as_str())).chain([None]) {
        let contracts: Vec<String> =
            sources.iter().filter(|source| source.parameter.as_deref() == name).map(describe).collect();
        let prose = fields.iter().map(|(field, _)| field).filter(|field| field.parameter.as_deref() == name);
        let prose: Vec<&str> = prose.map(|field| field.prose.as_str()).filter(|prose| !prose.is_empty()).collect();
        let parts: Vec<String> =
            [contracts.join(" and "), prose.join(" ")].into_iter().filter(|part| !part.is_empty()).collect();
        if !parts.is_empty() {
            let label = name.map_or_else(|| "Returns".to_owned(), markdown::code);
            text += &format!("\n{margin}- {label}: {}", parts.join(". "));
        }
    }
    let span = hygienic(Span::call_site());
    let text = LitStr::new(&text, span);
    if function.has_attribute("doc") || !fields.is_empty() {
        quote_spanned!(span=> #[doc = #text])
    } else {
        quote_spanned!(span=> #[cfg_attr(doc, doc = #text)])
    }
}

fn describe(source: &Source) -> String {
    let remarks = [
        (source.on_exit && source.parameter.is_some(), "after the call"),
        (source.mode.runs == Runs::InDebug, "checked in debug builds"),
        (source.mode.runs == Runs::Never, "not checked"),
        (source.mode.on_failure == OnFailure::Return, "or the result is an error"),
        (source.mode.on_failure == OnFailure::Warn, "or there is a warning"),
    ];
    let remarks: Vec<&str> = remarks.iter().filter(|(applies, _)| *applies).map(|(_, remark)| *remark).collect();
    let code = markdown::code(&source.text);
    if remarks.is_empty() { code } else { format!("{code} ({})", remarks.join(", ")) }
}
