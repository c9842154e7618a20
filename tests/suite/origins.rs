//! The examples of the languages that this one draws on.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use contracts_runtime::{Violation, checked, contract, is_a};
use ndarray::{Array1, Array2, Array3, ArrayD, array};

use crate::support::violation;

fn zeros(shape: &[usize]) -> ArrayD<f64> {
    ArrayD::zeros(shape)
}

#[test]
fn pycontracts_logic_and_lists() {
    verdicts! {
        "None|int": None::<i32>, Some(3), 3 => Some(1.5), "3";
        "list": vec!["a"], [0; 0] => (1, 2), "ab";
        "list[2]": [(), ()] => [()];
        "list(int)": [1, 2] => [1.0];
        "list(number)": [1], [1.5] => ["1"];
        "list[3](number)": [1, 2, 3] => [1, 2], [true; 3];
        "list[>=3](number)": [1, 2, 3, 4] => [1, 2];
        "list[>=3](number, >0)": [1, 2, 3] => [1, 0, 3], [1];
        "tuple(list[N], list[N])": ([1], ["a"]) => ([1], [1, 2]);
    }
}

#[test]
fn pycontracts_tuples_and_dictionaries() {
    verdicts! {
        "tuple": (1,), () => [1];
        "tuple[2]": (1, "a") => (1,);
        "tuple(*,*)": (1, "a") => (1, 2, 3);
        "tuple(int)": (1,) => (1.0,), (1, 2);
        "tuple(int, int)": (1, 2_u8) => (1, 2.0);
        "tuple[>=2]": (1, 2), (1, 2, 3) => (1,);
        "dict": HashMap::from([(1, 2)]) => [(1, 2)];
        "dict[2]": BTreeMap::from([(1, 2), (3, 4)]) => BTreeMap::from([(1, 2)]);
        "dict(*: *)": HashMap::from([("a", ())]) => BTreeSet::from([1]);
        "dict(*: int)": HashMap::from([("a", 1)]) => HashMap::from([("a", 1.0)]);
        "dict(str: *)": HashMap::from([("a", 1)]) => HashMap::from([('a', 1)]);
        "dict(str: tuple(type(x),type(y)) ), x!=y": HashMap::from([("a", (1, 1.0))]) => HashMap::from([("a", (1, 2))]);
    }
}

#[test]
fn pycontracts_arrays() {
    verdicts! {
        "array": zeros(&[]), Array1::<u8>::zeros(2) => vec![1.0];
        "array[3]": zeros(&[3]) => zeros(&[2]), zeros(&[3, 1]);
        "array[3x2]": zeros(&[3, 2]) => zeros(&[2, 3]);
        "array[3 x ...]": zeros(&[3]), zeros(&[3, 4, 5]) => zeros(&[]), zeros(&[4, 3]);
        "array[3xN], N>=2": zeros(&[3, 2]) => zeros(&[3, 1]);
        "array[NxN], N>0": Array2::<f32>::eye(2) => zeros(&[0, 0]), zeros(&[1, 2]);
        "array[NxNx...], N>0": Array3::<u8>::zeros((2, 2, 5)) => zeros(&[2, 5, 2]);
        "list(array[NxN]), N>0": [zeros(&[2, 2]), zeros(&[2, 2])] => [zeros(&[2, 2]), zeros(&[3, 3])];
        "array(>=0)": array![0, 1] => array![0, -1];
        "array(int8,>=0)": array![1_i8] => array![-1_i8], array![1_i16], Array1::<u8>::zeros(0);
        "array[NxN](float,>=0,<=1)": Array2::<f32>::eye(2) => array![[1.5]], array![[1]];
        "array[NxN](int,(0|1))": Array2::<i64>::eye(2) => array![[2]], array![[1.0]];
    }
}

#[test]
fn pycontracts_isolation() {
    let (one, other) = (serde_json::json!(1), serde_json::json!("a"));
    let swapping = [(&one, &other), (&other, &one)];
    verdicts! {
        "list(tuple(type(x),type(y)),x!=y)": [(1, "a"), (2, "b")] => [(1, 2)], swapping;
        "list( $( tuple(type(x),type(y)),x!=y) )": swapping => [(1, 2)];
    }
}

#[test]
fn rhombus_annotations() {
    fn is_multiple_of(step: i32) -> impl Fn(&i32) -> bool {
        move |n| n % step == 0
    }
    fn is_list_with_one(list: &[i32]) -> bool {
        list.contains(&1)
    }
    #[contract(unchecked, x = "list[>5]")]
    fn trusting(x: &[i32]) -> usize {
        x.len()
    }

    assert_eq!(checked!("list", [1, 2, 3]), [1, 2, 3]);
    assert_eq!(trusting(&[1, 2, 3]), 3);
    verdicts! {
        "*": "hello" => ;
        "#": => "will not match";
        "'hello'|'goodbye'": "hello" => "hola";
        "converting(|s| !s.is_empty(), true)": "hello" => "";
        "list": [1, 2, 3] => "oops";
        "described_as('An Integer', int)": 1 => "oops";
        "matching([_, 10])": [9, 10] => [9, 11];
        "satisfying(is_multiple_of(3)), satisfying(is_multiple_of(5))": 15 => 9, 10;
        "satisfying(is_list_with_one)": vec![1, 2, 3] => vec![2];
        "converting(|x| x + 1, 12)": 11 => 12;
        "maybe(str)": None::<&str>, Some("string") => Some(1);
        "!None": Some("apple") => None::<&str>;
    }
}

