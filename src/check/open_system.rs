//! Whether an open transition system has a fair run on a word, in however many laps.

use rustc_hash::FxHashMap;

use super::assignments::{Settled, settling};
use super::cycles::reaches_accepting_cycle;
use super::simulation::Moment;
use super::terms::TermReplay;
use super::word::Word;
use crate::base::bits::{Bits, Letter, Marks};
use crate::base::ids::{Id, Mark};
use crate::model::acceptance::Acceptance::{self, Fin, Inf};
use crate::model::logic::Logic;
use crate::model::system::TransitionSystem;

/// Explores the pairs of a state and a position of the word.
pub fn accepts(word: &Word, system: &TransitionSystem) -> bool {
    let steps = Steps::new(word.logic, system);
    let successors = |(latches, position, is_first): &(Bits, usize, bool)| {
        let moves = steps.steps(latches, &word.letters[*position], *is_first).into_iter();
        moves.map(|(next, marks)| ((next, word.after(*position), false), marks)).collect()
    };
    let initial = steps.initial_states().into_iter().map(|latches| (latches, 0, true));
    reaches_accepting_cycle(initial, successors, &steps.fairness())
}

/// The steps of a system, state by state.
pub struct Steps<'a> {
    logic: &'a Logic,
    system: &'a TransitionSystem,
    terms: Option<TermReplay<'a>>,
}

impl<'a> Steps<'a> {
    /// The system's guards must be those of `logic`.
    pub fn new(logic: &'a Logic, system: &'a TransitionSystem) -> Self {
        Self { logic, system, terms: TermReplay::of(system) }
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
    pub fn from(&self, latches: &Bits, letter: &Letter) -> Vec<(Bits, Marks)> {
        self.steps(latches, letter, false)
    }

    /// Like [`Self::from`]. A step counts only if the model's own terms, where it has them, agree.
    fn steps(&self, latches: &Bits, letter: &Letter, is_first: bool) -> Vec<(Bits, Marks)> {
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
            (next, marks.map(Mark::from_raw).collect())
        };
        let terms_agree = |values: &Settled| {
            let Some(terms) = &self.terms else { return true };
            let choices =
                values.true_variables().iter().filter_map(|set| system.choice_of(set)).collect();
            let moment = Moment { latches: latches.clone(), letter: letter.clone(), choices };
            let mut now = moment.signals(self.logic, system);
            terms.check_step(is_first, |guard| now.holds(guard)).is_ok()
        };
        settling(self.logic, given, &required, &asked).filter(terms_agree).map(step).collect()
    }

    /// One mark for each justice signal, and then two for each pair of compassion.
    pub fn fairness(&self) -> Acceptance {
        let justice = self.system.justice.len();
        let pairs = (0..self.system.compassion.len()).map(|pair| Mark::at(justice + 2 * pair));
        let compassion =
            pairs.map(|enabled| Acceptance::any([Fin(enabled), Inf(enabled.following())]));
        Acceptance::all(Mark::first(justice).map(Inf).chain(compassion))
    }
}
