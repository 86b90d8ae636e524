//! What is known about a query.

use std::time::Duration;

use super::folding::written;
use super::lasso::{Lasso, Prefix, lasso_word};
use super::naming;
use super::pattern::Shown;
use super::step::Step;
use crate::base::bits::Letter;
use crate::model::problem::Measure;
use crate::model::witness::{CompressedLasso, Witness};
use crate::query::Query;
use crate::search::{Outcome, Status};

/// What is known about a query.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) query: Query,
    pub(crate) outcome: Outcome,
    /// What the search has noticed, beside the warnings of the query.
    pub(crate) warnings: Vec<String>,
    /// The moment of a lasso's infinite word, from 0, after which the violation is certain. It may
    /// lie in a later lap of the cycle.
    pub(crate) certain_from: Option<usize>,
    pub(super) shown: Shown,
    lasso: Option<Lasso>,
    prefix: Option<Prefix>,
    compressed: Option<String>,
}

/// What a search has cost, and which engines get the credit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The time that the search took, without reading.
    pub elapsed: Duration,
    /// How often a SAT solver was called.
    pub sat_calls: usize,
    /// The variables of the SAT formula.
    pub variables: usize,
    /// The clauses of the SAT formula.
    pub clauses: usize,
    /// What found the witness: `graph`, `sat` or `claim`.
    pub found_by: Option<&'static str>,
    /// What proved the lower bound, or that there is no witness: `graph`, `sat` or `definition`.
    pub proved_by: &'static str,
}

/// The number of steps in the stem and in the cycle. A prefix is all stem.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lengths {
    pub stem: u64,
    pub cycle: u64,
}

impl Lengths {
    /// Stem and cycle together.
    pub fn total(self) -> u64 {
        self.stem.saturating_add(self.cycle)
    }
}

impl Answer {
    /// Names the witness of the outcome, which must have been replayed.
    pub(crate) fn new(query: &Query, outcome: Outcome) -> Self {
        let mut answer = Self {
            query: query.clone(),
            outcome,
            warnings: Vec::new(),
            certain_from: None,
            shown: Shown::default(),
            lasso: None,
            prefix: None,
            compressed: None,
        };
        answer.name_steps();
        answer
    }

    /// Puts the witness into the user's names.
    pub(super) fn name_steps(&mut self) {
        let Some((witness, _)) = &self.outcome.best else { return };
        let mut spelt = |letter: &Letter| naming::letter_step(&self.query.problem, letter).spelt();
        if let Some(trace) = witness.trace() {
            let steps = naming::steps(&self.query, &trace.path, &self.shown);
            self.lasso = Some(Lasso { steps, loop_start: trace.loop_start });
        }
        match witness {
            Witness::Finite(path) => {
                let steps = naming::prefix_steps(&self.query, path, &self.shown);
                self.prefix = Some(Prefix { steps });
            }
            Witness::Compressed(lasso) => {
                let stem = written(&lasso.stem.map(&mut spelt));
                let cycle = written(&lasso.cycle.map(&mut spelt));
                self.compressed = Some(lasso_word(&stem, &cycle));
            }
            Witness::Lasso(_) => {}
        }
    }

    /// What was proved.
    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// The measure that the answer speaks of.
    pub fn measure(&self) -> Measure {
        if self.prefix.is_some() { Measure::Prefix } else { self.query.measure }
    }

    /// The best lasso found. It has been replayed. A [compressed](Self::compressed) one is here
    /// only if it has at most 100,000 steps.
    pub fn lasso(&self) -> Option<&Lasso> {
        self.lasso.as_ref()
    }

    /// The best finite witness found, under [`Measure::Prefix`]. It has been replayed.
    pub fn prefix(&self) -> Option<&Prefix> {
        self.prefix.as_ref()
    }

    /// The best lasso written with powers, as in `wait^1000; cycle{fail}`, under
    /// [`Objective::Compressed`](crate::Objective::Compressed).
    pub fn compressed(&self) -> Option<&str> {
        self.compressed.as_deref()
    }

    /// The size of [`Self::compressed`]: its letters, plus the binary digits of its exponents.
    pub fn size(&self) -> Option<usize> {
        self.description().map(CompressedLasso::size)
    }

    /// The number of steps of the best witness found, stem and cycle together.
    pub fn length(&self) -> Option<usize> {
        self.lengths().map(|lengths| usize::try_from(lengths.total()).unwrap_or(usize::MAX))
    }

    /// No witness has a smaller length (or cycle or size, if that is what is minimized). `None` if
    /// there is none at all.
    pub fn lower_bound(&self) -> Option<usize> {
        (self.status() != Status::None).then_some(self.outcome.lower)
    }

    /// The step of the lasso, from 0, after which the violation is certain whatever follows, if
    /// there is one. Steps are counted on through later laps of the cycle.
    pub fn certain_from(&self) -> Option<usize> {
        self.certain_from
    }

    /// Why the answer is undecided, if a limit is to blame.
    pub fn reason(&self) -> Option<&str> {
        self.outcome.reason.as_deref().filter(|_| self.status() == Status::Undecided)
    }

    /// What [`Query::approximate`] promises about the lasso.
    pub fn guarantee(&self) -> Option<&str> {
        self.outcome.guarantee.as_deref()
    }

    /// What the user should know beside the answer, such as that a short prefix exists although no
    /// lasso does. [`Query::warnings`] has those about the inputs.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What the search has cost.
    pub fn statistics(&self) -> Statistics {
        let outcome = &self.outcome;
        Statistics {
            elapsed: outcome.elapsed,
            sat_calls: outcome.effort.sat_calls,
            variables: outcome.effort.variables,
            clauses: outcome.effort.clauses,
            found_by: outcome.best.as_ref().map(|(_, method)| method.engine()),
            proved_by: outcome.proved_by.engine(),
        }
    }

    /// The best witness, as the engines have it.
    pub(crate) fn witness(&self) -> Option<&Witness> {
        self.outcome.best.as_ref().map(|(witness, _)| witness)
    }

    /// The best witness, if it is written with powers.
    pub(super) fn description(&self) -> Option<&CompressedLasso> {
        match self.witness()? {
            Witness::Compressed(lasso) => Some(lasso),
            _ => None,
        }
    }

    /// All steps of the witness, unless there is none or it is too long to write out.
    pub(super) fn steps(&self) -> Option<&[Step]> {
        self.lasso.as_ref().map(|lasso| &lasso.steps[..]).or(self.prefix().map(Prefix::steps))
    }

    /// The lengths of the witness, with its powers expanded.
    pub(super) fn lengths(&self) -> Option<Lengths> {
        let (stem, cycle) = match self.witness()? {
            Witness::Finite(path) => (path.len() as u64, 0),
            Witness::Lasso(trace) => (trace.loop_start as u64, trace.cycle_len() as u64),
            Witness::Compressed(lasso) => (lasso.stem.expanded_len(), lasso.cycle.expanded_len()),
        };
        Some(Lengths { stem, cycle })
    }

    /// The letters of all steps in Spot's syntax, if [`Self::steps`] has them.
    pub(super) fn word(&self) -> Option<String> {
        self.lasso().map(Lasso::word).or_else(|| self.prefix().map(Prefix::word))
    }

    /// What the answer rests on beside this library, in words.
    pub(super) fn trusted(&self) -> Vec<String> {
        self.query.models.iter().filter_map(|(_, model)| model.trusted()).collect()
    }
}
