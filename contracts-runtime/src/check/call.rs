//! Calls into the user's code: predicates, `satisfying` and `converting`.

use core::fmt::Display;
use core::marker::PhantomData;

use super::faults::show;
use super::variables::Scope;
use crate::inspect::{FromMember, Lens, Member, Never, Path, Sight, View, ladder, spare};
use crate::number::{Number, Operand, Order, Precision};
use crate::report::description::Site;
use crate::report::{Debugger, Event, Problem, Seen, Snippet, Trace};

/// One use of a name, which is a predicate or a named contract.
pub trait Call {
    /// Whether [`holds`](Call::holds) runs none of the user's code.
    const IS_REPEATABLE: bool;

    fn holds(&mut self, trace: &mut Trace<'_>, site: Site, scope: &impl Scope) -> bool;

    /// What a named contract that held has bound to a size parameter.
    #[inline]
    fn size(&self, _index: usize) -> Option<Number> {
        None
    }

    /// As a branch of `|`. If it can, it leaves saying why it failed to [`explain`](Call::explain),
    /// which is only called once all branches have.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(&mut self, trace: &mut Trace<'_>, site: Site, scope: &impl Scope) -> bool {
        if const { Self::IS_REPEATABLE } {
            self.holds(&mut Trace::muted(trace.is_negated()), site, scope)
        } else {
            self.holds(trace, site, scope)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn explain(
        call: &mut Option<Self>,
        trace: &mut Trace<'_>,
        site: Site,
        scope: &impl Scope,
    ) -> bool
    where
        Self: Sized,
    {
        Self::IS_REPEATABLE
            && !trace.is_muted()
            && call
                .as_mut()
                .is_some_and(|call| call.holds(trace, site, scope))
    }
}

/// What a predicate may return.
#[diagnostic::on_unimplemented(
    message = "a predicate must return `bool` or `Result<(), impl Display>`, not `{Self}`",
    label = "used as a predicate here"
)]
pub trait Verdict {
    fn holds(&self) -> bool;

    fn reason(&self) -> Option<&dyn Display> {
        None
    }
}

impl Verdict for bool {
    #[inline]
    fn holds(&self) -> bool {
        *self
    }
}

impl<E: Display> Verdict for Result<(), E> {
    #[inline]
    fn holds(&self) -> bool {
        self.is_ok()
    }

    fn reason(&self) -> Option<&dyn Display> {
        self.as_ref().err().map(|error| error as &dyn Display)
    }
}

/// What Rust code has said of a value, which it was handed as an `H`.
pub struct Answered<'a, T: ?Sized, P, C, H: ?Sized, R> {
    pub sight: Sight<T, P, C>,
    pub value: &'a T,
    /// `None` if the value was.
    pub handed: Option<&'a H>,
    pub debugger: Debugger<H>,
    /// `None` if the value or an argument was not there to ask with.
    pub verdict: Option<R>,
}

impl<T: ?Sized, P: Path<T>, C, H: ?Sized, R: Verdict> Call for Answered<'_, T, P, C, H, R> {
    const IS_REPEATABLE: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&mut self, trace: &mut Trace<'_>, site: Site, _: &impl Scope) -> bool {
        let Answered {
            sight,
            value,
            handed,
            debugger,
            ref verdict,
        } = *self;
        let is_uncalled = verdict.is_none() && handed.is_some();
        let reason = verdict.as_ref().and_then(R::reason);
        if verdict.as_ref().is_some_and(R::holds) {
            return true;
        }
        let spare = spare!();
        let value = P::for_a_report(value, spare);
        // The `Debug` text of a primitive would add nothing.
        let handed = handed.filter(|_| !P::Lens::IS_LANE);
        trace.record(move |trace| {
            let seen = Seen::of(&View(sight, value));
            trace.push(Event::Fault {
                site,
                problem: if is_uncalled {
                    Problem::BadArgument
                } else {
                    Problem::Rejected
                },
                seen,
            });
            if let Some(handed) = handed
                && seen.is_vague()
            {
                show(trace, handed, debugger);
            }
            if let Some(reason) = reason {
                Snippet::for_each_of(reason, &mut |part| _ = trace.push(Event::Note(part)));
            }
        })
    }
}

/// A function that takes a `First`, and then `COUNT` more parameters, whose types are `Rest`.
pub trait Signature<const COUNT: usize, First, Rest> {}

macro_rules! signatures {
    ($($count:literal: $($rest:ident)*;)*) => {$(
        impl<F: FnOnce(First, $($rest),*) -> R, R, First, $($rest),*> Signature<$count, First, ($($rest,)*)> for F {}
    )*};
}

signatures! {
    0: ;
    1: A;
    2: A B;
    3: A B C;
    4: A B C D;
    5: A B C D E;
    6: A B C D E G;
    7: A B C D E G H;
}

/// The function `F`, as it is called with `COUNT` more arguments.
pub struct Called<F: ?Sized, const COUNT: usize>(PhantomData<F>);

ladder! {
    /// Asks how to `pass` a `T` to a function whose parameters are `First` and `Rest`.
    Pass<T, Function, First, Rest> {
        ByReference,
        Unreachable,
        ByCopy,
        FromTuple,
        ByCoercion,
    }
}

