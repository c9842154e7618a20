//! With checks off, this must compile to the same code as it does without the attributes.

use ndarray::Array2;

#[contracts_runtime::contract(x = "array[NxN](>=0)", returns = ">=0")]
pub fn corner(x: &Array2<f64>) -> f64 {
    x.first().map_or(0.0, |first| first + x.len() as f64)
}

#[contracts_runtime::contract(
    name = "x",
    out = "list[N]",
    f = "fn(>0)",
    after(out = "list[N+1](x)")
)]
pub fn push(name: String, out: &mut Vec<String>, f: &dyn Fn(usize)) -> Option<usize> {
    f(name.len().checked_sub(1)?);
    out.push(name);
    Some(out.len())
}
