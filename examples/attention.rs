//! Scaled dot-product attention over any number of batch axes.

use contracts_runtime::{assert_contract, contract};
use ndarray::{Array2, Array3, ArrayD, ArrayView2, CowArray, Ix3};

#[contract(
    queries = "array[B... x Target x D](finite), D>0",
    keys = "array[B... x Source x D](finite), Source>0",
    values = "array[B... x Source x V]",
    returns = "array[B... x Target x V]"
)]
fn attention(queries: &ArrayD<f32>, keys: &ArrayD<f32>, values: &ArrayD<f32>) -> ArrayD<f32> {
    let mut shape = queries.shape().to_vec();
    let (queries, keys, values) = (matrices(queries), matrices(keys), matrices(values));
    let mut output = Array3::zeros((queries.dim().0, queries.dim().1, values.dim().2));
    let inputs = queries
        .outer_iter()
        .zip(keys.outer_iter())
        .zip(values.outer_iter());
    for (mut output, ((queries, keys), values)) in output.outer_iter_mut().zip(inputs) {
        output.assign(&weights(queries, keys).dot(&values));
    }
    shape.pop();
    shape.push(values.dim().2);
    output
        .into_shape_with_order(shape)
        .expect("only the batch axes are restored")
}

#[contract(
    queries = "array[TxD]",
    keys = "array[SxD]",
    returns = "array[TxS](0..=1)"
)]
fn weights(queries: ArrayView2<f32>, keys: ArrayView2<f32>) -> Array2<f32> {
    let mut scores = queries.dot(&keys.t()) / (keys.ncols() as f32).sqrt();
    // Finite inputs can still overflow, and the softmax would turn that into NaN.
    assert_contract!(scores = "array[TxS](finite)");
    for mut row in scores.rows_mut() {
        let highest = row.fold(f32::NEG_INFINITY, |highest, &score| highest.max(score));
        row.mapv_inplace(|score| (score - highest).exp());
        row /= row.sum();
    }
    scores
}

/// Merges the batch axes into one.
#[contract(batch = "array[... x R x C]", returns = "array[* x R x C]")]
fn matrices(batch: &ArrayD<f32>) -> CowArray<'_, f32, Ix3> {
    let (outer, inner) = batch.shape().split_at(batch.ndim() - 2);
    batch
        .to_shape((outer.iter().product(), inner[0], inner[1]))
        .expect("the count is the same")
}

fn main() {
    // 2 sentences and 4 heads; 5 positions attend to 7.
    let ones = |shape: &[usize]| ArrayD::ones(shape);
    let output = attention(
        &ones(&[2, 4, 5, 16]),
        &ones(&[2, 4, 7, 16]),
        &ones(&[2, 4, 7, 8]),
    );
    assert_eq!(output.shape(), [2, 4, 5, 8]);
    assert!(output.iter().all(|value| (value - 1.0).abs() < 1e-6));
    println!("the output has shape {:?}", output.shape());
}

#[test]
fn runs() {
    main();
}
