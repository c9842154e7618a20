//! Each fast path gives the verdict of the exact one.

use contracts_runtime::__private::{Comparator, Decimal, Number, Operand, operation, relate};
use contracts_runtime::{check, is_a, new_contract};
use fastrand::Rng;
use half::{bf16, f16};
use num_complex::Complex;

const COMPARATORS: [Comparator; 6] = [
    Comparator::Eq,
    Comparator::Ne,
    Comparator::Lt,
    Comparator::Le,
    Comparator::Gt,
    Comparator::Ge,
];

/// A number at or beside an edge of some type.
fn number(rng: &mut Rng) -> Number {
    use contracts_runtime::__private::{View, probe};

    let bits = rng
        .choice([0, 1, 2, 3, 31, 32, 52, 53, 63, 64, 126])
        .unwrap();
    let whole = ((1_i128 << bits) + rng.i128(-2..=2)) * rng.choice([1, 1, -1]).unwrap();
    let float = rng
        .choice([
            0.0,
            -0.0,
            0.1,
            0.5,
            f64::MAX,
            f64::INFINITY,
            f64::NAN,
            whole as f64,
        ])
        .unwrap();
    let single = float as f32;
    match rng.u8(0..6) {
        0 => Number::of(View(probe(&float).peel(), &float)),
        1 => Number::of(View(probe(&single).peel(), &single)),
        2 if float.is_finite() => Number::of(Decimal(float.to_bits(), single.to_bits())),
        3 if whole > 1 << 100 => Number::Big(whole as u128 + (1 << 127)),
        _ => Number::Int(whole),
    }
}

/// The integer next to a quotient.
fn truncated(number: Number) -> i128 {
    number.to_string().parse::<f64>().unwrap_or_default() as i128
}

/// The verdict of `Number::compare`. `comparator` is an index into [`COMPARATORS`].
fn exactly(left: Number, comparator: usize, right: Number) -> bool {
    let [less, equal, greater, unordered] = orders(left, right);
    [
        equal,
        less || greater || unordered,
        less,
        less || equal,
        greater,
        greater || equal,
    ][comparator]
}

/// The runtime does not export its `Order`, so each is told by a pair that has it.
fn orders(left: Number, right: Number) -> [bool; 4] {
    let is = |a: f64, b: f64| {
        let literal = |value: f64| Number::of(Decimal(value.to_bits(), 0));
        left.compare(right) == literal(a).compare(literal(b))
    };
    [is(0.0, 1.0), is(0.0, 0.0), is(1.0, 0.0), is(f64::NAN, 0.0)]
}

/// With all the trees in one function, the optimiser would take minutes.
#[inline(never)]
fn assert_agreement(
    tree: impl Operand + Copy,
    exact: Number,
    other: Number,
    context: &dyn Fn() -> String,
) {
    // The result itself is the likeliest number to be compared wrongly.
    for other in [other, exact, Number::Int(truncated(exact))] {
        for (index, comparator) in COMPARATORS.into_iter().enumerate() {
            assert_eq!(
                relate(tree, comparator, other),
                exactly(exact, index, other),
                "{} against {other}",
                context()
            );
            assert_eq!(
                relate(other, comparator, tree),
                exactly(other, index, exact),
                "{} against {other}",
                context()
            );
        }
    }
}

