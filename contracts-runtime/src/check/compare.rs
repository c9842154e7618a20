//! Comparisons between a value and a variable or a `$value`, which may be of any two types.

use crate::inspect::kinds::{Comparable, Dynamic, Known, Plain, RunTime, Simple};
use crate::inspect::{Kind, No, Path, Sight, View, Yes, ladder};
use crate::number::{Comparator, Operand, Order, Scalar};

/// One side of a comparison.
pub trait Side: Operand {
    type Target: ?Sized;
    type Kind;

    /// The value inside its wrappers, if it is there and was kept with its type.
    fn target(&self) -> Option<&Self::Target>;
}

impl<T: ?Sized, P: Path<T>, C> Side for View<'_, Sight<T, P, C>> {
    type Target = P::Target;
    type Kind = Kind<T, P>;

    #[inline]
    fn target(&self) -> Option<&P::Target> {
        P::reach(self.1)
    }
}

ladder! {
    /// Asks how to compare two sides, by `equality` or by `ordering`. `Strict` is [`Yes`] where a
    /// comparison that can never hold is an error.
    Pair<A, B, Strict> {
        LeftSimple,
        RightSimple,
        BothDynamic,
        LeftRunTime,
        RightRunTime,
        LeftOperators,
        RightOperators,
        BothComparable,
        LeftPlain,
        RightPlain,
        Incomparable,
    }
}

#[inline]
pub fn pair<A, B, Strict>(_: &A, _: &B, _: Strict) -> Pair<LeftSimple, A, B, Strict> {
    Pair::NEW
}

#[inline]
fn scalars(left: &impl Operand, comparator: Comparator, right: &impl Operand) -> bool {
    comparator.admits(left.scalar().order(right.scalar()))
}

/// By the types' own operators. NaN comes first, since some types put it in order.
#[inline]
fn own<A: Side, B: Side>(
    left: &A,
    comparator: Comparator,
    right: &B,
    operator: impl FnOnce(&A::Target, &B::Target) -> bool,
) -> bool {
    match (left.target(), right.target()) {
        (Some(a), Some(b)) if !left.scalar().is_nan() && !right.scalar().is_nan() => operator(a, b),
        _ => scalars(left, comparator, right),
    }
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
        #[inline]
        pub fn $method(self, $left: &A, $comparator: Comparator, $right: &B) -> bool where $($requires)* {
            $verdict
        }

        comparisons!(@ $($rest)* [$($requires)*] |$left, $comparator, $right| $verdict);
    };
    (@ [$($requires:tt)*] $($rest:tt)*) => {};
}

// The simple kinds come first, since a literal whose type is still open takes the first rung that it might.
comparisons! {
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
    LeftOperators [A::Target: PartialEq<B::Target>] [] |left, comparator, right| {
        equality => own(left, comparator, right, |a, b| if comparator == Comparator::Eq { a == b } else { a != b });
    }
    LeftOperators [A::Target: PartialOrd<B::Target>] [] |left, comparator, right| {
        ordering => own(left, comparator, right, |a, b| comparator.apply(a, b));
    }
    RightOperators [B::Target: PartialEq<A::Target>] [] |left, comparator, right| {
        equality => own(left, comparator, right, |a, b| if comparator == Comparator::Eq { b == a } else { b != a });
    }
    RightOperators [B::Target: PartialOrd<A::Target>] [] |left, comparator, right| {
        ordering => own(left, comparator, right, |a, b| comparator.reversed().apply(b, a));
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
