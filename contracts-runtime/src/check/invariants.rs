//! When invariants are left out.

#[cfg(feature = "std")]
std::thread_local! {
    static IS_CHECKING: core::cell::Cell<bool> = const { core::cell::Cell::new(false) };
}

/// A second panic would abort, and a method that an invariant calls would check it again for ever.
/// Without `std` there is no way to tell either.
#[inline]
pub fn are_invariants_due(_may_reenter: bool) -> bool {
    #[cfg(feature = "std")]
    if std::thread::panicking() || _may_reenter && IS_CHECKING.get() {
        return false;
    }
    true
}

/// Lasts while an invariant that calls Rust code on `self` is checked.
pub struct Checking(());

impl Checking {
    #[inline]
    pub fn start() -> Checking {
        #[cfg(feature = "std")]
        IS_CHECKING.set(true);
        Checking(())
    }
}

#[cfg(feature = "std")]
impl Drop for Checking {
    #[inline]
    fn drop(&mut self) {
        IS_CHECKING.set(false);
    }
}
