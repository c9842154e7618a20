//! Whole checks: the verdict, and what follows from it.

use contracts_grammar::__private::ast::{Contract, Form};
use contracts_grammar::__private::check::{Runs, Turn};
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;
use syn::spanned::Spanned;

use super::captures::Moment;
use super::{Generator, Subject};
use crate::forms::{Level, is_describable, is_lower_case, level_of};
use crate::fragment::hygienic;
use crate::source::{OnFailure, Source, Target};

/// What a report says of the value that is checked.
#[derive(Clone)]
pub struct About {
    /// The runtime's `Subject`, as static data.
    subject: String,
    pub(super) words: String,
}

impl About {
    /// `is_after` is for a parameter once the body has run.
    pub fn new(source: &Source, is_after: bool) -> About {
        let place = source.place_text();
        let (subject, words) = match &source.target {
            Target::Parameter(parameter) => {
                let variant = if is_after { "After" } else { "Parameter" };
                let key = parameter.name.clone() + &place;
                (
                    format!("{variant}({:?}, {key:?})", parameter.name),
                    format!("`{key}`"),
                )
            }
            Target::Result if place.is_empty() => {
                ("Result(\"\")".to_owned(), "the result".to_owned())
            }
            Target::Result => (format!("Result({place:?})"), format!("`result{place}`")),
            Target::Value(Some(name)) => {
                (format!("Value(__rt::Some({name:?}))"), format!("`{name}`"))
            }
            Target::Value(None) => ("Value(__rt::None)".to_owned(), "the value".to_owned()),
            Target::Nothing => (format!("Nothing {{ is_after: {is_after} }}"), String::new()),
        };
        About {
            subject: format!("__rt::Subject::{subject}"),
            words,
        }
    }

    pub(super) fn argument(&self, number: usize) -> About {
        let subject = format!("__rt::Subject::Argument({number}, &{})", self.subject);
        About {
            subject,
            words: format!("argument {number} of {}", self.words),
        }
    }

    pub(super) fn result(&self) -> About {
        About {
            subject: format!("__rt::Subject::ResultOf(&{})", self.subject),
            words: format!("the result of {}", self.words),
        }
    }
}

/// Code that reaches a verdict, and can then say why.
struct Verdict {
    before: TokenStream,
    holds: TokenStream,
    /// The runtime's `fail` and `violation` are both called with this receiver and these arguments.
    receiver: TokenStream,
    arguments: TokenStream,
}

