//! The values of lower-case variables, and of a `$value` that is read after its place is gone.

use alloc::borrow::{Borrow, ToOwned};
use alloc::boxed::Box;
use alloc::string::String;
use core::marker::PhantomData;
use core::ops::Deref;

use super::compare::Side;
use super::variables::Variable;
use crate::inspect::kinds::{DynamicScalar, Known, Plain};
use crate::inspect::{Axes, Kind, Lens, Never, Path, Sight, Value, ladder};
use crate::number::{Detached, Operand, Original, Quick, Scalar, UNBOUND};
use crate::report::{Capture, Captured};
use crate::scan::Lane;

/// A variable's value. Numbers, text and the like are kept without their type, so that several
/// places can bind one variable.
#[derive(Clone)]
pub enum Held<S, W> {
    /// A [`Scalar`], or if the value will be gone, an [`Owned`] or a [`Detached`].
    Scalar(S),
    Whole(W),
}

/// A scalar that borrows nothing.
#[derive(Clone)]
pub enum Owned {
    Plain(Detached),
    Text(String),
    /// A value that would lose something as a scalar, in a variable that cannot name its type.
    Boxed(Box<dyn Erased>),
}

/// An operand of any type that a variable can own.
pub trait Erased: Send + Sync {
    fn boxed(&self) -> Box<dyn Erased>;

    fn as_scalar(&self) -> Scalar<'_>;

    fn as_original(&self) -> Option<Original<'_>>;
}

impl<T: Operand + Clone + Send + Sync + 'static> Erased for T {
    fn boxed(&self) -> Box<dyn Erased> {
        Box::new(self.clone())
    }

    fn as_scalar(&self) -> Scalar<'_> {
        self.scalar()
    }

    fn as_original(&self) -> Option<Original<'_>> {
        self.original()
    }
}

impl Clone for Box<dyn Erased> {
    fn clone(&self) -> Self {
        (**self).boxed()
    }
}

impl<W> Held<Owned, W> {
    #[inline]
    pub(super) fn of_scalar(scalar: Scalar<'_>) -> Self {
        Held::Scalar(match scalar {
            Scalar::Text(text) => Owned::Text(text.into()),
            scalar => Owned::Plain(scalar.detached()),
        })
    }
}

impl Operand for Owned {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&self) -> Scalar<'_> {
        match self {
            Owned::Plain(scalar) => scalar.scalar(),
            Owned::Text(text) => Scalar::Text(text),
            Owned::Boxed(value) => (**value).as_scalar(),
        }
    }

    #[inline]
    fn original(&self) -> Option<Original<'_>> {
        match self {
            Owned::Plain(_) | Owned::Text(_) => None,
            Owned::Boxed(value) => (**value).as_original(),
        }
    }
}

/// A scalar in its own type, which takes fewer registers. It has none if it was `None`.
#[derive(Clone, Copy)]
pub struct KeptLane<P>(Option<P>);

impl<P: Lane> Operand for KeptLane<P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&self) -> Scalar<'_> {
        self.0.map_or(Scalar::None, P::to_scalar)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick(&self) -> Quick {
        Quick::of(self.scalar()).within(P::CLASS)
    }
}

/// In place of the whole value, for a type that is a scalar.
#[derive(Clone, Copy)]
pub enum NoWhole {}

/// A value of the type `T`, seen by the lens `L`, in an `Owner`. It has none if it was `None`.
pub struct Whole<T: ?Sized, L, Owner>(pub(super) Option<Owner>, PhantomData<fn(&T, L)>);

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
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&self) -> Scalar<'_> {
        match self.target() {
            Some(value) => L::scalar(value),
            None => Scalar::None,
        }
    }
}

impl<T: ?Sized, L: Lens<T>, Owner: Borrow<T>> Side for Whole<T, L, Owner> {
    type Declared = T;
    type Target = T;
    type Kind = L::Kind;
    const IS_PRIMITIVE: bool = L::IS_LANE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn target(&self) -> Option<&T> {
        self.0.as_ref().map(Owner::borrow)
    }
}

impl<T, P: Path<T>> Operand for Moved<T, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&self) -> Scalar<'_> {
        Sight::<T, P>::NEW.scalar(&self.0)
    }
}

impl<T, P: Path<T>> Side for Moved<T, P> {
    type Declared = P::Target;
    type Target = P::Target;
    type Kind = Kind<T, P>;

