//! The interval that the engines narrow together.

use serde::Serialize;

use super::witness::Witness;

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
    /// The exact search over descriptions with powers.
    Descriptions,
    /// A lasso from another method, written with as few letters and digits as it can be.
    Folding,
    /// The search over the sets of states that a prefix reaches.
    Subsets,
    Unrolling,
    /// A model of an unrolling, simulated on until all latches repeat.
    Continuation,
    Induction,
    /// The search over whole sets of states.
    Diagrams,
}

impl Method {
    /// Who gets the credit in the JSON of an answer.
    pub fn engine(self) -> &'static str {
        match self {
            Self::Definition => "definition",
            Self::Claim => "claim",
            Self::Unrolling | Self::Continuation | Self::Induction | Self::Diagrams => "sat",
            _ => "graph",
        }
    }

    /// The method in words, for the log and for internal errors.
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
            Self::Descriptions => "the graph engine (descriptions by size)",
            Self::Folding => "the graph engine (a folded lasso)",
            Self::Subsets => "the graph engine (sets of reachable states)",
            Self::Unrolling => "the SAT engine (refuted unrolling)",
            Self::Continuation => "the SAT engine (a path continued until it closes)",
            Self::Induction => "the SAT engine (an inductive invariant)",
            Self::Diagrams => "the SAT engine (sets of states in decision diagrams)",
        }
    }
}

/// What an engine knows of the interval, and how it narrows that. The goal says what a cost is.
pub trait Bounds {
    /// No lasso costs less.
    fn lower(&self) -> usize;

    /// Only lassos that cost less are still of interest; `None` if all are.
    fn ceiling(&self) -> Option<usize>;

    /// Reports a lasso. It is replayed, and one that fails ends the search with an error.
    fn offer(&self, witness: Witness, method: Method);

    /// Like [`Self::offer`] for what only may be a witness: one that fails its replay is dropped.
    fn propose(&self, candidate: Witness, method: Method);

    /// Reports that no witness costs less than `lower`.
    fn raise(&self, lower: usize, method: Method);

    /// Reports that there is no lasso at all.
    fn refute(&self, method: Method);

    /// Whether nothing is left to find.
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

    fn offer(&self, witness: Witness, method: Method) {
        self.0.offer(witness, method);
    }

    fn propose(&self, candidate: Witness, method: Method) {
        self.0.propose(candidate, method);
    }

    fn raise(&self, _lower: usize, _method: Method) {}

    fn refute(&self, method: Method) {
        self.0.refute(method);
    }
}
