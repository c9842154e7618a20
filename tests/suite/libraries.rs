//! The light libraries. The heavy ones have `tests/heavy.rs`.

use contracts_runtime::check;
use half::{bf16, f16};
use indexmap::{IndexMap, IndexSet};
use ndarray::{Array1, array};
use num_complex::{Complex32, Complex64};
use serde_json::json;

#[test]
fn json() {
    verdicts! {
        "None": json!(null) => json!(0);
        "int,>0": json!(1), json!(u64::MAX) => json!(1.0), json!("1"), json!(true);
        "uint": json!(0) => json!(-1);
        "finite": json!(1.5) => json!([1.5]);
        "'on'|true": json!("on"), json!(true) => json!("off"), json!(1);
        "dict(str[1]: None|list[N](number))": json!({"a": [1], "b": null, "c": [2.5]}) => json!({"a": [1], "b": []}), json!([]);
        "attr(port: 1..=65535; type: maybe(str))": json!({"port": 80, "type": null}) => json!({"port": 80}), json!([80]);
        "attr(is_object(): true; a: attr(b: *))": json!({"a": {"b": 1}}) => json!({"a": {}});
        "collection('a'..='z')": json!("ab"), json!({"a": 1}), json!(["a"]) => json!("aB");
        "list(x)": json!([[1], [1]]), json!([1, 1.0]) => json!([[1], [2]]), json!([1, "1"]);
        "map[1]": json!({"a": 1}).as_object() => json!(1).as_object();
    }
    let report = check!(
        "attr(users: list(attr(age: >=0)))",
        json!({"users": [{"age": -3}]})
    )
    .unwrap_err()
    .to_string();
    assert!(report.contains("value.users[0].age is -3"), "{report}");
}

#[test]
fn complex_and_half() {
    verdicts! {
        "array(complex128,finite)": array![Complex64::I] => array![Complex64::new(0.0, f64::NAN)], Array1::<Complex32>::default(0);
        "complex": Complex32::I => 1.0;
        "number": => Complex32::ONE;
        "finite": array![Complex32::I], f16::MAX => bf16::INFINITY;
        "array(float16,<=1)": array![f16::ONE] => array![f16::from_f32(1.001)], array![bf16::ONE];
        "bfloat16,float,<=1e10": bf16::ONE => bf16::MAX;
        "<=1e10": f16::MAX => f16::INFINITY;
    }
}

#[test]
fn index_maps() {
    verdicts! {
        "dict[1](str: >0)": IndexMap::from([("a", 1)]) => IndexMap::from([("a", 0)]);
        "set[2](>0)": IndexSet::from([1, 2]) => IndexSet::from([1, 0]);
    }
}