    #[cfg_attr(not(debug_assertions), inline(always))]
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
    type Declared = Never;
    type Target = Never;
    type Kind = DynamicScalar;

    fn target(&self) -> Option<&Never> {
        None
    }
}

impl<S: Operand, W: Operand> Operand for Held<S, W> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&self) -> Scalar<'_> {
        match self {
            Held::Scalar(scalar) => scalar.scalar(),

            Held::Whole(whole) => whole.scalar(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick(&self) -> Quick {
        match self {
            Held::Scalar(scalar) => scalar.quick(),
            Held::Whole(whole) => whole.quick(),
        }
    }

    #[inline]
    fn original(&self) -> Option<Original<'_>> {
        match self {
            Held::Scalar(scalar) => scalar.original(),
            Held::Whole(_) => None,
        }
    }
}

impl<S: Operand, W: Side> Side for Held<S, W> {
    type Declared = W::Target;
    type Target = W::Target;
    type Kind = W::Kind;
    const IS_PRIMITIVE: bool = W::IS_PRIMITIVE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn target(&self) -> Option<&W::Target> {
        if let Held::Whole(whole) = self {
            whole.target()
        } else {
            None
        }
    }
}

impl<V: Side> Side for Variable<V> {
    type Declared = V::Target;
    type Target = V::Target;
    type Kind = V::Kind;
    const IS_PRIMITIVE: bool = V::IS_PRIMITIVE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn target(&self) -> Option<&V::Target> {
        self.get()?.target()
    }
}

/// A `$value` is `None` in a build where its check does not run.
impl<V: Operand> Operand for Option<V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&self) -> Scalar<'_> {
        match self {
            Some(value) => value.scalar(),
            None => Scalar::Number(UNBOUND),
        }
    }
}

impl<V: Side> Side for Option<V> {
    type Declared = V::Target;
    type Target = V::Target;
    type Kind = V::Kind;
    const IS_PRIMITIVE: bool = V::IS_PRIMITIVE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn target(&self) -> Option<&V::Target> {
        self.as_ref()?.target()
    }
}

impl<S: Operand, W: Side> Capture for Held<S, W> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn captured(&self) -> Option<Captured<'_>> {
        Some(match self.target().and_then(Axes::downcast) {
            Some(axes) => Captured::axes(axes),
            None => Captured::scalar(self.scalar()),
        })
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
    ///
    /// `lend_once` and `copy_once` are for a variable that only one place binds. That can keep a
    /// primitive in its own type, and so in one register.
    ///
    /// Where the contract compares a place with its earlier self, a borrow would see the later
    /// value. So `snapshot` and `keep_snapshot` are `copy` and `keep` that never borrow.
    Hold<T, P> {
        PrimitiveValue,
        ScalarValue,
        // A wrapper stays whole if it can, since it may have operators of its own.
        LentWrapper,
        ClonedWrapper,
        CopiedWrapper,
        AsScalar,
        AsClone,
        KeptAsScalar,
        AsBorrow,
    }
}

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[inline]
    pub fn hold(self) -> Hold<PrimitiveValue, T, P> {
        Hold::NEW
    }

    #[inline]
    pub fn hold_scalar(self, value: &T) -> Held<Owned, NoWhole> {
        Held::of_scalar(self.scalar(value))
    }

    /// What a report says of an argument that a predicate may use up.
    #[inline]
    pub fn summary(self, value: &T) -> Detached {
        self.scalar(value).detached()
    }
}

impl<T: ?Sized, P: Path<T, Target: Lane>> Hold<PrimitiveValue, T, P> {
    #[inline]
    pub fn copy_once(self, value: &T) -> Held<KeptLane<P::Target>, NoWhole> {
        Held::Scalar(KeptLane(P::reach(value).copied()))
    }

    #[inline]
    pub fn lend_once(self, value: &T) -> Held<KeptLane<P::Target>, NoWhole> {
        self.copy_once(value)
    }
}

