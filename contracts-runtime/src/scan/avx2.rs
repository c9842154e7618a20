//! The kernels for floats on AVX2, where the number of operations for each vector sets the speed.
//!
//! Two comparisons take four. These take three: the lower end is compared, which also finds NaN,
//! and the upper end is left to a running maximum, which the compiler would not vectorise.

use core::arch::x86_64::*;

use super::vectors::in_chunks;

/// How many vectors are under way at once, to hide the latency of each.
const CHAINS: usize = 4;

macro_rules! kernels {
    ($($lane:ident: $splat:ident $load:ident $compare:ident $and:ident $max:ident $signs:ident;)*) => {$(
        /// The interval must not be empty.
        #[target_feature(enable = "avx2")]
        pub(super) fn $lane(lanes: &[$lane], low: $lane, high: $lane) -> bool {
            const WIDTH: usize = 32 / size_of::<$lane>();
            let lows = $splat(low);
            let highs = $splat(high);
            in_chunks(lanes, |chunk| {
                let (blocks, rest) = chunk.as_chunks::<{ WIDTH * CHAINS }>();
                let mut chains = [($compare::<_CMP_LE_OQ>(lows, highs), lows); CHAINS];
                for block in blocks {
                    for ((above, greatest), vector) in chains.iter_mut().zip(block.as_chunks::<WIDTH>().0) {
                        // SAFETY: `vector` has the 32 bytes, and this load needs no alignment.
                        let vector = unsafe { $load(vector.as_ptr()) };
                        *above = $and(*above, $compare::<_CMP_LE_OQ>(lows, vector));
                        *greatest = $max(*greatest, vector);
                    }
                }
                let mut signs = !0;
                for (above, greatest) in chains {
                    signs &= $signs($and(above, $compare::<_CMP_LE_OQ>(greatest, highs)));
                }
                signs == (1 << WIDTH) - 1 && rest.iter().all(|lane| (low..=high).contains(lane))
            })
        }
    )*};
}

kernels! {
    f32: _mm256_set1_ps _mm256_loadu_ps _mm256_cmp_ps _mm256_and_ps _mm256_max_ps _mm256_movemask_ps;
    f64: _mm256_set1_pd _mm256_loadu_pd _mm256_cmp_pd _mm256_and_pd _mm256_max_pd _mm256_movemask_pd;
}

#[cfg(test)]
mod tests {
    macro_rules! agrees {
        ($($lane:ident)*) => {$(
            #[test]
            fn $lane() {
                if !std::is_x86_feature_detected!("avx2") {
                    return;
                }
                let odd = [$lane::NAN, $lane::INFINITY, $lane::NEG_INFINITY, -0.0, 1.0, (1.0 as $lane).next_up(), -1.0];
                for (low, high) in [(0.0, 1.0), (-1.0, $lane::INFINITY), ($lane::MIN, $lane::MAX), (0.5, 0.5)] {
                    for (at, value) in (0..100).flat_map(|at| odd.map(|value| (at, value))) {
                        let mut lanes = [0.5; 100];
                        lanes[at] = value;
                        // SAFETY: the CPU has been found to have AVX2.
                        assert_eq!(unsafe { super::$lane(&lanes, low, high) }, (low..=high).contains(&value));
                    }
                }
            }
        )*};
    }

    agrees!(f32 f64);
}
