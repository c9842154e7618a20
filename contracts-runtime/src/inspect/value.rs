//! The traits through which a contract sees a type.

use super::path::Path;
use super::spare::Spare;

/// A type whose contents a contract can look at.
///
/// Implement this, and the trait that its [`Kind`](Value::Kind) names, for your own containers.
/// Numbers need neither: implement `num_traits::ToPrimitive`. Structs need nothing for `attr`,
/// `$Type` and predicates.
///
/// ```
/// use contracts_runtime::{Value, is_a, kind};
///
/// struct Name(String);
///
/// impl Value for Name {
///     type Kind = kind::Text;
/// }
///
/// impl AsRef<str> for Name {
///     fn as_ref(&self) -> &str {
///         &self.0
///     }
/// }
///
/// assert!(is_a!("str[3]", Name("Ada".into())));
/// ```
#[diagnostic::on_unimplemented(
    message = "the contract cannot look inside `{Self}`",
    note = "if it is generic, bound it by `num_traits::Float`, `num_traits::PrimInt` or `contracts_runtime::Value`"
)]
pub trait Value {
    /// One of the types in [`kind`].
    type Kind: Path<Self>;
}

/// The choices for [`Value::Kind`]. Each of the traits that they name has an example.
pub mod kind {
    /// Matches `list`. The type must implement [`List`](crate::List).
    #[derive(Debug)]
    pub enum List {}

    /// Matches `set`. The type must implement [`Set`](crate::Set).
    #[derive(Debug)]
    pub enum Set {}

    /// Matches `dict` and `map`. The type must implement [`Map`](crate::Map).
    #[derive(Debug)]
    pub enum Map {}

    /// Matches `array` and `shape`. The type must implement [`Array`](crate::Array).
    #[derive(Debug)]
    pub enum Array {}

    /// Matches `str`. The type must implement `AsRef<str>`.
    #[derive(Debug)]
    pub enum Text {}
}

/// An ordered container, which matches `list`.
///
/// ```
/// use contracts_runtime::{List, Value, is_a, kind};
///
/// struct Stack<T>(Vec<T>);
///
/// impl<T> Value for Stack<T> {
///     type Kind = kind::List;
/// }
///
/// impl<T> List for Stack<T> {
///     type Item = T;
///
///     fn items(&self) -> impl ExactSizeIterator<Item = &T> {
///         self.0.iter()
///     }
///
///     fn all_slices(&self, mut test: impl FnMut(&[T]) -> bool) -> bool {
///         test(&self.0)
///     }
/// }
///
/// assert!(is_a!("list[2](>0)", Stack(vec![1, 2])));
/// ```
pub trait List {
    /// The type of an element. It needs no trait unless a contract looks at it.
    type Item;

    /// The elements, in order.
    fn items(&self) -> impl ExactSizeIterator<Item = &Self::Item>;

    /// Opts in to the vectorised scan.
    ///
    /// Return `true` only if `test` did so for slices that cover every element. After `false`,
    /// which is the default, the elements are checked one by one.
    fn all_slices(&self, test: impl FnMut(&[Self::Item]) -> bool) -> bool {
        let _ = test;
        false
    }

    /// Whether it is known to have so few elements that a loop beats the call of a kernel.
    #[doc(hidden)]
    #[inline]
    fn __is_short(&self) -> bool {
        false
    }

    /// [`items`](List::items), if they lie side by side.
    #[doc(hidden)]
    #[inline]
    fn __as_slice(&self) -> Option<&[Self::Item]> {
        None
    }

    /// Whether it is an array of a fixed length.
    #[doc(hidden)]
    const __IS_ROW: bool = false;

    /// The elements of all `rows` as one slice, if it is such an array.
    #[doc(hidden)]
    #[inline]
    fn __flattened(_rows: &[Self]) -> Option<&[Self::Item]>
    where
        Self: Sized,
    {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn __for_a_report<'a>(&'a self, _: Spare<'a>) -> &'a Self {
        self
    }
}

/// A container of distinct elements, which matches `set`.
///
/// ```
/// use contracts_runtime::{Set, Value, is_a, kind};
///
/// struct Sorted(Vec<u32>);
///
/// impl Value for Sorted {
///     type Kind = kind::Set;
/// }
///
/// impl Set for Sorted {
///     type Item = u32;
///
///     fn items(&self) -> impl ExactSizeIterator<Item = &u32> {
///         self.0.iter()
///     }
/// }
///
/// assert!(is_a!("set[2](<10)", Sorted(vec![1, 2])));
/// ```
pub trait Set {
    /// The type of an element. It needs no trait unless a contract looks at it.
    type Item;

