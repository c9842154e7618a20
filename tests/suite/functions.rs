//! The attribute changes nothing about a function but the checking.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::panic::{self, Location};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Once;

use contracts_runtime::contract;
use pollster::block_on;

use crate::support::violation;

macro_rules! leave {
    ($value:expr) => {
        return $value
    };
}

/// The line that the panic of `call` points at.
fn panic_line<R>(call: impl FnOnce() -> R) -> u32 {
    thread_local!(static LINE: Cell<u32> = const { Cell::new(0) });
    static HOOK: Once = Once::new();

    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            LINE.set(info.location().map_or(0, Location::line));
            previous(info);
        }));
    });
    assert!(panic::catch_unwind(panic::AssertUnwindSafe(call)).is_err());
    LINE.get()
}

#[test]
fn every_way_out_is_checked() {
    macro_rules! exits {
        ($($(#[$attribute:meta])* $name:ident $leave:ident;)*) => {$(
            $(#[$attribute])*
            #[contract(returns = ">0")]
            fn $name(way: u8) -> Option<i32> {
                let inner = || -> Option<i32> { None? };
                match way {
                    0 => return Some(0),
                    1 => inner()?,
                    2 => exits!(@$leave),
                    _ => 0,
                };
                Some(1)
            }

            (0..3).for_each(|way| drop(violation(|| $name(way))));
            assert_eq!($name(3), Some(1));
        )*};
        (@hidden) => { leave!(None) };
    }

    exits! {
        plain hidden;
        #[track_caller] tracking hidden;
    }
}

#[test]
fn only_ok_is_checked() {
    type Parsed = Result<i32, Box<dyn std::error::Error>>;

    #[contract(returns = ">0")]
    fn parse(text: &str) -> Parsed {
        Ok(text.parse()?)
    }

    assert!(parse("x").is_err());
    violation(|| parse("0"));
}

#[test]
fn receivers_and_results() {
    struct Bag(Vec<i32>);

    impl Bag {
        #[contract(i = "<${self.0.len()}", returns = ">0")]
        fn at(&mut self, i: usize) -> &mut i32 {
            &mut self.0[i]
        }
        #[contract(n = ">0", returns = "!None")]
        fn first(&self, n: usize) -> Option<impl Iterator<Item = &i32>> {
            Some(self.0.iter().take(n))
        }
        #[contract(self = "attr(0: list[>0])", returns = "!None")]
        fn erased(self: Rc<Self>) -> Option<Box<dyn Debug>> {
            Some(Box::new(self.0.clone()))
        }
        #[contract(n = ">0", returns = "attr(0: list[$n])")]
        fn with(mut self, n: usize) -> Self {
            self.0.resize(n, 1);
            self
        }
        #[contract(n = ">0", returns = "#")]
        fn pinned(self: Pin<&mut Self>, n: u8) -> ! {
            panic!("{n}")
        }
        #[contract(k = ">0")]
        fn scaler(k: f64) -> impl Fn(&[f64]) -> f64 {
            move |list| k * list.iter().sum::<f64>()
        }
    }

    let mut bag = Bag(vec![1, 0]);
    *bag.at(0) += 1;
    violation(|| *bag.at(1));
    violation(|| *bag.at(2));
    assert_eq!(bag.first(1).unwrap().count(), 1);
    violation(|| Pin::new(&mut bag).pinned(0));
    assert!(Rc::new(bag.with(3)).erased().is_some());
    violation(|| Rc::new(Bag(vec![])).erased());
    assert_eq!(Bag::scaler(2.0)(&[1.0]), 2.0);
}

#[test]
fn patterns_conditions_and_awkward_names() {
    struct Size {
        w: u32,
    }

    #[cfg_attr(
        test,
        contract(
            h = ">0",
            w = ">0",
            n = ">0",
            r#type = ">0",
            debug = "<9",
            gone = "#",
            here = ">0"
        )
    )]
    #[contract(r#returns = "list[1]", return = ">0")]
    fn f(
        (h, _): (u32, u32),
        Size { w }: Size,
        &n: &i32,
        r#type: u8,
        mut debug: u8,
        returns: &[u8],
        #[cfg(false)] gone: String,
        #[cfg(test)] here: Box<u8>,
    ) -> u8 {
        #![allow(unused_parens, clippy::too_many_arguments)]
        debug *= (2);
        returns[0] * debug
    }

    let call = |h, w, debug, here| f((h, 0), Size { w }, &1, 1, debug, &[1], Box::new(here));
    assert_eq!(call(1, 1, 8, 1), 16);
    for (h, w, debug, here) in [
        (0, 1, 1, 1),
        (1, 0, 1, 1),
        (1, 1, 9, 1),
        (1, 1, 1, 0),
        (1, 1, 0, 1),
    ] {
        violation(|| call(h, w, debug, here));
    }
}

#[test]
fn drop_order_is_kept() {
    struct Loud<'a>(u8, &'a RefCell<Vec<u8>>);

    impl Drop for Loud<'_> {
        fn drop(&mut self) {
            self.1.borrow_mut().push(self.0);
        }
    }

    macro_rules! order {
        ($(#[$attribute:meta])* $name:ident $($asyncness:ident)?, $finish:expr) => {{
            impl Loud<'_> {
                $(#[$attribute])*
                $($asyncness)? fn $name(self, a: Self, _: Self, (b, _): (Self, Self), _c: Self, n: u8) -> u8 {
                    let _local = Loud(8, b.1);
                    if n > 5 {
                        drop(a);
                    }
                    Loud(9, self.1).0
                }
            }

            let log = RefCell::default();
            let loud = |n| Loud(n, &log);
            assert_eq!($finish(loud(1).$name(loud(2), loud(3), (loud(4), loud(5)), loud(6), 1)), 9);
            log.take()
        }};
    }

    let plain = order!(plain, std::convert::identity);
    assert_eq!(
        order!(
            #[contract(n = ">0")]
            before,
            std::convert::identity
        ),
        plain
    );
    assert_eq!(
        order!(
            #[contract(a = "$Loud", returns = ">0")]
            both,
            std::convert::identity
        ),
        plain
    );
    assert_eq!(
        order!(#[contract(returns = ">0")] later async, block_on),
        order!(plain_later async, block_on)
    );
}

