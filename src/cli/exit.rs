//! How a command ends.

use minlasso::{Error, Status, Verdict};

/// With several answers, the highest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Undecided = 3,
    Bug = 4,
}

impl Exit {
    /// The status for a question that was decided.
    pub fn of(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Shortest => Self::Yes,
            Status::None => Self::No,
            _ => Self::Undecided,
        }
    }
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Shortest => Self::Yes,
            Verdict::Longer | Verdict::Invalid => Self::No,
            _ => Self::Undecided,
        }
    }
}

/// Why a command gives no answer.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Library(#[from] Error),
    #[error("{}", minlasso::printable(.0))]
    Usage(String),
    #[error("cannot write the output: {0}")]
    Output(std::io::Error),
}

impl Failure {
    /// The status that it ends with.
    pub fn exit(&self) -> Exit {
        match self {
            Self::Library(Error::Internal(_)) => Exit::Bug,
            Self::Library(Error::Stopped) => Exit::Undecided,
            _ => Exit::BadInput,
        }
    }
}

/// What each command gives.
pub type Ended = Result<Exit, Failure>;
