//! The variables that a report or a named contract is given.

use contracts_grammar::__private::ast::Contract;
use contracts_grammar::__private::check::{Bound, mentions};
use proc_macro2::TokenStream;

use super::Generator;
use super::describe::parse;
use super::variables::{Storage, Variable};

/// A report shows no more than this, so variables that the contract does not use stop there.
const MOST_SHOWN: usize = 8;

/// The runtime's `Captures`, and the `Name`s that go with them.
#[derive(Default)]
pub(super) struct Captures {
    names: Vec<String>,
    values: Vec<TokenStream>,
    /// Statements that must run before the check.
    pub before: TokenStream,
}

/// When the variables are read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Moment {
    /// For a contract that is checked again, and binds its variables anew.
    BeforeCheck,
    AfterCheck,
}

impl Captures {
    pub fn push(&mut self, name: &str, origin: &str, value: TokenStream) {
        self.names.push(format!("({name:?}, {origin:?})"));
        self.values.push(value);
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// As static data.
    pub fn names(&self) -> String {
        if self.is_empty() {
            "__rt::NO_NAMES".to_owned()
        } else {
            format!("&[{}]", self.names.join(", "))
        }
    }
}

impl Generator<'_> {
    /// The variables and `$values` of a contract. If it `is_whole`, also the other sizes that are known.
    pub(super) fn captures(&self, contract: &Contract, moment: Moment, is_whole: bool) -> Captures {
        let uses = self.uses();
        let mentions = mentions(contract);
        let mut captures = Captures::default();
        let newly_bound = if moment == Moment::BeforeCheck {
            uses.newly_bound(contract)
        } else {
            Vec::new()
        };
        let is_mentioned =
            |variable: &Variable| mentions.iter().any(|(name, ..)| *name == variable.name);
        let mut room = MOST_SHOWN.saturating_sub(
            self.variables
                .iter()
                .filter(|variable| is_mentioned(variable))
                .count(),
        );
        for variable in self
            .variables
            .iter()
            .filter(|variable| self.may_have_value(variable))
        {
            let starts_unbound = mentions
                .iter()
                .any(|(name, span, _)| *name == variable.name && uses.at(*span) == Bound::No);
            if !is_mentioned(variable) {
                if !is_whole || !variable.is_upper_case() || room == 0 {
                    continue;
                }
                room -= 1;
            }
            let mut value = self.captured(variable);
            if moment == Moment::BeforeCheck && starts_unbound {
                continue;
            } else if newly_bound.contains(&variable.name.as_str()) {
                let ident = self.variable_ident(&variable.name);
                let copy = self.ident(&format!("__{}_before", variable.name));
                captures
                    .before
                    .extend(emit!(self, let #copy = __rt::Clone::clone(&#ident);));
                value = emit!(self, &#copy);
            }
            captures.push(&variable.label(), &variable.origin, value);
        }
        let mut read = Vec::new();
        contract.walk_operands(&mut |operand| read.push(self.text_of(operand)));
        for value in &self.values {
            if read.contains(&value.name) {
                read.retain(|name| *name != value.name);
                let ident = &value.ident;
                let borrow = self.keeps_values.then(|| emit!(self, &));
                captures.push(&value.name, "", emit!(self, #borrow #ident));
            }
        }
        captures
    }

    /// A plain variable cannot say whether it has a value, so it counts only where it is sure to.
    pub(super) fn may_have_value(&self, variable: &Variable) -> bool {
        let Storage::Plain(step) = variable.storage else {
            return variable.is_set;
        };
        let binder = &self.contracts.sources[self.contracts.plan.steps[step].check];
        variable.is_set && binder.mode.runs >= self.source().mode.runs
    }

    fn captured(&self, variable: &Variable) -> TokenStream {
        let ident = self.variable_ident(&variable.name);
        match variable.storage {
            Storage::Plain(_) | Storage::Size | Storage::Integer => emit!(self, #ident),
            _ => emit!(self, &#ident),
        }
    }

    pub(super) fn captured_values(&self, captures: &Captures) -> TokenStream {
        self.pairs(captures.values.clone())
    }

    /// Adds variables to the failure just noted, before they are unbound.
    pub(super) fn note_bindings(&self, contract: &Contract) -> Option<TokenStream> {
        let mut captures = Captures::default();
        for name in self.uses().newly_bound(contract) {
            let variable = self.variable(name);
            if variable.is_set {
                captures.push(&variable.label(), "", self.captured(variable));
            }
        }
        let names = parse(&captures.names());
        let values = self.captured_values(&captures);
        (!captures.is_empty()).then(|| emit!(self, __t.note(#names, #values)))
    }

    /// The upper-case variables, as a named contract sees them.
    pub(super) fn scope(&self) -> TokenStream {
        let mut captures = Captures::default();
        for variable in self
            .variables
            .iter()
            .filter(|variable| variable.is_upper_case() && self.may_have_value(variable))
        {
            captures.push(&variable.label(), &variable.origin, self.captured(variable));
        }
        let names = parse(&captures.names());
        let values = self.captured_values(&captures);
        match (captures.is_empty(), self.context.is_named) {
            (true, true) => emit!(self, __scope),
            (true, false) => emit!(self, &()),
            (false, true) => emit!(self, &__rt::Frame(#names, #values, __scope)),
            (false, false) => emit!(self, &__rt::Frame(#names, #values, &())),
        }
    }
}
