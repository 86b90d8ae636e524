//! The shortest accepting run of a graph.
//!
//! The condition is split into its terms (Ehlers 2010, Section 3.1), and each component of each
//! term is searched from its pivots: the states with an arc of its rarest required mark (Gastin
//! and Moro). A pivot's arcs leave the graph once it is done, and the components are computed
//! anew whenever the searches have cost as much as that does. Up to Rabin this is polynomial.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::digraph::Digraph;
use super::emptiness::Emptiness;
use super::pivot::{PivotSearch, Start};
use crate::base::meter::{Meter, Metered};
use crate::model::acceptance::{Acceptance, Term};

/// A condition that multiplies out to more terms is searched whole.
pub const MOST_TERMS: usize = 32;

/// Called with the arcs of each cycle that improves on the best so far.
type Found<'a> = &'a mut dyn FnMut(&[u32]) -> Metered<()>;

struct Search<'a> {
    graph: &'a Digraph,
    entry: &'a [u32],
    meter: &'a Meter,
    limits: &'a dyn Fn() -> (u32, u32),
    best: u32,
    scratch: Vec<u32>,
}

/// The least cost of a run, which is the `entry` cost of a state plus an accepting cycle through
/// it. `limits` gives a cost that is good enough and one that is of no interest; the result is
/// at most the latter, and says nothing if it is at most the former.
pub fn shortest(
    graph: &Digraph,
    entry: &[u32],
    meter: &Meter,
    limits: &dyn Fn() -> (u32, u32),
    found: Found,
) -> Metered<u32> {
    let cases = match graph.acceptance.terms(MOST_TERMS) {
        Some(terms) => terms.iter().map(Term::condition).collect(),
        None => vec![graph.acceptance.clone()],
    };
    let mut emptiness = Emptiness::new(graph, meter);
    let mut search = Search {
        graph,
        entry,
        meter,
        limits,
        best: limits().1,
        scratch: vec![0; graph.state_count()],
    };
    let mut pending = BinaryHeap::new();
    let mut queue = |pending: &mut BinaryHeap<_>, arcs: Vec<u32>, case: usize| {
        for component in emptiness.components(arcs, &cases[case])? {
            let nearest = component
                .iter()
                .map(|&arc| entry[graph.arc(arc).source as usize])
                .min()
                .unwrap_or(0);
            pending.push(Reverse((nearest, case, component)));
        }
        Ok(())
    };
    for case in 0..cases.len() {
        queue(&mut pending, graph.all_arcs().collect(), case)?;
    }
    while let Some(Reverse((nearest, case, component))) = pending.pop() {
        if !search.may_improve(nearest + 1) {
            break;
        }
        let rest = meter.scratch(|| search.component(&component, &cases[case], found))?;
        queue(&mut pending, rest, case)?;
    }
    Ok(search.best)
}

impl Search<'_> {
    fn may_improve(&mut self, cost: u32) -> bool {
        let (enough, ceiling) = (self.limits)();
        self.best = self.best.min(ceiling);
        cost.max(enough) < self.best
    }

    /// Searches from some pivots, and gives the arcs that are still to be searched.
    fn component(&mut self, arcs: &[u32], case: &Acceptance, found: Found) -> Metered<Vec<u32>> {
        let began = self.meter.work();
        self.meter.tick(4 * arcs.len())?;
        let (some, every) = self.graph.marks_on(arcs);
        let condition = case.within(&some, &every);
        let count =
            |&mark: &u32| arcs.iter().filter(|&&arc| self.graph.marks(arc).contains(mark)).count();
        let rarest = condition.demanded().inf.iter().take(64).min_by_key(count);
        let rest = condition.given(|mark| (Some(mark) == rarest).then_some(true));
        let (graph, states) = self.graph.component(arcs, rest, &mut self.scratch);
        let entry = states.iter().map(|&state| self.entry[state as usize]).collect_vec();
        let is_pivotal = |arc: &u32| rarest.is_none_or(|mark| graph.marks(*arc).contains(mark));
        let by_entry =
            (0..states.len() as u32).sorted_by_key(|&state| entry[state as usize]).collect_vec();
        let mut search = PivotSearch::new(&graph, &entry, self.meter)?;
        let (setup, mut gone) = (self.meter.work() - began, 0);
        for &pivot in &by_entry {
            let first_arcs = graph.arcs_from(pivot).filter(is_pivotal).collect_vec();
            if first_arcs.is_empty() {
                continue;
            } else if !self.may_improve(entry[pivot as usize] + 1) {
                break;
            } else if self.meter.work() - began > 3 * setup + 100 && search.removed.contains(&true)
            {
                return Ok(arcs
                    .iter()
                    .zip(&search.removed)
                    .filter(|(_, removed)| !**removed)
                    .map(|(&arc, _)| arc)
                    .collect());
            }
            gone += by_entry[gone..]
                .iter()
                .take_while(|&&state| {
                    graph.arcs_from(state).all(|arc| search.removed[arc as usize])
                })
                .count();
            let start =
                Start { pivot, first_arcs: &first_arcs, nearest: entry[by_entry[gone] as usize] };
            if let Some((cost, cycle)) =
                search.best_through(&start, (self.limits)().0, self.best)?
            {
                self.best = cost;
                found(&cycle.iter().map(|&arc| arcs[arc as usize]).collect_vec())?;
            }
            first_arcs.iter().for_each(|&arc| search.removed[arc as usize] = true);
        }
        Ok(Vec::new())
    }
}
