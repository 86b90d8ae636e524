//! Kupferman and Sheinvald-Faragy, Theorem 2. A letter is an edge, in binary, and a state is the
//! vertex where the path is and the one that it waits for.
//!
//! A looping automaton (Remark 3) accepts whatever does not get stuck, so there a state also
//! counts how long it has waited, and the path must come back to the first vertex in the end.

use itertools::Itertools;

use super::instance::{Instance, check_size};
use super::manifest::Guarantee;
use super::saved_lasso::SavedLasso;
use crate::base::Rows;
use crate::base::bits::{Marks, width_of};
use crate::base::error::Result;
use crate::base::ids::{Id, Interner, Mark, State, Variable};
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::{Guard, Logic};
use crate::model::source::Hypergraph;

fn names(graph: &Hypergraph) -> Vec<String> {
    (0..width_of(graph.edges.len().saturating_sub(1))).map(|bit| format!("e{bit}")).collect()
}

/// The instance for this source problem.
pub fn reduce(graph: &Hypergraph, looping: bool) -> Result<Instance> {
    let count = graph.vertices.len();
    let names = names(graph);
    check_size(&[graph.edges.len(), count + 1, if looping { count } else { 1 }])?;
    let leaving = Rows::new(
        count,
        graph.edges.iter().enumerate().map(|(index, edge)| (edge[0] as u32, index)),
    );
    let mut logic = Logic::default();
    let mut builder = AutomatonBuilder::default();
    // `None` is the state that accepts everything.
    let mut states = Interner::<State, _>::from_iter([Some((0, 0, 0))]);
    builder.start(State::FIRST);
    let mut source = State::FIRST;
    while let Some(&state) = states.get(source) {
        if let Some((vertex, awaited, waited)) = state {
            let arrived = vertex == awaited % count;
            let marks = Marks::from_iter(
                (!looping && arrived && vertex + 1 == count).then_some(Mark::FIRST),
            );
            for &edge in leaving.row(vertex as u32) {
                let target = graph.edges[edge][1];
                let next = match (arrived, looping) {
                    (true, true) => (awaited < count).then_some((target, awaited + 1, 0)),
                    (true, false) => Some((target, (awaited + 1) % count, 0)),
                    (false, true) if waited + 1 == count => continue,
                    (false, _) => Some((target, awaited, waited + usize::from(looping))),
                };
                builder.edge(
                    source,
                    logic.code(Variable::FIRST, names.len() as u32, edge),
                    states.intern(next),
                    &marks,
                );
            }
        } else {
            builder.edge(source, Guard::TRUE, source, &Marks::default());
        }
        source = source.following();
    }
    let content =
        builder.finish(if looping { Acceptance::TRUE } else { Acceptance::Inf(Mark::FIRST) });
    Ok(Instance::of_automaton(
        Named { logic, names, content },
        &[],
        Guarantee::between("the graph has a Hamiltonian cycle", count, count),
    ))
}

/// What the lasso stands for in the source problem, or why that is no solution.
pub fn explain(graph: &Hypergraph, lasso: &SavedLasso) -> std::result::Result<String, String> {
    let edge = |step: usize| {
        graph
            .edges
            .get(super::saved_lasso::binary(
                names(graph).iter().map(|name| lasso.holds(name, step)),
            ))
            .filter(|edge| edge.len() == 2)
    };
    let edges: Vec<_> = lasso
        .cycle()
        .map(edge)
        .collect::<Option<_>>()
        .ok_or("a letter of the cycle is no edge of the graph")?;
    let is_walk = edges.iter().circular_tuple_windows().all(|(edge, next)| edge[1] == next[0]);
    let vertices = edges.iter().map(|edge| edge[0]).collect_vec();
    hamiltonian_cycle(&vertices, graph.vertices.len(), is_walk, &|vertex| {
        graph.vertices.get(vertex).cloned().unwrap_or_default()
    })
}

/// Judges a closed walk that is to visit each of `count` vertices once.
pub fn hamiltonian_cycle(
    vertices: &[usize],
    count: usize,
    is_walk: bool,
    name: &dyn Fn(usize) -> String,
) -> std::result::Result<String, String> {
    let tour = vertices.iter().map(|&vertex| name(vertex)).join(" ");
    if !is_walk {
        return Err(format!("{tour} is no closed walk of the graph"));
    } else if vertices.len() != count || !vertices.iter().all_unique() {
        return Err(format!("the walk {tour} does not visit each of the {count} vertices once"));
    }
    Ok(format!("the tour {tour} is a Hamiltonian cycle"))
}
