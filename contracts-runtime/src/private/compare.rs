//! Comparisons between values that may be of any type.

use core::marker::PhantomData;

use super::expect::Known;
use super::{Held, Order, Plain, Reason, Rung, Whole, rung};

/// One side of a comparison: `None` for a variable without a value.
type Side<'a, 'b, W> = Option<&'a Held<'b, W>>;

/// Asks how to compare two values: by `equality` or by `ordering`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pair<A, B>(_: Side<'_, '_, A>, _: Side<'_, '_, B>) -> Rung<5, Pair<A, B>> {
    rung()
}

pub struct Pair<A, B>(PhantomData<fn(A, B)>);

#[cfg_attr(not(debug_assertions), inline(always))]
fn order<A, B>(left: Side<'_, '_, A>, right: Side<'_, '_, B>, wholes: impl FnOnce(&A, &B) -> Order) -> Order {
    let (Some(left), Some(right)) = (left, right) else { return Order::Undefined(Reason::Unbound) };
    match (left.scalar().order(right.scalar()), &left.whole, &right.whole) {
        (Order::DifferentKinds, Some(left), Some(right)) => wholes(left, right),
        (order, ..) => order,
    }
}

macro_rules! comparisons {
    ($(impl<$($parameter:ident),*> $rung:literal: $a:ty, $b:ty where [$($bounds:tt)*] {
        $($method:ident $wholes:expr;)*
    })*) => {$(
        impl<$($parameter),*> Rung<$rung, Pair<$a, $b>> where $($bounds)* {$(
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $method(&self, left: Side<'_, '_, $a>, right: Side<'_, '_, $b>) -> Order {
                order(left, right, $wholes)
            }
        )*}
    )*};
}

fn different<A, B>(_: &A, _: &B) -> Order {
    Order::DifferentKinds
}

comparisons! {
    impl<> 5: Plain, Plain where [] { equality different; ordering different; }
    impl<B> 4: Plain, B where [B: Whole<Kind: Known>] { equality different; ordering different; }
    impl<A> 3: A, Plain where [A: Whole<Kind: Known>] { equality different; ordering different; }
    impl<A, B> 2: A, B where [A: Whole<Value: PartialEq<B::Value>>, B: Whole] {
        equality |a: &A, b: &B| Order::from_equality(a.get() == b.get());
    }
    impl<A, B> 2: A, B where [A: Whole<Value: PartialOrd<B::Value>>, B: Whole] {
        ordering |a: &A, b: &B| a.get().partial_cmp(b.get()).into();
    }
    impl<A, B> 1: A, B where [A: Whole, B: Whole<Value: PartialEq<A::Value>>] {
        equality |a: &A, b: &B| Order::from_equality(b.get() == a.get());
    }
}

#[diagnostic::on_unimplemented(
    message = "the contract compares `{T}` with another value, but no trait says how",
    label = "this needs `PartialEq`, or `PartialOrd` for `<` and `>`",
    note = "if it is a generic number, bound it by `num_traits::Float` or `num_traits::PrimInt`"
)]
pub trait Comparable<T: ?Sized> {}

/// The refusal. It names the side that is no scalar.
pub trait Refused {
    type Culprit: ?Sized;
}

impl<A: Whole, B> Refused for Pair<A, B> {
    type Culprit = A::Value;
}

impl<B: Whole> Refused for Pair<Plain, B> {
    type Culprit = B::Value;
}

impl<A, B> Rung<0, Pair<A, B>> {
    pub fn equality(&self, _: Side<'_, '_, A>, _: Side<'_, '_, B>) -> Order
    where
        Pair<A, B>: Refused,
        (): Comparable<<Pair<A, B> as Refused>::Culprit>,
    {
        Order::DifferentKinds
    }

    pub fn ordering(&self, left: Side<'_, '_, A>, right: Side<'_, '_, B>) -> Order
    where
        Pair<A, B>: Refused,
        (): Comparable<<Pair<A, B> as Refused>::Culprit>,
    {
        self.equality(left, right)
    }
}
