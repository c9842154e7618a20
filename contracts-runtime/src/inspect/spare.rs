//! Keeps a number, or a few of them, in registers, though a report needs a reference.
//!
//! If a call out of line gets a value's address, the optimiser stores the value before the check,
//! where every call pays for that. So the failing path makes a copy, and hands over that instead.

use core::mem::MaybeUninit;

/// Room for such a copy. The two parts are apart, so that the optimiser drops the one that is unused.
pub struct Spare<'a> {
    pub(crate) number: &'a mut MaybeUninit<u128>,
    pub(crate) parts: &'a mut MaybeUninit<[u128; 6]>,
}

/// A [`Spare`] whose room lasts as long as the `let` that it stands in.
macro_rules! spare {
    () => {
        $crate::inspect::Spare {
            number: &mut core::mem::MaybeUninit::uninit(),
            parts: &mut core::mem::MaybeUninit::uninit(),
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

/// Whether a copy of its bits is as good as a `T` itself.
#[inline(always)]
pub(super) fn is_primitive<T: ?Sized>() -> bool {
    macro_rules! is_one_of {
        ($($primitive:ty)*) => { $(typeid::of::<T>() == typeid::of::<$primitive>())||* };
    }

    is_one_of!(f32 f64 i8 i16 i32 i64 isize u8 u16 u32 u64 usize bool char)
}

/// A copy of the value if there is room for one, and else the value.
///
/// # Safety
///
/// `T` must be `Copy`, though the caller cannot show that by a bound.
#[inline]
pub(super) unsafe fn hold_copy<'a, Room, T>(
    room: &'a mut MaybeUninit<Room>,
    value: &'a T,
) -> &'a T {
    if size_of::<T>() > size_of::<Room>() || align_of::<T>() > align_of::<Room>() {
        return value;
    }
    let place = room.as_mut_ptr().cast::<T>();
    // SAFETY: the room is large enough and aligned, and stays borrowed while the result is used. The
    // caller has promised that the value may be copied.
    unsafe {
        place.write(core::ptr::read(value));
        &*place
    }
}
