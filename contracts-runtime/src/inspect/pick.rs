//! The last step of a probe: the lens for a type that is no `Value`, and leads to none.
//!
//! Nearly every concrete type has `Unpin` and one kind of unwind safety, and hardly any type
//! parameter is bound by them. That tells a struct, which is surely no list, from a bare `T`, which
//! may be one.

use core::ops::{BitAnd, Deref, Div};
use core::panic::{RefUnwindSafe, UnwindSafe};

use num_traits::{CheckedDiv, PrimInt, ToPrimitive};

use super::kinds::{AnyInt, AnyNumber, Foreign, Unknown};
use super::ladder::ladder;
use super::needs::Met;
use super::operators::{Ordering, Surveyed};
use super::path::{Kind, NoOperators, Path, Target, Through, With};
use super::sight::Sight;
use super::types::exact::{self, Ordered};
use super::types::{Behind, Exactly};

/// A rung that holds for a value that is declared as a `U`, and whose chain of wrappers ends in a `V`.
pub trait Chooses<U: ?Sized, V: ?Sized> {
    type Lens;
    type Operators;
}

/// Each row is a rung, its bounds on `U` and `V`, the lens for `V`, and the operators that `V` has
/// beyond what the lens sees.
macro_rules! lenses {
    ($($(#[$feature:meta])? $rung:ident [$($bounds:tt)*] => $lens:ty, $operators:ty;)*) => {
        ladder! {
            /// Asks for the lens at the end of `P` and then of `Route`. In a survey, `Then` says how
            /// that goes on.
            Pick<T, P, Route, Then> { $($rung),* }
        }

        $(
            $(#[$feature])?
            impl<U: ?Sized, V: ?Sized> Chooses<U, V> for $rung where $($bounds)* {
                type Lens = $lens;
                type Operators = $operators;
            }
        )*
    };
}

lenses! {
    GenericInteger [V: PrimInt] => AnyInt, NoOperators;
    #[cfg(feature = "std")]
    GenericFloat [V: num_traits::Float] => super::kinds::AnyFloat, NoOperators;
    #[cfg(feature = "num-complex")]
    GenericComplex [V: super::libraries::num_complex::OfFloats] => super::kinds::AnyComplex, NoOperators;
    #[cfg(feature = "nalgebra")]
    RealField [V: nalgebra::RealField] => super::libraries::nalgebra::Real, NoOperators;
    BigInteger [V: Ordered + BitAnd] => Exactly<exact::Integer>, Ordering;
    CheckedFraction [V: Ordered + CheckedDiv + Unpin + UnwindSafe] => Exactly<exact::CheckedDivision>, Ordering;
    Fraction [V: Ordered + Div<Output = V> + Unpin + UnwindSafe] => Exactly<exact::Division>, Ordering;
    OrderedNumber [V: Ordered] => Exactly<exact::Converted>, NoOperators;
    OtherNumber [V: ToPrimitive] => AnyNumber, NoOperators;
    Struct [V: Unpin + UnwindSafe] => Foreign, NoOperators;
    StructWithMutableBorrow [V: Unpin + RefUnwindSafe] => Foreign, NoOperators;
    // A lock's guard has those traits whatever it holds, so a wrapper needs one more sign that it
    // is concrete: an `Unpin` target, `Send`, or an unsized target such as `dyn Trait`.
    WrapperOfStruct [U: Deref + Unpin + UnwindSafe, V: Unpin] => Foreign, NoOperators;
    OwningWrapper [U: Deref + Unpin + UnwindSafe + Send] => Foreign, NoOperators;
    TypeParameter [V: Sized] => Unknown, NoOperators;
    WrapperOfUnsized [U: Deref + Unpin + UnwindSafe] => Foreign, NoOperators;
    Anything [] => Unknown, NoOperators;
}

/// The rung to start from.
pub type Picking = GenericInteger;
/// The same, for a type that must not be guessed at.
pub type Refusing = Anything;

/// The way from a declared type to the end of its chain of wrappers.
pub trait Route {
    /// The lens for the declared type, if `L` is that for the end.
    type Lens<L>;
}

impl Route for Unknown {
    type Lens<L> = L;
}

impl<Rest, W> Route for Through<Rest, W> {
    type Lens<L> = Behind<With<Self, L>>;
}

type Picked<T, P, R, L> = With<P, <R as Route>::Lens<L>, <R as Path<Target<T, P>>>::Optional>;

impl<Rung, T: ?Sized, P: Path<T>, R: Route + Path<P::Target>, Then> Pick<Rung, T, P, R, Then>
where
    Rung: Chooses<P::Target, R::Target>,
{
    #[inline]
    #[allow(
        clippy::extra_unused_type_parameters,
        reason = "its bound is the refusal"
    )]
    pub fn lens<N>(self) -> Sight<T, Picked<T, P, R, Rung::Lens>>
    where
        Picked<T, P, R, Rung::Lens>: Path<T>,
        N: Met<
                P::Target,
                Kind<T, Picked<T, P, R, Rung::Lens>>,
                <Picked<T, P, R, Rung::Lens> as Path<T>>::Optional,
                (),
            >,
    {
        Sight::NEW
    }

    #[inline]
    pub fn step(self) -> Surveyed<T, Picked<T, P, R, Rung::Lens>, Then> {
        Surveyed::NEW
    }
}
