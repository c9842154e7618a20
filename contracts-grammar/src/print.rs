//! Syntax tree to text, with brackets only where the tree needs them.

use std::fmt::{self, Display, Formatter, Write};

use crate::ast::{Axis, Comparator, Contract, Expr, ExprKind, Form, Operator, Sequence};

impl Display for Contract {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.form {
            Form::Anything => f.write_str("*"),
            Form::Nothing => f.write_str("#"),
            Form::Type(word) => f.write_str(word.name),
            Form::Finite => f.write_str("finite"),
            // `!=0` would be another contract.
            Form::Not(inner) if matches!(inner.form, Form::Compare(Comparator::Eq, _)) => {
                write!(f, "! {inner}")
            }
            Form::Not(inner) => write!(f, "!{}", Clause(inner)),
            Form::All(clauses) => separated(f, ",", clauses, &|f, clause| Clause(clause).fmt(f)),
            Form::Any(branches) => separated(f, "|", branches, &|f, branch| match branch.form {
                Form::All(_) => branch.fmt(f),
                _ => Clause(branch).fmt(f),
            }),
            Form::Isolated(inner) => write!(f, "$({inner})"),
            Form::Maybe(inner) => write!(f, "maybe({inner})"),
            Form::Described(text, inner) => write!(f, "described_as({},{inner})", Quoted(text)),
            Form::Bare(expr) => expr.fmt(f),
            Form::Compare(comparator, expr) => write!(f, "{comparator}{expr}"),
            Form::Relation(first, rest) => {
                first.fmt(f)?;
                rest.iter()
                    .try_for_each(|(comparator, expr)| write!(f, "{comparator}{expr}"))
            }
            Form::Range {
                start,
                end,
                inclusive,
            } => range(f, start.as_ref(), end.as_ref(), *inclusive),
            Form::Sequence {
                kind,
                length,
                elements,
            } => {
                head(f, kind.keyword(), length.as_deref())?;
                elements
                    .iter()
                    .try_for_each(|elements| write!(f, "({elements})"))
            }
            Form::Tuple { length, items } => {
                head(f, "tuple", length.as_deref())?;
                items.iter().try_for_each(|items| item_list(f, items))
            }
            Form::Map { length, entry } => {
                head(f, "dict", length.as_deref())?;
                entry.iter().try_for_each(|entry| {
                    after_colon(f, "(", &entry[0], &entry[1]).and(f.write_str(")"))
                })
            }
            Form::Array { axes, elements } => {
                f.write_str("array")?;
                axes.iter().try_for_each(|axes| shape(f, axes))?;
                elements
                    .iter()
                    .try_for_each(|elements| write!(f, "({elements})"))
            }
            Form::Axes(axes) => shape(f, axes),
            Form::Attr(attributes) => {
                for (index, attribute) in attributes.iter().enumerate() {
                    let member = attribute.member.code.clone()
                        + attribute.call.as_ref().map_or("", |call| &call.code);
                    after_colon(
                        f,
                        if index == 0 { "attr(" } else { ";" },
                        &member,
                        &attribute.contract,
                    )?;
                }
                f.write_str(")")
            }
            Form::TypeOf(inner) => write!(f, "type({inner})"),
            Form::Instance(rust) => write!(f, "isinstance({})", rust.code),
            Form::Call { path, arguments } if arguments.is_empty() => f.write_str(&path.code),
            Form::Call { path, arguments } => {
                let arguments: Vec<String> = arguments
                    .iter()
                    .map(|argument| argument.as_ref().map_or("*".into(), Expr::to_string))
                    .collect();
                write!(f, "{}({})", path.code, arguments.join(","))
            }
            Form::Matching(rust) => write!(f, "matching({})", rust.code),
            Form::Satisfying(rust) => write!(f, "satisfying({})", rust.code),
            Form::Converting(rust, inner) => write!(f, "converting({},{inner})", rust.code),
            Form::Function { parameters, result } => {
                f.write_str("fn")?;
                item_list(f, parameters)?;
                result
                    .iter()
                    .try_for_each(|result| write!(f, " -> {}", Clause(result)))
            }
        }
    }
}

/// A contract where only one clause may stand.
struct Clause<'a>(&'a Contract);

impl Display for Clause<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0.form {
            Form::All(_) | Form::Any(_) => write!(f, "({})", self.0),
            _ => self.0.fmt(f),
        }
    }
}

struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('\'')?;
        for c in self.0.chars() {
            if c == '\'' || c == '\\' || c.is_control() {
                write!(f, "{}", c.escape_default())
            } else {
                f.write_char(c)
            }?;
        }
        f.write_char('\'')
    }
}

type Printer = dyn Fn(&mut Formatter<'_>, &Contract) -> fmt::Result;

fn separated(
    f: &mut Formatter<'_>,
    separator: &str,
    contracts: &[Contract],
    print: &Printer,
) -> fmt::Result {
    for (index, contract) in contracts.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { separator })?;
        print(f, contract)?;
    }
    Ok(())
}

fn head(f: &mut Formatter<'_>, keyword: &str, length: Option<&Contract>) -> fmt::Result {
    f.write_str(keyword)?;
    length.iter().try_for_each(|length| write!(f, "[{length}]"))
}

/// The space keeps the colon apart from a path that starts with `::`.
fn after_colon(
    f: &mut Formatter<'_>,
    lead: &str,
    left: &dyn Display,
    right: &Contract,
) -> fmt::Result {
    write!(f, "{lead}{left}: {right}")
}

