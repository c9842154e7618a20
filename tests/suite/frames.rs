//! What a contract adds to a stack frame and to a future.

use std::hint::black_box;

use contracts_runtime::{contract, new_contract};

#[inline(never)]
fn stack_position() -> usize {
    let marker = 0_u8;
    black_box(&raw const marker).addr()
}

#[test]
#[cfg_attr(
    debug_assertions,
    ignore = "the dev profile gives each temporary a slot"
)]
fn a_frame_grows_by_little() {
    fn is_even(n: &u32) -> bool {
        black_box(n).is_multiple_of(2)
    }
    fn is_small(n: &u32) -> Result<(), String> {
        if *black_box(n) < 9 {
            Ok(())
        } else {
            Err(format!("{n} is large"))
        }
    }
    new_contract!(short = "list[<3]");
    new_contract!(row(N) = "list[N](>0)");

    macro_rules! frame {
        ($(#[$attribute:meta])* |$n:ident, $v:ident|) => {{
            $(#[$attribute])*
            #[inline(never)]
            fn f($n: u32, $v: &[u8]) -> usize {
                black_box(($n, $v));
                black_box(stack_position())
            }
            stack_position() - f(black_box(3), black_box(&[1, 1, 1]))
        }};
    }

    let plain = frame!(|n, v|);
    let frames = [
        frame!(#[contract(v = "list[N](>0)", n = "<=N", returns = ">0")] |n, v|),
        frame!(#[contract(n = "is_even|is_small")] |n, v|),
        frame!(#[contract(v = "short|row(3)")] |n, v|),
    ];
    assert!(
        frames.iter().all(|frame| *frame <= plain + 256),
        "{frames:?} bytes, and {plain} without a contract"
    );
}

#[test]
fn a_future_holds_its_arguments_once() {
    async fn plain(block: [u8; 4096]) -> u8 {
        std::future::ready(()).await;
        block[0]
    }
    #[contract(block = "list(<9)", returns = "<9")]
    async fn checked(block: [u8; 4096]) -> u8 {
        std::future::ready(()).await;
        block[0]
    }

    assert!(size_of_val(&checked([0; 4096])) <= size_of_val(&plain([0; 4096])) + 64);
}
