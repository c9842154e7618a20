//! The lines of a report, and which of them are kept if there are too many.

use alloc::string::String;
use alloc::vec::Vec;

const MOST_LINES: usize = 24;
/// Deeper lines are indented no further.
const MOST_DEPTH: usize = 12;
/// How many lines are kept before and after the cause of a long report.
const ROUND_THE_CAUSE: usize = 3;

struct Line {
    depth: usize,
    text: String,
}

#[derive(Default)]
pub(super) struct Lines {
    lines: Vec<Line>,
    /// The first of the deepest lines that say what is wrong with a value.
    cause: Option<usize>,
}

impl Lines {
    pub fn push(&mut self, depth: usize, text: String) {
        self.lines.push(Line { depth, text });
    }

    pub fn push_cause(&mut self, depth: usize, text: String) {
        if self
            .cause
            .is_none_or(|cause| self.lines[cause].depth < depth)
        {
            self.cause = Some(self.lines.len());
        }
        self.push(depth, text);
    }

    /// A long report keeps its start and the lines round its cause.
    pub fn join(&self) -> String {
        let count = self.lines.len();
        let cause = self.cause.unwrap_or(0);
        let mut shown: Vec<String> = Vec::new();
        let mut end = count.min(MOST_LINES);
        if cause < end {
            shown.extend(self.lines[..end].iter().map(Line::render));
        } else {
            end = count.min(cause + ROUND_THE_CAUSE + 1);
            let round_the_cause = &self.lines[cause - ROUND_THE_CAUSE..end];
            let start = &self.lines[..MOST_LINES - 1 - round_the_cause.len()];
            shown.extend(start.iter().map(Line::render));
            shown.push("  …".into());
            shown.extend(round_the_cause.iter().map(Line::render));
        }
        if end < count {
            shown.push("  …".into());
        }
        shown.join("\n")
    }
}

impl Line {
    /// The user's text must not be able to move the cursor, or to reorder what a terminal shows.
    fn render(&self) -> String {
        let mut line = "  ".repeat(self.depth.min(MOST_DEPTH));
        for c in self.text.chars() {
            let reorders_text = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || reorders_text {
                line.extend(c.escape_default());
            } else {
                line.push(c);
            }
        }
        line
    }
}
