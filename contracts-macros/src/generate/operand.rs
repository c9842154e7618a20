//! Literals, `$values` and arithmetic.

use contracts_grammar::__private::hir::{Class, Expr, ExprKind, Literal, Operator, Rust};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::needs::{Need, Needs, Strictness};
use super::storage::Storage;
use super::values::{Reading, Role, RustValue};
use super::writer::Writer;

/// A literal as an `Operand` of the runtime.
pub fn literal(literal: &Literal, span: Span) -> TokenStream {
    match literal {
        Literal::Int(value) => match i32::try_from(*value) {
            Ok(small) => proc_macro2::Literal::i32_suffixed(small).into_token_stream(),
            Err(_) => proc_macro2::Literal::i128_suffixed(*value).into_token_stream(),
        },
        Literal::Big(value) => quote_spanned!(span=> __rt::int(#value)),
        Literal::Decimal { double, single } => {
            let double = double.to_bits();
            let single = single.to_bits();
            quote_spanned!(span=> __rt::Decimal(#double, #single))
        }
        Literal::Bool(value) => quote_spanned!(span=> #value),
        Literal::Text(text) => match literal.letter() {
            Some(letter) => quote_spanned!(span=> __rt::Quoted(#text, __rt::Some(#letter))),
            None => quote_spanned!(span=> __rt::Quoted(#text, __rt::None)),
        },
    }
}

/// The expression as an `Operand` of the runtime. If it may be of any type, it must meet `need`.
pub fn operand(
    writer: &mut Writer<'_>,
    expr: &Expr,
    need: Option<Need>,
    strictness: Strictness,
) -> TokenStream {
    match &expr.kind {
        ExprKind::Literal(value) => literal(value, writer.span),
        ExprKind::Variable(variable) => {
            let local = writer.variables.get(&variable.name);
            let ident = local.ident(writer.span);
            match local.storage {
                Storage::Usize { .. } => emit!(writer, #ident),
                Storage::Borrowed | Storage::Copied if need.is_some() => {
                    emit!(writer, #ident.known())
                }
                Storage::Size
                | Storage::Integer
                | Storage::Run
                | Storage::Borrowed
                | Storage::Copied => emit!(writer, &#ident),
            }
        }
        ExprKind::Rust { code, .. } => {
            let ident = compared_value(
                writer,
                expr,
                code,
                need.and_then(|need| need.under(strictness)),
            );
            emit!(writer, &#ident)
        }
        ExprKind::Negate(_) | ExprKind::Chain { .. } => arithmetic(writer, expr, strictness, None),
    }
}

/// The expression as a `Number`.
pub fn number(writer: &mut Writer<'_>, expr: &Expr, strictness: Strictness) -> TokenStream {
    let operand = arithmetic(writer, expr, strictness, None);
    emit!(writer, __rt::Number::of(#operand))
}

/// A closure that gives `size` for each value of the variable `unknown`.
pub fn function_of(
    writer: &mut Writer<'_>,
    unknown: &str,
    size: &Expr,
    strictness: Strictness,
) -> TokenStream {
    let size = arithmetic(writer, size, strictness, Some(unknown));
    emit!(writer, |__unknown| #size)
}

/// A tree of operations is a type, and rustc limits how deep those go. So a long sum is evaluated in
/// parts, and so is what stands too deep in brackets.
const MOST_IN_A_CHAIN: usize = 8;
const MOST_DEPTH: usize = 16;
/// The optimiser's time grows faster than a function does, so more operations than this are not
/// written in line.
const MOST_IN_LINE: usize = 24;

struct Arithmetic<'w, 'a> {
    writer: &'w mut Writer<'a>,
    strictness: Strictness,
    /// The variable that is read from `__unknown`.
    unknown: Option<&'w str>,
    /// How many operations stand above the expression in hand, in one tree.
    depth: usize,
    is_in_line: bool,
}

/// The expression as an `Operand`, with the variable `unknown` read from `__unknown`.
fn arithmetic(
    writer: &mut Writer<'_>,
    expr: &Expr,
    strictness: Strictness,
    unknown: Option<&str>,
) -> TokenStream {
    let is_in_line = count_operations(expr) <= MOST_IN_LINE;
    let mut arithmetic = Arithmetic {
        writer,
        strictness,
        unknown,
        depth: 0,
        is_in_line,
    };
    let tree = arithmetic.operand(expr);
    if is_in_line {
        tree
    } else {
        arithmetic.value_of(&tree)
    }
}

fn count_operations(expr: &Expr) -> usize {
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Rust { .. } => 0,
        ExprKind::Negate(inner) => 1 + count_operations(inner),
        ExprKind::Chain { first, rest } => {
            let in_rest: usize = rest
                .iter()
                .map(|(_, operand)| count_operations(operand))
                .sum();
            count_operations(first) + rest.len() + in_rest
        }
    }
}

impl Arithmetic<'_, '_> {
    fn value_of(&self, tree: &TokenStream) -> TokenStream {
        if self.is_in_line {
            emit!(self.writer, __rt::Number::of(#tree))
        } else {
            emit!(self.writer, __rt::Number::exactly(#tree))
        }
    }

    fn operand(&mut self, expr: &Expr) -> TokenStream {
        match &expr.kind {
            ExprKind::Variable(variable) if self.unknown == Some(&variable.name) => {
                emit!(self.writer, __unknown)
            }
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Rust { .. } => operand(
                self.writer,
                expr,
                Some(Need::Class(Class::Number)),
                self.strictness,
            ),
            ExprKind::Negate(inner) => self.deeper(1, |this| {
                let inner = this.operand(inner);
                emit!(this.writer, __rt::operation::Negate(#inner))
            }),
            ExprKind::Chain { first, rest } => self
                .deeper(rest.len().min(MOST_IN_A_CHAIN), |this| {
                    this.chain(first, rest)
                }),
        }
    }

    /// Writes a tree of this many `levels`, or its value if it would stand too deep.
    fn deeper(
        &mut self,
        levels: usize,
        write: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let outer = self.depth;
        let fits = outer + levels <= MOST_DEPTH;
        self.depth = if fits { outer + levels } else { levels };
        let tree = write(self);
        self.depth = outer;
        if fits { tree } else { self.value_of(&tree) }
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> TokenStream {
        let mut statements = TokenStream::new();
        let mut result = self.operand(first);
        for (index, (operator, operand)) in rest.iter().enumerate() {
            if index > 0 && index % MOST_IN_A_CHAIN == 0 {
                let sum = self.value_of(&result);
                statements.extend(emit!(self.writer, let __sum = #sum;));
                result = emit!(self.writer, __sum);
            }
            let operation = self.writer.ident(operator.name());
            let operand = self.operand(operand);
            result = emit!(self.writer, __rt::operation::#operation(#result, #operand));
        }
        self.writer.after(statements, result)
    }
}

/// The expression as a `usize`, if it is a small literal or a variable of that type.
pub fn as_usize(writer: &Writer<'_>, expr: &Expr) -> Option<TokenStream> {
    match &expr.kind {
        ExprKind::Literal(Literal::Int(value)) => {
            // A `u16` fits in a `usize` on every target.
            let value = usize::from(u16::try_from(*value).ok()?);
            Some(emit!(writer, #value))
        }
        ExprKind::Variable(variable) if writer.variables.get(&variable.name).is_usize() => {
            Some(writer.size_of(&variable.name))
        }
        ExprKind::Literal(_)
        | ExprKind::Variable(_)
        | ExprKind::Rust { .. }
        | ExprKind::Negate(_)
        | ExprKind::Chain { .. } => None,
    }
}

/// The local through which a `$value` is compared.
fn compared_value(writer: &mut Writer<'_>, expr: &Expr, code: &Rust, need: Option<Need>) -> Ident {
    let text = expr.span.text_in(&writer.source().text);
    for value in &mut writer.values.pending {
        if let Role::Compared(needs) = &mut value.role
            && value.text == text
        {
            needs.add(need);
            return value.ident.clone();
        }
    }
    let mut needs = Needs::default();
    needs.add(need);
    add_value(writer, text, code, Role::Compared(needs))
        .ident
        .clone()
}

/// A `$value` that is an argument of a predicate or of a named contract.
pub fn passed_value<'w>(writer: &'w mut Writer<'_>, expr: &Expr, code: &Rust) -> &'w RustValue {
    let text = expr.span.text_in(&writer.source().text);
    let is_the_same =
        |value: &RustValue| value.text == text && !matches!(value.role, Role::Compared(_));
    if let Some(index) = writer.values.pending.iter().position(is_the_same) {
        return &writer.values.pending[index];
    }
    let is_computed = matches!(
        expr.kind,
        ExprKind::Rust {
            is_computed: true,
            ..
        }
    );
    let mut parameters = writer.context.parameters.iter();
    let is_mutable_parameter =
        parameters.any(|parameter| parameter.name == code.code && parameter.is_mutable_reference());
    let role = match writer.values.reading {
        Reading::Kept if is_mutable_parameter && !is_computed => {
            Role::PassedAsCopy(writer.local("argument"))
        }
        Reading::Lent if !is_computed => Role::PassedInPlace,
        Reading::Kept | Reading::Lent => Role::PassedFrom(writer.local("argument")),
    };
    add_value(writer, text, code, role)
}

fn add_value<'w>(writer: &'w mut Writer<'_>, text: &str, code: &Rust, role: Role) -> &'w RustValue {
    let value = RustValue {
        text: text.to_owned(),
        ident: writer.local("value"),
        expression: writer.rust(code),
        is_the_key: writer.source().key().as_ref() == Some(&code.code),
        role,
    };
    writer.values.pending.push(value);
    &writer.values.pending[writer.values.pending.len() - 1]
}
