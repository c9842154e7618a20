//! Puts pest's errors in a user's words, and guesses what was meant.

use pest::error::{ErrorVariant, InputLocation};

use super::pairs::{Rule, too_deep};
use crate::ast::Span;
use crate::error::Error;
use crate::words::{TypeWord, python_replacement, similar_keyword};

/// Where parsing stopped.
struct Fault<'a> {
    before: &'a str,
    after: &'a str,
    expected: &'a [Rule],
    /// The position of the innermost bracket that is still open.
    open: Option<usize>,
}

pub(super) fn syntax_error(text: &str, error: &pest::error::Error<Rule>) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let expected: &[Rule] = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives,
        ErrorVariant::CustomError { .. } => &[],
    };
    let (at, expected) = match unclosed_square(text).filter(|_| at == text.len()) {
        Some(round) => (round, &[Rule::close_square][..]),
        None => (at, expected),
    };
    let (before, after) = text.split_at(at);
    let fault = Fault {
        before: before.trim_end(),
        after,
        expected,
        open: open_bracket(before),
    };
    let span = Span {
        start: at,
        end: at + fault.found().len(),
    };
    if expected.contains(&Rule::within_nesting) {
        return too_deep(text, span);
    }
    let error = Error::new(text, span, fault.message());
    match fault.hint() {
        Some(hint) => error.help(hint),
        None => error,
    }
}

