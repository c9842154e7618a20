//! The description from which the runtime explains a failure. The runtime's `report::node` and
//! `number::expr` read each form's fields in the order in which they are written here.

use contracts_grammar::__private::hir::{
    Axis, Class, Expr, ExprKind, Kind, Literal, Node, Shape, Span,
};

use super::classes::{ClassSet, Classes, classes_of, type_clause};
use super::notation::Notation;

/// The runtime's `Rows` for a describable node of the contract `text`. `origin` is what reports
/// call its value.
pub fn describe(node: &Node, origin: &str, text: &str) -> Notation {
    let nodes = Describer { text }.nodes(node, origin);
    nodes.iter().map(FormTree::to_rows).collect()
}

/// An expression of the contract `text`, as the runtime's `Expr`.
pub fn describe_expression(expr: &Expr, text: &str) -> Notation {
    let inner = |inner: &Expr| describe_expression(inner, text);
    match &expr.kind {
        ExprKind::Literal(literal) => describe_literal(literal),
        ExprKind::Variable(variable) => Notation::named("Read").text(&variable.name),
        ExprKind::Rust { .. } => Notation::named("Read").text(expr.span.text_in(text)),
        ExprKind::Negate(operand) => Notation::named("Negated").nested(&inner(operand)),
        ExprKind::Chain { first, rest } => {
            let mut chain = Notation::named("Chain").nested(&inner(first));
            for (operator, operand) in rest {
                chain = chain.word(operator.name()).nested(&inner(operand));
            }
            chain
        }
    }
}

/// Whether the elements that fail can be counted, since checking one has no effects.
pub fn may_count(element: &Node) -> bool {
    !element.properties.runs_rust && element.newly_bound().is_empty()
}

/// How a report speaks of one axis.
pub fn axis_words(shape: &Shape, index: usize) -> String {
    match shape.axis_number(index) {
        -1 => "the last axis".to_owned(),
        number => format!("axis {number}"),
    }
}

/// One of the runtime's `Form`s, and those inside it.
struct FormTree {
    span: Span,
    form: Notation,
    inner: Vec<FormTree>,
}

impl FormTree {
    fn rows_inside(&self) -> usize {
        self.inner.iter().map(|inner| 1 + inner.rows_inside()).sum()
    }

    fn to_rows(&self) -> Notation {
        Notation::default()
            .word(self.span.start)
            .word(self.span.end)
            .word(self.rows_inside())
            .then(&self.form)
            .then(&self.inner.iter().map(FormTree::to_rows).collect())
    }
}

struct Describer<'a> {
    text: &'a str,
}

