//! Ordinary code under an invariant, or in a trait, means what it meant and is still checked.

use std::cell::Cell;
use std::ops::Neg;
use std::sync::atomic::{AtomicU8, Ordering};

use contracts_runtime::contract;

use crate::support::violation;

#[test]
fn a_result_is_told_by_its_type() {
    #[derive(Debug)]
    struct Rate(f64);

    type Parsed<T> = Result<Option<T>, String>;

    #[contract(self.0 = ">0")]
    impl Rate {
        fn parse(rate: f64) -> Parsed<Rate> {
            Ok(Some(Rate(rate)))
        }

        fn many(rate: f64) -> Vec<Rate> {
            vec![Rate(rate)]
        }
    }

    #[contract(self.0 = ">0")]
    impl Neg for Rate {
        type Output = Self;

        fn neg(self) -> Self::Output {
            Rate(-self.0)
        }
    }

    assert!(Rate::parse(1.0).is_ok());
    assert_eq!(Rate::many(0.0).len(), 1);
    violation(|| Rate::parse(0.0));
    violation(|| -Rate(1.0));
}

#[test]
fn a_result_may_have_another_lifetime() {
    struct View<'a>(&'a str);

    #[contract(self.0 = "str[>0]")]
    impl View<'_> {
        fn new(text: &str) -> View<'_> {
            View(text)
        }
    }

    assert_eq!(View::new("a").0, "a");
    violation(|| View::new(""));
}

#[test]
fn the_block_binds_its_sizes_first_and_alone() {
    struct Stereo(Vec<f32>, i32);

    #[contract(self.0 = "list[2*N]", self.1 = "x")]
    impl Stereo {
        #[contract(gains = "list[N]" else "one gain a frame")]
        fn apply(&self, gains: &[f32]) -> Result<(), String> {
            Ok(())
        }

        #[cfg_attr(all(), contract(frame = "<N"))]
        #[cfg_attr(any(), contract(frame = "#"))]
        fn left(&self, frame: usize) -> f32 {
            self.0[2 * frame]
        }

        fn extend<const N: usize>(&mut self, x: [f32; N]) {
            self.0.extend(x);
        }
    }

    let mut stereo = Stereo(vec![0.0; 4], 0);
    assert!(stereo.apply(&[1.0; 2]).is_ok());
    assert!(stereo.apply(&[1.0; 3]).is_err());
    assert_eq!(stereo.left(1), 0.0);
    violation(|| stereo.left(2));
    stereo.extend([1.0; 2]);
    violation(|| stereo.extend([1.0]));
}

#[test]
fn an_else_has_its_sizes_where_invariants_are_not_checked() {
    static SEEN_IN_DROP: AtomicU8 = AtomicU8::new(0);

    struct Buffer(Vec<u8>);

    fn starts_well(buffer: &Buffer) -> bool {
        buffer.get(0) == Some(7) && buffer.get(9).is_none()
    }

    #[contract(self.0 = "list[N]", self = "starts_well")]
    impl Buffer {
        #[contract(at = "<N" else { return None })]
        fn get(&self, at: usize) -> Option<u8> {
            Some(self.0[at])
        }
    }

    impl Drop for Buffer {
        fn drop(&mut self) {
            SEEN_IN_DROP.store(self.get(1).unwrap_or(0), Ordering::SeqCst);
        }
    }

    assert_eq!(Buffer(vec![7, 8]).get(1), Some(8));
    violation(|| Buffer(vec![1, 2]).get(0));
    assert_eq!(SEEN_IN_DROP.load(Ordering::SeqCst), 2);
}

#[test]
fn a_key_is_not_entered_again() {
    struct Tree<'a>(Vec<Tree<'a>>, &'a Cell<u32>);

    #[contract(self.0 = "list(satisfying(|child| child.depth() < 99))")]
    impl Tree<'_> {
        fn depth(&self) -> u32 {
            self.1.set(self.1.get() + 1);
            1 + self.0.iter().map(Tree::depth).max().unwrap_or(0)
        }
    }

    let calls = Cell::new(0);
    let tree = (0..20).fold(Tree(vec![], &calls), |child, _| Tree(vec![child], &calls));
    assert_eq!(tree.depth(), 21);
    assert!(calls.get() < 1000, "{} calls", calls.get());
}

