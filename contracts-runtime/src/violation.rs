//! What a failed check gives its user.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use crate::__private::Origin;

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
pub struct Violation(Box<(Origin, String)>);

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
    pub(crate) fn new(origin: Origin, report: String) -> Violation {
        Violation(Box::new((origin, report)))
    }

    /// The function that has the contract. `None` for [`check!`](crate::check).
    pub fn function(&self) -> Option<&str> {
        Some(self.0.0.function).filter(|name| !name.is_empty())
    }

    /// The parameter that has the contract. `None` for a result and for [`check!`](crate::check).
    pub fn parameter(&self) -> Option<&str> {
        Some(self.0.0.parameter).filter(|name| !name.is_empty())
    }

    /// The whole contract, as it was written.
    pub fn contract(&self) -> &str {
        self.0.0.contract
    }

    /// Which side broke the contract.
    pub fn blame(&self) -> Blame {
        self.0.0.blame
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.1)
    }
}

/// The report, so that `unwrap` and a failing `main` are readable too.
impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Violation {}
