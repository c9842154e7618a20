//! Which Rust values each form matches.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::num::NonZeroI16;
use std::rc::Rc;
use std::sync::Arc;

use contracts_runtime::{check, contract, is_a};
use ndarray::{Array0, Array1, Array2, Array3, ArrayD, array};

use crate::support::violation;

struct Job;

#[test]
fn type_words() {
    verdicts! {
        "int": 1_u128, -1_isize, NonZeroI16::MIN => true, 'a', Array0::<i32>::zeros(());
        "uint": 1_usize => 1_i8;
        "i16": NonZeroI16::MAX => 1_u16;
        "u1": 1_u8 => 1_i8;
        "f32": 1_f32 => 1_f64;
        "finite": 1, 1.0, array![[1.0_f32]], array![1_u8] => f64::NAN, array![f32::INFINITY], vec![1.0], "1";
        "None": None::<Job>, (), Some(None::<u8>) => Some(Job), Job;
        "true": true => false, 1;
        "'a'": 'a', "a" => "ab", 97;
    }
}

#[test]
fn wrappers_are_looked_through_at_every_depth() {
    verdicts! {
        "list[1](str[2])": Arc::<[Box<str>]>::from([Box::from("añ")]), Some(Rc::new(vec![Cow::from("ab")])) => None::<[&str; 1]>;
        "list(None|>0)": [None, Some(&Box::new(1))] => [Some(Box::new(0))];
        "list(None|$Job)": [Some(Arc::new(Job)), None] => [Some(1)];
        ">0": &mut &Some(Some(1)) => Some(None::<u8>);
    }
}

#[test]
fn containers() {
    let mut wrapped = VecDeque::from([1, 2, 3]);
    wrapped.push_front(0);
    verdicts! {
        "list[2]": [Job, Job], LinkedList::from([Job, Job]) => HashSet::from([1, 2]);
        "list(>0)": LinkedList::from([1]) => wrapped;
        "bytes[2]": vec![1_u8, 2], "ñ".as_bytes() => vec![1_u8], Vec::<u16>::new();
        "set[1](>0)": HashSet::from([1]) => BTreeSet::from([0]);
        "seq[2](>0)": (1, 2), (1_u8, 0.5), array![[1], [2]] => (1, 0), (1_u8, -0.5), (1, "2"), BTreeSet::from([1, 2]);
        "seq(x)": (1, 1.0) => (1, "1");
        "seq(list[1])": ([1], [2]) => (vec![1], vec![]);
        "seq(str[1]|int)": ("a", 1) => ("ab", 1);
        "seq('0'..='9')": "2026" => "20x6";
        "collection[1](str)": BTreeMap::from([("a", 1)]), HashSet::from(["a"]), ("a",) => HashMap::from([(1, "a")]);
        "tuple(*,*,*,*,*,*,*,*,*,*,*,12)": (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12) => (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0);
        "dict(>0: list[N])": HashMap::from([(1, [Job])]) => HashMap::from([(0, [Job])]);
    }
}

#[test]
fn shapes() {
    let of = |shape: &[usize]| ArrayD::<u8>::zeros(shape);
    let dims = [2, 3];
    verdicts! {
        "array[0x3]": of(&[0, 3]) => of(&[3]);
        "array[N x (N+1)]": of(&[2, 3]) => of(&[3, 2]);
        "array[*x(3|4)]": of(&[9, 4]) => of(&[3, 5]);
        "array[...x3]": of(&[3]), of(&[1, 2, 3]) => of(&[]), of(&[3, 2]);
        "array[2x...xNxN]": of(&[2, 4, 4]), of(&[2, 9, 9, 4, 4]) => of(&[2, 2]), of(&[2, 4, 5]);
        "array[Batch x Time], Batch<Time": of(&[1, 2]) => of(&[2, 1]);
        "tuple(array[B... x K], array[K x B...])": (of(&[5, 6, 2]), of(&[2, 5, 6])), (of(&[2]), of(&[2])) => (of(&[5, 6, 2]), of(&[2, 6, 5]));
        "list(array[B...])": [of(&[1; 10]), of(&[1; 10])] => [of(&[1; 10]), of(&[1; 9])];
        "shape[2](list(>1))": of(&[2, 3]) => of(&[1, 3]), of(&[2]);
        "shape(=$dims)": of(&[2, 3]) => of(&[3, 2]);
        "tuple(shape(x), shape(x))": (of(&[2, 3]), Array2::<f32>::zeros((2, 3))) => (of(&[2, 3]), of(&[2, 3, 1]));
        "array(float32|float64)": Array1::<f32>::zeros(0) => Array1::<i32>::zeros(0);
        "array(str[1])": array!["a"] => array!["ab"];
        "array[1x1x1]": Array3::from_shape_fn((1, 1, 1), |_| Job) => ;
    }
}

