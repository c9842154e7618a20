//! The procedural macros of `contracts-runtime`. Use them through that crate.

#![forbid(unsafe_code)]

mod arguments;
mod assertion;
mod attribute;
mod block;
mod body_sizes;
mod contracts;
mod errors;
mod expression;
mod fragment;
mod function;
mod generate;
mod inputs;
mod item;
mod markdown;
mod named;
mod off;
mod source;
mod types;
mod valid;

use proc_macro::TokenStream;

use crate::expression::Macro;
use crate::named::Inputs;
use crate::source::Build;

/// Each key names a parameter, or the result, and says what that must be.
///
/// ```
/// use contracts_runtime::contract;
///
/// #[contract(values = "list[N](finite),N>0", weights = "list[N](>=0)")]
/// fn weighted_sum(values: &[f64], weights: &[f64]) -> f64 {
///     values.iter().zip(weights).map(|(value, weight)| value * weight).sum()
/// }
///
/// assert_eq!(weighted_sum(&[1.0, 2.0], &[0.5, 0.25]), 1.0);
/// ```
///
/// On a trait, it holds for every implementation, and each of those says `#[contract(inherit)]`. On an
/// `impl` block, its keys are invariants of `self`, whose sizes the methods share.
///
/// ```
/// use contracts_runtime::contract;
///
/// #[contract]
/// trait Model {
///     #[contract(returns = "finite")]
///     fn predict(&self, input: &[f64]) -> f64;
/// }
///
/// struct Linear(Vec<f64>);
///
/// #[contract(inherit, self.0 = "list[N]")]
/// impl Model for Linear {
///     #[contract(input = "list[N]")]
///     fn predict(&self, input: &[f64]) -> f64 {
///         self.0.iter().zip(input).map(|(weight, x)| weight * x).sum()
///     }
/// }
///
/// assert_eq!(Linear(vec![2.0]).predict(&[3.0]), 6.0);
/// ```
#[proc_macro_attribute]
pub fn contract(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute::expand(arguments.into(), item.into(), Build::Checked).into()
}

/// `#[contract]`, as it is under `--cfg contracts_off`.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn __contract_off(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute::expand(arguments.into(), item.into(), Build::ContractsOff).into()
}

/// Checks locals in the middle of a body. It takes the keys and options of [`macro@contract`].
///
/// Under `#[contract]` it reads the function's sizes, and a size that it binds lasts to the end of
/// its block. Without the attribute, each statement stands alone.
///
/// ```
/// use contracts_runtime::{assert_contract, contract};
///
/// #[contract(rows = "list(list[N])")]
/// fn totals(rows: &[Vec<f64>]) -> Option<Vec<f64>> {
///     let mut totals = rows.first()?.clone();
///     for row in &rows[1..] {
///         assert_contract!(row = "list(finite)" else continue);
///         totals.iter_mut().zip(row).for_each(|(total, value)| *total += value);
///     }
///     assert_contract!(totals = "list[N]");
///     Some(totals)
/// }
///
/// assert_eq!(totals(&[vec![1.0], vec![f64::NAN], vec![2.0]]), Some(vec![3.0]));
/// ```
#[proc_macro]
pub fn assert_contract(input: TokenStream) -> TokenStream {
    assertion::expand(input.into(), Build::Checked).into()
}

/// `assert_contract!`, as it is under `--cfg contracts_off`.
#[doc(hidden)]
#[proc_macro]
pub fn __assert_contract_off(input: TokenStream) -> TokenStream {
    assertion::expand(input.into(), Build::ContractsOff).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __check(input: TokenStream) -> TokenStream {
    expression::expand(Macro::Check, input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __is_a(input: TokenStream) -> TokenStream {
    expression::expand(Macro::IsA, input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __checked(input: TokenStream) -> TokenStream {
    expression::expand(Macro::Checked(Build::Checked), input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __checked_off(input: TokenStream) -> TokenStream {
    expression::expand(Macro::Checked(Build::ContractsOff), input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __new_contract(input: TokenStream) -> TokenStream {
    named::expand(input.into(), Inputs::Unspecified).into()
}

/// `new_contract!`, as it is with the feature `proptest`.
#[doc(hidden)]
#[proc_macro]
pub fn __new_contract_with_inputs(input: TokenStream) -> TokenStream {
    named::expand(input.into(), Inputs::Specified).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __inputs(input: TokenStream) -> TokenStream {
    inputs::expand(input.into()).into()
}
