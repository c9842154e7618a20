//! Which lengths and axes can be solved for a variable.

use crate::ast::{Expr, ExprKind, Operator};

/// Whether `name` stands in `size` once, and under nothing but `+`, `-` and `*`.
pub(super) fn is_linear(size: &Expr, name: &str) -> bool {
    let is_linear_operator = |operator| {
        matches!(
            operator,
            Operator::Add | Operator::Subtract | Operator::Multiply
        )
    };
    count(size, name) == 1
        && match &size.kind {
            ExprKind::Variable(_) => true,
            ExprKind::Negate(inner) => is_linear(inner, name),
            ExprKind::Chain(first, rest) => {
                rest.iter()
                    .all(|(operator, _)| is_linear_operator(*operator))
                    && (is_linear(first, name)
                        || rest.iter().any(|(_, operand)| is_linear(operand, name)))
            }
            _ => false,
        }
}

/// Whether a linear size is sure to change with `name`, so that it has at most one solution.
pub(super) fn has_one_solution(size: &Expr, name: &str) -> bool {
    match &size.kind {
        ExprKind::Negate(inner) => has_one_solution(inner, name),
        ExprKind::Chain(first, rest) => {
            let mut operands = [&**first]
                .into_iter()
                .chain(rest.iter().map(|(_, operand)| operand));
            operands.all(|operand| match count(operand, name) {
                0 => is_sum(size) || matches!(operand.kind, ExprKind::Integer(1..)),
                _ => has_one_solution(operand, name),
            })
        }
        _ => true,
    }
}

pub(super) fn is_sum(size: &Expr) -> bool {
    matches!(&size.kind, ExprKind::Chain(_, rest) if rest.iter().any(|(operator, _)| operator.is_additive()))
}

fn count(expr: &Expr, name: &str) -> usize {
    let mut count = 0;
    expr.walk_operands(&mut |operand| count += usize::from(operand.variable() == Some(name)));
    count
}
