//! The lines of a doc comment, and which of them are code.
//!
//! A comment is read both as Markdown and as Sphinx would read it. What either takes for code is
//! skipped, and where they disagree, a field gets a warning.

/// What a line is part of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Region {
    Text,
    /// A fence that closes, a literal block or an HTML comment.
    Code,
    /// It may be either. This says what to change.
    Doubtful(&'static str),
}

const TILDE_HEADING: &str =
    "to Markdown the tildes above it open a code block, so write that heading with `#`";
const LEFT_OPEN: &str = "a code fence or an HTML comment above it is left open, so close that";

/// The lines of one attribute, less the stars down the side of a `/** */` comment.
pub(super) fn split(text: &str) -> Vec<&str> {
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

pub(super) fn indent(line: &str) -> usize {
    line.chars()
        .take_while(|c| c.is_whitespace())
        .map(|c| if c == '\t' { 4 } else { 1 })
        .sum()
}

pub(super) fn without_bullet(line: &str) -> &str {
    let line = line.trim_start();
    let numbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let bullet = if numbered.len() < line.len() {
        numbered.strip_prefix(['.', ')'])
    } else {
        line.strip_prefix(['-', '*', '+', '•'])
    };
    bullet.map_or(line, str::trim_start)
}

pub(super) fn is_blank(line: &str) -> bool {
    line.trim().is_empty()
}

/// The region of each line.
pub(super) fn regions(lines: &[&str]) -> Vec<Region> {
    let mut regions = Vec::new();
    while regions.len() < lines.len() {
        let (above, rest) = lines.split_at(regions.len());
        if let Some((length, region)) =
            fence(above.last().copied(), rest).or_else(|| html_comment(rest))
        {
            regions.extend(std::iter::repeat_n(region, length));
        } else {
            regions.push(Region::Text);
            regions.extend(std::iter::repeat_n(Region::Code, literal_block(rest)));
        }
    }
    regions
}

/// If the first line opens a fence: how many lines that takes.
fn fence(above: Option<&str>, lines: &[&str]) -> Option<(usize, Region)> {
    let opening = without_bullet(lines[0]).trim_end();
    let mark = opening
        .chars()
        .next()
        .filter(|mark| ['`', '~'].contains(mark))?;
    let run = |line: &str| line.len() - line.trim_start_matches(mark).len();
    let length = run(opening);
    if length < 3 || opening[length..].contains('`') {
        return None;
    }
    let closes = |line: &&str| {
        let line = without_bullet(line).trim_end();
        run(line) >= length && run(line) == line.len()
    };
    let is_title = |title: &str| {
        !title.is_empty() && !title.ends_with([':', '.']) && title.chars().count() <= length
    };
    let is_underline =
        mark == '~' && length == opening.len() && above.map(str::trim).is_some_and(is_title);
    let closing = lines[1..].iter().position(closes);
    let region = match closing {
        _ if is_underline => Region::Doubtful(TILDE_HEADING),
        Some(_) => Region::Code,
        None => Region::Doubtful(LEFT_OPEN),
    };
    Some((closing.map_or(lines.len(), |closing| closing + 2), region))
}

/// The same for an HTML comment that starts its line.
fn html_comment(lines: &[&str]) -> Option<(usize, Region)> {
    if !lines[0].trim_start().starts_with("<!--") {
        return None;
    }
    Some(match lines.iter().position(|line| line.contains("-->")) {
        Some(last) => (last + 1, Region::Code),
        None => (lines.len(), Region::Doubtful(LEFT_OPEN)),
    })
}

/// How many of the lines after the first are a block that it starts, with `::` or as a directive.
fn literal_block(lines: &[&str]) -> usize {
    let first = lines[0].trim();
    let is_directive = first.starts_with(".. ") && first.contains("::");
    let announces_code = first.ends_with("::") && lines.get(1).is_some_and(|line| is_blank(line));
    if !is_directive && !announces_code {
        return 0;
    }
    let depth = depth_of(lines[0]);
    let is_inside = |line: &&&str| is_blank(line) || indent(line) > depth;
    lines[1..].iter().take_while(is_inside).count()
}

/// A line that is indented further than this belongs to the given one.
pub(super) fn depth_of(line: &str) -> usize {
    // `///:type` is no less indented than the `/// Prose` after it.
    indent(line).max(1)
}

/// The line without its inline code and its HTML comments.
pub(super) fn without_code(line: &str) -> String {
    let mut text = String::new();
    let mut rest = line;
    while let Some(start) = rest.find(['`', '<']) {
        let (before, from_mark) = rest.split_at(start);
        text.push_str(before);
        let ticks = from_mark.len() - from_mark.trim_start_matches('`').len();
        let (opening, closing) = match ticks {
            0 => ("<!--", "-->"),
            _ => (&from_mark[..ticks], &from_mark[..ticks]),
        };
        // A contract may stand in backticks after its tag.
        let is_contract = before.trim_end().ends_with(':');
        match from_mark
            .strip_prefix(opening)
            .and_then(|inside| inside.split_once(closing))
        {
            Some((inside, after)) => {
                text.push_str(if is_contract && ticks > 0 { inside } else { "" });
                rest = after;
            }
            None => {
                text.push_str(&from_mark[..ticks.max(1)]);
                rest = &from_mark[ticks.max(1)..];
            }
        }
    }
    text + rest
}
