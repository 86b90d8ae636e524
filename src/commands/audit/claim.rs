//! Claims, and what they say about the question that they answer.

use crate::base::error::Result;
use crate::formats::claims;
use crate::formats::input::Input;
use crate::model::claim::{Claimed, ClaimedProperty, ClaimedWitness};
use crate::model::problem::{Measure, Objective};
use crate::query::Request;

/// A lasso, a prefix or just a length, that some tool gave as its answer.
#[derive(Clone, Debug)]
pub struct Claim {
    /// At least one. A tool's output may have a trace for each property that it has refuted.
    pub(super) traces: Vec<Claimed>,
}

impl Claim {
    /// A word in Spot's syntax, such as `a; cycle{!a & b}`. Letters may leave propositions open.
    /// It may have powers, as in `(a; b)^5; cycle{a}`. Without a cycle it is a prefix.
    pub fn word(text: &str) -> Result<Self> {
        Ok(Self { traces: vec![claims::word::read("--word", text)?.into()] })
    }

    /// A word, a lasso in HOA, a saved answer, BLACK's JSON, an AIGER or BTOR2 witness, the output
    /// of NuSMV or TLC, or a trace in TLC's JSON or in ITF.
    pub fn read(input: &Input) -> Result<Self> {
        Ok(Self { traces: claims::read(input)? })
    }

    /// Only the length of a lasso or prefix (or the cycle or size, if that is what is minimized).
    pub fn length(length: usize) -> Self {
        Self { traces: vec![ClaimedWitness::Length(length).into()] }
    }
}

impl Request {
    /// Takes from the claim what this request leaves unsaid: the measure `prefix` if the claim is
    /// finite, and the property that an AIGER or BTOR2 witness names.
    pub fn about(mut self, claim: &Claim) -> Self {
        let settings = &self.settings;
        let is_numbered = settings.justice.is_some() || settings.bad.is_some();
        let has_property = is_numbered
            || settings.spec.is_some()
            || !settings.ltl.is_empty()
            || self.inputs.len() > 1;
        let is_finite = |trace: &Claimed| trace.witness.is_finite() == Some(true);
        if settings.measure.is_none()
            && settings.minimize == Objective::Total
            && !is_numbered
            && claim.traces.iter().all(is_finite)
        {
            self = self.measure(Measure::Prefix);
        }
        let wants_prefix = self.settings.measure == Some(Measure::Prefix);
        let fitting = claim.traces.iter().find(|trace| is_finite(trace) == wants_prefix);
        match fitting.and_then(|trace| trace.property.as_ref()) {
            _ if has_property => self,
            Some(ClaimedProperty::Justice(number)) => self.justice(number.to_string()),
            Some(ClaimedProperty::Bad(number)) => self.bad(number.to_string()),
            _ => self,
        }
    }
}
