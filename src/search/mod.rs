//! Answers a problem: runs jobs on one shared interval until it closes or a limit is hit.

mod bounded;
mod interval;
mod job;
mod jobs;
mod journal;
mod lanes;
mod listing;
mod options;
mod outcome;
mod safety;
mod scheduler;
mod strides;
mod supervisor;

pub use listing::expand;
pub use options::{Cancel, Engine, Options, Progress};
pub use outcome::{Outcome, Status};
pub use safety::safety_problem;
pub use supervisor::{Known, approximate, solve};