impl Fault<'_> {
    /// The word or symbol at the fault.
    fn found(&self) -> &str {
        let word = self.after.len() - self.after.trim_start_matches(is_word_char).len();
        &self.after[..word.max(self.after.chars().next().map_or(0, char::len_utf8))]
    }

    fn expects(&self, rules: &[Rule]) -> bool {
        rules.iter().any(|rule| self.expected.contains(rule))
    }

    fn message(&self) -> String {
        if self.after.starts_with(['\'', '"']) && !self.expects(&[Rule::operator]) {
            return "this text has no closing quote".to_owned();
        }
        let previous = last_word(self.before);
        match (self.found(), self.wanted()) {
            ("[", _) if !previous.is_empty() => format!("`{previous}` cannot be followed by `[`"),
            ("", _) if self.before.is_empty() => "the contract is empty".to_owned(),
            ("", Some(wanted)) => format!("expected {wanted}, but the contract ends here"),
            ("", None) => "the contract ends too soon".to_owned(),
            (found, Some(wanted)) => format!("expected {wanted}, found `{}`", found.escape_debug()),
            (found, None) => format!("unexpected `{}`", found.escape_debug()),
        }
    }

    fn wanted(&self) -> Option<&'static str> {
        const WORDING: [(&[Rule], &str); 14] = [
            (&[Rule::by], "`x` or `]`"),
            (&[Rule::close_square], "`]`"),
            (&[Rule::close_curly], "`}`"),
            (&[Rule::colon], "`:`"),
            (&[Rule::close_round], "`)`"),
            (&[Rule::EOI], "`,`, `|` or the end of the contract"),
            (&[Rule::run, Rule::axis], "an axis or `...`"),
            (
                &[Rule::clause, Rule::contract, Rule::item, Rule::not],
                "a contract",
            ),
            (
                &[Rule::sum, Rule::axis_sum, Rule::sign, Rule::number],
                "a number, a variable or a `$value`",
            ),
            (
                &[Rule::attribute, Rule::member],
                "the name of a field or a method",
            ),
            (&[Rule::text], "text in quotes"),
            (&[Rule::place], "a Rust name, `{` or `(` after `$`"),
            (&[Rule::open_round], "`(`"),
            (&[Rule::comma], "`,`"),
        ];
        let wording = WORDING
            .iter()
            .find(|(rules, _)| self.expects(rules))
            .map(|(_, wording)| *wording);
        wording.or(self
            .expects(&[Rule::rust, Rule::rust_argument])
            .then_some("Rust code"))
    }

    /// `attr(a(): c, b()`, where the parser took `b(` for a predicate.
    fn is_second_attribute(&self) -> bool {
        let outer = self.open.and_then(|at| open_bracket(&self.before[..at]));
        outer.is_some_and(|at| last_word(self.before[..at].trim_end()) == "attr")
            && self.after.starts_with("):")
    }

    fn hint(&self) -> Option<String> {
        let found = self.found();
        let previous = last_word(self.before);
        let owner = self
            .open
            .map_or("", |at| last_word(self.before[..at].trim_end()));
        let in_shape = self.expects(&[Rule::by]);
        let is_generic_type = |word: &str| word.len() > 1 && word.starts_with(char::is_uppercase);
        if self.before.ends_with('>')
            && self
                .before
                .split_once('<')
                .is_some_and(|(name, _)| is_generic_type(name))
        {
            return Some(format!(
                "for a Rust type, write `isinstance({})`; a `Vec<f64>` is also a `list(float)`",
                self.before
            ));
        }
        let hint = match found {
            "," if in_shape && owner.is_empty() => {
                "a range is written `0..=1`, a choice `0|1` and a shape `[M x N]`".to_owned()
            }
            "," if in_shape => {
                let at = self.open?;
                let whole = format!(
                    "{}{}",
                    &self.before[at + 1..],
                    self.after.split(']').next()?
                );
                let axes: Vec<&str> = whole.split(',').map(str::trim).collect();
                let is_short = |axis: &&str| {
                    axis.len() == 1 && *axis >= "A" && *axis <= "Z" || axis.parse::<u64>().is_ok()
                };
                let shape = axes.join(if axes.iter().all(is_short) {
                    "x"
                } else {
                    " x "
                });
                format!(
                    "axes are separated by `x`, as in `array[{shape}]`; clauses on one axis go in brackets"
                )
            }
            "|" if in_shape => {
                "a choice on one axis goes in brackets, as in `array[Nx(3|4)]`".to_owned()
            }
            "[" if !previous.is_empty() => {
                match (python_replacement(previous), similar_keyword(previous)) {
                    (Some(advice), _) => {
                        format!("`{previous}` only means something in Python; {advice}")
                    }
                    _ if TypeWord::find(previous).is_some() => {
                        format!("write `array[…]({previous})` or `list[…]({previous})`")
                    }
                    (_, Some(keyword)) if keyword != previous => {
                        format!("did you mean `{keyword}`?")
                    }
                    _ if previous == "Optional" => "write `None|…` or `maybe(…)`".to_owned(),
                    _ => "square brackets go after `list`, `array` and the like".to_owned(),
                }
            }
            "[" if self.before.ends_with(')') => {
                "the length comes before the elements, as in `list[3](int)`".to_owned()
            }
            "[" => "a list is written `list(…)`, and a range `0..=1`".to_owned(),
            "%" if !self.before.ends_with(is_word_char) => {
                let divisor: String = self.after[1..]
                    .chars()
                    .take_while(|&c| is_word_char(c) || c == '$')
                    .collect();
                format!("give the number a name, as in `N,N%{divisor}=0`")
            }
            "as" => {
                let value = self.before.rsplit('$').next()?;
                let ty = self.after[2..]
                    .trim_start()
                    .split(|c| !is_word_char(c))
                    .next()?;
                format!("a cast is Rust code, so write `${{{value} as {ty}}}`")
            }
            "of" if !previous.is_empty() => {
                format!(
                    "elements go in round brackets, as in `{previous}({})`",
                    self.after[2..].trim()
                )
            }
            ":" if self.before.is_empty() && self.after.ends_with('`') => {
                let name = self
                    .after
                    .trim_end_matches('`')
                    .rsplit(['`', '.', '~'])
                    .next()?;
                format!("for a Rust type, write `${name}`")
            }
            "." if !previous.is_empty() && self.after[1..].starts_with(is_word_char) => {
                let end = self
                    .after
                    .find(|c: char| !is_word_char(c) && c != '.')
                    .unwrap_or(self.after.len());
                let call = if self.after[end..].starts_with("()") {
                    "()"
                } else {
                    ""
                };
                format!(
                    "to read a Rust value, write `${previous}{}{call}`",
                    &self.after[..end]
                )
            }
            ":" | ";" | ")" if owner == "attr" || self.is_second_attribute() => {
                "write `attr(name: contract; name(): contract)`, with `;` between the entries"
                    .to_owned()
            }
            ")" if owner == "tuple" && self.before.ends_with('(') => {
                "the empty tuple is `tuple[0]`".to_owned()
            }
            ":" | ";" if similar_keyword(owner).is_some_and(|keyword| keyword != owner) => {
                format!("did you mean `{}` for `{owner}`?", similar_keyword(owner)?)
            }
            _ if self.expects(&[Rule::colon]) && owner != "attr" => {
                "write `dict(key: value)`".to_owned()
            }
            _ if self.before.ends_with("**") => "a power is written `^`".to_owned(),
            "&" | "and" => "clauses are joined with `,`".to_owned(),
            "|" | "or" => "alternatives are joined with one `|`".to_owned(),
            "<" | ">" if self.before.ends_with('=') => format!("write `{found}=`"),
            _ if previous == "not" => "negation is written `!`".to_owned(),
            _ if !in_shape && found.starts_with(['x', '×']) => {
                "only `array[…]` has axes".to_owned()
            }
            _ if previous.parse::<f64>().is_ok()
                && found.len() == 1
                && found.starts_with(char::is_alphabetic) =>
            {
                format!("to multiply, write `{previous}*{found}`")
            }
            _ => return None,
        };
        Some(hint)
    }
}

fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_word_char).len()..]
}

/// In `array[N(float)`, the parser takes `N(…)` for a call and fails only at the end. This gives the `(`.
fn unclosed_square(text: &str) -> Option<usize> {
    let square = open_bracket(text)
        .filter(|&at| text[at..].starts_with('[') && text.trim_end().ends_with(')'))?;
    let round = square + text[square..].find('(')?;
    text[..round]
        .ends_with(|c: char| c.is_ascii_uppercase())
        .then_some(round)
}

/// Brackets in quotes can mislead this, which at worst costs a hint.
fn open_bracket(text: &str) -> Option<usize> {
    let mut open = Vec::new();
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' => open.push(at),
            ')' | ']' => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}
