//! Runs a test over a slice in chunks, with the widest vectors that the CPU has.
//!
//! All that runs inside a `#[target_feature]` function is `inline(always)`, or it would be
//! compiled without those features.

/// A failure ends the scan at the next multiple of this many bytes.
const CHUNK_BYTES: usize = 1 << 16;
/// A slice larger than this comes from memory. The comparisons then keep the CPU from looking far
/// enough ahead by itself.
const CACHE_BYTES: usize = 1 << 22;
const PREFETCH_BYTES: usize = 256;
const PREFETCH_DISTANCE: usize = 2048;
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
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: the target has SSE, and a prefetch is harmless at any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(_start.wrapping_add(line * CACHE_LINE).cast()) };
    }
}
