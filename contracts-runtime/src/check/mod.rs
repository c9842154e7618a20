//! What a check calls: the checkers, variables, named contracts, and running a body.

pub mod body;
pub mod call;
pub mod compare;
pub mod elements;
pub mod enforce;
mod faults;
pub mod future;
pub mod held;
pub mod instance;
pub mod invariants;
mod members;
pub mod named;
pub mod resolve;
mod shape;
pub mod variables;
