//! The option `test` on methods, on generic code and on the user's own types.
//!
//! A test that must fail stands inside a function, where the harness does not find it.

#![allow(unnameable_test_items, dead_code)]

use std::ops::Add;
use std::panic::catch_unwind;

use contracts_runtime::{contract, inputs};
use ndarray::{Array2, ArrayView2};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

#[track_caller]
fn failure(test: fn()) -> String {
    let payload = catch_unwind(test).expect_err("the test passed");
    *payload.downcast::<String>().unwrap()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Edge {
    Clamp,
    Wrap,
}

impl Arbitrary for Edge {
    type Parameters = ();
    type Strategy = BoxedStrategy<Edge>;

    fn arbitrary_with((): ()) -> Self::Strategy {
        prop_oneof![Just(Edge::Clamp), Just(Edge::Wrap)].boxed()
    }
}

/// It is not `Clone`.
#[derive(Debug)]
struct Grid<T> {
    cells: Vec<T>,
    width: usize,
}

/// Most of these break the invariant.
fn grids() -> impl Strategy<Value = Grid<u8>> {
    (prop::collection::vec(any::<u8>(), 0..40), 0..6_usize)
        .prop_map(|(cells, width)| Grid { cells, width })
}

#[contract(self.width = "W,W>0", self.cells = "list[H*W]")]
impl<T: Copy> Grid<T> {
    #[contract(test(T = u8, self = grids()), row = "<H", column = "<W")]
    fn get(&self, row: usize, column: usize) -> T {
        self.cells[row * self.width + column]
    }

    #[contract(test(T = u8, self = grids()), row = "list[$self.width]")]
    fn push(&mut self, row: &[T]) {
        self.cells.extend(row);
    }

    #[contract(test(T = u8, self = grids(), other = grids()), other.cells = "list[K*W]")]
    fn append(mut self, other: &Self) -> Self {
        self.cells.extend(&other.cells);
        self
    }

    #[contract(test(T = f32), test(T = char), width = "1..9", returns.cells = "list[$width]")]
    fn one_row(width: usize, cell: T) -> Self {
        Grid {
            cells: vec![cell; width],
            width,
        }
    }
}

trait Scale {
    type Factor;

    fn unit(&self) -> usize;

    fn scaled(&self, factor: Self::Factor) -> usize;
}

#[contract]
impl<T> Scale for Vec<T> {
    type Factor = u8;

    fn unit(&self) -> usize {
        self.len()
    }

    #[contract(test(T = bool), self = "list[N]", factor = ">0", returns = ">=N")]
    fn scaled(&self, mut factor: Self::Factor) -> usize {
        factor = factor.min(9);
        self.unit() * usize::from(factor)
    }
}

#[contract(test(K = 3), test(K = 0), data = "list[$K]", returns = "$K")]
fn count<const K: usize>(data: &[u8]) -> usize {
    data.len()
}

#[contract(test(table = inputs!(a: Array2<u8> = "array[RxC]")), table = "array[RxC]", weights = "list[C]")]
fn fits(table: ArrayView2<'_, u8>, weights: &[f32]) {
    assert_eq!(table.ncols(), weights.len());
}

#[contract(test(text = "[a-c]{0,5}", n = 1000..1010_usize), text = "str[N]", bytes = "list[N+$n]")]
fn from_patterns(text: &str, n: usize, bytes: &[u8]) {
    assert!(text.len() < 6 && bytes.len() >= n && n >= 1000);
}

fn wraps(edge: &Edge) -> bool {
    *edge == Edge::Wrap
}

#[contract(test, edges = "list[N](wraps),N>=30", sizes = "list[N]")]
fn along_axes(edges: &[Edge], sizes: Vec<u8>, last: &Edge, first: Option<&Edge>) {
    assert!(edges.iter().all(wraps) && sizes.len() == edges.len());
    let _ = (last, first);
}

/// At times one list starts as a copy of the other, which is then too short.
#[contract(test, short = "list[N]", long = "list[N+1]")]
fn two_lists(short: &[Edge], long: &[Edge]) {
    assert_eq!(short.len() + 1, long.len());
}

#[test]
fn a_receiver_shrinks_with_its_arguments_and_keeps_its_invariants() {
    #[derive(Debug)]
    struct Stack(Vec<u8>);

    #[contract(self.0 = "list[N],N>1")]
    impl Stack {
        #[contract(test(self = any::<Vec<u8>>().prop_map(Stack)), at = "<N")]
        fn below(&self, at: usize) -> u8 {
            self.0[at + 1]
        }

        #[contract(test(self = any::<Vec<u8>>().prop_map(Stack)))]
        fn clear(&mut self) {
            self.0.clear();
        }
    }

    let report = failure(stack_below_meets_its_contract);
    assert!(
        report.contains("self = Stack([0, 0])\n    at = 1\n"),
        "{report}"
    );
    let report = failure(stack_clear_meets_its_contract);
    assert!(
        report.contains("self = Stack([0, 0])") && report.contains("N>1"),
        "{report}"
    );
}

#[test]
fn each_choice_of_types_is_a_test() {
    #[contract(test(T = u8), test(T = u64), a = "<=200", b = "<=200", returns = "<=400")]
    fn sum<T: Add<Output = T> + num_traits::PrimInt>(a: T, b: T) -> T {
        a.checked_add(&b).expect("overflow")
    }

    assert!(failure(sum_u8_meets_its_contract).contains("overflow"));
    sum_u64_meets_its_contract();
}

#[test]
fn a_check_that_leaves_still_fails_the_test_of_a_trait_method() {
    struct Half;

    #[contract]
    impl std::str::FromStr for Half {
        type Err = u8;

        #[contract(test, text = "str[<9]", returns = "#" else 1_u8)]
        fn from_str(text: &str) -> Result<Self, Self::Err> {
            let _ = text;
            Ok(Half)
        }
    }

    assert!(failure(half_from_str_from_str_meets_its_contract).contains("text = \"\""));
}

#[test]
fn a_strategy_that_never_fits_says_so() {
    #[contract(test(n = 0..5_u8), n = ">9")]
    fn never(n: u8) {}

    let report = failure(never_meets_its_contract);
    assert!(
        report.contains("could not be tested") && report.contains(">9"),
        "{report}"
    );
}

#[test]
fn inputs_takes_arbitrary_types() {
    let strategy = inputs!(edge: Edge, edges: Vec<Edge> = "list[3]");
    let mut runner = TestRunner::deterministic();
    let drawn: Vec<_> = (0..20)
        .map(|_| strategy.new_tree(&mut runner).unwrap().current())
        .collect();
    assert!(drawn.iter().all(|(_, edges)| edges.len() == 3));
    assert!(
        drawn.iter().any(|(edge, _)| wraps(edge)) && !drawn.iter().all(|(edge, _)| wraps(edge))
    );
}

#[test]
fn shrinking_that_is_cut_short_ends_on_a_value_that_fails() {
    #[derive(Debug)]
    struct Wide(u64);

    impl Arbitrary for Wide {
        type Parameters = ();
        type Strategy = BoxedStrategy<Wide>;

        fn arbitrary_with((): ()) -> Self::Strategy {
            any::<u64>().prop_map(Wide).boxed()
        }
    }

    for max_shrink_iters in [1, 2, 3, 5, 8, 1000] {
        let config = ProptestConfig {
            max_shrink_iters,
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let mut runner = TestRunner::new_with_rng(config, TestRunner::deterministic().new_rng());
        let outcome = runner.run(&inputs!(wide: Wide), |wide| {
            prop_assert!(wide.0 < 1 << 62);
            Ok(())
        });
        let Err(proptest::test_runner::TestError::Fail(_, Wide(found))) = outcome else {
            panic!("it passed")
        };
        assert!(
            found >= 1 << 62 && (max_shrink_iters < 1000 || found == 1 << 62),
            "{found}"
        );
    }
}
