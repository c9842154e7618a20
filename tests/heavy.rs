//! `cargo test --features heavy --test heavy`

#![cfg(all(feature = "heavy", not(contracts_off)))]

#[macro_use]
#[path = "suite/support.rs"]
mod support;

use std::sync::Mutex;

use candle_core::{DType, Device, Tensor, Var};
use contracts_runtime::{check, contract, is_a};
use nalgebra::{DMatrix, DVector, Dyn, Matrix2x3, Point3, RowVector3, Vector3};

use crate::support::violation;

#[test]
fn nalgebra_shapes() {
    verdicts! {
        "array[3]": Vector3::<f32>::zeros(), DVector::<u8>::zeros(3) => RowVector3::<f32>::zeros(), DMatrix::<f32>::zeros(3, 1);
        "array[3x1](float32)": Vector3::<f32>::zeros(), DMatrix::<f32>::zeros(3, 1) => Vector3::<f64>::zeros();
        "array[...x3x1], shape[1], shape[2]": Vector3::<f32>::zeros() => Matrix2x3::<f32>::zeros();
        "array[0x2](>0)": DMatrix::<f32>::zeros(0, 2) => ;
    }
}

#[test]
fn nalgebra_views_are_scanned_and_reported_by_their_own_indices() {
    for (row, column) in ndarray::indices((30, 4)) {
        let mut matrix = DMatrix::from_element(30, 4, 1.0);
        matrix[(row, column)] = f64::NAN;
        assert!(
            check!("array(>0)", matrix)
                .unwrap_err()
                .to_string()
                .contains(&format!("matrix[[{row}, {column}]]"))
        );
        assert_eq!(
            is_a!("array(>0)", matrix.view((1, 1), (28, 2))),
            !(1..29).contains(&row) || !(1..3).contains(&column)
        );
        assert_eq!(is_a!("array(>0)", matrix.row(2)), row != 2);
        assert_eq!(
            is_a!("array(>0)", matrix.rows_with_step(0, 15, 1)),
            row % 2 == 1
        );
    }
}

#[test]
fn a_nalgebra_view_with_a_stride_of_zero_is_read_within_its_data() {
    let data = [1.0, 2.0, -1.0];
    let repeated = nalgebra::DMatrixView::from_slice_with_strides_generic(
        &data[..2],
        Dyn(1000),
        Dyn(2),
        Dyn(0),
        Dyn(1),
    );
    assert!(
        is_a!("array[1000x2](>0)", repeated) && is_a!("array(satisfying(|x| *x > 0.0))", repeated)
    );
    assert!(
        check!("array(<2)", repeated)
            .unwrap_err()
            .to_string()
            .contains("repeated[[0, 1]]")
    );
}

#[test]
fn nalgebra_points_and_real_fields() {
    #[contract(point = "array[3](>0)", scale = "finite")]
    fn scale<T: nalgebra::RealField>(point: &Point3<T>, scale: T) {}

    scale(&Point3::new(1.0, 2.0, 3.0), 1.0);
    violation(|| scale(&Point3::new(1.0_f32, 0.0, 3.0), 1.0));
    violation(|| scale(&Point3::new(1.0, 2.0, 3.0), f64::NAN));
    assert!(!is_a!("!array[3]", Point3::new(1, 2, 3)));
}

#[test]
fn faer_in_any_layout() {
    for (row, column) in ndarray::indices((30, 3)) {
        let matrix = faer::Mat::from_fn(
            30,
            3,
            |r, c| if (r, c) == (row, column) { -1.0 } else { 1.0 },
        );
        assert!(
            check!("array(>0)", matrix)
                .unwrap_err()
                .to_string()
                .contains(&format!("matrix[[{row}, {column}]]"))
        );
        assert!(
            !is_a!("array(>0)", matrix.transpose()) && !is_a!("array(>0)", matrix.reverse_rows())
        );
        assert_eq!(
            is_a!("array[28x2](>0)", matrix.submatrix(1, 1, 28, 2)),
            !(1..29).contains(&row) || column == 0
        );
        assert_eq!(
            is_a!("array[30](>0), array[30x1]", matrix.col(1)),
            column != 1
        );
        assert_eq!(is_a!("array[3](>0), array[1x3]", matrix.row(2)), row != 2);
    }
}

#[test]
fn an_image_is_height_by_width_by_channels() {
    let mut image = image::RgbImage::new(4, 2);
    image[(3, 1)].0[2] = 9;
    assert!(is_a!("array[2x4x3](uint8,<10)", image));
    assert!(
        check!("array(0)", image)
            .unwrap_err()
            .to_string()
            .contains("image[[1, 3, 2]] is 9")
    );
    let padded = image::GrayImage::from_raw(1, 1, vec![0, 9]).unwrap();
    assert!(is_a!("array[1x1x1](0)", padded));
}

