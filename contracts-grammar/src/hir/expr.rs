//! Literals, variables and arithmetic.

use crate::ast::{Rust, Span};

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Literal(Literal),
    Variable(Variable),
    /// `$limit` or `${limit + 1}`
    Rust {
        code: Rust,
        /// It is more than a name or a field, so reading it may have effects.
        is_computed: bool,
    },
    Negate(Box<Expr>),
    /// Operators that are applied from the left.
    Chain {
        first: Box<Expr>,
        rest: Vec<(Operator, Expr)>,
    },
}

/// A number here has its sign.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(i128),
    /// Above `i128::MAX`.
    Big(u128),
    /// `0.1` or `pi`, rounded to each float type that it may meet.
    Decimal {
        double: f64,
        single: f32,
    },
    Bool(bool),
    Text(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

/// One use of a variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub sort: Sort,
    pub bound: Bound,
}

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    /// `N`, `Batch`: an integer.
    Size,
    /// `B...`: any number of axes.
    Run,
    /// `x`: anything comparable.
    Value,
}

/// Whether a variable has a value when a check comes to one of its uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    No,
    Maybe,
    Yes,
}

impl Expr {
    pub fn as_variable(&self) -> Option<&Variable> {
        match &self.kind {
            ExprKind::Variable(variable) => Some(variable),
            ExprKind::Literal(_)
            | ExprKind::Rust { .. }
            | ExprKind::Negate(_)
            | ExprKind::Chain { .. } => None,
        }
    }

    /// Whether it may be of any Rust type, as `$limit` and `x` may. The rest are numbers or text.
    pub fn has_any_type(&self) -> bool {
        match &self.kind {
            ExprKind::Rust { .. } => true,
            ExprKind::Variable(variable) => variable.sort == Sort::Value,
            ExprKind::Literal(_) | ExprKind::Negate(_) | ExprKind::Chain { .. } => false,
        }
    }

    /// Visits the literals, variables and Rust values, from the left.
    pub fn walk_operands<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match &self.kind {
            ExprKind::Negate(inner) => inner.walk_operands(visit),
            ExprKind::Chain { first, rest } => {
                first.walk_operands(visit);
                for (_, operand) in rest {
                    operand.walk_operands(visit);
                }
            }
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Rust { .. } => visit(self),
        }
    }

    pub fn variables(&self) -> Vec<&Variable> {
        let mut variables = Vec::new();
        self.walk_operands(&mut |operand| variables.extend(operand.as_variable()));
        variables
    }

    pub(crate) fn edit_variables(&mut self, edit: &mut dyn FnMut(&mut Variable)) {
        match &mut self.kind {
            ExprKind::Variable(variable) => edit(variable),
            ExprKind::Negate(inner) => inner.edit_variables(edit),
            ExprKind::Chain { first, rest } => {
                first.edit_variables(edit);
                for (_, operand) in rest {
                    operand.edit_variables(edit);
                }
            }
            ExprKind::Literal(_) | ExprKind::Rust { .. } => {}
        }
    }
}

impl Literal {
    /// The `char` that a text of one character stands for too.
    pub fn letter(&self) -> Option<char> {
        match self {
            Literal::Text(text) => text.parse().ok(),
            Literal::Int(_) | Literal::Big(_) | Literal::Decimal { .. } | Literal::Bool(_) => None,
        }
    }
}

impl Operator {
    /// The variant of the runtime's `Operator`.
    pub fn name(self) -> &'static str {
        match self {
            Operator::Add => "Add",
            Operator::Subtract => "Subtract",
            Operator::Multiply => "Multiply",
            Operator::Divide => "Divide",
            Operator::Remainder => "Remainder",
            Operator::Power => "Power",
        }
    }
}
