//! Generated inputs, held against conditions that are written in plain Rust.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use contracts_runtime::{inputs, new_contract};
use fastrand::Rng;
use ndarray::{Array1, Array2, ArrayD};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

const DRAWS: usize = 60;

/// Each value of the strategy, and each step of shrinking it down a random path.
fn for_each_value<S: Strategy>(strategy: S, mut visit: impl FnMut(S::Value)) {
    let (mut runner, mut rng) = (TestRunner::deterministic(), Rng::with_seed(1));
    for _ in 0..DRAWS {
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

/// Each row is a type, a contract, and the same condition in Rust.
///
/// The contract's own check has the last word on each value, and would hide a generator that only
/// guesses. So a relation in front of it counts how often that check runs.
macro_rules! meet {
    ($($ty:ty = $contract:literal => |$value:pat_param| $condition:expr;)*) => {$({
        let checks = &Cell::new(0);
        let count_a_check = move || checks.replace(checks.get() + 1) < usize::MAX;
        let strategy = inputs!("${count_a_check()} == true", value: $ty = $contract);

        checks.set(0);
        let mut runner = TestRunner::deterministic();
        for _ in 0..DRAWS {
            strategy.new_tree(&mut runner).unwrap();
        }
        assert_eq!(checks.get(), DRAWS, "{}: some values were thrown away", $contract);

        let mut distinct = BTreeSet::new();
        for_each_value(strategy, |value| {
            let $value = &value;
            assert!($condition, "{value:?} is not {}", $contract);
            distinct.insert(format!("{value:?}"));
        });
        assert!(distinct.len() > 1, "{} gave only {distinct:?}", $contract);
    })*};
}

fn all_equal(mut lengths: impl Iterator<Item = usize>) -> bool {
    lengths
        .next()
        .is_none_or(|first| lengths.all(|other| other == first))
}

#[test]
fn scalars_meet_their_contracts() {
    fn is_odd(n: &u32) -> bool {
        n % 2 == 1
    }

    meet! {
        i8 = "<-100|>=126" => |n| !(-100..126).contains(n);
        u128 = ">2^100,!=2^100+1" => |&n| n > (1 << 100) + 1;
        u32 = "is_odd,<1000" => |&n| n % 2 == 1 && n < 1000;
        f32 = ">0,<=0.1" => |&x| x > 0.0 && x <= 0.1;
        f64 = "!(0..=1)" => |x| !(0.0..=1.0).contains(x);
        f64 = "finite,!=0" => |&x| x.is_finite() && x != 0.0;
        char = "'a'..='f'|'é'" => |&letter| "abcdefé".contains(letter);
        Option<u8> = "None|>200" => |n| n.is_none_or(|n| n > 200);
        String = "str[2..4]" => |text| matches!(text.chars().count(), 2 | 3);
        String = "'fast'|'slow'" => |text| text == "fast" || text == "slow";
        (bool, i64, usize) = "tuple(true, N, <N)" => |&(flag, n, below)| flag && (below as i128) < n.into();
    }
}

#[test]
fn containers_meet_their_contracts() {
    new_contract!(row(N) = "list[N](0..=1)");
    meet! {
        Vec<Vec<f32>> = "list[>0](row(N)),N>1" => |rows| {
            rows[0].len() > 1
                && all_equal(rows.iter().map(Vec::len))
                && rows.iter().flatten().all(|x| (0.0..=1.0).contains(x))
        };
        Vec<Vec<u8>> = "list($(list[N](<N)))" => |rows| {
            rows.iter().all(|row| row.iter().all(|&n| usize::from(n) < row.len()))
        };
        VecDeque<Option<i16>> = "list[2*N](!None,<0)" => |items| {
            items.len() % 2 == 0 && items.iter().all(|item| item.is_some_and(i16::is_negative))
        };
        BTreeSet<u8> = "set[3](<5)" => |set| set.len() == 3 && set.iter().all(|&n| n < 5);
        HashMap<String, Vec<u8>> = "dict[<3](str[1]: list[N])" => |map| {
            map.len() < 3
                && map.keys().all(|key| key.chars().count() == 1)
                && all_equal(map.values().map(Vec::len))
        };
        BTreeMap<i8, f64> = "dict[>0](<0: finite)" => |map| {
            !map.is_empty() && map.iter().all(|(&key, value)| key < 0 && value.is_finite())
        };
        Array2<f64> = "array[MxN](>=0),M>N" => |a| a.nrows() > a.ncols() && a.iter().all(|&x| x >= 0.0);
        ArrayD<u8> = "array[B... x 2 x N](0|1)" => |a| {
            matches!(a.shape(), [.., 2, _]) && a.iter().all(|&n| n <= 1)
        };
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

mod coverage {
    use std::collections::BTreeSet;

    use contracts_runtime::inputs;
    use ndarray::Array2;
    use proptest::strategy::{Strategy, ValueTree};
    use proptest::test_runner::TestRunner;

    fn sample<S: Strategy>(strategy: S) -> Vec<S::Value> {
        let mut runner = TestRunner::deterministic();
        (0..400)
            .map(|_| strategy.new_tree(&mut runner).unwrap().current())
            .collect()
    }

    fn lengths(strategy: impl Strategy<Value = Vec<u8>>) -> BTreeSet<usize> {
        sample(strategy).iter().map(Vec::len).collect()
    }

    #[test]
    fn large_sizes_stated_ends_and_multiples_come_up() {
        assert!(lengths(inputs!(v: Vec<u8>)).last() > Some(&64));
        assert_eq!(
            lengths(inputs!(v: Vec<u8> = "list[N],N<=255")).last(),
            Some(&255)
        );
        assert_eq!(
            lengths(inputs!(v: Vec<u8> = "bytes[128|256|512]")),
            BTreeSet::from([128, 256, 512])
        );
        let blocks = lengths(inputs!(v: Vec<u8> = "bytes[N],N%64==0"));
        assert!(
            blocks.len() > 2 && blocks.iter().all(|len| len % 64 == 0),
            "{blocks:?}"
        );
    }

    #[test]
    fn containers_are_drawn_as_a_whole_too() {
        let lists = sample(inputs!(v: Vec<f64> = "list[12]"));
        assert!(
            lists
                .iter()
                .any(|v| v[0] != 0.0 && v.iter().all(|x| *x == v[0]))
        );
        assert!(lists.iter().any(|v| v.is_sorted_by(|a, b| a < b)));
        assert!(
            lists
                .iter()
                .filter(|v| v.iter().all(|x| x.abs() <= 100.0))
                .count()
                > 40
        );
        let pairs = sample(inputs!(a: String = "str[5]", b: Box<str> = "str[5]"));
        assert!(pairs.iter().any(|(a, b)| **a == **b && a != "aaaaa"));
    }

    #[test]
    fn a_sum_is_met_inside_and_on_its_edge() {
        let cases =
            sample(inputs!(v: Vec<u8> = "list[N]", at: usize, len: usize, "$at + $len <= N"));
        let room = cases
            .iter()
            .filter(|(_, at, len)| *at > 0 && *len > 0)
            .map(|(v, at, len)| v.len() - at - len);
        let room: BTreeSet<usize> = room.collect();
        assert!(room.contains(&0) && room.len() > 1, "{room:?}");
    }

    #[test]
    fn arrays_are_cropped_and_reversed() {
        let arrays = sample(inputs!(a: Array2<u8> = "array[3x4]"));
        assert!(arrays.iter().any(|a| a.strides() == [8, 1]));
        assert!(arrays.iter().any(|a| a.strides() == [-4, 1]));
    }
}
