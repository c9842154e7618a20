//! Contracts beside the checks that they replace. `benches/ratios` turns the medians into ratios.

use std::hint::black_box;

use contracts_runtime::contract;
use divan::Bencher;
use ndarray::{Array2, ArrayView2};

fn main() {
    divan::main();
}

fn matrix(side: usize) -> Array2<f64> {
    Array2::from_shape_fn((side, side), |(row, column)| {
        ((row * 31 + column) % 100) as f64 / 100.0
    })
}

#[divan::bench_group(min_time = 1)]
mod shapes {
    use super::*;

    type Matrix = Array2<f64>;

    /// Defines a benchmark of a function of three matrices.
    macro_rules! case {
        ($name:ident, $(#[$attribute:meta])* |$a:ident, $b:ident, $c:ident| $body:block) => {
            #[divan::bench(sample_size = 4096)]
            fn $name(bencher: Bencher) {
                $(#[$attribute])*
                #[inline(never)]
                fn check($a: &Matrix, $b: &Matrix, $c: &Matrix) $body

                let (a, b, c) = (Matrix::zeros((2, 3)), Matrix::zeros((3, 4)), Matrix::zeros((2, 4)));
                bencher.bench(|| check(black_box(&a), black_box(&b), black_box(&c)));
            }
        };
    }

    case!(
        ours,
        #[contract(a = "array[MxK]", b = "array[KxN]", c = "array[MxN]")]
        |a, b, c| {}
    );

    case!(asserts, |a, b, c| {
        assert_eq!(a.ncols(), b.nrows());
        assert_eq!(a.nrows(), c.nrows());
        assert_eq!(b.ncols(), c.ncols());
    });

    case!(
        contracts_crate,
        #[contracts::requires(a.ncols() == b.nrows() && a.nrows() == c.nrows() && b.ncols() == c.ncols())]
        |a, b, c| {}
    );

    case!(bimm, |a, b, c| {
        use bimm_contracts::{assert_shape_contract, unpack_shape_contract};

        let [m, k] = unpack_shape_contract!(["m", "k"], a.shape(), &["m", "k"], &[]);
        let [n] = unpack_shape_contract!(["k", "n"], b.shape(), &["n"], &[("k", k)]);
        assert_shape_contract!(["m", "n"], c.shape(), &[("m", m), ("n", n)]);
    });
}

#[contract(x = "array[NxN](float64,>=0,<=1)")]
#[inline(never)]
fn with_contract(x: &ArrayView2<f64>) {}

#[inline(never)]
fn with_asserts(x: &ArrayView2<f64>) {
    assert_eq!(x.nrows(), x.ncols());
    assert!(x.iter().all(|x| (0.0..=1.0).contains(x)));
}

#[contracts::requires(x.nrows() == x.ncols() && x.iter().all(|x| (0.0..=1.0).contains(x)))]
#[inline(never)]
fn with_contracts_crate(x: &ArrayView2<f64>) {}

/// The floor for any scan: it reads every byte and tests nothing.
#[inline(never)]
fn only_reading(x: &ArrayView2<f64>) {
    #[inline(always)]
    fn read(values: &[f64]) -> u64 {
        values.iter().fold(0, |bits, value| bits | value.to_bits())
    }

    // From the first whole cache line, or its time would depend on where the allocator put it.
    let values = x.as_slice_memory_order().expect("contiguous");
    let values = &values[values.as_ptr().align_offset(64).min(values.len())..];
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(values: &[f64]) -> u64 {
            read(values)
        }

        // SAFETY: the CPU has just been found to have AVX2.
        black_box(unsafe { with_avx2(values) });
        return;
    }
    black_box(read(values));
}

macro_rules! elements {
    ($($group:ident: $side:literal, $view:ident, $calls:literal;)*) => {$(
        #[divan::bench_group(min_time = 1, sample_size = $calls)]
        mod $group {
            use super::*;

            fn run(bencher: Bencher, check: impl Fn(&ArrayView2<f64>) + Sync) {
                let matrix = matrix($side);
                let view = matrix.$view();
                bencher.bench(|| check(black_box(&view)));
            }

            #[divan::bench]
            fn ours(bencher: Bencher) {
                run(bencher, with_contract);
            }

            #[divan::bench]
            fn asserts(bencher: Bencher) {
                run(bencher, with_asserts);
            }

            #[divan::bench]
            fn contracts_crate(bencher: Bencher) {
                run(bencher, with_contracts_crate);
            }

            #[divan::bench]
            fn reading(bencher: Bencher) {
                run(bencher, only_reading);
            }
        }
    )*};
}

elements! {
    square_3: 3, view, 4096;
    square_128: 128, view, 16;
    square_128_transposed: 128, t, 16;
    square_4096: 4096, view, 1;
}

#[divan::bench_group(min_time = 1, sample_size = 16)]
mod bytes {
    use super::*;

