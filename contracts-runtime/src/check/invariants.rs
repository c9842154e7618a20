//! When invariants are left out, and how they find a `Self` in a result.

#[cfg(feature = "std")]
use core::cell::Cell;

use crate::inspect::ladder;

/// How many keys can be evaluated inside each other.
#[cfg(feature = "std")]
const MOST_NESTED: usize = 8;

#[cfg(feature = "std")]
std::thread_local! {
    /// How many keys are being evaluated, and their ids.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static KEYS: [Cell<u64>; MOST_NESTED] = const { [const { Cell::new(0) }; MOST_NESTED] };
}

/// A second panic would abort, and a method that an invariant calls would check it again for ever.
/// Without `std` there is no way to tell either.
#[inline]
pub fn are_invariants_due(_may_reenter: bool) -> bool {
    #[cfg(feature = "std")]
    if std::thread::panicking() || _may_reenter && DEPTH.get() > 0 {
        return false;
    }
    true
}

/// Lasts while a key that runs the user's code is evaluated.
pub struct Checking(());

impl Checking {
    #[inline]
    pub fn start(_key: u64) -> Checking {
        #[cfg(feature = "std")]
        {
            let depth = DEPTH.replace(DEPTH.get() + 1);
            KEYS.with(|keys| keys.get(depth).map(|slot| slot.set(_key)));
        }
        Checking(())
    }

    /// `None` if this key is being evaluated already.
    pub fn start_once(key: u64) -> Option<Checking> {
        #[cfg(feature = "std")]
        {
            let is_new = |outer: &[Cell<u64>]| outer.iter().all(|outer| outer.get() != key);
            if !KEYS.with(|keys| keys.get(..DEPTH.get()).is_some_and(is_new)) {
                return None;
            }
        }
        Some(Checking::start(key))
    }
}

#[cfg(feature = "std")]
impl Drop for Checking {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}

/// A result that may hold a `Wanted`. rustc infers the `Route` to that.
pub trait Contains<Wanted: ?Sized, Route> {
    fn find(&self) -> Option<&Wanted>;
}

pub enum Itself {}
pub enum Borrowed {}
pub struct Inside<Route>(Route);

impl<Wanted> Contains<Wanted, Itself> for Wanted {
    #[inline]
    fn find(&self) -> Option<&Wanted> {
        Some(self)
    }
}

impl<Wanted: ?Sized> Contains<Wanted, Borrowed> for &mut Wanted {
    #[inline]
    fn find(&self) -> Option<&Wanted> {
        Some(self)
    }
}

impl<T: Contains<Wanted, Route>, Wanted: ?Sized, Route> Contains<Wanted, Inside<Route>>
    for Option<T>
{
    #[inline]
    fn find(&self) -> Option<&Wanted> {
        self.as_ref()?.find()
    }
}

impl<T: Contains<Wanted, Route>, E, Wanted: ?Sized, Route> Contains<Wanted, Inside<Route>>
    for Result<T, E>
{
    #[inline]
    fn find(&self) -> Option<&Wanted> {
        self.as_ref().ok()?.find()
    }
}

ladder! {
    /// Asks whether a result of the type `T` holds a `Wanted`.
    Find<Wanted, T, Route> {
        Present,
        NotPresent,
    }
}

#[inline]
pub fn find<Wanted: ?Sized, T, Route>(_: &T) -> Find<Present, Wanted, T, Route> {
    Find::NEW
}

impl<Wanted: ?Sized, T: Contains<Wanted, Route>, Route> Find<Present, Wanted, T, Route> {
    #[inline]
    pub fn get(self, result: &T) -> Option<&Wanted> {
        result.find()
    }
}

impl<Wanted: ?Sized, T> Find<NotPresent, Wanted, T, ()> {
    #[inline]
    pub fn get<'a>(self, _: &T) -> Option<&'a Wanted> {
        None
    }
}
