//! Picks the check for each part.

use super::pieces::PiecedLasso;
use super::runs::Runner;
use super::{alternation, formula};
use crate::base::bits::{Bits, Letter};
use crate::base::ids::State;
use crate::base::meter::{Halt, Meter, Metered};
use crate::check::concurrent::flattened;
use crate::check::lasso::replay_lasso;
use crate::check::open_system::Steps;
use crate::model::automaton::Automaton;
use crate::model::logic::{Logic, Valuation};
use crate::model::problem::{Body, Part, Problem};
use crate::model::system::TransitionSystem;
use crate::model::witness::{CompressedLasso, Trace};

/// Squaring follows each state on its own, and can take exponential time in the marks or under
/// alternation. Where the steps are at hand, it gets so many ticks before they are used instead.
const SQUARING_TICKS: u64 = 100_000;
const SQUARING_TICKS_PER_STEP: u64 = 200;

/// Says why `lasso` is not one of `problem`, if it is not.
pub fn replay(problem: &Problem, lasso: &CompressedLasso) -> Result<(), String> {
    judge(problem, lasso, &Meter::new(usize::MAX, |_| true))
        .unwrap_or_else(|_| Err("the replay ran out of memory".into()))
}

/// Like [`replay`], under limits. A claim can stand for more states than could ever be visited.
pub fn judge(
    problem: &Problem,
    lasso: &CompressedLasso,
    meter: &Meter,
) -> Metered<Result<(), String>> {
    let pieces = match PiecedLasso::new(&lasso.stem, &lasso.cycle) {
        Ok(pieces) => pieces,
        Err(cause) => return Ok(Err(cause)),
    };
    if lasso.expanded.as_ref().is_some_and(|trace| !is_expansion(trace, lasso, problem)) {
        return Ok(Err("the steps are not those that the powers stand for".into()));
    }
    for (index, part) in problem.parts.iter().enumerate() {
        let by_squaring = || meter.scratch(|| holds(&problem.logic, part, &pieces, meter));
        let verdict = |holds: bool| if holds { Ok(()) } else { Err(complaint(part)) };
        let checked = match &lasso.expanded {
            None => verdict(by_squaring()?),
            // The run of a closed part is shown to the user, so it is that run that must be right.
            Some(trace) if part.closed || matches!(part.body, Body::Concurrent(_)) => {
                step_by_step(problem, index, trace)
            }
            Some(trace) => {
                let ticks = SQUARING_TICKS + SQUARING_TICKS_PER_STEP * trace.len() as u64;
                match meter.attempt(ticks, by_squaring) {
                    Ok(Some(holds)) => verdict(holds),
                    Ok(None) | Err(Halt::OutOfMemory) => step_by_step(problem, index, trace),
                    Err(halt) => return Err(halt),
                }
            }
        };
        if checked.is_err() {
            return Ok(checked);
        }
    }
    Ok(Ok(()))
}

/// Whether the trace has the letters that the descriptions stand for, and a run for each part.
fn is_expansion(trace: &Trace, lasso: &CompressedLasso, problem: &Problem) -> bool {
    let Some((stem, cycle)) = trace.path.letters.split_at_checked(trace.loop_start) else {
        return false;
    };
    let halves = [(stem, &lasso.stem), (cycle, &lasso.cycle)];
    trace.path.runs.len() == problem.parts.len()
        && halves.iter().all(|(letters, description)| {
            description.expanded_len() == letters.len() as u64 && description.expanded() == *letters
        })
}

/// The ordinary replay, for one part.
fn step_by_step(problem: &Problem, index: usize, trace: &Trace) -> Result<(), String> {
    let runs = vec![trace.path.runs[index].clone()];
    let alone = Trace::new(trace.path.letters.clone(), trace.loop_start, runs);
    replay_lasso(&problem.with_parts(vec![problem.parts[index].clone()]), &alone)
}

/// Why a part turns the lasso down.
fn complaint(part: &Part) -> String {
    let cause = match part.body {
        _ if part.closed => "no run reads the stem and is back in its state after one fair cycle",
        Body::Complement(_) => "the word is accepted, but must not be",
        Body::Formula(_) => "the word does not meet it",
        Body::System(_) => "no fair run reads the word",
        Body::Automaton(_) | Body::Concurrent(_) => "the word is not accepted",
    };
    format!("{}: {cause}", part.name)
}

/// Whether a part does on the lasso what it must.
fn holds(logic: &Logic, part: &Part, lasso: &PiecedLasso, meter: &Meter) -> Metered<bool> {
    match &part.body {
        Body::Automaton(automaton) => automaton_reads(logic, automaton, part.closed, lasso, meter),
        Body::Complement(automaton) => Ok(!automaton_reads(logic, automaton, false, lasso, meter)?),
        Body::Formula(formula) => formula::satisfies(logic, formula, lasso, meter),
        Body::System(system) => system_reads(logic, system, part.closed, lasso, meter),
        Body::Concurrent(automaton) => {
            let mut logic = logic.clone();
            let automaton = flattened(&mut logic, automaton);
            automaton_reads(&logic, &automaton, false, lasso, meter)
        }
    }
}

fn automaton_reads(
    logic: &Logic,
    automaton: &Automaton,
    closed: bool,
    lasso: &PiecedLasso,
    meter: &Meter,
) -> Metered<bool> {
    if automaton.is_alternating() {
        return alternation::accepts(logic, automaton, lasso, meter);
    }
    let step = |&state: &State, letter: &Letter| {
        let edges = automaton.edges.row(state);
        meter.tick(10 * edges.len())?;
        let mut now = Valuation::new(logic, |variable| letter.contains(variable));
        let enabled = edges.iter().filter(|edge| now.holds(edge.guard));
        Ok(enabled.map(|edge| (edge.target.state(), automaton.marks(edge).clone())).collect())
    };
    let initial = automaton.initial.iter().map(|start| start.state()).collect();
    let runner = Runner { initial, step: &step, acceptance: &automaton.acceptance };
    if closed { runner.closes(lasso, meter) } else { runner.accepts(lasso, meter) }
}

fn system_reads(
    logic: &Logic,
    system: &TransitionSystem,
    closed: bool,
    lasso: &PiecedLasso,
    meter: &Meter,
) -> Metered<bool> {
    let steps = Steps::new(logic, system);
    let step = |latches: &Bits, letter: &Letter| {
        let ends = steps.from(latches, letter);
        meter.tick((1 + ends.len()) * logic.len())?;
        Ok(ends)
    };
    let runner =
        Runner { initial: steps.initial_states(), step: &step, acceptance: &steps.fairness() };
    if closed { runner.closes(lasso, meter) } else { runner.accepts(lasso, meter) }
}
