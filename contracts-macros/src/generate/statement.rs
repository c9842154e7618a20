//! Whole checks: the verdict, and what follows from it.

use contracts_grammar::__private::ast::Contract;
use contracts_grammar::__private::check::{Runs, Sort};
use proc_macro2::TokenStream;

use super::Generator;
use crate::contracts::OnFailure;
use crate::valid::runs_user_code;

#[derive(Clone, Copy, PartialEq)]
pub enum Blame {
    Caller,
    Function,
}

/// What a report says of the value that is checked.
#[derive(Clone)]
pub struct About {
    /// Empty outside a function.
    pub function: String,
    pub subject: String,
    pub blame: Blame,
}

impl Blame {
    pub fn opposite(self) -> Blame {
        if self == Blame::Caller { Blame::Function } else { Blame::Caller }
    }
}

impl<'a> Generator<'a> {
    /// Checks the value behind the reference `value`, before the body.
    pub fn on_entry(&mut self, index: usize, value: &TokenStream, about: &About) -> TokenStream {
        let contract = self.select(index);
        let statement = self.enforce(contract, about);
        let scoped = self.lend_scoped();
        self.if_it_runs(emit!(self, #scoped let __value = #value; #statement))
    }

    /// Checks the value behind the reference `value`, after the body. Its `$values` are left for
    /// [`copy_scoped`](Self::copy_scoped).
    pub fn on_exit(&mut self, index: usize, value: &TokenStream, about: &About) -> TokenStream {
        let contract = self.select(index);
        let statement = self.enforce(contract, about);
        self.if_it_runs(emit!(self, let __value = #value; #statement))
    }

    /// Like [`on_exit`](Self::on_exit), for `__result` or, if that is a `Result`, for its `Ok` value.
    pub fn on_result(&mut self, index: usize, about: &About) -> TokenStream {
        let contract = self.select(index);
        self.enforce_on_result(contract, about)
    }

    pub(super) fn enforce_on_result(&mut self, contract: &'a Contract, about: &About) -> TokenStream {
        let statement = self.enforce(contract, about);
        self.if_it_runs(
            emit!(self, if let __rt::Some(__value) = __rt::outcome(&__result).success(&__result) { #statement }),
        )
    }

    pub(super) fn if_it_runs(&self, statements: TokenStream) -> TokenStream {
        let condition = self.condition();
        match self.contracts.sources[self.index].mode.runs {
            Runs::Always => emit!(self, { #statements }),
            _ => emit!(self, if #condition { #statements }),
        }
    }

    /// Checks the value behind `__value`, and acts on a failure.
    pub(super) fn enforce(&mut self, contract: &'a Contract, about: &About) -> TokenStream {
        let on_failure = self.contracts.sources[self.index].mode.on_failure;
        let mut action = match on_failure {
            OnFailure::Ignore => {
                let check = self.root(contract, &about.subject, true);
                return emit!(self, let __t = &mut *__rt::muted(); let _ = #check;);
            }
            OnFailure::Return => emit!(self, return __rt::Fallible::from_violation(__violation)),
            OnFailure::Panic => emit!(self, __rt::raise(__violation)),
            OnFailure::Warn => emit!(self, __rt::warn(__violation)),
        };
        if about.blame == Blame::Function && on_failure != OnFailure::Return {
            action = emit!(self, __rt::here(|| { #action; }));
        }
        let verdict = self.verify(contract, about);
        emit!(self, if let __rt::Err(__violation) = #verdict { #action; })
    }

    /// The verdict on `__value`, as a `Result<(), Violation>`.
    fn verify(&mut self, contract: &'a Contract, About { function, subject, blame }: &About) -> TokenStream {
        let source = &self.contracts.sources[self.index];
        let (text, parameter) = (&source.text, source.parameter.as_deref().unwrap_or_default());
        let blame = if *blame == Blame::Caller { "caller" } else { "function" };
        let about = [blame, function, parameter, subject, text].join("\0");
        let (check, notes) = (self.root(contract, subject, true), self.notes(contract));
        let notes = (!notes.is_empty()).then(|| emit!(self, || { #notes false }));
        let is_value = |name: &&str| self.contracts.plan.variables.find(name).0 == Sort::Value;
        let has_effects = runs_user_code(contract) || self.uses().newly_bound(contract).iter().any(is_value);
        let method = self.ident(if has_effects { "verify_once" } else { "verify" });
        emit!(self, __s.#method(
            __value,
            #about,
            #[cfg_attr(not(debug_assertions), inline(always))] |__t, __s, __value| (#check) #notes,
        ))
    }

    /// The only contract's verdict on `__value`, as a `Result` whose `Ok` is `success`.
    pub fn result(&mut self, about: &About, success: &TokenStream) -> TokenStream {
        let contract = self.select(0);
        let (verdict, scoped) = (self.verify(contract, about), self.lend_scoped());
        emit!(self, #scoped #verdict.map(|()| #success))
    }

    /// The only contract's verdict on `__value`, for any type.
    pub fn boolean(&mut self) -> TokenStream {
        let contract = self.select(0);
        let (check, scoped) = (self.root(contract, "", false), self.lend_scoped());
        emit!(self, #scoped let __t = &mut *__rt::muted(); let __holds = #check; __holds)
    }

    /// The body of `Holds::holds`.
    pub fn named(&mut self) -> TokenStream {
        let contract = self.select(0);
        let (declarations, check) = (self.declarations(), self.root(contract, "the value", true));
        let (notes, scoped) = (self.notes(contract), self.lend_scoped());
        emit!(self,
            #scoped
            #declarations
            __s.enter(__arguments, __scope);
            if #check { __s.leave(__arguments) } else { #notes __s.note(__t) }
        )
    }
}
