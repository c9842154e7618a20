//! One scan of many short arrays gives the verdict and the report of a loop over them.

use contracts_runtime::{check, is_a, new_contract};
use half::f16;

new_contract!(share = "0..=1");
new_contract!(colour = "list[3](share)");
new_contract!(typed_colour for [f32; 3] = "list(!f32::is_nan,<=1)");
new_contract!(corners(N) = "list[K](<N)");
new_contract!(mesh(N) = "list(list[3](<N))");

const ROWS: usize = 80;

/// Rows of a `Vec` are never scanned as one.
fn apart<T: Clone, const N: usize>(rows: &[[T; N]]) -> Vec<Vec<T>> {
    rows.iter().map(|row| row.to_vec()).collect()
}

#[test]
fn one_bad_part_is_found_anywhere() {
    for at in 0..=3 * ROWS {
        let mut rows = [[0.5_f32; 3]; ROWS];
        let is_good = at == 3 * ROWS;
        if !is_good {
            rows[at / 3][at % 3] = f32::NAN;
        }
        let most = 1.0;
        let halves = rows.map(|row| row.map(f16::from_f32));
        let blocks = rows.as_chunks::<4>().0;
        let verdicts = [
            is_a!("list(colour)", rows),
            is_a!("list(typed_colour)", rows),
            is_a!("list(list(share))", rows),
            is_a!("list(list(!f32::is_nan))", rows),
            is_a!("list(list(f32::is_finite))", rows),
            is_a!("list(list(<=$most))", rows),
            is_a!("seq(seq[D](finite)),D=3", rows),
            is_a!("list(list(finite))", halves),
            is_a!("list(list[4](list[3](share)))", blocks),
            is_a!("None|list(colour)", Some(&rows)),
            is_a!("list(colour)|list[0]", rows),
            !is_a!("!list(list(share))", rows),
        ];
        assert_eq!(verdicts, [is_good; 12], "at {at}");
    }
}

#[test]
fn the_length_of_the_rows_still_counts() {
    let pairs = [[0.5_f64; 2]; ROWS];
    let width = 3;
    assert!(!is_a!("list(colour)", pairs));
    assert!(!is_a!("list(list[$width](finite))", pairs));
    assert!(!is_a!("list[N](list[N](share))", pairs));
    assert!(is_a!("list(list[2*K](share)),K=1", pairs));
    assert!(is_a!("list(list[$width](finite))", pairs[..0]));
    assert!(is_a!("list(list(<0))", [[0_u8; 0]; ROWS]));
}

#[test]
fn parts_may_be_compared_with_sizes() {
    let mut faces = [[0_u32, 1, 2]; ROWS];
    assert!(is_a!("list(corners(3))", faces) && is_a!("mesh(3)", faces));
    assert!(!is_a!("list(corners(2))", faces) && !is_a!("mesh(2)", faces));
    assert!(is_a!("list(list[D](<D))", faces));
    faces[ROWS - 1][2] = 3;
    assert!(!is_a!("list(list[D](<D))", faces));
}

#[test]
fn a_row_that_may_be_absent_is_not_taken_for_its_parts() {
    let mut rows = [Some([0.5_f32; 3]); ROWS];
    assert!(is_a!("list(colour)", rows) && is_a!("list(list(share))", rows));
    rows[ROWS - 1] = None;
    assert!(!is_a!("list(colour)", rows) && !is_a!("list(list(share))", rows));
}

#[test]
fn a_report_is_that_of_the_loop() {
    let mut rows = vec![[0.5_f32; 3]; ROWS];
    let width = 2;
    let separate = apart(&rows);
    let x = &rows;
    let scanned = check!("list(list[$width](share))", x).unwrap_err();
    let x = &separate;
    let looped = check!("list(list[$width](share))", x).unwrap_err();
    assert_eq!(scanned.to_string(), looped.to_string());
    rows[7][2] = 2.0;
    let report = check!("list(colour)", rows).unwrap_err().to_string();
    assert!(report.contains("rows[7][2] is 2.0"), "{report}");
}
