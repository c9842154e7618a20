//! The keys of an `impl` block, and when each of its methods checks them.

use std::hash::{DefaultHasher, Hash, Hasher};

use contracts_grammar::__private::hir::{Kind, Node, Part};
use contracts_grammar::__private::resolve::{Runs, Stage, Surroundings};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Type;

use super::docs;
use super::future::Future;
use crate::arguments::{Arguments, Key};
use crate::contracts::{self, Contracts, Step};
use crate::errors::Errors;
use crate::fragment;
use crate::item::Function;
use crate::off::turn_off;
use crate::source::{Build, OnFailure, Parameter, Setting, Source, Target};
use crate::types::{bare, inferred, shows_a_borrow, with_any_lifetimes};

pub struct Invariants {
    sources: Vec<Source>,
    self_type: Type,
    /// The methods that the keys call on `self`.
    called: Vec<String>,
    /// Checking the keys runs the user's code, which may call any method.
    may_reenter: bool,
}

/// When one method checks the invariants.
#[derive(Clone, Default)]
pub struct Due {
    sources: Vec<Source>,
    receiver: Option<Parameter>,
    is_due_after: bool,
    /// The block's type, if the result may be or hold one. Only the type checker can tell whether it does.
    in_result: Option<Type>,
    pub may_reenter: bool,
}

/// The invariants on one value, once the body has run. They bind their sizes afresh.
pub struct OnExit {
    pub contracts: Contracts,
    pub value: Checked,
}

pub enum Checked {
    Receiver(Ident),
    /// A value of this type in the result.
    InResult(Box<Type>),
}

impl OnExit {
    pub fn runs(&self) -> bool {
        self.contracts
            .sources()
            .any(|source| source.mode.runs != Runs::Never)
    }
}

impl Invariants {
    /// Gives `None` if there are none, or if they have errors. `used_by_methods` has the words in the
    /// methods' own contracts.
    pub fn new(
        attributes: &[Arguments],
        block: &syn::ItemImpl,
        used_by_methods: Vec<String>,
        errors: &mut Errors,
    ) -> Option<Invariants> {
        let mut sources = Vec::new();
        for attribute in attributes {
            refuse_leaving(attribute, errors);
            for key in &attribute.keys {
                if let Some(target) = errors.keep(target_of(key)) {
                    sources.push(Source {
                        // The key's own `else` has just been refused.
                        mode: attribute.mode.clone(),
                        ..attribute.source_of(key, target)
                    });
                }
            }
        }
        let const_generics = block.generics.const_params();
        let surroundings = Surroundings {
            const_generics: const_generics
                .map(|parameter| parameter.ident.to_string())
                .collect(),
            used_elsewhere: used_by_methods,
            ..Surroundings::default()
        };
        let contracts = Contracts::new(&sources, &surroundings, Setting::Owning, errors)
            .filter(|contracts| !contracts.steps.is_empty())?;

        let mut called = Vec::new();
        // Any check may call a trait's method, such as `deref` or `index`.
        let mut may_reenter = block.trait_.is_some();
        for step in &contracts.steps {
            called.extend(methods_called(step));
            may_reenter |= step.has_effects(&step.contract);
        }
        for source in &mut sources {
            source.invariant_id = Some(identify(source, &block.self_ty));
            source.is_guarded = true;
        }
        Some(Invariants {
            sources,
            self_type: (*block.self_ty).clone(),
            called,
            may_reenter,
        })
    }

    pub fn section(&self, attributes: &[syn::Attribute]) -> syn::Attribute {
        docs::invariants_section(attributes, &self.sources)
    }

