//! The states from which a word can still be accepted.

use rustc_hash::FxHashMap;

use super::trimmed::Product;
use crate::base::bits::Marks;
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::Diagrams;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Logic;
use crate::model::problem::Problem;

/// An automaton that has a path on a finite word exactly if all parts accept some continuation.
///
/// It is the product of the parts, which must be formulas or automata without alternation. Its
/// states are the reachable ones with a nonempty language, so it has none if the language is
/// empty. Its guards are satisfiable, and are added to `logic` over the problem's variables.
pub fn live_automaton(problem: &Problem, logic: &mut Logic, meter: &Meter) -> Metered<Automaton> {
    let mut diagrams = Diagrams::new(&problem.logic, meter);
    let product = Product::new(problem, &mut diagrams)?;
    let mut builder = AutomatonBuilder::default();
    let mut written = FxHashMap::default();
    for state in product.initial_states() {
        builder.start(state);
    }
    for (edge, &guard) in product.graph.edges().iter().zip(product.guards.iter()) {
        meter.tick(4)?;
        let guard = diagrams.to_guard(guard, logic, &mut written);
        builder.edge(edge.source, guard, edge.target, &Marks::default());
    }
    Ok(builder.finish(Acceptance::TRUE))
}