#[test]
fn arithmetic_in_machine_types_is_exact() {
    let mut rng = Rng::with_seed(20);
    for _ in 0..10_000 {
        let [a, b, c, other] = [(); 4].map(|()| number(&mut rng));
        macro_rules! agree {
            ($($tree:expr => $exact:expr;)*) => {$(
                assert_agreement($tree, $exact, other, &|| format!("{} with {a}, {b}, {c}", stringify!($exact)));
            )*};
        }
        agree! {
            a => a;
            operation::Negate(a) => a.negated();
            operation::Add(a, b) => a.plus(b);
            operation::Subtract(a, b) => a.minus(b);
            operation::Multiply(a, b) => a.times(b);
            operation::Divide(a, b) => a.over(b);
            operation::Remainder(a, b) => a.modulo(b);
            operation::Power(a, b) => a.power(b);
            operation::Multiply(operation::Divide(a, b), c) => a.over(b).times(c);
            operation::Add(operation::Subtract(a, b), c) => a.minus(b).plus(c);
            operation::Multiply(operation::Multiply(a, b), c) => a.times(b).times(c);
            operation::Divide(a, operation::Multiply(b, c)) => a.over(b.times(c));
            operation::Divide(operation::Subtract(a, b), c) => a.minus(b).over(c);
            operation::Remainder(operation::Multiply(a, b), c) => a.times(b).modulo(c);
            operation::Subtract(operation::Divide(a, b), c) => a.over(b).minus(c);
            operation::Negate(operation::Divide(a, b)) => a.over(b).negated();
            operation::Negate(operation::Multiply(a, b)) => a.times(b).negated();
            operation::Multiply(operation::Negate(a), b) => a.negated().times(b);
            operation::Divide(operation::Multiply(a, b), 2) => a.times(b).over(2);
            operation::Remainder(a, 2) => a.modulo(2);
            operation::Remainder(operation::Subtract(a, b), 8) => a.minus(b).modulo(8);
            operation::Remainder(a, operation::Multiply(b, c)) => a.modulo(b.times(c));
            operation::Power(a, operation::Multiply(operation::Subtract(b, 1), c)) => a.power(b.minus(1).times(c));
            operation::Power(operation::Multiply(a, b), c) => a.times(b).power(c);
            operation::Divide(a, operation::Subtract(b, c)) => a.over(b.minus(c));
            operation::Add(operation::Multiply(a, operation::Subtract(b, 1)), c) => a.times(b.minus(1)).plus(c);
            operation::Power(2, a) => Number::Int(2).power(a);
            operation::Add(operation::Power(a, 2), b) => a.power(2).plus(b);
            operation::Power(operation::Subtract(a, b), 2) => a.minus(b).power(2);
        }
    }
}

#[test]
fn arithmetic_on_typed_floats_overflows_where_the_exact_one_does() {
    let singles = [0.0, -1.5, 1e30, f32::MAX, f32::MIN, f32::INFINITY, f32::NAN];
    let doubles = [
        0.0,
        0.5,
        1e292,
        1e300,
        f64::MAX,
        f64::MIN,
        f64::INFINITY,
        f64::NAN,
    ];
    for (a, b) in singles.into_iter().flat_map(|a| doubles.map(|b| (a, b))) {
        let wide = f64::from(a);
        // The verdict of `>=` on a result, whose operands are `finite` or not.
        let holds = |result: f64, finite: bool| result >= 0.0 && (result.is_finite() || !finite);
        let are_finite = a.is_finite() && b.is_finite();
        assert_eq!(
            is_a!("$a * $b >= 0", ()),
            holds(wide * b, are_finite),
            "{a} {b}"
        );
        assert_eq!(
            is_a!("$b + $a >= 0", ()),
            holds(b + wide, are_finite),
            "{a} {b}"
        );
        assert_eq!(
            is_a!("$b + 1e292 >= 0", ()),
            holds(b + 1e292, b.is_finite()),
            "{b}"
        );
        assert_eq!(
            is_a!("$b * 1.5 >= 0", ()),
            holds(b * 1.5, b.is_finite()),
            "{b}"
        );
        assert_eq!(is_a!("1 - $b >= 0", ()), 1.0 - b >= 0.0, "{b}");
        // So long a product is worked out in parts.
        assert_eq!(
            is_a!("$a*$a*$a*$a*$a*$a*$a*$a*$a*$a >= 0", ()),
            holds(wide.powi(10), a.is_finite()),
            "{a}"
        );
    }
}

#[test]
fn solving_by_one_division_finds_what_a_search_finds() {
    for len in 0..20_i32 {
        let items = vec![0_u8; len as usize];
        for slope in -3..=3 {
            for start in -5..=25 {
                let has_solution = (0..40).any(|unknown| unknown * slope + start == len);
                assert_eq!(
                    is_a!("list[N*$slope+$start],(N>=0|*)", items),
                    has_solution,
                    "{len} = N*{slope}+{start}"
                );
            }
        }
    }
}

