//! Reads a doc comment into prose and fields, such as `:type x:`. The contracts and the page in
//! rustdoc are both made from those.

mod fields;
mod lines;

pub use self::fields::Field;
use self::fields::{
    Tag, field, has_keyword_before_name, is_joined, lookalike, near_miss, other_field, tag_of,
};
use self::lines::{
    Region, depth_of, indent, is_blank, regions, split, without_bullet, without_code,
};
use crate::error::Error;

/// One line of a doc comment.
pub struct Line {
    pub text: String,
    /// Which of the doc attributes it is from.
    pub attribute: usize,
    /// Whether it is part of a field.
    pub is_field: bool,
}

/// A field about anything else, such as `:raises Error: text`.
pub struct OtherField {
    /// What stands between the colons.
    pub head: String,
    pub prose: String,
}

/// Errors and warnings come with the index of their attribute.
#[derive(Default)]
pub struct Docs {
    pub lines: Vec<Line>,
    pub fields: Vec<Field>,
    pub others: Vec<OtherField>,
    /// Near misses.
    pub errors: Vec<(usize, Error)>,
    /// About text that looks like a contract, but is not read.
    pub warnings: Vec<(usize, String)>,
}

/// Reads the text of a function's doc attributes.
pub fn read(attributes: &[String], parameters: &[String]) -> Docs {
    let mut docs = Docs::default();
    let mut texts = Vec::new();
    for (attribute, text) in attributes.iter().enumerate() {
        for text in split(text) {
            texts.push(text);
            docs.lines.push(Line {
                text: text.to_owned(),
                attribute,
                is_field: false,
            });
        }
    }
    let mut reader = Reader {
        regions: regions(&texts),
        texts,
        parameters,
        docs,
    };
    let mut next = 0;
    while next < reader.texts.len() {
        next = reader.read_from(next);
    }
    reader.docs
}

struct Reader<'a> {
    texts: Vec<&'a str>,
    regions: Vec<Region>,
    parameters: &'a [String],
    docs: Docs,
}

