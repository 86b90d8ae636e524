//! Asks the graph engine whether an automaton accepts, or rejects, any word at all.

use std::cell::Cell;
use std::sync::Arc;

use crate::base::bits::Marks;
use crate::base::ids::State;
use crate::base::meter::{Halt, Meter, Metered};
use crate::explicit::engine::Engine;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::bounds::{Bounds, Method};
use crate::model::logic::Guard;
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::witness::Witness;

/// The problem that asks for a word of letters that satisfy `is_letter`, which meets this alone.
pub fn problem_of(context: &Problem, is_letter: Guard, body: Body) -> Problem {
    let mut letters = AutomatonBuilder::default();
    letters.start(State::FIRST);
    letters.edge(State::FIRST, is_letter, State::FIRST, &Marks::default());
    let alphabet = Part::automaton("the alphabet", false, letters.finish(Acceptance::TRUE));
    let part = Part { body, ..alphabet.clone() };
    Problem { goal: Goal::Lasso, ..context.with_parts(vec![alphabet, part]) }
}

/// Whether the automaton accepts some word of letters that satisfy `is_letter` or, if `accepted`
/// is false, rejects one. `context` gives the alphabet and the logic.
pub fn is_possible(
    context: &Problem,
    is_letter: Guard,
    automaton: Automaton,
    accepted: bool,
    meter: &Meter,
) -> Metered<bool> {
    let automaton = Arc::new(automaton);
    let body = if accepted { Body::Automaton(automaton) } else { Body::Complement(automaton) };
    let problem = problem_of(context, is_letter, body);
    let existence = Existence::default();
    meter.scratch(|| {
        if let Some(mut engine) = Engine::new(&problem, &existence, meter)? {
            engine.find_short_run()?;
            engine.finish()?;
        }
        Ok(())
    })?;
    // The engine ends without a word only where it has given up.
    existence.0.get().ok_or(Halt::OutOfWork)
}

/// Bounds that close on the first lasso, whatever its length.
#[derive(Default)]
struct Existence(Cell<Option<bool>>);

impl Bounds for Existence {
    fn lower(&self) -> usize {
        1
    }

    fn ceiling(&self) -> Option<usize> {
        self.0.get().map(|_| 1)
    }

    fn offer(&self, _witness: Witness, _method: Method) {
        self.0.set(Some(true));
    }

    fn propose(&self, _candidate: Witness, _method: Method) {}

    fn raise(&self, _lower: usize, _method: Method) {}

    fn refute(&self, _method: Method) {
        self.0.set(self.0.get().or(Some(false)));
    }
}
