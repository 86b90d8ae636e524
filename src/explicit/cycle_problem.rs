//! Turns "the shortest cycle" into "the shortest lasso", for an engine that needs padding.
//!
//! Keep only the accepting cycles of the product, make every state initial, and let each letter
//! also spell what the closed parts do. A stem is then of no use, so the shortest witness of that
//! one automaton is a shortest cycle.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::entry::best_lasso;
use super::product::Product;
use super::skeleton::Skeleton;
use crate::base::bits::{Bits, width_of};
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::Diagrams;
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::Logic;
use crate::model::problem::{Alphabet, Goal, Part, Problem};
use crate::model::witness::Trace;

pub struct CycleProblem {
    pub problem: Problem,
    product: Product,
    skeleton: Skeleton,
    diagrams: Diagrams,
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
        let skeleton = Skeleton::of_closed_parts(&product, Goal::Cycle, meter)?;
        let (letter_width, track_width) =
            (original.alphabet.width(), width_of(skeleton.graph.arc_count().saturating_sub(1)));
        let (mut logic, mut written, mut builder) =
            (Logic::default(), FxHashMap::default(), AutomatonBuilder::default());
        for arc in product.graph.all_arcs().filter(|&arc| product.cyclic[arc as usize]) {
            meter.tick(10 + track_width as usize)?;
            let letters = diagrams.to_guard(product.guards[arc as usize], &mut logic, &mut written);
            let track =
                logic.code(letter_width, track_width, skeleton.arc_over[arc as usize] as usize);
            let ends = product.graph.arc(arc);
            builder.edge(
                ends.source,
                logic.and(letters, track),
                ends.target,
                product.graph.marks(arc),
            );
        }
        (0..product.graph.state_count() as u32).for_each(|state| builder.start(state));
        let variable_count = letter_width + track_width;
        let problem = Problem {
            alphabet: Arc::new(Alphabet {
                propositions: vec![String::new(); variable_count as usize],
                symbols: Vec::new(),
            }),
            logic: Arc::new(logic),
            variable_count,
            parts: vec![Part::automaton(
                "the product's cycles",
                false,
                builder.finish(product.graph.acceptance.clone()),
            )],
            goal: Goal::Lasso,
        };
        Ok(Some(Self { problem, product, skeleton, diagrams, letter_width }))
    }

    /// A lasso of the original problem with the cycle of this witness, if that is one.
    pub fn lift(&self, witness: &Trace) -> Metered<Option<Trace>> {
        let step = |letter: &Bits| {
            let track = letter
                .iter()
                .filter_map(|variable| variable.checked_sub(self.letter_width))
                .map(|bit| 1u32 << bit)
                .sum();
            (track, letter.iter().filter(|&variable| variable < self.letter_width).collect())
        };
        let cycle: Vec<(u32, Bits)> =
            witness.path.letters[witness.loop_start..].iter().map(step).collect();
        if cycle.iter().any(|&(track, _)| track as usize >= self.skeleton.graph.arc_count()) {
            return Ok(None);
        }
        best_lasso(&self.product, &self.skeleton, &cycle, &self.diagrams)
    }
}
