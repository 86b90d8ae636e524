//! The interval that the engines narrow together.

use serde::Serialize;

use super::trace::Trace;

/// The argument behind a lasso, a lower bound or a proof that there is no lasso.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// A cycle is never empty.
    Definition,
    Claim,
    Emptiness,
    ShortRun,
    ShortestRun,
    Tour,
    NecessarySets,
    Relaxation,
    Profiles,
    Unrolling,
    Induction,
}

impl Method {
    pub fn engine(self) -> &'static str {
        match self {
            Self::Definition => "definition",
            Self::Claim => "claim",
            Self::Unrolling | Self::Induction => "sat",
            _ => "graph",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Definition => "definition (a cycle has at least one step)",
            Self::Claim => "the claim",
            Self::Emptiness => "the graph engine (the product has no accepting cycle)",
            Self::ShortRun => "the graph engine (a short run)",
            Self::ShortestRun => "the graph engine (shortest run)",
            Self::Tour => "the graph engine (a tour)",
            Self::NecessarySets => "the graph engine (steps that every cycle needs)",
            Self::Relaxation => "the graph engine (a relaxation)",
            Self::Profiles => "the graph engine (transition profiles)",
            Self::Unrolling => "the SAT engine (refuted unrolling)",
            Self::Induction => "the SAT engine (an inductive invariant)",
        }
    }
}

/// Costs are lengths or cycle lengths, as the objective says.
pub trait Bounds {
    /// No lasso costs less.
    fn lower(&self) -> usize;

    /// Only lassos that cost less are still of interest; `None` if all are.
    fn ceiling(&self) -> Option<usize>;

    /// Reports a lasso. It is replayed, and one that fails ends the search with an error.
    fn offer(&self, trace: Trace, method: Method);

    fn raise(&self, lower: usize, method: Method);

    /// Reports that there is no lasso at all.
    fn refute(&self, method: Method);

    fn is_closed(&self) -> bool {
        self.ceiling().is_some_and(|ceiling| ceiling <= self.lower())
    }
}

/// For a search under a stricter measure: its lower bounds mean nothing, and it ends as soon as
/// any lasso is known.
pub struct AnyLasso<'a>(pub &'a dyn Bounds);

impl Bounds for AnyLasso<'_> {
    fn lower(&self) -> usize {
        1
    }

    fn ceiling(&self) -> Option<usize> {
        self.0.ceiling().map(|_| 1)
    }

    fn offer(&self, trace: Trace, method: Method) {
        self.0.offer(trace, method);
    }

    fn raise(&self, _lower: usize, _method: Method) {}

    fn refute(&self, method: Method) {
        self.0.refute(method);
    }
}
