//! Literals and arithmetic.

use std::f64::consts::PI;

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{Expr, ExprKind, Operator};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::positions::Need;
use super::variables::Storage;
use super::{Generator, Subject};

/// A literal number, with its sign.
pub(super) enum Constant {
    Int(i128),
    Big(u128),
    /// The bits of an `f64` and of an `f32`.
    Decimal(u64, u32),
}

pub(super) fn constant(expr: &Expr) -> Option<Constant> {
    let decimal = |double: f64, single: f32| Constant::Decimal(double.to_bits(), single.to_bits());
    Some(match &expr.kind {
        ExprKind::Integer(value) => {
            i128::try_from(*value).map_or(Constant::Big(*value), Constant::Int)
        }
        ExprKind::Decimal(text) => decimal(text.parse().ok()?, text.parse().ok()?),
        ExprKind::Pi => decimal(PI, PI as f32),
        ExprKind::Negate(inner) => match constant(inner)? {
            Constant::Int(value) => Constant::Int(-value),
            Constant::Decimal(double, single) => {
                decimal(-f64::from_bits(double), -f32::from_bits(single))
            }
            Constant::Big(_) => return None,
        },
        _ => return None,
    })
}

/// A literal as an `Operand` of the runtime.
pub fn literal(expr: &Expr, span: Span) -> Option<TokenStream> {
    Some(match (constant(expr), &expr.kind) {
        (Some(Constant::Int(value)), _) => i32::try_from(value)
            .map_or(Literal::i128_suffixed(value), Literal::i32_suffixed)
            .into_token_stream(),
        (Some(Constant::Big(value)), _) => quote_spanned!(span=> __rt::int(#value)),
        (Some(Constant::Decimal(double, single)), _) => {
            quote_spanned!(span=> __rt::Decimal(#double, #single))
        }
        (_, ExprKind::Bool(value)) => quote_spanned!(span=> #value),
        (_, ExprKind::Text(text)) => match letter(text) {
            Some(letter) => quote_spanned!(span=> __rt::Quoted(#text, __rt::Some(#letter))),
            None => quote_spanned!(span=> __rt::Quoted(#text, __rt::None)),
        },
        _ => return None,
    })
}

/// The one character of a text.
pub(super) fn letter(text: &str) -> Option<char> {
    text.parse().ok()
}

/// What a value must be in order to compare with an expression that is not of any Rust type.
pub(super) fn need_beside(expr: &Expr) -> Need {
    match &expr.kind {
        ExprKind::Bool(_) => Need::Class(Class::Bool),
        ExprKind::Text(text) if letter(text).is_some() => Need::Letter,
        ExprKind::Text(_) => Need::Class(Class::Str),
        _ => Need::Class(Class::Number),
    }
}

impl Generator<'_> {
    /// The expression as an `Operand` of the runtime. A `$value` must meet `need`.
    pub(super) fn operand(
        &mut self,
        expr: &Expr,
        subject: &Subject,
        need: Option<Need>,
    ) -> TokenStream {
        match (literal(expr, self.span), &expr.kind) {
            (Some(literal), _) => literal,
            (_, ExprKind::Variable(name)) => {
                let ident = self.variable_ident(name);
                match self.variable(name).storage {
                    Storage::Plain(_) => emit!(self, #ident),
                    Storage::Borrowed | Storage::Copied if need.is_some() => {
                        emit!(self, #ident.known())
                    }
                    _ => emit!(self, &#ident),
                }
            }
            (_, ExprKind::Scoped { rust, .. }) => {
                let need = if subject.is_strict {
                    need
                } else {
                    need.and_then(Need::in_a_branch)
                };
                let ident = self.compared_value(expr, rust, need);
                emit!(self, &#ident)
            }
            _ => self.arithmetic(expr, subject, None),
        }
    }

    /// The expression as a `Number`. The variable `unknown` is read from `__unknown`.
    pub(super) fn arithmetic(
        &mut self,
        expr: &Expr,
        subject: &Subject,
        unknown: Option<&str>,
    ) -> TokenStream {
        match &expr.kind {
            ExprKind::Variable(name) if unknown == Some(name) => emit!(self, __unknown),
            ExprKind::Negate(inner) if constant(expr).is_none() => {
                let inner = self.arithmetic(inner, subject, unknown);
                emit!(self, #inner.negated())
            }
            ExprKind::Power(base, exponent) => {
                let base = self.arithmetic(base, subject, None);
                let exponent = self.arithmetic(exponent, subject, None);
                emit!(self, #base.power(#exponent))
            }
            ExprKind::Chain(first, rest) => self.chain(first, rest, subject, unknown),
            _ => {
                let operand = self.operand(expr, subject, Some(Need::Class(Class::Number)));
                emit!(self, __rt::Number::of(#operand))
            }
        }
    }

    /// As statements, so that a long sum is no deep tree.
    fn chain(
        &mut self,
        first: &Expr,
        rest: &[(Operator, Expr)],
        subject: &Subject,
        unknown: Option<&str>,
    ) -> TokenStream {
        let mut statements = TokenStream::new();
        let mut result = self.arithmetic(first, subject, unknown);
        for (index, (operator, operand)) in rest.iter().enumerate() {
            let method = self.ident(match operator {
                Operator::Add => "plus",
                Operator::Subtract => "minus",
                Operator::Multiply => "times",
                Operator::Divide => "over",
                Operator::Remainder => "modulo",
            });
            if index > 0 {
                statements.extend(emit!(self, let __sum = #result;));
                result = emit!(self, __sum);
            }
            let operand = self.arithmetic(operand, subject, unknown);
            result.extend(emit!(self, .#method(#operand)));
        }
        self.after(statements, result)
    }

    /// The expression as a `usize`, if it is a small literal or a plain variable.
    pub(super) fn plain_size(&self, expr: &Expr) -> Option<TokenStream> {
        match &expr.kind {
            // It fits on every target.
            ExprKind::Integer(value) => {
                let value = usize::from(u16::try_from(*value).ok()?);
                Some(emit!(self, #value))
            }
            ExprKind::Variable(name)
                if matches!(self.variable(name).storage, Storage::Plain(_)) =>
            {
                Some(self.size_of(name))
            }
            _ => None,
        }
    }
}
