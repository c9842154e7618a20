//! The vectorised scan agrees with a plain loop.

use std::cell::Cell;
use std::collections::VecDeque;

use contracts_runtime::{List, Value, check, is_a, kind};
use fastrand::Rng;
use ndarray::{Array2, ArrayView2, array, s};

/// Round the inline path, the vector widths and the chunk.
const LENGTHS: [usize; 15] = [0, 1, 7, 23, 24, 25, 31, 32, 33, 63, 64, 65, 257, 8191, 8200];

/// A list that notes whether the scan had to fall back on the plain loop.
struct Watched<T> {
    values: Vec<T>,
    was_looped: Cell<bool>,
}

impl<T> Value for Watched<T> {
    type Kind = kind::List;
}

impl<T> List for Watched<T> {
    type Item = T;

    fn items(&self) -> impl ExactSizeIterator<Item = &T> {
        self.was_looped.set(true);
        self.values.iter()
    }

    fn all_slices(&self, mut test: impl FnMut(&[T]) -> bool) -> bool {
        test(&self.values)
    }
}

struct Case<'a, T> {
    contract: &'a str,
    passes: &'a dyn Fn(T) -> bool,
    on_list: &'a dyn Fn(&Watched<T>) -> bool,
    on_view: &'a dyn Fn(ArrayView2<T>) -> bool,
}

impl<T: Copy> Case<'_, T> {
    /// Mostly values that pass, so that a single bad one decides.
    fn sample(&self, rng: &mut Rng, pool: &[T], len: usize) -> Vec<T> {
        let good: Vec<T> = pool
            .iter()
            .copied()
            .filter(|&value| (self.passes)(value))
            .collect();
        let mut values: Vec<T> = (0..len)
            .map(|_| *rng.choice(&good).unwrap_or(&pool[0]))
            .collect();
        if len > 0 && rng.u8(..4) > 0 {
            let index = [0, len - 1, rng.usize(..len)][rng.usize(..3)];
            values[index] = pool[rng.usize(..pool.len())];
        }
        values
    }

    fn run(&self, rng: &mut Rng, pool: &[T]) {
        let mut lists: Vec<Vec<T>> = pool.iter().map(|&value| vec![value; 40]).collect();
        lists.extend(LENGTHS.map(|len| self.sample(rng, pool, len)));
        for values in lists {
            let expected = values.iter().all(|&value| (self.passes)(value));
            let list = Watched {
                values,
                was_looped: Cell::new(false),
            };
            assert_eq!(
                (self.on_list)(&list),
                expected,
                "{} on {} elements",
                self.contract,
                list.values.len()
            );
            assert!(
                !(expected && list.was_looped.get()),
                "{} did not take the fast path",
                self.contract
            );
        }
        for (rows, columns) in [(2, 3), (3, 50), (30, 2)] {
            let array =
                Array2::from_shape_vec((rows, columns), self.sample(rng, pool, rows * columns))
                    .unwrap();
            let (row, column) = (array.row(0), array.slice(s![.., ..1]));
            let slices = [
                s![.., ..],
                s![..;-1, ..],
                s![.., ..;-1],
                s![..;2, ..],
                s![.., ..;2],
                s![1.., 1..;-3],
                s![.., 1..],
                s![..0, 1..],
            ];
            let broadcasts = [
                row.broadcast((4, columns)).unwrap(),
                column.broadcast((rows, 5)).unwrap(),
            ];
            for view in slices
                .map(|slice| array.slice(slice))
                .into_iter()
                .chain(broadcasts)
            {
                let expected = view.iter().all(|&value| (self.passes)(value));
                assert_eq!(
                    [(self.on_view)(view), (self.on_view)(view.t())],
                    [expected; 2],
                    "{}",
                    self.contract
                );
            }
        }
    }
}

