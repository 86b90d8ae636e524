//! A lasso with a guarantee, in polynomial time (Ehlers 2010).

use crate::base::error::Result;
use crate::explicit;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::Problem;
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::model::witness::Witness;
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::listing::expand;
use crate::search::options::Options;

/// A tour where Theorem 5 of that paper applies, and else Theorem 7.
pub struct ApproximateJob {
    /// The lasso is at most this to the power of the shortest length.
    pub base: f64,
}

impl Job for ApproximateJob {
    fn name(&self) -> &'static str {
        "the graph engine"
    }

    fn plan(&self, _: &Problem, _: &Options) -> Option<Plan> {
        Some(Plan::new(Start::Leads { head_start: u64::MAX }, 1))
    }

    fn run(&self, context: &Context) -> Result<()> {
        let interval = context.interval();
        let expanded = expand(context.problem(), |_| true, &context.meter)?;
        let lifted = LiftedBounds::new(interval, &expanded);
        let bounds = DepthLimited { bounds: &lifted, ceiling: None.into() };
        let Some(mut graph) = explicit::Engine::new(expanded.problem(), &bounds, &context.meter)?
        else {
            return Ok(());
        };
        graph.find_short_run()?;
        let factor = graph.find_tour()?;
        let Some(length) = interval.upper() else { return Ok(()) };
        if let Some(factor) = factor {
            interval
                .promise(format!("at most {factor} times the shortest (Ehlers 2010, Theorem 5)"));
            interval.raise(length.div_ceil(factor), Method::Tour);
            return Ok(());
        }
        // If no lasso is as short as the logarithm, the one at hand is good enough.
        let depth = ((length as f64).ln() / self.base.ln()).ceil() as usize;
        bounds.ceiling.set(Some(depth.saturating_add(1)));
        let searched = graph.search_profiles();
        if searched.is_ok() || interval.is_closed() {
            let base = self.base;
            interval.promise(format!(
                "at most {base}^n, where n is the shortest (Ehlers 2010, Theorem 7)"
            ));
        }
        Ok(searched?)
    }
}

/// Bounds under which an engine takes no interest in anything from some length on.
struct DepthLimited<'a> {
    bounds: &'a dyn Bounds,
    ceiling: std::cell::Cell<Option<usize>>,
}

impl Bounds for DepthLimited<'_> {
    fn lower(&self) -> usize {
        self.bounds.lower()
    }

    fn ceiling(&self) -> Option<usize> {
        self.bounds.ceiling().into_iter().chain(self.ceiling.get()).min()
    }

    fn offer(&self, witness: Witness, method: Method) {
        self.bounds.offer(witness, method);
    }

    fn propose(&self, candidate: Witness, method: Method) {
        self.bounds.propose(candidate, method);
    }

    fn raise(&self, lower: usize, method: Method) {
        self.bounds.raise(lower, method);
    }

    fn refute(&self, method: Method) {
        self.bounds.refute(method);
    }
}
