//! The manual. Start with the [`tutorial`].
//!
//! | Page | Topic |
//! |---|---|
//! | [`tutorial`] | One function, from its asserts to a contract, an error and a test |
//! | [`recipes`] | Common asserts, each beside its contract |
//! | [`language`] | All that a contract can say |
//! | [`attribute`] | Keys, options, errors, doc comments, and checks inside a body |
//! | [`traits_and_invariants`] | Contracts on `impl` blocks and traits |
//! | [`testing`] | Tests that are made from contracts |
//! | [`libraries`] | The Cargo features: ndarray, nalgebra, NumPy, JSON and others |
//! | [`own_types`] | Contracts on a container or a number of your own |
//! | [`speed`] | What a check costs |
//! | [`limits`] | What does not work, and what may surprise you |
//! | [`pycontracts`] | What differs from PyContracts |

/// Each page ends in links to the files beside it. Of two links with one label, Markdown takes the
/// first, so these win in rustdoc.
macro_rules! pages {
    ($($name:ident $file:literal)*) => {$(
        #[doc = "
[attribute]: crate::manual::attribute
[language]: crate::manual::language
[libraries]: crate::manual::libraries
[limits]: crate::manual::limits
[pycontracts]: crate::manual::pycontracts
[recipes]: crate::manual::recipes
[testing]: crate::manual::testing
[traits-and-invariants]: crate::manual::traits_and_invariants
"]
        #[doc = include_str!(concat!("../manual/", $file))]
        pub mod $name {}
    )*};
}

pages! {
    attribute "attribute.md"
    language "language.md"
    libraries "libraries.md"
    limits "limits.md"
    own_types "own-types.md"
    pycontracts "pycontracts.md"
    recipes "recipes.md"
    speed "speed.md"
    testing "testing.md"
    traits_and_invariants "traits-and-invariants.md"
    tutorial "tutorial.md"
}
