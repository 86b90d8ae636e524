//! Cuts a cycle down to its shortest repeating form, and finds the earliest way into it.

use std::rc::Rc;

use super::digraph::{Arc, Digraph};
use super::emptiness::{Emptiness, reaching};
use super::product::Product;
use super::skeleton::Skeleton;
use crate::base::bits::Bits;
use crate::base::meter::Metered;
use crate::base::{Numbering, number};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::witness::Trace;

/// The shortest list of skeleton arcs and letters that, repeated, satisfies these arcs and guards.
pub fn shortest_period(cycle: &[(u32, Bdd)], diagrams: &mut Diagrams) -> Metered<Vec<(u32, Bits)>> {
    'periods: for period in (1..=cycle.len()).filter(|period| cycle.len().is_multiple_of(*period)) {
        let mut folded = cycle[..period].to_vec();
        for (position, &(arc, guard)) in cycle.iter().enumerate().skip(period) {
            let slot = &mut folded[position % period];
            slot.1 = diagrams.and(slot.1, guard)?;
            if slot.0 != arc || slot.1 == Bdd::FALSE {
                continue 'periods;
            }
        }
        return Ok(folded.into_iter().map(|(arc, guard)| (arc, diagrams.witness(guard))).collect());
    }
    Ok(Vec::new())
}

/// The lasso with the shortest stem whose cycle is a rotation of this one, if there is any.
pub fn best_lasso(
    product: &Product,
    skeleton: &Skeleton,
    cycle: &[(u32, Bits)],
    diagrams: &Diagrams,
) -> Metered<Option<Trace>> {
    let meter = &diagrams.meter;
    meter.tick(cycle.iter().map(|(arc, _)| 5 * skeleton.lifts.row(*arc).len()).sum())?;
    let (mut nodes, mut arcs) = (Numbering::default(), Vec::new());
    for (position, (arc, letter)) in cycle.iter().enumerate() {
        for &lift in skeleton
            .lifts
            .row(*arc)
            .iter()
            .filter(|&&lift| diagrams.holds(product.guards[lift as usize], letter))
        {
            let Arc { source, target, marks } = product.graph.arc(lift);
            let source = number(&mut nodes, (source, position));
            arcs.push(Arc {
                source,
                target: number(&mut nodes, (target, (position + 1) % cycle.len())),
                marks,
            });
        }
    }
    let laps = Digraph::new(
        nodes.len(),
        arcs.iter().copied(),
        Rc::clone(&product.graph.mark_sets),
        product.graph.acceptance.clone(),
    );
    let accepting =
        Emptiness::new(&laps, meter).components(laps.all_arcs().collect(), &laps.acceptance)?;
    let entries = nodes.iter().zip(reaching(&laps, &accepting)).filter(|(_, accepts)| *accepts);
    Ok(entries.map(|(node, _)| *node).min().map(|(state, position)| {
        let rotated = cycle[position..].iter().chain(&cycle[..position]);
        let steps = rotated.map(|(arc, letter)| (skeleton.lifts.row(*arc)[0], letter.clone()));
        product.trace(product.stem(state, diagrams), steps.collect())
    }))
}
