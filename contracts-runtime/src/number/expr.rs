//! Arithmetic as a description has it. Reports and test inputs both evaluate it here.

use super::notation::{Reader, unknown};
use super::real::Number;
use super::{Operator, Scalar};

/// The outermost part of an expression. In the [notation](super::notation), `N+1` is
/// `Chain 9:Read 1:N  Add 6:Int 1  `.
#[derive(Clone, Copy)]
pub enum Expr {
    Literal(Scalar<'static>),
    /// A variable or a `$value`, as the contract spells it.
    Read(&'static str),
    Negated(Reader),
    /// Operators that are applied from the left.
    Chain {
        first: Reader,
        rest: Links,
    },
}

/// Each operator of a chain, with the operand on its right.
#[derive(Clone, Copy)]
pub struct Links(Reader);

impl Iterator for Links {
    type Item = (Operator, Expr);

    fn next(&mut self) -> Option<(Operator, Expr)> {
        if self.0.is_empty() {
            return None;
        }
        Some((Operator::read(&mut self.0), Expr::read(self.0.nested())))
    }
}

impl Expr {
    pub(crate) fn read(mut reader: Reader) -> Expr {
        let number = |number| Expr::Literal(Scalar::Number(number));
        match reader.word() {
            "Int" => number(Number::Int(reader.number())),
            "Big" => number(Number::Big(reader.number())),
            "Decimal" => number(Number::Decimal(
                f64::from_bits(reader.number()),
                f32::from_bits(reader.number()),
            )),
            "Bool" => Expr::Literal(Scalar::Bool(reader.flag())),
            "Text" => Expr::Literal(Scalar::Quoted(reader.text(), None)),
            "Letter" => {
                let text = reader.text();
                Expr::Literal(Scalar::Quoted(text, text.chars().next()))
            }
            "Read" => Expr::Read(reader.text()),
            "Negated" => Expr::Negated(reader.nested()),
            "Chain" => Expr::Chain {
                first: reader.nested(),
                rest: Links(reader),
            },
            other => unknown(other),
        }
    }

    /// `read` gives the value of each name.
    pub(crate) fn evaluate<'a>(self, read: &dyn Fn(&str) -> Scalar<'a>) -> Scalar<'a> {
        match self {
            Expr::Literal(value) => value,
            Expr::Read(name) => read(name),
            Expr::Negated(inner) => {
                Scalar::Number(Expr::read(inner).evaluate(read).number().negated())
            }
            Expr::Chain { first, rest } => {
                let mut result = Expr::read(first).evaluate(read).number();
                for (operator, operand) in rest {
                    result = operator.apply(result, operand.evaluate(read).number());
                }
                Scalar::Number(result)
            }
        }
    }

    /// The first name that it reads for which `test` holds.
    pub(crate) fn find_name(self, test: &dyn Fn(&str) -> bool) -> Option<&'static str> {
        match self {
            Expr::Literal(_) => None,
            Expr::Read(name) => Some(name).filter(|name| test(name)),
            Expr::Negated(inner) => Expr::read(inner).find_name(test),
            Expr::Chain { first, mut rest } => Expr::read(first)
                .find_name(test)
                .or_else(|| rest.find_map(|(_, operand)| operand.find_name(test))),
        }
    }
}
