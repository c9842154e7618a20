//! Named contracts.
//!
//! `new_contract!` makes a function and a type of one name. A use of the name calls the function,
//! as it would a predicate, and sees from the result that the type has the check to run. That check
//! is generic over a [`Tree`], which the use finds by a survey of the value.

use core::borrow::Borrow;
use core::marker::PhantomData;

use super::call::Call;
use super::variables::Scope;
use crate::inspect::{Behind, Never, Path, Sight, Target, Tree, View, spare};
use crate::number::{Class, Number};
use crate::report::description::Site;
use crate::report::{Event, Problem, Trace};
use crate::scan::{Interval, Lane, LaneTest, Test};

/// The arguments of a name. `None` stands for `*`, and for a variable without a value.
pub type Sizes = [Option<Number>];

/// What is true of a name whatever it is used on.
pub trait Definition {
    const NAME: &'static str;
    const TEXT: &'static str;
    /// Whether its check runs none of the user's code.
    const IS_REPEATABLE: bool;
    /// Whether it may read a variable of its user's, other than through its arguments.
    const READS_SCOPE: bool;
    /// A bit for each size parameter that it cannot bind, and so needs a value for.
    const ONLY_READS: u64 = 0;
    /// Outside these it cannot hold.
    const CLASSES: Class;
    const MAY_SCAN: bool;
    /// See [`Test::IS_FOR_ROWS`].
    const IS_FOR_ROWS: bool = false;
    type ForLanes<P: Lane>: LaneTest<P>;

    /// See [`Test::for_lanes`].
    #[inline]
    fn for_lanes<P: Lane>(_scope: &impl Scope, _sizes: &Sizes) -> Option<Self::ForLanes<P>> {
        None
    }

    /// See [`Test::for_parts`].
    #[inline]
    fn for_parts<P: Lane>(_scope: &impl Scope, _sizes: &Sizes) -> Option<Interval<P>> {
        None
    }
}

/// The name is written `for` a type.
pub trait ForType {}

/// The check. It is false for a type that does not fit. `Reach` is for the names `for` a type in it.
#[diagnostic::on_unimplemented(
    message = "the named contract `{Self}` cannot be used on this type",
    note = "to use it in another name, give that one a type too: `new_contract!(name for Type = \"…\")`"
)]
pub trait Holds<R: Tree, Reach>: Definition {
    /// The size parameters take their values back out in `sizes`.
    fn holds(
        value: &R::Value,
        trace: &mut Trace<'_>,
        scope: &impl Scope,
        sizes: &mut Sizes,
    ) -> bool;
}

/// The contract can hold for a `T`, which has `Count` axes or elements.
#[diagnostic::on_unimplemented(message = "the named contract `{Self}` can never hold for `{T}`")]
pub trait Fits<T: ?Sized, R, Reach, Count> {}

/// The way from the value of the tree `R` to the type that a name is written for.
#[diagnostic::on_unimplemented(
    message = "a named contract for `{Wanted}` cannot be used on this type",
    note = "to choose between such names inside another, give that one a type too: `new_contract!(name for Type = \"…\")`"
)]
pub trait Reaches<R: Tree, Wanted: ?Sized> {
    fn reach(value: &R::Value) -> Option<&Wanted>;
}

/// Through all the wrappers.
pub struct Inside;
/// Through those of the path `P`.
pub struct Along<P>(PhantomData<P>);
/// Through all, and then along `P`, which derefs.
pub struct Beyond<P>(PhantomData<P>);
/// Through all, and then to the end of a chain of types that deref.
pub struct AtChainsEnd;
/// In a branch that the type cannot meet.
pub struct Nowhere;

#[diagnostic::do_not_recommend]
impl<R: Tree<Path: Path<R::Value, Target: Borrow<Wanted>>>, Wanted: ?Sized> Reaches<R, Wanted>
    for Inside
{
    #[inline]
    fn reach(value: &R::Value) -> Option<&Wanted> {
        R::Path::reach(value).map(Borrow::borrow)
    }
}

impl<R: Tree, Wanted: ?Sized, P: Path<R::Value, Target: Borrow<Wanted>>> Reaches<R, Wanted>
    for Along<P>
{
    #[inline]
    fn reach(value: &R::Value) -> Option<&Wanted> {
        P::reach(value).map(Borrow::borrow)
    }
}

