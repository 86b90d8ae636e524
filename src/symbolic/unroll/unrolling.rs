//! The frame and the encoders of all parts together.

use super::circuit::WholeSystem;
use super::closed::Path;
use super::formula::Subformulas;
use super::frame::Frame;
use super::open::Layers;
use super::part::PartEncoder;
use super::reduced::ReducedSystem;
use super::{alternating, nondeterministic};
use crate::base::error::{Error, Result};
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::Diagrams;
use crate::model::logic::Guard;
use crate::model::problem::{Body, Part, Problem};
use crate::model::witness::{Run, Trace};
use crate::sat::Backend;
use crate::sat::cnf::{Cnf, Lit, Values};

/// One set of clauses that serves every bound, in any order.
pub struct Unrolling {
    frame: Frame,
    parts: Vec<Box<dyn PartEncoder>>,
    /// The literal of the latest [`Self::close`].
    active: Lit,
    meter: Meter,
}

impl Unrolling {
    /// The problem as it was read. Open systems and concurrent automata must have been expanded.
    pub fn new(problem: &Problem, meter: &Meter) -> Result<Self> {
        Self::with_encoders(problem, meter, encoder)
    }

    /// Like [`Self::new`], with closed transition systems simplified and some of their clauses held
    /// back. Its models count only through [`Self::solve`].
    pub fn reduced(problem: &Problem, meter: &Meter) -> Result<Self> {
        Self::with_encoders(problem, meter, |part, cnf, diagrams| match &part.body {
            Body::System(system) if part.closed => {
                Ok(Box::new(ReducedSystem::new(problem, system, cnf, meter)?))
            }
            _ => encoder(part, cnf, diagrams),
        })
    }

    fn with_encoders(
        problem: &Problem,
        meter: &Meter,
        encoder: impl Fn(&Part, &mut Cnf, &mut Diagrams) -> Result<Box<dyn PartEncoder>>,
    ) -> Result<Self> {
        let mut frame = Frame::new(problem, meter);
        let mut diagrams = Diagrams::new(&problem.logic, meter);
        let parts = problem.parts.iter().map(|part| encoder(part, &mut frame.cnf, &mut diagrams));
        let parts = parts.collect::<Result<_>>()?;
        Ok(Self { frame, parts, active: Lit::FALSE, meter: meter.clone() })
    }

    /// The clauses so far.
    pub fn cnf(&mut self) -> &mut Cnf {
        &mut self.frame.cnf
    }

    /// Adds positions until there are at least `length`.
    pub fn extend_to(&mut self, length: usize) -> Metered<()> {
        while self.frame.len() < length {
            self.frame.advance()?;
            for part in &mut self.parts {
                part.extend(&mut self.frame)?;
            }
        }
        self.frame.account()
    }

    /// Under `active`, the clauses have a model exactly if a lasso of length `bound` exists.
    pub fn close(&mut self, bound: usize, active: Lit) -> Metered<()> {
        self.extend_to(bound)?;
        self.active = active;
        let last = bound.checked_sub(1).map_or(Lit::FALSE, |last| self.in_loop(last));
        self.frame.cnf.implies(&[active], [last]);
        if bound > 0 {
            for part in &self.parts {
                part.close(&mut self.frame.cnf, bound, active);
            }
        }
        self.frame.account()
    }

    /// A lasso of the length that was closed last, under assumptions that include its literal. The
    /// solver gets all new clauses, and those that were held back as far as its models need them.
    /// `propose` is given the longer lassos that turn up on the way, which may be wrong.
    pub fn solve(
        &mut self,
        solver: &mut dyn Backend,
        bound: usize,
        assumptions: &[Lit],
        propose: &mut dyn FnMut(Trace),
    ) -> Result<Option<Trace>> {
        loop {
            solver.load(&mut self.frame.cnf, &self.meter)?;
            if !solver.solve(assumptions)? {
                return Ok(None);
            }
            let values = &mut |literal| solver.holds(literal);
            let trace = self.trace(bound, values);
            let Some(part) = self.refine(bound, values)? else { return Ok(Some(trace)) };
            if trace.path.runs.iter().filter(|&run| *run != Run::Free).count() == 1
                && let Some(longer) = self.parts[part].continued(&trace, values)?
            {
                propose(longer);
            }
        }
    }

    /// Adds clauses that were held back and that the model breaks. Gives the index of their part, if
    /// there were any.
    fn refine(&mut self, bound: usize, values: Values) -> Metered<Option<usize>> {
        for (index, part) in self.parts.iter_mut().enumerate() {
            if part.refine(&mut self.frame, bound, self.active, values)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// True from the loop start on.
    pub fn in_loop(&self, position: usize) -> Lit {
        self.frame.positions[position].in_loop
    }

    /// The literal of a guard at the newest position.
    pub fn newest(&mut self, guard: Guard) -> Lit {
        self.frame.guard(guard)
    }

    /// The lasso that a model of this bound stands for.
    pub fn trace(&self, bound: usize, values: Values) -> Trace {
        let positions = &self.frame.positions[..bound];
        let letters = positions.iter().map(|position| position.letter(values)).collect();
        let runs = self.parts.iter().map(|part| part.run(bound, values)).collect();
        Trace::new(letters, self.frame.loop_start(bound, values), runs)
    }
}

/// The encoder for the kind of the part.
fn encoder(part: &Part, cnf: &mut Cnf, diagrams: &mut Diagrams) -> Result<Box<dyn PartEncoder>> {
    let obligations = match (&part.body, part.closed) {
        (Body::Automaton(automaton), true) => return Ok(Box::new(Path::new(automaton, cnf))),
        (Body::System(system), true) => return Ok(Box::new(WholeSystem::new(system, cnf))),
        (Body::Formula(formula), _) => {
            return Ok(Box::new(Subformulas::new(formula, cnf, &diagrams.meter)?));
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
    Ok(Box::new(Layers::new(obligations, cnf)))
}
