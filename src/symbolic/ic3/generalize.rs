//! Widens an unreachable cube by dropping literals, so that one clause blocks many states.
//!
//! A literal often cannot go only because of a predecessor that is itself unreachable. Such a
//! counterexample to generalization is blocked first (Hassan, Bradley and Somenzi 2013).

use super::frames::{Cube, Frames};
use crate::base::meter::Metered;
use crate::sat::focused::Literal;

/// How many predecessors in a row are blocked for the sake of one literal.
const BLOCKED_PREDECESSORS: usize = 3;
/// Each new cube counts this much more than the one before.
const GROWTH: f64 = 1.01;
/// Weights are scaled down from here, well before they overflow.
const LARGEST_BUMP: f64 = 1e100;

/// How hard to try to drop a literal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// One question for each literal.
    Plain,
    /// Predecessors that stand in the way are blocked.
    Thorough,
}

/// Remembers which latches recent cubes have kept. The others are dropped first.
pub struct Generalizer {
    /// By node.
    weights: Vec<f64>,
    bump: f64,
}

impl Generalizer {
    /// No latch is preferred yet.
    pub fn new() -> Self {
        Self { weights: Vec::new(), bump: 1.0 }
    }

    /// The literals, those of the most useful latches first.
    pub fn by_weight(&self, literals: &[Literal]) -> Vec<Literal> {
        let weight =
            |literal: &Literal| self.weights.get(literal.variable().index()).unwrap_or(&0.0);
        let mut sorted = literals.to_vec();
        sorted.sort_by(|a, b| weight(b).total_cmp(weight(a)));
        sorted
    }

    /// Widens a cube that is unreachable at `level`, blocks it as high as it can, and gives that level.
    pub fn learn(
        &mut self,
        frames: &mut Frames,
        cube: &[Literal],
        mut level: usize,
        effort: Effort,
    ) -> Metered<usize> {
        let mut cube = self.widen(frames, cube, level, effort)?;
        while level < frames.top() {
            frames.change_subject(level + 1);
            let Some(core) = frames.unreachable(&cube, level + 1)? else { break };
            cube = core;
            level += 1;
        }
        self.reward(&cube, frames.netlist.len());
        frames.block(Cube::new(cube), level)?;
        Ok(level)
    }

    /// Tries to drop each literal, from the last to the first.
    fn widen(
        &mut self,
        frames: &mut Frames,
        cube: &[Literal],
        level: usize,
        effort: Effort,
    ) -> Metered<Vec<Literal>> {
        let mut cube = self.by_weight(cube);
        let mut required = Vec::new();
        frames.change_subject(level);
        while let Some(&literal) = cube.iter().rfind(|literal| !required.contains(*literal)) {
            let candidate = cube.iter().copied().filter(|&other| other != literal).collect();
            match self.make_unreachable(frames, candidate, &required, level, effort)? {
                Some(smaller) => {
                    cube = smaller;
                    frames.change_subject(level);
                }
                None => required.push(literal),
            }
        }
        Ok(cube)
    }

    /// An unreachable cube that covers the candidate, if one is found. A predecessor that cannot be
    /// blocked is taken into the cube, unless that costs a required literal.
    fn make_unreachable(
        &mut self,
        frames: &mut Frames,
        mut candidate: Vec<Literal>,
        required: &[Literal],
        level: usize,
        effort: Effort,
    ) -> Metered<Option<Vec<Literal>>> {
        let mut blocked = 0;
        while !frames.meets_initial(&candidate) {
            if let Some(core) = frames.unreachable(&candidate, level)? {
                return Ok(Some(core));
            } else if effort == Effort::Plain {
                break;
            }
            let predecessor = frames.predecessor(&candidate, level)?.latches;
            if blocked < BLOCKED_PREDECESSORS && level > 1 && !frames.meets_initial(&predecessor) {
                frames.change_subject(level - 1);
                if let Some(core) = frames.unreachable(&self.by_weight(&predecessor), level - 1)? {
                    self.learn(frames, &core, level - 1, Effort::Plain)?;
                    blocked += 1;
                    continue;
                }
            }
            blocked = 0;
            let is_shared = |literal: &Literal| predecessor.binary_search(literal).is_ok();
            if candidate.iter().any(|literal| required.contains(literal) && !is_shared(literal)) {
                break;
            }
            // The predecessor's model lies outside the candidate, so some literal goes.
            candidate.retain(is_shared);
        }
        Ok(None)
    }

    fn reward(&mut self, cube: &[Literal], nodes: usize) {
        self.weights.resize(nodes, 0.0);
        for literal in cube {
            self.weights[literal.variable().index()] += self.bump;
        }
        self.bump *= GROWTH;
        if self.bump > LARGEST_BUMP {
            for weight in &mut self.weights {
                *weight /= self.bump;
            }
            self.bump = 1.0;
        }
    }
}