impl<R: Tree, Wanted: ?Sized, P> Reaches<R, Wanted> for Beyond<P>
where
    P: Path<Target<R::Value, R::Path>, Target: Borrow<Wanted>>,
{
    #[inline]
    fn reach(value: &R::Value) -> Option<&Wanted> {
        P::reach(R::Path::reach(value)?).map(Borrow::borrow)
    }
}

impl<R: Tree, Wanted: ?Sized, P> Reaches<R, Wanted> for AtChainsEnd
where
    R::Path: Path<R::Value, Lens = Behind<P>>,
    Beyond<P>: Reaches<R, Wanted>,
{
    #[inline]
    fn reach(value: &R::Value) -> Option<&Wanted> {
        Beyond::<P>::reach(value)
    }
}

impl<R: Tree<Value = Never>, Wanted: ?Sized> Reaches<R, Wanted> for Nowhere {
    fn reach(_: &Never) -> Option<&Wanted> {
        None
    }
}

/// What a named contract's function returns.
#[must_use = "this checks nothing: use the name in a contract, as in `is_a!(\"name\", value)`"]
pub struct Named<N>(pub PhantomData<N>);

/// One use of the name `N`.
pub struct Use<'a, N, R: Tree, Reach, const COUNT: usize> {
    value: &'a R::Value,
    sizes: [Option<Number>; COUNT],
    name: PhantomData<(N, Reach)>,
}

#[inline]
pub fn use_name<N, R: Tree, Reach, const COUNT: usize>(
    value: &R::Value,
    sizes: [Option<Number>; COUNT],
) -> Use<'_, N, R, Reach, COUNT> {
    Use {
        value,
        sizes,
        name: PhantomData,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn are_sizes(sizes: &Sizes) -> bool {
    sizes
        .iter()
        .all(|size| matches!(size, None | Some(Number::Int(0..))))
}

impl<N: Holds<R, Reach>, R: Tree, Reach, const COUNT: usize> Call for Use<'_, N, R, Reach, COUNT> {
    const IS_REPEATABLE: bool = N::IS_REPEATABLE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&mut self, trace: &mut Trace<'_>, site: Site, scope: &impl Scope) -> bool {
        if const { COUNT > 0 } && !are_sizes(&self.sizes) {
            return Sight::<R::Value, R::Path>::NEW.fault(
                self.value,
                trace,
                site,
                Problem::BadArgument,
            );
        }
        if const { cfg!(debug_assertions) || !N::IS_REPEATABLE } {
            return N::holds(self.value, trace, scope, &mut self.sizes)
                || trace.named(site, &const { (N::NAME, N::TEXT) });
        }
        // With one call for the report, and not one for each clause, few values must survive a call.
        let mut muted = Trace::muted(trace.is_negated());
        if N::holds(self.value, &mut muted, scope, &mut self.sizes) {
            return true;
        }
        if trace.is_muted() {
            return false;
        }
        let spare = spare!();
        let value = R::Path::for_a_report(self.value, spare);
        if const { N::READS_SCOPE } {
            explain::<N, R, Reach, COUNT>(value, trace, site, scope.for_a_report(), self.sizes)
        } else {
            explain::<N, R, Reach, COUNT>(value, trace, site, (), self.sizes)
        }
    }

    #[inline]
    fn size(&self, index: usize) -> Option<Number> {
        self.sizes[index]
    }
}

/// Checks the value again, to note why it has failed.
#[cfg_attr(not(debug_assertions), inline(always))]
fn explain<N: Holds<R, Reach>, R: Tree, Reach, const COUNT: usize>(
    value: &R::Value,
    trace: &mut Trace<'_>,
    site: Site,
    scope: impl Scope,
    mut sizes: [Option<Number>; COUNT],
) -> bool {
    trace.record(move |trace| {
        if N::holds(value, trace, &scope, &mut sizes) {
            // Another thread has changed the value, or its own operators keep state.
            trace.fault(site, Problem::Mismatch, &View(R::NEW, value));
        }
        trace.named(site, &const { (N::NAME, N::TEXT) });
    })
}

impl Trace<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn named(&mut self, site: Site, name: &'static (&'static str, &'static str)) -> bool {
        self.record(move |trace| {
            _ = trace.push(Event::Named {
                site,
                name: name.0,
                text: name.1,
            })
        })
    }
}

