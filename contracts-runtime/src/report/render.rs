//! Words a failure.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::description::{Check, Host, Site, Subject};
use super::event::{Event, Problem};
use super::failure::{Binding, Cause, Failure, build};
use super::place::Place;
use super::seen::{Seen, cut, short_name};
use super::violation::Blame;
use crate::number::Reason;

const MOST_LINES: usize = 24;
const MOST_BRANCHES: usize = 6;
const MOST_BINDINGS: usize = 8;
/// How many characters of a long contract are shown on each side of the failing clause.
const CONTEXT: usize = 60;

pub(super) fn describe(check: &Check, events: &[Event]) -> String {
    let mut report = Report {
        lines: Vec::from([title(check)]),
        facts: Vec::new(),
    };
    let start = match check.subject.root() {
        Subject::Relations { is_after: false } => "it requires ".into(),
        Subject::Relations { is_after: true } => "after the call, it requires ".into(),
        root @ Subject::After { .. } => format!("after the call, {} must be ", Place::of(root)),
        root => format!("{} must be ", Place::of(root)),
    };
    if let Some(failure) = build(events) {
        report.heading(&start, check.text, failure.site);
        report.failure(&failure, &Place::of(&check.subject), check.text, 1);
    }
    if report.lines.len() > MOST_LINES {
        report.lines.truncate(MOST_LINES);
        report.lines.push("  …".into());
    }
    report.lines.join("\n")
}

fn title(check: &Check) -> String {
    let function = match check.host {
        Host::Expression => return "contract violated".into(),
        Host::Function { name, .. } => name.into(),
        Host::Method {
            name, implementor, ..
        } => format!("{}::{name}", short_name(implementor())),
    };
    match check.subject.blame() {
        Blame::Caller => format!("contract violated by the caller of `{function}`"),
        Blame::Function => format!("contract violated by `{function}`"),
    }
}

struct Report {
    lines: Vec<String>,
    /// Shapes and variables that have been given already.
    facts: Vec<String>,
}

impl Report {
    fn line(&mut self, depth: usize, text: &str) {
        let mut line = "  ".repeat(depth);
        for c in text.chars() {
            let reorders_text = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || reorders_text {
                line.extend(c.escape_default())
            } else {
                line.push(c)
            }
        }
        self.lines.push(line);
    }

    fn fact(&mut self, depth: usize, fact: String) {
        if !self.facts.contains(&fact) {
            self.line(depth, &fact);
            self.facts.push(fact);
        }
    }

    /// The contract, with carets under a clause unless that is all of it.
    fn heading(&mut self, start: &str, contract: &str, site: Site) {
        let [before, clause, after] = split(contract, site);
        let skipped = before.chars().count().saturating_sub(CONTEXT);
        let before: String = (skipped > 0)
            .then_some('…')
            .into_iter()
            .chain(before.chars().skip(skipped))
            .collect();
        let clause = cut(&clause, CONTEXT);
        let after = cut(&after, CONTEXT);
        self.line(1, &format!("{start}{before}{clause}{after}"));
        if !before.is_empty() || !after.is_empty() {
            let column = start.chars().count() + before.chars().count();
            self.line(
                1,
                &(" ".repeat(column) + &"^".repeat(clause.chars().count())),
            );
        }
    }

    fn failure(&mut self, failure: &Failure, outer: &Place, contract: &str, depth: usize) {
        if self.lines.len() > MOST_LINES {
            return;
        }
        let mut place = outer.clone();
        let mut array = None;
        for (step, container) in failure.steps.iter().rev() {
            if let Seen::Array(..) = container {
                array = Some(format!("{place} is {container}"));
            }
            place = place.step(step, container);
        }
        let tally = match failure.tally {
            Some((1, total)) => format!(" (1 of {total} elements fails)"),
            Some((failing, total)) => format!(" ({failing} of {total} elements fail)"),
            None => String::new(),
        };
        let clause = clause_at(contract, failure.site);
        match &failure.cause {
            Cause::Fault {
                problem,
                seen,
                shown,
                note,
            } => {
                let sentence = sentence(&place, *problem, seen, shown.as_deref(), &clause);
                self.line(
                    depth,
                    &format!(
                        "{sentence}{}{note}{tally}",
                        if note.is_empty() { "" } else { ": " }
                    ),
                );
            }
            Cause::Branches(branches) => match plain_mismatch(branches) {
                Some(value) => {
                    let choices = match &branches[..] {
                        [one, other] => {
                            format!(
                                "neither {} nor {}",
                                clause_at(contract, one.site),
                                clause_at(contract, other.site)
                            )
                        }
                        _ => format!("none of {clause}"),
                    };
                    self.line(
                        depth,
                        &format!("{place} is {value}, which is {choices}{tally}"),
                    );
                }
                None => {
                    self.line(depth, &format!("{place} fits no branch{tally}:"));
                    for branch in branches.iter().take(MOST_BRANCHES) {
                        self.failure(branch, &place, contract, depth + 1);
                    }
                    if branches.len() > MOST_BRANCHES {
                        self.line(
                            depth + 1,
                            &format!("and {} more", branches.len() - MOST_BRANCHES),
                        );
                    }
                }
            },
            Cause::Named { name, text, inner } => {
                self.line(
                    depth,
                    &format!(
                        "{place} is not `{name}`, which is {}{tally}:",
                        cut(&one_line(text), 80)
                    ),
                );
                for inner in inner {
                    self.failure(inner, &place, text, depth + 1);
                }
            }
            Cause::Described { text, inner } => {
                self.line(depth, &format!("{place} is not {}{tally}:", cut(text, 120)));
                for inner in inner {
                    self.failure(inner, &place, contract, depth + 1);
                }
            }
        }
        if let Some(array) = array {
            self.fact(depth, array);
        }
        for Binding { name, seen, origin } in failure.bindings.iter().take(MOST_BINDINGS) {
            match (seen, origin) {
                (Seen::Nothing, None) => {}
                (Seen::Nothing, Some(origin)) => {
                    self.fact(depth, format!("{name} is from {origin}"))
                }
                (_, None) => self.fact(depth, format!("{name} = {seen}")),
                (_, Some(origin)) => self.fact(depth, format!("{name} = {seen}, from {origin}")),
            }
        }
    }
}