#[test]
fn sizes_are_shared_across_libraries() -> candle_core::Result<()> {
    #[contract(
        a = "array[MxN]",
        x = "array[N](>=0)",
        out = "array[M]",
        weights = "array[NxM](float32)"
    )]
    fn f(
        a: &DMatrix<f64>,
        x: &ndarray_016::Array1<f64>,
        out: &ndarray::Array1<f64>,
        weights: &Var,
    ) {
    }

    let (a, weights) = (
        DMatrix::zeros(2, 3),
        Var::zeros((3, 2), DType::F32, &Device::Cpu)?,
    );
    f(
        &a,
        &ndarray_016::Array1::zeros(3),
        &ndarray::Array1::zeros(2),
        &weights,
    );
    violation(|| {
        f(
            &a,
            &ndarray_016::Array1::zeros(2),
            &ndarray::Array1::zeros(2),
            &weights,
        )
    });
    violation(|| {
        f(
            &a,
            &ndarray_016::array![0.0, -1.0, 0.0],
            &ndarray::Array1::zeros(2),
            &weights,
        )
    });
    Ok(())
}

#[test]
fn candle_dtypes_and_layouts() -> candle_core::Result<()> {
    fn is_whole(x: &f64) -> bool {
        x.fract() == 0.0
    }

    let counting = Tensor::arange(0_i64, 60, &Device::Cpu)?.reshape((2, 30))?;
    let huge = Tensor::new(&[(1_i64 << 53) + 1], &Device::Cpu)?;
    verdicts! {
        "array[2x30](int64,0..60)": counting => counting.to_dtype(DType::U8)?, counting.t()?;
        "array(<59)": counting.narrow(1, 0, 29)?, counting.t()?.narrow(1, 0, 1)? => counting.t()?, counting.narrow(1, 1, 29)?;
        "array(float16,finite,is_whole)": counting.to_dtype(DType::F16)? => counting.to_dtype(DType::F16)?.log()?;
        "array(float32)": Tensor::zeros(0, DType::F32, &Device::Cpu)? => Tensor::zeros(0, DType::F64, &Device::Cpu)?;
        "array(>9007199254740992)": huge, huge.broadcast_as((1 << 40, 1))? => counting;
        "shape[0], finite": Tensor::new(1_f32, &Device::Cpu)? => Tensor::new(f32::NAN, &Device::Cpu)?;
    }
    let report = check!("array(!=31)", counting.t()?)
        .unwrap_err()
        .to_string();
    assert!(
        report.contains("value[[1, 1]] is 31") && report.contains("30x2 array of i64"),
        "{report}"
    );
    Ok(())
}

#[test]
fn candle_types_errors_and_nested_checks() -> candle_core::Result<()> {
    #[contract(fallible, a = "array(type(t))", b = "array(type(t))")]
    fn add(a: &Tensor, b: &Tensor) -> candle_core::Result<Tensor> {
        a + b
    }

    let ones = Tensor::ones(2, DType::F32, &Device::Cpu)?;
    add(&ones, &ones)?;
    assert!(
        add(&ones, &ones.to_dtype(DType::F64)?)
            .unwrap_err()
            .to_string()
            .contains("contract violated")
    );
    assert!(is_a!(
        "array(satisfying(|x: &f64| *x == 1.0 && is_a!(\"array(>0)\", ones)))",
        ones
    ));
    Ok(())
}

#[test]
fn an_error_from_candle_is_no_pass() -> candle_core::Result<()> {
    use candle_core::{CpuStorage, Storage, op::BackpropOp};

    let packed = Tensor::from_storage(
        Storage::Cpu(CpuStorage::F8E8M0(vec![0; 2])),
        2,
        BackpropOp::none(),
        false,
    );
    assert!(
        check!("array(>0)", packed)
            .unwrap_err()
            .to_string()
            .contains("could not be read")
    );
    assert!(is_a!("array[2]", packed) && !is_a!("!array(>0)", packed));
    Ok(())
}

#[test]
fn warnings_go_to_log() {
    struct Recorder(Mutex<Vec<String>>);

    impl log::Log for Recorder {
        fn enabled(&self, _: &log::Metadata<'_>) -> bool {
            true
        }

        fn log(&self, record: &log::Record<'_>) {
            self.0.lock().unwrap().push(format!(
                "{} {} {}",
                record.level(),
                record.target(),
                record.args()
            ));
        }

        fn flush(&self) {}
    }

    static RECORDER: Recorder = Recorder(Mutex::new(Vec::new()));

    #[contract(warn, n = ">0")]
    fn f(n: u8) {}

    log::set_logger(&RECORDER).unwrap();
    log::set_max_level(log::LevelFilter::Warn);
    f(1);
    f(0);
    let records = RECORDER.0.lock().unwrap();
    assert!(
        matches!(&records[..], [only] if only.starts_with("WARN contracts contract violated") && only.contains(file!()))
    );
}
