//! The behaviour of the macros, as a user sees it. One binary, so that it links once.

#![cfg(not(contracts_off))]

#[macro_use]
mod support;

mod callbacks;
mod doc_comments;
mod functions;
mod generics;
mod libraries;
mod modes;
mod named;
mod numbers;
mod origins;
mod reports;
mod scan;
mod values;
mod variables;
