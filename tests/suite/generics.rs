//! Generic code, and users' own types.

use std::num::Wrapping;

use contracts_runtime::{List, Value, contract, kind};
use ndarray::{Array1, Array2, ArrayBase, ArrayRef, ArrayView1, Data, Dimension, array};
use num_traits::{Float, PrimInt, ToPrimitive};

use crate::support::violation;

#[test]
fn shapes_need_no_bounds() {
    #[contract(
        a = "array[NxN]",
        b = "array[N]",
        items = "list[N]",
        fixed = "list[2]",
        last = "!None"
    )]
    fn f<A, S: Data, D: Dimension, T, const M: usize>(
        a: &ArrayBase<S, D>,
        b: &ArrayRef<A, D>,
        items: &[T],
        fixed: [T; M],
        last: Option<T>,
    ) {
    }

    let (square, line) = (Array2::<u8>::eye(1).into_dyn(), array!["a"].into_dyn());
    f(&square, &line, &[()], [(); 2], Some(()));
    violation(|| f(&line, &line, &[()], [(); 2], Some(())));
    violation(|| f(&square, &line, &[()], [(); 3], Some(())));
    violation(|| f(&square, &line, &[()], [(); 2], None));
}

#[test]
fn numbers_work_under_their_usual_bounds() {
    #[contract(
        x = "array(float,finite,<=0.1)",
        count = "None|int,>=1",
        limit = ">$floor",
        returns = "float32"
    )]
    fn f<F: Float, I: PrimInt>(x: ArrayView1<F>, count: Option<&I>, limit: F, floor: I) -> F {
        limit
    }

    let long = Array1::from_elem(100, 0.1_f32);
    f(long.view(), Some(&u128::MAX), 1.0, 0);
    violation(|| f((&long * 2.0).view(), None, 1.0, 0));
    violation(|| f(long.view(), Some(&0), 1.0, 0));
    violation(|| f(long.view(), None, 1.0, 1));
    violation(|| f(array![0.1_f64].view(), None, 1.0, 0));
}

#[test]
fn ordered_generics_compare_with_each_other() {
    #[contract(high = ">=$low")]
    fn span<T: PartialOrd>(low: T, high: T) {}

    span("a", "b");
    violation(|| span(2, 1));
}

#[test]
fn own_numbers_need_only_to_primitive() {
    struct Cents(i64);

    impl ToPrimitive for Cents {
        fn to_i64(&self) -> Option<i64> {
            Some(self.0)
        }

        fn to_u64(&self) -> Option<u64> {
            self.0.to_u64()
        }
    }

    verdicts! {
        "list(number,>0)": [Cents(1)], [Wrapping(1_u8)] => [Cents(-1)];
    }
}

#[test]
fn a_generic_list_is_bound_by_the_public_traits() {
    #[contract(list = "list[>0](>0)")]
    fn f<L: Value<Kind = kind::List> + List<Item = u8>>(list: L) {}

    f(vec![1]);
    violation(|| f([0]));
}

#[test]
fn a_generic_struct_is_an_instance() {
    struct Model<F>(F);

    #[contract(model = "None|(isinstance(Model<_>), attr(0: >0))")]
    fn f<F: Float>(model: Option<Model<F>>) {}

    f(Some(Model(1.0)));
    violation(|| f(Some(Model(0.0))));
}
