//! `|`, `!`, `maybe` and `$(…)`: the forms that undo bindings.

use contracts_grammar::__private::ast::Contract;
use contracts_grammar::__private::check::Sort;
use proc_macro2::TokenStream;

use super::{Generator, Subject, balanced, site};
use crate::valid::{is_none, runs_user_code};

/// Room on the stack for the reasons of one failed branch, and for how many branches.
const EVENTS_PER_BRANCH: usize = 16;
const BRANCHES_WITH_ROOM: usize = 4;

/// Code that remembers the variables before a contract, and code that restores them.
#[derive(Default)]
struct Undo {
    save: TokenStream,
    has_sizes: bool,
    values: TokenStream,
}

impl<'a> Generator<'a> {
    pub(super) fn any(&mut self, whole: &'a Contract, branches: &'a [Contract], subject: &Subject) -> TokenStream {
        match branches {
            [first, rest @ ..] if is_none(first) => self.maybe(whole, rest, subject),
            _ => {
                let is_beside_none = subject.is_beside_none || branches.iter().any(is_none);
                self.branches(whole, branches, &Subject { is_strict: false, is_beside_none, ..subject.clone() })
            }
        }
    }

    /// `None|…`. That a value is not `None` goes without saying in a report.
    pub(super) fn maybe(&mut self, whole: &'a Contract, rest: &'a [Contract], subject: &Subject) -> TokenStream {
        let subject = Subject { is_strict: false, is_beside_none: true, ..subject.clone() };
        let view = self.require(&subject, "none");
        let rest = match rest {
            [only] => self.check(only, &subject),
            _ => self.branches(whole, rest, &subject),
        };
        emit!(self, (#view.is_none() || #rest))
    }

    fn branches(&mut self, whole: &'a Contract, branches: &'a [Contract], subject: &Subject) -> TokenStream {
        let mut attempts = Vec::new();
        for branch in branches {
            let check = self.check(branch, subject);
            let Undo { save, has_sizes, values } = self.undo(branch);
            let sizes = has_sizes.then(|| emit!(self, __s.rewind(__t, &__before);));
            attempts.push(if save.is_empty() {
                check
            } else {
                emit!(self, ({ #save #check || { #sizes #values false } }))
            });
        }
        let attempts = balanced(attempts, &|left, right| emit!(self, (#left || #right)));
        let (site, count) = (site(whole.span), branches.len());
        let events = count.min(BRANCHES_WITH_ROOM) * EVENTS_PER_BRANCH;
        let method = if runs_user_code(whole) { emit!(self, tentatively::<#events>) } else { emit!(self, retrying) };
        emit!(self, __t.#method(|__t| #attempts || __t.branches(#site, #count)))
    }

    pub(super) fn not(&mut self, whole: &Contract, inner: &'a Contract, subject: &Subject) -> TokenStream {
        let check = self.check(inner, &Subject { is_strict: false, ..subject.clone() });
        let refuted = self.forgetting(inner, emit!(self, __t.refutes(|__t| #check)));
        let (view, site) = (&subject.view, site(whole.span));
        emit!(self, (#refuted || #view.fail(__t, #site)))
    }

    pub(super) fn isolated(&mut self, inner: &'a Contract, subject: &Subject) -> TokenStream {
        let check = self.check(inner, subject);
        let noted = if self.undo(inner).has_sizes { emit!(self, (#check || __s.note(__t))) } else { check };
        self.forgetting(inner, noted)
    }

    /// Runs `check`, and undoes what `contract` bound.
    fn forgetting(&self, contract: &Contract, check: TokenStream) -> TokenStream {
        let Undo { save, has_sizes, values } = self.undo(contract);
        let sizes = has_sizes.then(|| emit!(self, __s.restore(__before);));
        if save.is_empty() { check } else { emit!(self, ({ #save let __holds = #check; #sizes #values __holds })) }
    }

    fn undo(&self, contract: &Contract) -> Undo {
        let mut undo = Undo::default();
        for name in self.uses().newly_bound(contract) {
            if self.contracts.plan.variables.find(name).0 == Sort::Value {
                if !self.is_compared(name) {
                    continue;
                }
                let (variable, was_unbound) = (self.variable(name), self.ident(&format!("__{name}_was_unbound")));
                undo.save.extend(emit!(self, let #was_unbound = #variable.is_unbound();));
                undo.values.extend(emit!(self, #variable.unbind_if(#was_unbound);));
            } else if !undo.has_sizes {
                undo.has_sizes = true;
                undo.save.extend(emit!(self, let __before = __s.saved();));
            }
        }
        undo
    }
}
