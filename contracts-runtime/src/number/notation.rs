//! Reads the notation in which the macros write descriptions. Their `generate::notation` writes it.
//!
//! A description is one string, since rustc needs far longer for the same data as nested structs.
//! It is a row of fields, each of which ends in a space:
//!
//! | Field | Example |
//! |---|---|
//! | A word | `Compare` |
//! | A number | `15` |
//! | Text, after its length in bytes. It may be another row of fields. | `7:a, b, c` |
//!
//! Reading allocates nothing. Only the macros write these strings, so a bad one is a panic.

use core::str::FromStr;

/// The fields that have not been read yet.
#[derive(Clone, Copy)]
pub struct Reader(pub &'static str);

impl Reader {
    pub(crate) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn word(&mut self) -> &'static str {
        self.up_to(b' ')
    }

    pub(crate) fn number<N: FromStr>(&mut self) -> N {
        parsed(self.word())
    }

    pub(crate) fn flag(&mut self) -> bool {
        parsed(self.word())
    }

    pub(crate) fn text(&mut self) -> &'static str {
        let len = parsed(self.up_to(b':'));
        self.take(len)
    }

    pub(crate) fn nested(&mut self) -> Reader {
        Reader(self.text())
    }

    fn up_to(&mut self, end: u8) -> &'static str {
        let len = self.0.bytes().take_while(|&byte| byte != end).count();
        self.take(len)
    }

    /// Gives the next `len` bytes, and skips the one that ends them.
    fn take(&mut self, len: usize) -> &'static str {
        let (field, rest) = self.0.split_at(len);
        self.0 = rest.split_at(1).1;
        field
    }
}

fn parsed<T: FromStr>(word: &str) -> T {
    word.parse().unwrap_or_else(|_| unknown(word))
}

#[cold]
pub fn unknown(word: &str) -> ! {
    unreachable!("a description has the unknown word `{word}`")
}
