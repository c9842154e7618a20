//! Binding, and the order of checks.

use contracts_runtime::contract;

use crate::support::violation;

#[test]
fn failed_branches_negation_and_isolation_leave_no_bindings() {
    verdicts! {
        "tuple((list[N](>0)|*), list[N])": (vec![0], vec![1, 2]), (vec![1], vec![2]) => (vec![1], vec![1, 2]);
        "tuple((x,>5|*), x)": (1, 2), (6, 6) => (6, 7);
        "tuple(!(N,>5), N)": (1, 2) => (6, 6);
        "list($(tuple(A, B),A+B<=3))": [(1, 2), (3, 0)] => [(1, 2), (3, 1)];
        "list($(tuple($(A,A>0), list[B]),B<2))": [(1, vec![0]), (2, vec![])] => [(1, vec![0]), (1, vec![0, 0])];
        "tuple($(list[N]), list[N])": ([1], [1, 2]) => ;
        "list(list[N]),N>0": [[1]] => [[0; 1]; 0];
        "N": 1 => 1.0, "1";
        "tuple(N, N)": (1_u8, 1.0) => (1, 1.5);
    }
}

#[test]
fn lower_case_variables_take_anything_comparable() {
    verdicts! {
        "tuple(x, x)": (String::from("a"), "a"), (vec![1], [1]), (1_u8, 1.0), (None::<u8>, ()) => ("a", 'a'), (vec![1], vec![2]);
        "tuple(x, >x)": ("a", "b"), (vec![1], vec![1, 0]) => (2.0, 2_u8);
        "tuple(x, y), x!=y": (1, 2) => (1, 1), (1, "a");
        "list(x)": [vec![1], vec![1]], ["a", "a"] => ["a", "b"];
        "x": std::io::stdout() => ;
    }
}

#[test]
fn a_reader_waits_for_its_binder() {
    #[contract(edges = "list[B+1]", counts = "list[B]")]
    fn histogram(edges: &[f64], counts: &[u32]) {}

    histogram(&[0.0; 3], &[0; 2]);
    assert!(violation(|| histogram(&[0.0; 2], &[0; 2])).contains("`edges`"));
}

#[test]
fn variables_and_values_outlive_moved_arguments() {
    #[contract(name = "x", items = "list[N]", returns = "tuple(x, list[N], <=$limit)")]
    fn rename(
        name: String,
        items: Vec<std::fs::File>,
        mut limit: u8,
        suffix: &str,
    ) -> (String, Vec<std::fs::File>, u8) {
        limit += u8::from(name.is_empty());
        (name + suffix, items, limit)
    }

    rename("a".into(), vec![], 1, "");
    violation(|| rename("a".into(), vec![], 1, "!"));
    assert!(violation(|| rename(String::new(), vec![], 1, "")).contains("$limit = 1"));
}

#[test]
fn a_value_is_read_after_the_checks_before_it() {
    #[contract(sorted = "list[>0]", key = ">=${sorted[0]}")]
    fn find(sorted: &[u8], key: u8) {}

    find(&[1], 1);
    violation(|| find(&[], 1));
}

#[test]
fn const_generics_and_fields_are_values() {
    struct Table {
        width: usize,
    }

    impl Table {
        #[contract(row = "list[$self.width]", pad = "list[$N]")]
        fn push<const N: usize>(&mut self, row: &[u8], pad: &[u8]) {}
    }

    Table { width: 1 }.push::<2>(&[1], &[0, 0]);
    violation(|| Table { width: 2 }.push::<2>(&[1], &[0, 0]));
    violation(|| Table { width: 1 }.push::<3>(&[1], &[0, 0]));
}

#[test]
fn a_variable_that_is_used_once_can_be_undone() {
    verdicts! {
        "x|0": 1 => ;
        "$(x,>0)": 1 => 0;
        "!x": => 1;
    }
}

/// A variable borrows a shape where it can. It must keep no function from compiling.
#[test]
fn a_shape_is_still_known_when_its_array_is_gone_or_changed() {
    use ndarray::ArrayD;

    type Tensor = ArrayD<u8>;

    struct Layer {
        weights: Tensor,
    }

    fn zeros(shape: &[usize]) -> Tensor {
        ArrayD::zeros(shape)
    }

    #[contract(a = "shape(s),array[B... x N]", returns = "shape(s),array[B... x N]")]
    fn shared<'a>(mut a: &'a Tensor, other: &'a Tensor) -> Tensor {
        if !a.is_empty() {
            a = other;
        }
        a.clone()
    }

    #[contract(layer.weights = "array[B... x *]", returns = "array[B...]")]
    fn in_a_field(layer: &Layer, result: &[usize]) -> Tensor {
        zeros(result)
    }

    #[contract(a = "shape(s),array[B...]", returns = "shape(s),array[B...]")]
    fn moved(a: Tensor, result: &[usize]) -> Tensor {
        drop(a);
        zeros(result)
    }

    #[contract(a = "shape(s),array[B...]", after(a = "shape(s),array[B...]"))]
    fn changed(a: &mut Tensor, shape: &[usize]) {
        *a = zeros(shape);
    }

    #[contract(a = "array[B...]", returns = "fn() -> array[B...]")]
    fn in_a_closure(a: &Tensor, result: Tensor) -> Box<dyn Fn() -> Tensor> {
        Box::new(move || result.clone())
    }

    #[contract(a = "array[B...]", returns = "array[B...]")]
    fn in_a_future(a: &Tensor) -> impl Future<Output = Tensor> + use<> {
        std::future::ready(a.clone())
    }

    let array = zeros(&[2, 3]);
    let layer = Layer {
        weights: array.clone(),
    };
    shared(&array, &array);
    in_a_field(&layer, &[2]);
    moved(array.clone(), &[2, 3]);
    changed(&mut array.clone(), &[2, 3]);
    let closure = in_a_closure(&zeros(&[2, 3]), zeros(&[3]));
    let future = in_a_future(&zeros(&[2]));
    drop(future);
    for report in [
        violation(|| shared(&array, &zeros(&[3, 2]))),
        violation(|| moved(array.clone(), &[3, 2])),
        violation(|| changed(&mut array.clone(), &[3, 2])),
        violation(closure),
    ] {
        assert!(report.contains("= [2, 3]"), "{report}");
    }
    let report = violation(|| in_a_field(&layer, &[3]));
    assert!(report.contains("B... = [2]"), "{report}");
}
