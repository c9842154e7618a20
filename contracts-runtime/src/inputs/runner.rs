//! The option `test`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug};
use core::hash::BuildHasher;
use std::hash::RandomState;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};

use super::draft::Draft;
use super::maker::Case;
use super::quiet;
use super::recipe::{Made, Recipe};
use crate::inspect::ladder;

/// Gives each input's name and value.
type Describe<'a> = &'a dyn Fn(&Made<'_>) -> Vec<(&'static str, String)>;

/// The inputs may borrow, so proptest gets their drafts.
struct Drafts<'a> {
    case: Case,
    describe: Describe<'a>,
}

impl Debug for Drafts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inputs = self.case.with(self.describe);
        for ((name, value), draft) in inputs.iter().zip(self.case.inputs.iter().flatten()) {
            write!(f, "\n    {name} = {value}")?;
            write_odd_elements(f, name, draft)?;
        }
        Ok(())
    }
}

/// A large array prints with its middle left out. After shrinking, the elements that matter are the
/// few that differ from the rest.
fn write_odd_elements(f: &mut fmt::Formatter<'_>, name: &str, draft: &Draft) -> fmt::Result {
    const FEW: usize = 8;
    const MANY: usize = 100;

    let Some(many) = draft.many().filter(|many| many.items.len() > MANY) else {
        return Ok(());
    };
    let mut ordinals: Vec<i128> = many.items.iter().map(Draft::ordinal).collect();
    ordinals.sort_unstable();
    let commonest = ordinals[ordinals.len() / 2];
    let is_odd = |(_, item): &(usize, &Draft)| item.ordinal() != commonest;
    let odd: Vec<_> = many.items.iter().enumerate().filter(is_odd).collect();
    if odd.len() > FEW {
        return Ok(());
    }
    for (place, item) in odd {
        if let Some(point) = item.point() {
            let value = (point.scale.scalar)(point.ordinal).number();
            if value.is_integer() || point.scale.is_float() {
                write!(f, "\n    where {name}{:?} = {value}", many.index_of(place))?;
            }
        }
    }
    Ok(())
}

/// `path` is that of the test, and `call` calls the function with the inputs.
#[track_caller]
pub fn run_test(
    (function, path): (&str, &'static str),
    recipe: Recipe<'_>,
    describe: Describe<'_>,
    call: &dyn Fn(&Made<'_>) -> Option<()>,
) {
    let mut config = Config {
        failure_persistence: None,
        test_name: Some(path),
        ..Config::default()
    };
    let seed = if let RngSeed::Fixed(seed) = config.rng_seed {
        seed
    } else {
        RandomState::new().hash_one(path)
    };
    config.rng_seed = RngSeed::Fixed(seed);
    let test = path.rsplit("::").next().unwrap_or(path);
    let repeat = format!(
        "To repeat this run: PROPTEST_RNG_SEED={seed} PROPTEST_CASES={} cargo test {test}",
        config.cases
    );

    let cases = recipe.passing_on_panics().strategy(|made| {
        Some(Case {
            inputs: made.inputs.to_vec(),
            known: Vec::new(),
        })
    });
    let strategy = cases.prop_map(|case| Drafts { case, describe });
    let outcome = TestRunner::new(config).run(&strategy, |drafts| {
        let called = quiet::catch(|| drafts.case.with(call).expect("a case has all its inputs"));
        called.map_err(TestCaseError::fail)
    });
    match outcome {
        Ok(()) => {}
        Err(TestError::Abort(reason)) => {
            panic!("`{function}` could not be tested: {reason}\n{repeat}")
        }
        Err(TestError::Fail(reason, drafts)) => panic!(
            "`{function}` fails for an input that meets its contract. The smallest that was found:{drafts:?}\n{reason}\n{repeat}"
        ),
    }
}

ladder! {
    /// Asks whether a function's result is a future. A test would never poll that, and so would pass unrun.
    ResultOf<T> {
        IsFuture,
        IsNoFuture,
    }
}

pub fn result_of<T>(_: &T) -> ResultOf<IsFuture, T> {
    ResultOf::NEW
}

#[diagnostic::on_unimplemented(
    message = "`test` cannot make the calls for a function that returns a future",
    note = "test it through a plain function, or with `inputs!`"
)]
pub trait IsRun {}

impl<T: Future> ResultOf<IsFuture, T> {
    pub fn refuse_if_a_future(self)
    where
        T: IsRun,
    {
    }
}

impl<T> ResultOf<IsNoFuture, T> {
    pub fn refuse_if_a_future(self) {}
}
