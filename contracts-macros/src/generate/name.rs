//! The `impl`s of a named contract. The runtime's `check::named` says how they work together.

use contracts_grammar::__private::ast::{Contract, Form, Rust, Sequence};
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

use super::captures::Moment;
use super::describe::parse;
use super::elements::{NameFacts, direct_calls};
use super::positions::Need;
use super::test::{INTERVAL, Test};
use super::variables::Storage;
use super::{Generator, Subject};
use crate::forms::{computes_a_value, runs_user_code};
use crate::fragment;

/// What a contract for any type asks of the tree `__R`, since it cannot probe.
#[derive(Default)]
pub(super) struct Bounds {
    /// In order to give a verdict.
    to_check: Vec<TokenStream>,
    /// In order to ever hold.
    to_hold: Vec<TokenStream>,
    /// The other names that it uses, each with its number of arguments.
    names: Vec<(String, usize)>,
}

impl Generator<'_> {
    pub(super) fn bound(&mut self, tree: &TokenStream, need: Need, subject: &Subject) {
        let count = self.count(subject);
        let [always, strictly] = [need.in_a_branch(), subject.is_strict.then_some(need)]
            .map(|need| need.map(|need| self.need_type(need)));
        let facts = emit!(self, __rt::Target<#tree>, __rt::Kind<#tree>, __rt::Optional<#tree>);
        self.bounds
            .to_check
            .extend(always.map(|need| emit!(self, #need: __rt::needs::Need<#facts, ()>)));
        self.bounds
            .to_hold
            .extend(strictly.map(|need| emit!(self, #need: __rt::needs::Need<#facts, #count>)));
    }

    /// Only the count of the value itself is probed where the name is used.
    fn count(&self, subject: &Subject) -> TokenStream {
        if subject.position == Some(0) {
            emit!(self, __Count)
        } else {
            emit!(self, ())
        }
    }

    /// Notes the use of another name, and gives the type that stands for it.
    pub(super) fn nested_name(
        &mut self,
        path: &Rust,
        arguments: usize,
        tree: &TokenStream,
        subject: &Subject,
    ) -> Ident {
        let name = (path.code.clone(), arguments);
        let names = &mut self.bounds.names;
        let index = names
            .iter()
            .position(|known| *known == name)
            .unwrap_or_else(|| {
                names.push(name);
                names.len() - 1
            });
        let alias = self.alias(index);
        let count = self.count(subject);
        self.bounds
            .to_check
            .push(emit!(self, #alias: __rt::Holds<#tree, __Reach>));
        if subject.is_strict {
            self.bounds
                .to_hold
                .push(emit!(self, #alias: __rt::Fits<__rt::Target<#tree>, #tree, __Reach, #count>));
        }
        alias
    }

    fn alias(&self, index: usize) -> Ident {
        self.ident(&format!("__Name{index}"))
    }

    /// The items that define `name`, which is for the type `ty`, or else for any.
    pub fn define(
        &mut self,
        name: &Ident,
        sizes: &[String],
        ty: Option<&syn::Type>,
        runtime: &TokenStream,
    ) -> TokenStream {
        let contract = self.select(0);
        let root = self.root(
            "the value".to_owned(),
            ty.is_none().then(|| emit!(self, __R)),
        );
        let root = Subject {
            is_traced: true,
            is_reached: ty.is_some(),
            ..root
        };
        let body = self.body(contract, &root, sizes, ty);
        let scan = self.scan(contract, &root, sizes, ty);
        let word = name.to_string().trim_start_matches("r#").to_owned();
        let text = &self.source().text;
        let count = sizes.len();
        let usizes = sizes.iter().map(|_| emit!(self, __rt::usize));
        let aliases: Vec<Ident> = (0..self.bounds.names.len())
            .map(|index| self.alias(index))
            .collect();
        let is_repeatable =
            !computes_a_value(contract) && !self.runs_own_code(contract, ty.is_some());
        let imports = self.imports(&aliases, runtime);
        let Bounds {
            to_check, to_hold, ..
        } = &self.bounds;
        let (reach, for_type) = match ty {
            Some(ty) => (
                emit!(self, __Reach: __rt::Reaches<__R, #ty>,),
                emit!(self, impl __rt::ForType for #name {} #[diagnostic::do_not_recommend]),
            ),
            None => Default::default(),
        };
        emit!(self,
            #imports

            impl<__F: __rt::ops::Fn(&(), #(#usizes),*) -> __rt::Named<Self>> __rt::Takes<#count, __F> for #name {}

            impl __rt::Definition for #name {
                const NAME: &'static __rt::str = #word;
                const TEXT: &'static __rt::str = #text;
                const IS_REPEATABLE: __rt::bool = #is_repeatable #(&& <#aliases as __rt::Definition>::IS_REPEATABLE)*;
                #scan
            }

            impl<'__inner, __R: __rt::Tree, __Reach> __rt::Holds<__R, __Reach> for #name where #reach #(#to_check),* {
                #[inline]
                fn holds(
                    __value: &__R::Value,
                    __t: &mut __rt::Trace<'_>,
                    __scope: &impl __rt::Scope,
                    __sizes: &mut __rt::Sizes,
                ) -> __rt::bool {
                    #body
                }
            }

            #for_type
            impl<'__inner, __T: ?__rt::Sized, __R: __rt::Tree, __Reach, __Count> __rt::Fits<__T, __R, __Reach, __Count> for #name
            where #reach #(#to_hold),* {}
        )
    }

    /// Whether it calls Rust code, other than through the names that it is bound by.
    fn runs_own_code(&self, contract: &Contract, has_type: bool) -> bool {
        let mut found = has_type && runs_user_code(contract);
        contract.walk(&mut |form| {
            let is_probed = matches!(
                form.form,
                Form::TypeOf(_)
                    | Form::Sequence {
                        kind: Sequence::Shape,
                        ..
                    }
            );
            found |=
                form.sizes().into_iter().any(runs_user_code) || is_probed && runs_user_code(form);
        });
        found
    }

    /// A predicate is no type, so for it the glob's stand-in takes the name, and `expect_name` refuses that.
    fn imports(&self, aliases: &[Ident], runtime: &TokenStream) -> Option<TokenStream> {
        let paths = self
            .bounds
            .names
            .iter()
            .map(|(path, _)| fragment::tokens(path, self.span));
        let counts = self.bounds.names.iter().map(|(_, count)| count);
        (!aliases.is_empty()).then(|| {
            emit!(self,
                mod __predicates { #(pub use #runtime::__private::NoName as #aliases;)* }
                use __predicates::*;
                #(use #paths as #aliases;)*
                const _: fn() = || { #(__rt::expect_name::<#aliases, #counts, _>(#aliases);)* };
            )
        })
    }

    fn body(
        &mut self,
        contract: &Contract,
        root: &Subject,
        sizes: &[String],
        ty: Option<&syn::Type>,
    ) -> TokenStream {
        let value = match ty {
            Some(ty) => emit!(self, &<__Reach as __rt::Reaches<__R, #ty>>::reach(__value)),
            None => emit!(self, __value),
        };
        let holds = self.on_value(contract, root, &value);
        let captures = self.captures(contract, Moment::AfterCheck, false);
        let names = parse(&captures.names());
        let with = self.captured_values(&captures);
        let note = if captures.is_empty() {
            emit!(self, false)
        } else {
            emit!(self, __t.note(#names, #with))
        };
        let indices = 0..sizes.len();
        let results = sizes.iter().map(|size| self.variable_ident(size));
        let give_back = emit!(self, #(__sizes[#indices] = #results.or_open();)*);
        let values = self.lend_values();
        let variables = self.inherit(sizes, true);
        let borrowed = self.declare_variables(true);
        emit!(self,
            let __is_negated = __t.is_negated();
            #values #variables #borrowed
            if #holds { #give_back true } else { #note }
        )
    }

    /// Declares the upper-case variables, with the values that the name's user has for them.
    fn inherit(&self, sizes: &[String], with_lower_case: bool) -> TokenStream {
        let mut statements = TokenStream::new();
        for variable in self.variables.iter().filter(|variable| variable.is_set) {
            let ident = self.variable_ident(&variable.name);
            let label = variable.label();
            let value = match (
                variable.storage,
                sizes.iter().position(|size| *size == variable.name),
            ) {
                (_, Some(index)) => emit!(self, __rt::Variable::argument(__sizes[#index])),
                (Storage::Run, _) => {
                    emit!(self, __rt::Variable::<__rt::Axes>::inherit(__scope, #label))
                }
                (Storage::Copied, _) if with_lower_case => emit!(self, __rt::Variable::UNBOUND),
                (Storage::Copied | Storage::Borrowed, _) => continue,
                _ => emit!(self, __rt::Variable::<__rt::Number>::inherit(__scope, #label)),
            };
            statements.extend(emit!(self, let mut #ident = #value;));
        }
        statements
    }

    /// The items of `Definition` that serve the name on each element.
    fn scan(
        &mut self,
        contract: &Contract,
        root: &Subject,
        sizes: &[String],
        ty: Option<&syn::Type>,
    ) -> TokenStream {
        let calls = direct_calls(contract);
        let is_plain_type = ty.is_none() || calls.is_empty();
        let can_scan = is_plain_type && self.can_scan(contract) && !computes_a_value(contract);
        let mut names: Vec<(usize, NameFacts)> = Vec::new();
        for (call, _) in calls.into_iter().filter(|_| ty.is_none()) {
            names.push((
                call.span.start,
                self.name_facts(
                    call,
                    &Subject {
                        is_strict: false,
                        ..root.clone()
                    },
                    can_scan,
                    &mut TokenStream::new(),
                ),
            ));
        }
        let facts = |call: &Contract| {
            names
                .iter()
                .find(|(start, _)| *start == call.span.start)
                .map(|(_, facts)| facts)
        };
        let classes = self.classes(contract, &mut |call| {
            facts(call).map(|facts| facts.classes.clone())
        });
        let classes =
            classes.map_or_else(|| emit!(self, __rt::Class::Any), |classes| classes.value);
        if !can_scan {
            return emit!(self,
                const CLASSES: __rt::Class = #classes;
                const MAY_SCAN: __rt::bool = false;
                type ForLanes<__P: __rt::Lane> = __rt::bool;
            );
        }
        // The other name may be private, so its type of test cannot stand in this one's.
        let span = self.span;
        let test = self.test_with_names(contract, None, &mut |call| {
            let test = &facts(call).expect("each name has been asked").test;
            Test::new(
                quote_spanned!(span=> __rt::AsRange(#test)),
                INTERVAL.to_owned(),
            )
        });
        let lanes = parse(&test.lanes);
        let test = test.value;
        let values = self.lend_values();
        let variables = self.inherit(sizes, false);
        let only_its_type =
            ty.map(|ty| emit!(self, if !__rt::is_same_type::<__P, #ty>() { return __rt::None; }));
        emit!(self,
            const CLASSES: __rt::Class = #classes;
            const MAY_SCAN: __rt::bool = true;
            type ForLanes<__P: __rt::Lane> = #lanes;

            #[inline]
            fn for_lanes<__P: __rt::Lane>(__scope: &impl __rt::Scope, __sizes: &__rt::Sizes) -> __rt::Option<Self::ForLanes<__P>> {
                #only_its_type #values #variables
                __rt::Test::for_lanes::<__P>(&#test)
            }
        )
    }
}
