//! Uses another crate's named contract, under a renamed runtime.

fn main() {
    assert_eq!(renamed::check!("list[W], library::row(W)", [[0_u8; 3]; 2]).unwrap().W, 2);
    assert!(!renamed::is_a!("library::row(*)", [[0_u8; 4]]));
    assert_eq!(library::height(&[vec![[0; 3]]], ""), 1);
}
