//! The best run whose cycle leaves one state by one of some given arcs.
//!
//! The search walks the cycle from that pivot and, somewhere on the way, pays for the stem that
//! joins there. These are the two interleaved phases of Gastin and Moro. For a Büchi condition it
//! keeps one distance for each state and phase; for others a node also holds the marks met.

use rustc_hash::FxHashMap;

use super::digraph::{Digraph, NONE};
use super::estimate::{Buckets, Estimate};
use crate::base::bits::Bits;
use crate::base::components::FAR;
use crate::base::meter::{Meter, Metered};
use crate::base::{Numbering, number};
use crate::model::acceptance::Acceptance;

pub struct Start<'a> {
    pub pivot: u32,
    pub first_arcs: &'a [u32],
    /// The least entry cost of any state.
    pub nearest: u32,
}

#[derive(Clone, Copy)]
struct Node {
    state: u32,
    /// The number of the set of marks met.
    met: u32,
    /// Whether `cost` includes the stem.
    joined: bool,
    cost: u32,
    unmet: u64,
    parent: u32,
    arc: u32,
}

/// What only conditions beyond Büchi need.
struct MarkSets {
    estimate: Estimate,
    tracked: Bits,
    has_fin: bool,
    sets: Numbering<Bits>,
    /// For each set, whether it is accepting and whether it or a larger one can be.
    verdicts: Vec<(bool, bool)>,
    nodes: FxHashMap<(u32, u32), u32>,
}

pub struct PivotSearch<'a> {
    graph: &'a Digraph,
    entry: &'a [u32],
    meter: &'a Meter,
    pub removed: Vec<bool>,
    nodes: Vec<Node>,
    /// The best node for each state and phase, while there are no marks to track.
    best_nodes: Vec<u32>,
    marks: Option<MarkSets>,
    queue: Buckets,
    best_cost: u32,
    best_end: Option<(u32, u32)>,
}

impl<'a> PivotSearch<'a> {
    pub fn new(graph: &'a Digraph, entry: &'a [u32], meter: &'a Meter) -> Metered<Self> {
        let mentioned = graph.acceptance.mentioned();
        let marks = match graph.acceptance == Acceptance::TRUE {
            true => None,
            false => Some(MarkSets {
                estimate: Estimate::new(graph, &graph.acceptance, meter)?,
                tracked: mentioned.fin.union(&mentioned.inf),
                has_fin: !mentioned.fin.is_empty(),
                sets: Numbering::default(),
                verdicts: Vec::new(),
                nodes: FxHashMap::default(),
            }),
        };
        let (removed, best_nodes) =
            (vec![false; graph.arc_count()], vec![NONE; 2 * graph.state_count()]);
        Ok(Self {
            graph,
            entry,
            meter,
            removed,
            nodes: Vec::new(),
            best_nodes,
            marks,
            queue: Buckets::default(),
            best_cost: FAR,
            best_end: None,
        })
    }

    /// The cost and the cycle of the best run below `ceiling`, or of any that costs `enough`.
    pub fn best_through(
        &mut self,
        start: &Start,
        enough: u32,
        ceiling: u32,
    ) -> Metered<Option<(u32, Vec<u32>)>> {
        self.meter.scratch(|| self.search(start, enough, ceiling))?;
        Ok(self.best_end.map(|(parent, arc)| {
            let path = std::iter::successors(Some(self.nodes[parent as usize]), |node| {
                self.nodes.get(node.parent as usize).copied()
            });
            let mut cycle: Vec<_> = [arc]
                .into_iter()
                .chain(path.map(|node| node.arc))
                .filter(|&arc| arc != NONE)
                .collect();
            cycle.reverse();
            (self.best_cost, cycle)
        }))
    }

