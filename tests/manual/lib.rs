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
    attribute "../../docs/attribute.md"
    blocks "../../docs/traits-and-invariants.md"
    language "../../docs/language.md"
    libraries "../../docs/libraries.md"
    own_types "../../docs/own-types.md"
    performance "../../docs/performance.md"
    pycontracts "../../docs/pycontracts.md"
    recipes "../../docs/recipes.md"
    testing "../../docs/testing.md"
}
