//! A contract on each element.

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{Contract, Form};
use proc_macro2::TokenStream;

use super::positions::{Need, Part};
use super::test::Test;
use super::{Generator, Subject};
use crate::forms::{is_logic, is_none, runs_user_code};

/// What a name on an element can tell without being called.
pub(super) struct NameFacts {
    pub classes: TokenStream,
    pub test: TokenStream,
}

/// The names in a contract that are about its own value, and whether each stands beside `None`.
pub(super) fn direct_calls(contract: &Contract) -> Vec<(&Contract, bool)> {
    let is_optional = matches!(&contract.form, Form::Any(branches) if branches.iter().any(is_none))
        || matches!(contract.form, Form::Maybe(_));
    match contract.form {
        Form::Call { .. } => vec![(contract, false)],
        _ if is_logic(contract) => {
            let calls = contract.children().into_iter().flat_map(direct_calls);
            calls
                .map(|(call, is_beside_none)| (call, is_beside_none || is_optional))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// What to point at if an array's elements are of the wrong type.
pub(super) fn type_clause(contract: &Contract) -> &Contract {
    let Form::All(clauses) = &contract.form else {
        return contract;
    };
    let mut typed = clauses
        .iter()
        .filter(|clause| clause.contains(&|form| matches!(form, Form::Type(_))));
    typed
        .next()
        .filter(|_| typed.next().is_none())
        .unwrap_or(contract)
}

impl Generator<'_> {
    /// `class` is that of the container. An array's dtype is checked even if it has no elements.
    pub(super) fn elements(
        &mut self,
        contract: &Contract,
        class: Class,
        container: &Subject,
    ) -> TokenStream {
        if matches!(class, Class::Seq | Class::Collection) {
            self.need(container, Need::Flat);
        }
        let element = self.part(container, Part::Item, "an element");
        let Subject { value, sight, .. } = container;
        let items = &element.sight;
        let mut before = TokenStream::new();
        let mut names = Vec::new();
        let can_scan = self.can_scan(contract);
        for (call, is_beside_none) in direct_calls(contract)
            .into_iter()
            .filter(|_| can_scan || class == Class::Array)
        {
            let element = Subject {
                is_beside_none,
                is_strict: false,
                ..element.clone()
            };
            names.push((
                call.span.start,
                self.name_facts(call, &element, can_scan, &mut before),
            ));
        }
        let facts = |call: &Contract| {
            names
                .iter()
                .find(|(start, _)| *start == call.span.start)
                .map(|(_, facts)| facts)
        };

        let mut holds = self.each(contract, container, &element, &|call| {
            facts(call).map(|facts| Test::new(facts.test.clone(), String::new()))
        });
        if let Some(classes) = self.classes(contract, &mut |call| {
            facts(call).map(|facts| facts.classes.clone())
        }) {
            let is_exact = classes.is_exact;
            let classes = classes.value;
            if is_exact {
                holds = emit!(self, (#sight.holds_only(#value, #items, #classes) || #holds));
            }
            if class == Class::Array {
                let may_hold = emit!(self, #sight.may_hold(#value, #items, #classes));
                let may_hold = self.or_fault(
                    container,
                    may_hold,
                    type_clause(contract).span,
                    "WrongElements",
                );
                holds = emit!(self, (#may_hold && #holds));
            }
        }
        self.after(before, holds)
    }

    fn each(
        &mut self,
        contract: &Contract,
        container: &Subject,
        element: &Subject,
        name: &dyn Fn(&Contract) -> Option<Test>,
    ) -> TokenStream {
        let Subject { value, sight, .. } = container;
        let Subject {
            value: item,
            sight: items,
            ..
        } = element;
        let if_unreadable = self.is_negated(container);
        if !container.is_traced && self.can_decide(contract) {
            let test = self.test(contract, Some(element)).value;
            return emit!(self, #sight.all(#value, #items, #test, #if_unreadable));
        }
        let holds = self.check(contract, element);
        let mut name = |call: &Contract| name(call).expect("each name has been asked");
        let test = self
            .can_scan(contract)
            .then(|| self.test_with_names(contract, None, &mut name).value);
        if container.is_traced {
            let site = self.site(contract.span);
            let may_count = self.may_count(contract);
            let test = test.unwrap_or_else(|| emit!(self, __rt::Unscanned));
            return emit!(self, #sight.each(#value, (#items, #test), __t, (#site, #may_count), |__t, #item| #holds));
        }
        let scan = test.map(|test| emit!(self, #sight.scan(#value, #items, #test) ||));
        emit!(self, (#scan #sight.every(#value, #if_unreadable, |#item| #holds)))
    }

    /// Whether the elements that fail can be counted, since checking one has no effects.
    pub(super) fn may_count(&self, contract: &Contract) -> bool {
        !runs_user_code(contract) && self.uses().newly_bound(contract).is_empty()
    }
}
