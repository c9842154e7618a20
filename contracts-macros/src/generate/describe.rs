//! The static data from which the runtime explains a failure. It is written as text, which is much
//! quicker to build than tokens. The runtime's `report::description` has its types.

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{
    Axis, Contract, Expr, ExprKind, Form, Operator, Sequence, Span,
};
use proc_macro2::TokenStream;
use syn::ext::IdentExt;

use super::captures::{Captures, Moment};
use super::containers::class_of;
use super::elements::type_clause;
use super::operand::{Constant, constant, letter};
use super::shapes::Shape;
use super::test::Classes;
use super::{Generator, Subject};
use crate::forms::{beside_none, comparisons, given, links};

fn node(span: Span, form: &str) -> String {
    format!("({}, {}, __rt::Form::{form}), ", span.start, span.end)
}

/// Parses what the macro itself has written, without proc-macro2's own, slower check of it.
pub(super) fn parse(code: &str) -> TokenStream {
    code.parse::<proc_macro::TokenStream>()
        .expect("the macro writes valid tokens")
        .into()
}

impl Generator<'_> {
    /// A reference to the `Check` for a whole contract, which rustc promotes to a constant. Without
    /// `nodes`, the trace has the reasons.
    pub(super) fn check_data(
        &self,
        subject: &str,
        captures: &Captures,
        nodes: &str,
    ) -> TokenStream {
        let (function, file, line) = self.context.function.map_or_else(Default::default, |name| {
            let span = name.span().unwrap();
            (name.unraw().to_string(), span.file(), span.line())
        });
        let text = &self.source().text;
        let names = captures.names();
        parse(&format!(
            "&__rt::Check {{ function: {function:?}, file: {file:?}, line: {line}, subject: {subject}, \
             text: {text:?}, names: {names}, nodes: &[{nodes}] }}"
        ))
    }

    /// For a part of a contract: statements for before it, and what notes why it failed.
    pub(super) fn explanation(
        &self,
        contract: &Contract,
        subject: &Subject,
    ) -> (TokenStream, TokenStream) {
        let captures = self.captures(contract, Moment::BeforeCheck, false);
        let clause = parse(&format!(
            "&__rt::Clause({}, &[{}])",
            captures.names(),
            self.describe(contract, &subject.origin)
        ));
        let tree = self.tree(subject);
        let value = &subject.value;
        let with = self.captured_values(&captures);
        (
            captures.before,
            emit!(self, __t.explain(#clause, #tree, #value, #with)),
        )
    }

    /// The `Node`s of a contract that is describable. `origin` is what reports call its value.
    pub(super) fn describe(&self, contract: &Contract, origin: &str) -> String {
        let span = contract.span;
        let any = |branches: &[Contract]| match branches {
            [only] => self.describe(only, origin),
            _ => {
                let branches: Vec<String> = branches
                    .iter()
                    .map(|branch| self.describe(branch, origin))
                    .collect();
                node(span, &format!("Any(&[&[{}]])", branches.join("], &[")))
            }
        };
        let form = match &contract.form {
            Form::Anything => return String::new(),
            Form::Nothing => "Nothing".to_owned(),
            Form::Finite => "Finite".to_owned(),
            Form::Type(word) if matches!(word.class, Class::None | Class::Bool | Class::Char) => {
                format!("Is(__rt::Class::{:?})", word.class)
            }
            Form::Type(word) => format!("IsNumber(__rt::Class::{:?})", word.class),
            Form::Not(inner) => format!("Negation(&[{}])", self.describe(inner, origin)),
            Form::All(clauses) => {
                return clauses
                    .iter()
                    .map(|clause| self.describe(clause, origin))
                    .collect();
            }
            Form::Any(branches) if beside_none(contract).is_none() => return any(branches),
            Form::Any(_) | Form::Maybe(_) => format!(
                "Maybe(&[{}])",
                any(beside_none(contract).unwrap_or_default())
            ),
            Form::Isolated(inner) => format!("Isolated(&[{}])", self.describe(inner, origin)),
            Form::Described(text, inner) => {
                format!("Described({text:?}, &[{}])", self.describe(inner, origin))
            }
            Form::Bare(Expr {
                kind: ExprKind::Variable(name),
                ..
            }) => format!("Bind({name:?}, {origin:?})"),
            Form::Bare(_) | Form::Compare(..) | Form::Range { .. } => {
                let compare = |(comparator, expr)| match self.uses().solved_in(contract) {
                    Some(name) => format!("Solve({name:?}, {origin:?}, {})", self.expression(expr)),
                    None => match constant(expr) {
                        Some(Constant::Int(bound)) => {
                            format!("CompareTo(__rt::Comparator::{comparator:?}, {bound})")
                        }
                        _ => format!(
                            "Compare(__rt::Comparator::{comparator:?}, {})",
                            self.expression(expr)
                        ),
                    },
                };
                return comparisons(contract)
                    .into_iter()
                    .map(|comparison| node(span, &compare(comparison)))
                    .collect();
            }
            Form::Relation(first, rest) => {
                let relate = |(left, comparator, right)| {
                    let [left, right] = [left, right].map(|side| self.expression(side));
                    node(
                        span,
                        &format!("Relate({left}, __rt::Comparator::{comparator:?}, {right})"),
                    )
                };
                return links(first, rest).into_iter().map(relate).collect();
            }
            _ => {
                return self.describe_outside(contract, origin)
                    + &self.describe_elements(contract, origin).unwrap_or_default();
            }
        };
        node(span, &form)
    }

    /// The class of a container, and its length or its axes.
    fn describe_outside(&self, contract: &Contract, origin: &str) -> String {
        let span = contract.span;
        if let Some(axes) = contract.axes() {
            return self.describe_shape(span, &Shape::new(axes), origin);
        }
        let mut nodes = node(span, &format!("Is(__rt::Class::{:?})", class_of(contract)));
        if let Form::Sequence {
            kind: Sequence::Bytes,
            ..
        } = contract.form
        {
            nodes += &node(span, "Bytes");
        }
        let origin = format!("the length of {origin}");
        match contract.sizes().pop() {
            Some(Contract {
                form:
                    Form::Bare(Expr {
                        kind: ExprKind::Variable(name),
                        ..
                    }),
                span,
            }) => nodes + &node(*span, &format!("BindLength({name:?}, {origin:?})")),
            Some(length) => {
                nodes
                    + &node(
                        length.span,
                        &format!("Length(&[{}])", self.describe(length, &origin)),
                    )
            }
            None => nodes,
        }
    }

    fn describe_elements(&self, container: &Contract, origin: &str) -> Option<String> {
        let (Form::Sequence { elements, .. } | Form::Array { elements, .. }) = &container.form
        else {
            return None;
        };
        let elements = given(elements)?;
        let may_count = self.may_count(elements);
        let inner = self.describe(elements, &format!("an element of {origin}"));
        let mut nodes = node(elements.span, &format!("Each({may_count}, &[{inner}])"));
        let Some(Classes { value, is_exact }) = self.classes(elements, &mut |_| None) else {
            return Some(nodes);
        };
        // A call is not promoted.
        let class = value.to_string();
        let class = if class.contains('(') {
            format!("const {{ {class} }}")
        } else {
            class
        };
        if is_exact {
            nodes = node(elements.span, &format!("ItemsOf({class}, &[{nodes}])"));
        }
        if let Form::Array { .. } = container.form {
            nodes = node(type_clause(elements).span, &format!("ItemType({class})")) + &nodes;
        }
        Some(nodes)
    }

    fn describe_shape(&self, span: Span, shape: &Shape<'_>, origin: &str) -> String {
        let mut nodes = String::new();
        for (index, axis) in shape.axes.iter().enumerate() {
            let place = shape.place(index);
            let origin_of_axis = format!("{} of {origin}", shape.words(index));
            nodes += &match axis {
                Axis::One(Contract {
                    form: Form::Anything,
                    ..
                })
                | Axis::Run { name: None, .. } => continue,
                Axis::One(Contract {
                    form:
                        Form::Bare(Expr {
                            kind: ExprKind::Variable(name),
                            ..
                        }),
                    span,
                }) => node(
                    *span,
                    &format!("BindAxis({place}, {name:?}, {origin_of_axis:?})"),
                ),
                Axis::One(size) => node(
                    size.span,
                    &format!("Axis({place}, &[{}])", self.describe(size, &origin_of_axis)),
                ),
                Axis::Run {
                    span,
                    name: Some(name),
                } => node(
                    *span,
                    &format!(
                        "Run(\"{name}...\", {origin:?}, {index}, {})",
                        shape.rank - index
                    ),
                ),
            };
        }
        node(
            span,
            &format!(
                "Shape({}, {}, {}, &[{nodes}])",
                shape.rank,
                shape.run.is_some(),
                shape.as_matrix
            ),
        )
    }

    fn expression(&self, expr: &Expr) -> String {
        let chain = |first: &Expr, rest: Vec<(String, &Expr)>| {
            let rest = rest.iter().map(|(operator, operand)| {
                format!("(__rt::Operator::{operator}, {})", self.expression(operand))
            });
            format!(
                "Chain(&{}, &[{}])",
                self.expression(first),
                rest.collect::<Vec<_>>().join(", ")
            )
        };
        let variant = match (constant(expr), &expr.kind) {
            (Some(Constant::Int(value)), _) => format!("Int({value})"),
            (Some(Constant::Big(value)), _) => format!("Big({value})"),
            (Some(Constant::Decimal(double, single)), _) => {
                format!("Point(__rt::Decimal({double}, {single}))")
            }
            (_, ExprKind::Bool(value)) => format!("Bool({value})"),
            (_, ExprKind::Text(text)) => {
                format!("Text(__rt::Quoted({text:?}, __rt::{:?}))", letter(text))
            }
            (_, ExprKind::Negate(inner)) => format!("Negated(&{})", self.expression(inner)),
            (_, ExprKind::Power(base, exponent)) => {
                chain(base, vec![("Power".to_owned(), exponent)])
            }
            (_, ExprKind::Chain(first, rest)) => {
                let name = |operator: &Operator| format!("{operator:?}");
                chain(
                    first,
                    rest.iter()
                        .map(|(operator, operand)| (name(operator), operand))
                        .collect(),
                )
            }
            _ => format!("Read({:?})", self.text_of(expr)),
        };
        format!("__rt::Expr::{variant}")
    }
}
