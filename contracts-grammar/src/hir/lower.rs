//! Turns a syntax tree into a lowered one. Its variables are resolved later, in `check`.

use std::f64::consts::PI;

use super::expr::{Bound, Expr, ExprKind, Literal, Operator, Sort, Variable};
use super::node::{Axis, Call, Kind, Level, Nesting, Node, Part, Shape};
use crate::ast::{self, Comparator, Contract, Form, Sequence, Span};
use crate::words::Class;

const WHOLE: Nesting = Nesting {
    level: Level::Value,
    is_in_branch: false,
    is_negated: false,
    is_repeated: false,
    is_beside_none: false,
};

pub fn lower(contract: &Contract) -> Node {
    node(contract, WHOLE)
}

fn node(contract: &Contract, nesting: Nesting) -> Node {
    let is_axes = is_about_axes(contract);
    let kind = match nesting.level {
        Level::Size if is_axes || is_container(&contract.form) => {
            part(Part::SizeAsValue, contract, nesting)
        }
        Level::Value if is_axes => Kind::AsAxes(Box::new(node(
            contract,
            Nesting {
                level: Level::Axes,
                ..nesting
            },
        ))),
        Level::Value | Level::Size | Level::Axes => kind(contract, nesting),
    };
    Node::new(contract.span, nesting, kind)
}

fn boxed(contract: &Contract, nesting: Nesting) -> Box<Node> {
    Box::new(node(contract, nesting))
}

fn nodes(contracts: &[Contract], nesting: Nesting) -> Vec<Node> {
    contracts
        .iter()
        .map(|contract| node(contract, nesting))
        .collect()
}

fn kind(contract: &Contract, nesting: Nesting) -> Kind {
    let span = contract.span;
    let in_branch = Nesting {
        is_in_branch: true,
        ..nesting
    };
    match &contract.form {
        Form::Anything => Kind::Anything,
        Form::Nothing => Kind::Nothing,
        Form::Type(word) => Kind::Type(word.class),
        Form::Finite => Kind::Finite,
        Form::Not(inner) => Kind::Not(boxed(
            inner,
            Nesting {
                is_negated: !nesting.is_negated,
                ..in_branch
            },
        )),
        Form::All(clauses) => Kind::All(nodes(clauses, nesting)),
        Form::Any(branches) => any(branches, span, in_branch),
        Form::Maybe(inner) => Kind::Optional(boxed(
            inner,
            Nesting {
                is_beside_none: true,
                ..in_branch
            },
        )),
        Form::Isolated(inner) => Kind::Isolated(boxed(inner, nesting)),
        Form::Described(text, inner) => Kind::Described {
            text: text.clone(),
            inner: boxed(inner, nesting),
        },
        Form::Bare(alone) => bare(alone, nesting.level),
        Form::Compare(comparator, bound) => compare(*comparator, bound),
        Form::Range {
            start,
            end,
            inclusive,
        } => {
            let below = if *inclusive {
                Comparator::Le
            } else {
                Comparator::Lt
            };
            let mut clauses = Clauses::new(span, nesting);
            if let Some(start) = start {
                clauses.add(compare(Comparator::Ge, start));
            }
            if let Some(end) = end {
                clauses.add(compare(below, end));
            }
            clauses.finish()
        }
        Form::Relation(first, rest) => {
            let mut links = Clauses::new(span, nesting);
            let mut left = first;
            for (comparator, right) in rest {
                links.add(Kind::Relate {
                    left: expr(left),
                    comparator: *comparator,
                    right: expr(right),
                });
                left = right;
            }
            links.finish()
        }
        Form::Sequence {
            kind,
            length,
            elements,
        } => sequence(
            *kind,
            given(length),
            given(elements),
            Clauses::new(span, nesting),
        ),
        Form::Tuple { length, items } => {
            let mut clauses = Clauses::new(span, nesting);
            clauses.add_container(Class::Tuple, given(length));
            if let Some(items) = items {
                clauses.add_contents(Kind::Fields(nodes(items, inside(nesting))));
            }
            clauses.finish()
        }
        Form::Map { length, entry } => {
            let mut clauses = Clauses::new(span, nesting);
            clauses.add_container(Class::Map, given(length));
            if let Some([key, value]) = entry.as_deref() {
                clauses.add_contents(Kind::Entries {
                    key: boxed(key, on_each(nesting)),
                    value: boxed(value, on_each(nesting)),
                });
            }
            clauses.finish()
        }
        Form::Array { axes, elements } => {
            let mut clauses = Clauses::new(span, nesting);
            clauses.add(match axes {
                Some(axes) => shape(axes, nesting),
                None => Kind::Container(Class::Array),
            });
            clauses.add_elements(Class::Array, given(elements));
            clauses.finish()
        }
        Form::Axes(axes) => shape(axes, nesting),
        Form::Attr(attributes) => {
            let mut members = Clauses::new(span, nesting);
            for attribute in attributes {
                let member = Part::Member {
                    name: attribute.member.clone(),
                    arguments: attribute.call.clone(),
                };
                members.add(part(member, &attribute.contract, nesting));
            }
            members.finish()
        }
        Form::TypeOf(inner) => part(Part::Type, inner, nesting),
        Form::Converting(function, inner) => {
            part(Part::Converted(function.clone()), inner, nesting)
        }
        Form::Instance(ty) => Kind::Instance(ty.clone()),
        Form::Call { path, arguments } => Kind::Call(Call {
            path: path.clone(),
            arguments: arguments
                .iter()
                .map(|argument| argument.as_ref().map(expr))
                .collect(),
        }),
        Form::Matching(pattern) => Kind::Matching(pattern.clone()),
        Form::Satisfying(function) => Kind::Satisfying(function.clone()),
        Form::Function { parameters, result } => Kind::Function {
            parameters: nodes(parameters, WHOLE),
            result: result.as_deref().map(|result| boxed(result, WHOLE)),
        },
    }
}

