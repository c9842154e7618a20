//! Resolves the variables that a set of contracts share: which words are variables, what binds
//! each, and in which order the contracts must run.

mod flow;
mod model;
mod names;
mod order;
mod solve;
mod uses;

pub use self::model::{Check, Declaration, Plan, Runs, Stage, Step, Surroundings, Turn};
pub use self::order::plan;