fn sentence(
    place: &Place,
    problem: Problem,
    seen: &Seen,
    shown: Option<&str>,
    clause: &str,
) -> String {
    let is = match (seen, shown) {
        (_, Some(text)) => format!("{place} is {text}"),
        // `1 is not float` would puzzle.
        (Seen::Number(number, Some(name)), _) if problem == Problem::WrongType => {
            format!("{place} is {number} of type {}", short_name(name))
        }
        _ => format!("{place} is {seen}"),
    };
    match (problem, seen) {
        (Problem::Unbound(name), _) => {
            format!("{clause} reads {name}, which was not bound in this call")
        }
        (Problem::Undefined(reason), _) => match reason {
            Reason::Unbound => format!("{clause} reads a variable that was not bound in this call"),
            Reason::NotANumber => {
                format!("{clause} does arithmetic on something that is not a real number")
            }
            Reason::Overflow => format!("{clause} overflows"),
            Reason::DivisionByZero => format!("{clause} divides by zero"),
        },
        (Problem::DifferentKinds, Seen::Nothing) => {
            format!("{clause} compares values of different kinds")
        }
        (_, Seen::Nothing) => format!("{clause} is false"),
        (Problem::WrongRank { rank, or_more }, _) => {
            format!(
                "{is}, but {clause} has rank {rank}{}",
                if or_more { " or more" } else { "" }
            )
        }
        (Problem::RuledOut, _) => format!("{is}, which {clause} rules out"),
        (Problem::Mismatch | Problem::WrongType | Problem::DifferentKinds, _) => {
            format!("{is}, which is not {clause}")
        }
        (Problem::Rejected, _) => format!("{is}, which fails {clause}"),
        (Problem::NotAnInteger, _) => format!("{is}, but {clause} stands for an integer"),
        (Problem::NoSolution(name), _) => {
            format!("{is}, which is not {clause} for any whole {name} from 0 up")
        }
        (Problem::WrongElements, _) => format!("{is}, whose elements cannot be {clause}"),
        (Problem::WrongRun, _) => format!("{is}, which does not have the axes {clause}"),
        (Problem::Missing, _) => format!("{is}, which has no `{clause}`"),
        (Problem::BadArgument, _) => {
            format!("an argument of {clause} has no value, or one that its type cannot hold")
        }
        (Problem::Unreadable, _) => format!("{is}, whose elements could not be read"),
        (Problem::Changed, _) => format!("{place} changed while it was checked"),
    }
}

/// The value, if all that the branches have to say is that it is not they.
fn plain_mismatch(branches: &[Failure]) -> Option<String> {
    let mut value = None;
    for branch in branches {
        let Cause::Fault {
            problem: Problem::Mismatch | Problem::DifferentKinds | Problem::RuledOut,
            seen,
            shown,
            ..
        } = &branch.cause
        else {
            return None;
        };
        if !branch.steps.is_empty() || !branch.bindings.is_empty() || matches!(seen, Seen::Nothing)
        {
            return None;
        }
        value = shown.clone().or(value).or_else(|| Some(seen.to_string()));
    }
    value
}

fn one_line(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}

/// A contract before, at and after a clause.
fn split(contract: &str, site: Site) -> [String; 3] {
    let start = usize::from(site.start);
    let end = usize::from(site.end);
    [
        contract.get(..start),
        contract.get(start..end),
        contract.get(end..),
    ]
    .map(|part| one_line(part.unwrap_or_default()))
}

fn clause_at(contract: &str, site: Site) -> String {
    cut(&split(contract, site)[1], CONTEXT)
}
