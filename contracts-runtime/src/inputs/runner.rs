//! The option `test`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug};
use core::hash::BuildHasher;
use std::hash::RandomState;

use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

use super::maker::Case;
use super::recipe::{Made, Recipe};

/// The inputs may borrow, so proptest gets their drafts.
struct Drafts(Case);

impl Debug for Drafts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Drafts").finish_non_exhaustive()
    }
}

/// `describe` gives each input's name and value, and `call` calls the function with them.
#[track_caller]
pub fn run_test(
    (function, test): (&str, &str),
    recipe: Recipe<'_>,
    describe: fn(&Made<'_>) -> Vec<(&'static str, String)>,
    call: fn(&Made<'_>) -> Option<()>,
) {
    let mut config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    let seed = if let RngSeed::Fixed(seed) = config.rng_seed {
        seed
    } else {
        RandomState::new().hash_one(test)
    };
    config.rng_seed = RngSeed::Fixed(seed);
    let strategy = recipe.strategy(|made| {
        Some(Drafts(Case {
            inputs: made.inputs.to_vec(),
            known: Vec::new(),
        }))
    });
    let outcome = TestRunner::new(config).run(&strategy, |Drafts(case)| {
        case.with(call).expect("a case has all its inputs");
        Ok(())
    });
    match outcome {
        Ok(()) => {}
        Err(TestError::Abort(reason)) => panic!("`{function}` could not be tested: {reason}"),
        Err(TestError::Fail(reason, Drafts(case))) => {
            let inputs: Vec<_> = case
                .with(describe)
                .iter()
                .map(|(name, value)| format!("\n    {name} = {value}"))
                .collect();
            panic!(
                "`{function}` fails for an input that meets its contract. The smallest that was found:{}\n{reason}\n\
                 To repeat this run: PROPTEST_RNG_SEED={seed} cargo test {test}",
                inputs.concat(),
            );
        }
    }
}
