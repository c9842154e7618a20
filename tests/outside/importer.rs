//! Uses another crate's named contract and implements its trait, under a renamed runtime.

use std::panic::catch_unwind;

use library::Resize;

struct Crop;

#[library::library_contract(inherit)]
impl Resize for Crop {
    fn resize(&self, row: &[u8], width: usize) -> Vec<u8> {
        row.iter().copied().take(width).collect()
    }
}

fn main() {
    assert_eq!(
        renamed::check!("list[W], library::row(W)", [[0_u8; 3]; 2])
            .unwrap()
            .W,
        2
    );
    assert!(!renamed::is_a!("library::row(*)", [[0_u8; 4]]));
    assert_eq!(library::height(&[vec![[0; 3]]], ""), 1);

    let report = |row: &[u8], width| {
        *catch_unwind(|| (&Crop as &dyn Resize).resize(row, width))
            .unwrap_err()
            .downcast::<String>()
            .unwrap()
    };
    assert_eq!(Crop.resize(&[1, 2], 1), [1]);
    assert!(report(&[], 0).contains("by the caller of `resize`"));
    assert!(report(&[1], 2).contains("by `Crop::resize`"));
}
