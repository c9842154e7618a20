//! Puts a trace's events back together.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::description::Site;
use super::event::{Event, Problem, Step};
use super::seen::Seen;

/// Why one contract failed.
pub(super) struct Failure {
    pub site: Site,
    pub cause: Cause,
    /// From the part that failed out to the contract's value.
    pub steps: Vec<(Step, Seen)>,
    /// How many elements fail, and of how many.
    pub tally: Option<(usize, usize)>,
    pub bindings: Vec<Binding>,
}

/// A variable or a `$value`, as a report lists it.
pub(super) struct Binding {
    pub name: &'static str,
    pub seen: Seen,
    pub origin: Option<&'static str>,
}

pub(super) enum Cause {
    Fault {
        problem: Problem,
        seen: Seen,
        shown: Option<String>,
        note: String,
    },
    Branches(Vec<Failure>),
    Named {
        name: &'static str,
        text: &'static str,
        inner: Vec<Failure>,
    },
    Described {
        text: &'static str,
        inner: Vec<Failure>,
    },
}

pub(super) fn build(events: &[Event]) -> Option<Failure> {
    let mut stack: Vec<Failure> = Vec::new();
    for event in events {
        let mut last = |count: usize| stack.split_off(stack.len().saturating_sub(count));
        let (site, cause) = match *event {
            Event::Fault {
                site,
                problem,
                seen,
            } => (
                site,
                Cause::Fault {
                    problem,
                    seen,
                    shown: None,
                    note: String::new(),
                },
            ),
            Event::Branches { site, count } => {
                // Branches without Rust code are explained last.
                let mut branches = last(count);
                branches.sort_unstable_by_key(|branch| branch.site.start);
                (site, Cause::Branches(branches))
            }
            Event::Named { site, name, text } => (
                site,
                Cause::Named {
                    name,
                    text,
                    inner: last(1),
                },
            ),
            Event::Described(text) => {
                let inner = last(1);
                (inner.first()?.site, Cause::Described { text, inner })
            }
            detail => {
                stack.last_mut()?.add(detail);
                continue;
            }
        };
        stack.push(Failure {
            site,
            cause,
            steps: Vec::new(),
            tally: None,
            bindings: Vec::new(),
        });
    }
    stack.pop()
}

impl Failure {
    fn add(&mut self, detail: Event) {
        match (detail, &mut self.cause) {
            (Event::Shown(text), Cause::Fault { shown, .. }) => *shown = Some(text.to_string()),
            (Event::Note(part), Cause::Fault { note, .. }) => note.push_str(&part.to_string()),
            (Event::Within { step, container }, _) => self.steps.push((step, container)),
            (Event::Tally { failing, total }, _) => {
                self.tally = self.tally.or(Some((failing, total)))
            }
            (Event::Bound { name, origin, seen }, _) => {
                // A comparison may have given the value's `Debug` text already, which says more.
                let shown = self
                    .bindings
                    .iter_mut()
                    .find(|known| known.name == name && matches!(known.seen, Seen::Text(_)));
                match shown {
                    Some(shown) => shown.origin = origin,
                    None => self.bindings.push(Binding { name, seen, origin }),
                }
            }
            _ => {}
        }
    }
}
