//! The checkers that put a test to one value.

use crate::inspect::{Lens, Path, Sight, Size};
use crate::scan::Decides;

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is(self, value: &T, test: impl Decides<Self>) -> bool {
        test.holds(value)
    }

    /// Tests the length. If `test` holds for two lengths, it must hold for all between them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_length(self, value: &T, test: impl Decides<Size>) -> bool {
        let test = |len: usize| test.holds(&len);
        if let Some(target) = P::reach(value)
            && let Some((least, most)) = P::Lens::len_bounds(target)
        {
            // The first of these needs no division, and serves the common `>0`.
            if test(most) && (test(most.min(1)) || test(least)) {
                return true;
            }
            return least < most && test(P::Lens::len_out_of_line(target));
        }
        test(self.length(value))
    }

    /// Whether the length is 0, which for text needs no count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_empty(self, value: &T) -> bool {
        match P::reach(value).and_then(P::Lens::len_bounds) {
            Some((_, most)) => most == 0,
            None => self.length(value) == 0,
        }
    }
}
