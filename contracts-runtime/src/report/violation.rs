//! What a failed check gives its user.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::fmt;

use super::description::{Check, Host, Subject};

/// A contract that did not hold. It displays as the full report.
///
/// ```
/// use contracts_runtime::{Blame, Violation, contract};
///
/// #[contract(fallible, n = ">0")]
/// fn share(n: u32) -> Result<u32, Violation> {
///     Ok(100 / n)
/// }
///
/// let violation = share(0).unwrap_err();
/// assert_eq!(violation.function(), Some("share"));
/// assert_eq!(violation.parameter(), Some("n"));
/// assert_eq!(violation.contract(), ">0");
/// assert_eq!(violation.blame(), Blame::Caller);
/// assert!(violation.to_string().contains("`n` is 0, which is not >0"));
/// ```
#[derive(Clone)]
pub struct Violation(Box<Details>);

#[derive(Clone)]
struct Details {
    check: Check,
    report: String,
}

/// Which side broke a contract.
///
/// ```
/// use contracts_runtime::{Blame, Violation, contract};
///
/// #[contract(fallible, returns = ">0")]
/// fn count() -> Result<u32, Violation> {
///     Ok(0)
/// }
///
/// assert_eq!(count().unwrap_err().blame(), Blame::Function);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Blame {
    /// It passed a bad argument, or a callback that gave a bad result. [`check!`](crate::check)
    /// also blames its caller.
    Caller,
    /// It gave a bad result, left a parameter in a bad state, or passed a bad argument to a callback.
    Function,
}

impl Violation {
    pub(crate) fn new(check: Check, report: String) -> Violation {
        Violation(Box::new(Details { check, report }))
    }

    /// The function that has the contract. `None` for a macro such as [`check!`](crate::check).
    pub fn function(&self) -> Option<&str> {
        Some(self.0.check.host.as_ref()?.name)
    }

    /// The parameter that has the contract, on itself or on a place in it.
    /// `None` for a result and for [`check!`](crate::check).
    pub fn parameter(&self) -> Option<&str> {
        match self.0.check.subject.root() {
            Subject::Parameter { name, .. } | Subject::After { name, .. } => Some(name),
            _ => None,
        }
    }

    /// The whole contract, as it was written.
    pub fn contract(&self) -> &str {
        self.0.check.text
    }

    /// Which side broke the contract.
    pub fn blame(&self) -> Blame {
        self.0.check.subject.blame()
    }

    /// Adds where the function is.
    pub(crate) fn locate(&mut self) {
        if let Some(Host {
            name, file, line, ..
        }) = self.0.check.host
        {
            self.0.report += &format!("\n  `{name}` is at {file}:{line}");
        }
    }
}

impl Subject {
    pub(super) fn blame(&self) -> Blame {
        match self {
            Subject::Parameter { .. }
            | Subject::Value
            | Subject::NamedValue(_)
            | Subject::Relations { is_after: false } => Blame::Caller,
            Subject::After { .. }
            | Subject::Result
            | Subject::InResult { .. }
            | Subject::Local(_)
            | Subject::LocalRelations
            | Subject::Relations { is_after: true } => Blame::Function,
            // Whoever was given a closure is the one who calls it.
            Subject::Argument { of: closure, .. } => match closure.blame() {
                Blame::Caller => Blame::Function,
                Blame::Function => Blame::Caller,
            },
            Subject::ResultOf(closure) => closure.blame(),
        }
    }

    /// What has the contract: for an argument of a closure, that closure.
    pub(super) fn root(&self) -> &Subject {
        match self {
            Subject::Argument { of: closure, .. } | Subject::ResultOf(closure) => closure.root(),
            _ => self,
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.report)
    }
}

/// The report, so that `unwrap` and a failing `main` are readable too.
impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Violation {}

/// Its kind is `InvalidInput`. Needs the feature `std`.
#[cfg(feature = "std")]
impl From<Violation> for std::io::Error {
    fn from(violation: Violation) -> Self {
        Self::new(std::io::ErrorKind::InvalidInput, violation)
    }
}

/// Needs the feature `candle`.
#[cfg(feature = "candle")]
impl From<Violation> for candle_core::Error {
    fn from(violation: Violation) -> Self {
        Self::wrap(violation)
    }
}

/// Python sees a `ValueError`. Needs the feature `numpy`.
#[cfg(feature = "numpy")]
impl From<Violation> for pyo3::PyErr {
    fn from(violation: Violation) -> Self {
        pyo3::exceptions::PyValueError::new_err(violation.0.report)
    }
}
