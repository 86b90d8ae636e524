//! Ehlers 2010, Theorem 4: a distance of 1 is an edge, and a distance of 2 goes through a hub.

use itertools::Itertools;

use super::instance::{Instance, check_size};
use super::manifest::Guarantee;
use super::saved_lasso::SavedLasso;
use crate::base::bits::Marks;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Mark, State};
use crate::formats::MOST_MARKS;
use crate::model::Named;
use crate::model::acceptance::Acceptance::{self, Fin, Inf};
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::Guard;
use crate::model::source::Hypergraph;

/// The instance for this source problem.
pub fn reduce(graph: &Hypergraph) -> Result<Instance> {
    let cities = graph.vertices.len();
    check_size(&[graph.edges.len() + 2 * cities])?;
    if !(2..MOST_MARKS).contains(&cities) {
        return Err(Error::Query(format!("a tour needs from 2 to {} cities", MOST_MARKS - 1)));
    }
    let hub = cities as u32;
    let mut builder = AutomatonBuilder::default();
    builder.start(State::FIRST);
    let near = graph
        .edges
        .iter()
        .map(|edge| (edge[0] as u32, edge[1] as u32))
        .filter(|(from, to)| from != to)
        .unique();
    for (source, target) in near.chain((0..hub).flat_map(|city| [(city, hub), (hub, city)])) {
        builder.edge(
            State::from_raw(source),
            Guard::TRUE,
            State::from_raw(target),
            &Marks::single(Mark::from_raw(source)),
        );
    }
    let all_cities_and =
        |hub: Acceptance| Acceptance::all(Mark::first(cities).map(Inf).chain([hub]));
    let mut content = builder.finish(Acceptance::any([
        all_cities_and(Fin(Mark::at(cities))),
        all_cities_and(Inf(Mark::at(cities))),
    ]));
    content.labels.states = State::first(cities + 1)
        .zip(graph.vertices.iter().cloned().chain(["hub".into()]))
        .collect();
    let mut guarantee = Guarantee::between("some tour has only distances of 1", cities, cities);
    guarantee.statement.insert_str(0, "The least length is the cost of the best tour. ");
    Ok(Instance::of_automaton(
        Named { content, ..Named::default() },
        &["--measure", "run"],
        guarantee,
    ))
}

/// What the lasso stands for in the source problem, or why that is no solution.
pub fn explain(graph: &Hypergraph, lasso: &SavedLasso) -> std::result::Result<String, String> {
    let tour = lasso
        .cycle_states()?
        .into_iter()
        .filter(|&state| state < graph.vertices.len())
        .unique()
        .collect_vec();
    let near: rustc_hash::FxHashSet<&[usize]> = graph.edges.iter().map(Vec::as_slice).collect();
    let cost: usize = tour
        .iter()
        .circular_tuple_windows()
        .map(|(&from, &to)| if near.contains(&[from, to][..]) { 1 } else { 2 })
        .sum();
    let names = tour.iter().map(|&city| &graph.vertices[city]).join(" ");
    if tour.len() < graph.vertices.len() {
        return Err(format!("the tour {names} misses a city"));
    } else if cost > lasso.cycle().len() {
        return Err(format!("the tour {names} costs {cost}, which is more than the cycle is long"));
    }
    Ok(format!("the tour {names} visits every city and costs {cost}"))
}
