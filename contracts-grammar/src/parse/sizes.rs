//! Builds lengths and shapes, and refuses those that would not check what they seem to.

use super::forms::{Builder, Result};
use super::pairs::{Pair, Rule, next, parts, span_of};
use crate::ast::{Axis, Contract, Expr, ExprKind, Form, Span};

/// In `MaxLen` the `x` ends a word, whereas in `BatchxTime` it was meant to separate two.
const WORDS_ENDING_IN_X: [&str; 14] = [
    "Approx", "Aux", "Box", "Complex", "Ctx", "Flux", "Idx", "Index", "Matrix", "Max", "Mix",
    "Prefix", "Suffix", "Vertex",
];

impl Builder<'_> {
    pub fn length(self, keyword: &str, pair: Pair<'_>) -> Result<Contract> {
        let length = self.contract(next(&mut parts(pair)))?;
        self.require_size(keyword, &length)?;
        Ok(length)
    }

    /// `keyword` is the form that would check the elements.
    pub fn axes(self, keyword: &str, pair: Pair<'_>) -> Result<Vec<Axis>> {
        let word = |span: Span| {
            let kind = ExprKind::Variable(self.text[span.start..span.end].to_owned());
            Axis::One(Contract {
                span,
                form: Form::Bare(Expr { span, kind }),
            })
        };
        let inside = Span {
            start: span_of(&pair).start + 1,
            end: span_of(&pair).end - 1,
        };
        if self.is_word(&self.text[inside.start..inside.end]) {
            return Ok(vec![word(inside)]);
        }
        let mut axes = Vec::new();
        let mut after_x = None;
        for part in parts(pair) {
            let span = span_of(&part);
            match part.as_rule() {
                Rule::by => after_x = (part.as_str() == "x").then_some(span.end),
                Rule::first_word | Rule::later_word => {
                    axes.push(word(span_of(&next(&mut parts(part).rev()))))
                }
                Rule::run => {
                    if axes.iter().any(|axis| matches!(axis, Axis::Run { .. })) {
                        return Err(self.error(span, "a shape can have only one `...`"));
                    }
                    let name = parts(part).next();
                    if let Some(name) = &name {
                        self.require_spaces(name.as_str(), span_of(name), after_x)?;
                    }
                    axes.push(Axis::Run {
                        span,
                        name: name.map(|name| name.as_str().to_owned()),
                    });
                }
                _ => {
                    let size = self.clause(part)?;
                    self.require_size(keyword, &size)?;
                    self.require_spaces_in(&size, after_x)?;
                    axes.push(Axis::One(size));
                }
            }
        }
        Ok(axes)
    }

    /// Whether this is a word that the contracts use as a variable, once those are known.
    fn is_word(self, name: &str) -> bool {
        name.len() > 1 && self.words.is_some_and(|words| words.contains(name))
    }

    /// The `N` of `Nx3`.
    pub fn letter(self, span: Span) -> Result<ExprKind> {
        let rest = &self.text[span.start..];
        let word = &rest[..rest
            .find(|c: char| !c.is_alphanumeric())
            .unwrap_or(rest.len())];
        if self.is_word(word) {
            let error = self.error(
                span,
                format!("`{word}` is a variable elsewhere, but here its `x` separates axes"),
            );
            return Err(error.help(format!("put the axis in brackets, as in `({word}+1)`")));
        }
        Ok(ExprKind::Variable(rest[..1].to_owned()))
    }

    fn require_size(self, keyword: &str, size: &Contract) -> Result<()> {
        if !describes_elements(size) {
            return Ok(());
        }
        let what = if keyword == "array" {
            "the shape"
        } else {
            "the length"
        };
        let inside = size.to_string();
        let error = self.error(
            size.span,
            format!("square brackets hold {what}, not the elements"),
        );
        Err(match keyword {
            "str" | "string" | "unicode" | "bytes" => error,
            "dict" | "map" => error.help(format!(
                "write `{keyword}({})`",
                inside.replacen(',', ": ", 1)
            )),
            _ => error.help(format!("write `{keyword}({inside})`")),
        })
    }

    fn require_spaces_in(self, size: &Contract, after_x: Option<usize>) -> Result<()> {
        let mut names = Vec::new();
        size.walk_operands(&mut |operand| {
            names.extend(operand.variable().map(|name| (name, operand.span)))
        });
        if let Form::Call { path, .. } = &size.form {
            names.push((&path.code, path.span));
        }
        names
            .into_iter()
            .try_for_each(|(name, span)| self.require_spaces(name, span, after_x))
    }

    /// Refuses a word that touches an `x` which seems meant to separate axes.
    fn require_spaces(self, name: &str, span: Span, after_x: Option<usize>) -> Result<()> {
        let bytes = name.as_bytes();
        if bytes.len() == 1 {
            return Ok(());
        }
        let is_capitalised = bytes[0].is_ascii_uppercase();
        let goes_on = ["...", "("]
            .iter()
            .any(|next| self.text[span.end..].starts_with(next));
        let is_word = is_capitalised && bytes[1..].iter().all(u8::is_ascii_lowercase);
        let only_letters = !is_word
            && name
                .split('x')
                .all(|part| part.len() == 1 || part.parse::<usize>().is_ok());
        let separates = |at: usize| {
            let starts_axis = bytes.get(at + 1).map_or(goes_on, |next| {
                next.is_ascii_uppercase() || next.is_ascii_digit()
            });
            let ends_word = WORDS_ENDING_IN_X
                .iter()
                .any(|word| name[..=at].ends_with(word));
            only_letters || is_capitalised && starts_axis && !ends_word
        };
        let mut spaced = String::from(if is_capitalised && after_x == Some(span.start) {
            "… x "
        } else {
            ""
        });
        for (at, c) in name.char_indices() {
            if c == 'x' && separates(at) {
                spaced.push_str(" x ")
            } else {
                spaced.push(c)
            }
        }
        if spaced == name {
            return Ok(());
        }
        let error = self.error(span, "a name in a shape needs spaces round `x`");
        Err(error.help(format!("write `{}`", spaced.trim_end())))
    }
}

/// Whether a contract on a size is true or false for every size, because it speaks of types.
fn describes_elements(size: &Contract) -> bool {
    match &size.form {
        Form::Type(_) | Form::Finite | Form::Instance(_) => true,
        Form::Sequence { .. }
        | Form::Tuple { .. }
        | Form::Map { .. }
        | Form::Array { .. }
        | Form::Axes(_) => true,
        Form::Bare(Expr {
            kind: ExprKind::Variable(name),
            ..
        }) => name == "String",
        Form::Bare(expr) => expr.type_name().is_some(),
        Form::Maybe(inner) | Form::Not(inner) | Form::Isolated(inner) => describes_elements(inner),
        Form::Any(branches) => branches.iter().any(describes_elements),
        // PyContracts users write `(int,>0)` for an axis, where the `int` is merely redundant.
        Form::All(clauses) => {
            let is_int =
                |clause: &Contract| matches!(clause.form, Form::Type(word) if word.name == "int");
            clauses.iter().all(is_int)
                || clauses
                    .iter()
                    .any(|clause| !is_int(clause) && describes_elements(clause))
        }
        _ => false,
    }
}