#[test]
fn a_line_too_steep_for_a_size_has_only_its_start() {
    for factor in [u64::MAX, 1 << 63, 1 << 32] {
        assert!(is_a!("list[N*$factor*$factor],N=0", [0_u8; 0]));
        assert!(is_a!("list[N*$factor*$factor+3],N=0", [0_u8; 3]));
        assert!(is_a!("list[3-N*$factor],N=0", [0_u8; 3]));
        assert!(is_a!("list[N*$factor-$factor+3],N=1", [0_u8; 3]));
        assert!(!is_a!("list[N*$factor*$factor]", [0_u8; 3]));
        assert!(!is_a!(
            "list[N*$factor*$factor*$factor*$factor*$factor]",
            [0_u8; 0]
        ));
    }
}

#[test]
fn the_bytes_of_a_text_bound_its_length() {
    let mut rng = Rng::with_seed(21);
    for _ in 0..2000 {
        let count = rng.usize(0..20);
        let text: String = (0..count)
            .map(|_| rng.choice(['a', 'é', '€', '🦀']).unwrap())
            .collect();
        let least = rng.usize(0..21);
        let most = rng.usize(0..21);
        assert_eq!(
            is_a!("str[0|>=$least|<$most]", text),
            count == 0 || count >= least || count < most,
            "{text}"
        );
        assert_eq!(
            is_a!("str[>=$least,<$most]", text),
            (least..most).contains(&count),
            "{text}"
        );
        assert_eq!(
            is_a!("str[!=0,<=$most]", text),
            (1..=most).contains(&count),
            "{text}"
        );
    }
}

#[test]
fn letters_compare_as_they_do_in_rust() {
    let letters = ['\0', '/', '0', '9', 'é', '\u{D7FF}', '\u{E000}', char::MAX];
    for letter in letters {
        assert_eq!(is_a!("'0'..='9'", letter), letter.is_ascii_digit());
        for bound in letters {
            assert_eq!(is_a!("<$bound", letter), letter < bound);
            assert_eq!(is_a!("list(>$bound)", [letter; 40]), letter > bound);
            assert_eq!(is_a!("seq(<=$bound)", letter.to_string()), letter <= bound);
        }
    }
}

#[test]
fn a_list_of_any_length_shows_one_bad_element_anywhere() {
    for len in 0..40 {
        let mut items = vec![0.5; len];
        assert!(is_a!("list(0..=1)", items));
        for at in 0..len {
            items[at] = f64::NAN;
            assert!(!is_a!("list(0..=1)", items), "{at} of {len}");
            items[at] = 0.5;
        }
    }
}

#[test]
fn a_scan_of_small_floats_agrees_with_each_one() {
    macro_rules! agree {
        ($($float:ident)*) => {$(
            let mut rng = Rng::with_seed(22);
            for _ in 0..3000 {
                let edges = [$float::ZERO, $float::NEG_ZERO, $float::MAX, $float::INFINITY, $float::NAN, $float::from_f64(0.1)];
                let near = rng.choice(edges).unwrap().to_bits().wrapping_add_signed(rng.i16(-1..=1));
                let one = $float::from_bits(near ^ rng.choice([0, 0x8000]).unwrap());
                let bound = rng.choice([0.0, 0.1, -0.1, 1e-30, 1e300, one.to_f64()]).unwrap();
                let many = [one; 40];
                assert_eq!(is_a!("list(finite)", many), is_a!("finite", one), "{one}");
                assert_eq!(is_a!("list(>0,<=0.1)", many), is_a!(">0,<=0.1", one), "{one}");
                assert_eq!(is_a!("list(<$bound)", many), is_a!("<$bound", one), "{one} {bound}");
                assert_eq!(is_a!("list(>$bound)", many), is_a!(">$bound", one), "{one} {bound}");
                assert_eq!(is_a!("list(!=0)", many), is_a!("!=0", one), "{one}");
            }
        )*};
    }

    agree!(f16 bf16);
}

