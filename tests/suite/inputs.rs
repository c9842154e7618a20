//! The generator, held against the checker.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use contracts_runtime::{inputs, is_a, new_contract};
use fastrand::Rng;
use ndarray::{Array1, Array2, ArrayD};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

/// Each value of the strategy, and each step of shrinking it down a random path.
fn for_each_value<S: Strategy>(strategy: S, mut visit: impl FnMut(S::Value)) {
    let (mut runner, mut rng) = (TestRunner::deterministic(), Rng::with_seed(1));
    for _ in 0..60 {
        let mut tree = strategy.new_tree(&mut runner).unwrap();
        visit(tree.current());
        let mut goes_on = tree.simplify();
        for _ in 0..12 {
            visit(tree.current());
            goes_on = goes_on
                && if rng.bool() {
                    tree.simplify()
                } else {
                    tree.complicate()
                };
        }
    }
}

macro_rules! meet {
    ($($ty:ty = $contract:literal;)*) => {$({
        let mut distinct = BTreeSet::new();
        for_each_value(inputs!(value: $ty = $contract), |value| {
            assert!(is_a!($contract, value), "{value:?} is not {}", $contract);
            distinct.insert(format!("{value:?}"));
        });
        assert!(distinct.len() > 1, "{} gave only {distinct:?}", $contract);
    })*};
}

#[test]
fn scalars_meet_their_contracts() {
    fn is_odd(n: &u32) -> bool {
        n % 2 == 1
    }

    meet! {
        i8 = "<-100|>=126";
        u128 = ">2^100,!=2^100+1";
        u32 = "is_odd,<1000";
        f32 = ">0,<=0.1";
        f64 = "!(0..=1)";
        f64 = "finite,!=0";
        char = "'a'..='f'|'é'";
        Option<u8> = "None|>200";
        String = "str[2..4]";
        String = "'fast'|'slow'";
        (bool, i64, usize) = "tuple(true, N, <N)";
    }
}

#[test]
fn containers_meet_their_contracts() {
    new_contract!(row(N) = "list[N](0..=1)");
    meet! {
        Vec<Vec<f32>> = "list[>0](row(N)),N>1";
        Vec<Vec<u8>> = "list($(list[N](<N)))";
        VecDeque<Option<i16>> = "list[2*N](!None,<0)";
        BTreeSet<u8> = "set[3](<5)";
        HashMap<String, Vec<u8>> = "dict[<3](str[1]: list[N])";
        BTreeMap<i8, f64> = "dict[>0](<0: finite)";
        Array2<f64> = "array[MxN](>=0),M>N";
        ArrayD<u8> = "array[B... x 2 x N](0|1)";
    }
}

#[test]
fn entries_share_their_sizes() {
    let strategy = inputs!(at: usize = "<K", a: Array2<u8> = "array[MxK]", v: Array1<u8> = "array[K+1]", to: usize = ">$at");
    for_each_value(strategy, |(at, a, v, to)| {
        assert!(at < a.ncols() && v.len() == a.ncols() + 1 && to > at)
    });
}

#[test]
fn a_contract_that_nothing_meets_gives_a_reason() {
    let outcome = inputs!(v: Vec<u8> = "list[>0](>300)").new_tree(&mut TestRunner::deterministic());
    assert!(outcome.is_err_and(|reason| reason.message().contains("no input was found")));
}
