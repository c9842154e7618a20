//! Syntax trees to checked trees: which names are variables, what binds them, and in which order
//! the contracts that share them must run.

mod flow;
mod names;

use std::collections::BTreeMap;

use self::flow::Flow;
pub use self::names::{Sort, Variables};
use crate::ast::{Contract, Span};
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

/// What is known at each use of a variable in one contract.
#[derive(Default)]
pub struct Uses(BTreeMap<usize, Bound>);

pub struct Plan {
    pub variables: Variables,
    /// Indices of the checks, in the order in which they run.
    pub order: Vec<usize>,
    /// One for each check.
    pub uses: Vec<Uses>,
    /// The variables that are lengths or axes whenever all checks pass.
    pub sure_sizes: Vec<String>,
}

impl Uses {
    pub fn at(&self, span: Span) -> Bound {
        self.0.get(&span.start).copied().unwrap_or(Bound::Maybe)
    }

    /// The variables that checking `contract` may leave with a value that they did not have.
    pub fn newly_bound<'a>(&self, contract: &'a Contract) -> Vec<&'a str> {
        let mut names = Vec::new();
        names::walk_binders(contract, &mut |name, span| {
            if self.at(span) != Bound::Yes && !names.contains(&name) {
                names.push(name);
            }
        });
        names
    }
}

/// Resolves the variables of `checks`. Each error comes with the index of its check.
pub fn plan(checks: &mut [Check], surroundings: &Surroundings) -> Result<Plan, Vec<(usize, Error)>> {
    let variables = names::resolve(checks, surroundings)?;
    let mut flow = Flow::new(&variables, checks, surroundings);
    let order = [flow.stage(false), flow.stage(true)].concat();
    let sure_sizes = flow.sure_sizes();
    let uses = flow.finish()?;
    Ok(Plan { variables, order, uses, sure_sizes })
}
