//! What the macros' output calls. Not public API: it may change in any release.

mod arithmetic;
mod body;
mod call;
mod class;
mod compare;
mod counts;
mod elements;
mod enforce;
pub mod expect;
mod held;
mod instance;
pub mod keywords;
mod lens;
mod members;
mod named;
mod number;
mod path;
mod probe;
mod report;
mod scalar;
pub mod scan;
mod shape;
mod trace;
mod variables;
mod view;

pub use core::borrow::Borrow;
pub use core::clone::Clone;
pub use core::convert::identity;
pub use core::marker::{PhantomData, Sized};
pub use core::option::Option::{None, Some};
pub use core::panic::Location;
pub use core::primitive::{bool, str, usize};
pub use core::result::Result::{Err, Ok};
pub use core::{cfg, ops};

#[cfg(not(contracts_off))]
pub use contracts_macros::__checked as checked;
#[cfg(contracts_off)]
pub use contracts_macros::__checked_off as checked;
pub use contracts_macros::{__check as check, __is_a as is_a, __new_contract as new_contract};

pub use self::body::*;
pub use self::call::*;
pub use self::class::*;
pub use self::compare::*;
pub use self::counts::*;
pub use self::elements::*;
pub use self::enforce::*;
pub use self::held::*;
pub use self::instance::*;
pub use self::lens::*;
pub use self::members::*;
pub use self::named::*;
pub use self::number::*;
pub use self::path::*;
pub use self::probe::*;
pub use self::report::*;
pub use self::scalar::*;
pub use self::shape::*;
pub use self::trace::*;
pub use self::variables::*;
pub use self::view::*;
pub use crate::types::{Primitive, Unknown};
