//! What validating a claim can come to.

use crate::base::error::{Error, Result};
use crate::model::witness::{Path, Trace, Witness};

/// A value, or why the claim is invalid.
pub type Judged<T> = std::result::Result<T, String>;

/// Whether a claim is a witness of a problem.
pub enum Validity {
    /// It is, with all that it leaves open filled in like this.
    Valid(Witness),
    /// It is not, for this reason.
    Invalid(String),
    /// A limit was reached, perhaps this one of the audit's own.
    Unknown(Option<String>),
}

impl Validity {
    /// Takes a limit for what it is: no error, but the end of what can be known.
    pub fn within_limits(validated: Result<Self>) -> Result<Self> {
        match validated {
            Err(Error::Stopped) => Ok(Self::Unknown(None)),
            Err(Error::TooLarge(limit)) => Ok(Self::Unknown(Some(limit))),
            other => other,
        }
    }
}

/// What follows the last step of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Nothing: it is a prefix.
    Stops,
    /// This step, with which the cycle starts.
    LoopsTo(usize),
}

impl End {
    /// The prefix or lasso that has these steps and ends so.
    pub fn witness(self, path: Path) -> Witness {
        match self {
            Self::Stops => Witness::Finite(path),
            Self::LoopsTo(loop_start) => Witness::Lasso(Trace { path, loop_start }),
        }
    }
}

/// A claim that does not speak the query's language is bad input, not an invalid witness.
pub fn misfit(cause: impl std::fmt::Display) -> Error {
    Error::Query(format!("the claim does not fit the query: {cause}"))
}
