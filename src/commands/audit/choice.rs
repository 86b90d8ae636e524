//! Pairs the traces of a claim with the properties of a model.

use itertools::Itertools;

use super::claim::Claim;
use super::judge;
use super::validity::Validity;
use crate::base::error::{Error, Result};
use crate::model::claim::{Claimed, ClaimedWitness};
use crate::model::problem::Body;
use crate::query::{Queries, Query};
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
        let mut chosen = Vec::new();
        if queries.len() + errors.len() > 1 {
            let options = options.started();
            for trace in &self.traces {
                chosen.extend(concerned(trace, &queries, &options)?.map(|query| query.index));
            }
        }
        // A property that cannot be asked matters only if the traces are of no other.
        if !chosen.is_empty() {
            queries.retain(|query| chosen.contains(&query.index));
            return Ok(Box::new(queries.into_iter().map(Ok)));
        }
        let fits = |query: &Query| self.traces.iter().any(|trace| judge::fits(query, trace));
        if queries.iter().any(fits) {
            queries.retain(fits);
        }
        Ok(Box::new(queries.into_iter().map(Ok).chain(errors.into_iter().map(Err))))
    }
}

/// Whether the query is that of a model alone, and the model no AIGER file.
fn is_own_property(query: &Query) -> bool {
    let is_aiger = |body: &Body| matches!(body, Body::System(system) if system.origin.is_none());
    query.request.inputs.len() == 1 && !query.models.is_empty() && !query.problem.has(is_aiger)
}

/// The query whose property the trace is of.
fn concerned<'a>(
    trace: &Claimed,
    queries: &'a [Query],
    options: &Options,
) -> Result<Option<&'a Query>> {
    let fitting = queries.iter().filter(|query| judge::fits(query, trace));
    if let Some(named) = fitting.clone().find(|query| judge::names(query, trace)) {
        return Ok(Some(named));
    }
    for query in fitting {
        match judge::validate(query, &trace.witness, options) {
            Ok(Validity::Valid(_)) => return Ok(Some(query)),
            // The letters of a claim may have the atoms of another property.
            Ok(_) | Err(Error::Query(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}
