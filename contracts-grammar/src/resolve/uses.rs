//! Writes what the flow analysis has found into the tree.

use std::collections::BTreeMap;

use crate::hir::{Axis, Bound, Comparator, Expr, ExprKind, Kind, Node, Variable};

/// What is known at each use of a variable in one contract. The keys are where the uses start.
#[derive(Default)]
pub(super) struct Uses {
    pub bound: BTreeMap<usize, Bound>,
    /// The sizes that solve for a variable.
    pub solved: BTreeMap<usize, String>,
}

impl Uses {
    pub fn apply(&self, node: &mut Node) {
        for child in node.kind.children_mut() {
            self.apply(child);
        }
        for expr in node.kind.expressions_mut() {
            expr.edit_variables(&mut |variable| self.mark(variable));
        }
        if let Kind::Shape(shape) = &mut node.kind {
            for axis in &mut shape.axes {
                if let Axis::Run(Some(variable)) = axis {
                    self.mark(variable);
                }
            }
        }
        if let Kind::Bind(variable) = &mut node.kind {
            self.mark(variable);
            if variable.bound == Bound::Yes {
                let bound = Expr {
                    span: variable.span,
                    kind: ExprKind::Variable(variable.clone()),
                };
                node.kind = Kind::Compare {
                    comparator: Comparator::Eq,
                    bound,
                    may_solve: false,
                };
            }
        } else if let Kind::Compare {
            bound,
            may_solve: true,
            ..
        } = &node.kind
            && let Some(unknown) = self.solved.get(&bound.span.start)
        {
            node.kind = Kind::Solve {
                unknown: unknown.clone(),
                size: bound.clone(),
            };
        }
        node.update_properties();
    }

    fn mark(&self, variable: &mut Variable) {
        if let Some(bound) = self.bound.get(&variable.span.start) {
            variable.bound = *bound;
        }
    }
}
