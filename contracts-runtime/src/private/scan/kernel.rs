//! Folds a test over a slice, with the widest vectors that the CPU has.

use super::Lane;
use super::sieve::Test;

/// Below this many elements, a call and the dispatch would cost more than they save.
const SMALL: usize = 24;
/// A failure ends the scan at the next multiple of this many bytes.
const CHUNK_BYTES: usize = 1 << 16;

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
    let (head, rest) = lanes.split_at(lanes.as_ptr().align_offset(64).min(lanes.len()));
    for chunk in rest.chunks(CHUNK_BYTES / size_of::<P>()) {
        if !fold(chunk, test) {
            return false;
        }
    }
    fold(head, test)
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
