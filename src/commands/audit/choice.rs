//! Pairs the traces of a claim with the properties of a model.

use itertools::Itertools;

use super::claim::Claim;
use super::judge;
use super::validity::Validity;
use crate::base::error::{Error, Result};
use crate::model::claim::{Claimed, ClaimedProperty, ClaimedWitness};
use crate::model::problem::{Body, Measure, Objective};
use crate::query::{Queries, Query, Request};
use crate::search::Options;

impl Claim {
    /// Those of the queries against which this claim is to be judged.
    ///
    /// An SMV, BTOR2 or TLA+ model has a query for each of its properties, but a trace is of one:
    /// the property that the tool's output names or else the first that the trace violates. If
    /// there is none, all properties of the trace's kind are left. Other queries are all kept, and
    /// are read only as they are asked for.
    pub fn select(
        &self,
        queries: Queries,
        options: &Options,
    ) -> Result<Box<dyn Iterator<Item = Result<Query>> + Send>> {
        let mut queries = queries.peekable();
        let is_of_model = matches!(queries.peek(), Some(Ok(first)) if is_own_property(first));
        if !is_of_model || matches!(self.traces[0].witness, ClaimedWitness::Length(_)) {
            return Ok(Box::new(queries));
        }
        let (mut queries, errors): (Vec<_>, Vec<_>) = queries.partition_result();
        if queries.len() + errors.len() > 1 {
            let chosen = self.concerned(&queries, &options.started())?;
            // A property that cannot be asked matters only if the traces are of no other.
            if !chosen.is_empty() {
                return Ok(Box::new(chosen.into_iter().map(Ok)));
            }
        }
        let fits = |query: &Query| self.traces.iter().any(|trace| judge::fits(query, trace));
        if queries.iter().any(fits) {
            queries.retain(fits);
        }
        Ok(Box::new(queries.into_iter().map(Ok).chain(errors.into_iter().map(Err))))
    }

    /// The query of each trace that has one, in the order of the properties.
    fn concerned(&self, queries: &[Query], options: &Options) -> Result<Vec<Query>> {
        let mut left = [queries, &self.prefix_queries(&queries[0])?].concat();
        let mut chosen = Vec::new();
        for trace in &self.traces {
            if let Some(index) = place_of(trace, &left, options)? {
                let query = left.remove(index);
                left.retain(|other| other.index != query.index);
                chosen.push(query);
            }
        }
        chosen.sort_by_key(|query| query.index);
        Ok(chosen)
    }

    /// The model's queries under the measure prefix, if the claim has finite traces beside lassos.
    /// Then no one measure suits all traces, and [`Request::about`] has named none.
    fn prefix_queries(&self, query: &Query) -> Result<Vec<Query>> {
        let request = &query.request;
        let is_free = request.settings.measure.is_none()
            && request.settings.minimize == Objective::Total
            && request.inputs.iter().all(|(_, input)| !input.is_stdin());
        // A BTOR2 file answers its properties of one kind, as `about` has chosen.
        let needs_one = |trace: &Claimed| {
            trace.witness.is_finite() == Some(true)
                && !matches!(trace.property, Some(ClaimedProperty::Bad(_)))
        };
        if !is_free || !self.traces.iter().any(needs_one) {
            return Ok(Vec::new());
        }
        Ok(Request::clone(request).measure(Measure::Prefix).queries()?.flatten().collect())
    }
}

/// Whether the query is that of a model alone, and the model no AIGER file.
fn is_own_property(query: &Query) -> bool {
    let is_aiger = |body: &Body| matches!(body, Body::System(system) if system.origin.is_none());
    query.request.inputs.len() == 1 && !query.models.is_empty() && !query.problem.has(is_aiger)
}

/// Which of the queries the trace is of.
fn place_of(trace: &Claimed, queries: &[Query], options: &Options) -> Result<Option<usize>> {
    let fitting = queries.iter().enumerate().filter(|(_, query)| judge::fits(query, trace));
    if let Some((place, _)) = fitting.clone().find(|(_, query)| judge::names(query, trace)) {
        return Ok(Some(place));
    }
    for (place, query) in fitting {
        match judge::validate(query, &trace.witness, options) {
            Ok(Validity::Valid(_)) => return Ok(Some(place)),
            // The letters of a claim may have the atoms of another property.
            Ok(_) | Err(Error::Query(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}
