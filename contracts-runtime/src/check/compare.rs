//! Comparisons between a value and a variable or a `$value`, which may be of any two types.

use core::ops::Deref;

use crate::inspect::kinds::{Comparable, Dynamic, Known, Plain, RunTime, Simple};
use crate::inspect::{Kind, Lens, No, Path, Sight, Value, View, Yes, ladder};
use crate::number::{Comparator, Operand, Order, Scalar, relate};

/// One side of a comparison.
pub trait Side: Operand {
    /// The type with its pointers. Unlike `Target`, it is known for a literal whose type is still open.
    type Declared: ?Sized;
    type Target: ?Sized;
    type Kind;
    /// Whether its scalar says all that there is to say.
    const IS_PRIMITIVE: bool = false;

    /// The value inside its wrappers, if it is there and was kept with its type.
    fn target(&self) -> Option<&Self::Target>;
}

impl<T: ?Sized, P: Path<T>, C> Side for View<'_, Sight<T, P, C>> {
    type Declared = T;
    type Target = P::Target;
    type Kind = Kind<T, P>;
    const IS_PRIMITIVE: bool = P::Lens::IS_LANE;

    #[inline]
    fn target(&self) -> Option<&P::Target> {
        P::reach(self.1)
    }
}

/// Which value of a side an operator is applied to.
pub trait Operated<T: ?Sized> {
    type Value: ?Sized;

    fn get(target: &T) -> &Self::Value;
}

pub enum Itself {}
/// The same, if it derefs.
pub enum Wrapper {}
/// What it derefs to.
pub enum Inside {}
/// The same, if that derefs in turn, as a newtype behind a lock's guard does.
pub enum WrapperInside {}

macro_rules! operated {
    ($($which:ident [$($bounds:tt)*] $value:ty;)*) => {$(
        impl<T: ?Sized> Operated<T> for $which where $($bounds)* {
            type Value = $value;

            #[inline]
            fn get(target: &T) -> &$value {
                target
            }
        }
    )*};
}

operated! {
    Itself [] T;
    Wrapper [T: Deref] T;
    Inside [T: Deref] T::Target;
    WrapperInside [T: Deref<Target: Deref>] T::Target;
}

/// A rung that holds if the left value has an operator that takes the right one.
pub struct LeftOperator<Left, Right>(Left, Right);
/// The same the other way round.
pub struct RightOperator<Left, Right>(Left, Right);

pub enum BothValues {}
pub enum PrimitiveAndWrapper {}
pub enum LeftPrimitive {}
pub enum WrapperAndPrimitive {}
pub enum RightPrimitive {}
pub enum LeftSimple {}
pub enum RightSimple {}
pub enum BothDynamic {}
pub enum LeftRunTime {}
pub enum RightRunTime {}
pub enum BothComparable {}
pub enum LeftPlain {}
pub enum RightPlain {}
pub enum Incomparable {}

ladder! {
    /// Asks how to compare two sides, by `equality` or by `ordering`. `Strict` is [`Yes`] where a
    /// comparison that can never hold is an error.
    Pair<A, B, Strict> of
        // Primitives come first, since a literal whose type is still open takes the first rung that it might.
        BothValues,
        PrimitiveAndWrapper,
        LeftPrimitive,
        WrapperAndPrimitive,
        RightPrimitive,
        // A type that derefs may compare by more than its target.
        LeftOperator<Wrapper, Itself>,
        LeftOperator<Itself, Wrapper>,
        RightOperator<Itself, Wrapper>,
        RightOperator<Wrapper, Itself>,
        LeftOperator<WrapperInside, Itself>,
        LeftOperator<Itself, WrapperInside>,
        LeftOperator<WrapperInside, Inside>,
        LeftSimple,
        RightSimple,
        BothDynamic,
        LeftRunTime,
        RightRunTime,
        LeftOperator<Itself, Itself>,
        RightOperator<Itself, Itself>,
        LeftOperator<Inside, Itself>,
        LeftOperator<Itself, Inside>,
        LeftOperator<Inside, Inside>,
        BothComparable,
        LeftPlain,
        RightPlain,
        Incomparable,
}

