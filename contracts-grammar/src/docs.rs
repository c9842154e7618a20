//! Reads `:type x:` and its kin from doc comments.

use crate::ast::Span;
use crate::error::Error;
use crate::spelling::closest;

/// One line of a doc comment.
pub struct Line {
    pub text: String,
    /// Which of the doc attributes it is from.
    pub attribute: usize,
    /// Whether it is part of a field.
    pub is_field: bool,
}

/// A tagged line, with the lines that continue it.
#[derive(Debug, PartialEq)]
pub struct Field {
    pub attribute: usize,
    /// `None` is the result. It may go on into a place, like `self.rate`.
    pub parameter: Option<String>,
    pub contract: Option<String>,
    pub prose: String,
}

pub struct Docs {
    pub lines: Vec<Line>,
    pub fields: Vec<Field>,
    /// Near misses, each with the index of its attribute.
    pub errors: Vec<(usize, Error)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Tag {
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

/// Reads the text of a function's doc attributes.
pub fn read(attributes: &[String], parameters: &[String]) -> Docs {
    let mut lines = Vec::new();
    for (attribute, text) in attributes.iter().enumerate() {
        lines.extend(split(text).into_iter().map(|text| Line {
            text: text.to_owned(),
            attribute,
            is_field: false,
        }));
    }
    let mut fields = Vec::new();
    let mut errors = Vec::new();
    let mut fence = None;
    let mut next = 0;
    while next < lines.len() {
        let first = next;
        let attribute = lines[next].attribute;
        next += 1;
        let start = without_bullet(&lines[first].text);
        if is_fenced(start, &mut fence) {
            continue;
        }
        let tag = match tag_of(start, parameters) {
            Ok(Some(tag)) => tag,
            Ok(None) => continue,
            Err(error) => {
                errors.push((attribute, error));
                continue;
            }
        };
        // `///:type` is no less indented than the `/// Prose` after it.
        let depth = indent(&lines[first].text).max(1);
        let mut text = start.trim_end().to_owned();
        while let Some(line) = lines.get(next).filter(|line| {
            continues(&line.text, depth, parameters) || is_joined(tag, &text, &line.text)
        }) {
            text = text + " " + line.text.trim();
            next += 1;
        }
        for line in &mut lines[first..next] {
            line.is_field = true;
        }
        match field(tag, &text, attribute) {
            Some(field) => fields.push(field),
            // Without a colon, `:param` can only be prose.
            None if matches!(tag, Tag::Parameter | Tag::Result)
                && !text.contains(['[', '(', '<', '>'])
                && !has_keyword_before_name(&text, parameters) =>
            {
                for line in &mut lines[first..next] {
                    line.is_field = false;
                }
            }
            None => errors.push((attribute, near_miss(&text, tag))),
        }
    }
    Docs {
        lines,
        fields,
        errors,
    }
}

/// The lines of one attribute, less the stars down the side of a `/** */` comment.
fn split(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text
        .split('\n')
        .map(|line| line.strip_suffix('\r').unwrap_or(line))
        .collect();
    let has_star = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('*');
    if lines[1..].iter().all(has_star) {
        for line in &mut lines[1..] {
            *line = line.trim_start().strip_prefix('*').unwrap_or_default();
        }
    }
    lines
}

fn indent(line: &str) -> usize {
    line.chars()
        .take_while(|c| c.is_whitespace())
        .map(|c| if c == '\t' { 4 } else { 1 })
        .sum()
}

fn without_bullet(line: &str) -> &str {
    let line = line.trim_start();
    let numbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let bullet = if numbered.len() < line.len() {
        numbered.strip_prefix(['.', ')'])
    } else {
        line.strip_prefix(['-', '*', '+', '•'])
    };
    bullet.map_or(line, str::trim_start)
}

/// Whether `line` opens, closes or lies in fenced code.
fn is_fenced(line: &str, fence: &mut Option<(char, usize)>) -> bool {
    let run = |mark: char| line.len() - line.trim_start_matches(mark).len();
    match *fence {
        Some((mark, length)) => {
            if run(mark) >= length && line[run(mark)..].trim().is_empty() {
                *fence = None;
            }
            true
        }
        None => {
            let opens = |&mark: &char| run(mark) >= 3 && !line[run(mark)..].contains('`');
            *fence = ['`', '~']
                .into_iter()
                .find(opens)
                .map(|mark| (mark, run(mark)));
            fence.is_some()
        }
    }
}

fn continues(line: &str, depth: usize, parameters: &[String]) -> bool {
    let start = without_bullet(line);
    !line.trim().is_empty()
        && indent(line) > depth
        && !is_fenced(start, &mut None)
        && matches!(tag_of(start, parameters), Ok(None))
}

/// Whether the line can only be more of the contract, however it is indented.
fn is_joined(tag: Tag, text: &str, line: &str) -> bool {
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
fn tag_of(line: &str, parameters: &[String]) -> Result<Option<Tag>, Error> {
    let plain = line.trim_start_matches(['`', '*', '_']);
    let (word, rest) = first_word(plain.strip_prefix([':', '@']).unwrap_or(plain));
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
fn has_keyword_before_name(line: &str, parameters: &[String]) -> bool {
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

fn near_miss(line: &str, tag: Tag) -> Error {
    let form = match tag {
        Tag::Type => ":type name: contract",
        Tag::ResultType => ":rtype: contract",
        Tag::Parameter => ":param contract name: text",
        Tag::Result => ":returns contract: text",
    };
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

fn field(tag: Tag, text: &str, attribute: usize) -> Option<Field> {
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
