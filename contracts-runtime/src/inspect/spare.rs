//! Keeps a number in its register, though a report needs a reference to it.
//!
//! If a call out of line gets a value's address, the optimiser stores the value before the check,
//! where every call pays for that. So the failing path makes a copy, and hands over that instead.

use core::mem::MaybeUninit;

/// Room for such a copy. It is large enough for a shape.
pub struct Spare(MaybeUninit<[u128; 6]>);

impl Spare {
    pub(crate) const EMPTY: Spare = Spare(MaybeUninit::uninit());

    /// The value is never dropped, so it should own nothing.
    #[inline]
    pub(super) fn hold<T>(&mut self, value: T) -> &T {
        const { assert!(size_of::<T>() <= size_of::<Spare>() && align_of::<T>() <= align_of::<Spare>()) };
        let room = self.0.as_mut_ptr().cast::<T>();
        // SAFETY: the room is large enough and aligned, and stays borrowed while the result is used.
        unsafe {
            room.write(value);
            &*room
        }
    }
}
