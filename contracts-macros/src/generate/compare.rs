//! Comparisons, ranges and arithmetic.

use std::f64::consts::PI;

use contracts_grammar::__private::ast::{Comparator, Contract, Expr, ExprKind, Form, Operator};
use contracts_grammar::__private::check::Sort;
use proc_macro2::{Literal, TokenStream};

use super::{Generator, Subject, site};

/// What an expression is, as far as the macro can tell.
pub(super) enum Operand {
    Number(TokenStream),
    /// A `Scalar`, and the form that the other side must fit.
    Literal(TokenStream, &'static str),
    /// A `Variable` that may hold anything.
    Held(TokenStream),
}

/// The comparisons that a range stands for.
pub(super) fn bounds(range: &Contract) -> Vec<(Comparator, &Expr)> {
    let Form::Range { start, end, inclusive } = &range.form else { return Vec::new() };
    let below = if *inclusive { Comparator::Le } else { Comparator::Lt };
    start.iter().map(|start| (Comparator::Ge, start)).chain(end.iter().map(|end| (below, end))).collect()
}

/// The one character of a text.
pub(super) fn letter(text: &str) -> Option<char> {
    text.parse().ok()
}

impl<'a> Generator<'a> {
    pub(super) fn bare(&mut self, whole: &Contract, expr: &'a Expr, subject: &Subject) -> TokenStream {
        match (expr.variable(), expr.type_name()) {
            (Some(name), _) => self.bind(whole, expr, name, subject),
            (_, Some(name)) => self.instance(whole, name, subject),
            _ => self.compare(whole, Comparator::Eq, expr, subject),
        }
    }

    pub(super) fn compare(
        &mut self,
        whole: &Contract,
        comparator: Comparator,
        expr: &Expr,
        subject: &Subject,
    ) -> TokenStream {
        let (view, site, symbol) = (&subject.view, site(whole.span), self.comparator(comparator));
        match self.operand(expr) {
            Operand::Number(number) => {
                let view = self.require(subject, "number");
                emit!(self, #view.compare(__t, #site, #symbol, #number))
            }
            Operand::Literal(scalar, form) => {
                let required = self.require(subject, form);
                emit!(self, #required.stands(__t, #site, #symbol, #view.scalar().order(#scalar)))
            }
            Operand::Held(variable) if subject.position.is_some() => {
                self.require_scalar(subject);
                emit!(self, #view.stands(__t, #site, #symbol, #view.scalar().order(#variable.scalar())))
            }
            Operand::Held(variable) => {
                let order = self.order(&emit!(self, __rt::Some(&__held)), comparator, &emit!(self, #variable.get()));
                let debugger = self.debugger(subject);
                emit!(self, ({
                    let __held = __rt::hold(#view).lend(#view);
                    #view.stands(__t, #site, #symbol, #order) || #view.show(__t, #debugger)
                }))
            }
        }
    }

    pub(super) fn relation(&mut self, whole: &Contract, first: &Expr, rest: &[(Comparator, Expr)]) -> TokenStream {
        let (mut links, mut left, site) = (Vec::new(), self.operand(first), site(whole.span));
        for (comparator, right) in rest {
            let right = self.operand(right);
            let order = match (&left, &right) {
                (Operand::Number(left), Operand::Number(right)) => emit!(self, #left.compare(#right)),
                _ => self.order(&self.held(&left), *comparator, &self.held(&right)),
            };
            let symbol = self.comparator(*comparator);
            links.push(emit!(self, __rt::relate(__t, #site, #symbol, #order)));
            left = right;
        }
        self.all(links)
    }

    fn order(&self, left: &TokenStream, comparator: Comparator, right: &TokenStream) -> TokenStream {
        let method =
            self.ident(if matches!(comparator, Comparator::Eq | Comparator::Ne) { "equality" } else { "ordering" });
        emit!(self, __rt::pair(#left, #right).#method(#left, #right))
    }

    fn held(&self, operand: &Operand) -> TokenStream {
        match operand {
            Operand::Held(variable) => emit!(self, #variable.get()),
            _ => {
                let scalar = self.scalar(operand);
                emit!(self, __rt::Some(&__rt::held(#scalar)))
            }
        }
    }

    pub(super) fn scalar(&self, operand: &Operand) -> TokenStream {
        match operand {
            Operand::Number(number) => emit!(self, __rt::Scalar::Number(#number)),
            Operand::Literal(scalar, _) => scalar.clone(),
            Operand::Held(variable) => emit!(self, #variable.scalar()),
        }
    }

    pub(super) fn comparator(&self, comparator: Comparator) -> TokenStream {
        let name = self.ident(&format!("{comparator:?}"));
        emit!(self, __rt::Comparator::#name)
    }

    pub(super) fn number(&mut self, expr: &Expr) -> TokenStream {
        match self.operand(expr) {
            Operand::Number(number) => number,
            Operand::Literal(value, _) | Operand::Held(value) => emit!(self, #value.number()),
        }
    }

    pub(super) fn operand(&mut self, expr: &Expr) -> Operand {
        Operand::Number(match &expr.kind {
            ExprKind::Integer(value) => {
                let value = Literal::u128_unsuffixed(*value);
                emit!(self, __rt::int(#value))
            }
            ExprKind::Decimal(text) => self.decimal(text.parse().unwrap_or(f64::NAN), text.parse().unwrap_or(f32::NAN)),
            ExprKind::Pi => self.decimal(PI, PI as f32),
            ExprKind::Bool(value) => return Operand::Literal(emit!(self, __rt::Scalar::Bool(#value)), "boolean"),
            ExprKind::Text(text) => {
                return match letter(text) {
                    Some(letter) => {
                        Operand::Literal(emit!(self, __rt::Scalar::Quoted(#text, __rt::Some(#letter))), "letter")
                    }
                    None => Operand::Literal(emit!(self, __rt::Scalar::Quoted(#text, __rt::None)), "str"),
                };
            }
            ExprKind::Variable(name) => {
                let variable = self.variable(name);
                if self.contracts.plan.variables.find(name).0 == Sort::Value {
                    return Operand::Held(variable);
                }
                emit!(self, #variable.number())
            }
            ExprKind::Scoped { rust, .. } => {
                let ident = self.scoped(expr, rust, false);
                return Operand::Held(emit!(self, #ident));
            }
            ExprKind::Negate(inner) => {
                let inner = self.number(inner);
                emit!(self, #inner.negated())
            }
            ExprKind::Power(base, exponent) => {
                let (base, exponent) = (self.number(base), self.number(exponent));
                emit!(self, #base.power(#exponent))
            }
            ExprKind::Chain(first, rest) => self.chain(first, rest),
        })
    }

    /// As statements, so that a long sum is no deep tree.
    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> TokenStream {
        let first = self.number(first);
        let mut steps = TokenStream::new();
        for (operator, operand) in rest {
            let method = self.ident(match operator {
                Operator::Add => "plus",
                Operator::Subtract => "minus",
                Operator::Multiply => "times",
                Operator::Divide => "over",
                Operator::Remainder => "modulo",
            });
            let operand = self.number(operand);
            steps.extend(emit!(self, __n = __n.#method(#operand);));
        }
        emit!(self, ({ let mut __n = #first; #steps __n }))
    }

    /// As bits, which lints on constants and precision have nothing to say about.
    fn decimal(&self, double: f64, single: f32) -> TokenStream {
        let (double, single) = (double.to_bits(), single.to_bits());
        emit!(self, __rt::decimal(#double, #single))
    }
}
