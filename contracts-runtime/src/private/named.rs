//! Named contracts.
//!
//! `new_contract!` makes a function and a type of one name. A use of the name calls the function,
//! as it would a predicate, and sees from the result that the type has the check to run.
//!
//! That check is generic, so it cannot probe the types inside a value. Its user picks strategies
//! for it: one for the parts that are looked at as numbers, and one for those that may be of any type.

use core::borrow::Borrow;
use core::marker::PhantomData;
use core::panic::UnwindSafe;

use num_traits::ToPrimitive;

use super::{Countless, Fixed, Reason, Target, primitive};
use super::{Debugger, Event, Number, OPEN, Of, Path, Problem, Rung, Scope, Site, Through, Trace, UNBOUND};
use super::{Variable, Verdict, View, rung};
use crate::Value;
use crate::types::{AnyNumber, Unknown};

#[diagnostic::on_unimplemented(
    message = "the named contract cannot look inside `{T}`",
    note = "a generic number needs the bound `num_traits::Float` or `num_traits::PrimInt`",
    note = "a type of your own needs `contracts_runtime::Value`, or a contract that is written `for` it"
)]
pub trait Strategy<T: ?Sized> {
    type Path: Path<T>;
}

pub struct ByValue;
pub struct ByNumber;
/// Along `P`, whatever is at its end.
pub struct ByPath<P>(PhantomData<P>);

#[diagnostic::do_not_recommend]
impl<T: Value + ?Sized> Strategy<T> for ByValue {
    type Path = T::Kind;
}

impl<T: ToPrimitive + ?Sized> Strategy<T> for ByNumber {
    type Path = AnyNumber;
}

impl<T: ?Sized, P: Path<T>> Strategy<T> for ByPath<P> {
    type Path = P;
}

#[diagnostic::on_unimplemented(
    message = "this name is not a named contract with {COUNT} size parameters",
    note = "to use a predicate, give the contract a type: `new_contract!(name for Type = \"…\")`"
)]
pub trait Takes<const COUNT: usize> {}

/// The name is written `for` a type.
pub trait ForType {}

/// The check. It is false for a type that does not fit.
#[diagnostic::on_unimplemented(message = "the named contract `{Self}` cannot be used on `{T}`")]
pub trait Holds<T: ?Sized, Numbers, Others> {
    const NAME: &'static str;
    const TEXT: &'static str;

    /// `arguments` are the size parameters, and take their values back out.
    fn holds(value: &T, trace: &mut Trace<'_>, scope: &Scope<'_>, arguments: &mut [Number]) -> bool;
}

/// The contract can hold for a `T`, which has `Count` axes or elements.
#[diagnostic::on_unimplemented(message = "the named contract `{Self}` can never hold for `{T}`")]
pub trait Fits<T: ?Sized, Numbers, Others, Count> {}

/// What a named contract's function returns.
#[must_use = "this checks nothing: use the name in a contract, as in `is_a!(\"name\", value)`"]
pub struct Named<'a, N, T: ?Sized, const COUNT: usize> {
    value: &'a T,
    arguments: [usize; COUNT],
    name: PhantomData<N>,
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn named<N, T: ?Sized, const COUNT: usize>(value: &T, arguments: [usize; COUNT]) -> Named<'_, N, T, COUNT> {
    Named { value, arguments, name: PhantomData }
}

/// One use of a name.
pub struct Call<'a, 'v, T: ?Sized, P> {
    pub view: View<'v, T, P>,
    pub site: Site,
    pub debugger: Debugger<T>,
    pub scope: Scope<'a>,
    /// Takes the size parameters' values, if it is a named contract.
    pub results: &'a mut [Number],
}

/// The value that a contract `for` a `Wanted` is about. `whole` is all of the contract.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn reach<'a, Wanted: ?Sized, T: ?Sized, P: Path<T, Target: Borrow<Wanted>>>(
    view: View<'a, T, P>,
    trace: &mut Trace<'_>,
    whole: Site,
) -> Option<&'a Wanted> {
    let target = view.target().map(Borrow::borrow);
    if target.is_none() {
        view.fail(trace, whole);
    }
    target
}

/// Runs a named contract.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn nested<N: Holds<T, A, B>, T: ?Sized, A, B>(
    value: &T,
    trace: &mut Trace<'_>,
    site: Site,
    scope: &Scope<'_>,
    arguments: &mut [Number],
) -> bool {
    let is_size = |argument: &Number| match argument {
        Number::Int(size) => *size >= 0,
        other => matches!(other, Number::Undefined(Reason::Unbound)),
    };
    if !arguments.iter().all(is_size) {
        return View::<T, Unknown>::new(value).fail_with(trace, site, Problem::BadArgument);
    }
    N::holds(value, trace, scope, arguments)
        || trace.record(move |log| log.push(Event::Named { site, name: N::NAME, text: N::TEXT }))
}