impl Reader<'_> {
    /// Reads one line, or the field that starts there. Gives the index of the next line.
    fn read_from(&mut self, first: usize) -> usize {
        let start = without_bullet(self.texts[first]).trim_end();
        match self.regions[first] {
            Region::Text => {}
            Region::Code => return first + 1,
            Region::Doubtful(advice) => {
                if self.field_inside(start).is_some() {
                    self.warn(first, advice);
                }
                return first + 1;
            }
        }
        if let Some((head, text)) = other_field(start) {
            if let Some(form) = lookalike(start, self.parameters) {
                self.warn(first, &format!("write `{form}`"));
            }
            let (prose, end) = self.description(first, first + 1, text);
            self.docs.others.push(OtherField {
                head: head.to_owned(),
                prose,
            });
            return self.take(first, end);
        }
        match tag_of(start, self.parameters) {
            Ok(Some(tag)) => return self.read_field(first, tag),
            Ok(None) => self.warn_of_fields_inside(first, start),
            Err(error) => self
                .docs
                .errors
                .push((self.docs.lines[first].attribute, error)),
        }
        first + 1
    }

    fn read_field(&mut self, first: usize, tag: Tag) -> usize {
        let attribute = self.docs.lines[first].attribute;
        let has_description = matches!(tag, Tag::Parameter | Tag::Result);
        let mut text = without_bullet(self.texts[first]).trim_end().to_owned();
        let mut end = first + 1;
        // A contract may go on over lines, but the lines of a description stay apart.
        while !(has_description && field(tag, &text, attribute).is_some())
            && self.continues(first, end, tag, &text)
        {
            text = text + " " + self.texts[end].trim();
            end += 1;
        }
        match field(tag, &text, attribute) {
            Some(mut field) => {
                if has_description {
                    (field.prose, end) = self.description(first, end, &field.prose);
                }
                self.docs.fields.push(field);
            }
            // Without a colon, `:param` is most likely prose.
            None if has_description
                && !text.contains(['[', '(', '<', '>'])
                && !has_keyword_before_name(&text, self.parameters) =>
            {
                self.warn_of_fields_inside(first, &text);
                return first + 1;
            }
            None => self.docs.errors.push((attribute, near_miss(&text, tag))),
        }
        self.take(first, end)
    }

    fn continues(&self, first: usize, line: usize, tag: Tag, so_far: &str) -> bool {
        let Some(&text) = self.texts.get(line) else {
            return false;
        };
        let is_deeper = !is_blank(text) && indent(text) > depth_of(self.texts[first]);
        is_deeper && self.regions[line] == Region::Text && !self.starts_a_field(line)
            || is_joined(tag, so_far, text)
    }

    fn starts_a_field(&self, line: usize) -> bool {
        let start = without_bullet(self.texts[line]);
        self.regions[line] != Region::Code
            && (other_field(start).is_some() || !matches!(tag_of(start, self.parameters), Ok(None)))
    }

    /// The whole description of the field at `first`, which starts with `opening` and may go on at the
    /// line `from`. Gives it with the index of the line after it.
    fn description(&mut self, first: usize, from: usize, opening: &str) -> (String, usize) {
        let depth = depth_of(self.texts[first]);
        let mut end = from;
        for line in from..self.texts.len() {
            let text = self.texts[line];
            if is_blank(text) {
                continue;
            }
            let is_wrapped =
                line == end && self.regions[line] == Region::Text && is_plain_text(text);
            let is_doubtful = matches!(self.regions[line], Region::Doubtful(_));
            if is_doubtful || self.starts_a_field(line) || indent(text) <= depth && !is_wrapped {
                break;
            }
            end = line + 1;
        }

        self.warn_of_fields_inside(first, opening);
        let indents = self.texts[from..end]
            .iter()
            .filter(|text| !is_blank(text))
            .map(|text| indent(text));
        let margin = indents.filter(|indent| *indent > depth).min().unwrap_or(0);
        let mut prose = opening.to_owned();
        for line in from..end {
            let text = self.texts[line];
            if self.regions[line] == Region::Text {
                self.warn_of_fields_inside(line, text);
            }
            let extra = if indent(text) > depth {
                indent(text).saturating_sub(margin)
            } else {
                0
            };
            prose += &format!("\n{}{}", " ".repeat(extra), text.trim_start());
        }
        (prose, end)
    }

    /// How to write the first field in this prose that looks like a contract, if there is one.
    fn field_inside(&self, prose: &str) -> Option<&'static str> {
        let text = without_code(prose);
        let is_at_a_word =
            |at: &usize| !text[..*at].ends_with(|c: char| c.is_alphanumeric() || c == ':');
        let mut starts = text
            .match_indices(':')
            .map(|(at, _)| at)
            .filter(is_at_a_word);
        starts.find_map(|at| lookalike(&text[at..], self.parameters))
    }

    fn warn_of_fields_inside(&mut self, line: usize, prose: &str) {
        if let Some(form) = self.field_inside(prose) {
            self.warn(line, &format!("write `{form}` on a line of its own"));
        }
    }

    fn warn(&mut self, line: usize, advice: &str) {
        let message = format!("this looks like a contract, but is not checked: {advice}");
        self.docs
            .warnings
            .push((self.docs.lines[line].attribute, message));
    }

    fn take(&mut self, first: usize, end: usize) -> usize {
        for line in &mut self.docs.lines[first..end] {
            line.is_field = true;
        }
        end
    }
}

/// Whether Markdown would go on with a paragraph here, and not start a heading, a list or the like.
fn is_plain_text(line: &str) -> bool {
    let line = line.trim_start();
    let starts_a_list = line.len() > without_bullet(line).len() + 1;
    !starts_a_list && !line.starts_with(['#', '>', '|', '['])
}
