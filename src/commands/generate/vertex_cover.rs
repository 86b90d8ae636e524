//! Ehlers 2010, Theorem 2: a complete graph on the vertices, with one mark for each edge to cover.
//! A fresh initial state makes the run exactly one step longer than the cover.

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

/// `asked` is the size of the cover that a seeded problem was planted around.
pub fn reduce(graph: &Hypergraph, streett: bool, asked: Option<usize>) -> Result<Instance> {
    let count = graph.vertices.len() as u32;
    let edges = graph.edges.len() as u32;
    check_size(&[count as usize + 1, count as usize])?;
    if edges as usize >= MOST_MARKS {
        return Err(Error::TooLarge(format!(
            "this instance would have more than {MOST_MARKS} acceptance sets, the limit"
        )));
    }
    // In a Streett pair every step is a request, and only a vertex of the edge is a grant.
    let grant = |edge: u32| Mark::from_raw(edge + u32::from(streett));
    let requests = Marks::from_iter(streett.then_some(Mark::FIRST));
    let mut marks = vec![requests; count as usize + 1];
    for (edge, vertices) in (0..).zip(&graph.edges) {
        for &vertex in vertices {
            marks[vertex + 1].insert(grant(edge));
        }
    }
    let mut builder = AutomatonBuilder::default();
    builder.start(State::FIRST);
    let states = State::first(marks.len());
    for (source, target) in states.clone().cartesian_product(states.clone().skip(1)) {
        builder.edge(source, Guard::TRUE, target, &marks[source.index()]);
    }
    let pair = |edge: u32| {
        Acceptance::any(streett.then_some(Fin(Mark::FIRST)).into_iter().chain([Inf(grant(edge))]))
    };
    let mut content = builder.finish(Acceptance::all((0..edges).map(pair)));
    content.labels.states = states.skip(1).zip(graph.vertices.iter().cloned()).collect();
    let mut guarantee = asked.map_or_else(Guarantee::default, |size| {
        Guarantee::between(&format!("the least cover has {size} vertices"), size + 1, size + 1)
    });
    guarantee.statement = format!(
        "The least length is 1 more than the size of the least vertex cover. {}",
        guarantee.statement
    )
    .trim_end()
    .into();
    Ok(Instance::of_automaton(
        Named { content, ..Named::default() },
        &["--measure", "run"],
        guarantee,
    ))
}

/// What the lasso stands for in the source problem, or why that is no solution.
pub fn explain(graph: &Hypergraph, lasso: &SavedLasso) -> std::result::Result<String, String> {
    let cover = lasso
        .cycle_states()?
        .into_iter()
        .filter_map(|state| state.checked_sub(1))
        .sorted()
        .dedup()
        .collect_vec();
    let names = |vertices: &[usize]| {
        vertices.iter().filter_map(|&vertex| graph.vertices.get(vertex)).join(" ")
    };
    match graph.edges.iter().find(|edge| !edge.iter().any(|vertex| cover.contains(vertex))) {
        None => Ok(format!(
            "the cover {} has size {} and touches all {} edges",
            names(&cover),
            cover.len(),
            graph.edges.len()
        )),
        Some(edge) => Err(format!("the vertices {} miss the edge {}", names(&cover), names(edge))),
    }
}
