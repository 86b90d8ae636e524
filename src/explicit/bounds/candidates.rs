//! Sets of edges of the quotient that every lasso may turn out to need.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::actions::action_classes;
use crate::base::IdRows;
use crate::base::bits::{Bits, IdSet};
use crate::base::ids::{EdgeId, Id, Interner};
use crate::base::meter::{Meter, Metered};
use crate::explicit::product::{Product, Quotient};
use crate::lower::diagrams::{Bdd, Diagrams};

/// Some edges of the quotient.
pub type EdgeSet = IdSet<EdgeId>;

/// The edges of each action that this cycle of the product takes, but for actions of one edge.
pub fn by_action(
    quotient: &Quotient,
    cycle: &[EdgeId],
    meter: &Meter,
) -> Metered<impl Iterator<Item = EdgeSet> + use<>> {
    let classes = action_classes(&quotient.graph, meter)?;
    let members = IdRows::new(classes.len(), classes.entries().map(|(edge, &class)| (class, edge)));
    let taken = quotient.edges_under(cycle).map(|edge| classes[edge]).unique();
    let taken = taken.filter(|&class| members.row(class).len() > 1).collect_vec();
    Ok(taken.into_iter().map(move |class| members.row(class).iter().copied().collect()))
}

/// The edges out of each state of this cycle of the product.
pub fn by_state(quotient: &Quotient, cycle: &[EdgeId]) -> impl Iterator<Item = EdgeSet> {
    let states = quotient.edges_under(cycle).map(|edge| quotient.graph.edge(edge).source);
    states.unique().map(|state| quotient.graph.edges_from(state).collect())
}

/// For each mark of an open part, the edges that can carry it; for each literal, those on which it
/// can be false. `cyclic` lists the cyclic edges of the product. Small sets come first.
pub fn by_mark_or_literal(
    product: &Product,
    quotient: &Quotient,
    cyclic: &[EdgeId],
    diagrams: &Diagrams,
) -> Metered<Vec<EdgeSet>> {
    let mut guards = Interner::<u32, Bdd>::default();
    let guard_at = cyclic.iter().map(|&lift| guards.intern(product.guards[lift])).collect_vec();
    let mut known = FxHashMap::default();
    let implied = guards.values().map(|&guard| diagrams.implied(guard, &mut known)).collect_vec();
    let mut literals = Bits::default();
    for more in &implied {
        literals.add_all(more);
    }
    let edges_where = |holds_at: &dyn Fn(usize) -> bool| -> Metered<EdgeSet> {
        diagrams.meter.tick(1 + cyclic.len() / 4)?;
        diagrams.meter.hold(quotient.graph.edge_count() / 8)?;
        let lifts = (0..cyclic.len()).filter(|&at| holds_at(at)).map(|at| cyclic[at]);
        Ok(lifts.filter_map(|lift| quotient.edge_under[lift].get()).collect())
    };
    let mut candidates = Vec::new();
    for mark in product.open_condition.inf_marks().iter() {
        candidates.push(edges_where(&|at| product.graph.marks(cyclic[at]).contains(mark))?);
    }
    for literal in literals.iter() {
        candidates.push(edges_where(&|at| !implied[guard_at[at].index()].contains(literal))?);
    }
    candidates.sort_by_cached_key(EdgeSet::len);
    Ok(candidates)
}