#[test]
fn a_scan_of_parts_finds_one_bad_part_anywhere() {
    for at in 0..120 {
        let mut points = [[0.5_f32; 3]; 40];
        let mut complex = [Complex::new(1.0, 2.0); 60];
        let mut flat = [0.5_f64; 120];
        assert!(
            is_a!("list(list(finite))", points)
                && is_a!("list(finite)", complex)
                && is_a!("list(!f64::is_nan)", flat)
        );
        points[at / 3][at % 3] = f32::INFINITY;
        complex[at / 2] = [Complex::new(f64::NAN, 1.0), Complex::new(1.0, f64::NAN)][at % 2];
        flat[at] = f64::NAN;
        assert!(!is_a!("list(list(finite))", points));
        assert!(!is_a!("list(list[3](finite))", points));
        assert!(!is_a!("list(finite)", complex));
        assert!(!is_a!("list(complex,finite)", complex));
        assert!(!is_a!("list(!f64::is_nan)", flat));
    }
    assert!(is_a!("list(list[3](finite))", [[0.5_f32; 3]; 40]));
    assert!(!is_a!("list(list[2](finite))", [[0.5_f32; 3]; 40]));
    assert!(!is_a!("list(>0)", [Complex::new(1.0, 2.0); 60]));
    assert!(is_a!(
        "list(complex128,finite)",
        [Complex::new(1.0, 2.0); 60]
    ));
    assert!(!is_a!(
        "list(complex64,finite)|list[0]",
        [Complex::new(1.0, 2.0); 60]
    ));
}

#[test]
fn a_scan_for_nan_or_for_single_values_agrees_with_each_element() {
    new_contract!(known for f64 = "!f64::is_nan");
    new_contract!(flag = "0|1");

    let mut rng = Rng::with_seed(24);
    let edges = [
        0.0,
        -0.0,
        1.0,
        -1.0,
        0.5,
        f64::MAX,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NAN,
    ];
    for _ in 0..4000 {
        let [usual, odd, low, high] = [(); 4].map(|()| rng.choice(edges).unwrap());
        let mut items = vec![usual; rng.usize(1..80)];
        let at = rng.usize(..items.len());
        items[at] = odd;
        let singles: Vec<f32> = items.iter().map(|&item| item as f32).collect();
        let halves: Vec<f16> = items.iter().map(|&item| f16::from_f64(item)).collect();
        let all = |test: &dyn Fn(f64) -> bool| items.iter().all(|&item| test(item));
        macro_rules! agree {
            ($($contract:literal, $list:ident => $expected:expr;)*) => {$(
                assert_eq!(is_a!($contract, $list), $expected, "{} on {usual}, {odd} with {low}, {high}", $contract);
            )*};
        }
        agree! {
            "list(f64::is_nan|$low..=$high)", items => all(&|x| x.is_nan() || (low..=high).contains(&x));
            "list(>$low|f64::is_nan)", items => all(&|x| x.is_nan() || x > low);
            "list(f32::is_nan|>=0)", singles => all(&|x| x.is_nan() || x >= 0.0);
            "list(f16::is_nan|>=0)", halves => all(&|x| x.is_nan() || x >= 0.0);
            "list(!f64::is_nan,<=$high)", items => all(&|x| x <= high);
            "list(f64::is_finite)", items => all(&f64::is_finite);
            "list(known)", items => all(&|x| !x.is_nan());
            "list(flag)", items => all(&|x| x == 0.0 || x == 1.0);
            "list(flag)", halves => all(&|x| x == 0.0 || x == 1.0);
            "list(!=$low)", items => all(&|x| x != low);
            // No `f32` is `f64::MAX`.
            "list(1|$low)", singles => singles.iter().all(|&x| x == 1.0 || f64::from(x) == low);
        }
    }
}

#[test]
fn a_scan_of_a_text_agrees_with_each_letter() {
    let mut rng = Rng::with_seed(25);
    for _ in 0..2000 {
        let mut letters = vec![rng.choice(['5', 'é']).unwrap(); rng.usize(1..100)];
        let at = rng.usize(..letters.len());
        // The bytes of `é` are those of `Ã` and `©`.
        letters[at] = rng.choice(['0', '/', ':', 'é', 'Ã', '🦀']).unwrap();
        let text: String = letters.iter().collect();
        assert_eq!(
            is_a!("seq('0'..='9')", text),
            letters.iter().all(char::is_ascii_digit),
            "{text}"
        );
        assert_eq!(is_a!("seq(!'é')", text), !letters.contains(&'é'), "{text}");
        assert_eq!(is_a!("seq(!'Ã')", text), !letters.contains(&'Ã'), "{text}");
        assert!(is_a!("!str[0]", text) && is_a!("str[0]", ""));
    }
}

