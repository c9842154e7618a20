//! `new_contract!`

use std::collections::BTreeMap;

use contracts_runtime::{check, contract, new_contract};
use ndarray::{Array1, Array2, Array3, ArrayD, ArrayView1, array};
use num_traits::Float;

use self::pictures::picture;
use crate::support::violation;

mod pictures {
    use contracts_runtime::new_contract;

    const CHANNELS: usize = 3;

    new_contract!(rgb = "array[H x W x $CHANNELS](uint8),H>0");
    new_contract!(gray = "array[HxW](uint8)");
    new_contract!(
        /// With or without colour.
        pub picture = "rgb|gray"
    );
}

struct Person<'a> {
    name: &'a str,
    age: u8,
}

struct Tree {
    weight: i32,
    children: Vec<Tree>,
}

new_contract!(row = "list[W]");
new_contract!(share = "finite,0..=1");
new_contract!(shares = "array[N](share)");
new_contract!(sized(H, W) = "array[HxWx3]");
new_contract!(square(N) = "sized(N, N)");
new_contract!(batch = "array[B... x 2]");
new_contract!(pairs = "dict(str: tuple(x, >x))");
new_contract!(people = "list(None|$Tree)");
new_contract!(adult for Person<'_> = "attr(name: str[>0]; age: >=18)");
new_contract!(club = "list[>0](adult)");
new_contract!(sorted(N) for &[u8] = "list[N], satisfying(|list| list.is_sorted())");
new_contract!(tree for Tree = "attr(weight: >0; children: list(tree))");

fn image(height: usize, width: usize) -> Array3<u8> {
    Array3::zeros((height, width, 3))
}

fn node(weight: i32, children: Vec<Tree>) -> Tree {
    Tree { weight, children }
}

#[test]
fn one_name_serves_every_type_that_fits() {
    verdicts! {
        "picture": image(1, 2), Array2::<u8>::eye(2), ArrayD::<u8>::zeros(&[1, 1, 3][..]) => image(0, 2), Array2::<f32>::eye(2), "text";
        "row": [node(1, vec![])], vec![1], Some(Box::new([1.5])) => (1,);
        "list(None|share)": [None, Some(0.5)], [1_u8] => [Some(f32::NAN)];
        "!shares": array![2.0] => array![0.5];
        "pairs": BTreeMap::from([("a", (1, 2.5))]) => BTreeMap::from([("a", (1, 1))]);
        "people": [None, Some(node(1, vec![]))], [&node(1, vec![])] => [Some(1)];
    }
}

#[test]
fn generic_numbers_fit_too() {
    #[contract(weights = "shares", rate = "share")]
    fn f<F: Float>(weights: ArrayView1<F>, rate: F) {}

    f(array![0.5].view(), 1.0);
    violation(|| f(array![1.5_f32].view(), 1.0));
    violation(|| f(Array1::zeros(0).view(), 2.0));
}

#[test]
fn it_sees_its_users_sizes_and_leaks_none() {
    let of = |shape: &[usize]| ArrayD::<u8>::zeros(shape);
    verdicts! {
        "tuple(row, row)": ([1], [1, 2]) => ;
        "tuple(list[W], row)": ([1], [2]) => ([1], [1, 2]);
        "tuple(list[W], picture)": ([1, 2], image(1, 2)) => ([1], image(1, 2));
        "tuple(array[B...], batch)": (of(&[3, 4]), of(&[3, 4, 2])) => (of(&[3]), of(&[3, 4, 2]));
    }
}

#[test]
fn size_parameters_bind_and_read() {
    let height = 2;
    verdicts! {
        "list(sized(R, C)), R<C": [image(1, 2), image(1, 2)] => [image(1, 2), image(1, 3)], [image(2, 2)];
        "sized($height, *)": image(2, 9) => image(9, 2);
        "tuple(N, sized(N-1, N))": (2, image(1, 2)) => (0, image(0, 0));
        "square(*)": image(2, 2) => image(2, 3);
        "tuple(square(K), list[K])": (image(2, 2), [1, 2]) => (image(2, 2), [1]);
        "tuple(list[H], sized(*, *))": ([1], image(5, 5)) => ;
    }
}

#[test]
fn a_contract_for_one_type() {
    verdicts! {
        "adult": Person { name: "Ada", age: 36 }, Box::new(Person { name: "Ada", age: 36 }) => Person { name: "", age: 36 };
        "club": [Person { name: "Ada", age: 36 }] => [Person { name: "Tim", age: 3 }];
        "list(adult)": [Some(&Person { name: "Ada", age: 36 })] => [None::<Person>], [36_u8];
        "tree|adult": node(1, vec![]), Person { name: "Ada", age: 36 } => "Ada";
        "sorted(2)": vec![1_u8, 2], [1_u8, 1] => vec![2_u8, 1], [1_u8];
        "tree": node(1, vec![node(1, vec![])]) => node(1, vec![node(0, vec![])]);
    }
    let deep = (0..200).fold(node(0, vec![]), |child, _| node(1, vec![child]));
    assert!(
        check!("tree", deep)
            .unwrap_err()
            .to_string()
            .lines()
            .count()
            < 30
    );
}

#[test]
fn it_can_be_local() {
    new_contract!(small = "<10");
    new_contract!(smalls = "list(small)");

    verdicts! {
        "smalls": [1, 9] => [10];
    }
}