macro_rules! agree {
    ($pool:expr; $($contract:literal => $passes:expr,)*) => {
        let mut rng = Rng::with_seed(7);
        $(Case {
            contract: $contract,
            passes: &$passes,
            on_list: &|list| is_a!($contract, same_type($pool[0], list)),
            on_view: &|view| is_a!($contract, view_of($pool[0], view)),
        }
        .run(&mut rng, &$pool);)*
    };
}

fn same_type<T>(_: T, list: &Watched<T>) -> &Watched<T> {
    list
}

fn view_of<T>(_: T, view: ArrayView2<'_, T>) -> ArrayView2<'_, T> {
    view
}

macro_rules! integers {
    ($($ty:ident)*) => {$(
        #[test]
        fn $ty() {
            const LIMIT: f64 = 99.5;
            const POOL: [$ty; 10] = [$ty::MIN, $ty::MIN + 1, 0, 1, 2, 99, 100, 101, $ty::MAX - 1, $ty::MAX];
            agree! { POOL;
                "seq(0|1)" => |n| n == 0 || n == 1,
                "seq(int,1..100,!=2)" => |n| n == 1 || n == 99,
                "seq(>-0.5,<$LIMIT)" => |n| (0..100).contains(&n),
                "seq(>-1e40,<1e40,finite)" => |_| true,
                "seq(>1e40|<-1e40|=1.5)" => |_| false,
                "seq(!(>100))" => |n| n <= 100,
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! floats {
    ($($ty:ident)*) => {$(
        #[test]
        fn $ty() {
            const TINY: $ty = $ty::from_bits(1);
            const POOL: [$ty; 13] = [
                0.0, -0.0, TINY, -TINY, 0.1, $ty::next_up(0.1), 1.0, 16_777_216.0, $ty::MAX, $ty::MIN,
                $ty::INFINITY, $ty::NEG_INFINITY, $ty::NAN,
            ];
            agree! { POOL;
                "seq(finite)" => $ty::is_finite,
                "seq(>=0,<=0.1)" => |x| (0.0..=0.1).contains(&x),
                "seq(>0)" => |x| x > 0.0,
                "seq(!=0)" => |x| x != 0.0,
                "seq(0|1)" => |x| x == 0.0 || x == 1.0,
                "seq(!(<0))" => |x: $ty| x >= 0.0 || x.is_nan(),
                "seq(>=16777217)" => |x| x > 16_777_216.0,
                "seq(<=1e300)" => |x| f64::from(x) <= 1e300,
            }
        }
    )*};
}

floats!(f32 f64);

#[test]
fn characters_and_booleans() {
    agree! { ['a', 'z', '{', '`', '\0', char::MAX];
        "seq('a'..='z')" => |c: char| c.is_ascii_lowercase(),
        "seq(>'a')" => |c| c > 'a',
    }
    agree! { [false, true];
        "seq(true)" => |flag| flag,
    }
}

#[test]
fn bounds_can_come_from_variables() {
    let indices = |values| Watched {
        values,
        was_looped: Cell::new(false),
    };
    let good = indices(vec![2_i64; 100]);
    assert!(is_a!("tuple(list[N], list(0..N))", ([0; 3], &good)) && !good.was_looped.get());
    assert!(!is_a!("tuple(list[N], list(0..N))", ([0; 2], &good)));
    assert!(!is_a!("tuple(None|N, list(!=N))", (None::<u8>, &good)));
}

#[test]
fn every_element_of_a_large_slice_is_scanned() {
    let mut values = vec![1_u64; 600_000];
    for index in [0, 1, 127, 128, 300_001, 599_998, 599_999] {
        values[index] = 0;
        assert!(!is_a!("list(>0)", values) && !is_a!("list(>0)", values[index..]));
        values[index] = 1;
    }
    assert!(is_a!("list(>0)", VecDeque::from(values)));
}

#[test]
fn a_broadcast_axis_is_scanned_once() {
    // One by one, this would never end.
    let row = array![1_u8, 2];
    assert!(check!("array(>0)", row.broadcast((usize::MAX / 8, 2)).unwrap()).is_ok());
}
