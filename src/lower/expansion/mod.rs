//! Expands transition systems and concurrent automata into automata, one state for each
//! configuration that can be reached.

mod concurrent;
mod evaluation;
mod graph;
mod initial;
mod system;

use std::sync::Arc;

use crate::base::meter::{Meter, Metered};
use crate::model::problem::{Body, Part, Problem};
use crate::model::reduction::Reduction;
use crate::model::witness::{Run, Witness};
pub use graph::Extent;
use graph::StateGraph;
use system::Origin;

/// A problem in which some parts were replaced by automata.
#[derive(Clone)]
pub struct Expanded {
    pub problem: Problem,
    /// For each part that was a closed transition system, the way back to its latches.
    origins: Vec<Option<Arc<Origin>>>,
}

impl Expanded {
    /// Expands the parts that `wanted` selects.
    ///
    /// For the goal of a prefix, the automaton of a transition system is read on finite words: its
    /// prefixes are the paths whose last edge has mark 0. That is every edge unless the system has
    /// a bad state. A step that has no successor leads to a state without edges.
    pub fn new(problem: &Problem, wanted: impl Fn(&Part) -> bool, meter: &Meter) -> Metered<Self> {
        Self::within(problem, wanted, Extent::WHOLE, meter)
    }

    /// Like [`Self::new`], but lists each transition system only to this extent. So it says
    /// nothing of witnesses that are longer than the horizon.
    pub fn within(
        problem: &Problem,
        wanted: impl Fn(&Part) -> bool,
        extent: Extent,
        meter: &Meter,
    ) -> Metered<Self> {
        let mut expanded = problem.clone();
        let mut origins = vec![None; problem.parts.len()];
        for (index, part) in problem.parts.iter().enumerate().filter(|(_, part)| wanted(part)) {
            let automaton = match &part.body {
                Body::System(system) => {
                    let graph =
                        StateGraph::new(problem, Arc::make_mut(&mut expanded.logic), extent, meter);
                    let (automaton, origin) = system::expand(problem, system, graph)?;
                    origins[index] = part.closed.then(|| Arc::new(origin));
                    automaton
                }
                Body::Concurrent(automaton) => {
                    let graph = StateGraph::new(
                        problem,
                        Arc::make_mut(&mut expanded.logic),
                        Extent::WHOLE,
                        meter,
                    );
                    concurrent::expand(problem, automaton, graph)?
                }
                _ => continue,
            };
            expanded.parts[index].body = Body::Automaton(Arc::new(automaton));
        }
        Ok(Self { problem: expanded, origins })
    }
}

impl Reduction for Expanded {
    fn problem(&self) -> &Problem {
        &self.problem
    }

    fn keeps_lengths(&self) -> bool {
        true
    }

    fn lift(&self, mut witness: Witness) -> Witness {
        let Some(path) = witness.path_mut() else { return witness };
        for (index, run) in path.runs.iter_mut().enumerate() {
            if let Run::Edges(edges) = run
                && let Body::Automaton(automaton) = &self.problem.parts[index].body
                && let Some(origin) = &self.origins[index]
                && let Some(latches) = origin.run(automaton, edges, &path.letters)
            {
                *run = latches;
            }
        }
        witness
    }
}
