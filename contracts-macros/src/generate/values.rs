//! `$values`, which are read once, before their check or before the body.

use contracts_grammar::__private::ast::{Expr, Rust};
use proc_macro2::{Ident, TokenStream};

use super::Generator;
use super::positions::Need;
use crate::forms::is_computed;

pub(super) struct RustValue {
    /// As the contract spells it.
    pub name: String,
    /// An `Operand`, which reports can capture too.
    pub ident: Ident,
    expression: TokenStream,
    role: Role,
}

enum Role {
    Compared(Vec<Need>),
    /// It goes to a predicate as it is: from its own place, or from this local.
    Passed(Option<Ident>),
}

/// How a predicate gets a `$value`.
pub(super) enum Passed {
    Directly(TokenStream),
    /// In an `Option`, which is `None` in a build where the check does not run.
    Optionally(TokenStream),
}

impl Generator<'_> {
    pub(super) fn text_of(&self, expr: &Expr) -> String {
        self.source().text[expr.span.start..expr.span.end].to_owned()
    }

    fn find_value(&mut self, expr: &Expr, rust: &Rust, is_passed: bool) -> &mut RustValue {
        let name = self.text_of(expr);
        let known = self.values.iter().position(|known| {
            known.name == name && matches!(known.role, Role::Passed(_)) == is_passed
        });
        let index = known.unwrap_or_else(|| {
            let role = match is_passed {
                true => Role::Passed(
                    (self.keeps_values || is_computed(expr)).then(|| self.local("argument")),
                ),
                false => Role::Compared(Vec::new()),
            };
            let value = RustValue {
                name,
                ident: self.local("value"),
                expression: self.rust(rust),
                role,
            };
            self.values.push(value);
            self.values.len() - 1
        });
        &mut self.values[index]
    }

    /// The local through which a `$value` is compared.
    pub(super) fn compared_value(&mut self, expr: &Expr, rust: &Rust, need: Option<Need>) -> Ident {
        let value = self.find_value(expr, rust, false);
        if let Role::Compared(needs) = &mut value.role {
            needs.extend(need.filter(|need| !needs.contains(need)));
        }
        value.ident.clone()
    }

    /// The argument for a predicate, and an `Operand` for a named contract.
    pub(super) fn passed_value(&mut self, expr: &Expr, rust: &Rust) -> (Passed, Ident) {
        let RustValue {
            ident,
            expression,
            role,
            name,
        } = self.find_value(expr, rust, true);
        let ident = ident.clone();
        let expression = expression.clone();
        let name = name.clone();
        let Role::Passed(Some(local)) = role else {
            return (Passed::Directly(expression), ident);
        };
        let local = local.clone();
        let passed = match self.keeps_values {
            true if self.is_mutable_parameter(&name) => {
                Passed::Optionally(emit!(self, #local.as_ref()))
            }
            true => Passed::Optionally(emit!(self, #local)),
            false => Passed::Directly(emit!(self, #local)),
        };
        (passed, ident)
    }

    /// The body needs such a parameter, so a later check gets a copy of what it points at.
    fn is_mutable_parameter(&self, value: &str) -> bool {
        let mut mutable = self
            .context
            .parameters
            .iter()
            .filter(|parameter| parameter.is_mutable_reference() == Some(true));
        mutable.any(|parameter| parameter.name == value[1..])
    }

    /// Reads the `$values` for a check that follows at once.
    pub(super) fn lend_values(&mut self) -> TokenStream {
        let declare = |RustValue {
                           ident,
                           expression,
                           role,
                           ..
                       }: &RustValue| match role {
            Role::Compared(needs) => {
                let lens = self.lens(Some(needs));
                emit!(self, let #ident = &(#expression); let #ident = __rt::View(__rt::probe(#ident) #lens, #ident);)
            }
            Role::Passed(None) => self.summary(ident, &emit!(self, &(#expression))),
            Role::Passed(Some(local)) => {
                let summary = self.summary(ident, &emit!(self, &#local));
                emit!(self, let #local = #expression; #summary)
            }
        };
        let statements = self.values.iter().map(declare).collect();
        self.values.clear();
        statements
    }

    fn summary(&self, ident: &Ident, value: &TokenStream) -> TokenStream {
        emit!(self, let #ident = __rt::probe(#value).peel().any_lens().summary(#value);)
    }

    /// Reads the `$values` of the step in hand, whose check runs after the body has started.
    pub fn keep_values(&mut self) -> TokenStream {
        let runs = self.condition().unwrap_or_else(|| emit!(self, true));
        let conditions = self.source().conditions();
        let declare = |RustValue {
                           name,
                           ident,
                           expression,
                           role,
                       }: &RustValue| match role {
            Role::Compared(needs) => {
                let lens = self.lens(Some(needs));
                emit!(self, #conditions let #ident = if #runs {
                    let __value = &(#expression);
                    __rt::Some(__rt::probe(__value) #lens.hold().keep(__value))
                } else {
                    __rt::None
                };)
            }
            Role::Passed(local) => {
                let copy = self
                    .is_mutable_parameter(name)
                    .then(|| emit!(self, __rt::ToOwned::to_owned(&*#expression)));
                let expression = copy.as_ref().unwrap_or(expression);
                let summary = self.summary(ident, &emit!(self, __value));
                emit!(self,
                    #conditions let #local = if #runs { __rt::Some(#expression) } else { __rt::None };
                    #conditions let #ident = #local.as_ref().map(|__value| { #summary #ident });
                )
            }
        };
        let statements = self.values.iter().map(declare).collect();
        self.values.clear();
        statements
    }

    /// Statements that give a closure its own copies of the `$values` so far.
    pub(super) fn clone_values(&self) -> TokenStream {
        self.values
            .iter()
            .map(|RustValue { ident, .. }| emit!(self, let #ident = __rt::Clone::clone(&#ident);))
            .collect()
    }
}
