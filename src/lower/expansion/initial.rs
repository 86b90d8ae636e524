//! Lists the initial states of a transition system, without trying those that are ruled out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluation::{Evaluation, conjunction};
use super::graph::StateGraph;
use crate::base::bits::{Bits, IdSet};
use crate::base::ids::Variable;
use crate::base::meter::Metered;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::logic::{Gate, Guard, Logic};
use crate::model::system::{Signal, TransitionSystem};

/// The invariants only spare states that have no edge, so their diagram may not cost much.
const INVARIANT_TICKS: u64 = 2_000_000;

/// Adds the initial states to the graph, by following the paths of their decision diagram.
pub fn add_states(logic: &Logic, system: &TransitionSystem, graph: &mut StateGraph) -> Metered<()> {
    let fixed = fixed_latches(logic, system);
    let allowed = allowed_states(logic, system, &fixed, &mut graph.diagrams)?;
    let set = (0..).zip(&fixed).filter(|(_, value)| **value == Some(true));
    let always_set: Bits = set.map(|(latch, _)| latch).collect();
    let free: Vec<u32> =
        (0..).zip(&fixed).filter(|(_, value)| value.is_none()).map(|(latch, _)| latch).collect();
    // Each entry has values for the first `decided` free latches, and what is asked of the rest.
    let mut pending = vec![(0, always_set, allowed)];
    while let Some((decided, state, rest)) = pending.pop() {
        graph.diagrams.meter.tick(1)?;
        if rest == Bdd::FALSE {
            continue;
        }
        let Some(&latch) = free.get(decided) else {
            graph.start(state)?;
            continue;
        };
        let (low, high) = graph.diagrams.cofactors(rest, system.latches[latch as usize].variable);
        pending.push((decided + 1, state.union(&Bits::single(latch)), high));
        pending.push((decided + 1, state, low));
    }
    Ok(())
}

/// For each latch, the value that its reset or a conjunct of an initial condition gives it.
/// Fixing these first keeps a condition such as `x = 0 & y = x` from blowing up.
fn fixed_latches(logic: &Logic, system: &TransitionSystem) -> Vec<Option<bool>> {
    let mut fixed: Vec<_> = system.latches.iter().map(|latch| latch.reset).collect();
    let mut conjuncts = guards(&system.initial);
    let mut visited = FxHashSet::default();
    while let Some(guard) = conjuncts.pop() {
        match logic.gate(guard) {
            Gate::And(a, b) if !guard.is_negated() && visited.insert(guard) => {
                conjuncts.extend([a, b]);
            }
            Gate::Variable(variable) => {
                // A conjunct against an earlier value makes the evaluated condition false.
                if let Some(latch) = system.latch_of(variable) {
                    fixed[latch as usize].get_or_insert(!guard.is_negated());
                }
            }
            _ => {}
        }
    }
    fixed
}

/// What the initial conditions, and if that is cheap the invariants, ask of the free latches.
fn allowed_states(
    logic: &Logic,
    system: &TransitionSystem,
    fixed: &[Option<bool>],
    diagrams: &mut Diagrams,
) -> Metered<Bdd> {
    let value = |variable| system.latch_of(variable).and_then(|latch| fixed[latch as usize]);
    let conditions = Evaluation::new(logic, guards(&system.initial)).under(diagrams, value)?;
    let initial = conjunction(diagrams, &conditions)?;
    if fixed.iter().all(Option::is_some) {
        return Ok(initial);
    }
    let latches: IdSet<Variable> = system.latches.iter().map(|latch| latch.variable).collect();
    let with_a_step = diagrams.meter.clone().attempt(INVARIANT_TICKS, || {
        let mut evaluation = Evaluation::new(logic, guards(&system.invariants));
        let mut allowed = initial;
        for invariant in evaluation.under(diagrams, value)? {
            let satisfiable = diagrams.project(invariant, &latches, &mut FxHashMap::default())?;
            allowed = diagrams.and(allowed, satisfiable)?;
        }
        Ok(allowed)
    })?;
    Ok(with_a_step.unwrap_or(initial))
}

fn guards(signals: &[Signal]) -> Vec<Guard> {
    signals.iter().map(|signal| signal.guard).collect()
}