    pub fn due_in(&self, function: &Function, parameters: &[Parameter]) -> Due {
        let is_called = self
            .called
            .iter()
            .any(|name| function.signature.ident == name);
        if function.signature.constness.is_some() || is_called {
            return Due::default();
        }
        let future = Future::of(function);
        let gives_a_future = future
            .as_ref()
            .is_some_and(|future| !future.is_made_by_macro);
        let output = match future {
            Some(future) if future.is_made_by_macro => future.output,
            _ => function.output(),
        };
        let receiver = parameters
            .iter()
            .find(|parameter| parameter.name == "self")
            .cloned();
        let is_mutable = receiver
            .as_ref()
            .is_some_and(Parameter::is_mutable_reference);
        let is_self =
            output.to_token_stream().to_string() == self.self_type.to_token_stream().to_string();
        let mut in_result = None;
        if !gives_a_future && self.may_be_in(&output) {
            in_result = Some(with_any_lifetimes(&self.self_type));
        }
        Due {
            sources: self.sources.clone(),
            receiver,
            is_due_after: is_mutable && (is_self || !shows_a_borrow(&output)),
            in_result,
            may_reenter: self.may_reenter,
        }
    }

    /// Any path may be an alias, so this says "no" only for syntax that no name can change.
    fn may_be_in(&self, output: &Type) -> bool {
        let (_, is_partly_hidden) = inferred(output);
        if is_partly_hidden {
            // What an `impl Trait` hides is not the method's to promise.
            let words = fragment::words(output.to_token_stream());
            let own = fragment::words(self.self_type.to_token_stream());
            let names_self = words
                .iter()
                .any(|word| word == "Self" || own.first() == Some(word));
            return names_self && !matches!(bare(output), Type::ImplTrait(_));
        }
        match bare(output) {
            Type::Tuple(tuple) if tuple.elems.is_empty() => false,
            Type::Reference(to) if to.mutability.is_none() => {
                matches!(bare(&self.self_type), Type::Reference(_))
            }
            _ => true,
        }
    }
}

fn refuse_leaving(attribute: &Arguments, errors: &mut Errors) {
    let message =
        "a broken invariant is no caller's error, so `fallible` and `else` go on a method";
    if let OnFailure::Return { keyword, .. } = attribute.mode.on_failure {
        errors.at(keyword, message);
    }
    for (keyword, _) in attribute
        .keys
        .iter()
        .filter_map(|key| key.otherwise.as_ref())
    {
        errors.at(*keyword, message);
    }
}

fn target_of(key: &Key) -> syn::Result<Target> {
    match (&key.name, key.stage) {
        (Some(name), Stage::Entry) if name == "self" => Ok(Target::Parameter(Box::new(
            Parameter::untyped(name.clone()),
        ))),
        (None, Stage::Entry) => Ok(Target::Nothing),
        (name, _) => Err(syn::Error::new(
            name.as_ref().map_or(key.contract.span(), Ident::span),
            "the keys of an `impl` block are about `self`, and hold before and after each method\n\
             help: write `self.field = \"…\"`, or move this to a method",
        )),
    }
}

fn identify(key: &Source, self_type: &Type) -> u64 {
    let location = key.span.unwrap();
    let mut hasher = DefaultHasher::new();
    (location.file(), location.line(), location.column()).hash(&mut hasher);
    (
        &key.text,
        key.place_text(),
        self_type.to_token_stream().to_string(),
    )
        .hash(&mut hasher);
    hasher.finish()
}

