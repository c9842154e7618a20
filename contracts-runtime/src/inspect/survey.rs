//! Probes a whole value for a named contract, which is generic and cannot probe for itself.
//!
//! The use of a name does not know which parts the name looks at. So it calls `step` a few times,
//! and each call probes the next part, depth first. A part that is a `Value` all the way down takes
//! one step, and so does a bare number. Any other takes up to four. Parts that are left
//! when the steps run out are [`Unseen`], and the name refuses them.
//!
//! All of this happens in types. `Then` is what is left to do once the part in hand has its tree.

use core::marker::PhantomData;

use super::follow::Peeled;
use super::kinds::Unseen;
use super::ladder::ladder;
use super::lens::Lens;
use super::operators::{Descend, Next, Surveyed};
use super::path::{Everything, No, Path, With};
use super::pick::{self, Chooses, Pick};
use super::probe::{
    FiveWrappers, FourWrappers, IsValue, NoWrapper, OneWrapper, ThreeWrappers, TwoWrappers, Wrapped,
};
use super::sight::Sight;
use super::tree::{Assemble, AssemblePlain, Structure};
use super::value::Value;

type StructureOf<T, P> = <<P as Path<T>>::Lens as Lens<<P as Path<T>>::Target>>::Structure;
type PartsOf<T, P> = <StructureOf<T, P> as Structure>::Parts;

/// A type that is a `Value` all the way down, or to `Depth`, since a type may hold itself.
pub trait Plain<Depth = MostDepth> {
    type Tree;
}

pub struct Deeper<Depth>(PhantomData<Depth>);
pub type MostDepth = Four<Four<Four<()>>>;
type Four<D> = Deeper<Deeper<Deeper<Deeper<D>>>>;

/// The same for a list of types.
pub trait AllPlain<Depth = MostDepth> {
    type Trees;
}

impl<T: ?Sized> Plain<()> for T {
    type Tree = Sight<T, Unseen>;
}

impl<T: Value + ?Sized, D, Trees> Plain<Deeper<D>> for T
where
    StructureOf<T, T::Kind>:
        Structure<Parts: AllPlain<D, Trees = Trees>> + AssemblePlain<Sight<T, T::Kind>, Trees, D>,
{
    type Tree = <StructureOf<T, T::Kind> as AssemblePlain<Sight<T, T::Kind>, Trees, D>>::Tree;
}

impl<D> AllPlain<D> for () {
    type Trees = ();
}

impl<D, First: Plain<D>, Rest: AllPlain<D>> AllPlain<D> for (First, Rest) {
    type Trees = (First::Tree, Rest::Trees);
}

/// Goes on, now that `Found` is known.
pub trait Resume<Found> {
    type State;
    const STATE: Self::State;
}

/// Surveys a list of types.
pub trait Walk<Then> {
    type State;
    const STATE: Self::State;
}

/// The end, where the tree goes to `Goal`.
pub struct Root<Goal>(PhantomData<Goal>);
pub struct WalkRest<Rest, Then>(PhantomData<(Rest, Then)>);
pub struct Prepend<First, Then>(PhantomData<(First, Then)>);
pub struct Join<L, S, Then>(PhantomData<(L, S, Then)>);

impl<T: ?Sized, P: Path<T>, Then> Descend<Then> for Sight<T, P>
where
    StructureOf<T, P>: Structure<Parts: Walk<Join<StructureOf<T, P>, Self, Then>>>,
{
    type State = <PartsOf<T, P> as Walk<Join<StructureOf<T, P>, Self, Then>>>::State;
    const NEXT: Self::State = <PartsOf<T, P>>::STATE;
}

impl<Then: Resume<()>> Walk<Then> for () {
    type State = Then::State;
    const STATE: Self::State = Then::STATE;
}

impl<First, Rest, Then> Walk<Then> for (First, Rest) {
    type State = Ask<IsPlain, First, WalkRest<Rest, Then>>;
    const STATE: Self::State = Ask::NEW;
}

impl<Tree, Rest: Walk<Prepend<Tree, Then>>, Then> Resume<Tree> for WalkRest<Rest, Then> {
    type State = Rest::State;
    const STATE: Self::State = Rest::STATE;
}