macro_rules! as_scalar {
    ($($rung:ident [$($bounds:tt)*];)*) => {$(
        impl<T: ?Sized, P: Path<T>> Hold<$rung, T, P> where Kind<T, P>: Plain, $($bounds)* {
            #[inline]
            pub fn lend<'a>(self, value: &'a T) -> Held<Scalar<'a>, NoWhole> {
                Held::Scalar(Sight::<T, P>::NEW.scalar(value))
            }

            #[inline]
            pub fn lend_once<'a>(self, value: &'a T) -> Held<Scalar<'a>, NoWhole> {
                self.lend(value)
            }

            #[inline]
            pub fn copy(self, value: &T) -> Held<Owned, NoWhole> {
                Sight::<T, P>::NEW.hold_scalar(value)
            }

            #[inline]
            pub fn copy_once(self, value: &T) -> Held<Owned, NoWhole> {
                self.copy(value)
            }

            #[inline]
            pub fn snapshot(self, value: &T) -> Held<Owned, NoWhole> {
                self.copy(value)
            }

            #[inline]
            pub fn take(self, value: T) -> Held<Owned, NoWhole> where T: Sized {
                self.copy(&value)
            }
        }
    )*};
}

as_scalar! {
    ScalarValue [P::Target: Value];
    AsScalar [];
}

impl<T: ?Sized, P: Path<T, Target: Deref>> Hold<LentWrapper, T, P> {
    #[inline]
    pub fn lend<'a>(self, value: &'a T) -> Held<Scalar<'a>, Lent<'a, T, P>> {
        Held::Whole(Whole(P::reach(value), PhantomData))
    }

    #[inline]
    pub fn lend_once<'a>(self, value: &'a T) -> Held<Scalar<'a>, Lent<'a, T, P>> {
        self.lend(value)
    }
}

macro_rules! as_clone {
    ($($rung:ident [$($bounds:tt)*];)*) => {$(
        impl<T: ?Sized, P: Path<T, Target: ToOwned>> Hold<$rung, T, P> where $($bounds)* {
            #[inline]
            pub fn keep(self, value: &T) -> Kept<T, P> {
                Whole(P::reach(value).map(ToOwned::to_owned), PhantomData)
            }

            #[inline]
            pub fn keep_snapshot(self, value: &T) -> Kept<T, P> {
                self.keep(value)
            }

            #[inline]
            pub fn copy(self, value: &T) -> Held<Owned, Kept<T, P>> {
                Held::Whole(self.keep(value))
            }

            #[inline]
            pub fn copy_once(self, value: &T) -> Held<Detached, Kept<T, P>> {
                Held::Whole(self.keep(value))
            }

            #[inline]
            pub fn snapshot(self, value: &T) -> Held<Owned, Kept<T, P>> {
                self.copy(value)
            }

            #[inline]
            pub fn take(self, value: T) -> Held<Owned, Kept<T, P>> where T: Sized {
                self.copy(&value)
            }
        }
    )*};
}

as_clone! {
    ClonedWrapper [P::Target: Deref + PartialEq];
    CopiedWrapper [P::Target: Deref + Copy + Send];
    AsClone [];
}

impl<T: ?Sized, P: Path<T>> Hold<KeptAsScalar, T, P>
where
    Kind<T, P>: Plain,
{
    #[inline]
    pub fn keep(self, value: &T) -> Held<Owned, NoWhole> {
        Sight::<T, P>::NEW.hold_scalar(value)
    }

    #[inline]
    pub fn keep_snapshot(self, value: &T) -> Held<Owned, NoWhole> {
        self.keep(value)
    }
}

#[diagnostic::on_unimplemented(
    message = "the contract compares a `{Self}` with its value before the call, but cannot keep a copy of that",
    label = "this needs `Clone`",
    note = "or compare a part of it, as in `c.len() = \"x\", after(c.len() = \"x\")`"
)]
pub trait Snapshot {}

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
    pub fn lend_once<'a>(self, value: &'a T) -> Held<Scalar<'a>, Lent<'a, T, P>> {
        self.lend(value)
    }

    #[inline]
    pub fn copy<'a>(self, value: &'a T) -> Held<Owned, Lent<'a, T, P>> {
        Held::Whole(self.keep(value))
    }

    #[inline]
    pub fn copy_once<'a>(self, value: &'a T) -> Held<Detached, Lent<'a, T, P>> {
        Held::Whole(self.keep(value))
    }

    pub fn snapshot<'a>(self, value: &'a T) -> Held<Owned, Lent<'a, T, P>>
    where
        P::Target: Snapshot,
    {
        self.copy(value)
    }

    pub fn keep_snapshot<'a>(self, value: &'a T) -> Lent<'a, T, P>
    where
        P::Target: Snapshot,
    {
        self.keep(value)
    }

    #[inline]
    pub fn take(self, value: T) -> Held<Owned, Moved<T, P>>
    where
        T: Sized,
    {
        Held::Whole(Moved(value, PhantomData))
    }
}