/// The clauses that one written form stands for.
struct Clauses {
    span: Span,
    nesting: Nesting,
    nodes: Vec<Node>,
}

impl Clauses {
    fn new(span: Span, nesting: Nesting) -> Clauses {
        Clauses {
            span,
            nesting,
            nodes: Vec::new(),
        }
    }

    fn add(&mut self, kind: Kind) {
        self.nodes.push(Node::new(self.span, self.nesting, kind));
    }

    fn add_container(&mut self, class: Class, length: Option<&Contract>) {
        self.add(Kind::Container(class));
        self.add_length(length);
    }

    fn add_length(&mut self, length: Option<&Contract>) {
        if let Some(length) = length {
            self.add(part(Part::Length, length, self.nesting));
        }
    }

    fn add_elements(&mut self, container: Class, elements: Option<&Contract>) {
        if let Some(elements) = elements {
            self.add_contents(Kind::Each {
                container,
                inner: boxed(elements, on_each(self.nesting)),
            });
        }
    }

    /// The clauses so far become one, which a report can explain even if it cannot the contents.
    fn add_contents(&mut self, contents: Kind) {
        if self.nodes.len() > 1 {
            let outside = Kind::All(std::mem::take(&mut self.nodes));
            self.add(outside);
        }
        self.add(contents);
    }

    fn finish(mut self) -> Kind {
        if self.nodes.len() == 1 {
            self.nodes.remove(0).kind
        } else {
            Kind::All(self.nodes)
        }
    }
}

fn sequence(
    kind: Sequence,
    length: Option<&Contract>,
    elements: Option<&Contract>,
    mut clauses: Clauses,
) -> Kind {
    let class = match kind {
        Sequence::List | Sequence::Bytes => Class::List,
        Sequence::Seq => Class::Seq,
        Sequence::Set => Class::Set,
        Sequence::Collection => Class::Collection,
        Sequence::Str => Class::Str,
        Sequence::Shape => Class::Array,
    };
    clauses.add(Kind::Container(class));
    if kind == Sequence::Bytes {
        clauses.add(Kind::ItemsAre(Class::Uint8));
    }
    if kind == Sequence::Shape {
        if let Some(rank) = length {
            clauses.add(part(Part::Rank, rank, clauses.nesting));
        }
        if let Some(lengths) = elements {
            clauses.add(part(Part::AxisList, lengths, clauses.nesting));
        }
    } else {
        clauses.add_length(length);
        clauses.add_elements(class, elements);
    }
    clauses.finish()
}

