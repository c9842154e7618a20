//! The vectorised scan.
//!
//! The macro describes a contract on elements as a [`Sieve`]. For the elements' type that becomes a
//! test without branches, which a kernel folds over slices. A scan only ever proves that all
//! elements pass: whatever it cannot express, and every failure, is left to the plain loop.

mod kernel;
mod lane;
mod sieve;

pub use self::lane::Lane;
pub use self::sieve::{Between, Both, Either, Finite, Not, Sieve};
use super::Lens;

/// Scans a container, if its elements are `P`s.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn sift<P: Lane, C: ?Sized, L: Lens<C>>(container: &C, sieve: &impl Sieve) -> bool {
    if const { size_of::<L::Item>() != size_of::<P>() } || typeid::of::<L::Item>() != typeid::of::<P>() {
        return false;
    }
    let Some(test) = sieve.test::<P>() else { return false };
    L::all_slices(
        container,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |items| {
            // SAFETY: the two types are equal but for lifetimes, and a lane has none.
            let lanes = unsafe { core::slice::from_raw_parts(items.as_ptr().cast::<P>(), items.len()) };
            kernel::all(lanes, test)
        },
    )
}

/// A scan for any number of slices, for a container that finds its own.
#[cfg(feature = "candle")]
pub(crate) fn scanner<P: Lane>(sieve: &impl Sieve) -> Option<impl Fn(&[P]) -> bool> {
    sieve.test::<P>().map(|test| move |lanes: &[P]| kernel::all(lanes, test))
}
