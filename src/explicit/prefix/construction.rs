//! Makes the observers of the open parts.
//!
//! An assumption is observed for whether it can still be met, and any other part for whether it
//! can still fail. Where an automaton for that outcome can be had, its states with an empty
//! language are dropped, and then the outcome is possible exactly while some state is left.

use std::sync::Arc;

use super::observer::{Observer, Test};
use super::{complement, outcomes};
use crate::base::meter::{Meter, Metered};
use crate::explicit::product::live::live_automaton;
use crate::lower::diagrams::Diagrams;
use crate::lower::prefix::independent_conjuncts;
use crate::model::automaton::Automaton;
use crate::model::logic::Guard;
use crate::model::problem::{Body, Part, Problem};

/// Makes observers, and collects their guards in the logic of its problem.
pub struct Construction<'a> {
    pub problem: Problem,
    /// Rules out the codes that stand for no symbol.
    pub is_letter: Guard,
    meter: &'a Meter,
}

impl<'a> Construction<'a> {
    /// Concurrent automata must have been expanded.
    pub fn new(problem: &Problem, meter: &'a Meter) -> Self {
        let mut problem = problem.clone();
        let is_letter = problem.alphabet.letter_guard(Arc::make_mut(&mut problem.logic));
        Self { problem, is_letter, meter }
    }

    /// Observers that together watch the part: its outcome is possible while each of theirs is.
    pub fn observers(&mut self, part: &Part) -> Metered<Vec<Observer>> {
        let is_met = part.is_assumption;
        match &part.body {
            Body::Formula(formula) => {
                let mut formula = (**formula).clone();
                if !is_met {
                    formula.negate();
                }
                // Symbols exclude each other, so their conjuncts are never independent.
                let conjuncts = if self.is_letter == Guard::TRUE {
                    independent_conjuncts(&formula, &self.problem.logic)
                } else {
                    vec![formula]
                };
                let bodies = conjuncts.into_iter().map(|formula| Body::Formula(Arc::new(formula)));
                bodies.map(|body| self.of_live_states(body)).collect()
            }
            Body::Automaton(automaton) => Ok(vec![self.of_automaton(automaton, is_met)?]),
            Body::Complement(automaton) => Ok(vec![self.of_automaton(automaton, !is_met)?]),
            Body::System(_) | Body::Concurrent(_) => Ok(Vec::new()),
        }
    }

    /// Observes whether the automaton can still accept or, if `accepted` is false, reject.
    fn of_automaton(&mut self, automaton: &Arc<Automaton>, accepted: bool) -> Metered<Observer> {
        if accepted && !automaton.is_alternating() {
            return self.of_live_states(Body::Automaton(Arc::clone(automaton)));
        } else if !accepted {
            let mut diagrams = Diagrams::new(&self.problem.logic, self.meter);
            let logic = Arc::make_mut(&mut self.problem.logic);
            if let Some(complement) = complement::of_deterministic(automaton, &mut diagrams, logic)?
            {
                return self.of_live_states(Body::Automaton(Arc::new(complement)));
            }
        }
        let test =
            Test::Search { context: self.problem.clone(), is_letter: self.is_letter, accepted };
        Ok(Observer::new(Arc::clone(automaton), test))
    }

    fn of_live_states(&mut self, body: Body) -> Metered<Observer> {
        let alone = outcomes::problem_of(&self.problem, self.is_letter, body);
        let live = live_automaton(&alone, Arc::make_mut(&mut self.problem.logic), self.meter)?;
        Ok(Observer::new(Arc::new(live), Test::AnyState))
    }
}
