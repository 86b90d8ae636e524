//! A run of a Muller automaton within ⌈log₂ n⌉ of the shortest (Ehlers 2010, Theorem 5).
//!
//! An accepting cycle visits exactly the states of one set, so it is a tour. The tour comes from
//! repeated cycle covers (Frieze, Galbiati and Maffioli): each costs no more than the best tour
//! and at least halves the cities.

use itertools::Itertools;
use pathfinding::kuhn_munkres::kuhn_munkres_min;
use pathfinding::matrix::Matrix;

use super::digraph::Digraph;
use super::emptiness::Emptiness;
use super::product::Product;
use crate::base::bits::width_of;
use crate::base::components::{FAR, distances};
use crate::base::meter::{Meter, Metered};

const MOST_TERMS: usize = 4096;
const MOST_CITIES: usize = 2000;

/// An accepting cycle for each set, and the factor that holds for the best of them. `None` unless
/// in each component of each term every state has a required mark to itself.
pub fn muller_tours(product: &Product, meter: &Meter) -> Metered<Option<(Vec<Vec<u32>>, usize)>> {
    let whole = &product.graph;
    let Some(terms) = whole.acceptance.terms(MOST_TERMS) else { return Ok(None) };
    let (mut emptiness, mut scratch) = (Emptiness::new(whole, meter), vec![0; whole.state_count()]);
    let (mut cycles, mut factor) = (Vec::new(), 1);
    for term in terms {
        for arcs in emptiness.components(whole.all_arcs().collect(), &term.condition())? {
            let (graph, states) = whole.component(&arcs, term.condition(), &mut scratch);
            let marks = (0..states.len() as u32)
                .map(|state| graph.marks_on(&graph.arcs_from(state).collect_vec()))
                .collect_vec();
            let owners = marks.iter().flat_map(|(some, _)| some.iter()).counts();
            let is_city = |(_, every): &(_, crate::base::bits::Bits)| {
                every.iter().any(|mark| term.inf.contains(mark) && owners[&mark] == 1)
            };
            let on_states =
                term.inf.iter().all(|mark| marks.iter().any(|(_, every)| every.contains(mark)));
            if states.len() > MOST_CITIES || !on_states || !marks.iter().all(is_city) {
                return Ok(None);
            }
            factor = factor.max(width_of(states.len() - 1) as usize);
            cycles.push(tour(&graph, meter)?.into_iter().map(|arc| arcs[arc as usize]).collect());
        }
    }
    Ok(Some((cycles, factor)))
}

/// A cycle through all states of a strongly connected graph.
fn tour(graph: &Digraph, meter: &Meter) -> Metered<Vec<u32>> {
    let successors = graph.successors();
    let mut cities = (0..graph.state_count() as u32).collect_vec();
    let distance = cities.iter().map(|&city| distances(&successors, [city])).collect_vec();
    // The stops that each remaining city stands for, itself first.
    let mut stops = cities.iter().map(|&city| vec![city]).collect_vec();
    while cities.len() > 1 {
        meter.tick(cities.len().pow(3) / 10)?;
        let cost = |(from, to): (usize, usize)| {
            i64::from(if from == to {
                FAR
            } else {
                distance[cities[from] as usize][cities[to] as usize]
            })
        };
        let (_, next) = kuhn_munkres_min(&Matrix::from_fn(cities.len(), cities.len(), cost));
        let (mut done, mut leaders) = (vec![false; cities.len()], Vec::new());
        for leader in 0..cities.len() {
            if done[leader] {
                continue;
            }
            for member in std::iter::successors(Some(next[leader]), |&member| Some(next[member]))
                .take_while(|&member| member != leader)
            {
                done[member] = true;
                let theirs = std::mem::take(&mut stops[cities[member] as usize]);
                stops[cities[leader] as usize].extend(theirs);
            }
            leaders.push(cities[leader]);
        }
        cities = leaders;
    }
    let order = &stops[cities[0] as usize];
    let legs = order.iter().zip(order.iter().cycle().skip(1));
    Ok(legs
        .filter_map(|(&from, &to)| graph.path(from, |_| true, |arc| graph.arc(arc).target == to))
        .flatten()
        .collect())
}
