//! Runs the manual's snippets as doctests.

#![cfg(all(doctest, not(contracts_off)))]

macro_rules! pages {
    ($($name:ident $path:literal)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme "../../README.md"
    architecture "../../docs/architecture.md"
    performance "../../docs/performance.md"
    attribute "../../contracts-runtime/manual/attribute.md"
    language "../../contracts-runtime/manual/language.md"
    libraries "../../contracts-runtime/manual/libraries.md"
    limits "../../contracts-runtime/manual/limits.md"
    own_types "../../contracts-runtime/manual/own-types.md"
    pycontracts "../../contracts-runtime/manual/pycontracts.md"
    recipes "../../contracts-runtime/manual/recipes.md"
    speed "../../contracts-runtime/manual/speed.md"
    testing "../../contracts-runtime/manual/testing.md"
    traits_and_invariants "../../contracts-runtime/manual/traits-and-invariants.md"
    tutorial "../../contracts-runtime/manual/tutorial.md"
}