#[inline]
pub fn pair<A, B, Strict>(_: &A, _: &B, _: Strict) -> Pair<BothValues, A, B, Strict> {
    Pair::NEW
}

/// Compares two values whose types the code at hand does not know.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scalars(left: &impl Operand, comparator: Comparator, right: &impl Operand) -> bool {
    if let (Some(a), Some(b)) = (left.original(), right.original())
        && !is_either_nan(left, right)
        && let Some(verdict) = (a.operator)(a.value, comparator, b.value)
    {
        return verdict;
    }
    relate(left, comparator, right)
}

/// NaN is tested before any operator is asked, since some types put it in order.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_either_nan(left: &impl Operand, right: &impl Operand) -> bool {
    left.scalar().is_nan() || right.scalar().is_nan()
}

/// By the types' own operators.
#[cfg_attr(not(debug_assertions), inline(always))]
fn own<A: Side, B: Side>(
    left: &A,
    comparator: Comparator,
    right: &B,
    operator: impl FnOnce(&A::Target, &B::Target) -> bool,
) -> bool {
    match (left.target(), right.target()) {
        (Some(a), Some(b)) if !is_either_nan(left, right) => operator(a, b),
        _ => scalars(left, comparator, right),
    }
}

#[inline]
fn equate<A: PartialEq<B> + ?Sized, B: ?Sized>(
    left: &A,
    comparator: Comparator,
    right: &B,
) -> bool {
    if comparator == Comparator::Eq {
        left == right
    } else {
        left != right
    }
}

#[inline]
fn order<A: PartialOrd<B> + ?Sized, B: ?Sized>(
    left: &A,
    comparator: Comparator,
    right: &B,
) -> bool {
    comparator.apply(left, right)
}

/// Each row is a method, the trait that it needs, and the function that applies that.
macro_rules! by_operators {
    ($($method:ident $operator:ident $apply:ident;)*) => {$(
        impl<A: Side, B: Side, S, L: Operated<A::Target>, R: Operated<B::Target>> Pair<LeftOperator<L, R>, A, B, S>
        where
            L::Value: $operator<R::Value>,
        {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $method(self, left: &A, comparator: Comparator, right: &B) -> bool {
                own(left, comparator, right, |a, b| $apply(L::get(a), comparator, R::get(b)))
            }
        }

        impl<A: Side, B: Side, S, L: Operated<A::Target>, R: Operated<B::Target>> Pair<RightOperator<L, R>, A, B, S>
        where
            R::Value: $operator<L::Value>,
        {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $method(self, left: &A, comparator: Comparator, right: &B) -> bool {
                own(left, comparator, right, |a, b| $apply(R::get(b), comparator.reversed(), L::get(a)))
            }
        }

        impl<A, B, S, Primitive: Value> Pair<PrimitiveAndWrapper, A, B, S>
        where
            A: Side<Declared = Primitive, Target = Primitive, Kind: Simple>,
            B: Side<Target: Deref + $operator<Primitive>>,
        {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $method(self, left: &A, comparator: Comparator, right: &B) -> bool {
                own(left, comparator, right, |a, b| $apply(b, comparator.reversed(), a))
            }
        }

        impl<A, B, S, Primitive: Value> Pair<WrapperAndPrimitive, A, B, S>
        where
            A: Side<Target: Deref + $operator<Primitive>>,
            B: Side<Declared = Primitive, Target = Primitive, Kind: Simple>,
        {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $method(self, left: &A, comparator: Comparator, right: &B) -> bool {
                own(left, comparator, right, |a, b| $apply(a, comparator, b))
            }
        }
    )*};
}

by_operators! {
    equality PartialEq equate;
    ordering PartialOrd order;
}

/// Each row is a rung, its bounds, what its methods require, and their bodies.
macro_rules! comparisons {
    ($($rung:ident [$($bounds:tt)*] $requires:tt |$left:ident, $comparator:ident, $right:ident| {
        $($($method:ident)+ => $verdict:expr;)*
    })*) => {$(
        impl<A: Side, B: Side, S> Pair<$rung, A, B, S> where $($bounds)* {
            $(comparisons!(@ $($method)+ $requires |$left, $comparator, $right| $verdict);)*
        }
    )*};
    (@ $method:ident $($rest:ident)* [$($requires:tt)*] |$left:ident, $comparator:ident, $right:ident| $verdict:expr) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $method(self, $left: &A, $comparator: Comparator, $right: &B) -> bool where $($requires)* {
            $verdict
        }

        comparisons!(@ $($rest)* [$($requires)*] |$left, $comparator, $right| $verdict);
    };
    (@ [$($requires:tt)*] $($rest:tt)*) => {};
}

