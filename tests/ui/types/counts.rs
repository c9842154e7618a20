use contracts_runtime::contract;
use ndarray::Array2;

#[contract(x = "array[HxWx3]", y = "array[B... x C x H x W]")]
fn rank(x: &Array2<u8>, y: &Array2<u8>) {}

#[contract(x = "tuple(int,int,int)")]
fn tuple(x: (u8, u8)) {}

#[contract(x = "list(list[3])")]
fn length(x: &[[f32; 4]]) {}

fn main() {}
