//! Keeps the rare paths of a check from slowing its common one.

/// Tells the optimiser that a branch is seldom taken.
#[cold]
#[inline(always)]
pub fn seldom() {}

/// Runs `work` out of line. It must own what it uses, since a borrowed local has to be in memory.
///
/// Values that are needed after a call must be in registers that the callee preserves, and a
/// function saves each of those on entry, even if it then never makes the call. The convention of
/// Windows preserves twelve more registers than that of other systems, which need no such saving there.
#[cfg(target_arch = "x86_64")]
#[cold]
#[inline(never)]
pub extern "win64-unwind" fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[cfg(not(target_arch = "x86_64"))]
#[cold]
#[inline(never)]
pub fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
    work()
}
