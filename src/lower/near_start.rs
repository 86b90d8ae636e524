//! The part of a large system that lies near its start.
//!
//! A lasso of n steps leaves only states that fewer than n steps reach. So if the states closer than
//! some radius keep their edges, all lassos up to that length are still there. Most counterexamples
//! are short, and then the rest of the system is never looked at.

use std::sync::Arc;

use crate::base::ids::{EdgeId, Id, IdVec, State};
use crate::base::index::Index;
use crate::base::meter::{Meter, Metered};
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Body, Problem};
use crate::model::witness::{Run, Witness};

/// A problem about lassos in which one closed automaton has been cut, and its bounds.
pub struct NearStart<'a> {
    pub problem: Problem,
    /// The bounds of the whole problem.
    whole: &'a dyn Bounds,
    /// The index of the part that was cut.
    part: usize,
    /// No lasso of at most this length was lost.
    radius: usize,
    /// The number that each edge has in the whole automaton.
    origins: IdVec<EdgeId, EdgeId>,
}

impl<'a> NearStart<'a> {
    /// Cuts `automaton`, which is that of this closed part, at the greatest radius that leaves at
    /// most so many edges.
    pub fn new(
        problem: &Problem,
        part: usize,
        automaton: &Automaton,
        most_edges: usize,
        whole: &'a dyn Bounds,
        meter: &Meter,
    ) -> Metered<Self> {
        let mut near =
            Self { problem: problem.clone(), whole, part, radius: 0, origins: IdVec::new() };
        let cut = near.cut(automaton, most_edges, meter)?;
        near.problem.parts[part].body = Body::Automaton(Arc::new(cut));
        near.problem.parts[part].machine = None;
        Ok(near)
    }

    /// Copies one layer of states after the other. They are numbered as they are met, so the edges
    /// come in the order of their sources, and keep the numbers that they get here.
    fn cut(&mut self, whole: &Automaton, most_edges: usize, meter: &Meter) -> Metered<Automaton> {
        let mut builder = AutomatonBuilder::default();
        let mut states = Index::default();
        for start in &whole.initial {
            builder.start(State::from_raw(states.number(start.state().raw().into())));
        }
        let original = |states: &Index, at: usize| State::from_raw(states.keys()[at] as u32);
        let mut layer = 0..states.len();
        // No lasso that is still of interest leaves a state further out.
        while !layer.is_empty() && self.whole.ceiling().is_none_or(|it| self.radius + 1 < it) {
            let edges: usize =
                layer.clone().map(|at| whole.edges.row(original(&states, at)).len()).sum();
            meter.tick(layer.len())?;
            if self.origins.len() + edges > most_edges {
                break;
            }
            meter.tick(4 * edges)?;
            for source in layer.clone() {
                for (number, edge) in whole.numbered_edges(original(&states, source)) {
                    let target = State::from_raw(states.number(edge.target.state().raw().into()));
                    builder.edge(State::at(source), edge.guard, target, whole.marks(edge));
                    self.origins.push(number);
                }
            }
            layer = layer.end..states.len();
            self.radius += 1;
        }
        Ok(builder.finish(whole.acceptance.clone()))
    }

    /// The witness with the edges of the whole automaton.
    fn lift(&self, mut witness: Witness) -> Witness {
        if let Some(Run::Edges(edges)) = witness.path_mut().map(|path| &mut path.runs[self.part]) {
            for edge in edges {
                *edge = self.origins[*edge];
            }
        }
        witness
    }
}

/// What is proved of the cut problem holds of the whole only up to the radius.
impl Bounds for NearStart<'_> {
    fn lower(&self) -> usize {
        self.whole.lower()
    }

    fn ceiling(&self) -> Option<usize> {
        self.whole.ceiling().into_iter().chain([self.radius + 1]).min()
    }

    fn offer(&self, witness: Witness, method: Method) {
        self.whole.offer(self.lift(witness), method);
    }

    fn propose(&self, candidate: Witness, method: Method) {
        self.whole.propose(self.lift(candidate), method);
    }

    fn raise(&self, lower: usize, method: Method) {
        self.whole.raise(lower.min(self.radius + 1), method);
    }

    fn refute(&self, method: Method) {
        self.whole.raise(self.radius + 1, method);
    }
}
