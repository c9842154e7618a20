//! Folds a test over a slice, with the widest vectors that the CPU has.

use super::Lane;
use super::sieve::Test;

/// Below this many elements, a call and the dispatch would cost more than they save.
const SMALL: usize = 24;
/// A failure ends the scan at the next multiple of this many bytes.
const CHUNK_BYTES: usize = 1 << 16;
/// A slice larger than this comes from memory. The comparisons then keep the CPU from looking far
/// enough ahead by itself.
const CACHE_BYTES: usize = 1 << 22;
const PREFETCH_BYTES: usize = 1024;
const PREFETCH_DISTANCE: usize = 4096;
const CACHE_LINE: usize = 64;

#[inline(always)]
pub(super) fn all<P: Lane, T: Test<P>>(lanes: &[P], test: T) -> bool {
    if lanes.len() < SMALL { fold(lanes, test) } else { dispatch(lanes, test) }
}

#[inline(never)]
fn dispatch<P: Lane, T: Test<P>>(lanes: &[P], test: T) -> bool {
    #[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
    {
        #[target_feature(enable = "avx512bw")]
        fn avx512<P: Lane, T: Test<P>>(lanes: &[P], test: T) -> bool {
            in_chunks(lanes, test)
        }

        #[target_feature(enable = "avx2")]
        fn avx2<P: Lane, T: Test<P>>(lanes: &[P], test: T) -> bool {
            in_chunks(lanes, test)
        }

        // Only CPUs that are new enough not to slow their clock for AVX-512 have VBMI2.
        if std::is_x86_feature_detected!("avx512vbmi2") && std::is_x86_feature_detected!("avx512bw") {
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
fn in_chunks<P: Lane, T: Test<P>>(lanes: &[P], test: T) -> bool {
    // A vector that straddles two cache lines takes twice as long to load.
    let (head, rest) = lanes.split_at(lanes.as_ptr().align_offset(CACHE_LINE).min(lanes.len()));
    let is_beyond_cache = size_of_val(lanes) > CACHE_BYTES;
    for chunk in rest.chunks(if is_beyond_cache { PREFETCH_BYTES } else { CHUNK_BYTES } / size_of::<P>()) {
        if is_beyond_cache {
            prefetch(chunk.as_ptr().cast::<u8>().wrapping_add(PREFETCH_DISTANCE));
        }
        if !fold_wide(chunk, test) {
            return false;
        }
    }
    fold(head, test)
}

#[inline(always)]
fn prefetch(_start: *const u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    for line in 0..PREFETCH_BYTES / CACHE_LINE {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: the target has SSE, and a prefetch is harmless at any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(_start.wrapping_add(line * CACHE_LINE).cast()) };
    }
}

/// [`fold`], in the form that makes the fewest vector instructions for lanes of this width.
#[inline(always)]
fn fold_wide<P: Lane, T: Test<P>>(chunk: &[P], test: T) -> bool {
    // A count is as wide as the lanes, so masks need no packing. A chunk is too short to overflow it.
    macro_rules! count_as {
        ($count:ty) => {
            chunk.iter().fold(0, |count, &lane| count + <$count>::from(test.passes(lane))) == chunk.len() as $count
        };
    }

    match (size_of::<P>(), chunk) {
        _ if cfg!(debug_assertions) => fold(chunk, test),
        // None of these types has a NaN, so in an interval the two extremes speak for all.
        (1 | 2, [first, ..]) if T::IS_INTERVAL => {
            let widen = |(low, high): (P, P), &lane: &P| {
                (if lane < low { lane } else { low }, if lane > high { lane } else { high })
            };
            let (low, high) = chunk.iter().fold((*first, *first), widen);
            test.passes(low) && test.passes(high)
        }
        (4, _) => count_as!(u32),
        (8, _) => count_as!(u64),
        _ => fold(chunk, test),
    }
}

/// It has no early exit, which would stop it vectorising, and no iterator, which is slow in the dev profile.
#[inline(always)]
fn fold<P: Lane, T: Test<P>>(lanes: &[P], test: T) -> bool {
    let (mut index, len, mut passes) = (0, lanes.len(), true);
    while index < len {
        passes &= test.passes(lanes[index]);
        index += 1;
    }
    passes
}