/// Items between brackets, where a bare comma would start the next one.
fn item_list(f: &mut Formatter<'_>, items: &[Contract]) -> fmt::Result {
    f.write_str("(")?;
    separated(f, ",", items, &|f, item| match &item.form {
        Form::Any(branches) => separated(f, "|", branches, &|f, branch| Clause(branch).fmt(f)),
        _ => Clause(item).fmt(f),
    })?;
    f.write_str(")")
}

fn range(
    f: &mut Formatter<'_>,
    start: Option<&Expr>,
    end: Option<&Expr>,
    inclusive: bool,
) -> fmt::Result {
    let [start, end] = [start, end].map(|bound| bound.map(Expr::to_string).unwrap_or_default());
    // A decimal point must not touch the dots, and an `x` must not look like the next axis.
    let before = if start.ends_with('.') { " " } else { "" };
    let after = if end.starts_with('.') { " " } else { "" };
    let dots = if inclusive { "..=" } else { ".." };
    if end.starts_with("x*") {
        write!(f, "{start}{before}{dots}({end})")
    } else {
        write!(f, "{start}{before}{dots}{after}{end}")
    }
}

fn shape(f: &mut Formatter<'_>, axes: &[Axis]) -> fmt::Result {
    let printed: Vec<String> = axes
        .iter()
        .map(|axis| match axis {
            Axis::One(size)
                if axes.len() > 1 && is_open_to_x(size) || has_word_with_x(size, axes.len()) =>
            {
                format!("({size})")
            }
            Axis::One(size) => Clause(size).to_string(),
            Axis::Run {
                name: Some(name), ..
            } if name.ends_with('x') => format!("{name} ..."),
            Axis::Run { name, .. } => format!("{}...", name.as_deref().unwrap_or_default()),
        })
        .collect();
    let is_compact = |axis: &String| {
        matches!(axis.as_bytes(), [b'A'..=b'Z' | b'*'] | b"...")
            || axis.bytes().all(|byte| byte.is_ascii_digit())
    };
    write!(
        f,
        "[{}]",
        printed.join(if printed.iter().all(is_compact) {
            "x"
        } else {
            " x "
        })
    )
}

/// Whether the axis would fall apart at the `x` of a word like `Exp`.
fn has_word_with_x(size: &Contract, rank: usize) -> bool {
    let mut found = false;
    size.walk_operands(&mut |operand| {
        found |= operand
            .variable()
            .is_some_and(|name| name.get(1..2) == Some("x"))
    });
    found && (rank == 1 || !matches!(&size.form, Form::Bare(expr) if expr.variable().is_some()))
}

/// Whether the `x` that follows this axis could be taken for the end of its range, or the reverse.
fn is_open_to_x(size: &Contract) -> bool {
    match &size.form {
        Form::Not(inner)
        | Form::Function {
            result: Some(inner),
            ..
        } => is_open_to_x(inner),
        Form::Range { end, .. } => end.as_ref().is_none_or(|end| end.variable() == Some("x")),
        _ => false,
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operand = |f: &mut Formatter<'_>, operand: &Expr, weakest: Binding| {
            if operand.binding() < weakest {
                write!(f, "({operand})")
            } else {
                operand.fmt(f)
            }
        };
        match &self.kind {
            ExprKind::Integer(value) => write!(f, "{value}"),
            ExprKind::Decimal(text) | ExprKind::Variable(text) => f.write_str(text),
            ExprKind::Pi => f.write_str("pi"),
            ExprKind::Text(text) => Quoted(text).fmt(f),
            ExprKind::Bool(value) => write!(f, "{value}"),
            ExprKind::Scoped { rust, braced: true } => write!(f, "${{{}}}", rust.code),
            ExprKind::Scoped {
                rust,
                braced: false,
            } => write!(f, "${}", rust.code),
            ExprKind::Negate(inner) => f.write_str("-").and(operand(f, inner, Binding::Sign)),
            ExprKind::Power(base, exponent) => operand(f, base, Binding::Operand)
                .and(f.write_str("^"))
                .and(operand(f, exponent, Binding::Sign)),
            ExprKind::Chain(first, rest) => {
                let weakest = if self.binding() == Binding::Sum {
                    Binding::Product
                } else {
                    Binding::Sign
                };
                operand(f, first, weakest)?;
                rest.iter()
                    .try_for_each(|(operator, next)| operator.fmt(f).and(operand(f, next, weakest)))
            }
        }
    }
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Sign,
    Operand,
}

impl Expr {
    fn binding(&self) -> Binding {
        match &self.kind {
            ExprKind::Chain(_, rest) if rest.iter().any(|(operator, _)| operator.is_additive()) => {
                Binding::Sum
            }
            ExprKind::Chain(..) => Binding::Product,
            ExprKind::Negate(_) | ExprKind::Power(..) => Binding::Sign,
            _ => Binding::Operand,
        }
    }
}

impl Sequence {
    pub fn keyword(self) -> &'static str {
        match self {
            Sequence::List => "list",
            Sequence::Seq => "seq",
            Sequence::Set => "set",
            Sequence::Collection => "collection",
            Sequence::Shape => "shape",
            Sequence::Str => "str",
            Sequence::Bytes => "bytes",
        }
    }
}

impl Display for Comparator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Comparator::Eq => "=",
            Comparator::Ne => "!=",
            Comparator::Lt => "<",
            Comparator::Le => "<=",
            Comparator::Gt => ">",
            Comparator::Ge => ">=",
        })
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char(match self {
            Operator::Add => '+',
            Operator::Subtract => '-',
            Operator::Multiply => '*',
            Operator::Divide => '/',
            Operator::Remainder => '%',
        })
    }
}
