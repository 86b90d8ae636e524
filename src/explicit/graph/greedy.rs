//! Some accepting cycle, quickly: walk to one missing mark after another.

use super::condition::Condition;
use super::marked::Graph;
use crate::base::bits::{IdSet, Marks};
use crate::base::ids::EdgeId;
use crate::base::meter::{Meter, Metered};

/// An accepting cycle through the first state of an accepting component.
pub fn cycle_in(graph: &Graph, component: &[EdgeId], meter: &Meter) -> Metered<Vec<EdgeId>> {
    let inside: IdSet<EdgeId> = component.iter().copied().collect();
    let (present, _) = graph.marks_on(component);
    let mut missing = enough_marks(&graph.condition, &present, meter)?;
    let home = graph.edge(component[0]).source;
    let mut state = home;
    let mut cycle = Vec::new();
    while cycle.is_empty() || state != home || !missing.is_empty() {
        meter.tick(component.len())?;
        let wanted = |edge| {
            if missing.is_empty() {
                graph.edge(edge).target == home
            } else {
                graph.marks(edge).meets(&missing)
            }
        };
        let Some(path) = graph.path(state, |edge| inside.contains(edge), wanted) else { break };
        for edge in path {
            state = graph.edge(edge).target;
            missing = missing.without(graph.marks(edge));
            cycle.push(edge);
        }
    }
    Ok(cycle)
}

/// Marks that make a cycle accepting, whichever of the `present` ones it meets besides.
fn enough_marks(condition: &Condition, present: &Marks, meter: &Meter) -> Metered<Marks> {
    let condition = condition.fearing(present);
    let mut enough = condition.inf_marks().intersection(present);
    for mark in enough.without(&condition.required()).iter() {
        meter.tick(present.len())?;
        enough.remove(mark);
        if !condition.holds(&enough) {
            enough.insert(mark);
        }
    }
    Ok(enough)
}
