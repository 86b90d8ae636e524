//! Cuts a cycle down to its shortest repeating form, and finds the earliest way into it.

use std::rc::Rc;

use crate::base::bits::Letter;
use crate::base::ids::{EdgeId, Interner, State};
use crate::base::meter::Metered;
use crate::explicit::graph::{Edge, Emptiness, Graph, reaching};
use crate::explicit::product::{Product, Quotient};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::witness::Trace;

/// The shortest list of edges and letters that, repeated, satisfies these edges and guards.
pub fn shortest_period(
    cycle: &[(EdgeId, Bdd)],
    diagrams: &mut Diagrams,
) -> Metered<Vec<(EdgeId, Letter)>> {
    'periods: for period in (1..=cycle.len()).filter(|period| cycle.len().is_multiple_of(*period)) {
        let mut lap = cycle[..period].to_vec();
        for (position, &(edge, guard)) in cycle.iter().enumerate().skip(period) {
            let (lap_edge, letters) = &mut lap[position % period];
            *letters = diagrams.and(*letters, guard)?;
            if *lap_edge != edge || *letters == Bdd::FALSE {
                continue 'periods;
            }
        }
        return Ok(lap.into_iter().map(|(edge, guard)| (edge, diagrams.witness(guard))).collect());
    }
    Ok(Vec::new())
}

/// The lasso with the shortest stem whose cycle is a rotation of this cycle of the quotient, if
/// there is any.
///
/// The pairs of a state and a position make a graph of all runs on the repeated cycle. The lasso
/// enters at the nearest pair that reaches an accepting cycle of that graph.
pub fn best_lasso(
    product: &Product,
    quotient: &Quotient,
    cycle: &[(EdgeId, Letter)],
    diagrams: &Diagrams,
) -> Metered<Option<Trace>> {
    let meter = &diagrams.meter;
    meter.tick(cycle.iter().map(|(edge, _)| 5 * quotient.lifts.row(*edge).len()).sum())?;
    let mut pairs = Interner::<State, (State, usize)>::default();
    let mut edges = Vec::new();
    for (position, (edge, letter)) in cycle.iter().enumerate() {
        for &lift in quotient.lifts.row(*edge) {
            if diagrams.holds(product.guards[lift], letter) {
                let Edge { source, target, marks } = product.graph.edge(lift);
                let source = pairs.intern((source, position));
                let target = pairs.intern((target, (position + 1) % cycle.len()));
                edges.push(Edge { source, target, marks });
            }
        }
    }
    let mark_sets = Rc::clone(&product.graph.mark_sets);
    let laps = Graph::new(pairs.len(), &edges, mark_sets, product.graph.condition.clone());
    let accepts = reaching(&laps, &Emptiness::of_graph(&laps, meter)?);
    let entries = laps.states().filter(|&pair| accepts[pair]).map(|pair| pairs[pair]);
    let Some((state, position)) = entries.min() else { return Ok(None) };
    let rotated = cycle[position..].iter().chain(&cycle[..position]);
    let steps = rotated.map(|(edge, letter)| (quotient.some_lift(*edge), letter.clone()));
    Ok(Some(product.trace(product.stem(state, diagrams), steps.collect())))
}