    fn run(bencher: Bencher, check: fn(&[u8])) {
        let bytes: Vec<u8> = (0..=200).cycle().take(16_384).collect();
        bencher.bench(|| check(black_box(&bytes)));
    }

    #[divan::bench]
    fn ours(bencher: Bencher) {
        #[contract(bytes = "list(<=200)")]
        #[inline(never)]
        fn check(bytes: &[u8]) {}

        run(bencher, check);
    }

    #[divan::bench]
    fn asserts(bencher: Bencher) {
        #[inline(never)]
        fn check(bytes: &[u8]) {
            assert!(bytes.iter().all(|&byte| byte <= 200));
        }

        run(bencher, check);
    }
}

#[divan::bench_group(min_time = 1, sample_size = 16)]
mod named_elements {
    use super::*;

    fn run(bencher: Bencher, check: fn(&Array2<f64>)) {
        let matrix = matrix(128);
        bencher.bench(|| check(black_box(&matrix)));
    }

    #[divan::bench]
    fn ours(bencher: Bencher) {
        contracts_runtime::new_contract!(share = "0..=1");

        #[contract(x = "array(share)")]
        #[inline(never)]
        fn check(x: &Array2<f64>) {}

        run(bencher, check);
    }

    #[divan::bench]
    fn its_text(bencher: Bencher) {
        #[contract(x = "array(0..=1)")]
        #[inline(never)]
        fn check(x: &Array2<f64>) {}

        run(bencher, check);
    }
}

#[divan::bench_group(min_time = 1, sample_size = 4096)]
mod own_error {
    use super::*;

    fn run(bencher: Bencher, check: impl Fn(&[f64], &[f64], f64) -> Result<(), u8> + Sync) {
        bencher.bench(|| check(black_box(&[0.0; 3]), black_box(&[0.0; 3]), black_box(0.5)));
    }

    #[divan::bench]
    fn ours(bencher: Bencher) {
        #[contract(a = "list[N],N>0" else 1_u8, b = "list[N]" else 2_u8, rate = ">0,<=1" else 3_u8)]
        #[inline(never)]
        fn check(a: &[f64], b: &[f64], rate: f64) -> Result<(), u8> {
            Ok(())
        }

        run(bencher, check);
    }

    #[divan::bench]
    fn ifs(bencher: Bencher) {
        #[inline(never)]
        fn check(a: &[f64], b: &[f64], rate: f64) -> Result<(), u8> {
            if a.is_empty() {
                return Err(1);
            }
            if b.len() != a.len() {
                return Err(2);
            }
            if rate > 0.0 && rate <= 1.0 {
                Ok(())
            } else {
                Err(3)
            }
        }

        run(bencher, check);
    }
}

#[divan::bench_group(min_time = 1, sample_size = 4096)]
mod trait_method {
    use super::*;

    #[contract]
    trait Lookup {
        #[contract(values = "list[N]", at = "<N", returns = ">=0")]
        fn get(&self, values: &[f64], at: usize) -> f64;
    }

    #[contract(inherit)]
    impl Lookup for () {
        fn get(&self, values: &[f64], at: usize) -> f64 {
            values[at]
        }
    }

    #[contract(values = "list[N]", at = "<N", returns = ">=0")]
    fn get(values: &[f64], at: usize) -> f64 {
        values[at]
    }

    #[divan::bench]
    fn ours(bencher: Bencher) {
        bencher.bench(|| ().get(black_box(&[0.0; 3]), black_box(1)));
    }

    #[divan::bench]
    fn plain_function(bencher: Bencher) {
        bencher.bench(|| get(black_box(&[0.0; 3]), black_box(1)));
    }
}
