//! Compares a contract with its assert: by instructions where a clock is too coarse, and else by time.

use std::hint::black_box;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

/// What a row checks, which decides how it is measured and what it may cost.
#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    /// Sizes and single values.
    Fixed,
    /// Numbers in a slice, which a kernel takes.
    Scan,
    Loop,
}

/// The three calls of a row, each with the same arguments.
pub struct Calls<'a> {
    pub contract: &'a dyn Fn(),
    pub assert: &'a dyn Fn(),
    /// A function that checks nothing.
    pub empty: &'a dyn Fn(),
}

pub fn panics(call: impl FnOnce()) -> bool {
    panic::catch_unwind(AssertUnwindSafe(call)).is_err()
}

/// Prints one row, and gives whether it is within its aim.
pub fn compare(name: &str, work: Work, calls: &Calls<'_>) -> bool {
    let (ours, theirs, unit) = if work == Work::Fixed {
        let Some(overhead) = count_instructions(calls.empty) else {
            println!("{name:24} counting instructions needs x86-64 Linux");
            return true;
        };
        let count = |call| count_instructions(call).unwrap_or_default() - overhead;
        (count(calls.contract), count(calls.assert), "instructions")
    } else {
        let [ours, theirs] = least_nanoseconds([calls.contract, calls.assert]);
        (ours, theirs, "ns")
    };
    let aim = match work {
        Work::Fixed => 1.25 * theirs + 5.0,
        Work::Scan => 0.3 * theirs,
        Work::Loop => 1.25 * theirs,
    };
    let remark = if ours > aim { "above the aim" } else { "" };
    let ratio = ours / theirs;
    println!("{name:24} {ours:8.0} over {theirs:8.0} {unit:12} = {ratio:5.2}  {remark}");
    ours <= aim
}

/// The calls take turns, so that a busy spell slows each alike.
pub fn least_nanoseconds<const N: usize>(calls: [&dyn Fn(); N]) -> [f64; N] {
    const TURNS: usize = 200;
    const REPEATS: u32 = 16;

    let mut least = [Duration::MAX; N];
    for _ in 0..TURNS {
        for (call, least) in calls.iter().zip(&mut least) {
            let start = Instant::now();
            for _ in 0..REPEATS {
                black_box(call)();
            }
            *least = start.elapsed().min(*least);
        }
    }
    least.map(|time| time.as_nanos() as f64 / f64::from(REPEATS))
}

/// While its trap flag is set, the CPU raises `SIGTRAP` after each instruction.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[inline(never)]
fn count_instructions(call: &dyn Fn()) -> Option<f64> {
    use std::sync::atomic::{AtomicU32, Ordering};

    const SIGTRAP: i32 = 5;
    static TRAPS: AtomicU32 = AtomicU32::new(0);

    unsafe extern "C" {
        fn signal(number: i32, handler: extern "C" fn(i32)) -> usize;
    }

    extern "C" fn note_trap(_: i32) {
        TRAPS.fetch_add(1, Ordering::Relaxed);
    }

    fn toggle_trap_flag() {
        // SAFETY: it changes one flag, and the trap that this causes has a handler.
        unsafe { std::arch::asm!("pushfq", "btc qword ptr [rsp], 8", "popfq") };
    }

    // SAFETY: the handler only adds to an atomic.
    unsafe { signal(SIGTRAP, note_trap) };
    // The first call may detect CPU features, or bind a symbol.
    call();
    TRAPS.store(0, Ordering::Relaxed);
    toggle_trap_flag();
    black_box(call)();
    toggle_trap_flag();
    Some(TRAPS.load(Ordering::Relaxed).into())
}

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
fn count_instructions(_: &dyn Fn()) -> Option<f64> {
    None
}
