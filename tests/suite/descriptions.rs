//! A report is made from a description in text. What the macros write there must come back whole.

use contracts_runtime::{check, contract};
use ndarray::{Array1, Array4};

use crate::support::violation;

/// Each row is a contract, a value that fails it, and words that its report must have.
macro_rules! reports {
    ($($contract:literal, $value:expr => $words:literal;)*) => {$(
        let report = check!($contract, $value).unwrap_err().to_string();
        assert!(report.contains($words), "{report}");
    )*};
}

#[test]
fn literals_keep_their_value() {
    // Each value passes the first clause only if that is read exactly, and then fails the second.
    reports! {
        "-170141183460469231731687303715884105728,>0", i128::MIN => "which is not >0";
        "340282366920938463463374607431768211455,<9", u128::MAX => "which is not <9";
        "0.1,>1", 0.1_f64 => "which is not >1";
        "0.1,>1", 0.1_f32 => "which is not >1";
        "-1e-300,>1", -1e-300 => "which is not >1";
        "true,false", true => "which is not false";
        "'é',>'ü'", 'é' => "which is not >'ü'";
        "'é',>'ü'", "é" => "which is not >'ü'";
        "N,(N+2)*3/4-N%4=7,2^N=1024,-N<=-10,<0", 10 => "which is not <0";
    }
}

#[test]
fn text_that_looks_like_the_notation_stays_text() {
    reports! {
        "'3:é 0 Int ',str[0]", "3:é 0 Int " => "which is not 0";
        "'',str[1]", "" => "which is not 1";
        "described_as('99: Compare \"é\" {} ', >0)", 0 => "99: Compare \"é\" {} ";
        "list[N](\n<${ \"1: é\".len() })", [5] => "${ \"1: é\".len() } = 5";
    }

    #[contract(größe = "list[N]", r#in = "<N")]
    fn wähle(größe: &[u8], r#in: usize) {}

    let report = violation(|| wähle(&[0], 1));
    assert!(report.contains("the caller of `wähle`"), "{report}");
    assert!(report.contains("from the length of `größe`"), "{report}");
}

#[test]
fn each_axis_is_counted_past_a_run_and_a_star() {
    let array = Array4::<u8>::zeros((2, 3, 4, 5));
    reports! {
        "array[* x (>0,<3) x ...]", array => "axis 1 of `array` is 3";
        "array[2 x ... x * x 9]", array => "axis 3 of `array` is 5";
        "array[2 x B... x 9 x *]", array => "axis 2 of `array` is 4";
        "array[2 x 3 x 4 x B... x 9]", array => "axis 3 of `array` is 5";
    }
}

#[test]
fn sets_of_classes_keep_their_shape() {
    let bytes = Array1::<u8>::zeros(0);
    reports! {
        "array((int,uint8)|float),array[1]", bytes => "which is not 1";
        "array((int|float),(int8|float32))", bytes => "u8";
    }
}

#[test]
fn a_description_may_have_more_rows_than_fit_on_the_stack() {
    reports! {
        "list(0|1|2|3|4|5|6|7|8|9|10|11|12|13|14|15|16|17|18|19|20|21|22|23|24|25|26|27|28|29|30|31|\
         32|33|34|35|36|37|38|39|40|41|42|43|44|45|46|47|48|49|50|51|52|53|54|55|56|57|58|59|60|61|\
         62|63|64|65|66|67|68|69)", [69, 70] => "[1] is 70";
    }
}
