//! The static data from which the runtime explains a failure. It is written as text, which is much
//! quicker to build than tokens. The runtime's `report::description` has its types.

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{Axis, Contract, Expr, ExprKind, Form, Operator, Sequence, Span};
use proc_macro2::{Literal, TokenStream};
use syn::ext::IdentExt;

use super::captures::{Captures, Moment};
use super::containers::class_of;
use super::elements::type_clause;
use super::operand::{Constant, constant, letter};
use super::shapes::Shape;
use super::{Generator, Subject};
use crate::forms::{beside_none, comparisons, given, links};

#[derive(Default)]
pub(super) struct Data {
    checks: Vec<String>,
    clauses: Vec<String>,
}

fn node(span: Span, form: &str) -> String {
    format!("__rt::Node({}, {}, __rt::Form::{form})", span.start, span.end)
}

fn all(span: Span, mut nodes: Vec<String>) -> String {
    if nodes.len() == 1 { nodes.remove(0) } else { node(span, &format!("All(&[{}])", nodes.join(", "))) }
}

impl Generator<'_> {
    pub(super) fn parse(&self, code: &str) -> TokenStream {
        code.parse().expect("the macro writes valid tokens")
    }

    /// Declares `__DATA`. The checks must have been generated.
    pub fn declare_data(&self) -> TokenStream {
        let Data { checks, clauses } = &self.data;
        if checks.is_empty() && clauses.is_empty() {
            return TokenStream::new();
        }
        let function = self.context.function.map_or_else(
            || "__rt::None".to_owned(),
            |name| {
                let (span, name) = (name.span().unwrap(), name.unraw().to_string());
                format!(
                    "__rt::Some(__rt::Function {{ name: {name:?}, file: {:?}, line: {} }})",
                    span.file(),
                    span.line()
                )
            },
        );
        self.parse(&format!(
            "static __DATA: (__rt::Option<__rt::Function>, [__rt::Check; {}], [__rt::Clause; {}]) = ({function}, [{}], [{}]);",
            checks.len(),
            clauses.len(),
            checks.join(", "),
            clauses.join(", "),
        ))
    }

    /// A reference to the `Check` for a whole contract. Without a `description`, the trace has the reasons.
    pub(super) fn check_data(
        &mut self,
        subject: &str,
        captures: &Captures,
        description: Option<String>,
    ) -> TokenStream {
        let (text, names) = (&self.source().text, captures.names());
        let node = description.unwrap_or_else(|| node(Span { start: 0, end: 0 }, "Anything"));
        let index = Literal::usize_unsuffixed(self.data.checks.len());
        self.data.checks.push(format!(
            "__rt::Check {{ function: &__DATA.0, subject: {subject}, text: {text:?}, clause: __rt::Clause({names}, {node}) }}"
        ));
        emit!(self, &__DATA.1[#index])
    }

    /// For a part of a contract: statements for before it, and what notes why it failed.
    pub(super) fn explanation(&mut self, contract: &Contract, subject: &Subject) -> (TokenStream, TokenStream) {
        let (captures, node) =
            (self.captures(contract, Moment::BeforeCheck, false), self.describe(contract, &subject.origin));
        let index = Literal::usize_unsuffixed(self.data.clauses.len());
        self.data.clauses.push(format!("__rt::Clause({}, {node})", captures.names()));
        let (tree, value, with) = (self.tree(subject), &subject.value, self.captured_values(&captures));
        (captures.before, emit!(self, __t.explain(&__DATA.2[#index], #tree, #value, #with)))
    }

    /// The `Node` of a contract that is describable. `origin` is what reports call its value.
    pub(super) fn describe(&self, contract: &Contract, origin: &str) -> String {
        let span = contract.span;
        let each =
            |contracts: &[Contract]| contracts.iter().map(|inner| self.describe(inner, origin)).collect::<Vec<_>>();
        let any = |branches: &[Contract]| match branches {
            [only] => self.describe(only, origin),
            _ => node(span, &format!("Any(&[{}])", each(branches).join(", "))),
        };
        let form = match &contract.form {
            Form::Anything => "Anything".to_owned(),
            Form::Nothing => "Nothing".to_owned(),
            Form::Finite => "Finite".to_owned(),
            Form::Type(word) if matches!(word.class, Class::None | Class::Bool | Class::Char) => {
                format!("Is(__rt::Class::{:?})", word.class)
            }
            Form::Type(word) => format!("IsNumber(__rt::Class::{:?})", word.class),
            Form::Not(inner) => format!("Negation(&{})", self.describe(inner, origin)),
            Form::All(clauses) => return all(span, each(clauses)),
            Form::Any(branches) if beside_none(contract).is_none() => return any(branches),
            Form::Any(_) | Form::Maybe(_) => format!("Maybe(&{})", any(beside_none(contract).unwrap_or_default())),
            Form::Isolated(inner) => format!("Isolated(&{})", self.describe(inner, origin)),
            Form::Described(text, inner) => format!("Described({text:?}, &{})", self.describe(inner, origin)),
            Form::Bare(Expr { kind: ExprKind::Variable(name), .. }) => format!("Bind({name:?}, {origin:?})"),
            Form::Bare(expr) if self.uses().solved_in(contract).is_some() => {
                format!(
                    "Solve({:?}, {origin:?}, {})",
                    self.uses().solved_in(contract).unwrap_or_default(),
                    self.expression(expr)
                )
            }
            Form::Bare(_) | Form::Compare(..) | Form::Range { .. } => {
                let compare = |(comparator, expr)| {
                    node(span, &format!("Compare(__rt::Comparator::{comparator:?}, {})", self.expression(expr)))
                };
                return all(span, comparisons(contract).into_iter().map(compare).collect());
            }
            Form::Relation(first, rest) => {
                let relate = |(left, comparator, right)| {
                    let [left, right] = [left, right].map(|side| self.expression(side));
                    node(span, &format!("Relate({left}, __rt::Comparator::{comparator:?}, {right})"))
                };
                return all(span, links(first, rest).into_iter().map(relate).collect());
            }
            _ => return all(span, self.describe_container(contract, origin)),
        };
        node(span, &form)
    }

    fn describe_container(&self, contract: &Contract, origin: &str) -> Vec<String> {
        let span = contract.span;
        let mut nodes = vec![match contract.axes() {
            Some(axes) => self.describe_shape(span, &Shape::new(axes), origin),
            None => node(span, &format!("Is(__rt::Class::{:?})", class_of(contract))),
        }];
        if let Form::Sequence { kind: Sequence::Bytes, .. } = contract.form {
            nodes.push(node(span, "Bytes"));
        }
        if let Form::Sequence { length, .. } | Form::Tuple { length, .. } | Form::Map { length, .. } = &contract.form
            && let Some(length) = given(length)
        {
            nodes.push(node(span, &format!("Length(&{})", self.describe(length, &format!("the length of {origin}")))));
        }
        if let Form::Sequence { elements, .. } | Form::Array { elements, .. } = &contract.form
            && let Some(elements) = given(elements)
        {
            let (may_count, inner) =
                (self.may_count(elements), self.describe(elements, &format!("an element of {origin}")));
            let mut each = node(elements.span, &format!("Each({may_count}, &{inner})"));
            if let Some(classes) = self.classes(elements, &mut |_| None) {
                if let Form::Array { .. } = contract.form {
                    nodes.push(node(type_clause(elements).span, &format!("ItemType({})", classes.value)));
                }
                if classes.is_exact {
                    each = node(elements.span, &format!("ItemsOf({}, &{each})", classes.value));
                }
            }
            nodes.push(each);
        }
        nodes
    }

    fn describe_shape(&self, span: Span, shape: &Shape<'_>, origin: &str) -> String {
        let mut nodes = Vec::new();
        for (index, axis) in shape.axes.iter().enumerate() {
            let (place, origin_of_axis) = (shape.place(index), format!("{} of {origin}", shape.words(index)));
            match axis {
                Axis::One(Contract { form: Form::Anything, .. }) | Axis::Run { name: None, .. } => {}
                Axis::One(Contract { form: Form::Bare(Expr { kind: ExprKind::Variable(name), .. }), span }) => {
                    nodes.push(node(*span, &format!("BindAxis({place}, {name:?}, {origin_of_axis:?})")));
                }
                Axis::One(size) => {
                    nodes.push(node(size.span, &format!("Axis({place}, &{})", self.describe(size, &origin_of_axis))))
                }
                Axis::Run { span, name: Some(name) } => {
                    nodes
                        .push(node(*span, &format!("Run(\"{name}...\", {origin:?}, {index}, {})", shape.rank - index)));
                }
            }
        }
        node(
            span,
            &format!("Shape({}, {}, {}, &[{}])", shape.rank, shape.run.is_some(), shape.as_matrix, nodes.join(", ")),
        )
    }

    fn expression(&self, expr: &Expr) -> String {
        let chain = |first: &Expr, rest: Vec<(String, &Expr)>| {
            let rest = rest
                .iter()
                .map(|(operator, operand)| format!("(__rt::Operator::{operator}, {})", self.expression(operand)));
            format!("Chain(&{}, &[{}])", self.expression(first), rest.collect::<Vec<_>>().join(", "))
        };
        let variant = match (constant(expr), &expr.kind) {
            (Some(Constant::Int(value)), _) => format!("Int({value})"),
            (Some(Constant::Big(value)), _) => format!("Big({value})"),
            (Some(Constant::Decimal(double, single)), _) => format!("Point(__rt::Decimal({double}, {single}))"),
            (_, ExprKind::Bool(value)) => format!("Bool({value})"),
            (_, ExprKind::Text(text)) => format!("Text(__rt::Quoted({text:?}, __rt::{:?}))", letter(text)),
            (_, ExprKind::Negate(inner)) => format!("Negated(&{})", self.expression(inner)),
            (_, ExprKind::Power(base, exponent)) => chain(base, vec![("Power".to_owned(), exponent)]),
            (_, ExprKind::Chain(first, rest)) => {
                let name = |operator: &Operator| format!("{operator:?}");
                chain(first, rest.iter().map(|(operator, operand)| (name(operator), operand)).collect())
            }
            _ => format!("Read({:?})", self.text_of(expr)),
        };
        format!("__rt::Expr::{variant}")
    }
}