#[test]
fn a_loop_names_the_first_bad_element_at_any_pace() {
    fn is_small(number: &usize) -> bool {
        *number < 9
    }

    for len in 2..7 {
        for at in 1..len {
            let mut items = vec![1_usize; len];
            items[at..].fill(9);
            let pairs: Vec<_> = items.iter().map(|&item| (0, item)).collect();
            let reports = [
                check!("list(is_small)", items).err(),
                check!("list(x)", items).err(),
                check!("list(N)", items).err(),
                check!("list(tuple(*, <9))", pairs).err(),
            ];
            for report in reports.map(|violation| violation.unwrap().to_string()) {
                assert!(report.contains(&format!("s[{at}]")), "{report}");
            }
        }
    }
}

#[test]
fn generic_code_finds_nan_too() {
    fn are_known<T: num_traits::Float>(items: &[T]) -> [bool; 2] {
        [
            is_a!("list(!T::is_nan)", items),
            is_a!("list(T::is_finite)", items),
        ]
    }

    let mut items = [0.5_f32; 40];
    assert_eq!(are_known(&items), [true, true]);
    items[39] = f32::INFINITY;
    assert_eq!(are_known(&items), [true, false]);
    items[39] = f32::NAN;
    assert_eq!(are_known(&items), [false, false]);
}

#[test]
fn another_function_called_is_nan_is_still_called() {
    struct Odd;

    impl Odd {
        fn is_nan(value: f64) -> bool {
            value == 0.5
        }

        fn is_finite(value: f64) -> bool {
            value != 0.5
        }
    }

    assert!(!is_a!("list(!Odd::is_nan)", [0.5; 40]));
    assert!(!is_a!("list(Odd::is_finite)", [0.5; 40]));
}

#[test]
fn an_integer_beside_a_float_is_compared_exactly() {
    let mut rng = Rng::with_seed(23);
    for _ in 0..5000 {
        let bits = rng.choice([0, 8, 24, 52, 53, 62]).unwrap();
        let whole = (1_usize << bits).saturating_add_signed(rng.isize(-2..=2));
        let float = (1_u64 << bits) as f64 + f64::from(rng.i8(-4..=4)) / 2.0;
        // Both sides are whole numbers when doubled.
        let is_less = 2 * (whole as i128) < (2.0 * float) as i128;
        assert_eq!(is_a!("<$float", whole), is_less, "{whole} {float}");
        assert_eq!(is_a!(">$whole", float), is_less, "{whole} {float}");
        assert_eq!(
            is_a!("tuple(N, >N)", (whole, float)),
            is_less,
            "{whole} {float}"
        );
        assert_eq!(
            is_a!("<=9007199254740992.0", whole),
            whole <= 1 << 53,
            "{whole}"
        );
        assert_eq!(is_a!("<256.5", whole), whole <= 256, "{whole}");
        assert!(!is_a!(">=$whole|<=$whole", f64::NAN));
    }
}

#[test]
fn a_small_float_compares_with_a_whole_number_as_its_f64_does() {
    macro_rules! agree {
        ($($float:ident)*) => {$(
            for bits in (0..=u16::MAX).step_by(7).chain([0x8000]) {
                let small = $float::from_bits(bits);
                let wide = small.to_f64();
                for bound in [-257, -256, 0, 1, 255, 256, 257, 2049] {
                    assert_eq!(is_a!("<$bound", small), wide < bound.into(), "{small} {bound}");
                    assert_eq!(is_a!(">=$bound", small), wide >= bound.into(), "{small} {bound}");
                    assert_eq!(is_a!("!=$bound", small), wide != f64::from(bound), "{small} {bound}");
                }
                assert_eq!(is_a!("0..=1", small), (0.0..=1.0).contains(&wide), "{small}");
            }
        )*};
    }

    agree!(f16 bf16);
}
