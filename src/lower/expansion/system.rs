//! Expands a transition system. The bits of a state are the latches that are set.
//!
//! In each state, the letters and hidden choices are split into the regions that agree on the next
//! state and on the marks. Each region is an edge, whose guard forgets the choices. Lifting a run
//! finds them again, step by step.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::evaluation::{Evaluation, conjunction};
use super::graph::StateGraph;
use super::initial;
use crate::base::bits::{Bits, Letter, Marks};
use crate::base::ids::{EdgeId, Id, Mark, State};
use crate::base::meter::{Halt, Meter, Metered};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::regions;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;
use crate::model::logic::{Guard, Logic};
use crate::model::problem::{Goal, Problem};
use crate::model::system::TransitionSystem;
use crate::model::witness::Run;

/// The automaton of the system, and what is needed to lift its runs.
pub fn expand(
    problem: &Problem,
    system: &Arc<TransitionSystem>,
    mut graph: StateGraph,
) -> Metered<(Automaton, Origin)> {
    initial::add_states(&problem.logic, system, &mut graph)?;
    let mut steps = Steps::new(&problem.logic, system, problem.goal);
    let letter: Letter = problem.alphabet.variables().collect();
    let mut projections = FxHashMap::default();
    let meter = graph.diagrams.meter.clone();
    for source in (0..).map(State::from_raw) {
        let Some(state) = graph.state(source) else { break };
        let edges = || steps.from(&state, None, &mut graph.diagrams);
        for step in meter.attempt(graph.extent.ticks_per_state, edges)?.ok_or(Halt::OutOfWork)? {
            let letters = match system.choices.is_empty() {
                true => step.region,
                false => graph.diagrams.project(step.region, &letter, &mut projections)?,
            };
            graph.edge(source, letters, step.target, &step.marks)?;
        }
    }
    let (automaton, states) = graph.finish(acceptance(system, problem.goal));
    let needed = if system.choices.is_empty() { automaton.initial.len() } else { states.len() };
    let origin = Origin {
        logic: Arc::clone(&problem.logic),
        system: Arc::clone(system),
        goal: problem.goal,
        states: states.into_iter().take(needed).collect(),
    };
    Ok((automaton, origin))
}

/// The signals that marks stand for: each justice signal, then the two of each compassion pair.
fn marked_signals(system: &TransitionSystem) -> impl Iterator<Item = Guard> {
    let pairs = system.compassion.iter().flat_map(|pair| [pair.enabled, pair.taken]);
    system.justice.iter().map(|signal| signal.guard).chain(pairs)
}

/// The condition on the marks of [`marked_signals`], or on the one mark of prefixes.
fn acceptance(system: &TransitionSystem, goal: Goal) -> Acceptance {
    if goal == Goal::Prefix {
        return Acceptance::Inf(Mark::FIRST);
    }
    let first_pair = system.justice.len() as u32;
    let pairs = (first_pair..).step_by(2).take(system.compassion.len());
    let pairs = pairs.map(|enabled| {
        Acceptance::any([
            Acceptance::Fin(Mark::from_raw(enabled)),
            Acceptance::Inf(Mark::from_raw(enabled + 1)),
        ])
    });
    Acceptance::all((0..first_pair).map(Mark::from_raw).map(Acceptance::Inf).chain(pairs))
}

/// The letters and choices that lead from one state to the same target with the same marks.
struct Step {
    region: Bdd,
    target: Bits,
    marks: Marks,
}

/// Computes the steps from one state after another.
///
/// For prefixes, a state has two bits beyond the latches: whether the bad state has been met, and
/// whether the path has ended with a step that has no successor.
struct Steps<'a> {
    system: &'a TransitionSystem,
    goal: Goal,
    /// The invariants, the transition constraints, the next latches and the marked signals.
    evaluation: Evaluation,
}

