//! image's `ImageBuffer`, as height by width by channels.

use core::ops::Deref;

use image::{ImageBuffer, Pixel};

use crate::inspect::needs::{Fixed, FlatArray, Rank};
use crate::inspect::{Array, Value, kind};

/// The container may be longer than the image.
#[inline]
fn samples<P: Pixel, C: Deref<Target = [P::Subpixel]>>(
    image: &ImageBuffer<P, C>,
) -> &[P::Subpixel] {
    &image.as_raw()[..image.axis_len(0) * image.axis_len(1) * image.axis_len(2)]
}

impl<P: Pixel, C: Deref<Target = [P::Subpixel]>> Value for ImageBuffer<P, C> {
    type Kind = kind::Array;
}

impl<P: Pixel, C> FlatArray for ImageBuffer<P, C> {}

impl<P: Pixel, C> Fixed for ImageBuffer<P, C> {
    type Count = Rank<3>;
}

impl<P: Pixel, C: Deref<Target = [P::Subpixel]>> Array for ImageBuffer<P, C> {
    type Item = P::Subpixel;
    const __IS_ALSO_A_LIST: bool = true;

    #[inline]
    fn rank(&self) -> usize {
        3
    }

    #[inline]
    fn axis_len(&self, axis: usize) -> usize {
        [
            self.height() as usize,
            self.width() as usize,
            P::CHANNEL_COUNT.into(),
        ][axis]
    }

    #[inline]
    fn items(&self) -> impl Iterator<Item = &P::Subpixel> {
        samples(self).iter()
    }

    #[inline]
    fn all_slices(&self, mut test: impl FnMut(&[P::Subpixel]) -> bool) -> bool {
        test(samples(self))
    }
}
