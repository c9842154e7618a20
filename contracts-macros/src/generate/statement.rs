//! Whole checks: the verdict, and what follows from it.

use contracts_grammar::__private::ast::Contract;
use contracts_grammar::__private::check::Runs;
use proc_macro2::TokenStream;

use super::Generator;
use crate::contracts::OnFailure;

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
        let check = self.root(contract, &about.subject, true);
        let violation = self.violation(contract, about);
        let mut action = match self.contracts.sources[self.index].mode.on_failure {
            OnFailure::Ignore => return emit!(self, let __t = &mut __rt::muted(); let _ = #check;),
            OnFailure::Return => {
                return emit!(self,
                    let __t = &mut __rt::trace();
                    if !#check { return __rt::Fallible::from_violation(#violation); }
                );
            }
            OnFailure::Panic => emit!(self, __rt::raise(__violation)),
            OnFailure::Warn => emit!(self, __rt::warn(__violation)),
        };
        if about.blame == Blame::Function {
            action = emit!(self, __rt::here(|| { #action; }));
        }
        emit!(self,
            let __t = &mut __rt::trace();
            if !#check { let __violation = #violation; #action; }
        )
    }

    fn violation(&self, contract: &Contract, About { function, subject, blame }: &About) -> TokenStream {
        let source = &self.contracts.sources[self.index];
        let (text, parameter, notes) =
            (&source.text, source.parameter.as_deref().unwrap_or_default(), self.notes(contract));
        let blame = self.ident(if *blame == Blame::Caller { "Caller" } else { "Function" });
        emit!(self, {
            #notes
            __t.violation(&__rt::About {
                function: #function,
                parameter: #parameter,
                subject: #subject,
                contract: #text,
                blame: __rt::Blame::#blame,
            })
        })
    }

    /// The only contract's verdict on `__value`, as a `Result` whose `Ok` is `success`.
    pub fn result(&mut self, about: &About, success: &TokenStream) -> TokenStream {
        let contract = self.select(0);
        let check = self.root(contract, &about.subject, true);
        let (violation, scoped) = (self.violation(contract, about), self.lend_scoped());
        emit!(self,
            #scoped
            let __t = &mut __rt::trace();
            if #check { __rt::Ok(#success) } else { __rt::Err(#violation) }
        )
    }

    /// The only contract's verdict on `__value`, for any type.
    pub fn boolean(&mut self) -> TokenStream {
        let contract = self.select(0);
        let (check, scoped) = (self.root(contract, "", false), self.lend_scoped());
        emit!(self, #scoped let __t = &mut __rt::muted(); let __holds = #check; __holds)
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
            if #check { __s.leave(__arguments) } else { #notes false }
        )
    }
}