impl Generator<'_> {
    /// The statement for one step. `root` is the parameter or the result, or a reference to it.
    ///
    /// The `$values` of a check on exit are left for [`keep_values`](Self::keep_values).
    pub fn statement(&mut self, step: usize, root: &TokenStream, about: &About) -> TokenStream {
        let contract = self.select(step);
        let source = self.source();
        self.keeps_values = source.on_exit;
        let place = self.resolve(source.place.clone());
        let mut value = emit!(self, &#root #place);
        if source.calls_a_method()
            && !source.on_exit
            && matches!(&contract.form, Form::Bare(expr) if is_lower_case(expr))
        {
            // A variable borrows the temporary, so that must last as long.
            let owner = self.local("owner");
            let conditions = source.conditions();
            self.owners.extend(emit!(self, #conditions let #owner;));
            value = emit!(self, { #owner = #root #place; &#owner });
        }
        let mut statement = self.enforce(contract, &value, about, !source.on_exit);
        if source.is_invariant && self.context.may_reenter {
            statement = emit!(self, let __checking = __rt::Checking::start(); #statement);
        }
        self.if_it_runs(statement)
    }

    /// Whether the step in hand runs, unless it always does.
    pub(super) fn condition(&self) -> Option<TokenStream> {
        let source = self.source();
        let mut conditions = match source.mode.runs {
            Runs::Never => return Some(emit!(self, false)),
            Runs::InDebug => vec![emit!(self, __rt::cfg!(debug_assertions))],
            Runs::Always => Vec::new(),
        };
        conditions.extend(source.is_guarded.then(|| emit!(self, __is_due)));
        (!conditions.is_empty()).then(|| self.all(conditions))
    }

    pub(super) fn if_it_runs(&self, statements: TokenStream) -> TokenStream {
        let turn = match &self.step().turn {
            Turn::Only => None,
            Turn::IfAllAreNames(names) => Some(self.are_names(names)),
            Turn::UnlessAllAreNames(names) => {
                let are_names = self.are_names(names);
                Some(emit!(self, (!#are_names)))
            }
        };
        let conditions: Vec<_> = self.condition().into_iter().chain(turn).collect();
        // What code that never runs has moved is still there after it.
        let never = (self.source().mode.runs == Runs::Never).then(|| emit!(self, __rt::never()));
        if conditions.is_empty() {
            emit!(self, { #statements })
        } else {
            emit!(self, if #(#conditions)&&* { { #statements } #never })
        }
    }

    /// Checks the value behind the reference `value`, and acts on a failure.
    pub(super) fn enforce(
        &mut self,
        contract: &Contract,
        value: &TokenStream,
        about: &About,
        reads_values: bool,
    ) -> TokenStream {
        let source = self.source();
        if let OnFailure::Error(_) | OnFailure::Leave(_) | OnFailure::Ignore(_) =
            source.mode.on_failure
        {
            return self.without_report(contract, value, about, reads_values);
        }
        let is_exit = source.on_exit || self.context.is_after_body;
        let hides_caller =
            is_exit && self.context.exit_tracks_caller && !source.mode.on_failure.is_result();
        let Verdict {
            before,
            holds,
            receiver,
            arguments,
        } = self.verdict(contract, value, about);
        let values = reads_values.then(|| self.lend_values());
        let violation = || emit!(self, #receiver violation(#arguments));
        let mut action = match &source.mode.on_failure {
            OnFailure::Return(option, converter) => {
                let mut cause = violation();
                if let Some(converter) = converter {
                    cause = emit!(self, __rt::convert(#cause, #converter));
                }
                self.leave_with(&cause, *option)
            }
            OnFailure::Warn => {
                let violation = violation();
                emit!(self, __rt::warn(#violation))
            }
            _ => emit!(self, #receiver fail(#arguments)),
        };
        if hides_caller {
            // A closure does not track its caller, so the panic points at the contract.
            action = emit!(self, (|| { #action; })());
        }
        emit!(self, #values #before if !#holds { #action; })
    }

    fn without_report(
        &mut self,
        contract: &Contract,
        value: &TokenStream,
        about: &About,
        reads_values: bool,
    ) -> TokenStream {
        let on_failure = &self.source().mode.on_failure;
        let unrun = match on_failure {
            OnFailure::Ignore(whole) if reads_values => {
                let holds = self.holds(whole, value, about, true);
                Some(emit!(self, if false { let _ = #holds; __rt::never() }))
            }
            _ => None,
        };
        let holds = self.holds(contract, value, about, reads_values);
        match on_failure {
            OnFailure::Error(error) => {
                let leave = self.leave_with(error, error.span());
                emit!(self, if !#holds { #leave; })
            }
            OnFailure::Leave(block) if self.leaves_by_future() => {
                emit!(self, if !#holds { return __rt::Box::pin(async move { let true = false else #block; __rt::never() }); })
            }
            OnFailure::Leave(block) => emit!(self, let true = #holds else #block;),
            _ => emit!(self, #unrun let _ = #holds;),
        }
    }

    /// The verdict alone, as one expression.
    fn holds(
        &mut self,
        contract: &Contract,
        value: &TokenStream,
        about: &About,
        reads_values: bool,
    ) -> TokenStream {
        let root = self.key_root(about);
        let holds = self.on_value(contract, &root, value);
        let values = if reads_values {
            self.lend_values()
        } else {
            TokenStream::new()
        };
        self.after(values, holds)
    }

    fn leaves_by_future(&self) -> bool {
        self.context.is_boxed_future && !self.source().on_exit
    }

    /// All keys of one `fallible` have its span, so that a missing `From` is one error.
    fn leave_with(&self, cause: &TokenStream, span: proc_macro2::Span) -> TokenStream {
        let name = Ident::new("__cause", hygienic(span));
        let span = hygienic(span);
        let mut result = quote_spanned!(span=> __rt::Fallible::from_cause(#name));
        if self.leaves_by_future() {
            result = emit!(self, __rt::Box::pin(async move { #result }));
        }
        emit!(self, let #name = #cause; return #result)
    }

    fn verdict(&mut self, contract: &Contract, value: &TokenStream, about: &About) -> Verdict {
        let root = self.key_root(about);
        let level = level_of(contract);
        let is_traced = !is_describable(contract, level);
        let subject = Subject {
            is_traced,
            ..if level == Level::Axes {
                self.as_axes(&root)
            } else {
                root.clone()
            }
        };
        let holds = self.check(contract, &subject);
        let (copies, check, with) = self.report_data(contract, about, is_traced);
        let mut before = self.declare(&root, value);
        let tree = self.tree(&subject);
        let name = &root.value;
        if is_traced {
            before.extend(emit!(self, let __t = &mut { __rt::Trace::NEW };));
            return Verdict {
                before,
                holds,
                receiver: emit!(self, __t.),
                arguments: emit!(self, #check, #with),
            };
        }
        before.extend(copies);
        Verdict {
            before,
            holds,
            receiver: emit!(self, __rt::),
            arguments: emit!(self, #check, #tree, #name, #with),
        }
    }

    /// Statements for before the check, its static data, and the variables that go with that.
    fn report_data(
        &self,
        contract: &Contract,
        about: &About,
        is_traced: bool,
    ) -> (TokenStream, TokenStream, TokenStream) {
        let mut captures = self.captures(
            contract,
            if is_traced {
                Moment::AfterCheck
            } else {
                Moment::BeforeCheck
            },
            true,
        );
        if self.context.is_in_trait && self.source().on_exit {
            captures.push("", "", emit!(self, __rt::Implementor::<Self>::NEW));
        }
        let nodes = if is_traced {
            String::new()
        } else {
            self.describe(contract, &about.words)
        };
        let check = self.check_data(&about.subject, &captures, &nodes);
        let with = self.captured_values(&captures);
        (captures.before, check, with)
    }

    /// The only contract's verdict on `__value`, as a `Result` whose `Ok` is `success`.
    pub fn result(
        &mut self,
        about: &About,
        success: impl FnOnce(&Self) -> TokenStream,
    ) -> TokenStream {
        let contract = self.select(0);
        let Verdict {
            before,
            holds,
            receiver,
            arguments,
        } = self.verdict(contract, &emit!(self, __value), about);
        let values = self.lend_values();
        let success = success(self);
        emit!(self, #values #before if #holds { __rt::Ok(#success) } else { __rt::Err(#receiver violation(#arguments)) })
    }

    /// The only contract's verdict on `__value`, for any type.
    pub fn boolean(&mut self) -> TokenStream {
        let contract = self.select(0);
        let root = Subject {
            is_strict: false,
            ..self.root(String::new(), None)
        };
        let holds = self.on_value(contract, &root, &emit!(self, __value));
        let values = self.lend_values();
        emit!(self, #values #holds)
    }
}