#[test]
fn a_body_may_move_self() {
    #[derive(Debug)]
    struct Counter(u8);

    #[contract(self.0 = "<9")]
    impl Counter {
        fn add_all(&mut self, amounts: &[u8]) {
            amounts.iter().for_each(move |amount| self.0 += amount);
        }

        fn bump_both(&mut self, other: &mut Counter) -> String {
            assert!(self.0 != 5);
            let before = format!("{self:?}");
            for counter in Vec::from([self, other]) {
                counter.0 += 1;
            }
            before
        }
    }

    violation(|| Counter(0).add_all(&[4, 5]));
    assert_eq!(Counter(1).bump_both(&mut Counter(0)), "Counter(1)");
    violation(|| Counter(8).bump_both(&mut Counter(0)));
    let panic = std::panic::catch_unwind(|| Counter(5).bump_both(&mut Counter(0))).unwrap_err();
    let text = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    assert_eq!(text, Some("assertion failed: self.0 != 5"));
}

#[test]
fn an_item_from_a_macro_hides_no_method() {
    struct Counter(u8);

    macro_rules! with_items {
        ($($item:item)*) => {
            #[contract(self.0 = "<3")]
            impl Counter { $(#[allow(unused)] $item)* }
        };
    }

    with_items! {
        const ONE: u8 = 1;
        fn set(&mut self, count: u8) { self.0 = count }
    }

    violation(|| Counter(0).set(9));
}

#[test]
fn a_key_waits_for_the_keys_that_guard_it() {
    #[contract(at = "<N", items[at] = ">0", sizes = "list[N]")]
    fn pick(items: &[u8], at: usize, sizes: &[u8]) -> u8 {
        items[at]
    }

    assert_eq!(pick(&[1], 0, &[0]), 1);
    assert!(violation(|| pick(&[1], 1, &[0])).contains("`at` is 1"));
}

#[test]
fn a_key_and_an_else_may_change_a_mut_parameter() {
    #[contract(limit = ">0", items = "list[<=$limit]" else items.split_off(limit))]
    fn take(mut items: Vec<u8>, limit: usize) -> Result<Vec<u8>, Vec<u8>> {
        items.sort_unstable();
        Ok(items)
    }

    assert_eq!(take(vec![1, 2], 1), Err(vec![2]));
    assert_eq!(take(vec![2, 1], 2), Ok(vec![1, 2]));
}

#[test]
fn an_override_gets_the_callers_own_arguments() {
    struct Options {
        rate: f64,
        name: String,
    }

    #[contract]
    trait Train {
        #[contract(step = ">0")]
        fn advance(&self, &mut step: &mut u8) {
            assert!(step > 0);
        }

        #[cfg_attr(all(), contract(rate = "0..=1"))]
        fn start(&self, Options { rate, .. }: Options) -> String {
            rate.to_string()
        }
    }

    #[contract(inherit)]
    impl Train for () {
        fn advance(&self, step: &mut u8) {
            *step += 1;
        }

        fn start(&self, options: Options) -> String {
            options.name
        }
    }

    let mut step = 1;
    ().advance(&mut step);
    assert_eq!(step, 2);
    violation(|| ().advance(&mut 0));
    assert_eq!(
        ().start(Options {
            rate: 0.5,
            name: "a".into()
        }),
        "a"
    );
    violation(|| {
        ().start(Options {
            rate: 2.0,
            name: "a".into(),
        })
    });
}

#[test]
fn a_traits_options_serve_its_methods() {
    #[contract(fallible)]
    trait Step {
        #[contract(by = ">0")]
        fn step(&self, by: i32) -> Result<(), contracts_runtime::Violation> {
            assert!(by > 0);
            Ok(())
        }
    }

    #[contract]
    trait Bare {}

    #[contract(inherit)]
    impl Step for () {}

    #[contract(inherit)]
    impl Bare for () {}

    let _: &dyn Bare = &();
    assert!(().step(1).is_ok());
    assert!(().step(0).is_err());
}

#[test]
fn a_future_that_may_leave_early_keeps_its_bounds() {
    #[contract(name = "str[>0]" else "empty", count = ">0" else { return Err(format!("no {name}")) })]
    fn load(
        name: &str,
        count: u8,
        calls: &Cell<u8>,
    ) -> impl Future<Output = Result<u8, String>> + Send + Unpin + use<> {
        calls.set(calls.get() + 1);
        std::future::ready(Ok(count))
    }

    #[contract(count = ">0" else "none")]
    fn boxed_error(
        count: u8,
    ) -> impl Future<Output = Result<u8, Box<dyn std::error::Error>>> + Send {
        async move { Ok(count) }
    }

    let calls = Cell::new(0);
    let future = load("a", 1, &calls);
    assert_eq!(calls.get(), 1);
    assert_eq!(pollster::block_on(future), Ok(1));
    assert_eq!(pollster::block_on(load("", 1, &calls)), Err("empty".into()));
    assert_eq!(pollster::block_on(load("a", 0, &calls)), Err("no a".into()));
    assert!(pollster::block_on(boxed_error(0)).is_err());
}