/// A name `for` one type, on a value of another.
pub struct Misfit<'a, R: Tree>(pub(super) View<'a, R>);

impl<R: Tree> Call for Misfit<'_, R> {
    const IS_REPEATABLE: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&mut self, trace: &mut Trace<'_>, site: Site, _: &impl Scope) -> bool {
        Sight::<R::Value, R::Path>::NEW.fault(self.0.1, trace, site, Problem::Mismatch)
    }
}

/// A name on each element, as a kernel takes it.
pub struct NameTest<N, S, const COUNT: usize> {
    name: PhantomData<N>,
    scope: S,
    sizes: [Option<Number>; COUNT],
}

impl<N, S, const COUNT: usize> NameTest<N, S, COUNT> {
    #[inline]
    pub fn new(scope: S, sizes: [Option<Number>; COUNT]) -> Self {
        NameTest {
            name: PhantomData,
            scope,
            sizes,
        }
    }
}

impl<N: Definition, S: Scope, const COUNT: usize> Test for NameTest<N, S, COUNT> {
    type ForLanes<P: Lane> = N::ForLanes<P>;
    const MAY_SCAN: bool = N::MAY_SCAN;
    const IS_FOR_ROWS: bool = N::IS_FOR_ROWS;

    #[inline]
    fn for_parts<P: Lane>(&self) -> Option<Interval<P>> {
        if are_sizes(&self.sizes) {
            N::for_parts(&self.scope, &self.sizes)
        } else {
            None
        }
    }

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<N::ForLanes<P>> {
        if are_sizes(&self.sizes) {
            N::for_lanes(&self.scope, &self.sizes)
        } else {
            None
        }
    }
}

#[inline]
pub fn is_same_type<A: ?Sized, B: ?Sized>() -> bool {
    typeid::of::<A>() == typeid::of::<B>()
}

/// In place of a name that a contract for any type uses, if that is a predicate and so no type. It
/// meets every bound, so that [`expect_name`] gives the only error.
pub enum NoName {}

impl Definition for NoName {
    const NAME: &'static str = "";
    const TEXT: &'static str = "";
    const IS_REPEATABLE: bool = true;
    const READS_SCOPE: bool = false;
    const CLASSES: Class = Class::Any;
    const MAY_SCAN: bool = false;
    type ForLanes<P: Lane> = bool;
}

impl<R: Tree, Reach> Holds<R, Reach> for NoName {
    fn holds(_: &R::Value, _: &mut Trace<'_>, _: &impl Scope, _: &mut Sizes) -> bool {
        unreachable!("a contract that does not compile")
    }
}

impl<T: ?Sized, R, Reach, Count> Fits<T, R, Reach, Count> for NoName {}

#[diagnostic::on_unimplemented(
    message = "this name is not a named contract with {COUNT} size parameters",
    note = "to use a predicate, give the contract a type: `new_contract!(name for Type = \"…\")`"
)]
pub trait Takes<const COUNT: usize, Function> {}

// With two `impl`s, a `Function` that is not known leaves the bound open, and not false.
#[diagnostic::do_not_recommend]
impl<const COUNT: usize> Takes<COUNT, Never> for NoName {}
#[diagnostic::do_not_recommend]
impl<const COUNT: usize> Takes<COUNT, NoName> for NoName {}

/// If the name does not resolve, neither does `Function`, and rustc adds nothing to that error.
pub fn expect_name<N: Takes<COUNT, Function>, const COUNT: usize, Function>(_: Function) {}

/// A block imports these by a glob, and then a name under one of their names. So they stand in where
/// the name is not a function, or not a type.
pub mod fallback {
    pub use super::NoName as __Name;

    pub fn __predicate<T: super::NotAType>(_: T) -> bool {
        false
    }
}

#[diagnostic::on_unimplemented(
    message = "this word names a type, but in a contract a word is a predicate or a named contract",
    label = "in this contract",
    note = "for a Rust type, write `$Name` or `isinstance(Name)`; for text of any type, write `str`"
)]
pub trait NotAType {}

/// Imported under the word that a misspelt name may have meant, so that rustc suggests that word.
pub mod hints {
    pub fn keyword() {}
    pub const SIZE_VARIABLE: &str = "a size starts with a capital letter";
}
