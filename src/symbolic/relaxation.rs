//! A problem whose transition system has lost what its fair paths do not depend on.
//!
//! Converters to AIGER write a transition relation as free next values and a latch that records a
//! wrong guess, and add a monitor for each property. Nearly all reachable states then differ only
//! in that latch and in the other monitors. Here the latch becomes a constraint again, and the
//! monitors go. Each lasso of the problem is still one of the result, which is checked afresh.

use std::sync::Arc;

use super::circuit::Circuit;
use super::proof::check_weakening;
pub use super::simplify::Keep;
use super::simplify::{Scope, Switch, rebuilt, settle, split, switch_off};
use crate::base::bits::Bits;
use crate::base::error::Result;
use crate::base::ids::Id;
use crate::base::meter::Meter;
use crate::model::logic::Guard;
use crate::model::problem::{Body, Problem};
use crate::model::reduction::Reduction;
use crate::model::system::{Signal, TransitionSystem};
use crate::model::witness::{Run, Witness};

/// Switches cost a pass over the gates for each input, and larger circuits seldom have any.
const MOST_GATES: usize = 20_000;

/// The problem with its first transition system relaxed.
pub struct Relaxation {
    problem: Problem,
    /// The index of that part, and the system as it was.
    original: Option<(usize, Arc<TransitionSystem>)>,
    switches: Vec<Switch>,
    /// The latches, by index, that are now always false.
    dropped: Bits,
}

impl Relaxation {
    /// Whether the problem is small enough to be worth relaxing.
    pub fn is_affordable(problem: &Problem) -> bool {
        problem.logic.len() <= MOST_GATES
    }

    /// A problem without a transition system stays as it is.
    pub fn new(problem: &Problem, keep: Keep, meter: &Meter) -> Result<Self> {
        let mut relaxation = Self {
            problem: problem.clone(),
            original: None,
            switches: Vec::new(),
            dropped: Bits::default(),
        };
        for (index, part) in problem.parts.iter().enumerate() {
            if let Body::System(system) = &part.body {
                let strict = fair_steps(problem, system, meter)?;
                let weak = relaxation.weakened(&strict, keep, meter)?;
                check_weakening(&strict, &weak, meter)?;
                let relaxed = relaxation.system_of(&weak, system);
                relaxation.problem.parts[index].body = Body::System(Arc::new(relaxed));
                relaxation.problem.logic = Arc::new(weak.logic);
                relaxation.original = Some((index, Arc::clone(system)));
                break;
            }
        }
        Ok(relaxation)
    }

    /// Whether no latch was dropped.
    pub fn has_all_latches(&self) -> bool {
        self.dropped.is_empty()
    }

    /// The circuit without the constraints that can be switched off, and with the latches to keep.
    fn weakened(&mut self, strict: &Circuit, keep: Keep, meter: &Meter) -> Result<Circuit> {
        let mut weak = strict.clone();
        for latch in &mut weak.latches {
            for value in [false, true] {
                if strict.constraints.contains(&latch.next.negated_if(!value)) {
                    latch.next = Guard::constant(value);
                    break;
                }
            }
        }
        weak.constraints = split(&mut weak.logic, &strict.constraints);
        self.switches = switch_off(&mut weak, meter)?;
        let kept = meter.scratch(|| rebuilt(&weak, &[], keep, meter))?.latches_by_variable();
        weak.latches.retain(|latch| kept[latch.variable.index()].is_some());
        Ok(weak)
    }

    /// The system with the constraints and next values of the circuit. It keeps all its latches,
    /// so that they keep their numbers, but those that the circuit lacks never change.
    fn system_of(&mut self, weak: &Circuit, system: &TransitionSystem) -> TransitionSystem {
        let signal = |&guard| Signal { name: "a constraint".into(), guard };
        let mut relaxed = system.clone();
        relaxed.invariants.clear();
        relaxed.transitions = weak.constraints.iter().map(signal).collect();
        let kept = weak.latches_by_variable();
        for (index, latch) in (0..).zip(&mut relaxed.latches) {
            if let Some(same) = kept[latch.variable.index()] {
                latch.next = same.next;
            } else {
                latch.next = Guard::FALSE;
                latch.reset = Some(false);
                self.dropped.insert(index);
            }
        }
        relaxed
    }
}

