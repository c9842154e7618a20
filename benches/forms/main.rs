//! Each form of the language beside the assert that it replaces.
//!
//!     cargo bench --bench forms [-- part of a row's name]

mod measure;

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::FRAC_PI_2;
use std::hint::black_box;

use contracts_runtime::{contract, new_contract};
use half::bf16;
use ndarray::{Array1, Array2, Array3, Array4, ArrayD};
use num_complex::Complex32;

use self::measure::{Calls, Work, compare, panics};

const LEN: usize = 4096;

new_contract!(share = "0..=1");
new_contract!(negative = "<0");
new_contract!(point = "list[3](finite)");
new_contract!(pixels(W, H) = "list[W*H*4]");
new_contract!(span = "tuple(x, >=x)");
new_contract!(row(N) = "list[N],N>0");
new_contract!(picture(H, W) = "array[HxWx3],H>0,W>0");

struct Window {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Clamp,
    Mirror,
}

fn is_even(number: &u32) -> bool {
    number.is_multiple_of(2)
}

/// A row has an attribute, parameters with a value that passes and one that fails, and the same
/// check by hand.
macro_rules! rows {
    ($($work:ident { $(
        #[$attribute:meta]
        $name:ident($($parameter:ident: $ty:ty = $good:expr, $bad:expr);+) => $by_hand:expr;
    )+ })+) => {
        fn run(filter: &str) -> Vec<bool> {
            let mut verdicts = Vec::new();
            $($(if stringify!($name).contains(filter) {
                #[$attribute]
                #[inline(always)]
                fn with_contract($($parameter: $ty),+) {}

                // Neither side pays for passing the caller's location.
                fn $name($($parameter: $ty),+) {
                    with_contract($($parameter),+);
                }

                let [contract, assert, empty] = black_box::<[fn($($ty),+); 3]>([
                    $name,
                    |$($parameter),+| assert!($by_hand),
                    |$($parameter),+| { $(let _ = $parameter;)+ },
                ]);
                assert!(panics(|| contract($($bad),+)) && panics(|| assert($($bad),+)));
                $(let $parameter: $ty = $good;)+
                let calls = [contract, assert, empty].map(|function| move || function($($parameter),+));
                let [contract, assert, empty] = &calls;
                verdicts.push(compare(stringify!($name), Work::$work, &Calls { contract, assert, empty }));
            })+)+
            verdicts
        }
    };
}

