//! Recovers the actions of a concurrent system from the shape of its graph.
//!
//! Two independent actions can be taken in either order, which makes a diamond. Its opposite sides
//! are the same action, and chains of diamonds join all the edges of that action into one class. A
//! fair cycle needs several actions of each process, and different actions need different steps.
//! Those counts add up, whereas the distances to the processes' goals do not.
//!
//! The classes are only a guess. Each is tested before it counts, and any partition would be sound.

use petgraph::unionfind::UnionFind;

use crate::base::ids::{EdgeId, Id, IdVec, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::Graph;

/// The ways to reach a state in two steps from the state at hand.
#[derive(Clone, Copy)]
enum Ways {
    None,
    One([EdgeId; 2]),
    Two([EdgeId; 2], [EdgeId; 2]),
    /// It is not clear which sides are opposite.
    More,
}

/// For each edge, one edge that stands for its whole class.
pub fn action_classes(graph: &Graph, meter: &Meter) -> Metered<IdVec<EdgeId, EdgeId>> {
    meter.hold(10 * graph.edge_count() + size_of::<Ways>() * graph.state_count())?;
    let moves =
        |state| graph.edges_from(state).filter(move |&edge| graph.edge(edge).target != state);
    let mut classes = UnionFind::<u32>::new(graph.edge_count());
    let mut ways = IdVec::<State, Ways>::filled(Ways::None, graph.state_count());
    let mut reached = Vec::new();
    for state in graph.states() {
        for first in moves(state) {
            let middle = graph.edge(first).target;
            meter.tick(1 + graph.edges_from(middle).len())?;
            for second in moves(middle) {
                let end = graph.edge(second).target;
                ways[end] = match ways[end] {
                    Ways::None => {
                        reached.push(end);
                        Ways::One([first, second])
                    }
                    Ways::One(other) => Ways::Two(other, [first, second]),
                    _ => Ways::More,
                };
            }
        }
        for end in reached.drain(..) {
            if let Ways::Two(one, other) = ways[end]
                && end != state
                && graph.edge(one[0]).target != graph.edge(other[0]).target
            {
                classes.union(one[0].raw(), other[1].raw());
                classes.union(one[1].raw(), other[0].raw());
            }
            ways[end] = Ways::None;
        }
    }
    Ok(classes.into_labeling().into_iter().map(EdgeId::from_raw).collect())
}
