//! Unrolls a problem into clauses. The pages under `encodings/` give the reasons.

mod acceptance;
mod alternating;
mod circuit;
mod closed;
mod formula;
mod frame;
pub mod gates;
mod nondeterministic;
mod obligations;
mod open;
mod ranks;

use crate::base::error::{Error, Result};
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::Diagrams;
use crate::model::logic::Guard;
use crate::model::problem::{Body, Part, Problem};
use crate::model::witness::{Run, Trace};
use crate::sat::cnf::{Cnf, Lit};
use frame::Frame;

/// Names the clauses that a problem and a bound get, and certificates record it. It rises with each
/// release that changes any of them, be it here, in a reader or in the numbering of gates.
pub const REVISION: u64 = 1;

/// The value of a literal in a model.
pub type Values<'a> = &'a mut dyn FnMut(Lit) -> bool;

/// The clauses of one part.
trait PartEncoder {
    /// Adds the clauses of the frame's newest position.
    fn extend(&mut self, frame: &mut Frame) -> Metered<()>;

    /// Adds the clauses that, under `active`, make position `bound` the loop start again.
    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit);

    fn run(&self, _bound: usize, _values: Values) -> Run {
        Run::Free
    }
}

/// One set of clauses that serves every bound, in any order.
pub struct Unrolling {
    frame: Frame,
    parts: Vec<Box<dyn PartEncoder>>,
}

impl Unrolling {
    /// Open circuits and concurrent automata must have been expanded.
    pub fn new(problem: &Problem, meter: &Meter) -> Result<Self> {
        let mut frame = Frame::new(problem, meter);
        let mut diagrams = Diagrams::new(&problem.logic, meter);
        let parts = problem.parts.iter().map(|part| encoder(part, &mut frame.cnf, &mut diagrams));
        Ok(Self { parts: parts.collect::<Result<_>>()?, frame })
    }

    pub fn cnf(&mut self) -> &mut Cnf {
        &mut self.frame.cnf
    }

    /// Adds positions until there are at least `length`.
    pub fn extend_to(&mut self, length: usize) -> Metered<()> {
        while self.frame.len() < length {
            self.frame.advance()?;
            self.parts.iter_mut().try_for_each(|part| part.extend(&mut self.frame))?;
        }
        self.frame.account()
    }

    /// Under `active`, the clauses have a model exactly if a lasso of length `bound` exists.
    pub fn close(&mut self, bound: usize, active: Lit) -> Metered<()> {
        self.extend_to(bound)?;
        let last = bound.checked_sub(1).map_or(Lit::FALSE, |last| self.in_loop(last));
        self.frame.cnf.implies(&[active], [last]);
        if bound > 0 {
            self.parts.iter().for_each(|part| part.close(&mut self.frame.cnf, bound, active));
        }
        self.frame.account()
    }

    pub fn in_loop(&self, position: usize) -> Lit {
        self.frame.positions[position].in_loop
    }

    /// The literal of a guard at the newest position.
    pub fn newest(&mut self, guard: Guard) -> Lit {
        self.frame.guard(guard)
    }

    pub fn trace(&self, bound: usize, values: Values) -> Trace {
        let positions = &self.frame.positions[..bound];
        let letters = positions.iter().map(|position| position.letter(values)).collect();
        let loop_start = positions.iter().take_while(|position| !values(position.in_loop)).count();
        Trace::new(
            letters,
            loop_start,
            self.parts.iter().map(|part| part.run(bound, values)).collect(),
        )
    }
}

fn encoder(part: &Part, cnf: &mut Cnf, diagrams: &mut Diagrams) -> Result<Box<dyn PartEncoder>> {
    let obligations = match (&part.body, part.closed) {
        (Body::Automaton(automaton), true) => {
            return Ok(Box::new(closed::Path::new(automaton, cnf)));
        }
        (Body::System(circuit), true) => return Ok(Box::new(circuit::Latches::new(circuit, cnf))),
        (Body::Formula(formula), _) => {
            return Ok(Box::new(formula::Subformulas::new(formula, cnf, &diagrams.meter)?));
        }
        (Body::Automaton(automaton), _) if !automaton.is_alternating() => {
            nondeterministic::obligations(automaton, cnf, diagrams)?
        }
        (Body::Automaton(automaton), _) => {
            alternating::obligations(&part.name, automaton, false, diagrams)?
        }
        (Body::Complement(automaton), _) => {
            alternating::obligations(&part.name, automaton, true, diagrams)?
        }
        (Body::System(_) | Body::Concurrent(_), _) => {
            return Err(Error::Internal(format!("{} reached the encoder unexpanded", part.name)));
        }
    };
    Ok(Box::new(open::Layers::new(obligations, cnf)))
}