/// The system with constraints that all its fair paths meet. The targets are all that is read
/// beside the constraints and the next values.
fn fair_steps(problem: &Problem, system: &TransitionSystem, meter: &Meter) -> Result<Circuit> {
    let mut circuit = Circuit::new((*problem.logic).clone(), problem.variable_count);
    circuit.add_latches(system);
    circuit.constraints.extend(system.constraints().map(|signal| signal.guard));
    circuit.targets.extend(system.justice.iter().map(|signal| signal.guard));
    if !circuit.targets.is_empty() {
        settle(&mut circuit, Scope::Always, meter)?;
    }
    circuit.targets.extend(system.initial.iter().map(|signal| signal.guard));
    circuit.targets.extend(system.compassion.iter().flat_map(|pair| [pair.enabled, pair.taken]));
    Ok(circuit)
}

impl Reduction for Relaxation {
    fn problem(&self) -> &Problem {
        &self.problem
    }

    fn keeps_lengths(&self) -> bool {
        self.switches.is_empty() && self.has_all_latches()
    }

    /// Sets the switches at every step, and starts the dropped latches at their resets.
    fn lift(&self, mut witness: Witness) -> Witness {
        let (Some(path), Some((part, system))) = (witness.path_mut(), &self.original) else {
            return witness;
        };
        let Run::Latches { start, choices } = &mut path.runs[*part] else { return witness };
        for index in self.dropped.iter() {
            start.set(index, system.latches[index.index()].reset == Some(true));
        }
        for &Switch { input, value } in &self.switches {
            if let Some(choice) = system.choice_of(input) {
                choices.resize(path.letters.len(), Bits::default());
                for step in choices.iter_mut() {
                    step.set(choice, value);
                }
            } else {
                for letter in &mut path.letters {
                    letter.set(input, value);
                }
            }
        }
        witness
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check;
    use crate::model::bounds::Bounds;
    use crate::model::bounds::Method;
    use crate::model::reduction::LiftedBounds;
    use crate::sat::Solver;
    use crate::symbolic::samples::{Record, Sample, unlimited};
    use crate::symbolic::unroll::Unrolling;

    /// A lasso of this length, lifted by the bounds that an engine would report it to.
    fn lifted_lasso(relaxation: &Relaxation, length: usize) -> Option<Witness> {
        let mut unrolling = Unrolling::new(relaxation.problem(), &unlimited()).unwrap();
        let active = unrolling.cnf().fresh();
        unrolling.close(length, active).unwrap();
        let mut solver = Solver::default().start(&unlimited(), None);
        let trace = unrolling.solve(solver.as_mut(), length, &[active], &mut drop).unwrap()?;
        let record = Record::default();
        let bounds = LiftedBounds::new(&record, relaxation);
        bounds.offer(trace.into(), Method::Unrolling);
        assert_eq!(bounds.ceiling().is_some(), !relaxation.keeps_lengths());
        record.witnesses.take().pop()
    }

    /// Lets the choice excuse the transition constraints, and takes it from all else.
    fn add_switch(sample: &mut Sample) {
        let choice = crate::base::ids::Variable::from_raw(Sample::VARIABLES - 1);
        let old = std::mem::take(&mut sample.logic);
        let copies = sample.logic.import(&old, |logic, variable| {
            if variable == choice { Guard::FALSE } else { logic.variable(variable) }
        });
        sample.system.map_guards(|guard| copies.of(guard));
        let switch = sample.logic.variable(choice);
        for transition in &mut sample.system.transitions {
            transition.guard = sample.logic.or(switch, transition.guard);
        }
    }

    #[test]
    fn no_lasso_is_lost_and_exact_ones_replay() {
        let mut random = fastrand::Rng::with_seed(2017);
        let [mut switched, mut dropped, mut exact] = [0; 3];
        for case in 0..400 {
            let mut sample = Sample::new(&mut random);
            if case % 4 < 2 {
                add_switch(&mut sample);
            }
            let problem = sample.problem();
            let keep = [Keep::Cone, Keep::AllLatches][case % 2];
            let relaxation = Relaxation::new(&problem, keep, &unlimited()).unwrap();
            let Some(length) = sample.shortest_lasso() else {
                assert!(!relaxation.keeps_lengths() || lifted_lasso(&relaxation, 8).is_none());
                continue;
            };
            let lasso = lifted_lasso(&relaxation, length).expect("a lasso was lost");
            // No latch copies the switch here, so it changes no length.
            if relaxation.has_all_latches() {
                assert_eq!(check::replay(&problem, &lasso), Ok(()), "case {case}");
                assert!(lifted_lasso(&relaxation, length - 1).is_none(), "case {case}");
            }
            switched += usize::from(!relaxation.switches.is_empty());
            dropped += usize::from(!relaxation.has_all_latches());
            exact += usize::from(relaxation.keeps_lengths());
        }
        assert!(switched > 20 && dropped > 20 && exact > 20, "{switched} {dropped} {exact}");
    }
}
