//! Other crates' types, each behind the feature of its name.

#[cfg(feature = "candle")]
mod candle;
#[cfg(feature = "faer")]
mod faer;
#[cfg(feature = "half")]
mod half;
#[cfg(feature = "image")]
mod image;
#[cfg(feature = "indexmap")]
mod indexmap;
#[cfg(feature = "nalgebra")]
pub mod nalgebra;
#[cfg(any(feature = "ndarray", feature = "ndarray-016"))]
mod ndarray;
#[cfg(feature = "num-complex")]
pub mod num_complex;
#[cfg(feature = "numpy")]
mod numpy;
#[cfg(feature = "serde_json")]
mod serde_json;
#[cfg(any(feature = "faer", feature = "nalgebra"))]
mod strided;
