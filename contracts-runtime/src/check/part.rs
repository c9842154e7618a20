//! What a variable keeps when it is bound to a part of a method's result, as in `m.lock().low`.
//!
//! A part that is `Copy` is copied, so that a guard is released at once. Any other part is borrowed,
//! so the whole must stay.

use core::marker::PhantomData;

/// A part of type `T`, which `F` reaches.
pub struct Part<F, T: ?Sized>(F, PhantomData<T>);

pub fn part<'a, F: FnOnce() -> &'a T, T: ?Sized + 'a>(reach: F) -> Part<F, T> {
    Part(reach, PhantomData)
}

impl<'a, F: FnOnce() -> &'a T, T: Copy + 'a> Part<F, T> {
    pub fn copy_or_borrow(self) -> Copied<T> {
        Copied(*(self.0)())
    }
}

/// Method lookup comes here only if the part is not `Copy`.
pub trait BorrowPart<T: ?Sized> {
    fn copy_or_borrow(&self) -> Borrowed<T> {
        Borrowed(PhantomData)
    }
}

impl<F, T: ?Sized> BorrowPart<T> for Part<F, T> {}

pub struct Copied<T>(T);

impl<T> Copied<T> {
    pub fn of<W>(self, _whole: W) -> KeptPart<W, T> {
        KeptPart(self.0, PhantomData)
    }
}

pub struct Borrowed<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Borrowed<T> {
    pub fn of<W>(self, whole: W) -> KeptWhole<W, T> {
        KeptWhole(whole, PhantomData)
    }
}

pub struct KeptPart<W, T>(T, PhantomData<fn() -> W>);

impl<W, T> KeptPart<W, T> {
    pub fn part_or_whole(&self) -> Result<&T, &W> {
        Ok(&self.0)
    }
}

pub struct KeptWhole<W, T: ?Sized>(W, PhantomData<fn() -> *const T>);

impl<W, T: ?Sized> KeptWhole<W, T> {
    pub fn part_or_whole(&self) -> Result<&T, &W> {
        Err(&self.0)
    }
}
