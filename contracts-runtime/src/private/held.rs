//! The values of lower-case variables and of `$name`.

use alloc::borrow::{Borrow, Cow, ToOwned};
use core::marker::PhantomData;

use super::expect::{Known, ScalarKind};
use super::{Axes, Event, Kind, Number, Path, Rung, Scalar, Seen, Target, Trace, UNBOUND, Variable, View, rung};

/// A value, as a scalar if it is one, and as itself if its type is not a scalar's.
#[derive(Clone)]
pub struct Held<'a, W> {
    scalar: Scalar<'static>,
    text: Option<Cow<'a, str>>,
    pub(crate) whole: Option<W>,
}

/// In place of the whole value, for a scalar type.
#[derive(Clone, Copy)]
pub enum Plain {}

/// `K` is the value's kind.
pub struct Borrowed<'a, T: ?Sized, K>(&'a T, PhantomData<fn(K)>);

pub struct Owned<T: ToOwned + ?Sized, K>(T::Owned, PhantomData<fn(K)>);

impl<T: ?Sized, K> Clone for Borrowed<'_, T, K> {
    fn clone(&self) -> Self {
        Borrowed(self.0, PhantomData)
    }
}

impl<T: ToOwned + ?Sized, K> Clone for Owned<T, K> {
    fn clone(&self) -> Self {
        Owned(self.get().to_owned(), PhantomData)
    }
}

pub trait Whole {
    type Value: ?Sized;
    type Kind;

    fn get(&self) -> &Self::Value;
}

impl<T: ?Sized, K> Whole for Borrowed<'_, T, K> {
    type Value = T;
    type Kind = K;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self) -> &T {
        self.0
    }
}

impl<T: ToOwned + ?Sized, K> Whole for Owned<T, K> {
    type Value = T;
    type Kind = K;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self) -> &T {
        self.0.borrow()
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn held(scalar: Scalar<'static>) -> Held<'static, Plain> {
    Held { scalar, text: None, whole: None }
}

impl<'a, W> Held<'a, W> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(scalar: Scalar<'a>, whole: Option<W>) -> Self {
        let (scalar, text) = match scalar {
            Scalar::Text(text) | Scalar::Quoted(text, _) => (Scalar::Other, Some(Cow::Borrowed(text))),
            Scalar::Number(number) => (Scalar::Number(number), None),
            Scalar::Bool(value) => (Scalar::Bool(value), None),
            Scalar::Char(value) => (Scalar::Char(value), None),
            Scalar::Type(value) => (Scalar::Type(value), None),
            Scalar::None => (Scalar::None, None),
            Scalar::Other => (Scalar::Other, None),
        };
        Held { scalar, text, whole }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn detached(self) -> Held<'static, W> {
        Held { scalar: self.scalar, text: self.text.map(|text| Cow::Owned(text.into_owned())), whole: self.whole }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scalar(&self) -> Scalar<'_> {
        self.text.as_deref().map_or(self.scalar, Scalar::Text)
    }

    /// Fits this to a variable whose type another of its uses has settled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn recast<V>(self) -> Held<'a, V>
    where
        W: Recast<V>,
    {
        Held { scalar: self.scalar, text: self.text, whole: self.whole.map(W::recast) }
    }
}

#[diagnostic::on_unimplemented(
    message = "one variable cannot be bound to values of two types that are not numbers or text",
    label = "bind it in one place first, or use two variables"
)]
pub trait Recast<V> {
    fn recast(self) -> V;
}

impl<V> Recast<V> for Plain {
    fn recast(self) -> V {
        match self {}
    }
}

impl<W: Whole> Recast<W> for W {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn recast(self) -> W {
        self
    }
}

#[diagnostic::on_unimplemented(
    message = "the contract does arithmetic on a value whose type says too little",
    note = "a generic number needs the bound `num_traits::Float` or `num_traits::PrimInt`"
)]
pub trait MayBeNumber {}

impl MayBeNumber for Plain {}
#[diagnostic::do_not_recommend]
impl<W: Whole<Kind: Known>> MayBeNumber for W {}

impl<'a, W> Variable<Held<'a, W>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self) -> Option<&Held<'a, W>> {
        self.value.as_ref()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scalar(&self) -> Scalar<'_> {
        self.get().map_or(Scalar::Number(UNBOUND), Held::scalar)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number(&self) -> Number
    where
        W: MayBeNumber,
    {
        self.scalar().number()
    }

    /// Adds this variable to the failure just noted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note(&self, trace: &mut Trace<'_>)
    where
        W: MayBeShape,
    {
        if let Variable { name, origin, value: Some(held) } = self {
            trace.record(|log| {
                let shape = held.whole.as_ref().and_then(W::shape);
                let seen = shape.map_or_else(|| Seen::of_scalar(held.scalar()), |axes| Seen::of_axes(axes));
                log.push(Event::Bound { name, origin, seen });
            });
        }
    }
}

pub trait MayBeShape {
    fn shape(&self) -> Option<&Axes>;
}

impl MayBeShape for Plain {
    fn shape(&self) -> Option<&Axes> {
        match *self {}
    }
}

impl<W: Whole> MayBeShape for W {
    fn shape(&self) -> Option<&Axes> {
        Axes::downcast(self.get())
    }
}

/// Asks how to hold a value: `lend` it, or `copy` it where it will be gone when it is read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn hold<T: ?Sized, P>(_: View<'_, T, P>) -> Rung<2, Hold<T, P>> {
    rung()
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn hold_scalar<T: ?Sized, P: Path<T>>(view: View<'_, T, P>) -> Held<'static, Plain> {
    Held::new(view.scalar(), None).detached()
}

pub struct Hold<T: ?Sized, P>(PhantomData<fn(&T, P)>);

impl<T: ?Sized, P: Path<T>> Rung<2, Hold<T, P>>
where
    Kind<T, P>: ScalarKind,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend<'a>(&self, view: View<'a, T, P>) -> Held<'a, Plain> {
        Held::new(view.scalar(), None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy(&self, view: View<'_, T, P>) -> Held<'static, Plain> {
        hold_scalar(view)
    }
}

impl<T: ?Sized, P: Path<T, Target: ToOwned>> Rung<1, Hold<T, P>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy(&self, view: View<'_, T, P>) -> Held<'static, Owned<Target<T, P>, Kind<T, P>>> {
        Held::new(view.scalar(), P::reach(view.value).map(|whole| Owned(whole.to_owned(), PhantomData))).detached()
    }
}

type Lent<'a, T, P> = Held<'a, Borrowed<'a, Target<T, P>, Kind<T, P>>>;

impl<T: ?Sized, P: Path<T>> Rung<0, Hold<T, P>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend<'a>(&self, view: View<'a, T, P>) -> Lent<'a, T, P> {
        Held::new(view.scalar(), P::reach(view.value).map(|whole| Borrowed(whole, PhantomData)))
    }

    /// What cannot be cloned is borrowed, and the borrow checker says whether that will do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy<'a>(&self, view: View<'a, T, P>) -> Lent<'a, T, P> {
        self.lend(view)
    }
}
