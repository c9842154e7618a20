//! Arithmetic as static data. Reports and test inputs both evaluate it here.

use super::operand::{Decimal, Quoted};
use super::real::Number;
use super::{Operand, Operator, Scalar};

pub enum Expr {
    Int(i128),
    Big(u128),
    Point(Decimal),
    Bool(bool),
    Text(Quoted),
    /// A variable or a `$value`, as the contract spells it.
    Read(&'static str),
    Negated(&'static Expr),
    /// Operators that are applied from the left.
    Chain {
        first: &'static Expr,
        rest: &'static [(Operator, Expr)],
    },
}

impl Expr {
    /// `read` gives the value of each name.
    pub(crate) fn evaluate<'a>(&'a self, read: &dyn Fn(&str) -> Scalar<'a>) -> Scalar<'a> {
        match self {
            Expr::Int(value) => Scalar::Number(Number::Int(*value)),
            Expr::Big(value) => Scalar::Number(Number::Big(*value)),
            Expr::Point(value) => value.scalar(),
            Expr::Bool(value) => value.scalar(),
            Expr::Text(text) => text.scalar(),
            Expr::Read(name) => read(name),
            Expr::Negated(inner) => Scalar::Number(inner.evaluate(read).number().negated()),
            Expr::Chain { first, rest } => {
                let mut result = first.evaluate(read).number();
                for (operator, operand) in *rest {
                    result = operator.apply(result, operand.evaluate(read).number());
                }
                Scalar::Number(result)
            }
        }
    }

    /// The first name that it reads for which `test` holds.
    pub(crate) fn find_name(&self, test: &dyn Fn(&str) -> bool) -> Option<&'static str> {
        match self {
            Expr::Read(name) => Some(*name).filter(|name| test(name)),
            Expr::Negated(inner) => inner.find_name(test),
            Expr::Chain { first, rest } => first
                .find_name(test)
                .or_else(|| rest.iter().find_map(|(_, operand)| operand.find_name(test))),
            Expr::Int(_) | Expr::Big(_) | Expr::Point(_) | Expr::Bool(_) | Expr::Text(_) => None,
        }
    }
}
