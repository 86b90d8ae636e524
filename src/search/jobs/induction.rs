//! The searches that decide whether there is a lasso at all, where no product can be listed.

use crate::base::error::Result;
use crate::model::problem::{Body, Goal, Problem};
use crate::search::job::{Context, Job, Plan, Start, Turns};
use crate::search::options::{Engine, Options};
use crate::symbolic::induction::{self, Argument};

/// Most queries have a short lasso, and then all turns of these jobs are lost. So they are short.
const TURNS: Turns = Turns::Even(400_000);
/// Diagrams are tried only on small circuits. There they mostly answer within a second or two, or
/// never, so their first turns are long.
const DIAGRAM_TURNS: Turns =
    Turns::Falling { first: 5_000_000, until: 150_000_000, later: 700_000 };

/// The rounds can rise for very long where a lasso exists, so they end here once no job is left
/// that finds the shortest.
const ROUNDS_ALONE: usize = 64;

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
        let turns = if self.0 == Argument::Diagrams { DIAGRAM_TURNS } else { TURNS };
        (is_worthwhile && problem.goal != Goal::Prefix && options.engine != Engine::Graph)
            .then(|| Plan { turns, ..Plan::new(Start::WithLeader, 2) })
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