/// The methods that a key calls on `self`.
fn methods_called(
    Step {
        source, contract, ..
    }: &Step,
) -> Vec<String> {
    let mut names = Vec::new();
    let place = &source.place;
    if place.is_empty() && source.parameter().is_some() {
        names = members_called(contract);
    }
    calls_on_self(quote_spanned!(source.span=> self #place), &mut names);
    for (rust, _) in fragment::rust_in(contract) {
        calls_on_self(fragment::tokens(&rust.code, source.span), &mut names);
    }
    names
}

/// The methods in `attr(…)` on the value itself.
fn members_called(node: &Node) -> Vec<String> {
    if let Kind::Part {
        part: Part::Member {
            name,
            arguments: Some(_),
        },
        ..
    } = &node.kind
    {
        vec![name.code.clone()]
    } else if node.kind.is_logic() {
        node.kind
            .children()
            .into_iter()
            .flat_map(members_called)
            .collect()
    } else {
        Vec::new()
    }
}

/// Finds `self.name(…)` and `Self::name`.
fn calls_on_self(code: TokenStream, names: &mut Vec<String>) {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    for start in 0..tokens.len() {
        match &tokens[start..] {
            [TokenTree::Group(group), ..] => calls_on_self(group.stream(), names),
            [
                TokenTree::Ident(this),
                _,
                TokenTree::Ident(name),
                TokenTree::Group(arguments),
                ..,
            ] if this == "self" && arguments.delimiter() == proc_macro2::Delimiter::Parenthesis => {
                names.push(name.to_string());
            }
            [TokenTree::Ident(this), _, _, TokenTree::Ident(name), ..] if this == "Self" => {
                names.push(name.to_string())
            }
            _ => {}
        }
    }
}

impl Due {
    pub fn is_empty(&self) -> bool {
        self.receiver.is_none() && self.in_result.is_none()
    }

    /// As a test checks them, whatever their mode.
    pub fn strict(&self) -> Due {
        Due {
            sources: self.sources.iter().map(Source::strict).collect(),
            ..self.clone()
        }
    }

    fn about(&self, target: &Target) -> Vec<Source> {
        let about = |source: &Source| match source.target {
            Target::Nothing => source.clone(),
            _ => Source {
                target: target.clone(),
                ..source.clone()
            },
        };
        self.sources.iter().map(about).collect()
    }

    fn about_self(&self) -> Vec<Source> {
        self.receiver
            .iter()
            .flat_map(|receiver| self.about(&Target::Parameter(Box::new(receiver.clone()))))
            .collect()
    }

    /// The invariants on entry, and then the method's own contracts. Those that may read the
    /// invariants' sizes are left out with them.
    pub fn sources_with(&self, mut own: Vec<Source>) -> Vec<Source> {
        let mut sources = self.about_self();
        let read = |source: &Source| contracts::read(&source.text).ok();
        let has_variables = |contract: &Node| !contract.variables().is_empty();
        if sources
            .iter()
            .filter_map(read)
            .any(|contract| has_variables(&contract))
        {
            for source in own
                .iter_mut()
                .filter(|source| !source.mode.on_failure.is_result())
            {
                source.is_guarded = read(source)
                    .is_some_and(|contract| has_variables(&contract) || contract.has_call());
            }
        }
        sources.append(&mut own);
        sources
    }

    pub fn on_exit(&self, build: Build) -> Vec<OnExit> {
        let mut groups = Vec::new();
        let mut add = |sources: Vec<Source>, value| {
            // The block has reported any mistake in them.
            let mut ignored = Errors::default();
            let contracts = Contracts::new(
                &sources,
                &Surroundings::default(),
                Setting::Owning,
                &mut ignored,
            );
            if let Some(mut contracts) = contracts {
                if build == Build::ContractsOff {
                    turn_off(&mut contracts);
                }
                groups.push(OnExit { contracts, value });
            }
        };
        if let Some(receiver) = &self.receiver
            && self.is_due_after
        {
            add(self.about_self(), Checked::Receiver(receiver.ident.clone()));
        }
        if let Some(ty) = &self.in_result {
            add(
                self.about(&Target::Result),
                Checked::InResult(Box::new(ty.clone())),
            );
        }
        groups
    }

    /// For rustdoc.
    pub fn describe(&self) -> Option<String> {
        let times = [
            (self.receiver.is_some(), "on entry"),
            (self.is_due_after, "after the call"),
            (self.in_result.is_some(), "on any `Self` that it returns"),
        ];
        let times: Vec<&str> = times
            .iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, time)| *time)
            .collect();
        if times.is_empty() {
            return None;
        }
        Some(format!(
            "The invariants of its block are checked {}.",
            times.join(" and ")
        ))
    }
}
