//! Some accepting cycle, quickly: walk to one missing mark after another.

use super::digraph::Digraph;
use super::product::Product;
use crate::base::bits::Bits;
use crate::base::meter::{Meter, Metered};
use crate::model::acceptance::Acceptance;

/// In the nearest component. The product must not be empty.
pub fn cycle(product: &Product, meter: &Meter) -> Metered<Vec<u32>> {
    cycle_in(
        &product.graph,
        product.components.iter().min_by_key(|arcs| arcs[0]).map_or(&[], Vec::as_slice),
        meter,
    )
}

pub fn cycle_in(graph: &Digraph, component: &[u32], meter: &Meter) -> Metered<Vec<u32>> {
    let inside: Bits = component.iter().copied().collect();
    let mut missing = enough_marks(&graph.acceptance, &graph.marks_on(component).0, meter)?;
    let home = graph.arc(component[0]).source;
    let (mut cycle, mut state) = (Vec::new(), home);
    while cycle.is_empty() || state != home || !missing.is_empty() {
        meter.tick(component.len())?;
        let wanted = |arc| {
            if missing.is_empty() {
                graph.arc(arc).target == home
            } else {
                graph.marks(arc).meets(&missing)
            }
        };
        let Some(path) = graph.path(state, |arc| inside.contains(arc), wanted) else { break };
        for arc in path {
            (state, missing) = (graph.arc(arc).target, missing.without(graph.marks(arc)));
            cycle.push(arc);
        }
    }
    Ok(cycle)
}

/// Marks that make a cycle accepting, whichever of the `present` ones it meets besides.
fn enough_marks(acceptance: &Acceptance, present: &Bits, meter: &Meter) -> Metered<Bits> {
    let condition = acceptance.rewritten(&|atom| match *atom {
        Acceptance::Fin(mark) => Acceptance::constant(!present.contains(mark)),
        _ => atom.clone(),
    });
    let mut enough = condition.mentioned().inf.intersection(present);
    for mark in enough.without(&condition.demanded().inf).iter() {
        meter.tick(present.len())?;
        enough.remove(mark);
        if !condition.holds(&enough) {
            enough.insert(mark);
        }
    }
    Ok(enough)
}
