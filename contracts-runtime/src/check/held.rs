//! The values of lower-case variables, and of a `$value` that is read after its place is gone.

use alloc::borrow::{Borrow, ToOwned};
use alloc::string::String;
use core::marker::PhantomData;

use super::compare::Side;
use super::variables::Variable;
use crate::inspect::kinds::{DynamicScalar, Known, Plain};
use crate::inspect::{Axes, Kind, Lens, Never, Path, Sight, ladder};
use crate::number::{Detached, Operand, Scalar, UNBOUND};
use crate::report::{Capture, Captured};

/// A variable's value. Numbers, text and the like are kept without their type, so that several
/// places can bind one variable.
#[derive(Clone)]
pub enum Held<S, W> {
    /// A [`Scalar`], or a [`Detached`] if the value will be gone.
    Scalar(S),
    Text(String),
    Whole(W),
}

/// In place of the whole value, for a type that is a scalar.
#[derive(Clone, Copy)]
pub enum NoWhole {}

/// A value of the type `T`, seen by the lens `L`, in an `Owner`. It has none if it was `None`.
pub struct Whole<T: ?Sized, L, Owner>(Option<Owner>, PhantomData<fn(&T, L)>);

type Lent<'a, T, P> =
    Whole<<P as Path<T>>::Target, <P as Path<T>>::Lens, &'a <P as Path<T>>::Target>;
type Kept<T, P> =
    Whole<<P as Path<T>>::Target, <P as Path<T>>::Lens, <<P as Path<T>>::Target as ToOwned>::Owned>;

/// A result that cannot be cloned, and that nothing else needs.
pub struct Moved<T, P>(T, PhantomData<fn(P)>);

impl<T: ?Sized, L, Owner: Clone> Clone for Whole<T, L, Owner> {
    fn clone(&self) -> Self {
        Whole(self.0.clone(), PhantomData)
    }
}

impl<T: ?Sized, L: Lens<T>, Owner: Borrow<T>> Operand for Whole<T, L, Owner> {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        self.target().map_or(Scalar::None, L::scalar)
    }
}

impl<T: ?Sized, L: Lens<T>, Owner: Borrow<T>> Side for Whole<T, L, Owner> {
    type Target = T;
    type Kind = L::Kind;

    #[inline]
    fn target(&self) -> Option<&T> {
        self.0.as_ref().map(Owner::borrow)
    }
}

impl<T, P: Path<T>> Operand for Moved<T, P> {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        Sight::<T, P>::NEW.scalar(&self.0)
    }
}

impl<T, P: Path<T>> Side for Moved<T, P> {
    type Target = P::Target;
    type Kind = Kind<T, P>;

    #[inline]
    fn target(&self) -> Option<&P::Target> {
        P::reach(&self.0)
    }
}

impl Operand for NoWhole {
    fn scalar(&self) -> Scalar<'_> {
        match *self {}
    }
}

impl Side for NoWhole {
    type Target = Never;
    type Kind = DynamicScalar;

    fn target(&self) -> Option<&Never> {
        None
    }
}

impl<S: Operand, W: Operand> Operand for Held<S, W> {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        match self {
            Held::Scalar(scalar) => scalar.scalar(),
            Held::Text(text) => Scalar::Text(text),
            Held::Whole(whole) => whole.scalar(),
        }
    }
}

impl<S: Operand, W: Side> Side for Held<S, W> {
    type Target = W::Target;
    type Kind = W::Kind;

    #[inline]
    fn target(&self) -> Option<&W::Target> {
        if let Held::Whole(whole) = self {
            whole.target()
        } else {
            None
        }
    }
}

impl<V: Side> Side for Variable<V> {
    type Target = V::Target;
    type Kind = V::Kind;

    #[inline]
    fn target(&self) -> Option<&V::Target> {
        self.get()?.target()
    }
}

/// A `$value` is `None` in a build where its check does not run.
impl<V: Operand> Operand for Option<V> {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        self.as_ref().map_or(Scalar::Number(UNBOUND), V::scalar)
    }
}

impl<V: Side> Side for Option<V> {
    type Target = V::Target;
    type Kind = V::Kind;

    #[inline]
    fn target(&self) -> Option<&V::Target> {
        self.as_ref()?.target()
    }
}

impl<V: Operand> Capture for Option<V> {
    fn captured(&self) -> Option<Captured<'_>> {
        Some(Captured::scalar(self.scalar()))
    }
}

impl<S: Operand, W: Side> Capture for Held<S, W> {
    fn captured(&self) -> Option<Captured<'_>> {
        Some(match self.target().and_then(Axes::downcast) {
            Some(axes) => Captured::axes(axes),
            None => Captured::scalar(self.scalar()),
        })
    }
}

