//! Builds expressions and their literals.

use super::forms::{Builder, Result};
use super::pairs::{Pair, Rule, next, span_of};
use crate::ast::{Contract, Expr, ExprKind, Form, Operator, Span};

/// An operand with the minus signs before it.
struct Signed<'a> {
    minuses: Vec<Span>,
    primary: Pair<'a>,
}

impl Builder<'_> {
    /// A sum of one operand is whatever contract that operand is.
    pub fn sum(self, pair: Pair<'_>) -> Result<Contract> {
        let span = span_of(&pair);
        let mut parts = pair.into_inner();
        if parts.len() == 1 {
            return self.primary(next(&mut parts));
        }
        let mut terms = Vec::new();
        let mut factors = Vec::new();
        let mut powers = Vec::new();
        let mut minuses = Vec::new();
        let mut before_term = Operator::Add;
        let mut before_factor = Operator::Multiply;
        for part in parts {
            let operator = match (part.as_rule(), part.as_str()) {
                (Rule::sign, "+") | (Rule::operator, "^") => continue,
                (Rule::sign, _) => {
                    minuses.push(span_of(&part));
                    continue;
                }
                (Rule::operator, "+") => Operator::Add,
                (Rule::operator, "*") => Operator::Multiply,
                (Rule::operator, "/") => Operator::Divide,
                (Rule::operator, "%") => Operator::Remainder,
                (Rule::operator, _) => Operator::Subtract,
                _ => {
                    powers.push(Signed {
                        minuses: std::mem::take(&mut minuses),
                        primary: part,
                    });
                    continue;
                }
            };
            factors.push((
                before_factor,
                self.power(std::mem::take(&mut powers), span)?,
            ));
            before_factor = operator;
            if operator.is_additive() {
                terms.push((before_term, chain(std::mem::take(&mut factors))));
                before_term = operator;
            }
        }
        factors.push((before_factor, self.power(powers, span)?));
        terms.push((before_term, chain(factors)));
        Ok(Contract {
            span,
            form: Form::Bare(chain(terms)),
        })
    }

    pub fn expression(self, sum: Pair<'_>) -> Result<Expr> {
        self.value(self.sum(sum)?)
    }

    /// `-a^-b^c`, which groups as `-(a^(-(b^c)))`.
    fn power(self, mut operands: Vec<Signed<'_>>, sum: Span) -> Result<Expr> {
        let operators = operands
            .iter()
            .map(|operand| operand.minuses.len() + 1)
            .sum::<usize>()
            - 1;
        let builder = self.under(operators, sum)?;
        let mut result: Option<Expr> = None;
        while let Some(Signed { minuses, primary }) = operands.pop() {
            let mut expr = builder.value(builder.primary(primary)?)?;
            if let Some(exponent) = result {
                let span = expr.span.to(exponent.span);
                expr = Expr {
                    span,
                    kind: ExprKind::Power(Box::new(expr), Box::new(exponent)),
                };
            }
            for minus in minuses.into_iter().rev() {
                expr = Expr {
                    span: minus.to(expr.span),
                    kind: ExprKind::Negate(Box::new(expr)),
                };
            }
            result = Some(expr);
        }
        Ok(result.expect("every operator has an operand"))
    }

    fn value(self, contract: Contract) -> Result<Expr> {
        let help = match contract.form {
            Form::Bare(expr) => return Ok(expr),
            Form::Call { path, arguments } if arguments.is_empty() => {
                format!("to read a Rust value, write `${}`", path.code)
            }
            Form::Call { .. } => "to compute a value in Rust, write `${…}`".to_owned(),
            Form::Anything => "a power is written `^`".to_owned(),
            _ => "join clauses with a comma, as in `int,>0`".to_owned(),
        };
        Err(self
            .error(
                contract.span,
                "expected a number, a variable or a `$value` here",
            )
            .help(help))
    }

    pub fn number(self, source: &str, span: Span) -> Result<ExprKind> {
        let digits = source.replace('_', "").replace('−', "-");
        if digits.bytes().all(|byte| byte.is_ascii_digit()) {
            digits
                .parse()
                .map(ExprKind::Integer)
                .map_err(|_| self.error(span, "this integer does not fit in 128 bits"))
        } else if digits.parse().is_ok_and(f64::is_finite) {
            Ok(ExprKind::Decimal(digits))
        } else {
            Err(self.error(span, "this number is too large for `f64`"))
        }
    }

    pub fn unquote(self, source: &str, span: Span) -> Result<String> {
        let mut text = String::new();
        let mut chars = source[1..source.len() - 1].chars();
        while let Some(c) = chars.next() {
            text.push(if c == '\\' {
                unescape(&mut chars).ok_or_else(|| {
                    self.error(span, "this text has an unknown escape")
                        .help(r#"the escapes are \\ \' \" \n \r \t \0 \u{…}"#)
                })?
            } else {
                c
            });
        }
        Ok(text)
    }
}

fn unescape(chars: &mut std::str::Chars<'_>) -> Option<char> {
    match chars.next()? {
        c @ ('\\' | '\'' | '"') => Some(c),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        'u' => {
            let (hex, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
            *chars = rest.chars();
            char::from_u32(u32::from_str_radix(hex, 16).ok()?)
        }
        _ => None,
    }
}

/// The first operand's operator is ignored.
fn chain(mut operands: Vec<(Operator, Expr)>) -> Expr {
    let (_, first) = operands.remove(0);
    match operands.last() {
        Some((_, last)) => Expr {
            span: first.span.to(last.span),
            kind: ExprKind::Chain(Box::new(first), operands),
        },
        None => first,
    }
}