#[test]
fn rhombus_like() {
    struct Posn(f64, f64);

    #[contract(v = "type(t)", returns = "list(type(t))")]
    fn twice<T: Copy>(v: T) -> [T; 2] {
        [v, v]
    }
    #[contract(choices = "list(type(t))", returns = "type(t)")]
    fn pick<T: Copy, U: From<T>>(choices: &[T]) -> U {
        choices[0].into()
    }
    #[contract(
        m = "dict(type(k): type(v))",
        returns = "list(tuple(type(k), type(v)))"
    )]
    fn listize(m: BTreeMap<char, u8>) -> Vec<(char, u8)> {
        m.into_iter().collect()
    }
    #[contract(pair = "tuple(type(a), type(b))", returns = "type(a)|type(b)")]
    fn pick_part<U: From<u8>>(pair: (u8, u16)) -> U {
        pair.0.into()
    }
    #[contract(posn = "attr(0: type(t); 1: type(t))", returns = "type(t)")]
    fn dist(posn: &Posn) -> f64 {
        posn.0 + posn.1
    }

    assert_eq!(twice("apple"), ["apple"; 2]);
    assert_eq!((pick::<u8, u8>(&[1]), pick_part::<u16>((1, 2))), (1, 1));
    violation(|| pick::<u8, u32>(&[1]));
    violation(|| pick_part::<u32>((1, 2)));
    assert_eq!(listize(BTreeMap::from([('a', 1)])), [('a', 1)]);
    assert_eq!(dist(&Posn(1.0, 2.0)), 3.0);
}

#[test]
fn monte_guards() {
    #[contract(fallible, y = "int,>0")]
    fn escaping(y: i32) -> Result<i32, Violation> {
        Ok(y)
    }

    assert!(
        escaping(-5)
            .unwrap_err()
            .to_string()
            .contains("`y` is -5, which is not >0")
    );
    let origin = (0, 0);
    verdicts! {
        "int": 1 => 1.0;
        "tuple(str, str)": "A,B".split_once(',').unwrap() => ("A", 'B');
        "None": () => 0;
        "bool": true => 1;
        "float": 1.0 => 1;
        "char": 'c' => "c";
        "str": "c" => 'c';
        "bytes": b"c" => "c", [1_i8];
        "'a'..='z' | 'A'..='Z'": 'c', 'Z' => '1';
        "float,>=4.2": 7.0, 4.2_f32 => 4.1;
        "int,<5": 3 => 5;
        "list(int)": [1, 2, 4, 6, 8] => [1.5];
        "set('A'..='Z')": BTreeSet::from(['A', 'C', 'E']) => BTreeSet::from(['a']);
        "map(str: int)": HashMap::from([("Alice", 10), ("Bob", 5)]) => HashMap::from([("Bob", "5")]);
        "maybe(int)": None::<u8>, 1 => "1";
        "=$origin": (0, 0) => (0, 1);
    }
}

#[test]
fn xopgi_types() {
    verdicts! {
        "list(type(a))": [1, 2] => serde_json::json!([1, "2"]);
        "tuple(type(a), type(a))": (1, 2) => (1, 2.0);
        "isinstance(Vec<_>)": vec![1] => [1];
        "isinstance(Vec<Option<_>>)": vec![Some(1)] => vec![1];
        "isinstance(HashMap<_, u8>)": HashMap::from([("a", 1_u8)]) => HashMap::from([("a", 1_u16)]);
    }
    let is_long = checked!("fn(type(a)) ->\n bool", |text: &str| text.len() > 3);
    assert!(is_long("apple"));
}

#[test]
fn pyret_lambdas_and_tables() {
    use serde_json::{Value, json};

    struct Row {
        name: &'static str,
        age: i32,
    }

    let add1 = checked!("fn(number)", |x: Value| x.as_i64().map(|x| x + 1));
    assert_eq!(add1(json!(1)), Some(2));
    violation(|| add1(json!("not-a-number")));
    let concatenate = checked!("fn(*) -> number", |x: i32| json!(format!("{x}1")));
    violation(|| concatenate(5));
    let x = 10;
    assert_eq!(checked!("fn(number) -> number", |y: i32| x + y)(5), 15);
    assert!(checked!("fn(number) -> bool", |n: i32| n % 2 == 0)(2));

    assert!(is_a!(
        "list(attr(name: str; age: int,>=0))",
        [Row {
            name: "Bob",
            age: 12
        }]
    ));
    assert!(!is_a!(
        "list(attr(name: str; age: int,>=0))",
        [Row {
            name: "Eve",
            age: -1
        }]
    ));
}
