//! Syntax trees to checked trees: which names are variables, what binds them, and in which order
//! the contracts that share them must run.

mod flow;
mod names;
mod order;
mod solve;

use std::collections::BTreeMap;

pub use self::names::{Sort, Variables, mentions};
use self::order::Schedule;
use crate::ast::{Contract, Form, Rust, Span};
use crate::error::Error;

/// In how many builds a check runs. A check can only rely on those that run whenever it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Runs {
    Never,
    InDebug,
    Always,
}

/// One contract among those that share their variables.
pub struct Check {
    pub text: String,
    pub contract: Contract,
    /// The parameter that it is about.
    pub parameter: Option<String>,
    /// Whether it runs after the function's body.
    pub on_exit: bool,
    pub runs: Runs,
    /// Whether the call may go on without this check having passed.
    pub is_optional: bool,
}

/// What the code round the contracts declares.
#[derive(Default)]
pub struct Surroundings {
    pub parameters: Vec<String>,
    pub const_generics: Vec<String>,
    /// For a named contract: its size parameters. Its user may have bound any size.
    pub size_parameters: Option<Vec<String>>,
}

/// Whether a variable has a value at one place in a contract.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    No,
    Maybe,
    Yes,
}

/// What is known at each use of a variable in one contract. The keys are where the uses start.
#[derive(Default)]
pub struct Uses {
    bound: BTreeMap<usize, Bound>,
    /// The sizes that solve for a variable.
    solved: BTreeMap<usize, String>,
}

pub struct Plan {
    pub variables: Variables,
    /// In the order in which they run.
    pub steps: Vec<Step>,
    /// The variables that are lengths or axes whenever all checks pass.
    pub sure_sizes: Vec<String>,
}

pub struct Step {
    /// The index of its check.
    pub check: usize,
    pub turn: Turn,
    pub uses: Uses,
}

/// `f(N)` binds `N` if `f` is a named contract, and reads it if `f` is a predicate. Where the order
/// depends on that, the check has two steps, and the compiler picks one.
pub enum Turn {
    Only,
    IfAllAreNames(Vec<Rust>),
    UnlessAllAreNames(Vec<Rust>),
}

impl Uses {
    pub fn at(&self, span: Span) -> Bound {
        self.bound.get(&span.start).copied().unwrap_or(Bound::Maybe)
    }

    /// The variable that a length or an axis solves for.
    pub fn solved_in(&self, size: &Contract) -> Option<&str> {
        let Form::Bare(expr) = &size.form else {
            return None;
        };
        self.solved.get(&expr.span.start).map(String::as_str)
    }

    /// The variables that checking `contract` may leave with a value that they did not have.
    pub fn newly_bound<'a>(&'a self, contract: &'a Contract) -> Vec<&'a str> {
        let binders = names::binders(contract)
            .into_iter()
            .filter(|(_, span)| self.at(*span) != Bound::Yes);
        let mut names: Vec<&str> = binders.map(|(name, _)| name).collect();
        names::walk_outlasting(contract, &mut |size| names.extend(self.solved_in(size)));
        names.sort_unstable();
        names.dedup();
        names
    }
}

/// Resolves the variables of `checks`. Each error comes with the index of its check.
pub fn plan(
    checks: &mut [Check],
    surroundings: &Surroundings,
) -> Result<Plan, Vec<(usize, Error)>> {
    let variables = names::resolve(checks, surroundings)?;
    let (steps, sure_sizes) = Schedule::new(&variables, checks, surroundings).finish()?;
    Ok(Plan {
        variables,
        steps,
        sure_sizes,
    })
}
