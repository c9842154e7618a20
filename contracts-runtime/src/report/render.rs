//! Words a failure.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::description::{Check, Host, Site, Subject};
use super::event::{Event, Problem, Step};
use super::failure::{Binding, Cause, Failure, build};
use super::lines::Lines;
use super::place::Place;
use super::seen::{Seen, cut, short_name};
use super::violation::Blame;
use crate::number::Reason;

const MOST_BRANCHES: usize = 6;
/// Past these, only the variables that the failing clause mentions are listed.
const MOST_BINDINGS: usize = 8;
/// How many characters of a long contract are shown on each side of the failing clause.
const CONTEXT: usize = 60;

pub(super) fn describe(check: &Check, events: &[Event]) -> String {
    let failure = build(events);
    let mut report = Report::default();
    report.lines.push(0, title(check));
    let start = match check.subject.root() {
        Subject::Relations { is_after: false } | Subject::LocalRelations => "it requires ".into(),
        Subject::Relations { is_after: true } => "after the call, it requires ".into(),
        root @ Subject::After { .. } => format!("after the call, {} must be ", Place::of(root)),
        root => format!("{} must be ", Place::of(root)),
    };
    if let Some(failure) = &failure {
        report.heading(&start, check.text, failure.site);
        let context = Context {
            place: Place::of(&check.subject),
            contract: check.text,
            depth: 1,
        };
        report.tasks.push(Task::Failure(failure, context));
        report.run_tasks();
    }
    report.lines.join()
}

fn title(check: &Check) -> String {
    let Some(Host {
        name, implementor, ..
    }) = check.host
    else {
        return "contract violated".into();
    };
    let function = match implementor {
        Some(implementor) => format!("{}::{name}", short_name(implementor)),
        None => name.into(),
    };
    match check.subject.blame() {
        Blame::Caller => format!("contract violated by the caller of `{function}`"),
        Blame::Function => format!("contract violated by `{function}`"),
    }
}

#[derive(Default)]
struct Report<'a> {
    lines: Lines,
    /// Shapes and variables that have been given already.
    facts: BTreeSet<String>,
    /// What is left to write, with the next task last. A failure may be nested as deep as the data
    /// is, and so does not recurse.
    tasks: Vec<Task<'a>>,
}

enum Task<'a> {
    Failure(&'a Failure, Context),
    Line { depth: usize, text: String },
    Fact { depth: usize, text: String },
}

/// Where a failure stands.
#[derive(Clone)]
struct Context {
    /// The value that its contract is about.
    place: Place,
    contract: &'static str,
    depth: usize,
}

/// The part of a value that has failed.
struct Located {
    place: Place,
    /// The innermost element or field on the way there.
    element: Option<Place>,
    /// A sentence on the innermost array on the way there.
    array: Option<String>,
}

fn locate(failure: &Failure, whole: &Place) -> Located {
    let mut located = Located {
        place: whole.clone(),
        element: None,
        array: None,
    };
    for (step, container) in failure.steps.iter().rev() {
        if let Seen::Array(..) = container {
            located.array = Some(format!("{} is {container}", located.place));
        }
        located.place = located.place.step(step, container);
        if matches!(
            step,
            Step::Item(_) | Step::Key(_) | Step::Entry(_) | Step::Member(_)
        ) {
            located.element = Some(located.place.clone());
        }
    }
    located
}

