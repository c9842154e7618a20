//! One field: its tag, and its parts.

use crate::ast::Span;
use crate::error::Error;
use crate::spelling::closest;

/// A field about a parameter or the result.
#[derive(Debug, PartialEq)]
pub struct Field {
    pub attribute: usize,
    /// `None` is the result. It may go on into a place, like `self.rate`.
    pub parameter: Option<String>,
    pub contract: Option<String>,
    /// The description, as Markdown. It may have several lines.
    pub prose: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tag {
    Type,
    ResultType,
    Parameter,
    Result,
}

const TAGS: [(&str, Tag); 8] = [
    ("type", Tag::Type),
    ("rtype", Tag::ResultType),
    ("param", Tag::Parameter),
    ("parameter", Tag::Parameter),
    ("arg", Tag::Parameter),
    ("argument", Tag::Parameter),
    ("return", Tag::Result),
    ("returns", Tag::Result),
];

/// Sphinx's fields that are not read as contracts.
const OTHER_TAGS: [&str; 16] = [
    "cvar",
    "except",
    "exception",
    "ivar",
    "key",
    "keyword",
    "kwarg",
    "paramtype",
    "raise",
    "raises",
    "returntype",
    "var",
    "vartype",
    "yield",
    "yields",
    "ytype",
];

/// Those of them that hold what would be a contract under another tag.
const LOOKALIKES: [(&str, Tag); 5] = [
    ("key", Tag::Parameter),
    ("keyword", Tag::Parameter),
    ("kwarg", Tag::Parameter),
    ("paramtype", Tag::Type),
    ("returntype", Tag::ResultType),
];

/// The head and the text of a field that is only prose, such as `:raises Error: text` or `:param x, y: text`.
pub(super) fn other_field(line: &str) -> Option<(&str, &str)> {
    let (head, text) = split_at_colon(line.strip_prefix(':')?)?;
    let (word, names) = first_word(head);
    let is_name = |name: &str| matches!(first_word(name.trim()), (word, "") if !word.is_empty());
    let is_for_several = TAGS.contains(&(word, Tag::Parameter))
        && names.contains(',')
        && names.split(',').all(is_name);
    let is_role = text.starts_with('`') && names.is_empty();
    ((OTHER_TAGS.contains(&word) || is_for_several) && !is_role)
        .then_some((head.trim(), text.trim()))
}

/// If the text starts with a field that would hold a contract if it were read: how that is written.
pub(super) fn lookalike(text: &str, parameters: &[String]) -> Option<&'static str> {
    let (word, _) = first_word(
        text.strip_prefix(':')
            .filter(|rest| !rest.starts_with(' '))?,
    );
    let (_, tag) = TAGS
        .iter()
        .chain(&LOOKALIKES)
        .find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    let Field {
        parameter,
        contract,
        ..
    } = field(*tag, text, 0)?;
    let is_about_the_function =
        parameter.is_none_or(|place| parameters.iter().any(|name| first_word(&place).0 == name));
    // In the middle of a line, the next field or the end of the sentence ends it.
    let contract = contract?;
    let contract = contract.split(" :").next()?.trim_end_matches('.');
    (is_about_the_function && crate::parse(contract).is_ok()).then_some(form_of(*tag))
}

fn form_of(tag: Tag) -> &'static str {
    match tag {
        Tag::Type => ":type name: contract",
        Tag::ResultType => ":rtype: contract",
        Tag::Parameter => ":param contract name: text",
        Tag::Result => ":returns contract: text",
    }
}

/// Whether the line can only be more of the contract, however it is indented.
pub(super) fn is_joined(tag: Tag, text: &str, line: &str) -> bool {
    let line = line.trim();
    let is_table_row = line.starts_with('|') && line.ends_with('|');
    let is_open = text.ends_with([',', '|']) && !line.is_empty() && !line.starts_with(':');
    matches!(tag, Tag::Type | Tag::ResultType)
        && (is_open || line.starts_with([',', '|']) && !is_table_row)
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(
        text.find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len()),
    )
}

