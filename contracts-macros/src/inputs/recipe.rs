//! The runtime's `Recipe` for a set of contracts: their specs, and a closure with their Rust code.

use contracts_grammar::__private::resolve::{Runs, Stage};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::entries::Entries;
use super::spec::{Names, Specifier};
use super::support::{Support, depth};
use crate::contracts::Contracts;
use crate::fragment::{self, hygienic};
use crate::generate::{About, Writer, statement};
use crate::source::{Mode, OnFailure, Source};

pub fn recipe(mut contracts: Contracts, entries: &Entries) -> TokenStream {
    let parameters = &entries.parameters;
    let span = hygienic(Span::call_site());
    for step in &mut contracts.steps {
        step.source.mode = Mode {
            runs: Runs::Always,
            on_failure: OnFailure::Return {
                keyword: span,
                converter: None,
            },
        };
        step.source.is_guarded = false;
    }
    let mut writer = Writer::new(&contracts, entries.context());
    let mut support = Support::default();
    let mut of_parameter = vec![Vec::new(); parameters.len()];
    let mut relations = Vec::new();
    let mut on_exit = Vec::new();
    for (index, step) in contracts.checks() {
        let is_on_exit = step.source.stage == Stage::Exit;
        let names = if is_on_exit {
            Names::Imported(&[])
        } else {
            Names::FromCalls(&mut writer)
        };
        let spec = Specifier {
            contracts: &contracts,
            step: index,
            entries,
            names,
            support: &mut support,
        }
        .of_key();
        match position_of(&step.source, entries) {
            _ if is_on_exit => on_exit.push(spec),
            Some(parameter) => of_parameter[parameter].push(spec),
            None => relations.push(spec),
        }
    }

    let mut in_order = Vec::new();
    for index in order(&contracts, entries) {
        let own_steps = contracts
            .checks()
            .filter(|(_, step)| position_of(&step.source, entries) == Some(index));
        let depth = own_steps
            .map(|(_, step)| depth(&step.contract))
            .max()
            .unwrap_or(0);
        let outline = support.outline(entries, index, &TokenStream::new(), depth);
        in_order.push(entry(
            index,
            entries,
            &of_parameter[index],
            outline,
            &contracts,
        ));
    }
    let Support { slots, answers, .. } = support;
    let inputs = entries.declare(0..parameters.len());
    let checks = checks_on_entry(&mut writer, &contracts);
    quote_spanned! {span=> ({
        #slots
        __rt::inputs::Recipe::new(__rt::inputs::vec![#(#in_order),*], &[#(#relations),*], &[#(#on_exit),*], move |__made, __question| {
            match __question {
                #answers
                _ => {
                    #inputs #checks
                    __rt::Some(__rt::inputs::Reply::Holds(true))
                }
            }
        })
    })}
}

fn position_of(source: &Source, entries: &Entries) -> Option<usize> {
    entries.position(&source.parameter()?.name)
}

fn entry(
    index: usize,
    entries: &Entries,
    specs: &[TokenStream],
    outline: usize,
    contracts: &Contracts,
) -> TokenStream {
    let parameter = &entries.parameters[index];
    let sources = contracts.checks().map(|(_, step)| &step.source);
    let is_own = |source: &&Source| {
        source.stage == Stage::Entry && source.key().as_ref() == Some(&parameter.name)
    };
    let texts = sources.filter(is_own).map(|source| &source.text);
    let name = &parameter.name;
    let builder = entries.builder(index);
    quote_spanned!(hygienic(Span::call_site())=> __rt::inputs::Entry {
        index: #index,
        name: #name,
        contracts: &[#(#texts),*],
        outline: #outline,
        kind: #builder.kind,
        spec: __rt::inputs::Spec::All(__rt::inputs::vec![#(#specs),*]),
    })
}

/// The function's own checks, which here return the violation.
fn checks_on_entry(writer: &mut Writer<'_>, contracts: &Contracts) -> TokenStream {
    let mut statements = TokenStream::new();
    for (index, source) in contracts.sources().enumerate() {
        if source.stage == Stage::Entry {
            let root = source
                .parameter()
                .map_or_else(|| quote!(()), |parameter| parameter.ident.to_token_stream());
            statements.extend(statement(
                writer,
                index,
                &root,
                &About::new(source, Stage::Entry),
            ));
        }
    }
    let declarations = writer.declare_all();
    quote!(#declarations #statements)
}

/// The inputs are made as they are checked, but each after those that its Rust code reads.
fn order(contracts: &Contracts, entries: &Entries) -> Vec<usize> {
    fn add(index: usize, reads: &[Vec<usize>], is_seen: &mut [bool], order: &mut Vec<usize>) {
        if is_seen[index] {
            return;
        }
        is_seen[index] = true;
        for &other in &reads[index] {
            add(other, reads, is_seen, order);
        }
        order.push(index);
    }

    let parameters = &entries.parameters;
    let mut reads = vec![Vec::new(); parameters.len()];
    let mut checked = Vec::new();
    for step in contracts
        .steps
        .iter()
        .filter(|step| step.source.stage == Stage::Entry)
    {
        let Some(index) = position_of(&step.source, entries) else {
            continue;
        };
        for (rust, _) in fragment::rust_in(&step.contract) {
            reads[index].extend(entries.read_by(&rust.code));
        }
        checked.push(index);
    }
    let mut is_seen = vec![false; parameters.len()];
    let mut order = Vec::new();
    for index in checked.into_iter().chain(0..parameters.len()) {
        add(index, &reads, &mut is_seen, &mut order);
    }
    order
}
