//! The keys of an `impl` block, and when each of its methods checks them.

use contracts_grammar::__private::hir::{Kind, Node, Part};
use contracts_grammar::__private::resolve::{Runs, Stage, Surroundings};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Type;

use super::docs;
use super::future::Future;
use crate::arguments::Arguments;
use crate::contracts::{self, Contracts, Step};
use crate::errors::Errors;
use crate::item::Function;

use crate::fragment::{self, hygienic};
use crate::source::{Build, OnFailure, Parameter, Setting, Source, Target};
use crate::types::{applied, bare, is_named, shows_a_borrow};

pub struct Invariants {
    sources: Vec<Source>,
    self_type: String,
    /// The methods that the keys call on `self`.
    called: Vec<String>,
    /// The keys hand `self` to Rust code, which may call any method.
    may_reenter: bool,
}

/// When one method checks the invariants.
#[derive(Default)]
pub struct Due {
    sources: Vec<Source>,
    receiver: Option<Parameter>,
    is_due_after: bool,
    /// A pattern that finds `__this` in the result.
    in_result: Option<TokenStream>,
    pub may_reenter: bool,
}

/// The invariants on one value, once the body has run. They bind their sizes afresh.
pub struct OnExit {
    pub contracts: Contracts,
    /// `None` for `self`.
    pub in_result: Option<TokenStream>,
}

impl Invariants {
    /// Gives `None` if there are none, or if they have errors.
    pub fn new(
        attributes: &[Arguments],
        block: &syn::ItemImpl,
        errors: &mut Errors,
    ) -> Option<Invariants> {
        let mut sources = Vec::new();
        for attribute in attributes {
            let leaves = attribute
                .keys
                .iter()
                .filter_map(|key| Some(key.otherwise.as_ref()?.0));
            let fallible = if let OnFailure::Return { keyword, .. } = attribute.mode.on_failure {
                Some(keyword)
            } else {
                None
            };
            for span in fallible.into_iter().chain(leaves) {
                errors.at(span, "a broken invariant is no caller's error, so `fallible` and `else` go on a method");
            }
            for key in &attribute.keys {
                let target = match &key.name {
                    Some(name) if name == "self" && key.stage == Stage::Entry => {
                        let ident = name.clone();
                        let name = "self".to_owned();
                        Target::Parameter(Box::new(Parameter {
                            ident,
                            name,
                            ty: None,
                            conditions: TokenStream::new(),
                        }))
                    }
                    None if key.stage == Stage::Entry => Target::Nothing,
                    name => {
                        let message = "the keys of an `impl` block are about `self`, and hold before and after each method";
                        let span = name.as_ref().map_or(key.contract.span(), Ident::span);
                        errors
                            .at(span, format!("{message}\nhelp: write `self.field = \"…\"`, or move this to a method"));
                        continue;
                    }
                };
                let source = Source::new(
                    key.contract.value(),
                    key.contract.span(),
                    target,
                    attribute.mode.clone(),
                );
                sources.push(Source {
                    place: key.place.clone(),
                    is_invariant: true,
                    is_guarded: true,
                    ..source
                });
            }
        }
        let const_generics = block
            .generics
            .const_params()
            .map(|parameter| parameter.ident.to_string())
            .collect();
        let surroundings = Surroundings {
            const_generics,
            ..Surroundings::default()
        };
        let contracts = Contracts::new(&sources, &surroundings, Setting::Owning, errors)
            .filter(|contracts| !contracts.steps.is_empty())?;

        let mut called = Vec::new();
        let mut may_reenter = false;
        for Step {
            source, contract, ..
        } in &contracts.steps
        {
            let place = &source.place;
            let mut code = vec![quote_spanned!(source.span=> self #place)];
            for (rust, _) in fragment::rust_in(contract) {
                code.push(fragment::tokens(&rust.code, source.span));
            }
            let is_about_self = place.is_empty() && source.parameter().is_some();
            if is_about_self {
                called.extend(members_called(contract));
            }
            may_reenter |= is_about_self && contract.properties.runs_rust;
            may_reenter |= code[1..]
                .iter()
                .any(|code| fragment::mentions(code.clone(), "self"))
                && contract.properties.runs_rust;
            code.into_iter()
                .for_each(|code| calls_on_self(code, &mut called));
            may_reenter |= !called.is_empty() || contract.computes_a_value();
        }
        let self_type = block.self_ty.to_token_stream().to_string();
        Some(Invariants {
            sources,
            self_type,
            called,
            may_reenter,
        })
    }

    pub fn section(&self, attributes: &[syn::Attribute]) -> syn::Attribute {
        docs::invariants_section(attributes, &self.sources)
    }

    pub fn due_in(&self, function: &Function, parameters: &[Parameter]) -> Due {
        if function.signature.constness.is_some()
            || self
                .called
                .iter()
                .any(|name| function.signature.ident == name)
        {
            return Due::default();
        }
        let output = match Future::of(function) {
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
        let is_self = output.to_token_stream().to_string() == self.self_type;
        Due {
            sources: self.sources.clone(),
            receiver,
            is_due_after: is_mutable && (is_self || !shows_a_borrow(&output)),
            in_result: self.find_self(&output),
            may_reenter: self.may_reenter,
        }
    }

    fn find_self(&self, ty: &Type) -> Option<TokenStream> {
        let span = hygienic(Span::call_site());
        let is_self = |ty: &Type| {
            is_named(ty, &["Self"]) || bare(ty).to_token_stream().to_string() == self.self_type
        };
        if is_self(ty)
            || matches!(bare(ty), Type::Reference(to) if to.mutability.is_some() && is_self(&to.elem))
        {
            return Some(quote_spanned!(span=> __this));
        }
        [("Option", "Some"), ("Result", "Ok")]
            .into_iter()
            .find_map(|(wrapper, variant)| {
                let inner = self.find_self(applied(ty, &[wrapper])?.1)?;
                let variant = Ident::new(variant, span);
                Some(quote_spanned!(span=> __rt::#variant(#inner)))
            })
    }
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
        let on_self = self.is_due_after.then(|| (self.about_self(), None));
        let on_result = self
            .in_result
            .as_ref()
            .map(|pattern| (self.about(&Target::Result), Some(pattern.clone())));
        let plan = |(sources, in_result): (Vec<Source>, _)| {
            let contracts = Contracts::new(
                &sources,
                &Surroundings::default(),
                Setting::Owning,
                &mut Errors::default(),
            )?;
            Some(OnExit {
                contracts,
                in_result,
            })
        };
        let runs = self
            .sources
            .iter()
            .any(|source| source.mode.runs != Runs::Never);
        on_self
            .into_iter()
            .chain(on_result)
            .filter(|_| runs && build == Build::Checked)
            .filter_map(plan)
            .collect()
    }

    /// For rustdoc.
    pub fn describe(&self) -> Option<String> {
        let times = [
            (self.receiver.is_some(), "on entry"),
            (self.is_due_after, "after the call"),
            (self.in_result.is_some(), "on the result"),
        ];
        let times: Vec<&str> = times
            .iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, time)| *time)
            .collect();
        (!times.is_empty()).then(|| {
            format!(
                "The invariants of its block are checked {}.",
                times.join(" and ")
            )
        })
    }
}
