//! Keeps a number in its register, though a report needs a reference to it.
//!
//! If a call out of line gets a value's address, the optimiser stores the value before the check,
//! where every call pays for that. So the failing path makes a copy, and hands over that instead.

use core::mem::MaybeUninit;

/// Room for such a copy. The two parts are apart, so that the optimiser drops the one that is unused.
pub struct Spare<'a> {
    pub(crate) number: &'a mut MaybeUninit<u128>,
    pub(crate) shape: &'a mut MaybeUninit<[u128; 6]>,
}

/// A [`Spare`] whose room lasts as long as the `let` that it stands in.
macro_rules! spare {
    () => {
        $crate::inspect::Spare {
            number: &mut core::mem::MaybeUninit::uninit(),
            shape: &mut core::mem::MaybeUninit::uninit(),
        }
    };
}

pub(crate) use spare;

/// The value is never dropped, so it should own nothing.
#[inline]
pub(super) fn hold<Room, T>(room: &mut MaybeUninit<Room>, value: T) -> &T {
    const { assert!(size_of::<T>() <= size_of::<Room>() && align_of::<T>() <= align_of::<Room>()) };
    let place = room.as_mut_ptr().cast::<T>();
    // SAFETY: the room is large enough and aligned, and stays borrowed while the result is used.
    unsafe {
        place.write(value);
        &*place
    }
}
