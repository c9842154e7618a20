//! Stores a shape, without an allocation for any common rank.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ops::Deref;

/// With no more axes than this, a shape needs no allocation.
const FEW: usize = 8;

/// A copy of the lengths of some axes.
///
/// No call out of line gets the address of one, so the optimiser can keep a shape of a fixed rank
/// in registers.
pub(super) struct Lengths {
    /// The first `count` are in use, unless there are `many`.
    few: [usize; FEW],
    count: usize,
    many: Many,
}

/// The lengths of more than [`FEW`] axes. It is one word, which is dropped out of line. That keeps the
/// code to drop [`Lengths`] short enough to be inlined even where a panic unwinds.
#[allow(clippy::box_collection, reason = "it must be one word")]
struct Many(ManuallyDrop<Option<Box<Vec<usize>>>>);

impl Many {
    const NONE: Many = Many(ManuallyDrop::new(None));

    #[cold]
    fn new(lengths: Vec<usize>) -> Many {
        Many(ManuallyDrop::new(Some(Box::new(lengths))))
    }
}

impl Drop for Many {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn drop_out_of_line<T>(_dropped: T) {}

        if let Some(lengths) = self.0.take() {
            drop_out_of_line(lengths);
        }
    }
}

impl Lengths {
    pub const EMPTY: Lengths = Lengths {
        few: [0; FEW],
        count: 0,
        many: Many::NONE,
    };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn filled(count: usize, fill: impl FnOnce(&mut [usize])) -> Lengths {
        let mut few = [0; FEW];
        let mut many = Many::NONE;
        if count <= FEW {
            fill(&mut few[..count]);
        } else {
            let mut lengths = alloc::vec![0; count];
            fill(&mut lengths);
            many = Many::new(lengths);
        }
        Lengths { few, count, many }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy_of(lengths: &[usize]) -> Lengths {
        Lengths::filled(lengths.len(), |copy| copy.copy_from_slice(lengths))
    }

    /// A copy that owns nothing, if there can be one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plain_copy(&self) -> Option<Lengths> {
        // Reading the unused lengths too would make the passing path store them.
        Some(Lengths::copy_of(self.few.get(..self.count)?))
    }
}

impl Clone for Lengths {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Lengths {
        Lengths {
            few: self.few,
            count: self.count,
            many: if self.count <= FEW {
                Many::NONE
            } else {
                Many::new(self.to_vec())
            },
        }
    }
}

impl Deref for Lengths {
    type Target = [usize];

    #[inline]
    fn deref(&self) -> &[usize] {
        match self.few.get(..self.count) {
            Some(few) => few,
            None => self.many.0.as_deref().map_or(&[], Vec::as_slice),
        }
    }
}
