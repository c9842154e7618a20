//! Orders numbers that are kept as decimal text, such as `-12.50e3`.

use core::cmp::Ordering;
use core::fmt::{self, Display, Write};

use super::SmallVec;

#[derive(Default)]
pub struct Digits(SmallVec<u8, 64>);

impl Write for Digits {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            self.0.push(byte);
        }
        Ok(())
    }
}

impl Digits {
    pub fn of(number: &dyn Display) -> Digits {
        let mut digits = Digits::default();
        let _ = write!(digits, "{number}");
        digits
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }

    /// The sign, the power of ten of the first digit that is not 0, and the digits from there on.
    fn scientific(&self) -> (i8, i128, impl Iterator<Item = u8>) {
        let (mantissa, exponent) = self
            .text()
            .split_once(['e', 'E'])
            .unwrap_or((self.text(), "0"));
        let beyond = if exponent.starts_with('-') {
            i64::MIN
        } else {
            i64::MAX
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (sign, whole) = whole
            .strip_prefix('-')
            .map_or((1, whole), |whole| (-1, whole));
        let digits = whole.bytes().chain(fraction.trim_end_matches('0').bytes());
        let zeros = digits.clone().position(|digit| digit != b'0');
        let power = i128::from(exponent.parse().unwrap_or(beyond)) + whole.len() as i128;
        let (sign, zeros) = zeros.map_or((0, 0), |zeros| (sign, zeros));
        (sign, power - zeros as i128, digits.skip(zeros))
    }

    pub fn compare(&self, other: &Digits) -> Ordering {
        let (sign, power, left) = self.scientific();
        let (other_sign, other_power, right) = other.scientific();
        if sign != other_sign || sign == 0 {
            return sign.cmp(&other_sign);
        }
        let zeros = || core::iter::repeat(b'0');
        let len = self.0.len().max(other.0.len());
        let digits = || {
            left.chain(zeros())
                .take(len)
                .cmp(right.chain(zeros()).take(len))
        };
        let magnitude = power.cmp(&other_power).then_with(digits);
        if sign < 0 {
            magnitude.reverse()
        } else {
            magnitude
        }
    }
}

#[test]
fn digits_are_ordered_as_numbers() {
    let rising = [
        "-1e999",
        "-100",
        "-99.9",
        "-0.001",
        "0",
        "1e-999",
        "0.1",
        "1",
        "1.00000000000000000001",
        "12e1",
    ];
    for (index, left) in rising.iter().enumerate() {
        for (other, right) in rising.iter().enumerate() {
            assert_eq!(
                Digits::of(left).compare(&Digits::of(right)),
                index.cmp(&other),
                "{left} and {right}"
            );
        }
    }
    for (left, right) in [("100", "1.0E+2"), ("-0.0", "0"), ("0.050", "5e-2")] {
        assert!(
            Digits::of(&left).compare(&Digits::of(&right)).is_eq(),
            "{left} and {right}"
        );
    }
}
