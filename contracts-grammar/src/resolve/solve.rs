//! Which lengths and axes can be solved for a variable.

use crate::hir::{Expr, ExprKind, Literal, Operator};

/// Whether `name` stands in `size` once, and under nothing but `+`, `-` and `*`.
pub(super) fn is_linear(size: &Expr, name: &str) -> bool {
    if count(size, name) != 1 {
        return false;
    }
    match &size.kind {
        ExprKind::Variable(_) => true,
        ExprKind::Negate(inner) => is_linear(inner, name),
        ExprKind::Chain { first, rest } => {
            let keeps_a_line = |operator| {
                matches!(
                    operator,
                    Operator::Add | Operator::Subtract | Operator::Multiply
                )
            };
            rest.iter().all(|(operator, _)| keeps_a_line(*operator))
                && operands(first, rest).any(|operand| is_linear(operand, name))
        }
        ExprKind::Literal(_) | ExprKind::Rust { .. } => false,
    }
}

/// Whether a linear size is sure to change with `name`, so that it has at most one solution.
/// `N*$width` is not, since the width may be 0.
pub(super) fn has_one_solution(size: &Expr, name: &str) -> bool {
    match &size.kind {
        ExprKind::Negate(inner) => has_one_solution(inner, name),
        ExprKind::Chain { first, rest } => operands(first, rest).all(|operand| {
            if count(operand, name) > 0 {
                has_one_solution(operand, name)
            } else {
                is_sum(size)
                    || matches!(
                        operand.kind,
                        ExprKind::Literal(Literal::Int(1..) | Literal::Big(_))
                    )
            }
        }),
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Rust { .. } => true,
    }
}

pub(super) fn is_sum(size: &Expr) -> bool {
    let ExprKind::Chain { rest, .. } = &size.kind else {
        return false;
    };
    rest.iter()
        .any(|(operator, _)| matches!(operator, Operator::Add | Operator::Subtract))
}

fn operands<'a>(first: &'a Expr, rest: &'a [(Operator, Expr)]) -> impl Iterator<Item = &'a Expr> {
    [first]
        .into_iter()
        .chain(rest.iter().map(|(_, operand)| operand))
}

fn count(expr: &Expr, name: &str) -> usize {
    expr.variables()
        .iter()
        .filter(|variable| variable.name == name)
        .count()
}
