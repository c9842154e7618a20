//! What reports say. `SNAPSHOTS=overwrite cargo test` rewrites `tests/snapshots`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{env, fmt, fs};

use contracts_runtime::{check, contract, new_contract};
use ndarray::{Array1, Array2, Array3, ArrayD, array};

use crate::support::violation;

#[track_caller]
fn snapshot(name: &str, reports: &[String]) {
    let (path, text) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/snapshots/{name}.txt")),
        reports.join("\n\n") + "\n",
    );
    if env::var("SNAPSHOTS").is_ok_and(|value| value == "overwrite") {
        fs::write(&path, &text).unwrap();
    }
    assert!(
        text == fs::read_to_string(&path).unwrap().replace('\r', ""),
        "{name} has changed to:\n{text}"
    );
}

macro_rules! reports {
    ($($contract:literal on $value:expr,)*) => {
        [$(check!($contract, $value).unwrap_err().to_string()),*]
    };
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Fast,
    Named(&'static str),
}

#[test]
fn functions() {
    #[contract(weights = "array[NxN](float64,>=0)")]
    fn normalize(weights: &Array2<f64>) {}
    #[contract(left = "array[MxK]", right = "array[KxN]")]
    fn matmul(left: &Array2<f64>, right: &Array2<f64>) {}
    #[contract(v = "list[N]", returns = "list[N]")]
    fn shrink(v: &[u8]) -> &[u8] {
        &v[1..]
    }
    #[contract(out = "list[N]", after(out = "list[N+1]"))]
    fn push(out: &mut Vec<u8>) {}
    #[contract(step = "fn(>0) -> list(<$limit)")]
    fn apply(step: impl Fn(i32) -> Vec<i32>, n: i32, limit: i32) {
        step(n);
    }

    snapshot(
        "functions",
        &[
            violation(|| normalize(&array![[1.0, 2.0], [-3.5, 4.0]])),
            violation(|| matmul(&Array2::zeros((2, 3)), &Array2::zeros((4, 5)))),
            violation(|| shrink(&[1, 2, 3])),
            violation(|| push(&mut vec![1])),
            violation(|| apply(|n| vec![n], 0, 5)),
            violation(|| apply(|n| vec![n], 7, 5)),
        ],
    );
}

#[test]
fn places() {
    let of = |shape: &[usize]| ArrayD::<f32>::zeros(shape);
    let scores = BTreeMap::from([("bob", vec![(0, 1), (0, -7)])]);
    snapshot(
        "places",
        &reports! {
            "dict(str: list(tuple(*, >=0)))" on scores,
            "dict(str[1]: *)" on scores,
            "dict(*: >0)" on BTreeMap::from([(Mode::Fast, 0)]),
            "set(tuple(>0))" on BTreeSet::from([(0,)]),
            "seq('0'..='9')" on "20x6",
            "array(finite)" on array![[0.0, 0.0, f32::NAN], [0.0, 0.0, 0.0]].t(),
            "array[HxWx3]" on of(&[4, 4]),
            "tuple(array[B... x K], array[B... x 1])" on (of(&[5, 6, 2]), of(&[6, 5, 1])),
            "tuple(shape(x), shape(x))" on (of(&[2, 3]), of(&[3, 2])),
            "tuple(type(t), type(t))" on (1_u8, String::new()),
            "list(list[N])" on [vec![1], vec![1, 2]],
            "converting(|a| a.sum(), 0.99..=1.01)" on array![0.5, 0.75],
            "attr(port: *)" on serde_json::json!({}),
        },
    );
}

#[test]
fn branches_and_names() {
    new_contract!(rgb = "array[HxWx3]");
    new_contract!(gray = "array[HxWx1]");

    snapshot(
        "branches",
        &reports! {
            "rgb|gray" on Array3::<u8>::zeros((4, 4, 2)),
            "None|>0" on Some(0),
            "list(0|1)" on [0, 2, 3],
            "'fast'|'slow'|'off'" on "Fast",
            "array[Nx1]|array[N](float32)" on Array1::<f64>::zeros(2),
            "float|str" on 1,
            "!None" on None::<u8>,
            "described_as('a port number', 1..=65535)" on 0,
        },
    );
}

#[test]
fn reasons() {
    fn word(text: &str) -> Result<(), String> {
        Err(format!("it has {} spaces", text.matches(' ').count()))
    }

    snapshot(
        "reasons",
        &reports! {
            "str[>=32]" on "hunter2",
            "word" on "a b c",
            "=$Mode::Fast" on Mode::Named("hunter2"),
            "matching(Mode::Named(_))" on Mode::Fast,
            "list(list[N]),N>0" on [[0; 1]; 0],
            "list[N],N%2=0" on [0; 3],
            "N,1/N>0" on 0,
            "N,N^N>0" on u64::MAX,
            "N" on 1.5,
            ">0" on None::<u8>,
        },
    );
}

#[test]
fn reports_stay_short_and_escaped() {
    fn verbose(_: &u8) -> Result<(), String> {
        Err("\u{1b}[2J\n".repeat(9999))
    }

    let hostile = format!("\u{1b}[2J\n\u{202e}{{}}{}", "é".repeat(9999));
    let all = reports! {
        "array(>=0)" on Array2::from_elem((1000, 1000), -1.0),
        "array[1]" on ArrayD::<u8>::zeros(vec![1; 500]),
        "dict(*: >0)" on BTreeMap::from([(&hostile, 0)]),
        "'a{}'" on hostile,
        "verbose" on 1,
    };
    for report in all {
        assert!(
            report.len() < 800 && !report.contains(['\u{1b}', '\u{202e}']),
            "{report}"
        );
    }
}

#[test]
fn a_panic_in_debug_does_not_stop_a_report() {
    struct Touchy;

    impl fmt::Debug for Touchy {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            panic!("no")
        }
    }

    assert!(
        check!("satisfying(|_| false)", Touchy)
            .unwrap_err()
            .to_string()
            .contains("a `Touchy`")
    );
}
