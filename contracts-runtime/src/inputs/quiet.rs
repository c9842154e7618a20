//! Runs code that is expected to panic, without printing each panic.

use alloc::boxed::Box;
use alloc::string::String;
use core::any::Any;
use core::cell::{Cell, RefCell};
use core::panic::AssertUnwindSafe;
use std::panic;
use std::sync::Once;

std::thread_local! {
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
    static LAST_PANIC: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Gives the message and the place of a panic. Those of other threads are printed as ever.
pub(super) fn catch<R>(code: impl FnOnce() -> R) -> Result<R, String> {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if IS_QUIET.get() {
                LAST_PANIC.set(Some(describe(info)));
            } else {
                previous(info);
            }
        }));
    });

    let was_quiet = IS_QUIET.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(code));
    IS_QUIET.set(was_quiet);
    outcome.map_err(|payload| {
        // The test may have set a hook of its own since.
        LAST_PANIC.take().unwrap_or_else(|| message_of(&*payload))
    })
}

fn describe(info: &panic::PanicHookInfo<'_>) -> String {
    let mut message = message_of(info.payload());
    if let Some(location) = info.location() {
        message += &alloc::format!("\n  at {location}");
    }
    message
}

fn message_of(payload: &dyn Any) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    text.or(payload.downcast_ref::<&str>().copied())
        .unwrap_or("a panic")
        .into()
}