impl Describer<'_> {
    /// Nodes that must all hold.
    fn nodes(&self, node: &Node, origin: &str) -> Vec<FormTree> {
        let named = Notation::named;
        let alone = |form: Notation| leaf(node.span, form);
        let round =
            |form: Notation, inner: &Node| parent(node.span, form, self.nodes(inner, origin));
        let expression = |expr: &Expr| describe_expression(expr, self.text);
        let described = match &node.kind {
            Kind::Anything => return Vec::new(),
            Kind::All(clauses) => {
                return clauses
                    .iter()
                    .flat_map(|clause| self.nodes(clause, origin))
                    .collect();
            }
            Kind::Each { container, inner } => return self.each(*container, inner, origin),
            Kind::Part { inner, .. } => {
                let nodes = self.nodes(inner, &format!("the length of {origin}"));
                parent(inner.span, named("Length"), nodes)
            }
            Kind::Nothing => alone(named("Nothing")),
            Kind::Finite => alone(named("Finite")),
            Kind::Type(class @ (Class::None | Class::Bool | Class::Char))
            | Kind::Container(class) => alone(named("Is").word(class.name())),
            Kind::Type(class) => alone(named("IsNumber").word(class.name())),
            Kind::ItemsAre(class) => alone(named("ItemsAre").word(class.name())),
            Kind::Not(inner) => round(named("Negation"), inner),
            Kind::Any(branches) => {
                let branches = branches.iter().map(|branch| self.one_node(branch, origin));
                parent(node.span, named("Any"), branches.collect())
            }
            Kind::Optional(inner) => round(named("Maybe"), inner),
            Kind::Isolated(inner) => round(named("Isolated"), inner),
            Kind::Described { text, inner } => round(named("Described").text(text), inner),
            Kind::Compare {
                comparator, bound, ..
            } => alone(
                named("Compare")
                    .word(comparator.name())
                    .nested(&expression(bound)),
            ),
            Kind::Relate {
                left,
                comparator,
                right,
            } => alone(
                named("Relate")
                    .nested(&expression(left))
                    .word(comparator.name())
                    .nested(&expression(right)),
            ),
            Kind::Bind(variable) => alone(named("Bind").text(&variable.name).text(origin)),
            Kind::Solve { unknown, size } => alone(
                named("Solve")
                    .text(unknown)
                    .text(origin)
                    .nested(&expression(size)),
            ),
            Kind::Shape(shape) => self.shape(node.span, shape, origin),
            Kind::Fields(_)
            | Kind::Entries { .. }
            | Kind::AsAxes(_)
            | Kind::Instance(_)
            | Kind::Call(_)
            | Kind::Matching(_)
            | Kind::Satisfying(_)
            | Kind::Function { .. } => unreachable!("a node that is not describable is traced"),
        };
        vec![described]
    }

    /// For a branch or an axis, each of which must be exactly one node.
    fn one_node(&self, node: &Node, origin: &str) -> FormTree {
        match <[FormTree; 1]>::try_from(self.nodes(node, origin)) {
            Ok([only]) => only,
            Err(nodes) => parent(node.span, Notation::named("All"), nodes),
        }
    }

    fn each(&self, container: Class, element: &Node, origin: &str) -> Vec<FormTree> {
        let each = parent(
            element.span,
            Notation::named("Each").word(may_count(element)),
            self.nodes(element, &format!("an element of {origin}")),
        );
        let Some(Classes { set, is_exact }) = classes_of(element, &|_| None) else {
            return vec![each];
        };
        let with_classes = |name: &str| Notation::named(name).then(&describe_classes(&set));
        let mut nodes = Vec::new();
        if container == Class::Array {
            nodes.push(leaf(type_clause(element).span, with_classes("ItemsMayBe")));
        }
        if is_exact {
            nodes.push(parent(
                element.span,
                with_classes("UnlessItemsAre"),
                vec![each],
            ));
        } else {
            nodes.push(each);
        }
        nodes
    }

    fn shape(&self, span: Span, shape: &Shape, origin: &str) -> FormTree {
        let mut axes = Vec::new();
        for (index, axis) in shape.axes.iter().enumerate() {
            axes.push(match axis {
                Axis::One(size) => {
                    self.one_node(size, &format!("{} of {origin}", axis_words(shape, index)))
                }
                Axis::Run(Some(run)) => {
                    let name = format!("{}...", run.name);
                    leaf(
                        run.span,
                        Notation::named("NamedRun").text(&name).text(origin),
                    )
                }
                Axis::Run(None) => leaf(span, Notation::named("Run")),
            });
        }
        let form = Notation::named("Shape")
            .word(shape.rank())
            .word(shape.run().is_some())
            .word(shape.wants_a_matrix());
        parent(span, form, axes)
    }
}

fn describe_literal(literal: &Literal) -> Notation {
    match literal {
        Literal::Int(value) => Notation::named("Int").word(value),
        Literal::Big(value) => Notation::named("Big").word(value),
        Literal::Decimal { double, single } => Notation::named("Decimal")
            .word(double.to_bits())
            .word(single.to_bits()),
        Literal::Bool(value) => Notation::named("Bool").word(value),
        Literal::Text(text) if literal.letter().is_some() => Notation::named("Letter").text(text),
        Literal::Text(text) => Notation::named("Text").text(text),
    }
}

fn describe_classes(set: &ClassSet) -> Notation {
    let (operator, left, right) = match set {
        ClassSet::One(class) => return Notation::named(class.name()),
        ClassSet::OfName(_) => unreachable!("a contract that uses a name is traced"),
        ClassSet::Intersection(left, right) => ("Intersection", left, right),
        ClassSet::Union(left, right) => ("Union", left, right),
    };
    Notation::named(operator)
        .then(&describe_classes(left))
        .then(&describe_classes(right))
}

fn leaf(span: Span, form: Notation) -> FormTree {
    parent(span, form, Vec::new())
}

fn parent(span: Span, form: Notation, inner: Vec<FormTree>) -> FormTree {
    FormTree { span, form, inner }
}
