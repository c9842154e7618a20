//! Chooses how each variable is stored, from all its uses.

use contracts_grammar::__private::hir::{Bound, Kind, Level, Node, Part, Sort, Variable};
use contracts_grammar::__private::resolve::{Stage, Turn};

use crate::contracts::{Contracts, Step, described_part};

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// A `usize`, which this step is sure to bind and which nothing touches before.
    Usize {
        step: usize,
    },
    /// A `usize` that may be unbound. Only lengths and axes bind it.
    Size,
    /// An integer of any type.
    Integer,
    Run,
    /// A lower-case variable. All the values that it meets are still there when it is last read.
    Borrowed,
    /// Any other lower-case variable.
    Copied,
}

/// Where a use stands among all the contracts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub step: usize,
    pub start: usize,
}

pub struct Choice {
    pub storage: Storage,
    /// The use after which nothing reads the variable, if there is one.
    pub last_use: Option<Location>,
    /// Only one place may give it a value.
    pub has_one_binder: bool,
}

struct Use<'a> {
    variable: &'a Variable,
    location: Location,
    role: Role,
    reach: Reach,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Read,
    /// It stands alone for a length or an axis.
    BindsASize,
    /// It stands alone for a value, is solved for, or is passed to a name.
    BindsAnInteger,
}

/// How a check comes to a node.
#[derive(Clone, Copy)]
struct Reach {
    /// It does so whenever it passes, and only once.
    is_sure: bool,
    /// The node's value is the key's or a field of that, and no element or temporary.
    is_lasting: bool,
    is_in_callback: bool,
}

/// One choice for each of `contracts.variables`. If `sizes_are_given`, the code round the checks
/// may have bound any size.
pub fn choose(contracts: &Contracts, sizes_are_given: bool) -> Vec<Choice> {
    let mut all_uses = Vec::new();
    for (index, step) in contracts.steps.iter().enumerate() {
        collect_uses(&step.contract, index, reach_of_whole(step), &mut all_uses);
    }
    let mut choices = Vec::new();
    for declared in &contracts.variables {
        let uses: Vec<&Use<'_>> = all_uses
            .iter()
            .filter(|used| used.variable.name == declared.name)
            .collect();
        let storage = match declared.sort {
            Sort::Run => Storage::Run,
            Sort::Value if uses.iter().all(|used| used.reach.is_lasting) => Storage::Borrowed,
            Sort::Value => Storage::Copied,
            Sort::Size if sizes_are_given => Storage::Integer,
            Sort::Size => storage_of_size(&uses),
        };
        choices.push(Choice {
            storage,
            last_use: last_use(&uses),
            has_one_binder: uses.iter().filter(|used| used.role != Role::Read).count() == 1,
        });
    }
    choices
}

fn storage_of_size(uses: &[&Use<'_>]) -> Storage {
    let unsure: Vec<_> = uses
        .iter()
        .filter(|used| used.variable.bound != Bound::Yes)
        .collect();
    if unsure.iter().any(|used| used.role == Role::BindsAnInteger) {
        return Storage::Integer;
    }
    match unsure[..] {
        [only]
            if only.variable.bound == Bound::No
                && only.role == Role::BindsASize
                && only.reach.is_sure =>
        {
            Storage::Usize {
                step: only.location.step,
            }
        }
        _ => Storage::Size,
    }
}

/// A callback runs later than its place in the text says.
fn last_use(uses: &[&Use<'_>]) -> Option<Location> {
    if uses.len() > 1 && uses.iter().any(|used| used.reach.is_in_callback) {
        return None;
    }
    uses.iter().map(|used| used.location).max()
}

fn reach_of_whole(step: &Step) -> Reach {
    let source = &step.source;
    // A traced check reports the variables as it left them, and so must know which it has bound.
    let is_untraced = described_part(&step.contract).is_some();
    Reach {
        is_sure: !step.is_optional && matches!(step.turn, Turn::Only) && is_untraced,
        is_lasting: source.stage == Stage::Entry
            && (!source.calls_a_method()
                || matches!(step.contract.kind, Kind::Bind(_) | Kind::Compare { .. })),
        is_in_callback: false,
    }
}

fn collect_uses<'a>(node: &'a Node, step: usize, reach: Reach, uses: &mut Vec<Use<'a>>) {
    let mut add = |variable: &'a Variable, role| {
        let location = Location {
            step,
            start: variable.span.start,
        };
        uses.push(Use {
            variable,
            location,
            role,
            reach,
        });
    };
    if let Kind::Bind(variable) = &node.kind {
        let is_size = node.nesting.level == Level::Size;
        add(
            variable,
            if is_size {
                Role::BindsASize
            } else {
                Role::BindsAnInteger
            },
        );
    }
    for variable in node
        .kind
        .expressions()
        .into_iter()
        .flat_map(|expr| expr.variables())
    {
        let is_unknown =
            matches!(&node.kind, Kind::Solve { unknown, .. } if *unknown == variable.name);
        let may_bind = is_unknown || matches!(node.kind, Kind::Call(_));
        add(
            variable,
            if may_bind {
                Role::BindsAnInteger
            } else {
                Role::Read
            },
        );
    }
    for child in node.kind.children() {
        collect_uses(child, step, reach_inside(&node.kind, reach), uses);
    }
}

fn reach_inside(kind: &Kind, outer: Reach) -> Reach {
    let unsure = Reach {
        is_sure: false,
        ..outer
    };
    let passing = Reach {
        is_lasting: false,
        ..unsure
    };
    match kind {
        Kind::All(_) | Kind::Described { .. } | Kind::AsAxes(_) => outer,
        Kind::Shape(_)
        | Kind::Part {
            part: Part::Length | Part::Rank,
            ..
        } => Reach {
            is_lasting: false,
            ..outer
        },
        Kind::Not(_) | Kind::Any(_) | Kind::Optional(_) | Kind::Isolated(_) | Kind::Fields(_) => {
            unsure
        }
        Kind::Each { .. } | Kind::Entries { .. } | Kind::Part { .. } => passing,
        Kind::Function { .. } => Reach {
            is_in_callback: true,
            ..passing
        },
        // These hold no other node.
        Kind::Anything
        | Kind::Nothing
        | Kind::Type(_)
        | Kind::Finite
        | Kind::Compare { .. }
        | Kind::Relate { .. }
        | Kind::Bind(_)
        | Kind::Solve { .. }
        | Kind::Container(_)
        | Kind::ItemsAre(_)
        | Kind::Instance(_)
        | Kind::Call(_)
        | Kind::Matching(_)
        | Kind::Satisfying(_) => outer,
    }
}