/// The tag that starts `line`. One that is almost a tag is an error: its contract would go unchecked.
pub(super) fn tag_of(line: &str, parameters: &[String]) -> Result<Option<Tag>, Error> {
    let plain = line.trim_start_matches(['`', '*', '_']);
    let (word, rest) = first_word(plain.strip_prefix([':', '@']).unwrap_or(plain));
    // In a role, as in ``:type:`size_t` ``, a backtick follows at once. A result's contract may too.
    let is_role = rest.starts_with(":`")
        && !["rtype", "return", "returns"].contains(&word.to_lowercase().as_str());
    if is_role || OTHER_TAGS.contains(&word) {
        return Ok(None);
    }
    let known = |word: &str| {
        TAGS.iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(word))
            .map(|&(_, tag)| tag)
    };
    let head = split_at_colon(rest).map(|(head, _)| unticked(head));
    let is_parameter = |place: &str| {
        parameters
            .iter()
            .any(|name| place.split(['.', '[']).next() == Some(name))
    };
    let names_parameter = head.is_some_and(is_parameter);
    let has_contract_before_name = head
        .and_then(split_off_name)
        .is_some_and(|(_, name)| is_parameter(unticked(name)));
    let is_marked_up = plain.len() < line.len();
    let meant = match (plain.starts_with(':'), known(word)) {
        (true, Some(tag)) if !is_marked_up => return Ok(Some(tag)),
        // Prose may speak of the tags, as in "`:type` lines are read".
        (true, tag) if is_marked_up => tag.filter(|tag| match tag {
            Tag::Type => names_parameter,
            Tag::ResultType => rest
                .strip_prefix(':')
                .is_some_and(|contract| !contract.starts_with('`')),
            Tag::Parameter => has_contract_before_name,
            Tag::Result => false,
        }),
        (true, _) => closest(word, TAGS.iter().map(|(name, _)| *name))
            .and_then(known)
            .filter(|tag| match tag {
                Tag::Type | Tag::ResultType => true,
                Tag::Parameter => has_contract_before_name,
                Tag::Result => head.is_some_and(|head| !head.is_empty()),
            }),
        (false, Some(Tag::Type)) if names_parameter && !word.starts_with('T') => Some(Tag::Type),
        (false, Some(Tag::ResultType)) if rest.starts_with(':') => Some(Tag::ResultType),
        (false, _) => None,
    };
    meant.map_or(Ok(None), |tag| Err(near_miss(line, tag)))
}

/// As in `:param finite x`.
pub(super) fn has_keyword_before_name(line: &str, parameters: &[String]) -> bool {
    let mut words = line.split_whitespace().skip(1).map(unticked);
    let (Some(contract), Some(name)) = (words.next(), words.next()) else {
        return false;
    };
    // Any plain word parses as a predicate, so only a contract that calls none is a sign.
    parameters.iter().any(|parameter| parameter == name)
        && !parameters.iter().any(|parameter| parameter == contract)
        && crate::hir::read(contract)
            .is_ok_and(|node| !node.has_call() && node.variables().is_empty())
}

/// The contract and the name in `:param contract name:`.
fn split_off_name(head: &str) -> Option<(&str, &str)> {
    head.rsplit_once(char::is_whitespace)
}

pub(super) fn near_miss(line: &str, tag: Tag) -> Error {
    let form = form_of(tag);
    let span = Span {
        start: 0,
        end: line.trim_end().len(),
    };
    Error::new(
        line,
        span,
        "this line looks like a contract, but would not be checked",
    )
    .help(format!("write `{form}`"))
}

pub(super) fn field(tag: Tag, text: &str, attribute: usize) -> Option<Field> {
    let (_, rest) = first_word(&text[1..]);
    let (head, body) = split_at_colon(rest)?;
    let head = head.trim();
    let body = body.trim();
    let (parameter, contract, prose) = match tag {
        Tag::Type => (Some(head), Some(body), ""),
        Tag::ResultType if head.is_empty() => (None, Some(body), ""),
        Tag::ResultType => return None,
        Tag::Result => (None, Some(head).filter(|head| !head.is_empty()), body),
        Tag::Parameter => match split_off_name(head) {
            Some((contract, name)) => (Some(name), Some(contract), body),
            None => (Some(head), None, body),
        },
    };
    let parameter = parameter.map(|name| unticked(name).trim_start_matches("r#"));
    if parameter.is_some_and(|place| !matches!(first_word(place), (name, rest) if !name.is_empty() && (rest.is_empty() || rest.starts_with(['.', '['])))) {
        return None;
    }
    let contract = contract.map(|contract| unticked(contract).to_owned());
    Some(Field {
        attribute,
        parameter: parameter.map(str::to_owned),
        contract,
        prose: prose.to_owned(),
    })
}

/// Splits at the first colon that is not part of a contract.
fn split_at_colon(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0_usize;
    let mut quote = None;
    for (at, c) in text.char_indices() {
        match c {
            _ if quote.is_some() => quote = quote.filter(|&quote| quote != c),
            '\'' | '"' | '`' if text[at + 1..].contains(c) => quote = Some(c),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ':' if depth == 0 && !text[at..].starts_with("::") && !text[..at].ends_with(':') => {
                return Some((&text[..at], &text[at + 1..]));
            }
            _ => {}
        }
    }
    None
}

fn unticked(text: &str) -> &str {
    let mut text = text.trim();
    while let Some(inner) = text
        .strip_prefix('`')
        .and_then(|text| text.strip_suffix('`'))
    {
        text = inner;
    }
    text.trim()
}
