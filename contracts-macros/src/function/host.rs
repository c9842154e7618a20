//! What a function's surroundings say about its checks.

use super::invariants::Invariants;
use super::placement::Role;

use crate::source::{Build, Mode};

/// What the function stands in: a module, an `impl` block or a trait.
pub struct Host<'a> {
    pub build: Build,
    /// The block's `crate = path`.
    pub runtime: Option<&'a syn::Path>,
    /// Those of the `impl` block or the trait, if that has the attribute.
    pub generics: Option<&'a syn::Generics>,
    /// The block's options. They serve doc lines where the function has no attribute, and all the
    /// contracts of a trait's method.
    pub mode: Mode,
    pub invariants: Option<&'a Invariants>,
    /// The `impl` block without its items, if that has the attribute.
    pub implementation: Option<&'a syn::ItemImpl>,
    /// The block says `inherit`.
    pub inherits: bool,
    pub role: Role,
}

impl Host<'_> {
    /// For a function whose attribute stands on the function itself.
    pub fn new(build: Build) -> Self {
        Host {
            build,
            runtime: None,
            generics: None,
            mode: Mode::DEFAULT,
            invariants: None,
            implementation: None,
            inherits: false,
            role: Role::Function,
        }
    }
}
