//! The accepting cycles of a graph under any Emerson-Lei condition.
//!
//! A cycle through a whole component meets all its marks. If that is not accepting, a smaller
//! cycle must avoid some `Fin` mark, so the search removes those arcs and looks again. This is
//! polynomial for Rabin and Streett conditions and branches only for wilder ones.

use super::digraph::{Digraph, NONE};
use crate::base::Rows;
use crate::base::bits::Bits;
use crate::base::components::{Components, FAR, distances};
use crate::base::meter::{Meter, Metered};
use crate::model::acceptance::Acceptance;

pub struct Emptiness<'a> {
    graph: &'a Digraph,
    meter: &'a Meter,
    /// The number of each state within the arcs at hand; [`NONE`] between calls.
    local: Vec<u32>,
}

impl<'a> Emptiness<'a> {
    pub fn new(graph: &'a Digraph, meter: &'a Meter) -> Self {
        Self { graph, meter, local: vec![NONE; graph.state_count()] }
    }

    /// Strongly connected sets of the given, sorted arcs whose marks together are accepting.
    /// Each accepting cycle lies in one of them. They may overlap.
    pub fn components(
        &mut self,
        arcs: Vec<u32>,
        acceptance: &Acceptance,
    ) -> Metered<Vec<Vec<u32>>> {
        let mut accepting = Vec::new();
        let mut pending = vec![(arcs, acceptance.clone())];
        while let Some((arcs, acceptance)) = pending.pop() {
            for arcs in self.split(&arcs)? {
                let (marks, _) = self.graph.marks_on(&arcs);
                if acceptance.holds(&marks) {
                    accepting.push(arcs);
                } else {
                    let condition =
                        acceptance.given(|mark| (!marks.contains(mark)).then_some(false));
                    self.narrow(&arcs, condition, &mut pending)?;
                }
            }
        }
        Ok(accepting)
    }

    /// Queues the subsets of a rejecting component in which a cycle may yet be accepting.
    fn narrow(
        &self,
        arcs: &[u32],
        condition: Acceptance,
        pending: &mut Vec<(Vec<u32>, Acceptance)>,
    ) -> Metered<()> {
        let mut ways = vec![condition];
        while let Some(way) = ways.pop() {
            if let Acceptance::Any(members) = way {
                ways.extend(members);
                continue;
            }
            let mut avoided = way.demanded().fin;
            if avoided.is_empty() {
                let Some(mark) = way.mentioned().fin.iter().next() else { continue };
                ways.push(way.rewritten(&|atom| {
                    if *atom == Acceptance::Fin(mark) { Acceptance::FALSE } else { atom.clone() }
                }));
                avoided = Bits::single(mark);
            }
            self.meter.tick(20 + arcs.len())?;
            pending.push((
                arcs.iter()
                    .copied()
                    .filter(|&arc| !self.graph.marks(arc).meets(&avoided))
                    .collect(),
                way,
            ));
        }
        Ok(())
    }

    /// The arcs inside each strongly connected component that has any.
    fn split(&mut self, arcs: &[u32]) -> Metered<Vec<Vec<u32>>> {
        self.meter.tick(20 + 2 * arcs.len())?;
        let graph = self.graph;
        let rows = || arcs.chunk_by(|&a, &b| graph.arc(a).source == graph.arc(b).source);
        let sources: Vec<_> = rows().map(|row| graph.arc(row[0]).source as usize).collect();
        (0..).zip(&sources).for_each(|(local, &state)| self.local[state] = local);
        // One more state, with no arcs, stands for all that are not the source of any.
        let outside = sources.len() as u32;
        let targets = arcs
            .iter()
            .map(|&arc| self.local[graph.arc(arc).target as usize].min(outside))
            .collect();
        sources.iter().for_each(|&state| self.local[state] = NONE);
        let successors = Rows::of_lengths(targets, rows().map(<[u32]>::len).chain([0]));
        let components = Components::new(&successors);
        let (mut slots, mut inside) = (vec![NONE; components.count], Vec::<Vec<u32>>::new());
        for (source, &component) in (0..outside).zip(&components.of) {
            let ends = arcs[successors.span(source)].iter().zip(successors.row(source));
            for (&arc, _) in
                ends.filter(|(_, target)| components.of[**target as usize] == component)
            {
                let slot = &mut slots[component as usize];
                if *slot == NONE {
                    *slot = inside.len() as u32;
                    inside.push(Vec::new());
                }
                inside[*slot as usize].push(arc);
            }
        }
        Ok(inside)
    }
}

/// Whether each state reaches one of the components.
pub fn reaching(graph: &Digraph, components: &[Vec<u32>]) -> Vec<bool> {
    let sources = components.iter().flatten().map(|&arc| graph.arc(arc).source);
    distances(&graph.predecessors(), sources).into_iter().map(|distance| distance < FAR).collect()
}
