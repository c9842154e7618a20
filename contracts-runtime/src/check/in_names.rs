//! The values that a named contract for any type compares, or puts into a variable.

use alloc::boxed::Box;
use core::marker::PhantomData;

use super::held::{Held, NoWhole, Owned};
use crate::inspect::operators::{Equality, Operators, Ordering};
use crate::inspect::{Lens, NoOperators, Path, Sight};
use crate::number::{Operand, Original, Scalar};

/// A value that is still there when it is compared.
#[derive(Clone, Copy)]
pub struct Lent<'a> {
    scalar: Scalar<'a>,
    original: Option<Original<'a>>,
}

impl Operand for Lent<'_> {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        self.scalar
    }

    #[inline]
    fn original(&self) -> Option<Original<'_>> {
        self.original
    }
}

/// A clone of a value that the lens `L` sees, and that has the operators `O`.
struct Cloned<T, L, O>(T, PhantomData<fn(L, O)>);

impl<T: Clone, L, O> Clone for Cloned<T, L, O> {
    fn clone(&self) -> Self {
        Cloned(self.0.clone(), PhantomData)
    }
}

impl<T, L: Lens<T>, O: Operators<T>> Operand for Cloned<T, L, O> {
    fn scalar(&self) -> Scalar<'_> {
        L::scalar(&self.0)
    }

    fn original(&self) -> Option<Original<'_>> {
        O::original(&self.0)
    }
}

/// Operators with which a variable can keep a `T` once that is gone.
#[diagnostic::on_unimplemented(
    message = "a named contract must keep a copy of `{T}` to compare it by its own operators",
    label = "this needs `Clone + Send + Sync`",
    note = "or give the contract a type: `new_contract!(name for Type = \"…\")`"
)]
pub trait Keeps<T: ?Sized> {
    fn keep<L: Lens<T>>(value: &T) -> Held<Owned, NoWhole>;
}

impl<T: ?Sized> Keeps<T> for NoOperators {
    #[inline]
    fn keep<L: Lens<T>>(value: &T) -> Held<Owned, NoWhole> {
        Held::of_scalar(L::scalar(value))
    }
}

macro_rules! keeps {
    ($($operators:ident: $bound:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: $bound + Clone + Send + Sync + 'static> Keeps<T> for $operators {
            fn keep<L: Lens<T>>(value: &T) -> Held<Owned, NoWhole> {
                Held::Scalar(Owned::Boxed(Box::new(Cloned::<T, L, Self>(value.clone(), PhantomData))))
            }
        }
    )*};
}

keeps!(Equality: PartialEq, Ordering: PartialOrd);

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[inline]
    pub fn lend_in_name(self, value: &T) -> Held<Lent<'_>, NoWhole>
    where
        P::Operators: Operators<P::Target>,
    {
        Held::Scalar(Lent {
            scalar: self.scalar(value),
            original: P::reach(value).and_then(P::Operators::original),
        })
    }

    #[inline]
    pub fn copy_in_name(self, value: &T) -> Held<Owned, NoWhole>
    where
        P::Operators: Keeps<P::Target>,
    {
        P::reach(value).map_or(Held::of_scalar(Scalar::None), P::Operators::keep::<P::Lens>)
    }
}
