//! The searches that decide whether there is a lasso at all, where no product can be listed.

use crate::base::error::Result;
use crate::model::bounds::Method;
use crate::model::problem::{Body, Goal, Problem};
use crate::search::interval::Interval;
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::options::{Engine, Options};
use crate::symbolic::induction::{self, Argument};

/// Formulas mostly have a short lasso, and then all turns of these jobs are lost. So they are short.
const FORMULA_TURN_TICKS: u64 = 400_000;
const SYSTEM_TURN_TICKS: u64 = 800_000;

/// The rounds can rise for very long where a lasso exists, so they end here once no job is left
/// that finds the shortest.
const ROUNDS_ALONE: usize = 64;

/// Diagrams mostly answer within a second or never. So they have long turns at first, and then only
/// while they are ahead of the unrolling.
fn diagram_turn(interval: &Interval, work: u64) -> u64 {
    let is_promising = work < 50_000_000 || interval.proved_by() == Method::Diagrams;
    if is_promising { 2_500_000 } else { 600_000 }
}

/// Proves `none`, or finds some lasso, by one argument. It ends once a lasso is known, unless
/// it can find the shortest.
pub struct InductionJob(pub Argument);

impl Job for InductionJob {
    fn name(&self) -> &'static str {
        match self.0 {
            Argument::Counting => "the search for an invariant",
            Argument::Descent => "the search for a chain of invariants",
            Argument::Diagrams => "the search on decision diagrams",
        }
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        let has_system = problem.has(|body| matches!(body, Body::System(_)));
        let has_formula = problem.has(|body| matches!(body, Body::Formula(_)));
        let is_all_open = !problem.parts.iter().any(|part| part.closed);
        // On formulas alone the graph engine mostly answers, and should not share its thread with all.
        let is_worthwhile =
            has_system || has_formula && is_all_open && self.0 == Argument::Counting;
        let turn = match self.0 {
            Argument::Diagrams => diagram_turn,
            _ if has_system => |_: &Interval, _| SYSTEM_TURN_TICKS,
            _ => |_: &Interval, _| FORMULA_TURN_TICKS,
        };
        (is_worthwhile && problem.goal != Goal::Prefix && options.engine != Engine::Graph)
            .then(|| Plan { turn, ..Plan::new(Start::WithLeader, 2) })
    }

    fn run(&self, context: &Context) -> Result<()> {
        let has_lengths =
            self.0 == Argument::Diagrams && induction::keeps_lassos(context.problem());
        if !has_lengths {
            context.continue_while(|interval| interval.upper().is_none());
        }
        let may_try = |rounds| rounds <= ROUNDS_ALONE || context.search.may_find_witness();
        induction::decide(context.problem(), self.0, &context.meter, context.interval(), &may_try)
    }
}
