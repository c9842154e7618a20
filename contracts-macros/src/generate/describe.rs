//! The static data from which the runtime explains a failure. The runtime's `report::description`
//! has its types.
//!
//! It is written as text, which is much quicker to build than tokens.

use contracts_grammar::__private::hir::{
    self, Axis, Class, Expr, ExprKind, Kind, Literal, Node, Shape,
};
use proc_macro2::{Span, TokenStream};

use super::classes::{ClassSet, Classes, classes_of, type_clause};
use super::tokens::parse;

/// The list of the runtime's `Node`s for a describable node of the contract `text`. `origin` is what
/// reports call its value.
pub fn describe(node: &Node, origin: &str, text: &str) -> String {
    list(&Describer { text }.nodes(node, origin))
}

/// An expression of the contract `text`, as the runtime's `Expr`.
pub fn expression_data(expr: &Expr, text: &str) -> TokenStream {
    parse(&Describer { text }.expression(expr))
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

struct Describer<'a> {
    text: &'a str,
}

impl Describer<'_> {
    /// Nodes that must all hold.
    fn nodes(&self, node: &Node, origin: &str) -> Vec<String> {
        let inner_list = |inner: &Node| list(&self.nodes(inner, origin));
        let form = match &node.kind {
            Kind::Anything => return Vec::new(),
            Kind::All(clauses) => {
                return clauses
                    .iter()
                    .flat_map(|clause| self.nodes(clause, origin))
                    .collect();
            }
            Kind::Each { container, inner } => return self.each(*container, inner, origin),
            Kind::Part { inner, .. } => {
                let nodes = list(&self.nodes(inner, &format!("the length of {origin}")));
                return vec![at(inner.span, &format!("Length({nodes})"))];
            }
            Kind::Nothing => "Nothing".to_owned(),
            Kind::Finite => "Finite".to_owned(),
            Kind::Type(class @ (Class::None | Class::Bool | Class::Char))
            | Kind::Container(class) => {
                format!("Is({})", class_data(*class))
            }
            Kind::Type(class) => format!("IsNumber({})", class_data(*class)),
            Kind::ItemsAre(class) => format!("ItemsAre({})", class_data(*class)),
            Kind::Not(inner) => format!("Negation({})", inner_list(inner)),
            Kind::Any(branches) => {
                let branches: Vec<String> = branches.iter().map(inner_list).collect();
                format!("Any({})", list(&branches))
            }
            Kind::Optional(inner) => format!("Maybe({})", inner_list(inner)),
            Kind::Isolated(inner) => format!("Isolated({})", inner_list(inner)),
            Kind::Described { text, inner } => format!(
                "Described {{ text: {text:?}, inner: {} }}",
                inner_list(inner)
            ),
            Kind::Compare {
                comparator, bound, ..
            } => format!(
                "Compare {{ comparator: __rt::Comparator::{}, bound: {} }}",
                comparator.name(),
                self.expression(bound),
            ),
            Kind::Relate {
                left,
                comparator,
                right,
            } => format!(
                "Relate {{ left: {}, comparator: __rt::Comparator::{}, right: {} }}",
                self.expression(left),
                comparator.name(),
                self.expression(right),
            ),
            Kind::Bind(variable) => {
                format!("Bind {{ name: {:?}, origin: {origin:?} }}", variable.name)
            }
            Kind::Solve { unknown, size } => {
                format!(
                    "Solve {{ name: {unknown:?}, origin: {origin:?}, size: {} }}",
                    self.expression(size)
                )
            }
            Kind::Shape(shape) => self.shape(shape, origin),
            Kind::Fields(_)
            | Kind::Entries { .. }
            | Kind::AsAxes(_)
            | Kind::Instance(_)
            | Kind::Call(_)
            | Kind::Matching(_)
            | Kind::Satisfying(_)
            | Kind::Function { .. } => unreachable!("a node that is not describable is traced"),
        };
        vec![at(node.span, &form)]
    }

    fn each(&self, container: Class, element: &Node, origin: &str) -> Vec<String> {
        let inner = list(&self.nodes(element, &format!("an element of {origin}")));
        let each = at(
            element.span,
            &format!(
                "Each {{ may_count: {}, inner: {inner} }}",
                may_count(element)
            ),
        );
        let Some(Classes { set, is_exact }) = classes_of(element, &|_| None) else {
            return vec![each];
        };
        let classes = match set {
            ClassSet::One(class) => class_data(class),
            // rustc does not promote a call to a constant by itself.
            joined => format!("const {{ {} }}", joined.to_tokens(Span::call_site())),
        };
        let mut nodes = Vec::new();
        if container == Class::Array {
            nodes.push(at(
                type_clause(element).span,
                &format!("ItemsMayBe({classes})"),
            ));
        }
        if is_exact {
            nodes.push(at(
                element.span,
                &format!("UnlessItemsAre {{ class: {classes}, inner: &[{each}] }}"),
            ));
        } else {
            nodes.push(each);
        }
        nodes
    }

    fn shape(&self, shape: &Shape, origin: &str) -> String {
        let mut axes = Vec::new();
        for (index, axis) in shape.axes.iter().enumerate() {
            match axis {
                Axis::One(size) if !size.is_anything() => {
                    let origin = format!("{} of {origin}", axis_words(shape, index));
                    let inner = list(&self.nodes(size, &origin));
                    axes.push(format!("__rt::Axis::One {{ number: {}, inner: {inner} }}", shape.axis_number(index)));
                }
                Axis::Run(Some(run)) => axes.push(format!(
                    "__rt::Axis::Run {{ site: __rt::Site {{ start: {}, end: {} }}, name: \"{}...\", origin: {origin:?}, \
                     before: {index}, after: {} }}",
                    run.span.start,
                    run.span.end,
                    run.name,
                    shape.rank() - index,
                )),
                Axis::One(_) | Axis::Run(None) => {}
            }
        }
        format!(
            "Shape {{ rank: {}, or_more: {}, as_matrix: {}, axes: {} }}",
            shape.rank(),
            shape.run().is_some(),
            shape.wants_a_matrix(),
            list(&axes),
        )
    }

    fn expression(&self, expr: &Expr) -> String {
        let variant = match &expr.kind {
            ExprKind::Literal(literal) => literal_data(literal),
            ExprKind::Variable(variable) => format!("Read({:?})", variable.name),
            ExprKind::Rust { .. } => format!("Read({:?})", expr.span.text_in(self.text)),
            ExprKind::Negate(inner) => format!("Negated(&{})", self.expression(inner)),
            ExprKind::Chain { first, rest } => {
                let mut links = Vec::new();
                for (operator, operand) in rest {
                    links.push(format!(
                        "(__rt::Operator::{}, {})",
                        operator.name(),
                        self.expression(operand)
                    ));
                }
                format!(
                    "Chain {{ first: &{}, rest: {} }}",
                    self.expression(first),
                    list(&links)
                )
            }
        };
        format!("__rt::Expr::{variant}")
    }
}

fn literal_data(literal: &Literal) -> String {
    match literal {
        Literal::Int(value) => format!("Int({value})"),
        Literal::Big(value) => format!("Big({value})"),
        Literal::Decimal { double, single } => format!(
            "Point(__rt::Decimal({}, {}))",
            double.to_bits(),
            single.to_bits()
        ),
        Literal::Bool(value) => format!("Bool({value})"),
        Literal::Text(text) => match literal.letter() {
            Some(letter) => format!("Text(__rt::Quoted({text:?}, __rt::Some({letter:?})))"),
            None => format!("Text(__rt::Quoted({text:?}, __rt::None))"),
        },
    }
}

fn class_data(class: Class) -> String {
    format!("__rt::Class::{}", class.name())
}

fn at(span: hir::Span, form: &str) -> String {
    format!(
        "__rt::Node {{ start: {}, end: {}, form: __rt::Form::{form} }}",
        span.start, span.end
    )
}

fn list(items: &[String]) -> String {
    format!("&[{}]", items.join(", "))
}
