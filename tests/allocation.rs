//! A passing check allocates nothing, and a failing one no more for a large value than for a small one.

#![cfg(not(contracts_off))]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::collections::BTreeMap;

use contracts_runtime::{check, contract, new_contract};
use ndarray::{Array2, Array3, ArrayD, ArrayView2, s};

struct Counting;

thread_local!(static BYTES: Cell<usize> = const { Cell::new(0) });

// SAFETY: every request goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.set(BYTES.get() + layout.size());
        // SAFETY: the caller's guarantees are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's guarantees are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocated(call: impl FnOnce()) -> usize {
    let before = BYTES.get();
    call();
    BYTES.get() - before
}

new_contract!(rgba = "array[HxWx4](uint8)");
new_contract!(rgb = "array[HxWx3](uint8),H>0");
new_contract!(gray = "array[HxWx1](uint8)");
new_contract!(transparent = "rgba|gray");

fn negative(n: &i32) -> Result<(), &'static str> {
    if *n < 0 {
        Ok(())
    } else {
        Err("it is not below zero")
    }
}

#[test]
fn passing_allocates_nothing() {
    #[contract(
        a = "array[NxM](finite,>=0)",
        batch = "array[B... x N](0|1), shape(s)",
        like = "array[B... x N], shape(s)"
    )]
    fn arrays(a: ArrayView2<f64>, batch: &ArrayD<u8>, like: &ArrayD<u8>) {}
    #[contract(
        image = "transparent|rgb",
        list = "list(None|negative|>0)",
        map = "dict(str[<9]: tuple(K, >K))"
    )]
    fn branches(image: &Array3<u8>, list: &[Option<i32>], map: &BTreeMap<String, (u8, f32)>) {}
    #[contract(
        name = "x,'a'|'b'",
        same = "x,=$name",
        step = "fn(list[N]) -> N",
        returns = ">0"
    )]
    fn others(name: &str, same: &str, step: impl Fn(&[u8]) -> usize) -> usize {
        step(&[1])
    }

    let (matrix, batch) = (Array2::ones((64, 64)), ArrayD::zeros(&[2, 3, 32][..]));
    let (image, map) = (
        Array3::zeros((2, 2, 3)),
        BTreeMap::from([("key".to_owned(), (1, 1.5))]),
    );
    assert_eq!(
        allocated(|| arrays(matrix.slice(s![..;2, ..;-3]), &batch, &batch)),
        0
    );
    assert_eq!(
        allocated(|| branches(&image, &[None, Some(-1), Some(1)], &map)),
        0
    );
    assert_eq!(
        allocated(|| assert_eq!(others("b", "b", <[u8]>::len), 1)),
        0
    );
}

#[test]
fn failing_takes_no_more_for_a_large_value() {
    for side in [2, 1000] {
        let matrix = Array2::from_elem((side, side), -1.0);
        let bytes = allocated(|| assert!(check!("array[NxN](>=0|<-5)", matrix.t()).is_err()));
        assert!((1..16_384).contains(&bytes), "{bytes} bytes");
    }
}
