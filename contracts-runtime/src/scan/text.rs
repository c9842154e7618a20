//! Scans the characters of a text by its bytes, which for ASCII are the same.

use super::lane::{LaneTest, all};
use crate::number::out_of_line;

#[derive(Clone, Copy)]
struct AsAscii<A>(A);

impl<A: LaneTest<char>> LaneTest<u8> for AsAscii<A> {
    #[inline(always)]
    fn passes(self, byte: u8) -> bool {
        byte.is_ascii() & self.0.passes(byte.into())
    }
}

#[inline(never)]
pub fn all_letters(text: &str, test: impl LaneTest<char>) -> bool {
    // Text that is not ASCII mostly shows that at its start, and is then not read twice.
    let start = &text.as_bytes()[..text.len().min(64)];
    start.is_ascii() && all(text.as_bytes(), AsAscii(test))
        || text.chars().all(|letter| test.passes(letter))
}

/// `chars().count()`, for use [`out_of_line`]. An ordinary call from there first saves many registers,
/// which for a short text takes longer than the count.
#[inline]
pub fn count_letters(text: &str) -> usize {
    if text.len() >= 32 {
        return out_of_line(move || text.chars().count());
    }
    (0..text.len())
        .filter(|&index| text.is_char_boundary(index))
        .count()
}
