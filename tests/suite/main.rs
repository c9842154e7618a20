//! The behaviour of the macros, as a user sees it. One binary, so that it links once.

#![cfg(not(contracts_off))]

#[macro_use]
mod support;

mod agreement;
mod blocks;
mod callbacks;
mod causes;
mod crossing;
mod descriptions;
mod doc_comments;
mod floors;
mod frames;
mod functions;
mod futures;
mod generics;
mod imports;
mod inputs;
mod invariants;
mod libraries;
mod manual;
mod meaning;
mod modes;
mod named;
mod numbers;
mod origins;
mod own_errors;
mod places;
mod planted_bugs;
mod predicates;
mod quick;
mod reports;
mod rows;
mod scan;
mod seeing;
mod solving;
mod statements;
mod test_option;
mod traits;
mod values;
mod variables;
mod wrappers;