impl<S, W> Held<S, W> {
    /// Fits this to a variable whose type another of its uses has settled.
    #[inline]
    pub fn recast<V>(self) -> Held<S, V>
    where
        W: Recast<V>,
    {
        match self {
            Held::Scalar(scalar) => Held::Scalar(scalar),
            Held::Text(text) => Held::Text(text),
            Held::Whole(whole) => Held::Whole(whole.recast()),
        }
    }
}

#[diagnostic::on_unimplemented(
    message = "one variable cannot be bound to values of two types that are not numbers or text",
    label = "bind it in one place first, or use two variables"
)]
pub trait Recast<V> {
    fn recast(self) -> V;
}

impl<V> Recast<V> for NoWhole {
    fn recast(self) -> V {
        match self {}
    }
}

impl<T: ?Sized, L, Owner> Recast<Self> for Whole<T, L, Owner> {
    fn recast(self) -> Self {
        self
    }
}

impl<T, P> Recast<Self> for Moved<T, P> {
    fn recast(self) -> Self {
        self
    }
}

#[diagnostic::on_unimplemented(
    message = "the contract takes a variable for a number, but its type says too little",
    note = "a generic number needs the bound `num_traits::Float` or `num_traits::PrimInt`"
)]
pub trait MayBeNumber {}

#[diagnostic::do_not_recommend]
impl<V: Side<Kind: Known>> MayBeNumber for V {}

impl<V> Variable<V> {
    /// For use in arithmetic, or beside a literal.
    #[inline]
    pub fn known(&self) -> &Self
    where
        V: MayBeNumber,
    {
        self
    }
}

ladder! {
    /// Asks how to hold a value. A variable can `lend` it, `copy` it where it will be gone when it
    /// is read, or `take` a temporary. A `$value` has one type, and so can `keep` that.
    Hold<T, P> {
        AsScalar,
        AsClone,
        KeptAsScalar,
        AsBorrow,
    }
}

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[inline]
    pub fn hold(self) -> Hold<AsScalar, T, P> {
        Hold::NEW
    }

    #[inline]
    pub fn hold_scalar(self, value: &T) -> Held<Detached, NoWhole> {
        match self.scalar(value) {
            Scalar::Text(text) => Held::Text(text.into()),
            scalar => Held::Scalar(scalar.detached()),
        }
    }

    /// What a report says of an argument that a predicate may use up.
    #[inline]
    pub fn summary(self, value: &T) -> Detached {
        self.scalar(value).detached()
    }
}

impl<T: ?Sized, P: Path<T>> Hold<AsScalar, T, P>
where
    Kind<T, P>: Plain,
{
    #[inline]
    pub fn lend<'a>(self, value: &'a T) -> Held<Scalar<'a>, NoWhole> {
        Held::Scalar(Sight::<T, P>::NEW.scalar(value))
    }

    #[inline]
    pub fn copy(self, value: &T) -> Held<Detached, NoWhole> {
        Sight::<T, P>::NEW.hold_scalar(value)
    }

    #[inline]
    pub fn take(self, value: T) -> Held<Detached, NoWhole>
    where
        T: Sized,
    {
        self.copy(&value)
    }
}

impl<T: ?Sized, P: Path<T, Target: ToOwned>> Hold<AsClone, T, P> {
    #[inline]
    pub fn keep(self, value: &T) -> Kept<T, P> {
        Whole(P::reach(value).map(ToOwned::to_owned), PhantomData)
    }

    #[inline]
    pub fn copy(self, value: &T) -> Held<Detached, Kept<T, P>> {
        Held::Whole(self.keep(value))
    }

    #[inline]
    pub fn take(self, value: T) -> Held<Detached, Kept<T, P>>
    where
        T: Sized,
    {
        self.copy(&value)
    }
}

impl<T: ?Sized, P: Path<T>> Hold<KeptAsScalar, T, P>
where
    Kind<T, P>: Plain,
{
    #[inline]
    pub fn keep(self, value: &T) -> Held<Detached, NoWhole> {
        Sight::<T, P>::NEW.hold_scalar(value)
    }
}

/// What cannot be cloned is borrowed, and the borrow checker says whether that will do.
impl<T: ?Sized, P: Path<T>> Hold<AsBorrow, T, P> {
    #[inline]
    pub fn keep<'a>(self, value: &'a T) -> Lent<'a, T, P> {
        Whole(P::reach(value), PhantomData)
    }

    #[inline]
    pub fn lend<'a>(self, value: &'a T) -> Held<Scalar<'a>, Lent<'a, T, P>> {
        Held::Whole(self.keep(value))
    }

    #[inline]
    pub fn copy<'a>(self, value: &'a T) -> Held<Detached, Lent<'a, T, P>> {
        Held::Whole(self.keep(value))
    }

    #[inline]
    pub fn take(self, value: T) -> Held<Detached, Moved<T, P>>
    where
        T: Sized,
    {
        Held::Whole(Moved(value, PhantomData))
    }
}