    /// The elements, in any order.
    fn items(&self) -> impl ExactSizeIterator<Item = &Self::Item>;
}

/// A container of keys with values, which matches `dict` and `map`.
///
/// ```
/// use contracts_runtime::{Map, Value, is_a, kind};
///
/// struct Prices(Vec<(String, f64)>);
///
/// impl Value for Prices {
///     type Kind = kind::Map;
/// }
///
/// impl Map for Prices {
///     type Key = String;
///     type Value = f64;
///
///     fn entries(&self) -> impl ExactSizeIterator<Item = (&String, &f64)> {
///         self.0.iter().map(|(name, price)| (name, price))
///     }
/// }
///
/// assert!(is_a!("dict[1](str: >0)", Prices(vec![("tea".into(), 2.5)])));
/// ```
pub trait Map {
    /// The type of a key.
    type Key;
    /// The type of a value.
    type Value;

    /// The entries, in any order.
    fn entries(&self) -> impl ExactSizeIterator<Item = (&Self::Key, &Self::Value)>;
}

/// A container with axes, which matches `array` and `shape`.
///
/// ```
/// use contracts_runtime::{Array, Value, is_a, kind};
///
/// struct Grid {
///     shape: [usize; 2],
///     cells: Vec<f32>,
/// }
///
/// impl Value for Grid {
///     type Kind = kind::Array;
/// }
///
/// impl Array for Grid {
///     type Item = f32;
///
///     fn rank(&self) -> usize {
///         2
///     }
///
///     fn axis_len(&self, axis: usize) -> usize {
///         self.shape[axis]
///     }
///
///     fn items(&self) -> impl Iterator<Item = &f32> {
///         self.cells.iter()
///     }
/// }
///
/// let grid = Grid { shape: [2, 2], cells: vec![0.5; 4] };
/// assert!(is_a!("array[NxN](float32,0..=1)", grid));
/// ```
pub trait Array {
    /// The type of an element. It needs no trait unless a contract looks at it.
    type Item;

    /// The number of axes.
    fn rank(&self) -> usize;

    /// The length of an axis. `axis` is less than the rank.
    fn axis_len(&self, axis: usize) -> usize;

    /// The elements, with the last index changing fastest. Reports find an element's index from
    /// this order.
    fn items(&self) -> impl Iterator<Item = &Self::Item>;

    /// Opts in to the vectorised scan, like [`List::all_slices`]. The slices may be in any order.
    fn all_slices(&self, test: impl FnMut(&[Self::Item]) -> bool) -> bool {
        let _ = test;
        false
    }

    /// Whether this array of rank 1 also matches `array[Nx1]`. The default is `false`.
    fn is_column(&self) -> bool {
        false
    }

    /// Whether it matches `list` too.
    #[doc(hidden)]
    const __IS_ALSO_A_LIST: bool = false;

    /// Whether this array of rank 1 also matches `array[1xN]`.
    #[doc(hidden)]
    fn __is_row(&self) -> bool {
        false
    }

    /// The lengths of all axes, if it has them as a slice and is never a column or a row.
    #[doc(hidden)]
    fn __shape(&self) -> Option<&[usize]> {
        None
    }

    /// [`items`](Array::items), if they lie side by side in that order.
    #[doc(hidden)]
    fn __as_slice(&self) -> Option<&[Self::Item]> {
        None
    }

    /// Whether all positions along an axis are one, as after a broadcast.
    #[doc(hidden)]
    fn __repeats(&self, _axis: usize) -> bool {
        false
    }

    /// [`items`](Array::items), with only the first position along each axis that repeats.
    #[doc(hidden)]
    fn __distinct_items(&self) -> impl Iterator<Item = &Self::Item> {
        self.items()
    }
}
