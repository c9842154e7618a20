//! Folds a test over a slice, with the widest vectors that the CPU has.
//!
//! All that runs inside a `#[target_feature]` function is `inline(always)`, or it would be
//! compiled without those features.

use super::{Lane, LaneTest};

/// Below this many elements, a call and the dispatch would cost more than they save.
pub(super) const FEW: usize = 24;
/// A failure ends the scan at the next multiple of this many bytes.
const CHUNK_BYTES: usize = 1 << 16;
/// A slice larger than this comes from memory. The comparisons then keep the CPU from looking far
/// enough ahead by itself.
const CACHE_BYTES: usize = 1 << 22;
const PREFETCH_BYTES: usize = 1024;
const PREFETCH_DISTANCE: usize = 4096;
const CACHE_LINE: usize = 64;

/// For a test that is no interval. Its kernel is compiled in the user's crate, once for each shape of test.
#[inline]
pub(super) fn all<P: Lane>(lanes: &[P], test: impl LaneTest<P>) -> bool {
    // A count is as wide as the lanes, so masks need no packing. A chunk is too short to overflow it.
    macro_rules! count_as {
        ($count:ty, $chunk:ident) => {
            $chunk
                .iter()
                .fold(0, |count, &lane| count + <$count>::from(test.passes(lane)))
                == $chunk.len() as $count
        };
    }

    if lanes.len() < FEW {
        return fold(lanes, test);
    }
    widest(
        lanes,
        #[inline(always)]
        |chunk| match size_of::<P>() {
            4 if !cfg!(debug_assertions) => count_as!(u32, chunk),
            8 if !cfg!(debug_assertions) => count_as!(u64, chunk),
            _ => fold(chunk, test),
        },
    )
}

/// It has no early exit, which would stop it vectorising, and no iterator, which is slow in the dev profile.
#[inline(always)]
pub(super) fn fold<P: Lane>(lanes: &[P], test: impl LaneTest<P>) -> bool {
    let mut index = 0;
    let len = lanes.len();
    let mut passes = true;
    while index < len {
        passes &= test.passes(lanes[index]);
        index += 1;
    }
    passes
}

/// Folds `$step` over a chunk, in the manner of [`fold`].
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
            if !cfg!(debug_assertions) && !has_avx512() && std::is_x86_feature_detected!("avx2") {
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

/// Only CPUs that are new enough not to slow their clock for AVX-512 have VBMI2.
#[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
#[inline]
fn has_avx512() -> bool {
    !cfg!(contracts_without_avx512)
        && std::is_x86_feature_detected!("avx512vbmi2")
        && std::is_x86_feature_detected!("avx512bw")
}

#[inline(never)]
fn widest<P>(lanes: &[P], test: impl Fn(&[P]) -> bool + Copy) -> bool {
    #[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
    {
        #[target_feature(enable = "avx512bw")]
        fn avx512<P>(lanes: &[P], test: impl Fn(&[P]) -> bool) -> bool {
            in_chunks(lanes, test)
        }

        #[target_feature(enable = "avx2")]
        fn avx2<P>(lanes: &[P], test: impl Fn(&[P]) -> bool) -> bool {
            in_chunks(lanes, test)
        }

        if has_avx512() {
            // SAFETY: the CPU has just been found to have this feature.
            return unsafe { avx512(lanes, test) };
        }
        if std::is_x86_feature_detected!("avx2") {
            // SAFETY: the CPU has just been found to have this feature.
            return unsafe { avx2(lanes, test) };
        }
    }
    in_chunks(lanes, test)
}

#[inline(always)]
pub(super) fn in_chunks<P>(lanes: &[P], test: impl Fn(&[P]) -> bool) -> bool {
    let is_beyond_cache = size_of_val(lanes) > CACHE_BYTES;
    let chunk_len = if is_beyond_cache {
        PREFETCH_BYTES
    } else {
        CHUNK_BYTES
    } / size_of::<P>();
    // A vector that straddles two cache lines takes twice as long to load.
    let mut rest = lanes;
    let mut len = lanes.as_ptr().align_offset(CACHE_LINE).min(chunk_len);
    while !rest.is_empty() {
        let chunk;
        (chunk, rest) = rest.split_at(len.min(rest.len()));
        if is_beyond_cache {
            prefetch(chunk.as_ptr().cast::<u8>().wrapping_add(PREFETCH_DISTANCE));
        }
        if !test(chunk) {
            return false;
        }
        len = chunk_len;
    }
    true
}

#[inline(always)]
fn prefetch(_start: *const u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    for line in 0..PREFETCH_BYTES / CACHE_LINE {
        use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: the target has SSE, and a prefetch is harmless at any address.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(_start.wrapping_add(line * CACHE_LINE).cast()) };
    }
}
