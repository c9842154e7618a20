//! What a check calls: the checkers, variables, named contracts, and running a body.

pub mod body;
pub mod call;
pub mod compare;
pub mod each;
pub mod early;
pub mod elements;
pub mod enforce;
pub mod faults;
pub mod finite;
pub mod future;
pub mod held;
pub mod in_names;
pub mod instance;
pub mod invariants;
mod members;
pub mod named;
pub mod pace;
pub mod part;
pub mod recast;
pub mod resolve;
mod shape;
mod single;
pub mod variables;
