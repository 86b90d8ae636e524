//! Reorders the variables: each in turn moves to where the nodes are fewest (Rudell 1993).
//!
//! Exchanging two neighbours rewrites nodes in place, so every edge keeps its function.

use std::cmp::Reverse;

use super::nodes::{Edge, Node, Nodes, Var};
use crate::base::meter::{Meter, Metered};

/// A block turns back once the nodes exceed the fewest seen by this share.
const GROWTH_DIVISOR: usize = 16;
/// Sifting has paid if it has saved this share of the nodes.
const GAIN_DIVISOR: usize = 16;

/// Variables that stay next to each other, from the top down.
pub type Block = Vec<Var>;

/// One reordering. All nodes must be in use.
pub struct Sifting<'a> {
    nodes: &'a mut Nodes,
    /// From the top down.
    blocks: Vec<&'a Block>,
    /// By node, how many nodes and roots point to it.
    references: Vec<u32>,
    moved: Vec<usize>,
    meter: &'a Meter,
}

impl<'a> Sifting<'a> {
    /// Each variable must be in one block.
    pub fn new(
        nodes: &'a mut Nodes,
        blocks: &'a [Block],
        references: Vec<u32>,
        meter: &'a Meter,
    ) -> Self {
        let mut blocks: Vec<_> = blocks.iter().collect();
        blocks.sort_by_key(|block| nodes.level_of(block[0]));
        Self { nodes, blocks, references, moved: Vec::new(), meter }
    }

    /// Sifts the blocks, those with the most nodes first. It starts on no more once the last `ticks`
    /// have not paid.
    pub fn run(mut self, ticks: u64) -> Metered<()> {
        let mut end = self.meter.work() + ticks;
        let mut to_beat = self.nodes.count();
        let size = |block: &Block| block.iter().map(|&it| self.nodes.count_of(it)).sum::<usize>();
        let mut by_size = self.blocks.clone();
        by_size.retain(|block| size(block) > block.len());
        by_size.sort_by_key(|block| Reverse(size(block)));
        for block in by_size {
            if self.meter.work() > end {
                break;
            }
            self.sift(self.blocks.iter().take_while(|other| other[0] != block[0]).count())?;
            if self.nodes.count() < to_beat - to_beat / GAIN_DIVISOR {
                to_beat = self.nodes.count();
                end = self.meter.work() + ticks;
            }
        }
        Ok(())
    }

    /// Moves the block at this place towards the nearer end, then the other, then to the best place.
    fn sift(&mut self, start: usize) -> Metered<()> {
        let last = self.blocks.len() - 1;
        let mut place = start;
        let mut best_place = start;
        let mut fewest = self.nodes.count();
        for end in if 2 * start < last { [0, last] } else { [last, 0] } {
            self.move_block(place, start)?;
            place = start;
            while place != end && self.nodes.count() <= fewest + fewest / GROWTH_DIVISOR {
                let next = if end < place { place - 1 } else { place + 1 };
                self.move_block(place, next)?;
                place = next;
                if self.nodes.count() < fewest {
                    fewest = self.nodes.count();
                    best_place = place;
                }
            }
        }
        self.move_block(place, best_place)
    }

    fn move_block(&mut self, from: usize, to: usize) -> Metered<()> {
        (from..to).chain((to..from).rev()).try_for_each(|upper| self.exchange_blocks(upper))
    }

    /// Exchanges the block at this place with the next.
    fn exchange_blocks(&mut self, place: usize) -> Metered<()> {
        let upper = self.blocks[place];
        let lower = self.blocks[place + 1];
        for &variable in upper.iter().rev() {
            for _ in lower {
                self.exchange(self.nodes.level_of(variable))?;
            }
        }
        self.blocks.swap(place, place + 1);
        Ok(())
    }

    /// Exchanges the variable at this level with the next. Only its nodes that read the next one
    /// change: they become nodes of that one.
    fn exchange(&mut self, level: usize) -> Metered<()> {
        let upper = self.nodes.order()[level];
        let lower = self.nodes.order()[level + 1];
        let mut moved = std::mem::take(&mut self.moved);
        let ticks = 2 + self.nodes.count_of(upper);
        self.nodes.take(upper, &mut moved, |nodes, index| {
            let Node { low, high, .. } = *nodes.node(index);
            [low, high].iter().any(|child| nodes.node(child.node()).variable == lower)
        });
        self.nodes.exchange_levels(level);
        let ticks = ticks + 8 * moved.len();
        for &index in &moved {
            let old = *self.nodes.node(index);
            let [low_low, low_high] = self.nodes.cofactors(old.low, lower);
            let [high_low, high_high] = self.nodes.cofactors(old.high, lower);
            let low = self.make_referenced(upper, low_low, high_low);
            let high = self.make_referenced(upper, low_high, high_high);
            self.references[old.low.node()] -= 1;
            self.references[old.high.node()] -= 1;
            self.nodes.enter(index, lower, low, high);
        }
        if !moved.is_empty() {
            // The children of a node that dies here are those of new nodes, so they live on.
            self.nodes.take(lower, &mut moved, |_, index| self.references[index] == 0);
            for &index in &moved {
                let dead = *self.nodes.node(index);
                self.references[dead.low.node()] -= 1;
                self.references[dead.high.node()] -= 1;
                self.nodes.release(index);
            }
            self.nodes.shrink_table(upper);
            self.nodes.shrink_table(lower);
        }
        self.moved = moved;
        self.meter.tick(ticks)
    }

    fn make_referenced(&mut self, variable: Var, low: Edge, high: Edge) -> Edge {
        let before = self.nodes.count();
        let made = self.nodes.make(variable, low, high);
        if self.nodes.count() > before {
            self.references.resize(self.nodes.capacity(), 0);
            self.references[low.node()] += 1;
            self.references[high.node()] += 1;
        }
        self.references[made.node()] += 1;
        made
    }
}
