//! Sizes that are found from an expression.

use contracts_runtime::{check, contract, is_a, new_contract};
use ndarray::Array2;

use crate::support::violation;

#[test]
fn only_a_whole_number_from_zero_fits() {
    new_contract!(pairs = "list[2*N]");
    for len in 0..20 {
        let list = vec![0_u8; len];
        assert_eq!(is_a!("list[2*N]", list), len % 2 == 0);
        assert_eq!(is_a!("!pairs", list), len % 2 == 1);
        assert_eq!(
            is_a!("list[3*(N+1)+1],N<4", list),
            [4, 7, 10, 13].contains(&len)
        );
        assert_eq!(is_a!("list[10-N],N>=0", list), len <= 10);
    }
    let report = check!("list[2*N]", [1]).unwrap_err().to_string();
    assert!(
        report.contains("the length of the value is 1, which is not 2*N for any whole N from 0 up"),
        "{report}"
    );
}

#[test]
fn a_solved_size_serves_the_result() {
    #[contract(image = "array[(H*$window) x (W*$window)]", returns = "array[HxW]")]
    fn pool(image: &Array2<u8>, window: usize, result: (usize, usize)) -> Array2<u8> {
        Array2::zeros(result)
    }

    pool(&Array2::zeros((6, 9)), 3, (2, 3));
    assert!(violation(|| pool(&Array2::zeros((6, 8)), 3, (2, 2))).contains("by the caller"));
    assert!(violation(|| pool(&Array2::zeros((6, 9)), 3, (3, 3))).contains("H = 2"));
    // With a window of 0, every size fits an empty image and none fits another.
    pool(&Array2::zeros((0, 0)), 0, (4, 5));
    violation(|| pool(&Array2::zeros((1, 0)), 0, (0, 0)));
}

#[test]
fn a_size_that_something_binds_is_not_solved_for() {
    #[contract(edges = "list[N+1]", counts = "list[N]")]
    fn histogram(edges: &[f64], counts: &[u32]) {}

    histogram(&[0.0], &[]);
    assert!(violation(|| histogram(&[0.0], &[1])).contains("`edges` must be"));
}
