//! Turns "the shortest cycle" into "the shortest lasso", for an engine that needs padding.
//!
//! Keep only the accepting cycles of the product, make every state initial, and let each letter
//! also spell what the closed parts do. A stem is then of no use, so the shortest witness of that
//! one automaton is a shortest cycle.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::entry::best_lasso;
use crate::base::bits::{Letter, width_of};
use crate::base::ids::{EdgeId, Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::Edge;
use crate::explicit::product::{Product, Quotient};
use crate::lower::diagrams::Diagrams;
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::Logic;
use crate::model::problem::{Alphabet, Goal, Part, Problem};
use crate::model::witness::Trace;

/// A problem whose shortest lasso is as long as the shortest cycle of another.
pub struct CycleProblem {
    pub problem: Problem,
    product: Product,
    quotient: Quotient,
    diagrams: Diagrams,
    /// The variables from here on spell an edge of the quotient.
    letter_width: u32,
}

impl CycleProblem {
    /// `None` if some part stays out of the product. Circuits must have been expanded.
    pub fn new(original: &Problem, meter: &Meter) -> Metered<Option<Self>> {
        if original.parts.iter().any(Part::is_game) {
            return Ok(None);
        }
        let mut diagrams = Diagrams::new(&original.logic, meter);
        let product = Product::new(original, &mut diagrams)?;
        let quotient = Quotient::of_closed_parts(&product, Goal::Cycle, meter)?;
        let letter_width = original.alphabet.width();
        let edge_width = width_of(quotient.graph.edge_count().saturating_sub(1));
        let mut logic = Logic::default();
        let mut written = FxHashMap::default();
        let mut builder = AutomatonBuilder::default();
        for lift in product.graph.edge_ids().filter(|&lift| product.cyclic[lift]) {
            let Some(under) = quotient.edge_under[lift].get() else { continue };
            meter.tick(10 + edge_width.index())?;
            let letters = diagrams.to_guard(product.guards[lift], &mut logic, &mut written);
            let code = logic.code(Variable::from_raw(letter_width), edge_width, under.index());
            let Edge { source, target, .. } = product.graph.edge(lift);
            let marks = product.graph.marks(lift).clone();
            builder.edge(source, logic.and(letters, code), target, &marks);
        }
        for state in product.graph.states() {
            builder.start(state);
        }
        let cycles = builder.finish(product.graph.condition.clone().into());
        let variable_count = letter_width + edge_width;
        let propositions = vec![String::new(); variable_count.index()];
        let problem = Problem {
            alphabet: Arc::new(Alphabet { propositions, symbols: Vec::new() }),
            logic: Arc::new(logic),
            variable_count,
            parts: vec![Part::automaton("the product's cycles", false, cycles)],
            goal: Goal::Lasso,
        };
        Ok(Some(Self { problem, product, quotient, diagrams, letter_width }))
    }

    /// A lasso of the original problem with the cycle of this witness, if that is one.
    pub fn lift(&self, witness: &Trace) -> Metered<Option<Trace>> {
        let step = |letter: &Letter| {
            let code =
                letter.iter().filter_map(|variable| variable.raw().checked_sub(self.letter_width));
            let edge = EdgeId::from_raw(code.map(|bit| 1 << bit).sum());
            (edge, letter.iter().filter(|&variable| variable.raw() < self.letter_width).collect())
        };
        let cycle: Vec<_> = witness.path.letters[witness.loop_start..].iter().map(step).collect();
        if cycle.iter().any(|(edge, _)| edge.index() >= self.quotient.graph.edge_count()) {
            return Ok(None);
        }
        best_lasso(&self.product, &self.quotient, &cycle, &self.diagrams)
    }
}