    fn search(&mut self, start: &Start, enough: u32, ceiling: u32) -> Metered<()> {
        self.nodes.drain(..).for_each(|node| self.best_nodes[node.slot() as usize] = NONE);
        let stem = self.entry[start.pivot as usize];
        (self.queue, self.best_cost, self.best_end) = (Buckets::starting_at(stem), ceiling, None);
        let mut root = Node {
            state: start.pivot,
            met: 0,
            joined: true,
            cost: stem,
            unmet: 0,
            parent: NONE,
            arc: NONE,
        };
        if let Some(marks) = &mut self.marks {
            marks.estimate.aim(start.pivot, ceiling - start.nearest, self.meter)?;
            (marks.nodes, marks.sets, marks.verdicts) = Default::default();
            (root.met, root.unmet) =
                (marks.number(Bits::default(), &self.graph.acceptance), marks.estimate.marks.all);
        }
        for root in [root].into_iter().chain((start.nearest < stem).then_some(Node {
            joined: false,
            cost: 0,
            ..root
        })) {
            self.nodes.push(root);
            let index = self.nodes.len() as u32 - 1;
            start.first_arcs.iter().try_for_each(|&arc| self.follow(start, index, arc))?;
        }
        while let Some((key, index)) = self.queue.pop() {
            if key.max(enough) >= self.best_cost {
                break;
            }
            let node = self.nodes[index as usize];
            if *self.best_node(&node) == index {
                self.graph
                    .arcs_from(node.state)
                    .try_for_each(|arc| self.follow(start, index, arc))?;
            }
        }
        Ok(())
    }

    fn follow(&mut self, start: &Start, parent: u32, arc: u32) -> Metered<()> {
        self.meter.tick(if self.marks.is_some() { 6 } else { 1 })?;
        if self.removed[arc as usize] {
            return Ok(());
        }
        let from = self.nodes[parent as usize];
        let mut node =
            Node { state: self.graph.arc(arc).target, cost: from.cost + 1, parent, arc, ..from };
        let (mut rest, mut accepting) = (u32::from(node.state != start.pivot), true);
        if let Some(marks) = &mut self.marks {
            node.unmet &= !marks.estimate.marks.on_arc[arc as usize];
            rest = marks.estimate.rest(node.state, node.unmet);
            if node.cost + rest + if node.joined { 0 } else { start.nearest } >= self.best_cost {
                return Ok(());
            }
            let met = marks.sets[node.met as usize]
                .union(&self.graph.marks(arc).intersection(&marks.tracked));
            if met != marks.sets[node.met as usize] {
                node.met = marks.number(met, &self.graph.acceptance);
            }
            let viable;
            (accepting, viable) = marks.verdicts[node.met as usize];
            if !viable {
                return Ok(());
            }
        }
        if node.state == start.pivot && accepting {
            if node.joined && node.cost < self.best_cost {
                (self.best_cost, self.best_end) = (node.cost, Some((parent, arc)));
            }
            return Ok(());
        } else if node.joined {
            return self.add(node, node.cost + rest);
        }
        let (stem, pivot_stem) =
            (self.entry[node.state as usize], self.entry[start.pivot as usize]);
        // Joining pays only where the stem has just become shorter.
        if stem < self.entry[from.state as usize].min(pivot_stem) {
            self.add(
                Node { joined: true, cost: node.cost + stem, ..node },
                node.cost + stem + rest,
            )?;
        }
        // The stem and the rest of the cycle make a path to the pivot, so they are that long.
        self.add(node, node.cost + pivot_stem.max(start.nearest + rest))
    }

    fn add(&mut self, node: Node, key: u32) -> Metered<()> {
        if key >= self.best_cost {
            return Ok(());
        }
        let known = *self.best_node(&node);
        if self.nodes.get(known as usize).is_none_or(|known| node.cost < known.cost) {
            self.meter.hold(if self.marks.is_some() { 160 } else { 70 })?;
            *self.best_node(&node) = self.nodes.len() as u32;
            self.queue.push(key, self.nodes.len() as u32);
            self.nodes.push(node);
        }
        Ok(())
    }

    fn best_node(&mut self, node: &Node) -> &mut u32 {
        match &mut self.marks {
            Some(marks) => marks.nodes.entry((node.slot(), node.met)).or_insert(NONE),
            None => &mut self.best_nodes[node.slot() as usize],
        }
    }
}

impl Node {
    fn slot(&self) -> u32 {
        2 * self.state + u32::from(self.joined)
    }
}

impl MarkSets {
    fn number(&mut self, met: Bits, acceptance: &Acceptance) -> u32 {
        let index = number(&mut self.sets, met);
        if index as usize == self.verdicts.len() {
            let met = &self.sets[index as usize];
            let viable = !self.has_fin
                || acceptance.given(|mark| met.contains(mark).then_some(true)) != Acceptance::FALSE;
            self.verdicts.push((acceptance.holds(met), viable));
        }
        index
    }
}