fn any(branches: &[Contract], span: Span, mut nesting: Nesting) -> Kind {
    let is_none =
        |branch: &Contract| matches!(branch.form, Form::Type(word) if word.class == Class::None);
    nesting.is_beside_none |= branches.iter().any(is_none);
    match branches {
        [first, only] if is_none(first) => Kind::Optional(boxed(only, nesting)),
        [first, others @ ..] if is_none(first) => Kind::Optional(Box::new(Node::new(
            span,
            nesting,
            Kind::Any(nodes(others, nesting)),
        ))),
        _ => Kind::Any(nodes(branches, nesting)),
    }
}

fn bare(alone: &ast::Expr, level: Level) -> Kind {
    if let Some(ty) = alone.type_name() {
        return Kind::Instance(ty.clone());
    }
    let bound = expr(alone);
    match bound.kind {
        ExprKind::Variable(variable) => Kind::Bind(variable),
        _ => Kind::Compare {
            comparator: Comparator::Eq,
            bound,
            may_solve: level == Level::Size,
        },
    }
}

fn compare(comparator: Comparator, bound: &ast::Expr) -> Kind {
    Kind::Compare {
        comparator,
        bound: expr(bound),
        may_solve: false,
    }
}

fn part(part: Part, inner: &Contract, outer: Nesting) -> Kind {
    let nesting = match part {
        Part::Length | Part::Rank => on_a_size(outer),
        Part::AxisList
        | Part::Type
        | Part::Converted(_)
        | Part::Member { .. }
        | Part::SizeAsValue => inside(outer),
    };
    Kind::Part {
        part,
        inner: boxed(inner, nesting),
    }
}

fn shape(axes: &[ast::Axis], outer: Nesting) -> Kind {
    let axis = |axis: &ast::Axis| match axis {
        ast::Axis::One(size) => Axis::One(node(size, on_a_size(outer))),
        ast::Axis::Run { span, name } => {
            Axis::Run(name.as_deref().map(|name| variable(name, *span, Sort::Run)))
        }
    };
    Kind::Shape(Shape {
        axes: axes.iter().map(axis).collect(),
    })
}

fn inside(outer: Nesting) -> Nesting {
    Nesting {
        level: Level::Value,
        is_beside_none: false,
        ..outer
    }
}

fn on_a_size(outer: Nesting) -> Nesting {
    Nesting {
        level: Level::Size,
        ..inside(outer)
    }
}

fn on_each(outer: Nesting) -> Nesting {
    Nesting {
        is_repeated: true,
        ..inside(outer)
    }
}

/// `list[*]` and `list(*)` ask no more than `list` does.
fn given(contract: &Option<Box<Contract>>) -> Option<&Contract> {
    contract
        .as_deref()
        .filter(|contract| !matches!(contract.form, Form::Anything))
}

fn is_container(form: &Form) -> bool {
    matches!(
        form,
        Form::Sequence { .. } | Form::Tuple { .. } | Form::Map { .. } | Form::Array { .. }
    )
}

/// Whether all that it says of its value is a shape in brackets, as in `[MxN],M>N`.
fn is_about_axes(contract: &Contract) -> bool {
    let is_shape = |clause: &Contract| matches!(clause.form, Form::Axes(_));
    let Form::All(clauses) = &contract.form else {
        return is_shape(contract);
    };
    let is_relation = |clause: &Contract| matches!(clause.form, Form::Relation(..));
    clauses.iter().any(is_shape)
        && clauses
            .iter()
            .all(|clause| is_shape(clause) || is_relation(clause))
}

/// Until it is resolved, all that is known of a variable is that it may have a value.
fn variable(name: &str, span: Span, sort: Sort) -> Variable {
    Variable {
        name: name.to_owned(),
        span,
        sort,
        bound: Bound::Maybe,
    }
}

