//! What goes into resolving, and what comes out.

use crate::hir::{Node, Sort, Span};

/// In how many builds a check runs. A check can only rely on those that run whenever it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Runs {
    Never,
    InDebug,
    Always,
}

/// Checks run stage by stage. Inside a stage, one that reads a variable waits for its binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// The keys of an `impl` block, inside one of its methods. They bind their sizes from `self`
    /// alone, and the method's names are nothing to them.
    Invariant,
    Entry,
    Exit,
}

/// One contract among those that share their variables.
pub struct Check {
    pub text: String,
    pub contract: Node,
    /// The parameter that it is about.
    pub parameter: Option<String>,
    pub stage: Stage,
    pub runs: Runs,
    /// Whether the call may go on without this check having passed.
    pub is_optional: bool,
    /// The indices of the checks that make it safe to evaluate this one, as `at = "<N"` does for `items[at]`.
    pub guards: Vec<usize>,
}

/// What the code round the contracts declares.
#[derive(Default)]
pub struct Surroundings {
    pub parameters: Vec<String>,
    pub const_generics: Vec<String>,
    /// Words that other contracts may use as variables, as the methods of an `impl` block may.
    pub used_elsewhere: Vec<String>,
    /// For a named contract: its size parameters. Its user may have bound any size.
    pub size_parameters: Option<Vec<String>>,
}

pub struct Plan {
    /// In the order of their first use.
    pub variables: Vec<Declaration>,
    /// In the order in which they run.
    pub steps: Vec<Step>,
    /// The variables that are lengths or axes whenever all checks pass.
    pub sure_sizes: Vec<String>,
}

#[derive(Clone)]
pub struct Declaration {
    pub name: String,
    pub sort: Sort,
}

pub struct Step {
    /// The index of its check.
    pub check: usize,
    pub turn: Turn,
    /// The check's contract, in which each use of a variable is now a bind, a read or a solve.
    pub contract: Node,
}

/// `f(N)` binds `N` if `f` is a named contract, and reads it if `f` is a predicate. Where the order
/// depends on that, the check has an early and a late step, and the compiler picks one. The spans
/// are those of the calls.
pub enum Turn {
    Only,
    IfAllAreNames(Vec<Span>),
    UnlessAllAreNames(Vec<Span>),
}
