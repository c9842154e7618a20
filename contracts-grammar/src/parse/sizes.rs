//! Builds lengths and shapes, and refuses those that would not check what they seem to.

use super::forms::{Builder, Result};
use super::{Pair, Rule, next, parts, span_of};
use crate::ast::{Axis, Contract, Expr, ExprKind, Form, Span};

/// In `MaxLen` the `x` ends a word, whereas in `BatchxTime` it was meant to separate two.
const WORDS_ENDING_IN_X: [&str; 14] = [
    "Approx", "Aux", "Box", "Complex", "Ctx", "Flux", "Idx", "Index", "Matrix", "Max", "Mix", "Prefix", "Suffix",
    "Vertex",
];

impl Builder<'_> {
    pub fn length(self, keyword: &str, pair: Pair<'_>) -> Result<Contract> {
        let length = self.contract(next(&mut parts(pair)))?;
        self.require_size(keyword, &length)?;
        Ok(length)
    }

    pub fn axes(self, pair: Pair<'_>) -> Result<Vec<Axis>> {
        let mut axes = Vec::new();
        let mut after_x = None;
        for part in parts(pair) {
            let span = span_of(&part);
            match part.as_rule() {
                Rule::by => after_x = (part.as_str() == "x").then_some(span.end),
                Rule::run => {
                    if axes.iter().any(|axis| matches!(axis, Axis::Run { .. })) {
                        return Err(self.error(span, "a shape can have only one `...`"));
                    }
                    let name = parts(part).next();
                    if let Some(name) = &name {
                        self.require_spaces(name.as_str(), span_of(name), after_x)?;
                    }
                    axes.push(Axis::Run { span, name: name.map(|name| name.as_str().to_owned()) });
                }
                _ => {
                    let size = self.clause(part)?;
                    self.require_size("array", &size)?;
                    self.require_spaces_in(&size, after_x)?;
                    axes.push(Axis::One(size));
                }
            }
        }
        Ok(axes)
    }

    fn require_size(self, keyword: &str, size: &Contract) -> Result<()> {
        if !describes_elements(size) {
            return Ok(());
        }
        let (what, inside) = (if keyword == "array" { "the shape" } else { "the length" }, size.to_string());
        let error = self.error(size.span, format!("square brackets hold {what}, not the elements"));
        Err(match keyword {
            "str" | "string" | "unicode" | "bytes" => error,
            "dict" | "map" => error.help(format!("write `{keyword}({})`", inside.replacen(',', ": ", 1))),
            _ => error.help(format!("write `{keyword}({inside})`")),
        })
    }

    fn require_spaces_in(self, size: &Contract, after_x: Option<usize>) -> Result<()> {
        let mut names = Vec::new();
        size.walk_operands(&mut |operand| names.extend(operand.variable().map(|name| (name, operand.span))));
        if let Form::Call { path, .. } = &size.form {
            names.push((&path.code, path.span));
        }
        names.into_iter().try_for_each(|(name, span)| self.require_spaces(name, span, after_x))
    }

    /// Refuses a word that touches an `x` which seems meant to separate axes.
    fn require_spaces(self, name: &str, span: Span, after_x: Option<usize>) -> Result<()> {
        let bytes = name.as_bytes();
        if bytes.len() == 1 {
            return Ok(());
        }
        let is_capitalised = bytes[0].is_ascii_uppercase();
        let goes_on = self.text[span.end..].starts_with(['.', '(']);
        let only_letters = name.split('x').all(|part| part.len() == 1 || part.parse::<usize>().is_ok());
        let separates = |at: usize| {
            let starts_axis =
                bytes.get(at + 1).map_or(goes_on, |next| next.is_ascii_uppercase() || next.is_ascii_digit());
            let ends_word = WORDS_ENDING_IN_X.iter().any(|word| name[..=at].ends_with(word));
            only_letters || is_capitalised && starts_axis && !ends_word
        };
        let mut spaced = String::from(if is_capitalised && after_x == Some(span.start) { "… x " } else { "" });
        for (at, c) in name.char_indices() {
            if c == 'x' && separates(at) { spaced.push_str(" x ") } else { spaced.push(c) }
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
        Form::Sequence { .. } | Form::Tuple { .. } | Form::Map { .. } | Form::Array { .. } => true,
        Form::Bare(Expr { kind: ExprKind::Variable(name), .. }) => name == "String",
        Form::Bare(expr) => expr.type_name().is_some(),
        Form::Maybe(inner) | Form::Not(inner) | Form::Isolated(inner) => describes_elements(inner),
        Form::Any(branches) => branches.iter().any(describes_elements),
        // PyContracts users write `(int,>0)` for an axis, where the `int` is merely redundant.
        Form::All(clauses) => {
            let is_int = |clause: &Contract| matches!(clause.form, Form::Type(word) if word.name == "int");
            clauses.iter().all(is_int) || clauses.iter().any(|clause| !is_int(clause) && describes_elements(clause))
        }
        _ => false,
    }
}
