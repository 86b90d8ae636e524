//! Whether an open transition system has a fair run on a word, in however many laps.

use rustc_hash::FxHashMap;

use super::assignments::{Settled, settling};
use super::cycles::reaches_accepting_cycle;
use super::word::Word;
use crate::base::bits::Bits;
use crate::model::acceptance::Acceptance::{self, Fin, Inf};
use crate::model::logic::Logic;
use crate::model::system::TransitionSystem;

/// Explores the pairs of a state and a position of the word.
pub fn accepts(word: &Word, system: &TransitionSystem) -> bool {
    let steps = Steps::new(word.logic, system);
    let successors = |(latches, position): &(Bits, usize)| {
        let moves = steps.from(latches, &word.letters[*position]).into_iter();
        moves.map(|(next, marks)| ((next, word.after(*position)), marks)).collect()
    };
    let initial = steps.initial_states().into_iter().map(|latches| (latches, 0));
    reaches_accepting_cycle(initial, successors, &steps.fairness())
}

/// The steps of a system, state by state.
pub struct Steps<'a> {
    logic: &'a Logic,
    system: &'a TransitionSystem,
}

impl<'a> Steps<'a> {
    /// The system's guards must be those of `logic`.
    pub fn new(logic: &'a Logic, system: &'a TransitionSystem) -> Self {
        Self { logic, system }
    }

    /// The latches that are set in each initial state.
    pub fn initial_states(&self) -> Vec<Bits> {
        let system = self.system;
        let latches = system.latches.iter();
        let resets = latches.clone().filter_map(|latch| Some((latch.variable, latch.reset?)));
        let required: Vec<_> = system.initial.iter().map(|signal| signal.guard).collect();
        let mut states = Vec::new();
        for values in settling(self.logic, resets.collect(), &required, &[]) {
            // A latch that no condition has asked about starts either way.
            let mut completions = vec![Bits::default()];
            for (index, latch) in (0..).zip(latches.clone()) {
                let set = completions.iter().map(|state| state.union(&Bits::single(index)));
                let set: Vec<_> = set.collect();
                match values.variables.get(&latch.variable) {
                    Some(false) => {}
                    Some(true) => completions = set,
                    None => completions.extend(set),
                }
            }
            states.extend(completions);
        }
        states
    }

    /// The next latches and the marks of [`Self::fairness`], for each choice that is allowed.
    pub fn from(&self, latches: &Bits, letter: &Bits) -> Vec<(Bits, Bits)> {
        let system = self.system;
        let required: Vec<_> = system.constraints().map(|signal| signal.guard).collect();
        let nexts = system.latches.iter().map(|latch| latch.next);
        let justice = system.justice.iter().map(|signal| signal.guard);
        let compassion = system.compassion.iter().flat_map(|pair| [pair.enabled, pair.taken]);
        let asked: Vec<_> = nexts.chain(justice).chain(compassion).collect();
        let mut given = FxHashMap::default();
        for variable in self.logic.support(required.iter().chain(&asked).copied()).iter() {
            if let Some(latch) = system.latch_of(variable) {
                given.insert(variable, latches.contains(latch));
            } else if system.choice_of(variable).is_none() {
                given.insert(variable, letter.contains(variable));
            }
        }
        let latch_count = system.latches.len() as u32;
        let step = |values: Settled| {
            let next = values.asked.iter().filter(|&index| index < latch_count).collect();
            let marks = values.asked.iter().filter_map(|index| index.checked_sub(latch_count));
            (next, marks.collect())
        };
        settling(self.logic, given, &required, &asked).map(step).collect()
    }

    /// One mark for each justice signal, and then two for each pair of compassion.
    pub fn fairness(&self) -> Acceptance {
        let justice = self.system.justice.len() as u32;
        let pairs = (0..self.system.compassion.len() as u32).map(|pair| justice + 2 * pair);
        let compassion = pairs.map(|enabled| Acceptance::any([Fin(enabled), Inf(enabled + 1)]));
        Acceptance::all((0..justice).map(Inf).chain(compassion))
    }
}
