//! Runs a test over a slice in chunks, with the widest vectors that the CPU has.
//!
//! All that runs inside a `#[target_feature]` function is `inline(always)`, or it would be
//! compiled without those features.

/// A failure ends the scan at the next multiple of this many bytes.
const CHUNK_BYTES: usize = 1 << 16;
/// A slice larger than this comes from memory.
const CACHE_BYTES: usize = 1 << 22;
/// A core gets more from memory if it reads at several places by turns.
const STREAMS: usize = 4;
const TURN_BYTES: usize = 256;
const PREFETCH_DISTANCE: usize = 1024;
const CACHE_LINE: usize = 64;

/// Only CPUs that are new enough not to slow their clock for AVX-512 have VBMI2.
#[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
#[inline]
pub(super) fn has_avx512() -> bool {
    !cfg!(contracts_without_avx512)
        && std::is_x86_feature_detected!("avx512vbmi2")
        && std::is_x86_feature_detected!("avx512bw")
}

#[inline(never)]
pub(super) fn widest<P>(lanes: &[P], test: impl Fn(&[P]) -> bool + Copy) -> bool {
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
    let mut rest = lanes;
    if size_of_val(lanes) > CACHE_BYTES {
        let turn_len = TURN_BYTES / size_of::<P>();
        let turns = lanes.len() / (STREAMS * turn_len);
        for turn in 0..turns {
            for stream in 0..STREAMS {
                let chunk = &lanes[(stream * turns + turn) * turn_len..][..turn_len];
                prefetch(chunk.as_ptr().cast::<u8>().wrapping_add(PREFETCH_DISTANCE));
                if !test(chunk) {
                    return false;
                }
            }
        }
        rest = &lanes[STREAMS * turns * turn_len..];
    }
    let chunk_len = CHUNK_BYTES / size_of::<P>();
    // A vector that straddles two cache lines takes twice as long to load.
    let mut len = rest.as_ptr().align_offset(CACHE_LINE).min(chunk_len);
    while !rest.is_empty() {
        let chunk;
        (chunk, rest) = rest.split_at(len.min(rest.len()));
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
    for line in 0..TURN_BYTES / CACHE_LINE {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: the target has SSE, and a prefetch is harmless at any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(_start.wrapping_add(line * CACHE_LINE).cast()) };
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use core::cell::Cell;

    use super::{CACHE_BYTES, in_chunks};

    #[test]
    fn each_lane_is_in_exactly_one_chunk() {
        let beyond_cache = CACHE_BYTES / size_of::<u64>() + 1;
        for len in [
            0,
            1,
            9000,
            beyond_cache - 1,
            beyond_cache,
            beyond_cache + 126,
            beyond_cache + 127,
        ] {
            let visits = vec![Cell::new(0_u64); len];
            assert!(in_chunks(&visits, |chunk| {
                chunk.iter().for_each(|lane| lane.set(lane.get() + 1));
                true
            }));
            assert!(visits.iter().all(|lane| lane.get() == 1), "{len} lanes");
        }
    }

    #[test]
    fn a_failure_in_any_stream_or_after_them_counts() {
        let len = CACHE_BYTES / size_of::<u64>() + 5;
        for at in [0, len / 3, len / 2, len - 6, len - 1] {
            let mut lanes = vec![0_u64; len];
            lanes[at] = 1;
            assert!(!in_chunks(&lanes, |chunk| !chunk.contains(&1)), "at {at}");
        }
    }
}
