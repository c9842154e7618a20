//! The kernels for an interval, which are compiled once, in this crate.

use super::vectors::widest;

/// Folds `$step` over a chunk, with no early exit, which would stop it vectorising.
macro_rules! reduce {
    ($chunk:ident, $start:expr, |$all:ident, $lane:ident| $step:expr) => {{
        let mut index = 0;
        let len = $chunk.len();
        let mut $all = $start;
        while index < len {
            let $lane = $chunk[index];
            $all = $step;
            index += 1;
        }
        $all
    }};
}

/// The distance above `low` wraps round, so one comparison serves both ends and both signs.
macro_rules! integers {
    ($($lane:ident)*) => {$(
        pub(super) fn $lane(lanes: &[$lane], low: $lane, high: $lane) -> bool {
            let span = high.wrapping_sub(low);
            widest(lanes, #[inline(always)] |chunk| {
                if size_of::<$lane>() <= 4 {
                    let farthest = reduce!(chunk, 0, |all, lane| {
                        let distance = lane.wrapping_sub(low);
                        if distance > all { distance } else { all }
                    });
                    farthest <= span
                } else {
                    // AVX2 has no maximum of 64 bits.
                    reduce!(chunk, 0, |all, lane| $lane::wrapping_add(all, (lane.wrapping_sub(low) > span) as $lane)) == 0
                }
            })
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize);

macro_rules! floats {
    ($($lane:ident $count:ident)*) => {$(
        pub(super) fn $lane(lanes: &[$lane], low: $lane, high: $lane) -> bool {
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            if !cfg!(debug_assertions) && !super::vectors::has_avx512() && std::is_x86_feature_detected!("avx2") {
                // SAFETY: the CPU has just been found to have this feature.
                return unsafe { super::avx2::$lane(lanes, low, high) };
            }
            widest(lanes, #[inline(always)] |chunk| {
                // A check for overflow would stop it vectorising where only this crate is optimised.
                let count = reduce!(chunk, 0, |all, lane| $count::wrapping_add(all, ((low <= lane) & (lane <= high)) as $count));
                count == chunk.len() as $count
            })
        }
    )*};
}

floats!(f32 u32 f64 u64);

/// The same where NaN passes. A running minimum and maximum each take one operation, and skip NaN.
pub(super) mod or_nan {
    use super::widest;

    macro_rules! floats {
        ($($lane:ident)*) => {$(
            pub fn $lane(lanes: &[$lane], low: $lane, high: $lane) -> bool {
                // With one of each for every position in a block, no order of operations has to change.
                const BLOCK: usize = 128 / size_of::<$lane>();
                let is_outside = move |lane: &$lane| *lane < low || *lane > high;
                widest(lanes, #[inline(always)] move |chunk| {
                    let (blocks, rest) = chunk.as_chunks::<BLOCK>();
                    let mut least = [low; BLOCK];
                    let mut greatest = [high; BLOCK];
                    for block in blocks {
                        for (index, &lane) in block.iter().enumerate() {
                            least[index] = if lane < least[index] { lane } else { least[index] };
                            greatest[index] = if lane > greatest[index] { lane } else { greatest[index] };
                        }
                    }
                    least == [low; BLOCK] && greatest == [high; BLOCK] && !rest.iter().any(is_outside)
                })
            }
        )*};
    }

    floats!(f32 f64);
}