impl<'a> Steps<'a> {
    fn new(logic: &Logic, system: &'a TransitionSystem, goal: Goal) -> Self {
        let mut guards: Vec<_> = system.constraints().map(|signal| signal.guard).collect();
        guards.extend(system.latches.iter().map(|latch| latch.next));
        match goal {
            Goal::Prefix => guards.push(system.bad.as_ref().map_or(Guard::TRUE, |bad| bad.guard)),
            _ => guards.extend(marked_signals(system)),
        }
        Self { system, goal, evaluation: Evaluation::new(logic, guards) }
    }

    /// The steps from the state, on the given letter or on all.
    fn from(
        &mut self,
        state: &Bits,
        letter: Option<&Letter>,
        diagrams: &mut Diagrams,
    ) -> Metered<Vec<Step>> {
        let system = self.system;
        let latch_count = system.latches.len() as u32;
        let has_met_bad = latch_count;
        let has_ended = latch_count + 1;
        if state.contains(has_ended) {
            return Ok(Vec::new());
        }
        let fixed = |variable| match system.latch_of(variable) {
            Some(latch) => Some(state.contains(latch)),
            None if system.choice_of(variable).is_some() => None,
            None => letter.map(|letter| letter.contains(variable)),
        };
        let mut functions = self.evaluation.under(diagrams, fixed)?;
        let last = functions.len().saturating_sub(1);
        if state.contains(has_met_bad) {
            functions[last] = Bdd::TRUE;
        }
        let (invariants, rest) = functions.split_at(system.invariants.len());
        let (transitions, outputs) = rest.split_at(system.transitions.len());
        let possible = conjunction(diagrams, invariants)?;
        let continues = conjunction(diagrams, transitions)?;
        let allowed = diagrams.and(possible, continues)?;

        // The output after the latches is the bad state, if there is one: the target remembers it.
        let remembers_bad = self.goal == Goal::Prefix && system.bad.is_some();
        let state_width = latch_count + u32::from(remembers_bad);
        let mut steps = Vec::new();
        for (region, high) in regions(diagrams, outputs, allowed)? {
            let target = high.iter().filter(|&output| output < state_width).collect();
            let marks = high
                .iter()
                .filter_map(|output| output.checked_sub(latch_count))
                .map(Mark::from_raw)
                .collect();
            steps.push(Step { region, target, marks });
        }
        if self.goal == Goal::Prefix {
            let region = conjunction(diagrams, &[possible, !continues, functions[last]])?;
            if region != Bdd::FALSE {
                steps.push(Step {
                    region,
                    target: Bits::single(has_ended),
                    marks: Marks::single(Mark::FIRST),
                });
            }
        }
        Ok(steps)
    }
}

/// The system that an automaton was expanded from.
pub struct Origin {
    logic: Arc<Logic>,
    system: Arc<TransitionSystem>,
    goal: Goal,
    /// The bits of each state; of the initial ones only, if the system has no choices.
    states: Vec<Bits>,
}

impl Origin {
    /// The run of the system that takes these edges on these letters, if they are a path.
    pub fn run(&self, automaton: &Automaton, edges: &[EdgeId], letters: &[Letter]) -> Option<Run> {
        let first_state = automaton.source(*edges.first()?);
        let start = self.states.get(first_state.index())?.clone();
        if self.system.choices.is_empty() {
            return Some(Run::Latches { start, choices: Vec::new() });
        }
        // These diagrams are cofactors of those that the expansion has built within its limits.
        let mut diagrams = Diagrams::new(&self.logic, &Meter::new(usize::MAX, |_| true));
        let mut steps = Steps::new(&self.logic, &self.system, self.goal);
        let mut choices = Vec::new();
        for (&index, letter) in edges.iter().zip(letters) {
            let edge = automaton.edge(index);
            let source = &self.states[automaton.source(index).index()];
            let target = &self.states[edge.target.state().index()];
            let possible = steps.from(source, Some(letter), &mut diagrams).ok()?;
            let step = possible
                .iter()
                .find(|step| step.target == *target && step.marks == *automaton.marks(edge))?;
            let set = diagrams.witness(step.region);
            choices
                .push(set.iter().filter_map(|variable| self.system.choice_of(variable)).collect());
        }
        Some(Run::Latches { start, choices })
    }
}
