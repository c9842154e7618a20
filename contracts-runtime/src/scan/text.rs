//! Scans the characters of a text by its bytes, which for ASCII are the same.

use super::lane::{LaneTest, all};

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
