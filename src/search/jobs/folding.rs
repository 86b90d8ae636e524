//! Bounds on the size of a description from the SAT engine, which needs no list of states.
//!
//! It looks for the shortest lasso, on an interval of its own that counts steps. Each lasso is
//! folded for the shared interval, and each lower bound becomes the least size of a lasso that
//! long. Those seldom meet, since a longer lasso may have a smaller description.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use crate::base::error::Result;
use crate::explicit::compressed::{LengthBound, fold};
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Body, Goal, Problem};
use crate::model::reduction::Reduction;
use crate::model::witness::{Trace, Witness};
use crate::search::bounded::narrow;
use crate::search::interval::Interval;
use crate::search::job::{Context, Interest, Job, Plan, Search, Start};
use crate::search::listing::expand;
use crate::search::options::{Engine, Options};
use crate::search::outcome::Status;
use crate::search::strides::Stride;

/// Folds the lassos of an unrolling.
pub struct FoldingJob;

impl Job for FoldingJob {
    fn name(&self) -> &'static str {
        "the SAT engine"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        // The product of automata is no larger than their unrolling.
        let may_help = problem.has(|body| matches!(body, Body::System(_) | Body::Formula(_)));
        (problem.goal == Goal::Compressed && options.engine != Engine::Graph && may_help)
            .then(|| Plan { finds_any_witness: true, ..Plan::new(Start::WithLeader, 8) })
    }

    fn run(&self, context: &Context) -> Result<()> {
        let sizes = context.interval();
        let plain = Problem { goal: Goal::Lasso, ..context.problem().clone() };
        let bound = LengthBound::of(&plain);
        let expanded = expand(&plain, |part| !part.closed, &context.meter)?;
        let inner = counting_steps(context, expanded.problem(), bound);
        let lengths = inner.interval();
        let offer = |trace: Trace| {
            let folded = Witness::Compressed(fold(&trace, &context.meter)?);
            sizes.offer(expanded.lift(folded), Method::Folding);
            lengths.offer(trace.into(), Method::Unrolling);
            Ok(())
        };
        narrow(&inner, expanded.problem(), Stride::Near, offer, drop)?;
        if lengths.outcome(Duration::ZERO)?.status == Status::None {
            sizes.refute(Method::Unrolling);
        } else {
            sizes.raise(bound.least_size(lengths.lower()), Method::Unrolling);
        }
        Ok(())
    }
}

/// A context for a search by length, on this job's meter. That passes its lower bounds on as they
/// rise, and ends it with the search by size.
fn counting_steps(context: &Context, problem: &Problem, bound: LengthBound) -> Context {
    let options = context.options().clone();
    let longest = options.max_length.map(|size| bound.longest(size));
    let interval = Interval::new(problem, longest);
    let search = Arc::new(Search { interval, options, witness_finders: 1.into() });
    let inner = Context { search, meter: context.meter.clone(), interest: Interest::default() };
    let search = Arc::clone(&inner.search);
    let interest = Rc::clone(&inner.interest);
    context.continue_while(move |sizes| {
        sizes.raise(bound.least_size(search.interval.lower()), Method::Unrolling);
        if sizes.is_stopped() {
            search.interval.stop_unsettled();
        }
        let goes_on = interest.take();
        let is_wanted = goes_on.as_ref().is_none_or(|goes_on| goes_on());
        interest.set(goes_on);
        is_wanted
    });
    inner
}