fn expr(written: &ast::Expr) -> Expr {
    let span = written.span;
    let kind = match &written.kind {
        ast::ExprKind::Integer(value) => {
            ExprKind::Literal(i128::try_from(*value).map_or(Literal::Big(*value), Literal::Int))
        }
        ast::ExprKind::Decimal(text) => ExprKind::Literal(Literal::Decimal {
            double: text.parse().expect("the parser has read this number"),
            single: text.parse().expect("the parser has read this number"),
        }),
        ast::ExprKind::Pi => ExprKind::Literal(Literal::Decimal {
            double: PI,
            single: PI as f32,
        }),
        ast::ExprKind::Text(text) => ExprKind::Literal(Literal::Text(text.clone())),
        ast::ExprKind::Bool(value) => ExprKind::Literal(Literal::Bool(*value)),
        ast::ExprKind::Variable(name) => {
            let sort = if name.starts_with(char::is_lowercase) {
                Sort::Value
            } else {
                Sort::Size
            };
            ExprKind::Variable(variable(name, span, sort))
        }
        ast::ExprKind::Scoped { rust, braced } => ExprKind::Rust {
            code: rust.clone(),
            is_computed: *braced || rust.code.contains('('),
        },
        ast::ExprKind::Negate(inner) => negated(expr(inner)),
        ast::ExprKind::Power(base, exponent) => ExprKind::Chain {
            first: Box::new(expr(base)),
            rest: vec![(Operator::Power, expr(exponent))],
        },
        ast::ExprKind::Chain(first, rest) => ExprKind::Chain {
            first: Box::new(expr(first)),
            rest: rest
                .iter()
                .map(|(written, operand)| (operator(*written), expr(operand)))
                .collect(),
        },
    };
    Expr { span, kind }
}

fn negated(inner: Expr) -> ExprKind {
    match inner.kind {
        ExprKind::Literal(Literal::Int(value)) => ExprKind::Literal(Literal::Int(-value)),
        ExprKind::Literal(Literal::Decimal { double, single }) => {
            ExprKind::Literal(Literal::Decimal {
                double: -double,
                single: -single,
            })
        }
        _ => ExprKind::Negate(Box::new(inner)),
    }
}

fn operator(written: ast::Operator) -> Operator {
    match written {
        ast::Operator::Add => Operator::Add,
        ast::Operator::Subtract => Operator::Subtract,
        ast::Operator::Multiply => Operator::Multiply,
        ast::Operator::Divide => Operator::Divide,
        ast::Operator::Remainder => Operator::Remainder,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hir::Properties;

    fn lowered(text: &str) -> Node {
        lower(&crate::parse(text).unwrap())
    }

    #[test]
    fn sugar_is_gone() {
        let same = [
            ("maybe(>0)", "None|>0"),
            ("maybe(1|2)", "None|1|2"),
            ("0..=1", ">=0,<=1"),
            ("0<N<=8", "0<N,N<=8"),
            ("3", "=3"),
            ("list[*](*)", "list"),
            ("$Job", "isinstance(Job)"),
            ("attr(a: >0; b: <0)", "attr(a: >0),attr(b: <0)"),
        ];
        for (sweet, plain) in same {
            assert_eq!(lowered(sweet), lowered(plain), "{sweet}");
        }
        assert_ne!(lowered("0..1"), lowered("0..=1"));
    }

    #[test]
    fn a_node_knows_what_stands_round_it() {
        let mut found = Vec::new();
        lowered("!list(maybe(a1,list[b1]))").walk(&mut |node| {
            if let Kind::Call(_) = node.kind {
                found.push(node.nesting);
            }
        });
        let on_element = Nesting {
            level: Level::Value,
            is_in_branch: true,
            is_negated: true,
            is_repeated: true,
            is_beside_none: true,
        };
        let on_length = Nesting {
            level: Level::Size,
            is_beside_none: false,
            ..on_element
        };
        assert_eq!(found, [on_element, on_length]);
    }

    #[test]
    fn a_node_knows_how_it_is_checked() {
        for text in ["array[NxN](>=0)", "list[$n](None|finite)", "str[2*N],N>1"] {
            assert!(lowered(text).properties.is_describable, "{text}");
        }
        for text in [
            "dict(str: >0)",
            "tuple(1, 2)",
            "shape(list)",
            "x",
            "<$limit",
            "attr(a: >0)",
        ] {
            let Properties {
                is_describable,
                runs_rust,
                ..
            } = lowered(text).properties;
            assert!(!is_describable && !runs_rust, "{text}");
        }
        for text in [
            "list(is_prime)",
            "attr(len(): >0)",
            "converting(f, *)",
            "matching(1)",
        ] {
            assert!(lowered(text).properties.runs_rust, "{text}");
        }
    }
}
