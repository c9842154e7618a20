//! Builds contracts from pest's pairs.

use std::collections::BTreeSet;

use super::pairs::{MAX_NESTING, Pair, Rule, next, parts, span_of, too_deep};
use crate::ast::{Attribute, Comparator, Contract, Expr, ExprKind, Form, Rust, Sequence, Span};
use crate::error::Error;
use crate::words::{TypeWord, python_replacement, similar_keyword};

pub(super) type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Copy)]
pub(super) struct Builder<'a> {
    pub text: &'a str,
    pub words: Option<&'a BTreeSet<String>>,
    /// Levels opened by repeated `!`, `-` and `^`. The grammar counts brackets.
    pub depth: usize,
}

impl Builder<'_> {
    pub fn error(self, span: Span, message: impl Into<String>) -> Error {
        Error::new(self.text, span, message)
    }

    /// Descends through `operators` stacked operators, of which the first is free.
    pub fn under(self, operators: usize, span: Span) -> Result<Self> {
        let depth = self.depth + operators.saturating_sub(1);
        if depth >= MAX_NESTING {
            Err(too_deep(self.text, span))
        } else {
            Ok(Builder { depth, ..self })
        }
    }

    /// Clauses joined by `,` and `|`.
    pub fn contract(self, pair: Pair<'_>) -> Result<Contract> {
        let mut branches = Vec::new();
        let mut clauses = Vec::new();
        for part in parts(pair) {
            match part.as_rule() {
                Rule::bar => branches.push(join(std::mem::take(&mut clauses), Form::All)),
                _ => clauses.push((span_of(&part), self.clause(part)?)),
            }
        }
        branches.push(join(clauses, Form::All));
        Ok(join(branches, Form::Any).1)
    }

    pub fn clause(self, pair: Pair<'_>) -> Result<Contract> {
        let whole = span_of(&pair);
        let mut nots: Vec<Pair<'_>> = parts(pair).collect();
        let relation = nots.split_off(
            nots.iter()
                .take_while(|part| part.as_rule() == Rule::not)
                .count(),
        );
        let mut contract = self.under(nots.len(), whole)?.relation(relation, whole)?;
        for not in nots.iter().rev() {
            contract = Contract {
                span: span_of(not).to(whole),
                form: Form::Not(Box::new(contract)),
            };
        }
        Ok(contract)
    }

    fn relation(self, parts: Vec<Pair<'_>>, clause: Span) -> Result<Contract> {
        let span = span_of(&parts[0]).to(clause);
        let mut parts = parts.into_iter().peekable();
        let first = parts.next_if(|part| matches!(part.as_rule(), Rule::sum | Rule::axis_sum));
        let Some(symbol) = parts.next() else {
            return self.sum(next(&mut first.into_iter()));
        };
        let first = first.map(|first| self.expression(first)).transpose()?;
        let second = parts
            .next()
            .map(|second| self.expression(second))
            .transpose()?;
        let form = match (first, second) {
            (None, Some(second)) if symbol.as_rule() == Rule::comparator => {
                Form::Compare(comparator(&symbol), second)
            }
            (Some(first), Some(second)) if symbol.as_rule() == Rule::comparator => {
                let mut rest = vec![(comparator(&symbol), second)];
                while let Some(symbol) = parts.next() {
                    rest.push((comparator(&symbol), self.expression(next(&mut parts))?));
                }
                Form::Relation(first, rest)
            }
            (_, None) if symbol.as_str() == "..=" => {
                return Err(self.error(span, "`..=` needs an end"));
            }
            (start, end) => Form::Range {
                start,
                end,
                inclusive: symbol.as_str() == "..=",
            },
        };
        Ok(Contract { span, form })
    }

    pub fn primary(self, pair: Pair<'_>) -> Result<Contract> {
        let span = span_of(&pair);
        let rule = pair.as_rule();
        let source = pair.as_str();
        let bare = |kind| Form::Bare(Expr { span, kind });
        if rule == Rule::axes {
            return Ok(Contract {
                span,
                form: Form::Axes(self.axes("list", pair)?),
            });
        }
        let mut parts = parts(pair);
        let parts = &mut parts;
        let form = match rule {
            Rule::group => return self.contract(next(parts)),
            Rule::anything => Form::Anything,
            Rule::nothing => Form::Nothing,
            Rule::number => bare(self.number(source, span)?),
            Rule::text => bare(ExprKind::Text(self.unquote(source, span)?)),
            Rule::glued_letter => bare(self.letter(span)?),
            Rule::scoped => {
                let code = next(parts);
                bare(ExprKind::Scoped {
                    braced: code.as_rule() == Rule::rust,
                    rust: rust(&code),
                })
            }
            Rule::call => self.call(rust(&next(parts)), parts.next())?,
            Rule::isolated => Form::Isolated(self.boxed(next(parts))?),
            Rule::maybe => Form::Maybe(self.boxed(next(parts))?),
            Rule::type_of => Form::TypeOf(self.boxed(next(parts))?),
            Rule::described => {
                let text = next(parts);
                Form::Described(
                    self.unquote(text.as_str(), span_of(&text))?,
                    self.boxed(next(parts))?,
                )
            }
            Rule::instance => Form::Instance(rust(&next(parts))),
            Rule::matching => Form::Matching(rust(&next(parts))),
            Rule::satisfying => Form::Satisfying(rust(&next(parts))),
            Rule::converting => Form::Converting(rust(&next(parts)), self.boxed(next(parts))?),
            Rule::attr => Form::Attr(self.attributes(parts)?),
            Rule::function => self.function(parts)?,
            _ => self.container(rule, source, span, parts)?,
        };
        Ok(Contract { span, form })
    }

    fn boxed(self, pair: Pair<'_>) -> Result<Box<Contract>> {
        self.contract(pair).map(Box::new)
    }

    fn container(
        self,
        rule: Rule,
        source: &str,
        span: Span,
        rest: &mut dyn Iterator<Item = Pair<'_>>,
    ) -> Result<Form> {
        let keyword = source
            .split(|c: char| !c.is_ascii_lowercase())
            .next()
            .unwrap_or_default();
        let mut length = None;
        let mut axes = None;
        let mut elements = None;
        let mut items = None;
        let mut entry = None;
        let mut side = 0;
        for part in rest {
            match part.as_rule() {
                Rule::length => length = Some(Box::new(self.length(keyword, part)?)),
                Rule::axes => axes = Some(self.axes("array", part)?),
                Rule::elements => elements = Some(self.boxed(next(&mut parts(part)))?),
                Rule::arguments => items = Some(self.items(part)?),
                rule => {
                    // Either side of `dict(key: value)` may be left out.
                    let anything = Contract {
                        span,
                        form: Form::Anything,
                    };
                    let entry = entry.get_or_insert_with(|| Box::new([anything.clone(), anything]));
                    if rule == Rule::colon {
                        side = 1
                    } else {
                        entry[side] = self.contract(part)?
                    }
                }
            }
        }
        let kind = match (rule, keyword) {
            (Rule::array, _) => return Ok(Form::Array { axes, elements }),
            (Rule::tuple, _) => return Ok(Form::Tuple { length, items }),
            (Rule::map, _) => return Ok(Form::Map { length, entry }),
            (_, "list") => Sequence::List,
            (_, "seq") => Sequence::Seq,
            (_, "set") => Sequence::Set,
            (_, "collection") => Sequence::Collection,
            (_, "shape") => Sequence::Shape,
            (_, "bytes") => Sequence::Bytes,
            _ => Sequence::Str,
        };
        Ok(Form::Sequence {
            kind,
            length,
            elements,
        })
    }

    fn items(self, pair: Pair<'_>) -> Result<Vec<Contract>> {
        let mut items = Vec::new();
        for item in parts(pair) {
            items.push(self.contract(item)?);
        }
        Ok(items)
    }

    /// `attr(a.b: c)` is short for `attr(a: attr(b: c))`.
    fn attributes(self, pairs: &mut dyn Iterator<Item = Pair<'_>>) -> Result<Vec<Attribute>> {
        let mut attributes = Vec::new();
        for pair in pairs {
            let span = span_of(&pair);
            let mut parts = parts(pair).rev();
            let members = parts
                .clone()
                .filter(|part| part.as_rule() == Rule::member)
                .count();
            let mut contract = self.under(members, span)?.contract(next(&mut parts))?;
            let mut call = None;
            for part in parts.skip(1) {
                if part.as_rule() == Rule::method_call {
                    call = Some(rust(&part));
                    continue;
                }
                let attribute = Attribute {
                    member: rust(&part),
                    call: call.take(),
                    contract,
                };
                contract = Contract {
                    span: span_of(&part).to(span),
                    form: Form::Attr(vec![attribute]),
                };
            }
            if let Form::Attr(outermost) = contract.form {
                attributes.extend(outermost);
            }
        }
        Ok(attributes)
    }

    fn function(self, pairs: &mut dyn Iterator<Item = Pair<'_>>) -> Result<Form> {
        let mut parameters = Vec::new();
        let mut result = None;
        for pair in pairs {
            match pair.as_rule() {
                Rule::item => parameters.push(self.contract(pair)?),
                _ => result = Some(Box::new(self.clause(pair)?)),
            }
        }
        Ok(Form::Function { parameters, result })
    }

    /// A name, with or without arguments.
    fn call(self, path: Rust, arguments: Option<Pair<'_>>) -> Result<Form> {
        let name = path.code.as_str();
        let span = path.span;
        if let ("Some", Some(arguments)) = (name, &arguments) {
            let inner = arguments.as_str();
            return Err(self
                .error(span, "contracts look through `Some`")
                .help(format!(
                    "write `maybe{inner}` to allow `None` too, or just `{}` to rule it out",
                    &inner[1..inner.len() - 1]
                )));
        }
        if let Some(advice) = python_replacement(name) {
            return Err(self
                .error(span, format!("`{name}` only means something in Python"))
                .help(advice));
        }
        let bare = |kind| Some(Form::Bare(Expr { span, kind }));
        let built_in = match name {
            "finite" => Some(Form::Finite),
            "pi" => bare(ExprKind::Pi),
            "true" | "false" => bare(ExprKind::Bool(name == "true")),
            _ => TypeWord::find(name).map(Form::Type),
        };
        match (built_in, arguments) {
            (Some(form), None) => Ok(form),
            (Some(_), Some(arguments)) => Err(self
                .error(span_of(&arguments), format!("`{name}` takes no arguments"))
                .help(format!("join clauses with a comma, as in `{name},>0`"))),
            (None, None) if self.is_variable(name) => Ok(Form::Bare(Expr {
                span,
                kind: ExprKind::Variable(path.code),
            })),
            (None, None) => Ok(Form::Call {
                path,
                arguments: Vec::new(),
            }),
            (None, Some(arguments)) => Ok(Form::Call {
                arguments: self.arguments(name, arguments)?,
                path,
            }),
        }
    }

    fn is_variable(self, name: &str) -> bool {
        match name.as_bytes() {
            [letter] => letter.is_ascii_alphabetic(),
            [b'A'..=b'Z', ..] => {
                !name.contains("::") && self.words.is_none_or(|words| words.contains(name))
            }
            _ => false,
        }
    }

    fn arguments(self, callee: &str, pair: Pair<'_>) -> Result<Vec<Option<Expr>>> {
        let mut arguments = Vec::new();
        for item in self.items(pair)? {
            arguments.push(match item.form {
                Form::Anything => None,
                Form::Bare(expr) => Some(expr),
                _ => {
                    let error = self.error(
                        item.span,
                        format!("`{callee}` takes values as arguments, not contracts"),
                    );
                    return Err(error.help(match similar_keyword(callee) {
                        Some(keyword) => format!("did you mean `{keyword}`?"),
                        None => {
                            "pass numbers, text, variables or `$values`, by position".to_owned()
                        }
                    }));
                }
            });
        }
        Ok(arguments)
    }
}

/// Joins contracts, each with the span that it has with its brackets.
fn join(mut parts: Vec<(Span, Contract)>, form: fn(Vec<Contract>) -> Form) -> (Span, Contract) {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let span = parts[0].0.to(parts[parts.len() - 1].0);
    (
        span,
        Contract {
            span,
            form: form(parts.into_iter().map(|(_, contract)| contract).collect()),
        },
    )
}

fn rust(pair: &Pair<'_>) -> Rust {
    Rust {
        span: span_of(pair),
        code: pair
            .as_str()
            .trim_end_matches([' ', '\t', '\r', '\n', '\u{a0}'])
            .to_owned(),
    }
}

fn comparator(pair: &Pair<'_>) -> Comparator {
    match pair.as_str() {
        "<" => Comparator::Lt,
        ">" => Comparator::Gt,
        "<=" | "≤" => Comparator::Le,
        ">=" | "≥" => Comparator::Ge,
        "!=" | "≠" => Comparator::Ne,
        _ => Comparator::Eq,
    }
}
