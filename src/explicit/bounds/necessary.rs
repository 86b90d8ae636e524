//! Finds sets of edges of the quotient without which the language is empty.
//!
//! Every accepting cycle of the product has an edge over such a set. All laps of a lasso lie over
//! one cycle of the quotient, so that cycle meets each set, and the sets can be added to the
//! quotient as required marks. A candidate is tested by taking its lifts out of the product.

use std::rc::Rc;

use itertools::Itertools;

use super::candidates::{self, EdgeSet};
use super::required::RequiredMarks;
use crate::base::ids::{EdgeId, Id, IdRange, Interner, Mark};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::{Condition, Edge, Emptiness, Graph, greedy};
use crate::explicit::product::{Product, Quotient};
use crate::lower::diagrams::Diagrams;

/// Enough for about a hundred emptiness checks. The sets found by then are kept.
const TICKS_PER_EDGE: u64 = 300;
/// Where so many states have turned out not to be needed, the others are not tried.
const MOST_MISSES: usize = 4;
/// Likewise for actions. A cycle that was found greedily takes many that it could do without.
const MOST_MISSED_ACTIONS: usize = 16;

/// Which kinds of sets are worth testing.
#[derive(Clone, Copy)]
pub struct Kinds {
    /// The actions of the closed parts.
    pub actions: bool,
    /// What the open parts ask for: their marks, literals and single states.
    pub demands: bool,
}

/// The quotient's graph with necessary sets as further required marks; `None` if none is found.
/// `cycle` is an accepting cycle of the product.
pub fn marked_quotient(
    product: &Product,
    quotient: &Quotient,
    kinds: Kinds,
    cycle: &[EdgeId],
    diagrams: &Diagrams,
) -> Metered<Option<Graph>> {
    let meter = &diagrams.meter;
    let mut tester = Tester {
        product,
        quotient,
        meter,
        emptiness: Emptiness::new(&product.graph, meter),
        cyclic: product.graph.edge_ids().filter(|&edge| product.cyclic[edge]).collect(),
        accepting: vec![quotient.edges_under(cycle).collect()],
        necessary: Vec::new(),
    };
    let ticks = product.allowance(TICKS_PER_EDGE);
    // Actions come first: they are disjoint, and make the larger sets that contain them redundant.
    if kinds.actions {
        meter.attempt(ticks, || meter.scratch(|| tester.test_actions(cycle)))?;
        // Every set is one more mark to track, which pays only if the bound gets better.
        if tester.necessary.len() <= RequiredMarks::least_cycle_of(&quotient.graph).index() {
            tester.necessary.clear();
        }
    }
    if kinds.demands {
        meter.attempt(ticks, || meter.scratch(|| tester.test_demands(cycle, diagrams)))?;
    }
    let sets = tester.necessary;
    Ok((!sets.is_empty()).then(|| with_marks(&quotient.graph, product.closed.mark_count, &sets)))
}

/// The graph with one more required mark for each set, numbered from `first_mark` on.
fn with_marks(graph: &Graph, first_mark: usize, sets: &[EdgeSet]) -> Graph {
    let new_marks = IdRange::<Mark>::new(first_mark..first_mark + sets.len());
    let mut mark_sets = Interner::default();
    let mut edges = Vec::with_capacity(graph.edge_count());
    for edge in graph.edge_ids() {
        let mut marks = graph.marks(edge).clone();
        for (mark, set) in new_marks.clone().zip(sets) {
            if set.contains(edge) {
                marks.insert(mark);
            }
        }
        edges.push(Edge { marks: mark_sets.intern(marks), ..graph.edge(edge) });
    }
    let condition = Condition::all_recur(new_marks).and(&graph.condition);
    Graph::of_sorted(graph.state_count(), edges, Rc::new(mark_sets.into_values()), condition)
}

/// What testing a candidate showed.
#[derive(PartialEq, Eq)]
enum Finding {
    Necessary,
    /// An emptiness check found a cycle that does without it.
    Avoidable,
    /// It was not worth a check.
    Skipped,
}

struct Tester<'a> {
    product: &'a Product,
    quotient: &'a Quotient,
    meter: &'a Meter,
    emptiness: Emptiness<'a>,
    /// The cyclic edges of the product.
    cyclic: Vec<EdgeId>,
    /// The edges under some accepting cycles. A necessary set meets each, which spares checks.
    accepting: Vec<EdgeSet>,
    /// The sets found, of which none contains another.
    necessary: Vec<EdgeSet>,
}

impl Tester<'_> {
    /// Tests the actions that an accepting cycle takes.
    fn test_actions(&mut self, cycle: &[EdgeId]) -> Metered<()> {
        self.test_until(
            candidates::by_action(self.quotient, cycle, self.meter)?,
            MOST_MISSED_ACTIONS,
        )
    }

    /// Tests marks and literals, and then the states of an accepting cycle.
    fn test_demands(&mut self, cycle: &[EdgeId], diagrams: &Diagrams) -> Metered<()> {
        let quotient = self.quotient;
        for set in candidates::by_mark_or_literal(self.product, quotient, &self.cyclic, diagrams)? {
            self.test(set)?;
        }
        self.test_until(candidates::by_state(quotient, cycle), MOST_MISSES)
    }

    /// Tests sets until so many have turned out to be avoidable.
    fn test_until(
        &mut self,
        sets: impl Iterator<Item = EdgeSet>,
        most_misses: usize,
    ) -> Metered<()> {
        let mut misses = 0;
        for set in sets {
            misses += usize::from(self.test(set)? == Finding::Avoidable);
            if misses == most_misses {
                break;
            }
        }
        Ok(())
    }

    /// Keeps the set if it is necessary and says more than those that are known.
    fn test(&mut self, set: EdgeSet) -> Metered<Finding> {
        let Self { product, quotient, meter, .. } = *self;
        meter.tick(set.bytes() / 8 * (self.necessary.len() + self.accepting.len()) / 8)?;
        if self.necessary.len() == RequiredMarks::MOST
            || set.len() == quotient.graph.edge_count()
            || self.necessary.iter().any(|known| known.is_subset(&set))
            || self.accepting.iter().any(|edges| !edges.meets(&set))
        {
            return Ok(Finding::Skipped);
        }
        let is_over_set =
            |lift: EdgeId| quotient.edge_under[lift].get().is_some_and(|edge| set.contains(edge));
        let rest = self.cyclic.iter().copied().filter(|&lift| !is_over_set(lift)).collect_vec();
        let components = self.emptiness.components(rest, &product.graph.condition)?;
        if let Some(smallest) = components.iter().min_by_key(|edges| edges.len()) {
            let cycle = greedy::cycle_in(&product.graph, smallest, meter)?;
            self.accepting.push(quotient.edges_under(&cycle).collect());
            return Ok(Finding::Avoidable);
        }
        self.necessary.retain(|known| !set.is_subset(known));
        self.necessary.push(set);
        Ok(Finding::Necessary)
    }
}
