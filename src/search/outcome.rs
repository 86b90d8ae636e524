//! What a search has established, and at what cost.

use std::time::Duration;

use serde::Serialize;

use crate::model::bounds::Method;
use crate::model::witness::Witness;

/// What a search established.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The lasso was replayed, and no shorter one exists.
    Shortest,
    /// No lasso of any length exists.
    None,
    /// A limit was reached. The lower bound is true, and a lasso, if there is one, was replayed.
    Undecided,
}

/// How often a solver was called, and the size of the largest formula.
#[derive(Clone, Debug, Default)]
pub struct Effort {
    pub sat_calls: usize,
    pub variables: usize,
    pub clauses: usize,
}

/// The interval as a search has left it.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    pub lower: usize,
    /// What proved the lower bound, or that there is no lasso.
    pub proved_by: Method,
    pub best: Option<(Witness, Method)>,
    /// Why the search ended undecided.
    pub reason: Option<String>,
    /// What an approximation promises.
    pub guarantee: Option<String>,
    pub effort: Effort,
    pub elapsed: Duration,
}

impl Outcome {
    /// Nothing is known yet.
    pub fn open() -> Self {
        Self {
            status: Status::Undecided,
            lower: 1,
            proved_by: Method::Definition,
            best: None,
            reason: None,
            guarantee: None,
            effort: Effort::default(),
            elapsed: Duration::ZERO,
        }
    }
}
