//! What the product needs of a part.

use std::rc::Rc;

use itertools::Itertools;

use crate::base::bits::{IdSet, Marks};
use crate::base::ids::{EdgeId, Id, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::{Condition, Edge, Emptiness, Graph, MarkSetId};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::automaton::Automaton;
use crate::model::logic::Guard;

/// A step of a factor, in its own numbering of states and sets of marks.
#[derive(Clone, Copy)]
pub struct Move {
    pub guard: Bdd,
    pub target: State,
    pub marks: MarkSetId,
    /// Which edge of the part this is, if the part can be closed.
    pub edge: EdgeId,
}

/// A part without alternation, whose states may be made on demand.
pub trait Factor {
    /// Guards that between them read every variable that the factor reads.
    fn guards(&self) -> Vec<Guard>;

    /// Its acceptance condition.
    fn condition(&self) -> Condition;

    /// The states that it may start in.
    fn initial(&mut self) -> Vec<State>;

    /// Appends the moves of a state over the letters in `within`, with guards inside it.
    fn moves(
        &mut self,
        state: State,
        within: Bdd,
        diagrams: &mut Diagrams,
        moves: &mut Vec<Move>,
    ) -> Metered<()>;

    /// The marks of a move.
    fn marks(&self, marks: MarkSetId) -> Marks;

    /// How many edges it has, as far as that is known beforehand.
    fn edge_count(&self) -> usize {
        0
    }

    /// States that the moves of this one may well lead to.
    fn likely_targets(&self, state: State) -> impl Iterator<Item = State> {
        std::iter::once(state)
    }

    /// States that lie on no accepting cycle, whatever the letters are.
    fn transient_states(&self, _meter: &Meter) -> Metered<IdSet<State>> {
        Ok(IdSet::default())
    }
}

impl Factor for &Automaton {
    fn guards(&self) -> Vec<Guard> {
        self.edges.items().iter().map(|edge| edge.guard).dedup().collect()
    }

    fn condition(&self) -> Condition {
        self.acceptance.clone().into()
    }

    fn initial(&mut self) -> Vec<State> {
        self.initial.iter().map(|start| start.state()).collect()
    }

    fn moves(
        &mut self,
        state: State,
        within: Bdd,
        diagrams: &mut Diagrams,
        moves: &mut Vec<Move>,
    ) -> Metered<()> {
        diagrams.meter.tick(self.edges.row(state).len())?;
        // The edges of a system's state mostly have one guard.
        let mut last_guard = Guard::FALSE;
        let mut letters = Bdd::FALSE;
        for (number, edge) in self.numbered_edges(state) {
            if edge.guard != last_guard {
                last_guard = edge.guard;
                let function = diagrams.of(edge.guard)?;
                letters = diagrams.and(function, within)?;
            }
            if letters != Bdd::FALSE {
                moves.push(Move {
                    guard: letters,
                    target: edge.target.state(),
                    marks: MarkSetId::from_raw(edge.marks),
                    edge: number,
                });
            }
        }
        Ok(())
    }

    fn marks(&self, marks: MarkSetId) -> Marks {
        self.mark_sets[marks.index()].clone()
    }

    fn edge_count(&self) -> usize {
        self.edges.items().len()
    }

    fn likely_targets(&self, state: State) -> impl Iterator<Item = State> {
        self.edges.row(state).iter().map(|edge| edge.target.state())
    }

    fn transient_states(&self, meter: &Meter) -> Metered<IdSet<State>> {
        let edges = self.all_edges().map(|(source, edge)| Edge {
            source,
            target: edge.target.state(),
            marks: MarkSetId::from_raw(edge.marks),
        });
        let mark_sets = Rc::new(self.mark_sets.clone().into());
        let graph =
            Graph::of_sorted(self.state_count(), edges.collect(), mark_sets, self.condition());
        let mut transient: IdSet<State> = graph.states().collect();
        for &edge in Emptiness::of_graph(&graph, meter)?.iter().flatten() {
            transient.remove(graph.edge(edge).source);
        }
        Ok(transient)
    }
}
