//! What the product needs of a part.

use itertools::Itertools;

use crate::base::bits::Bits;
use crate::base::meter::Metered;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;
use crate::model::logic::Guard;

#[derive(Clone, Copy)]
pub struct Move {
    pub guard: Bdd,
    pub target: u32,
    pub marks: u32,
    /// Which edge of the part this is, if the part can be closed.
    pub edge: u32,
}

/// A part without alternation, whose states may be made on demand.
pub trait Factor {
    fn guards(&self) -> Vec<Guard>;

    fn acceptance(&self) -> Acceptance;

    fn initial(&mut self) -> Vec<u32>;

    /// Appends the moves of a state over the letters in `within`, with guards inside it.
    fn moves(
        &mut self,
        state: u32,
        within: Bdd,
        diagrams: &mut Diagrams,
        moves: &mut Vec<Move>,
    ) -> Metered<()>;

    fn marks(&self, marks: u32) -> &Bits;
}

impl Factor for &Automaton {
    fn guards(&self) -> Vec<Guard> {
        self.edges.items().iter().map(|edge| edge.guard).dedup().collect()
    }

    fn acceptance(&self) -> Acceptance {
        self.acceptance.clone()
    }

    fn initial(&mut self) -> Vec<u32> {
        self.initial.iter().map(|start| start.state()).collect()
    }

    fn moves(
        &mut self,
        state: u32,
        within: Bdd,
        diagrams: &mut Diagrams,
        moves: &mut Vec<Move>,
    ) -> Metered<()> {
        let mut last = (Guard::FALSE, Bdd::FALSE);
        diagrams.meter.tick(self.edges.row(state).len())?;
        for (index, edge) in self.numbered_edges(state) {
            if edge.guard != last.0 {
                let guard = diagrams.of(edge.guard)?;
                last = (edge.guard, diagrams.and(guard, within)?);
            }
            if last.1 != Bdd::FALSE {
                moves.push(Move {
                    guard: last.1,
                    target: edge.target.state(),
                    marks: edge.marks,
                    edge: index,
                });
            }
        }
        Ok(())
    }

    fn marks(&self, marks: u32) -> &Bits {
        &self.mark_sets[marks as usize]
    }
}