#[test]
fn panics_point_where_they_should() {
    const START: u32 = line!();
    #[contract(n = "<9", returns = ">1")]
    fn f(n: u8) -> u8 {
        assert!(n > 0);
        n
    }

    assert_eq!(panic_line(|| f(9)), line!());
    assert_eq!(panic_line(|| f(0)), START + 3);
    assert_eq!(panic_line(|| f(1)), START + 1);
}

#[test]
fn track_caller_is_kept() {
    #[track_caller]
    #[contract(n = "<9", returns = ">0")]
    fn line(n: u8, text: &str) -> Result<u32, Box<dyn std::error::Error>> {
        assert!(n != 1, "one");
        if text.parse::<u8>()? == 0 {
            return Ok(0);
        }
        Ok(Location::caller().line())
    }
    #[track_caller]
    #[contract(returns = ">0")]
    fn with_macro(early: bool) -> u32 {
        if early {
            leave!(0);
        }
        Location::caller().line()
    }

    assert_eq!(line(2, "1").unwrap(), line!());
    assert_eq!(panic_line(|| line(1, "1")), line!());
    assert!(line(2, "x").is_err());
    violation(|| line(2, "0"));
    assert_eq!(with_macro(false), line!());
    violation(|| with_macro(true));
}

#[test]
fn async_functions_stay_send() {
    #[async_trait::async_trait]
    trait Source {
        async fn take(&mut self, n: usize) -> Result<Vec<u8>, String>;

        #[contract(n = ">0")]
        async fn skip(&self, n: usize) -> usize {
            n
        }
    }

    #[async_trait::async_trait]
    impl Source for Vec<u8> {
        #[contract(n = "N,>0", returns = "list[N]")]
        async fn take(&mut self, n: usize) -> Result<Vec<u8>, String> {
            self.first().ok_or("empty")?;
            Ok(self.drain(..n.min(self.len())).collect())
        }
    }

    #[contract(name = "x", returns = "x")]
    async fn echo(name: String, cell: Cell<u8>) -> String {
        std::future::ready(()).await;
        name.repeat(cell.get().into())
    }

    fn send<F: Future + Send>(future: F) -> F::Output {
        block_on(future)
    }

    assert_eq!(send(echo("a".into(), Cell::new(1))), "a");
    violation(|| send(echo("a".into(), Cell::new(2))));
    assert_eq!(send(vec![1, 2].take(1)), Ok(vec![1]));
    assert!(send(vec![].take(1)).is_err());
    violation(|| send(vec![1].take(2)));
    violation(|| send(Source::skip(&vec![1], 0)));
}

#[test]
fn traits_unsafe_and_extern() {
    trait Shape {
        #[contract(k = ">0")]
        fn scaled(&self, k: f64) -> f64 {
            k
        }
    }
    impl Shape for () {}

    #[contract(n = ">0", returns = ">0")]
    unsafe fn peek(start: *const u8, n: usize) -> u8 {
        unsafe { *start.add(n) }
    }
    #[contract(n = ">0")]
    extern "C-unwind" fn id(n: i32) -> i32 {
        n
    }

    violation(|| (&() as &dyn Shape).scaled(0.0));
    violation(|| unsafe { peek([1, 0].as_ptr(), 1) });
    assert_eq!(id(1), 1);
    violation(|| id(0));
}

#[test]
fn made_by_macro_rules() {
    macro_rules! make {
        ($name:ident($parameter:ident: $ty:ty), $contract:literal, $body:block) => {
            #[contract($parameter = $contract, returns = "<$limit")]
            fn $name($parameter: $ty, limit: u8) -> u8 $body
        };
    }
    make!(f(n: &Option<u8>), "None|<$limit", { 1 });

    f(&None, 2);
    violation(|| f(&Some(2), 2));
    violation(|| f(&None, 1));
}

#[test]
fn a_shadowed_prelude() {
    #[no_implicit_prelude]
    #[allow(dead_code, non_camel_case_types)]
    mod odd {
        struct Option;
        struct Some;
        struct None;
        struct Ok;
        struct Err;
        struct Sized;
        struct Clone;
        struct bool;
        struct usize;
        struct str;
        mod core {}
        mod std {}

        ::contracts_runtime::new_contract!(row(N) = "list[N]");

        #[::contracts_runtime::contract(
            value = "None|row(N)|isinstance([_; 9])",
            f = "fn(x) -> x",
            returns = "N"
        )]
        pub fn f(value: &[i32], result: u8, f: fn(u8) -> u8) -> u8 {
            f(::contracts_runtime::check!("list[K]", value).map_or(0, |_| result))
        }
    }

    odd::f(&[1], 1, |n| n);
    violation(|| odd::f(&[1], 2, |n| n));
}

#[test]
fn a_macro_may_write_the_result_type() {
    macro_rules! iterator {
        ($item:ty) => { impl Iterator<Item = $item> };
    }

    #[contract(count = ">0")]
    fn numbers(count: u8) -> iterator!(u8) {
        0..count
    }

    assert_eq!(numbers(3).count(), 3);
    violation(|| numbers(0));
}
