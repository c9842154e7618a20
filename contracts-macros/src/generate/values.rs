//! `$values`, which are read once: before their check, or before the body if the check runs later.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::needs::Needs;

pub struct RustValue {
    /// As the contract spells it, with its `$`.
    pub text: String,
    /// Holds an `Operand`, which reports can capture too.
    pub ident: Ident,
    pub expression: TokenStream,
    pub role: Role,
    /// It is the very place that its check is about, as in `after(c = "=$c")`.
    pub is_the_key: bool,
}

pub enum Role {
    Compared(Needs),
    /// A predicate gets it from its own place.
    PassedInPlace,
    /// A predicate gets it from this local.
    PassedFrom(Ident),
    /// It is a `&mut` parameter, which the body needs. A later check gets this copy of its target.
    PassedAsCopy(Ident),
}

/// When the values are read.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// Just before their check, which borrows them.
    Lent,
    /// Before the body, for a check that runs after it has started.
    Kept,
}

/// The values that the code so far reads, and that have yet to be declared.
pub struct Values {
    pub pending: Vec<RustValue>,
    pub reading: Reading,
}

impl Values {
    /// Statements that read them for a check that follows at once.
    pub fn lend(&mut self, span: Span) -> TokenStream {
        let mut statements = TokenStream::new();
        for RustValue {
            ident,
            expression,
            role,
            ..
        } in self.pending.drain(..)
        {
            statements.extend(match role {
                Role::Compared(needs) => {
                    let finish = needs.finish_probe(span);
                    quote_spanned! {span=>
                        let #ident = &(#expression);
                        let #ident = __rt::View(__rt::probe(#ident) #finish, #ident);
                    }
                }
                Role::PassedInPlace => {
                    summary(&ident, &quote_spanned!(span=> &(#expression)), span)
                }
                Role::PassedFrom(local) | Role::PassedAsCopy(local) => {
                    let summary = summary(&ident, &quote_spanned!(span=> &#local), span);
                    quote_spanned!(span=> let #local = #expression; #summary)
                }
            });
        }
        statements
    }

    /// Statements that read them into `Option`s, which are `None` unless the check `runs`. Each
    /// statement gets the `attributes`.
    pub fn keep(
        &mut self,
        runs: &TokenStream,
        attributes: Option<&TokenStream>,
        span: Span,
    ) -> TokenStream {
        let declare = |name: &Ident, value: TokenStream| quote_spanned!(span=> #attributes let #name = if #runs { __rt::Some(#value) } else { __rt::None };);
        let passed = |ident: &Ident, local: &Ident, value: TokenStream| {
            let declaration = declare(local, value);
            let summary = summary(ident, &quote_spanned!(span=> __value), span);
            quote_spanned!(span=> #declaration #attributes let #ident = #local.as_ref().map(|__value| { #summary #ident });)
        };
        let mut statements = TokenStream::new();
        for RustValue {
            ident,
            expression,
            role,
            is_the_key,
            ..
        } in self.pending.drain(..)
        {
            statements.extend(match role {
                Role::Compared(needs) => {
                    let finish = needs.finish_probe(span);
                    let keep = Ident::new(if is_the_key { "keep_snapshot" } else { "keep" }, span);
                    let kept = quote_spanned!(span=> {
                        let __value = &(#expression);
                        __rt::probe(__value) #finish.hold().#keep(__value)
                    });
                    declare(&ident, kept)
                }
                Role::PassedFrom(local) => passed(&ident, &local, expression),
                Role::PassedAsCopy(local) => passed(
                    &ident,
                    &local,
                    quote_spanned!(span=> __rt::ToOwned::to_owned(&*#expression)),
                ),
                Role::PassedInPlace => unreachable!("a value that is kept has a local"),
            });
        }
        statements
    }

    /// Statements that give a closure its own copies of the values so far.
    pub fn clone_all(&self, span: Span) -> TokenStream {
        let idents = self.pending.iter().map(|value| &value.ident);
        quote_spanned!(span=> #(let #idents = __rt::Clone::clone(&#idents);)*)
    }
}

/// What a report says of an argument, which the predicate may use up.
fn summary(ident: &Ident, value: &TokenStream, span: Span) -> TokenStream {
    quote_spanned!(span=> let #ident = __rt::probe(#value).peel().any_lens().summary(#value);)
}

impl RustValue {
    /// As a report takes it.
    pub fn captured(&self, span: Span) -> TokenStream {
        let ident = &self.ident;
        quote_spanned!(span=> __rt::Operand::for_a_report(&#ident))
    }
}
