//! A vector that starts on the stack, since a passing check must not allocate.

use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ops::Deref;

/// The first `N` items cost neither an allocation nor initialising.
#[derive(Clone)]
pub struct SmallVec<T: Copy, const N: usize> {
    inline: [MaybeUninit<T>; N],
    /// How many of `inline` are written. It is 0 once the items have moved to `spilled`.
    len: usize,
    spilled: Vec<T>,
}

impl<T: Copy, const N: usize> Default for SmallVec<T, N> {
    #[inline]
    fn default() -> Self {
        SmallVec {
            inline: [const { MaybeUninit::uninit() }; N],
            len: 0,
            spilled: Vec::new(),
        }
    }
}

impl<T: Copy, const N: usize> SmallVec<T, N> {
    #[inline]
    pub fn push(&mut self, item: T) {
        if self.len < N && self.spilled.is_empty() {
            self.inline[self.len].write(item);
            self.len += 1;
        } else {
            self.spill(item);
        }
    }

    #[cold]
    fn spill(&mut self, item: T) {
        if self.spilled.is_empty() {
            self.spilled = self.to_vec();
            self.len = 0;
        }
        self.spilled.push(item);
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.spilled.truncate(len);
    }
}

impl<T: Copy, const N: usize> Deref for SmallVec<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        if !self.spilled.is_empty() {
            return &self.spilled;
        }
        // SAFETY: `len` is at most `N`, and grows only once the item before it has been written.
        unsafe { core::slice::from_raw_parts(self.inline.as_ptr().cast(), self.len) }
    }
}

impl<T: Copy, const N: usize> FromIterator<T> for SmallVec<T, N> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut all = Self::default();
        for item in items {
            all.push(item);
        }
        all
    }
}