impl Variable<Number> {
    /// Takes what a named contract bound to the size parameter that this variable was passed as.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn adopt(&mut self, trace: &mut Trace<'_>, site: Site, result: Number, origin: &'static str) -> bool {
        !result.is_integer() || primitive(&result).bind(trace, site, self, origin)
    }
}

/// Asks whether a name is a named contract, and for which strategies, or a predicate.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn callee<R>(_: &impl FnOnce(bool) -> Option<R>) -> Rung<10, Of<R>> {
    rung()
}

/// Lets a refusal find the count of a `T`.
pub struct Fitting<N, T: ?Sized, A, B>(PhantomData<fn(N, &T, A, B)>);

macro_rules! strategies {
    ($($rung:literal: $numbers:ty, $others:ty $(, if $bound:path)? $(, else $late:path)?;)*) => {$(
        impl<'v, N $(: $bound)?, U: ?Sized, const COUNT: usize> Rung<$rung, Of<Named<'v, N, U, COUNT>>> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn fitting(&self) -> Rung<1, Fitting<N, U, $numbers, $others>> {
                rung()
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn judge<T: ?Sized, P: Path<T>>(
                &self,
                trace: &mut Trace<'_>,
                call: Call<'_, '_, T, P>,
                name: impl FnOnce(bool) -> Option<Named<'v, N, U, COUNT>>,
            ) -> bool
            where
                $(N: $late)?
            {
                let Some(named) = name(true) else {
                    return call.view.verdict(trace, call.site, call.debugger, None::<bool>);
                };
                for (result, size) in call.results.iter_mut().zip(named.arguments) {
                    *result = if size == OPEN { UNBOUND } else { Number::Int(size as i128) };
                }
                nested::<N, U, $numbers, $others>(named.value, trace, call.site, &call.scope, call.results)
            }
        }
    )*};
}

type Twice = ByPath<Through<Through<Unknown>>>;
type Once = ByPath<Through<Unknown>>;
type AsIs = ByPath<Unknown>;

// The last rung is there to refuse in the words of the plainest strategies.
strategies! {
    10: ByValue, ByValue, if Holds<U, ByValue, ByValue>;
    9: ByNumber, ByValue, if Holds<U, ByNumber, ByValue>;
    8: ByValue, Twice, if Holds<U, ByValue, Twice>;
    7: ByValue, Once, if Holds<U, ByValue, Once>;
    6: ByValue, AsIs, if Holds<U, ByValue, AsIs>;
    5: ByNumber, Twice, if Holds<U, ByNumber, Twice>;
    4: ByNumber, Once, if Holds<U, ByNumber, Once>;
    3: ByNumber, AsIs, if Holds<U, ByNumber, AsIs>;
    1: ByValue, AsIs, else Holds<U, ByValue, AsIs>;
}

/// A contract for one type does not hold for another.
impl<'v, N: ForType, U: Unpin + UnwindSafe + ?Sized, const COUNT: usize> Rung<2, Of<Named<'v, N, U, COUNT>>> {
    #[inline]
    pub fn fitting(&self) -> Rung<1, Fitting<N, U, ByValue, AsIs>> {
        rung()
    }

    #[inline]
    pub fn judge<T: ?Sized, P: Path<T>>(&self, trace: &mut Trace<'_>, call: Call<'_, '_, T, P>, _: impl Sized) -> bool {
        call.view.fail(trace, call.site)
    }
}

impl<R> Rung<0, Of<R>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fitting(&self) -> Predicate {
        Predicate
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn judge<T: ?Sized, P: Path<T>>(
        &self,
        trace: &mut Trace<'_>,
        call: Call<'_, '_, T, P>,
        predicate: impl FnOnce(bool) -> Option<R>,
    ) -> bool
    where
        R: Verdict,
    {
        call.view.verdict(trace, call.site, call.debugger, predicate(false))
    }
}

/// Rust itself has checked that a predicate fits.
pub struct Predicate;

impl Predicate {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn require(self) {}
}

impl<N, T: Value + ?Sized, A, B> Rung<1, Fitting<N, T, A, B>>
where
    Target<T, T::Kind>: Fixed,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn require(&self)
    where
        N: Fits<T, A, B, <Target<T, T::Kind> as Fixed>::Count>,
    {
    }
}

impl<N, T: ?Sized, A, B> Rung<0, Fitting<N, T, A, B>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn require(&self)
    where
        N: Fits<T, A, B, Countless>,
    {
    }
}
