//! The last step of a probe: the lens for a type that is no `Value`.
//!
//! Nearly every concrete type has `Unpin` and one kind of unwind safety, and hardly any type
//! parameter is bound by them. That tells a struct, which is surely no list, from a bare `T`, which
//! may be one.

use core::ops::{BitAnd, Deref, Div};
use core::panic::{RefUnwindSafe, UnwindSafe};

use num_traits::{PrimInt, ToPrimitive};

use super::kinds::{AnyInt, AnyNumber, Foreign, Unknown};
use super::ladder::ladder;
use super::lens::Lens;
use super::needs::Met;
use super::path::{Everything, No, Path, Through, With, Wrapper};
use super::sight::Sight;
use super::types::exact::{self, Ordered};
use super::types::{Behind, Exactly};
use super::value::Value;

/// In a survey, what follows once a part has its sight. `Then` is what is left to do.
pub trait Descend<Then> {
    type State;
    const NEXT: Self::State;
}

pub type Next<S, Then> = <S as Descend<Then>>::State;

pub type Peeled<T, P, Then = ()> = Pick<TooManyWrappers, T, P, Then>;

impl<T: ?Sized, P: Path<T>> Peeled<T, P> {
    /// Ends a probe for a contract that leaves the looking to Rust code.
    #[inline]
    pub fn any_lens(self) -> Sight<T, P> {
        Sight::NEW
    }
}

/// Each row is a rung, the bounds on the type `U` at the end of the path, its lens, and whether
/// that lens looks into an `Option`.
macro_rules! lenses {
    ($($(#[$feature:meta])? $rung:ident [$($bounds:tt)*] => $lens:ty, $optional:ty;)*) => {
        ladder! {
            /// Asks for the lens at the end of `P`. In a survey, `Then` says how it goes on.
            Pick<T, P, Then> { $($rung),* }
        }

        $(
            $(#[$feature])?
            impl<T: ?Sized, U: ?Sized, P: Path<T, Target = U>, Then> Pick<$rung, T, P, Then>
            where
                U: $($bounds)*,
            {
                #[inline]
                #[allow(clippy::extra_unused_type_parameters, reason = "its bound is the refusal")]
                pub fn lens<N>(self) -> Sight<T, With<P, $lens, $optional>>
                where
                    N: Met<U, <$lens as Lens<U>>::Kind, <With<P, $lens, $optional> as Path<T>>::Optional, ()>,
                {
                    Sight::NEW
                }

                #[inline]
                pub fn step(self) -> Next<Sight<T, With<P, $lens, $optional>>, Then>
                where
                    Sight<T, With<P, $lens, $optional>>: Descend<Then>,
                {
                    <Sight<T, With<P, $lens, $optional>>>::NEXT
                }
            }
        )*
    };
}

lenses! {
    TooManyWrappers [Wrapper<Everything>] => Unknown, No;
    GenericInteger [PrimInt] => AnyInt, No;
    #[cfg(feature = "std")]
    GenericFloat [num_traits::Float] => super::kinds::AnyFloat, No;
    #[cfg(feature = "num-complex")]
    GenericComplex [super::libraries::num_complex::OfFloats] => super::kinds::AnyComplex, No;
    #[cfg(feature = "nalgebra")]
    RealField [nalgebra::RealField] => super::libraries::nalgebra::Real, No;
    BigInteger [Ordered + BitAnd] => Exactly<exact::Integer>, No;
    Fraction [Ordered + Div<Output = U> + Unpin + UnwindSafe] => Exactly<exact::Divided>, No;
    OrderedNumber [Ordered] => Exactly<exact::Converted>, No;
    OtherNumber [ToPrimitive] => AnyNumber, No;
    DerefsToValue [Deref<Target: Value>] => Behind<<U::Target as Value>::Kind>, Optional<U::Target>;
    DerefsTwice [Deref<Target: Deref<Target: Value>>] => Behind<Twice<U::Target>>, Optional<<U::Target as Deref>::Target>;
    DerefsToWrapper [Deref<Target: Wrapper<Everything>>] => Behind<Through<Unknown>>, <U::Target as Wrapper<Everything>>::Optional;
    DerefsToOrdered [Deref<Target: Ordered>] => Behind<With<Unknown, Exactly<exact::Converted>>>, No;
    DerefsToNumber [Deref<Target: ToPrimitive>] => Behind<With<Unknown, AnyNumber>>, No;
    DerefsToStruct [Deref<Target: Unpin + UnwindSafe>] => Foreign, No;
    DerefsToUnknown [Deref] => Unknown, No;
    Struct [Unpin + UnwindSafe] => Foreign, No;
    StructWithMutableBorrow [Unpin + RefUnwindSafe] => Foreign, No;
    Anything [] => Unknown, No;
}

type Optional<V> = <<V as Value>::Kind as Path<V>>::Optional;
type Twice<D> = With<Unknown, Behind<<<D as Deref>::Target as Value>::Kind>>;
