//! `|`, `!`, `maybe` and `$(…)`: the forms that undo bindings.

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{Contract, Form};
use proc_macro2::TokenStream;

use super::call::Deferred;
use super::{Generator, Subject, balanced};
use crate::forms::{is_describable, is_none, runs_user_code};

impl Generator<'_> {
    pub(super) fn any(&mut self, whole: &Contract, subject: &Subject) -> TokenStream {
        let branches = whole.children();
        let is_beside_none = subject.is_beside_none || branches.iter().copied().any(is_none);
        self.branches(
            whole,
            &branches,
            &Subject {
                is_strict: false,
                is_beside_none,
                ..subject.clone()
            },
        )
    }

    /// `None|…`. That a value is not `None` goes without saying in a report.
    pub(super) fn maybe(
        &mut self,
        whole: &Contract,
        others: &[Contract],
        subject: &Subject,
    ) -> TokenStream {
        let subject = Subject {
            is_strict: false,
            is_beside_none: true,
            ..subject.clone()
        };
        let is_none = self.is(
            &Subject {
                is_traced: false,
                ..subject.clone()
            },
            Class::None,
            whole,
        );
        let others = match others {
            [only] => self.check(only, &subject),
            _ => self.branches(whole, &others.iter().collect::<Vec<_>>(), &subject),
        };
        emit!(self, (#is_none || #others))
    }

    /// Where it can, a branch says why it failed only once all have, since a later one may pass.
    fn branches(
        &mut self,
        whole: &Contract,
        branches: &[&Contract],
        subject: &Subject,
    ) -> TokenStream {
        let mut attempts = Vec::new();
        let mut deferred = Deferred::default();
        let quiet = Subject {
            is_traced: false,
            ..subject.clone()
        };
        for branch in branches {
            let is_deferred = subject.is_traced && is_describable(branch, subject.level);
            let attempt = match &branch.form {
                Form::Call { .. } | Form::Matching(_) | Form::Satisfying(_)
                    if subject.is_traced =>
                {
                    self.call(branch, subject, Some(&mut deferred))
                }
                _ => self.check(branch, if is_deferred { &quiet } else { subject }),
            };
            if is_deferred {
                let (before, explanation) = self.explanation(branch, subject);
                deferred
                    .explanations
                    .extend(emit!(self, #before #explanation;));
            }
            let (save, restore) = self.undo(branch);
            let note = (subject.is_traced && !is_deferred)
                .then(|| self.note_bindings(branch))
                .flatten()
                .into_iter();
            attempts.push(if save.is_empty() {
                attempt
            } else {
                emit!(self, ({ #save #attempt || { #(#note;)* #restore false } }))
            });
        }
        let attempts =
            balanced(attempts, &|left, right| emit!(self, (#left || #right))).unwrap_or_default();
        if !subject.is_traced {
            return attempts;
        }
        let Deferred {
            declarations,
            explanations,
        } = deferred;
        let site = self.site(whole.span);
        let count = branches.len();
        let method = self.ident(if runs_user_code(whole) {
            "tentatively"
        } else {
            "retrying"
        });
        emit!(self, __t.#method(|__t| { #declarations #attempts || { #explanations __t.branches(#site, #count) } }))
    }

    pub(super) fn not(
        &mut self,
        whole: &Contract,
        inner: &Contract,
        subject: &Subject,
    ) -> TokenStream {
        let negated = Subject {
            is_strict: false,
            is_traced: false,
            is_negated: !subject.is_negated,
            ..subject.clone()
        };
        let holds = self.check(inner, &negated);
        let holds = self.forgetting(inner, holds);
        self.or_fault(subject, emit!(self, (!#holds)), whole.span, "RuledOut")
    }

    pub(super) fn isolated(&mut self, inner: &Contract, subject: &Subject) -> TokenStream {
        let mut holds = self.check(inner, subject);
        if let Some(note) = self.note_bindings(inner) {
            holds = self.or_note(subject, holds, || note);
        }
        self.forgetting(inner, holds)
    }

    /// Runs `holds`, and undoes what `contract` bound.
    fn forgetting(&mut self, contract: &Contract, holds: TokenStream) -> TokenStream {
        let (save, restore) = self.undo(contract);
        if save.is_empty() {
            holds
        } else {
            emit!(self, ({ #save let __holds = #holds; #restore __holds }))
        }
    }
}