#[inline]
pub fn first_of<const COUNT: usize, F: ?Sized, T: ?Sized, First, Rest>(
    _: &F,
    _: Option<&T>,
) -> Pass<ByReference, T, Called<F, COUNT>, First, Rest> {
    Pass::NEW
}

/// A parameter that is generic comes here too.
impl<'a, T: ?Sized, F, Rest, const COUNT: usize> Pass<ByReference, T, Called<F, COUNT>, &'a T, Rest>
where
    F: Signature<COUNT, &'a T, Rest>,
{
    #[inline]
    pub fn pass(self, value: Option<&T>) -> Option<&T> {
        value
    }
}

/// In a branch that the type cannot meet.
impl<F, First, Rest, const COUNT: usize> Pass<Unreachable, Never, Called<F, COUNT>, First, Rest>
where
    F: Signature<COUNT, First, Rest>,
{
    #[inline]
    pub fn pass(self, _: Option<&Never>) -> Option<First> {
        None
    }
}

impl<T: Copy, F, Rest, const COUNT: usize> Pass<ByCopy, T, Called<F, COUNT>, T, Rest>
where
    F: Signature<COUNT, T, Rest>,
{
    #[inline]
    pub fn pass(self, value: Option<&T>) -> Option<T> {
        value.copied()
    }
}

/// A field of a tuple whose fields differ. It fails a predicate that is for another type.
impl<K, F, First, Rest, const COUNT: usize>
    Pass<FromTuple, Member<K>, Called<F, COUNT>, First, Rest>
where
    F: Signature<COUNT, First, Rest>,
{
    #[inline]
    pub fn pass<'a>(self, value: Option<&'a Member<K>>) -> Option<First>
    where
        First: FromMember<'a>,
    {
        First::from_member(value?)
    }
}

/// The call coerces it, or says why it cannot. This asks nothing of the function, since some that
/// can be called have no `Fn` trait: an `extern "C" fn`, or a static that derefs to a closure.
impl<T: ?Sized, Function: ?Sized> Pass<ByCoercion, T, Function, (), ()> {
    #[inline]
    pub fn pass(self, value: Option<&T>) -> Option<&T> {
        value
    }
}

ladder! {
    /// Asks whether a path that looks like a variant of an enum is a function after all.
    Variant<F, First, Rest> {
        IsFunction,
        IsValue,
    }
}

#[inline]
pub fn variant<F, First, Rest>(_: &F) -> Variant<IsFunction, F, First, Rest> {
    Variant::NEW
}

impl<F: Signature<0, First, Rest>, First, Rest> Variant<IsFunction, F, First, Rest> {
    #[inline]
    pub fn function(self, function: &F) -> &F {
        function
    }
}

#[diagnostic::on_unimplemented(
    message = "this path names a value of `{Self}`, but in a contract a path is a predicate or a named contract",
    label = "in this contract",
    note = "to compare with a value, put `$` before it, as in `$Mode::Fast`; or write `matching(Mode::Fast)`"
)]
pub trait IsPredicate {}

impl<F> Variant<IsValue, F, (), ()> {
    pub fn function<'a, First>(self, _: &F) -> &'a fn(First) -> bool
    where
        F: IsPredicate,
    {
        unreachable!("a contract that does not compile")
    }
}

/// Calls a closure, and so tells it the type of its parameter.
#[inline]
pub fn apply<'a, T: ?Sized, R>(value: &'a T, function: impl FnOnce(&'a T) -> R) -> R {
    function(value)
}

/// A type in which a predicate can take a number from its contract.
#[diagnostic::on_unimplemented(
    message = "the contract passes a number, but the predicate takes `{Self}`"
)]
pub trait FromNumber: Sized {
    /// `None` if the type cannot hold it.
    fn from_number(number: Number) -> Option<Self>;
}

#[inline]
pub fn argument<T: FromNumber>(number: impl Operand) -> Option<T> {
    T::from_number(number.number())
}

macro_rules! from_number {
    ($($integer:ty)*; $($float:ty: $precision:ident)*) => {
        $(impl FromNumber for $integer {
            #[inline]
            fn from_number(number: Number) -> Option<Self> {
                match number {
                    Number::Int(value) => value.try_into().ok(),
                    Number::Big(value) => value.try_into().ok(),
                    _ => None,
                }
            }
        })*
        $(impl FromNumber for $float {
            #[inline]
            fn from_number(number: Number) -> Option<Self> {
                let near = number.float_beside(Number::Float(0.0, Precision::$precision)) as $float;
                let fits = match number {
                    Number::Undefined(_) => false,
                    // A fraction may be rounded, but not to infinity.
                    Number::Float(..) | Number::Decimal(..) => near.is_finite() == number.float().is_finite(),
                    _ => number.compare(Number::Float(near.into(), Precision::Double)) == Order::Equal,
                };
                fits.then_some(near)
            }
        })*
    };
}

from_number!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize; f32: Single f64: Double);

/// A type in which a predicate can take one character in quotes.
#[diagnostic::on_unimplemented(
    message = "the contract passes text, but the predicate takes `{Self}`"
)]
pub trait FromLetter {
    fn from_letter(text: &'static str, letter: char) -> Self;
}

impl FromLetter for char {
    #[inline]
    fn from_letter(_: &'static str, letter: char) -> char {
        letter
    }
}

impl FromLetter for &str {
    #[inline]
    fn from_letter(text: &'static str, _: char) -> Self {
        text
    }
}
