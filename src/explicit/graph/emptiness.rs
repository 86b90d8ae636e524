//! The accepting cycles of a graph under any Emerson-Lei condition.
//!
//! A cycle through a whole component meets all its marks. If that is not accepting, a smaller
//! cycle must avoid some `Fin` mark, so the search removes those edges and looks again. This is
//! polynomial for Rabin and Streett conditions and branches only for wilder ones.

use super::condition::Condition;
use super::marked::Graph;
use crate::base::IdRows;
use crate::base::components::{Components, FAR, distances};
use crate::base::ids::{EdgeId, Id, IdVec, Maybe, State};
use crate::base::meter::{Meter, Metered};

/// Checks sets of edges of one graph, each at a cost in proportion to its own size.
pub struct Emptiness<'a> {
    graph: &'a Graph,
    meter: &'a Meter,
    /// The number of each state among the sources of the edges at hand; none between calls.
    local: IdVec<State, Maybe<State>>,
}

impl<'a> Emptiness<'a> {
    /// Prepares for checks on this graph.
    pub fn new(graph: &'a Graph, meter: &'a Meter) -> Self {
        Self { graph, meter, local: IdVec::filled(Maybe::NONE, graph.state_count()) }
    }

    /// The accepting components of the whole graph under its own condition.
    pub fn of_graph(graph: &'a Graph, meter: &'a Meter) -> Metered<Vec<Vec<EdgeId>>> {
        Self::new(graph, meter).components(graph.edge_ids().collect(), &graph.condition)
    }

    /// Strongly connected sets of the given, sorted edges whose marks together are accepting.
    /// Each accepting cycle lies in one of them. They may overlap.
    pub fn components(
        &mut self,
        edges: Vec<EdgeId>,
        condition: &Condition,
    ) -> Metered<Vec<Vec<EdgeId>>> {
        let graph = self.graph;
        let mut accepting = Vec::new();
        let mut pending = vec![(edges, condition.clone())];
        while let Some((edges, condition)) = pending.pop() {
            for component in self.split(&edges)? {
                let (marks, _) = graph.marks_on(&component);
                if condition.holds(&marks) {
                    accepting.push(component);
                    continue;
                }
                for (avoided, way) in condition.ways_to_accept(&marks) {
                    self.meter.tick(20 + component.len())?;
                    let rest = component.iter().filter(|&&edge| !graph.marks(edge).meets(&avoided));
                    pending.push((rest.copied().collect(), way));
                }
            }
        }
        Ok(accepting)
    }

    /// The edges inside each strongly connected component that has any.
    fn split(&mut self, edges: &[EdgeId]) -> Metered<Vec<Vec<EdgeId>>> {
        self.meter.tick(20 + 2 * edges.len())?;
        let successors = self.local_successors(edges);
        let components = Components::new(&successors);
        let mut slot_of_component = vec![None; components.count];
        let mut inside: Vec<Vec<EdgeId>> = Vec::new();
        for source in successors.ids() {
            for (&edge, &target) in
                edges[successors.span(source)].iter().zip(successors.row(source))
            {
                if components.together(source, target) {
                    let slot =
                        slot_of_component[components.number(source)].get_or_insert_with(|| {
                            inside.push(Vec::new());
                            inside.len() - 1
                        });
                    inside[*slot].push(edge);
                }
            }
        }
        Ok(inside)
    }

    /// The targets of these edges, with their sources numbered densely. One more state, with no
    /// edges, stands for all that are not the source of any.
    fn local_successors(&mut self, edges: &[EdgeId]) -> IdRows<State, State> {
        let graph = self.graph;
        let mut sources = Vec::new();
        let mut lengths = Vec::new();
        for row in edges.chunk_by(|&a, &b| graph.edge(a).source == graph.edge(b).source) {
            let source = graph.edge(row[0]).source;
            self.local[source] = State::at(sources.len()).into();
            sources.push(source);
            lengths.push(row.len());
        }
        let outside = State::at(sources.len());
        let local_target = |&edge| self.local[graph.edge(edge).target].get().unwrap_or(outside);
        let targets = edges.iter().map(local_target).collect();
        for source in sources {
            self.local[source] = Maybe::NONE;
        }
        IdRows::of_lengths(targets, lengths.into_iter().chain([0]))
    }
}

/// Whether each state reaches one of the components.
pub fn reaching(graph: &Graph, components: &[Vec<EdgeId>]) -> IdVec<State, bool> {
    if components.is_empty() {
        return IdVec::filled(false, graph.state_count());
    }
    let sources = components.iter().flatten().map(|&edge| graph.edge(edge).source);
    distances(&graph.predecessors(), sources).into_iter().map(|distance| distance < FAR).collect()
}