impl<Trees, First, Then: Resume<(First, Trees)>> Resume<Trees> for Prepend<First, Then> {
    type State = Then::State;
    const STATE: Self::State = Then::STATE;
}

impl<Trees, L: Assemble<S, Trees>, S, Then: Resume<L::Tree>> Resume<Trees> for Join<L, S, Then> {
    type State = Then::State;
    const STATE: Self::State = Then::STATE;
}

impl<Tree, Goal> Resume<Tree> for Root<Goal> {
    type State = Done<Tree, Goal>;
    const STATE: Self::State = Done(PhantomData);
}

pub enum IsPlain {}
/// The type is a number without a wrapper, for which this rung of [`Pick`] holds.
pub struct Bare<Rung>(Rung);

ladder! {
    /// A survey that is about to probe a `T`.
    Ask<T, Then> of
        IsPlain,
        IsValue,
        Bare<pick::GenericInteger>,
        Bare<pick::GenericFloat>,
        Bare<pick::RealField>,
        Bare<pick::BigInteger>,
        Bare<pick::CheckedFraction>,
        Bare<pick::Fraction>,
        Wrapped<FiveWrappers<Everything>>,
        Wrapped<FourWrappers<Everything>>,
        Wrapped<ThreeWrappers<Everything>>,
        Wrapped<TwoWrappers<Everything>>,
        Wrapped<OneWrapper<Everything>>,
        Wrapped<NoWrapper>,
}

pub type Survey<T, Goal> = Ask<IsPlain, T, Root<Goal>>;

#[inline]
pub fn survey<T: ?Sized, Goal>() -> Survey<T, Goal> {
    Ask::NEW
}

impl<T: Plain + ?Sized, Then> Ask<IsPlain, T, Then> {
    #[inline]
    pub fn step(self) -> Then::State
    where
        Then: Resume<T::Tree>,
    {
        Then::STATE
    }
}

impl<T: Value + ?Sized, Then> Ask<IsValue, T, Then> {
    #[inline]
    pub fn step(self) -> Next<Sight<T, T::Kind>, Then>
    where
        Sight<T, T::Kind>: Descend<Then>,
    {
        <Sight<T, T::Kind>>::NEXT
    }
}

type BareSight<T, Rung> = Sight<
    T,
    With<NoWrapper, <Rung as Chooses<T, T>>::Lens, No, <Rung as Chooses<T, T>>::Operators>,
>;

impl<T: ?Sized, Rung: Chooses<T, T>, Then> Ask<Bare<Rung>, T, Then> {
    #[inline]
    pub fn step(self) -> Next<BareSight<T, Rung>, Then>
    where
        BareSight<T, Rung>: Descend<Then>,
    {
        <BareSight<T, Rung>>::NEXT
    }
}

impl<T: ?Sized, P: Path<T>, Then> Ask<Wrapped<P>, T, Then> {
    #[inline]
    pub fn step<Route>(self) -> Peeled<T, P, Route, Then> {
        Peeled::NEW
    }
}

/// A survey that needs no more steps.
pub struct Done<Tree, Goal>(PhantomData<(Tree, Goal)>);

impl<Tree, Goal> Done<Tree, Goal> {
    pub const NEW: Self = Done(PhantomData);

    #[inline]
    pub fn step(self) -> Self {
        self
    }
}

/// Ends a survey in any state.
pub trait Finished {
    type Tree;
    type Goal;
}

impl<Tree, Goal> Finished for Done<Tree, Goal> {
    type Tree = Tree;
    type Goal = Goal;
}

/// In these states, the part in hand has not got its sight.
macro_rules! unfinished {
    ($([$($generics:ident)*] $state:ty;)*) => {$(
        impl<T: ?Sized, Then, $($generics),*> Finished for $state
        where
            Then: Resume<Sight<T, Unseen>, State: Finished>,
        {
            type Tree = <Then::State as Finished>::Tree;
            type Goal = <Then::State as Finished>::Goal;
        }
    )*};
}

unfinished! {
    [] Ask<IsPlain, T, Then>;
    [P] Peeled<T, P, (), Then>;
    [Rung P Route] Pick<Rung, T, P, Route, Then>;
    [P] Surveyed<T, P, Then>;
}
