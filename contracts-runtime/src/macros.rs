//! The function-like macros. Going through `macro_rules!` tells them where this crate is.

/// Checks a value, and gives `Result<Sizes, Violation>`. The value is only borrowed.
///
/// `Sizes` has a `usize` field for each variable that a length or an axis is sure to bind. This
/// check stays in under `--cfg contracts_off`.
///
/// ```
/// use contracts_runtime::check;
///
/// let rows = [[1, 2, 3], [4, 5, 6]];
/// assert_eq!(check!("list[N](list(>0))", rows)?.N, 2);
/// assert!(check!("list(list(>1))", rows).is_err());
/// # Ok::<(), contracts_runtime::Violation>(())
/// ```
#[macro_export]
macro_rules! check {
    ($($input:tt)*) => {
        $crate::__private::check!($crate, $($input)*)
    };
}

/// Whether a contract holds for a value. The value is only borrowed.
///
/// A type that cannot match gives `false`. This check stays in under `--cfg contracts_off`.
///
/// ```
/// use contracts_runtime::is_a;
///
/// assert!(is_a!("list[2](0..=1)", [0.0, 0.5]));
/// assert!(!is_a!("list", "text"));
/// ```
#[macro_export]
macro_rules! is_a {
    ($($input:tt)*) => {
        $crate::__private::is_a!($crate, $($input)*)
    };
}

/// Gives back a value, or panics if a contract does not hold for it.
///
/// Under a contract `fn(…) -> …`, it gives a closure that checks each call.
///
/// ```
/// use contracts_runtime::checked;
///
/// let weights = checked!("list[>0](>=0)", vec![0.5, 1.5]);
/// let halve = checked!("fn(>0) -> >0", |n: u32| n / 2);
/// assert_eq!((weights.len(), halve(4)), (2, 2));
/// ```
#[macro_export]
macro_rules! checked {
    ($($input:tt)*) => {
        $crate::__private::checked!($crate, $($input)*)
    };
}

/// Gives a contract a name, which is imported like any other item.
///
/// - `name = "…"` serves every type that fits.
/// - `name for Type = "…"` serves one type. `attr`, `matching`, `satisfying`, `converting` and
///   predicates need this.
/// - `name(H, W) = "…"` has size parameters, which bind or read its user's variables.
///
/// ```
/// use contracts_runtime::{is_a, new_contract};
///
/// struct Person {
///     age: u8,
/// }
///
/// new_contract!(
///     /// Between none and all.
///     pub share = "float,0..=1"
/// );
/// new_contract!(adult for Person = "attr(age: >=18)");
/// new_contract!(row(N) = "list[N](share)");
///
/// assert!(is_a!("list(adult)", [Person { age: 30 }]));
/// assert!(is_a!("tuple(row(N), row(N))", ([0.5], [1.0])));
/// ```
#[macro_export]
macro_rules! new_contract {
    ($($input:tt)*) => {
        $crate::__private::new_contract! { $crate, $($input)* }
    };
}

/// A proptest `Strategy` of values that meet their contracts, and that share their sizes.
///
/// **Needs the feature `proptest`.**
///
/// It gives a tuple, or for one entry the value itself. An entry may read the others as `$name`, and
/// one without a contract is any value of its type. Shrinking keeps the contracts true.
///
/// ```
/// use contracts_runtime::inputs;
/// use proptest::prelude::*;
///
/// let strategy = inputs!(values: Vec<f64> = "list[N](0..=1)", index: usize = "<N");
/// proptest!(|((values, index) in strategy)| {
///     prop_assert!(values[index] <= 1.0);
/// });
/// ```
#[cfg(feature = "proptest")]
#[macro_export]
macro_rules! inputs {
    ($($input:tt)*) => {
        $crate::__private::strategy!($crate, $($input)*)
    };
}

/// Stands round the test that the option `test` writes.
#[cfg(feature = "proptest")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_proptest {
    ($($test:tt)*) => { $($test)* };
}

#[cfg(not(feature = "proptest"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_proptest {
    ($($test:tt)*) => {
        ::core::compile_error!(
            "the option `test` needs the feature `proptest` of `contracts-runtime`, among the dev-dependencies"
        );
    };
}

/// Borrows `self` for the invariants on exit. A borrow error has no room for advice, but it does
/// name the macro that it comes from.
#[doc(hidden)]
#[macro_export]
macro_rules! __write_the_lifetime_in_the_result_type_or_move_this_method_to_another_block {
    ($this:expr) => {
        &*$this
    };
}