impl<'a> Report<'a> {
    fn run_tasks(&mut self) {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Failure(failure, context) => self.failure(failure, &context),
                Task::Line { depth, text } => self.lines.push(depth, text),
                Task::Fact { depth, text } => {
                    if self.facts.insert(text.clone()) {
                        self.lines.push(depth, text);
                    }
                }
            }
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
        self.lines
            .push(1, format!("{start}{before}{clause}{after}"));
        if !before.is_empty() || !after.is_empty() {
            let column = start.chars().count() + before.chars().count();
            self.lines
                .push(1, " ".repeat(column) + &"^".repeat(clause.chars().count()));
        }
    }

    /// Writes the failure's own line, and leaves what goes under it as tasks.
    fn failure(&mut self, failure: &'a Failure, context: &Context) {
        let Context {
            contract, depth, ..
        } = *context;
        let located = locate(failure, &context.place);
        let place = &located.place;
        let clause = clause_at(contract, failure.site);
        let tally = match failure.tally {
            Some((1, total)) => format!(" (1 of {total} elements fails)"),
            Some((failing, total)) => format!(" ({failing} of {total} elements fail)"),
            None => String::new(),
        };
        let nested = |contract| {
            move |inner| {
                Task::Failure(
                    inner,
                    Context {
                        place: place.clone(),
                        contract,
                        depth: depth + 1,
                    },
                )
            }
        };

        let mut below = Vec::new();
        match &failure.cause {
            Cause::Fault {
                problem,
                seen,
                shown,
                note,
            } => {
                let sentence = sentence(&located, *problem, seen, shown.as_deref(), &clause);
                let colon = if note.is_empty() { "" } else { ": " };
                self.lines
                    .push_cause(depth, format!("{sentence}{colon}{note}{tally}"));
            }
            Cause::Branches(branches) => {
                if let Some(value) = plain_mismatch(branches) {
                    let choices = choices(branches, contract, &clause);
                    self.lines.push_cause(
                        depth,
                        format!("{place} is {value}, which is {choices}{tally}"),
                    );
                } else {
                    self.lines
                        .push(depth, format!("{place} fits no branch{tally}:"));
                    below.extend(branches.iter().take(MOST_BRANCHES).map(nested(contract)));
                    if branches.len() > MOST_BRANCHES {
                        let text = format!("and {} more", branches.len() - MOST_BRANCHES);
                        below.push(Task::Line {
                            depth: depth + 1,
                            text,
                        });
                    }
                }
            }
            Cause::Named { name, text, inner } => {
                let definition = cut(&one_line(text), 80);
                self.lines.push(
                    depth,
                    format!("{place} is not `{name}`, which is {definition}{tally}:"),
                );
                below.extend(inner.iter().map(nested(text)));
            }
            Cause::Described { text, inner } => {
                self.lines
                    .push(depth, format!("{place} is not {}{tally}:", cut(text, 120)));
                below.extend(inner.iter().map(nested(contract)));
            }
        }
        let facts = located
            .array
            .iter()
            .cloned()
            .chain(bindings(failure, contract));
        below.extend(facts.map(|text| Task::Fact { depth, text }));
        self.tasks.extend(below.into_iter().rev());
    }
}

fn choices(branches: &[Failure], contract: &str, whole: &str) -> String {
    match branches {
        [one, other] => format!(
            "neither {} nor {}",
            clause_at(contract, one.site),
            clause_at(contract, other.site)
        ),
        _ => format!("none of {whole}"),
    }
}

/// A line for each variable and `$value` that is worth one.
fn bindings(failure: &Failure, contract: &str) -> Vec<String> {
    let [_, clause, _] = split(contract, failure.site);
    let mut lines = Vec::new();
    for (index, Binding { name, seen, origin }) in failure.bindings.iter().enumerate() {
        if index >= MOST_BINDINGS && !clause.contains(name) {
            continue;
        }
        match (seen, origin) {
            (Seen::Nothing, None) => {}
            (Seen::Nothing, Some(origin)) => lines.push(format!("{name} is from {origin}")),
            (_, None) => lines.push(format!("{name} = {seen}")),
            (_, Some(origin)) => lines.push(format!("{name} = {seen}, from {origin}")),
        }
    }
    lines
}

fn sentence(
    located: &Located,
    problem: Problem,
    seen: &Seen,
    shown: Option<&str>,
    clause: &str,
) -> String {
    let place = &located.place;
    let is = match (seen, shown) {
        (_, Some(text)) => format!("{place} is {text}"),
        // `1 is not float` would puzzle.
        (
            Seen::Number {
                type_name: Some(name),
                ..
            },
            _,
        ) if problem == Problem::WrongType => {
            format!("{place} is {seen} of type {}", short_name(name))
        }
        _ => format!("{place} is {seen}"),
    };
    // For the sentences that are about the clause, and so would not name the element.
    let at = match &located.element {
        Some(element) => format!(" for {element}"),
        None => String::new(),
    };
    match (problem, seen) {
        (Problem::Unbound(name), _) => {
            format!("{clause} reads {name}, which was not bound in this call{at}")
        }
        (Problem::Undefined(reason), _) => match reason {
            Reason::Unbound => {
                format!("{clause} reads a variable that was not bound in this call{at}")
            }
            Reason::NotANumber => {
                format!("{clause} does arithmetic on something that is not a real number{at}")
            }
            Reason::Overflow => format!("{clause} overflows{at}"),
            Reason::DivisionByZero => format!("{clause} divides by zero{at}"),
        },
        (Problem::DifferentKinds, Seen::Nothing) => {
            format!("{clause} compares values of different kinds{at}")
        }
        (Problem::OwnOperator, Seen::Nothing) => {
            format!("{clause} is false{at} by the type's own comparison")
        }
        (Problem::OwnOperator, _) => {
            format!("{is}, which is not {clause} by its type's own comparison")
        }
        (_, Seen::Nothing) => format!("{clause} is false{at}"),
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
            format!("an argument of {clause} has no value, or one that its type cannot hold{at}")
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
