//! Image blending, with named contracts in doc comments.

use contracts_runtime::{check, contract, new_contract};
use ndarray::{Array3, s};

new_contract!(rgb = "array[HxWx3](uint8),H>0,W>0");
new_contract!(rgba = "array[HxWx4](uint8),H>0,W>0");

/// Lays one image over another.
///
/// :param base: What lies below.
/// :type base: rgb,array[HxWx*]
/// :param layer: What lies on top. Without an alpha channel it is opaque.
/// :type layer: (rgb|rgba),array[HxWx*]
/// :type opacity: 0..=1
/// :rtype: rgb,array[HxWx3]
#[contract]
fn blend(base: &Array3<u8>, layer: &Array3<u8>, opacity: f32) -> Array3<u8> {
    Array3::from_shape_fn(base.dim(), |(row, column, channel)| {
        let alpha = opacity
            * layer
                .get((row, column, 3))
                .map_or(1.0, |&alpha| f32::from(alpha) / 255.0);
        let (below, above) = (base[[row, column, channel]], layer[[row, column, channel]]);
        (f32::from(below) * (1.0 - alpha) + f32::from(above) * alpha).round() as u8
    })
}

fn main() {
    let (black, white) = (Array3::zeros((4, 6, 3)), Array3::from_elem((4, 6, 4), 255));
    let gray = blend(&black, &white, 0.5);
    assert_eq!(gray[[0, 0, 0]], 128);
    println!(
        "Half of white over black is {}.\n",
        gray.slice(s![0, 0, ..])
    );

    let two_channels = white.slice(s![.., .., ..2]);
    println!("{}", check!("rgb|rgba", two_channels).unwrap_err());
}

#[test]
fn runs() {
    main();
}
