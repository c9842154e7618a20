//! What the macros' output calls. Not public API: it may change in any release.

pub use core::any::type_name;
pub use core::clone::Clone;
pub use core::convert::identity;
pub use core::marker::{PhantomData, Sized};
pub use core::mem::swap;
pub use core::option::Option::{self, None, Some};
pub use core::panic::Location;
pub use core::primitive::{bool, str, u64, usize};
pub use core::result::Result::{Err, Ok};
pub use core::{cfg, ops};

pub use alloc::borrow::ToOwned;
pub use alloc::boxed::Box;
#[cfg(not(contracts_off))]
pub use contracts_macros::__checked as checked;
#[cfg(contracts_off)]
pub use contracts_macros::__checked_off as checked;
#[cfg(not(feature = "proptest"))]
pub use contracts_macros::__new_contract as new_contract;
pub use contracts_macros::{__check as check, __is_a as is_a};
#[cfg(feature = "proptest")]
pub use contracts_macros::{__inputs as strategy, __new_contract_with_inputs as new_contract};

#[cfg(feature = "proptest")]
pub mod inputs {
    pub use crate::inputs::{
        Axis, Entry, First, Key, Known, Made, NamedSpec, Question, Recipe, Relation, Reply, Rest,
        Spec, Specified, Term, given, of, outline, result_of, run_test, source, vec,
    };
}

pub use crate::__write_the_lifetime_in_the_result_type_or_move_this_method_to_another_block;
pub use crate::check::body::{Fallible, Question, absent, convert, never, outcome, returns, run};
pub use crate::check::call::{Call, FromLetter, apply, argument, first_of, variant};
pub use crate::check::compare::{pair, scalars};
pub use crate::check::each::Each;
pub use crate::check::early::{OneOf, early, lazy};
pub use crate::check::enforce::{fail, violation, warn};
pub use crate::check::faults::side_of;
pub use crate::check::finite::{Finite, FiniteNumber};
pub use crate::check::future::{example_of_watched, then};
pub use crate::check::in_names::Keeps;
pub use crate::check::instance::{Level, type_of};
pub use crate::check::invariants::{Checking, are_invariants_due, find};
pub use crate::check::named::{
    Definition, Fits, ForType, Holds, NameTest, Named, NoName, Reaches, Sizes, Takes, expect_name,
    fallback, hints, is_same_type, use_name,
};
pub use crate::check::pace::{FirstApart, InPairs, OneByOne};
pub use crate::check::part::{BorrowPart, part};
pub use crate::check::recast::fitting;
pub use crate::check::resolve::{NameSlot, Resolve, Usage, callee, resolve};
pub use crate::check::variables::{Frame, Scope, Variable};
pub use crate::inspect::needs;
pub use crate::inspect::operators::Operators;
pub use crate::inspect::tree::aliases::{
    Fields, First, ItemTree, KeyTree, Kind, MappedTree, OperatorsOf, Optional, Rest, SightOf,
    Target,
};
pub use crate::inspect::{
    Axes, Everything, Items, No, Optionals, References, SIZE, Sight, Tree, View, Yes, probe, strip,
};

pub use crate::number::operation;
pub use crate::number::{
    Class, Comparator, Decimal, Number, Operand, Operator, Quoted, int, relate,
};
pub use crate::report::description::{Clause, InTrait, NO_NAMES, Name, Site};
pub use crate::report::{Problem, Step, Trace, copied, debugger};
pub use crate::scan::{
    AsRange, Both, Either, Eq, Ge, Gt, Interval, IsFinite, IsNan, Lane, Le, Lt, Nan, Ne, Not,
    Point, Test, Typed, Unscanned, Within,
};
