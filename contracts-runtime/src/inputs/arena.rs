//! Owns what an input borrows.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::RefCell;

/// Whatever has a destructor, or none.
trait Owned {}

impl<T> Owned for T {}

#[derive(Default)]
pub struct Arena(RefCell<Vec<*mut dyn Owned>>);

impl Arena {
    /// # Safety
    ///
    /// The value may borrow nothing but what this arena already keeps.
    #[expect(clippy::mut_from_ref, reason = "each call gives a new allocation")]
    pub(super) unsafe fn keep<'a, T: 'a>(&'a self, value: T) -> &'a mut T {
        let kept = Box::into_raw(Box::new(value));
        // SAFETY: only a lifetime changes, and `drop` says why that is sound.
        self.0.borrow_mut().push(unsafe {
            core::mem::transmute::<*mut (dyn Owned + 'a), *mut (dyn Owned + 'static)>(kept)
        });
        // SAFETY: the allocation is new, and is not touched again while the arena is borrowed.
        unsafe { &mut *kept }
    }

    #[expect(clippy::mut_from_ref, reason = "each call gives a new allocation")]
    pub(super) fn own<T: 'static>(&self, value: T) -> &mut T {
        // SAFETY: it borrows nothing.
        unsafe { self.keep(value) }
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        for &kept in self.0.get_mut().iter().rev() {
            // SAFETY: it came from `Box::into_raw`, and all that it borrows is older and so still alive.
            drop(unsafe { Box::from_raw(kept) });
        }
    }
}
