//! Finds the shortest witness, and says what a finite view would add to a lasso's answer.

use std::sync::Arc;
use std::time::Duration;

use crate::base::error::Result;
use crate::base::stack::on_large_stack;
use crate::base::text::counted;
use crate::explicit::prefix;
use crate::model::acceptance::Acceptance;
use crate::model::problem::{Body, Goal, Measure, Part, Problem};
use crate::model::witness::Witness;
use crate::query::Query;
use crate::query::fairness::stuttering_warning;
use crate::report::Answer;
use crate::search::{self, Known, Options, Outcome, Status};

/// What each job may spend on a hint after `none`, which may have taken no time at all: a few
/// milliseconds. Ticks, unlike seconds, give the same hint on every run.
const HINT_TICKS: u64 = 300_000;

/// After a search that reached its limit, a moment more is not felt.
const LATE_HINT_TICKS: u64 = 30_000_000;
const LATE_HINT_TIME: Duration = Duration::from_millis(250);

/// What may be spent on finding the step from which a lasso's violation is certain.
const MARK_TICKS: u64 = 100_000;

const NO_LASSO_INSIDE: &str = "no lasso inside the constraint violates the property, so this answer is about finite traces (the measure prefix)";

impl Query {
    /// Looks for the shortest witness. Reaching a limit is no error: the answer is then undecided.
    pub fn solve(&self, options: &Options) -> Result<Answer> {
        self.solve_from(options, Known::default())
    }

    /// Like [`Self::solve`], from what is known already.
    pub(crate) fn solve_from(&self, options: &Options, known: Known) -> Result<Answer> {
        let options = options.started();
        let had_time = options.limit_reached().is_none();
        let mut answer = Answer::new(self, search::solve(&self.problem, &options, known)?);
        if let Some(trace) = answer.witness().and_then(Witness::trace) {
            let runs = self.problem.parts.iter().zip(&trace.path.runs);
            answer.warnings =
                runs.filter_map(|(part, run)| stuttering_warning(part, run)).collect();
        }
        let Some(finite) = self.about_prefixes() else { return Ok(answer) };
        if let Some(witness) = answer.witness() {
            answer.certain_from = certain_from(&self.problem, witness, &options);
        } else if self.prefix_if_none && answer.status() == Status::None {
            let mut prefix = finite.solve(&options)?;
            if prefix.status() != Status::None {
                prefix.warnings.push(NO_LASSO_INSIDE.into());
                return Ok(prefix);
            }
        } else if had_time {
            answer.warnings.extend(hint(&finite, &answer.outcome, &options)?);
        }
        Ok(answer)
    }

    /// The same query under the measure prefix, if this one asks for a lasso that is a violation.
    fn about_prefixes(&self) -> Option<Self> {
        let parts = &self.problem.parts;
        let has_property = parts.iter().any(|part| !part.closed && !part.is_assumption);
        // Under the other measures, the systems are not just the closed parts.
        let is_violation = if self.has_system {
            self.measure == Measure::Lasso
        } else {
            self.request.has_spec() && self.measure == Measure::Word
        };
        if !(has_property && is_violation) {
            return None;
        }
        let mut finite = self.clone();
        finite.measure = Measure::Prefix;
        finite.problem = Arc::new(Problem { goal: Goal::Prefix, ..(*self.problem).clone() });
        Some(finite)
    }
}

/// The step from which the lasso's violation is certain, if there is one and it is cheap to find.
fn certain_from(problem: &Problem, witness: &Witness, options: &Options) -> Option<usize> {
    let trace = witness.trace()?;
    if problem.has(|body| matches!(body, Body::Concurrent(_))) {
        return None;
    }
    let found = on_large_stack(|| {
        let meter = options.for_side_search().meter();
        let ticks = MARK_TICKS + 100 * trace.len() as u64;
        Ok(meter.attempt(ticks, || prefix::certain_from(problem, trace, &meter))?)
    });
    found.ok().flatten().flatten()
}

/// A warning, if no lasso was found but a bad prefix is cheap to find.
fn hint(finite: &Query, lassos: &Outcome, options: &Options) -> Result<Option<String>> {
    let options = options.for_side_search();
    let options = match lassos.status {
        Status::None if every_prefix_goes_on(&finite.problem) => return Ok(None),
        Status::None => options.work_limit(HINT_TICKS).threads(1),
        _ => options.work_limit(LATE_HINT_TICKS).timeout(LATE_HINT_TIME),
    };
    let outcome = search::solve(&finite.problem, &options, Known::default())?;
    Ok(outcome.best.map(|(prefix, _)| {
        let steps = counted(prefix.cost(Goal::Prefix), "step");
        format!("a finite trace of {steps} already violates the property; --measure prefix shows the shortest")
    }))
}

/// Whether it is plain that each bad prefix is the start of a lasso, so that `none` covers them.
fn every_prefix_goes_on(problem: &Problem) -> bool {
    let goes_on = |part: &Part| match &part.body {
        Body::Automaton(automaton) => {
            let mut states = automaton.states();
            automaton.acceptance == Acceptance::TRUE
                && states.all(|state| !automaton.edges.row(state).is_empty())
        }
        Body::System(system) => {
            // The invariants that tie atoms to signals never stop the system.
            system.constraints().count() == system.observed.len()
                && system.justice.is_empty()
                && system.compassion.is_empty()
        }
        _ => false,
    };
    let restricting: Vec<_> =
        problem.parts.iter().filter(|part| part.closed || part.is_assumption).collect();
    match restricting[..] {
        [] => true,
        [system] => system.closed && goes_on(system),
        _ => false,
    }
}
