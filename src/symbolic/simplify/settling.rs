//! Finds signals that settle on every fair path (Claessen and Sörensson 2012, Section IV).
//!
//! A signal that never falls settles. If no step after one with it meets some target, then it
//! settles on false. Each such fact holds from some step on, so it may be assumed for the next
//! ones: the top bit of a counter that only rises settles, then the bit below it, and so on.

use super::two_steps::{Probe, TwoSteps, doubled};
use crate::base::error::Result;
use crate::base::ids::Id;
use crate::base::meter::{Meter, Metered};
use crate::model::logic::{Gate, Guard};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::proof::{Settled, check_settling};

/// Each sample is of two whole steps, so on a larger circuit only the latches are tried.
const MOST_GATES_AS_SIGNALS: usize = 10_000;
/// What is spent on facts that hold at every step, and on all facts: up to half a second.
const ALWAYS_TICKS: u64 = 3_000_000;
const EVENTUALLY_TICKS: u64 = 40_000_000;
/// Preparing two steps takes about so many ticks for each gate.
const TICKS_PER_GATE: u64 = 200;

/// Which facts are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// Latches, or next values, that a fair path never sets, such as one that records a broken
    /// assumption.
    Always,
    /// Also all that holds from some step on.
    Eventually,
}

/// Adds what holds at every step of a fair path to the constraints, and gives what holds from some
/// step on. All of it has been checked afresh.
pub fn settle(circuit: &mut Circuit, scope: Scope, meter: &Meter) -> Result<Vec<Settled>> {
    let ticks = if scope == Scope::Always { ALWAYS_TICKS } else { EVENTUALLY_TICKS };
    let mut facts = Vec::new();
    if TICKS_PER_GATE * (circuit.logic.len() as u64) < ticks {
        meter.scratch(|| meter.attempt(ticks, || find(circuit, scope, &mut facts, meter)))?;
    }
    check_settling(circuit, &facts, meter)?;
    // Such a signal would stay set for ever, at whatever step it came, and rule out its target.
    let always = facts.iter().take_while(|fact| fact.excluded_target.is_some()).count();
    let latches = circuit.latches_by_variable();
    for fact in facts.drain(..always) {
        circuit.constraints.push(!fact.signal);
        if let Gate::Variable(variable) = circuit.logic.gate(fact.signal)
            && let Some(latch) = latches[variable.index()]
        {
            circuit.constraints.push(latch.next.negated_if(!fact.signal.is_negated()));
        }
    }
    Ok(facts)
}

/// Adds facts, each resting on those before it, until no more are found.
fn find(circuit: &Circuit, scope: Scope, facts: &mut Vec<Settled>, meter: &Meter) -> Metered<()> {
    let latches = circuit.latches_by_variable();
    let is_latch = |gate| matches!(gate, Gate::Variable(it) if latches[it.index()].is_some());
    let of_kind = |is_wanted: &dyn Fn(Gate) -> bool| -> Vec<Guard> {
        let gates = (0..circuit.logic.len()).map(Guard::of_gate);
        gates.filter(|&guard| is_wanted(circuit.logic.gate(guard))).collect()
    };
    let mut signals = circuit.targets.clone();
    signals.push(Guard::TRUE);
    signals.extend(of_kind(&is_latch));
    // A latch that is first set by an initial step never falls only as its next value.
    signals.extend(circuit.latches.iter().map(|latch| latch.next));
    let first_gate = signals.len();
    if scope == Scope::Eventually && circuit.logic.len() <= MOST_GATES_AS_SIGNALS {
        signals.extend(of_kind(&|gate| matches!(gate, Gate::And(..))));
    }
    let both_ways = |index: usize| {
        let probe = Probe::now(index);
        [(signals[index], probe), (!signals[index], !probe)].map(|(signal, now)| Candidate {
            signal,
            now,
            known: Known::Nothing,
        })
    };
    let mut of_latches = (circuit.targets.len()..first_gate).flat_map(both_ways).collect();
    let mut of_gates = (first_gate..signals.len()).flat_map(both_ways).collect();

    let double = doubled(circuit, &signals);
    let steps = TwoSteps::new(&double, meter)?;
    let mut finder = Finder { steps, target_count: circuit.targets.len(), facts };
    while finder.pass(&mut of_latches, Scope::Always)? {}
    // A fact about a gate costs an extra latch, and most follow from those about latches.
    while scope == Scope::Eventually
        && (finder.pass(&mut of_latches, scope)? || finder.pass(&mut of_gates, scope)?)
    {}
    Ok(())
}

/// What the facts so far imply about a signal, each more than the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Known {
    Nothing,
    NeverFalls,
    NeverChanges,
    False,
}

struct Candidate {
    signal: Guard,
    now: Probe,
    known: Known,
}

struct Finder<'a> {
    /// Its first signals are the targets.
    steps: TwoSteps<'a>,
    target_count: usize,
    facts: &'a mut Vec<Settled>,
}

impl Finder<'_> {
    /// Tries each candidate once, and says whether a fact was found.
    fn pass(&mut self, candidates: &mut Vec<Candidate>, scope: Scope) -> Metered<bool> {
        let before = self.facts.len();
        for candidate in candidates.iter_mut() {
            candidate.known = self.examine(candidate, scope)?;
        }
        candidates.retain(|candidate| candidate.known != Known::False);
        // A chain of facts may run against the order of the candidates.
        candidates.reverse();
        Ok(self.facts.len() > before)
    }

    /// Records a fact about the signal if there is a new one, and says what is known of it then.
    fn examine(&mut self, candidate: &Candidate, scope: Scope) -> Metered<Known> {
        let Candidate { signal, now, known } = *candidate;
        let next = now.next();
        if known == Known::Nothing && self.steps.is_possible(now, !next)? {
            return Ok(Known::Nothing);
        } else if !self.steps.is_possible(next, next)? {
            return Ok(Known::False);
        }
        for target in 0..self.target_count {
            if !self.steps.is_possible(now, Probe::now(target).next())? {
                self.facts.push(Settled { signal, excluded_target: Some(target) });
                self.steps.add_clause(&[!now]);
                self.steps.add_clause(&[!next]);
                return Ok(Known::False);
            }
        }
        if scope == Scope::Always {
            return Ok(Known::NeverFalls);
        } else if known != Known::NeverChanges && self.steps.is_possible(!now, next)? {
            self.facts.push(Settled { signal, excluded_target: None });
            self.steps.add_clause(&[now, !next]);
        }
        Ok(Known::NeverChanges)
    }
}
