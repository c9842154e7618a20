//! A Python extension whose functions check their NumPy arrays. A violation is a `ValueError`.
//!
//! `.ci/python` builds it, and runs `test_matrices.py` against it.

use pyo3::prelude::*;

#[pymodule]
mod matrices {
    use contracts_runtime::{contract, new_contract};
    use numpy::{
        IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2, PyReadonlyArrayDyn,
        PyReadwriteArray1, PyUntypedArrayMethods,
    };
    use pyo3::prelude::*;

    new_contract!(shares = "array(0..=1)");

    #[pyfunction]
    #[contract(fallible, a = "array[NxN](float64,>=0)")]
    fn total(a: PyReadonlyArray2<f64>) -> PyResult<f64> {
        Ok(a.as_array().sum())
    }

    /// The lines of a PyContracts docstring work as they are.
    ///
    /// :type a: array[MxN]
    /// :type x: array[N](finite)
    #[pyfunction]
    #[contract(fallible)]
    fn apply<'py>(
        a: PyReadonlyArray2<'py, f64>,
        x: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        Ok(a.as_array().dot(&x.as_array()).into_pyarray(a.py()))
    }

    #[contract(fallible, pixels = "array[... x 3], shares")]
    #[pyfunction]
    fn count_pixels(pixels: PyReadonlyArrayDyn<f32>) -> PyResult<usize> {
        Ok(pixels.len() / 3)
    }

    #[pyclass]
    struct Offset(i64);

    #[pymethods]
    impl Offset {
        #[new]
        fn new(by: i64) -> Self {
            Offset(by)
        }

        #[contract(fallible, counts = "array[N](>=0)", after(counts = "array[N](>=0)"))]
        fn add_to(&self, mut counts: PyReadwriteArray1<i64>) -> PyResult<()> {
            counts.as_array_mut().mapv_inplace(|count| count + self.0);
            Ok(())
        }
    }
}
