//! Finds sets of skeleton arcs without which the language is empty.
//!
//! The cycle of every lasso meets each of them, so they can be added to the skeleton as marks.
//! Candidates are the arcs with a literal, with a mark of an open part, or out of one state.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::digraph::{Arc, Digraph};
use super::emptiness::Emptiness;
use super::product::Product;
use super::skeleton::Skeleton;
use super::{allowance, greedy};
use crate::base::bits::Bits;
use crate::base::meter::Metered;
use crate::base::{Numbering, number};
use crate::lower::diagrams::Diagrams;
use crate::model::acceptance::Acceptance;

const MOST_SETS: usize = 64;
/// Where so many states have turned out not to be needed, the others are not tried.
const MOST_MISSES: usize = 4;

/// The skeleton's graph with the sets as further required marks. `cycle` is accepting.
/// `None` if there is no such set.
pub fn mark(
    product: &Product,
    skeleton: &Skeleton,
    cycle: &[u32],
    diagrams: &Diagrams,
) -> Metered<Option<Digraph>> {
    let (graph, meter, mut sets) = (&skeleton.graph, &diagrams.meter, Vec::new());
    meter.attempt(allowance(product, 300), || {
        meter.scratch(|| find(product, skeleton, cycle, diagrams, &mut sets))
    })?;
    if sets.is_empty() {
        return Ok(None);
    }
    let new_marks = (product.closed.mark_count..).take(sets.len());
    let mut mark_sets = Numbering::default();
    let arcs = graph.all_arcs().map(|arc| {
        let met =
            new_marks.clone().zip(&sets).filter(|(_, set)| set.contains(arc)).map(|(mark, _)| mark);
        Arc {
            marks: number(&mut mark_sets, graph.marks(arc).union(&met.collect())),
            ..graph.arc(arc)
        }
    });
    let arcs = arcs.collect_vec();
    let acceptance =
        Acceptance::all(new_marks.map(Acceptance::Inf).chain([graph.acceptance.clone()]));
    Ok(Some(Digraph::of_sorted(
        graph.state_count(),
        arcs,
        Rc::new(mark_sets.into_iter().collect()),
        acceptance,
    )))
}

fn find(
    product: &Product,
    skeleton: &Skeleton,
    cycle: &[u32],
    diagrams: &Diagrams,
    sets: &mut Vec<Bits>,
) -> Metered<()> {
    let meter = &diagrams.meter;
    let under =
        |arcs: &[u32]| arcs.iter().map(|&arc| skeleton.arc_over[arc as usize]).collect::<Bits>();
    let cyclic = product.graph.all_arcs().filter(|&arc| product.cyclic[arc as usize]).collect_vec();
    let mut emptiness = Emptiness::new(&product.graph, meter);
    // A necessary set meets every accepting cycle, so each one found spares later checks.
    let mut accepting = vec![under(cycle)];
    let states = cycle
        .iter()
        .map(|&arc| skeleton.graph.arc(skeleton.arc_over[arc as usize]).source)
        .unique();
    let by_state = states.map(|state| skeleton.graph.arcs_from(state).collect::<Bits>());
    let (likely, mut misses) = (by_literal_or_mark(product, skeleton, &cyclic, diagrams)?, 0);
    for (set, is_state) in
        likely.into_iter().map(|set| (set, false)).chain(by_state.map(|set| (set, true)))
    {
        if misses == MOST_MISSES {
            break;
        }
        meter.tick(set.bytes() / 8 * (sets.len() + accepting.len()) / 8)?;
        let adds_nothing = set.len() == skeleton.graph.arc_count()
            || sets.iter().any(|known| known.is_subset(&set));
        if sets.len() == MOST_SETS || adds_nothing || accepting.iter().any(|arcs| !arcs.meets(&set))
        {
            continue;
        }
        let rest =
            cyclic.iter().copied().filter(|&arc| !set.contains(skeleton.arc_over[arc as usize]));
        match emptiness
            .components(rest.collect(), &product.graph.acceptance)?
            .iter()
            .min_by_key(|arcs| arcs.len())
        {
            Some(component) => {
                accepting.push(under(&greedy::cycle_in(&product.graph, component, meter)?));
                misses += usize::from(is_state);
            }
            None => {
                sets.retain(|known| !set.is_subset(known));
                sets.push(set);
            }
        }
    }
    Ok(())
}

/// Small candidates come first.
fn by_literal_or_mark(
    product: &Product,
    skeleton: &Skeleton,
    cyclic: &[u32],
    diagrams: &Diagrams,
) -> Metered<Vec<Bits>> {
    let mut known = FxHashMap::default();
    let guards: Numbering<_> = cyclic.iter().map(|&arc| product.guards[arc as usize]).collect();
    let implied = guards.iter().map(|&guard| diagrams.implied(guard, &mut known)).collect_vec();
    let literals = implied.iter().fold(Bits::default(), |all, literals| all.union(literals));
    let implied_on = cyclic
        .iter()
        .filter_map(|&arc| guards.get_index_of(&product.guards[arc as usize]))
        .map(|guard| &implied[guard])
        .collect_vec();
    let mut candidates = Vec::new();
    let mut collect = |keeps: &dyn Fn(usize) -> bool| {
        diagrams.meter.tick(1 + cyclic.len() / 4)?;
        diagrams.meter.hold(skeleton.graph.arc_count() / 8)?;
        candidates.push(
            (0..cyclic.len())
                .filter(|&at| keeps(at))
                .map(|at| skeleton.arc_over[cyclic[at] as usize])
                .collect::<Bits>(),
        );
        Ok(())
    };
    for mark in product
        .graph
        .acceptance
        .mentioned()
        .inf
        .iter()
        .filter(|&mark| mark >= product.closed.mark_count)
    {
        collect(&|at| product.graph.marks(cyclic[at]).contains(mark))?;
    }
    for literal in literals.iter() {
        collect(&|at| !implied_on[at].contains(literal))?;
    }
    candidates.sort_by_cached_key(Bits::len);
    Ok(candidates)
}