#[test]
fn members() {
    struct Scan {
        data: Array2<f32>,
        r#type: &'static str,
    }
    struct Meters(f64);

    impl Scan {
        fn rows(&self) -> Vec<usize> {
            (0..self.data.nrows()).collect()
        }
    }

    let scan = |rows, r#type| Scan {
        data: Array2::zeros((rows, 2)),
        r#type,
    };
    verdicts! {
        "attr(data: array[HxW]; rows(): list[H](<W); type: 'ct')": scan(2, "ct"), Some(Box::new(scan(1, "ct"))) => scan(3, "ct"), scan(2, "mr"), None::<Scan>;
        "attr(0: >0)": Meters(1.0), (1, 0) => Meters(0.0);
    }
}

#[test]
fn rust_types_and_values() {
    #[derive(PartialEq, PartialOrd)]
    enum Level {
        Low,
        High,
    }
    const LIMIT: u8 = 3;

    let name = String::from("ada");
    verdicts! {
        "$Job": Job, &Job, Box::new(Job) => 1, None::<Job>;
        "isinstance(Box<u8>)": Box::new(1_u8) => 1_u8;
        "isinstance(Option<_>)": None::<u8>, &Some(1) => 1;
        "isinstance([u8; _])": [1_u8; 3] => vec![1_u8];
        "=$Level::Low": Level::Low, Some(Level::Low) => Level::High, None::<Level>;
        ">$Level::Low": Level::High => Level::Low;
        "list[<=$LIMIT](<${name.len() * 2})": [5.5] => [6], [0; 4];
        "$name": "ada" => "bob", 1;
    }
}

#[test]
fn predicates() {
    mod checks {
        pub fn even(n: &u32) -> bool {
            n.is_multiple_of(2)
        }
    }
    fn near(x: &f32, target: f32, slack: f32) -> bool {
        (x - target).abs() <= slack
    }
    fn starts(text: &str, first: char, prefix: &str, wanted: bool) -> bool {
        (text.starts_with(first) && text.starts_with(prefix)) == wanted
    }
    fn among(n: &u8, allowed: &[u8]) -> Result<(), &'static str> {
        if allowed.contains(n) {
            Ok(())
        } else {
            Err("not allowed")
        }
    }
    fn has_len(text: &str, len: u8) -> bool {
        text.len() == usize::from(len)
    }
    fn is_set(value: &Option<u32>) -> bool {
        value.is_some()
    }

    let allowed = &vec![1_u8, 2];
    verdicts! {
        "checks::even": 2, &&2 => 3;
        "None|checks::even": None::<u32>, &Some(&2) => Some(3);
        "checks::even|None": None::<u32>, Some(2) => Some(3);
        "!checks::even": 3 => 2;
        "is_set": Some(1) => None;
        "near(pi/2, 0.1)": 1.5_f32 => 1.0_f32;
        "starts('a', 'a', true)": String::from("ab") => "b";
        "list(among($allowed))": [1_u8] => [3_u8];
        "tuple(N, has_len(N+1))": (1, "ab") => (2, "ab"), (300, "ab");
        "str::is_ascii": String::from("a") => "ñ";
        "maybe(matching((a, b) if a < b))": None::<(u8, u8)>, Some((1, 2)) => Some((2, 1));
        "converting(str::trim, str[1])": String::from(" a ") => "ab";
    }
}

#[test]
fn a_parameter_does_not_hide_a_predicate() {
    fn word(text: &str) -> bool {
        !text.contains(' ')
    }
    #[contract(word = "word")]
    fn shout(word: &str) -> String {
        word.to_uppercase()
    }

    assert_eq!(shout("a"), "A");
    violation(|| shout("a b"));
}

#[test]
fn check_gives_the_sure_sizes() {
    let image = Array2::<u8>::zeros((4, 5));
    let sizes = check!("array[Rows x W]", image).unwrap();
    assert_eq!((sizes.Rows, sizes.W), (4, 5));
    let violation = check!("array[NxN]", image).unwrap_err();
    assert_eq!(
        (
            violation.function(),
            violation.parameter(),
            violation.contract()
        ),
        (None, None, "array[NxN]")
    );
    assert!(!is_a!("array[2x2x2](float32)", image));
}
