//! A run of a Muller automaton within ⌈log₂ n⌉ of the shortest (Ehlers 2010, Theorem 5).
//!
//! An accepting cycle visits exactly the states of one set, so it is a tour. The tour comes from
//! repeated cycle covers (Frieze, Galbiati and Maffioli): each costs no more than the best tour
//! and at least halves the states that are left.

use itertools::Itertools;
use pathfinding::kuhn_munkres::kuhn_munkres_min;
use pathfinding::matrix::Matrix;

use crate::base::bits::width_of;
use crate::base::components::{FAR, distances};
use crate::base::ids::{EdgeId, Id, IdVec, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::{Emptiness, Graph};

/// A Muller condition lists its sets, so one that multiplies out to more terms is something else.
const MOST_TERMS: usize = 4096;
/// A cycle cover takes cubic time, which is seconds for this many states.
const MOST_STATES: usize = 2000;

/// An accepting cycle for each set of a Muller condition.
pub struct Tours {
    pub cycles: Vec<Vec<EdgeId>>,
    /// The best of them is at most this many times as long as the shortest.
    pub factor: usize,
}

/// The tours, if every accepting cycle in each component of each term is one.
pub fn muller_tours(whole: &Graph, meter: &Meter) -> Metered<Option<Tours>> {
    let Some(terms) = whole.condition.terms(MOST_TERMS) else { return Ok(None) };
    let mut emptiness = Emptiness::new(whole, meter);
    let mut scratch = IdVec::filled(State::default(), whole.state_count());
    let mut tours = Tours { cycles: Vec::new(), factor: 1 };
    for term in terms {
        for edges in emptiness.components(whole.edge_ids().collect(), &term)? {
            let (graph, _) = whole.component(&edges, term.clone(), &mut scratch);
            if graph.state_count() > MOST_STATES || !accepts_exactly_tours(&graph) {
                return Ok(None);
            }
            tours.factor = tours.factor.max(width_of(graph.state_count() - 1).index());
            let cycle = tour(&graph, meter)?;
            tours.cycles.push(cycle.into_iter().map(|edge| edges[edge.index()]).collect());
        }
    }
    Ok(Some(tours))
}

/// Whether every state has a required mark to itself, and visiting all states meets all marks.
fn accepts_exactly_tours(graph: &Graph) -> bool {
    let required = graph.condition.required();
    let marks_at = |state| graph.marks_on(&graph.edges_from(state).collect_vec());
    let (on_some_edge, on_every_edge): (Vec<_>, Vec<_>) = graph.states().map(marks_at).unzip();
    let owners = on_some_edge.iter().flat_map(|marks| marks.iter()).counts();
    let is_unique = |mark| required.contains(mark) && owners[&mark] == 1;
    on_every_edge.iter().all(|marks| marks.iter().any(is_unique))
        && required.iter().all(|mark| on_every_edge.iter().any(|marks| marks.contains(mark)))
}

/// A cycle through all states of a strongly connected graph.
fn tour(graph: &Graph, meter: &Meter) -> Metered<Vec<EdgeId>> {
    let successors = graph.successors();
    let distance: IdVec<State, IdVec<State, u32>> =
        graph.states().map(|state| distances(&successors, [state]).into()).collect();
    // Each group is a part of the tour. Its first state stands for it in the next cover.
    let mut groups = graph.states().map(|state| vec![state]).collect_vec();
    while groups.len() > 1 {
        meter.tick(groups.len().pow(3) / 10)?;
        let cost = |(from, to): (usize, usize)| {
            i64::from(if from == to { FAR } else { distance[groups[from][0]][groups[to][0]] })
        };
        let (_, next) = kuhn_munkres_min(&Matrix::from_fn(groups.len(), groups.len(), cost));
        let mut joined = Vec::new();
        for first in 0..groups.len() {
            let mut cycle = Vec::new();
            let mut member = first;
            while !groups[member].is_empty() {
                cycle.append(&mut groups[member]);
                member = next[member];
            }
            if !cycle.is_empty() {
                joined.push(cycle);
            }
        }
        groups = joined;
    }
    let legs = groups[0].iter().zip(groups[0].iter().cycle().skip(1));
    let path = |(&from, &to)| graph.path(from, |_| true, |edge| graph.edge(edge).target == to);
    Ok(legs.filter_map(path).flatten().collect())
}
