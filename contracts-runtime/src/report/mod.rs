//! A failure as data, and its wording.

mod captured;
pub mod description;
mod event;
mod explain;
mod failure;
mod lines;
mod node;
mod place;
mod precision;
mod render;
mod seen;
mod snippet;
mod trace;
#[warn(missing_docs)]
mod violation;

pub use self::captured::{Capture, Captured, Captures, Contents, Variables, copied};
pub use self::event::{Event, Problem, Step};
pub use self::explain::explained;
pub use self::seen::Seen;
pub use self::snippet::{Debugger, Snippet, Using, debugger};
pub use self::trace::Trace;
pub use self::violation::{Blame, Violation};