comparisons! {
    BothValues [A::Target: Value, B::Target: Value, A::Kind: Simple, B::Kind: Comparable]
    [Families<A, B, S>: MayMeet<A::Target, B::Target>, A::Kind: Comparable]
    |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    LeftPrimitive [A::Target: Value, A::Kind: Simple, B::Kind: Comparable]
    [Families<A, B, S>: MayMeet<A::Target, B::Target>, A::Kind: Comparable]
    |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    RightPrimitive [A::Kind: Comparable, B::Target: Value, B::Kind: Simple]
    [Families<A, B, S>: MayMeet<A::Target, B::Target>, B::Kind: Comparable]
    |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    LeftSimple [A::Kind: Simple, B::Kind: Comparable] [Families<A, B, S>: MayMeet<A::Target, B::Target>, A::Kind: Comparable]
    |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    RightSimple [A::Kind: Comparable, B::Kind: Simple] [Families<A, B, S>: MayMeet<A::Target, B::Target>, B::Kind: Comparable]
    |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    BothDynamic [A: Side<Kind = Dynamic, Target: PartialEq>, B: Side<Kind = Dynamic, Target = A::Target>] [] |left, comparator, right| {
        equality => match (left.scalar(), right.scalar(), left.target().zip(right.target())) {
            (Scalar::Other, Scalar::Other, Some((a, b))) => comparator.admits(Order::from_equality(a == b)),
            _ => scalars(left, comparator, right),
        };
    }
    LeftRunTime [A::Kind: RunTime, B::Kind: Comparable] [] |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    RightRunTime [A::Kind: Comparable, B::Kind: RunTime] [] |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    BothComparable [A::Kind: Comparable, B::Kind: Comparable] [Families<A, B, S>: MayMeet<A::Target, B::Target>]
    |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    LeftPlain [A::Kind: Plain, B::Kind: Known] [(Unlike, Unlike, S): MayMeet<A::Target, B::Target>] |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    RightPlain [A::Kind: Known, B::Kind: Plain] [(Unlike, Unlike, S): MayMeet<A::Target, B::Target>] |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
    Incomparable [] [(): HasOperators<A::Target, B::Target>] |left, comparator, right| {
        equality ordering => scalars(left, comparator, right);
    }
}

type Family<A> = <<A as Side>::Kind as Comparable>::Family;
type Families<A, B, Strict> = (Family<A>, Family<B>, Strict);

/// The family of a value that is no scalar, beside one that is.
pub struct Unlike;

/// Two families of values, and whether the comparison is strict.
#[diagnostic::on_unimplemented(
    message = "the contract compares `{A}` with `{B}`, which can never hold",
    label = "in this contract",
    note = "compare values of one kind, as in `x.as_secs() = \"<$limit\"`"
)]
pub trait MayMeet<A: ?Sized, B: ?Sized> {}

macro_rules! meet {
    ($([$($parameter:ident)*] $families:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<A: ?Sized, B: ?Sized, $($parameter),*> MayMeet<A, B> for $families {}
    )*};
}

macro_rules! families {
    ($($family:ty),*) => {
        meet!($([] ($family, $family, Yes); [] ($family, Dynamic, Yes); [] (Dynamic, $family, Yes);)*);
    };
}

meet!([F G] (F, G, No); [] (Dynamic, Dynamic, Yes););
families!(
    crate::inspect::kinds::AnyNumber,
    crate::inspect::kinds::Text,
    bool,
    char
);

#[diagnostic::on_unimplemented(
    message = "the contract compares `{A}` with `{B}`, but no trait says how",
    label = "this needs `PartialEq`, or `PartialOrd` for `<` and `>`",
    note = "if it is a generic number, bound it by `num_traits::Float` or `num_traits::PrimInt`"
)]
pub trait HasOperators<A: ?Sized, B: ?Sized> {}
