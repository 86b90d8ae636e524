//! The main loop: block all steps to the target at the top level, add a level, move cubes up.
//!
//! When a level has no cube of its own, it equals the next, and the cubes above it are an
//! inductive invariant. Cubes say nothing of the target, so they stay valid for another one, and
//! when the netlist gains latches or constraints.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::frames::{Cube, Frames};
use super::generalize::{Effort, Generalizer};
use super::lifting::Cause;
use crate::base::ids::Variable;
use crate::base::meter::{Meter, Metered};
use crate::sat::focused::{Literal, SolverVariable};
use crate::symbolic::cells::Netlist;
use crate::symbolic::circuit::Drive;

/// What one more level has shown.
pub enum Progress {
    /// No path of up to this many steps meets the target.
    Clear(usize),
    /// The last step of this path meets the target.
    Reached(Drive),
    /// The states outside these cubes are an inductive invariant, and no step from them meets it.
    Proved(Vec<Vec<Literal>>),
}

/// States from each of which the inputs lead into the successor, or meet the target.
struct Obligation {
    cube: Cube,
    inputs: Vec<SolverVariable>,
    /// An index among the obligations.
    successor: Option<usize>,
}

/// A search that can go on after each answer.
pub struct Ic3 {
    frames: Frames,
    generalizer: Generalizer,
    /// No level below this has gained a cube since cubes were last moved up.
    lowest_changed: usize,
}

impl Ic3 {
    /// A search from the one state `start`, or else from those that the resets allow.
    pub fn new(netlist: Netlist, start: Option<&[Literal]>, meter: &Meter) -> Self {
        Self {
            frames: Frames::new(netlist, start, meter),
            generalizer: Generalizer::new(),
            lowest_changed: 1,
        }
    }

    /// The netlist, which may gain cells and constraints.
    pub fn netlist(&mut self) -> &mut Netlist {
        &mut self.frames.netlist
    }

    /// Adds a latch that starts false. The caller sets its next value.
    pub fn add_latch(&mut self, variable: Variable) -> Literal {
        let latch = self.frames.netlist.add_latch(variable, Some(false));
        self.frames.fix_initially(!latch);
        latch
    }

    /// Looks one step further for the target.
    pub fn advance(&mut self, target: Literal) -> Metered<Progress> {
        while let Some(cause) = self.frames.step_meeting(target)? {
            if let Some(drive) = self.block(cause)? {
                return Ok(Progress::Reached(drive));
            }
            self.frames.drop_stale_clauses();
        }
        self.frames.add_level();
        let top = self.frames.top();
        let Some(empty) = self.move_cubes_up()? else { return Ok(Progress::Clear(top)) };
        let cubes = (empty..=top).flat_map(|level| self.frames.cubes(level));
        Ok(Progress::Proved(cubes.map(|cube| cube.literals().to_vec()).collect()))
    }

    /// Blocks the states of a step to the target at the top level, or finds a path to them.
    fn block(&mut self, cause: Cause) -> Metered<Option<Drive>> {
        let top = self.frames.top();
        let obligation = |cause: Cause, successor| Obligation {
            cube: Cube::new(cause.latches),
            inputs: cause.inputs,
            successor,
        };
        let mut obligations = vec![obligation(cause, None)];
        // The lowest level first, and there the newest obligation.
        let mut queue = BinaryHeap::from([(Reverse(top), 0)]);
        while let Some((Reverse(level), index)) = queue.pop() {
            let cube = &obligations[index].cube;
            // A cube from a model of level 0 always ends the search here.
            if self.frames.meets_initial(cube.literals()) {
                return Ok(Some(self.drive(&obligations, index)));
            }
            let blocked_at = match self.frames.blocked_at(cube, level)? {
                Some(level) => level,
                None => {
                    let literals = self.generalizer.by_weight(cube.literals());
                    self.frames.change_subject(level);
                    let Some(core) = self.frames.unreachable(&literals, level)? else {
                        let cause = self.frames.predecessor(&literals, level)?;
                        queue.push((Reverse(level), index));
                        queue.push((Reverse(level - 1), obligations.len()));
                        obligations.push(obligation(cause, Some(index)));
                        continue;
                    };
                    self.lowest_changed = self.lowest_changed.min(level.saturating_sub(1).max(1));
                    self.generalizer.learn(&mut self.frames, &core, level, Effort::Thorough)?
                }
            };
            if blocked_at < top {
                queue.push((Reverse(blocked_at + 1), index));
            }
        }
        Ok(None)
    }

    /// The path from an obligation that has an initial state to the target.
    fn drive(&self, obligations: &[Obligation], first: usize) -> Drive {
        let variable = |node| self.frames.netlist.circuit_variable(node);
        let set = obligations[first].cube.literals().iter().filter(|literal| !literal.is_negated());
        let steps = std::iter::successors(Some(first), |&index| obligations[index].successor);
        let inputs =
            |index: usize| obligations[index].inputs.iter().copied().filter_map(variable).collect();
        Drive {
            start: set.filter_map(|literal| variable(literal.variable())).collect(),
            inputs: steps.map(inputs).collect(),
        }
    }

    /// Moves each cube that can go there to the next level. Gives a level that is left empty.
    fn move_cubes_up(&mut self) -> Metered<Option<usize>> {
        let top = self.frames.top();
        for level in std::mem::replace(&mut self.lowest_changed, top)..top {
            let mut cubes = self.frames.cubes(level).to_vec();
            cubes.sort_by_key(|cube| cube.literals().len());
            for cube in cubes {
                if !self.frames.cubes(level).contains(&cube) {
                    continue;
                }
                self.frames.change_subject(level + 1);
                if let Some(core) = self.frames.unreachable(cube.literals(), level + 1)? {
                    self.frames.block(Cube::new(core), level + 1)?;
                }
            }
            if self.frames.cubes(level).is_empty() {
                return Ok(Some(level));
            }
        }
        Ok(None)
    }
}
