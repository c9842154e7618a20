//! The passing path and the report read each form apart. Here they must agree on random values.

use std::collections::BTreeSet;

use contracts_runtime::{check, is_a, new_contract};
use fastrand::Rng;
use ndarray::{Array2, ArrayD};
use serde_json::{Value, json};

/// What a report says if its own reading of the contract finds no fault.
const DISAGREEMENT: &str = "changed";

/// A report is only made on a failure, so each contract is also checked under `!`.
macro_rules! agree {
    ($make:expr; $($contract:literal $negated:literal)*) => {$({
        assert_eq!($negated, concat!("!(", $contract, ")"));
        let (mut rng, mut verdicts) = (Rng::with_seed(1), BTreeSet::new());
        for _ in 0..400 {
            let value = $make(&mut rng);
            let (plain, negated) = (check!($contract, value).err(), check!($negated, value).err());
            assert_eq!(is_a!($contract, value), plain.is_none(), "{} on {value:?}", $contract);
            assert_ne!(plain.is_none(), negated.is_none(), "{} on {value:?}", $contract);
            verdicts.insert(plain.is_none());
            let report = plain.or(negated).unwrap().to_string();
            assert!(!report.contains(DISAGREEMENT), "{value:?}\n{report}");
        }
        assert_eq!(verdicts.len(), 2, "{} always had one verdict", $contract);
    })*};
}

fn float(rng: &mut Rng) -> f64 {
    let odd = [
        f64::NAN,
        f64::INFINITY,
        f64::NEG_INFINITY,
        -0.0,
        0.1,
        -1.0,
        2.0,
        9007199254740992.0,
    ];
    if rng.u8(..4) == 0 {
        odd[rng.usize(..odd.len())]
    } else {
        f64::from(rng.u8(..3)) / 2.0
    }
}

fn list<T>(rng: &mut Rng, item: impl Fn(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..4)).map(|_| item(rng)).collect()
}

fn json(rng: &mut Rng, depth: u8) -> Value {
    match rng.u8(..if depth == 0 { 5 } else { 8 }) {
        0 => json!(null),
        1 => json!(rng.bool()),
        2 => json!(rng.i8(-2..3)),
        3 => json!(0.5),
        4 => json!("ab"[..rng.usize(..3)]),
        _ => json!(list(rng, |rng| json(rng, depth - 1))),
    }
}

#[test]
fn the_words_for_a_disagreement_are_the_ones_looked_for() {
    struct Fickle(std::cell::Cell<bool>);

    impl contracts_runtime::Value for Fickle {
        type Kind = contracts_runtime::kind::Text;
    }

    impl AsRef<str> for Fickle {
        fn as_ref(&self) -> &str {
            if self.0.replace(true) { "a" } else { "" }
        }
    }

    let report = check!("str[1]", Fickle(false.into()))
        .unwrap_err()
        .to_string();
    assert!(report.contains(DISAGREEMENT), "{report}");
}

#[test]
fn numbers() {
    agree! { float;
        "0..1" "!(0..1)"
        "finite,!=0.1" "!(finite,!=0.1)"
        "<9007199254740993" "!(<9007199254740993)"
        "<0|0.5|>2^3" "!(<0|0.5|>2^3)"
    }
    agree! { |rng: &mut Rng| float(rng) as f32; "<=0.1" "!(<=0.1)" "=1/2" "!(=1/2)" }
    agree! { |rng: &mut Rng| rng.bool().then(|| rng.i8(-3..4));
        "None|>0" "!(None|>0)"
        "N,N%2=1" "!(N,N%2=1)"
        "!None,!(-1..=1)" "!(!None,!(-1..=1))"
    }
}

#[test]
fn lists() {
    new_contract!(share = "0..=1");
    agree! { |rng: &mut Rng| list(rng, |rng| list(rng, float));
        "list(list[N](finite))" "!(list(list[N](finite)))"
        "list[N](list[<N])" "!(list[N](list[<N]))"
        "list($(list[N],N>0))" "!(list($(list[N],N>0)))"
        "list(list[2*N]|list[N](>0))" "!(list(list[2*N]|list[N](>0)))"
        "list[1|3](list(share))" "!(list[1|3](list(share)))"
    }
    agree! { |rng: &mut Rng| list(rng, |rng| rng.usize(..3));
        "[NxN]" "!([NxN])"
        "[B... x 2]" "!([B... x 2])"
        "list(N)" "!(list(N))"
    }
    agree! { |rng: &mut Rng| list(rng, |rng| ['a', 'é', 'z'][rng.usize(..3)]).into_iter().collect::<String>();
        "str[2]|'a'" "!(str[2]|'a')"
        "seq('a'..='z'),>='aa'" "!(seq('a'..='z'),>='aa')"
    }
}

#[test]
fn arrays() {
    let matrix = |rng: &mut Rng| {
        let mut matrix = Array2::from_elem((rng.usize(5..8), rng.usize(5..8)), 0.5);
        matrix[[rng.usize(..5), rng.usize(..5)]] = float(rng);
        if rng.bool() {
            matrix.reversed_axes()
        } else {
            matrix
        }
    };
    agree! { matrix;
        "array[NxN](>0,<=1)" "!(array[NxN](>0,<=1))"
        "array[M x >M](0|0.5)" "!(array[M x >M](0|0.5))"
        "finite" "!(finite)"
    }
    agree! { |rng: &mut Rng| ArrayD::from_elem(list(rng, |rng| rng.usize(..3)), rng.u8(..2));
        "array[B... x N],N>0" "!(array[B... x N],N>0)"
        "array[1 x ...](uint8,1)" "!(array[1 x ...](uint8,1))"
        "array[N x ... x N]|array[0]" "!(array[N x ... x N]|array[0])"
    }
}

#[test]
fn values_whose_kind_is_known_at_run_time() {
    agree! { |rng: &mut Rng| json(rng, 2);
        "list(int|None)" "!(list(int|None))"
        "str[>0]|>0|true" "!(str[>0]|>0|true)"
        "list[N](list[N]|!list)" "!(list[N](list[N]|!list))"
    }
}