rows! {
    Fixed {
        #[contract(a = "list[N]", b = "list[N]", c = "list[N]")]
        equal_lengths(a: &[u8] = &[0; 4], &[]; b: &[u8] = &[0; 4], &[]; c: &[u8] = &[0; 4], &[0])
            => a.len() == b.len() && a.len() == c.len();
        #[contract(points = "list[N]", gaps = "list[N-1]")]
        one_fewer(points: &[f64] = &[0.0; 4], &[]; gaps: &[f64] = &[0.0; 3], &[])
            => points.len().checked_sub(1) == Some(gaps.len());
        #[contract(cells = "list[$rows*$columns]")]
        product(cells: &[u8] = &[0; 6], &[]; rows: usize = 2, 1; columns: usize = 3, 1)
            => rows.checked_mul(columns) == Some(cells.len());
        #[contract(cells = "list[$rows*$columns*3]")]
        product_of_u32(cells: &[u8] = &[0; 18], &[]; rows: u32 = 2, 1; columns: u32 = 3, 1)
            => (u64::from(rows) * u64::from(columns)).checked_mul(3) == Some(cells.len() as u64);
        #[contract(data = "list[N]", "$start + $count <= N")]
        span(data: &[u8] = &[0; 9], &[]; start: usize = 2, 1; count: usize = 3, 1)
            => start.checked_add(count).is_some_and(|end| end <= data.len());
        #[contract(data = "list[N]", "0 <= $start <= $end <= N")]
        chain(data: &[u8] = &[0; 9], &[]; start: usize = 2, 1; end: usize = 3, 1)
            => start <= end && end <= data.len();
        #[contract("$to - $from <= 100")]
        signed_difference(from: i32 = -5, -200; to: i32 = 20, 0) => i64::from(to) - i64::from(from) <= 100;
        #[contract(x = "-$limit..=$limit")]
        negated(x: f64 = 1.0, 9.0; limit: f64 = 2.0, 2.0) => -limit <= x && x <= limit;
        #[contract("$x^2 + $y^2 <= 1")]
        squares(x: f64 = 0.1, 2.0; y: f64 = 0.1, 0.1) => x * x + y * y <= 1.0;
        #[contract("$end - $start > 1e-9")]
        float_difference(start: f64 = 1.0, 9.0; end: f64 = 2.0, 1.0) => end - start > 1e-9;
        #[contract("$a + $b <= $c")]
        float_sum(a: f64 = 0.5, 2.0; b: f64 = 0.25, 2.0; c: f64 = 1.0, 1.0) => a + b <= c;
        #[contract(rate = ">=2*$frequency")]
        singles(rate: f32 = 9.0, 1.0; frequency: f32 = 1.0, 1.0) => rate >= 2.0 * frequency;
        #[contract(step = "<=$width^2/(2*$rate)")]
        float_quotient(step: f64 = 0.1, 9.0; width: f64 = 1.0, 1.0; rate: f64 = 1.0, 1.0) => step <= width * width / (2.0 * rate);
        #[contract("$side^3 < 100")]
        cube(side: f64 = 3.0, 9.0) => side.powi(3) < 100.0;
        #[contract(tolerance = ">10^-3")]
        power_of_literals(tolerance: f64 = 0.1, 0.0) => tolerance > 1e-3;
        #[contract(offset = "<=$width/2")]
        signed_quotient(offset: i32 = 1, 9; width: i32 = 4, 4) => 2 * i64::from(offset) <= width.into();
        #[contract(id = ">0,<=$last")]
        wide_integer(id: u128 = 1, 0; last: u128 = 2, 2) => id > 0 && id <= last;
        #[contract(count = "<=1e6")]
        decimal_limit(count: u32 = 1, u32::MAX) => count <= 1_000_000;
        #[contract(data = "list[>=$stride*($rows-1)+$columns]", rows = ">0")]
        strided(data: &[u8] = &[0; 90], &[]; stride: usize = 8, 8; rows: usize = 3, 3; columns: usize = 4, 4)
            => rows > 0 && stride.checked_mul(rows - 1).and_then(|n| n.checked_add(columns)).is_some_and(|n| n <= data.len());
        #[contract(side = "N", cells = "list[N*(N+1)/2]")]
        triangle(side: usize = 3, 3; cells: &[u8] = &[0; 6], &[])
            => side.checked_add(1).and_then(|n| n.checked_mul(side)).is_some_and(|n| n / 2 == cells.len());
        #[contract(input = "list[N]", output = "list[(N-$width)/$step+1]")]
        convolution(input: &[u8] = &[0; 9], &[0; 9]; output: &[u8] = &[0; 4], &[]; width: usize = 3, 3; step: usize = 2, 2)
            => step > 0 && input.len().checked_sub(width).is_some_and(|n| n % step == 0 && n / step + 1 == output.len());
        #[contract(data = "list[N],N%16==0")]
        multiple(data: &[u8] = &[0; 32], &[0]) => data.len().is_multiple_of(16);
        #[contract(data = "list[3*N]")]
        solved(data: &[u8] = &[0; 6], &[0]) => data.len().is_multiple_of(3);
        #[contract(width = ">0", data = "list[H*$width]")]
        solved_by_a_value(data: &[u8] = &[0; 8], &[0]; width: usize = 4, 4)
            => width > 0 && data.len() % width == 0;
        #[contract(data = "list[N]", rank = "<N/2")]
        below_half(data: &[u8] = &[0; 9], &[]; rank: usize = 3, 0) => rank < data.len().div_ceil(2);
        #[contract(bits = "<32", value = "<2^$bits")]
        power(bits: u32 = 9, 1; value: u32 = 300, 2) => bits < 32 && value < 1 << bits;
        #[contract(angle = "-pi/2..=pi/2")]
        constant(angle: f64 = 0.5, 2.0) => (-FRAC_PI_2..=FRAC_PI_2).contains(&angle);
        #[contract("$a * $b + $c <= 1")]
        float_arithmetic(a: f64 = 0.5, 2.0; b: f64 = 0.5, 2.0; c: f64 = 0.25, 0.0) => a * b + c <= 1.0;
        #[contract(x = ">0", y = "0..=1", z = "finite")]
        three_floats(x: f32 = 1.0, 0.0; y: f32 = 0.5, 0.5; z: f32 = 1.0, 1.0)
            => x > 0.0 && (0.0..=1.0).contains(&y) && z.is_finite();
        #[contract(x = ">=$low,<=$high")]
        between_values(x: f64 = 0.5, 2.0; low: f64 = 0.0, 0.0; high: f64 = 1.0, 1.0) => x >= low && x <= high;
        #[contract(low = "x", high = ">x")]
        value_variable(low: i64 = 1, 1; high: i64 = 2, 1) => high > low;
        #[contract(count = "N", data = "list[N]")]
        integer_variable(count: u32 = 2, 1; data: &[u8] = &[0; 2], &[]) => data.len() == count as usize;
        #[contract(size = "1|2|4|8")]
        choice(size: u8 = 4, 3) => matches!(size, 1 | 2 | 4 | 8);
        #[contract(step = "!0")]
        negation(step: i32 = 4, 0) => step != 0;
        #[contract(rate = "None|0..=1")]
        optional(rate: Option<f64> = Some(0.5), Some(2.0)) => rate.is_none_or(|rate| (0.0..=1.0).contains(&rate));
        #[contract(pair = "tuple(>0, <10)")]
        tuple(pair: (u32, u32) = (1, 2), (0, 0)) => pair.0 > 0 && pair.1 < 10;
        #[contract(name = "str[1..=80]")]
        short_text(name: &str = "radius", "") => !name.is_empty() && (name.len() <= 80 || name.chars().count() <= 80);
        #[contract(password = "str[>=8]")]
        counted_text(password: &str = "password1", "") => password.chars().count() >= 8;
        #[contract(digit = "'0'..='9'")]
        letter(digit: char = '4', 'x') => digit.is_ascii_digit();
        #[contract(share = "0..=1")]
        small_float(share: bf16 = bf16::ONE, bf16::NAN) => share >= bf16::ZERO && share <= bf16::ONE;
        #[contract(point = "list(finite)")]
        short_list(point: &[f32; 3] = &[0.0; 3], &[f32::NAN; 3]) => point.iter().all(|x| x.is_finite());
        #[contract(picks = "list(<$limit)")]
        short_list_and_value(picks: &[usize] = &[0; 3], &[9]; limit: usize = 3, 3) => picks.iter().all(|&pick| pick < limit);
        #[contract(image = "array[HxW]", pixel = "tuple(<H, <W)")]
        tuple_of_indices(image: &Array2<u8> = &Array2::zeros((2, 2)), &Array2::zeros((2, 2));
            pixel: (usize, usize) = (1, 1), (1, 2)) => pixel.0 < image.nrows() && pixel.1 < image.ncols();
        #[contract(limit = "None|>=$least")]
        optional_and_value(limit: Option<u32> = Some(2), Some(1); least: u32 = 1, 2) => limit.is_none_or(|limit| limit >= least);
        #[contract(code = "str[3]")]
        exact_text(code: &str = "EUR", "") => code.chars().count() == 3;
        #[contract(unit = "'m'|'km'")]
        text_choice(unit: &str = "km", "") => matches!(unit, "m" | "km");
        #[contract(window.end = ">$window.start")]
        fields(window: &Window = &Window { start: 1, end: 2 }, &Window { start: 1, end: 1 }) => window.end > window.start;
        #[contract(window = "attr(end: >0)")]
        member(window: &Window = &Window { start: 1, end: 2 }, &Window { start: 0, end: 0 }) => window.end > 0;
        #[contract(data = "list[N]", window = "attr(start: A; end: B),A<=B<=N")]
        members_as_sizes(data: &[u8] = &[0; 4], &[]; window: &Window = &Window { start: 1, end: 2 }, &Window { start: 1, end: 1 })
            => window.start <= window.end && window.end as usize <= data.len();
        #[contract(edge = "matching(Edge::Clamp)")]
        pattern(edge: Edge = Edge::Clamp, Edge::Mirror) => matches!(edge, Edge::Clamp);
        #[contract(count = "is_even")]
        predicate(count: u32 = 2, 1) => is_even(&count);
        #[contract(count = "is_even|1")]
        predicate_in_a_choice(count: u32 = 1, 3) => is_even(&count) || count == 1;
        #[contract(count = "(>9,is_even)|1")]
        clauses_in_a_choice(count: u32 = 1, 3) => count > 9 && is_even(&count) || count == 1;
        #[contract(p = "share", q = "share")]
        names(p: f64 = 0.5, 2.0; q: f64 = 0.5, 0.5) => (0.0..=1.0).contains(&p) && (0.0..=1.0).contains(&q);
        #[contract(x = "negative|share")]
        names_in_a_choice(x: f64 = 0.5, 2.0) => x < 0.0 || (0.0..=1.0).contains(&x);
        #[contract(a = "row(N)", b = "row(N)")]
        name_with_a_size(a: &[u8] = &[0; 2], &[]; b: &[u8] = &[0; 2], &[]) => !a.is_empty() && a.len() == b.len();
        #[contract(data = "pixels($width, $height)")]
        name_with_arithmetic(data: &[u8] = &[0; 24], &[]; width: usize = 2, 2; height: usize = 3, 3)
            => width.checked_mul(height).and_then(|n| n.checked_mul(4)) == Some(data.len());
        #[contract(range = "span")]
        name_of_a_tuple(range: (u32, u32) = (1, 2), (2, 1)) => range.1 >= range.0;
        #[contract(image = "picture(H, W)", mask = "array[HxW]")]
        name_with_axes(image: &Array3<u8> = &Array3::zeros((2, 4, 3)), &Array3::zeros((0, 0, 3));
            mask: &Array2<u8> = &Array2::zeros((2, 4)), &Array2::zeros((0, 0)))
            => matches!(image.dim(), (h @ 1.., w @ 1.., 3) if mask.dim() == (h, w));
        #[contract(a = "array[MxK]", x = "array[K]")]
        matrix_and_vector(a: &Array2<f32> = &Array2::zeros((2, 3)), &Array2::zeros((1, 1));
            x: &Array1<f32> = &Array1::zeros(3), &Array1::zeros(2)) => a.ncols() == x.len();
        #[contract(a = "shape(s)", b = "shape(s)")]
        equal_shapes(a: &Array3<f32> = &Array3::zeros((2, 3, 4)), &Array3::zeros((1, 1, 1));
            b: &Array3<f32> = &Array3::zeros((2, 3, 4)), &Array3::zeros((1, 1, 2))) => a.dim() == b.dim();
        #[contract(a = "shape(list(>0))")]
        each_axis(a: &Array2<f32> = &Array2::zeros((2, 3)), &Array2::zeros((0, 1))) => a.nrows() > 0 && a.ncols() > 0;
        #[contract(a = "array[B... x K]", b = "array[B... x K x N]")]
        run_of_axes(a: &Array3<f32> = &Array3::zeros((2, 3, 4)), &Array3::zeros((1, 1, 1));
            b: &Array4<f32> = &Array4::zeros((2, 3, 4, 5)), &Array4::zeros((2, 1, 1, 1)))
            => a.dim() == (b.dim().0, b.dim().1, b.dim().2);
        #[contract(a = "array[B... x M]", b = "array[B... x N]")]
        run_of_any_rank(a: &ArrayD<f32> = &ArrayD::zeros(vec![2, 3, 4]), &ArrayD::zeros(vec![1, 1]);
            b: &ArrayD<f32> = &ArrayD::zeros(vec![2, 3, 5]), &ArrayD::zeros(vec![2, 1]))
            => matches!((a.shape(), b.shape()), ([a @ .., _], [b @ .., _]) if a == b);
        #[contract(a = "shape(s)", b = "shape(s)")]
        shapes_of_any_rank(a: &ArrayD<f32> = &ArrayD::zeros(vec![2, 3, 4]), &ArrayD::zeros(vec![1]);
            b: &ArrayD<f32> = &ArrayD::zeros(vec![2, 3, 4]), &ArrayD::zeros(vec![2])) => a.shape() == b.shape();
        #[contract(table = "dict[>0]")]
        map_size(table: &BTreeMap<u8, u8> = &BTreeMap::from([(1, 1)]), &BTreeMap::new()) => !table.is_empty();
    }
    Scan {
        #[contract(x = "list(0..=1)")]
        range(x: &[f32] = &[0.5; LEN], &[2.0]) => x.iter().all(|x| (0.0..=1.0).contains(x));
        #[contract(x = "list(<$limit)")]
        below_a_value(x: &[u32] = &[1; LEN], &[9]; limit: u32 = 9, 9) => x.iter().all(|&x| x < limit);
        #[contract(x = "list(-1|1)")]
        signs(x: &[i8] = &[1; LEN], &[0]) => x.iter().all(|&x| x == -1 || x == 1);
        #[contract(x = "list(0|1)")]
        flags(x: &[f64] = &[0.0; LEN], &[0.5]) => x.iter().all(|&x| x == 0.0 || x == 1.0);
        #[contract(x = "list(-100|0..$classes)")]
        labels(x: &[i64] = &[1; LEN], &[9]; classes: i64 = 9, 9) => x.iter().all(|x| *x == -100 || (0..classes).contains(x));
        #[contract(x = "list(f64::is_finite)")]
        method_of_a_float(x: &[f64] = &[0.5; LEN], &[f64::NAN]) => x.iter().all(|x| x.is_finite());
        #[contract(x = "list(share)")]
        named_elements(x: &[f64] = &[0.5; LEN], &[2.0]) => x.iter().all(|x| (0.0..=1.0).contains(x));
        #[contract(x = "list(!f32::is_nan)")]
        not_nan(x: &[f32] = &[0.5; LEN], &[f32::NAN]) => x.iter().all(|x| !x.is_nan());
        #[contract(x = "list(f64::is_nan|>=0)")]
        nan_or_range(x: &[f64] = &[0.5; LEN], &[-1.0]) => x.iter().all(|&x| x.is_nan() || x >= 0.0);
        #[contract(x = "list(finite)")]
        finite_halves(x: &[bf16] = &[bf16::ONE; LEN], &[bf16::NAN]) => x.iter().all(|x| x.is_finite());
        #[contract(x = "list(>=0)")]
        positive_halves(x: &[bf16] = &[bf16::ONE; LEN], &[bf16::NAN]) => x.iter().all(|&x| x >= bf16::ZERO);
        #[contract(x = "list(finite)")]
        finite_complex(x: &[Complex32] = &[Complex32::I; LEN], &[Complex32::new(f32::NAN, 0.0)])
            => x.iter().all(|x| x.is_finite());
        #[contract(x = "list(list(0..=1))")]
        colours(x: &[[f32; 3]] = &[[0.5; 3]; LEN], &[[2.0; 3]]) => x.iter().flatten().all(|x| (0.0..=1.0).contains(x));
        #[contract(x = "list(point)")]
        named_points(x: &[[f32; 3]] = &[[0.5; 3]; LEN], &[[f32::NAN; 3]]) => x.iter().flatten().all(|x| x.is_finite());
        #[contract(faces = "list(list(<$corners))")]
        faces(faces: &[[u32; 3]] = &[[1; 3]; LEN], &[[9; 3]]; corners: u32 = 9, 9) => faces.iter().flatten().all(|&x| x < corners);
        #[contract(x = "list(list[3](finite))")]
        points(x: &[[f32; 3]] = &[[0.5; 3]; LEN], &[[f32::NAN; 3]]) => x.iter().flatten().all(|x| x.is_finite());
    }
    Loop {
        #[contract(edges = "list(tuple(<$nodes, <$nodes))")]
        pairs(edges: &[(usize, usize)] = &[(1, 2); LEN], &[(0, 9)]; nodes: usize = 9, 9)
            => edges.iter().all(|&(from, to)| from < nodes && to < nodes);
        #[contract(spans = "list($(tuple(x, >=x)))")]
        ordered_pairs(spans: &[(u32, u32)] = &[(1, 2); LEN], &[(2, 1)]) => spans.iter().all(|(start, end)| end >= start);
        #[contract(x = "list(None|>0)")]
        options(x: &[Option<u32>] = &[Some(1); LEN], &[Some(0)]) => x.iter().all(|x| *x != Some(0));
        #[contract(words = "list(str[>0])")]
        texts(words: &[&str] = &["word"; LEN], &[""]) => words.iter().all(|word| !word.is_empty());
        #[contract(x = "list($(K,K%4==0))")]
        relation_on_each(x: &[u32] = &[8; LEN], &[1]) => x.iter().all(|x| x % 4 == 0);
        #[contract(x = "list(x)")]
        all_equal(x: &[u32] = &[8; LEN], &[1, 2]) => x.iter().all(|item| *item == x[0]);
        #[contract(x = "list(is_even|1)")]
        choice_on_each(x: &[u32] = &[1; LEN], &[3]) => x.iter().all(|x| is_even(x) || *x == 1);
        #[contract(x = "list(is_even)")]
        predicate_on_each(x: &[u32] = &[8; LEN], &[1]) => x.iter().all(is_even);
        #[contract(rows = "list(list[N])")]
        equal_rows(rows: &[Vec<u8>] = &vec![vec![0; 3]; LEN], &[vec![], vec![0]])
            => rows.iter().all(|row| row.len() == rows[0].len());
        #[contract(rows = "list(list(>=0))")]
        short_rows(rows: &[Vec<f64>] = &vec![vec![0.0; 3]; LEN], &[vec![-1.0]]) => rows.iter().flatten().all(|&x| x >= 0.0);
        #[contract(x = "list(None|<$limit)")]
        options_below_a_value(x: &[Option<usize>] = &[Some(1); LEN], &[Some(9)]; limit: usize = 5, 5)
            => x.iter().all(|x| x.is_none_or(|x| x < limit));
        #[contract(spans = "list($(tuple(A, B),A+B<=$end))")]
        sum_of_each_pair(spans: &[(u32, u32)] = &[(1, 2); LEN], &[(9, 1)]; end: u64 = 5, 5)
            => spans.iter().all(|&(start, len)| u64::from(start) + u64::from(len) <= end);
        #[contract(digits = "seq('0'..='9')")]
        letters(digits: &str = &"1".repeat(LEN), "x") => digits.chars().all(|digit| digit.is_ascii_digit());
        #[contract(x = "array(is_even)")]
        predicate_on_an_array(x: &Array2<u32> = &Array2::zeros((64, 64)), &Array2::ones((1, 1))) => x.iter().all(is_even);
        #[contract(arrays = "list(shape(s))")]
        equal_arrays(arrays: &[Array2<u8>] = &vec![Array2::zeros((2, 2)); LEN], &[Array2::zeros((1, 2)), Array2::zeros((1, 1))])
            => arrays.iter().all(|array| array.dim() == arrays[0].dim());
        #[contract(keys = "set(>0)")]
        set(keys: &BTreeSet<usize> = &(1..LEN).collect(), &BTreeSet::from([0])) => keys.iter().all(|&key| key > 0);
        #[contract(table = "dict(>0: <9)")]
        map(table: &BTreeMap<usize, u8> = &(1..LEN).map(|key| (key, 1)).collect(), &BTreeMap::from([(0, 0)]))
            => table.iter().all(|(&key, &value)| key > 0 && value < 9);
    }
}

fn main() {
    // Each row is first shown to refuse its bad value.
    std::panic::set_hook(Box::new(|_| {}));
    let filter = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'));
    let verdicts = run(&filter.unwrap_or_default());
    let within = verdicts.iter().filter(|is_within| **is_within).count();
    println!("{within} of {} rows are within their aim", verdicts.len());
}
