//! IC3 on the property "the newest counter bit is never set".
//!
//! Level i holds cubes of states that no path of up to i steps reaches. When all cubes of a level
//! move up, the levels above it are an inductive invariant. The cubes say nothing of the
//! property, so they stay valid when the counter grows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::system::System;
use super::transition::{Fact, Transition};
use crate::base::error::{Error, Result};
use crate::base::meter::Meter;
use crate::sat::Solver;
use crate::sat::cnf::Lit;

/// Sorted facts that hold together.
type Cube = Vec<Fact>;

pub struct Ic3 {
    step: Transition,
    meter: Meter,
    /// From level 1 on: the literal that turns on this level and those above, and its cubes.
    levels: Vec<(Lit, Vec<Cube>)>,
    /// How often each latch was kept in a cube. Rare ones are dropped first.
    usefulness: Vec<u32>,
}

fn is_subset(small: &Cube, large: &Cube) -> bool {
    small.len() <= large.len() && small.iter().all(|fact| large.binary_search(fact).is_ok())
}

impl Ic3 {
    pub fn new(system: &System, solver: &Solver, meter: &Meter) -> Result<Self> {
        let step = Transition::new(system, solver, meter)?;
        let mut search = Self {
            levels: vec![(step.initial, Vec::new())],
            step,
            meter: meter.clone(),
            usefulness: Vec::new(),
        };
        search.add_level();
        search.allow_another_round();
        Ok(search)
    }

    pub fn allow_another_round(&mut self) {
        self.step.count_further();
        self.usefulness.resize(self.step.bit_count(), 0);
    }

    fn bad(&self) -> Cube {
        vec![(self.step.bit_count() - 1, true)]
    }

    /// True with an invariant left in the levels; false if some path sets the counter bit.
    pub fn bounds_rounds(&mut self) -> Result<bool> {
        while self.block(self.bad())? {
            self.add_level();
            if self.push_cubes()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn add_level(&mut self) {
        let active = self.step.cnf.fresh();
        if let [_, .., (below, _)] = self.levels[..] {
            self.step.cnf.implies(&[below], [active]);
        }
        self.levels.push((active, Vec::new()));
    }

    /// Blocks the cube at the top level, unless a path reaches it.
    fn block(&mut self, cube: Cube) -> Result<bool> {
        let top = self.levels.len() - 1;
        let mut duties = BinaryHeap::from([(Reverse(top), 0, cube)]);
        while let Some((Reverse(level), depth, cube)) = duties.pop() {
            if level == 0 || !cube.iter().any(|&fact| self.step.excludes_initial(fact)) {
                return Ok(false);
            }
            self.meter.tick(self.levels[level..].iter().map(|(_, cubes)| cubes.len()).sum())?;
            let known = (level..=top)
                .rfind(|&at| self.levels[at].1.iter().any(|blocked| is_subset(blocked, &cube)));
            let blocked_at = match known {
                Some(level) => level,
                None => match self.unreachable(&cube, level)? {
                    Some(core) => self.learn(core, level)?,
                    None => {
                        let predecessor = self.predecessor(&cube)?;
                        duties.extend([
                            (Reverse(level - 1), depth + 1, predecessor),
                            (Reverse(level), depth, cube),
                        ]);
                        continue;
                    }
                },
            };
            duties.extend((blocked_at < top).then_some((Reverse(blocked_at + 1), depth, cube)));
        }
        Ok(true)
    }

    /// If no step from the level below enters the cube, the facts that this rests on.
    fn unreachable(&mut self, cube: &Cube, level: usize) -> Result<Option<Cube>> {
        let step = &mut self.step;
        let assumptions = [self.levels[level - 1].0, step.allowed]
            .into_iter()
            .chain(cube.iter().map(|&fact| step.next(fact)))
            .collect_vec();
        if step.solve(&assumptions, &cube.iter().map(|&fact| !step.now(fact)).collect_vec())? {
            return Ok(None);
        }
        let mut core = cube
            .iter()
            .zip(&assumptions[2..])
            .filter(|(_, next)| step.solver.needed(**next))
            .map(|(&fact, _)| fact)
            .collect_vec();
        if !core.iter().any(|&fact| step.excludes_initial(fact)) {
            core.extend(cube.iter().find(|&&fact| step.excludes_initial(fact)));
            core.sort_unstable();
        }
        Ok(Some(core))
    }

    /// The state of the last model, less the latches that its step into `cube` does not need.
    fn predecessor(&mut self, cube: &Cube) -> Result<Cube> {
        let step = &mut self.step;
        let state = (0..step.bit_count())
            .map(|bit| (bit, step.solver.holds(step.now((bit, true)))))
            .collect_vec();
        let mut assumptions = step
            .inputs
            .clone()
            .into_iter()
            .map(|input| input.negated_if(!step.solver.holds(input)))
            .collect_vec();
        assumptions.extend(
            state
                .iter()
                .sorted_by_key(|(bit, _)| Reverse(self.usefulness[*bit]))
                .map(|&fact| step.now(fact)),
        );
        let misses = cube.iter().map(|&fact| !step.next(fact)).chain([!step.allowed]).collect_vec();
        if step.solve(&assumptions, &misses)? {
            return Ok(state);
        }
        Ok(state.into_iter().filter(|&fact| step.solver.needed(step.now(fact))).collect())
    }

    /// Shrinks an unreachable cube and records it as high as it holds. Gives that level.
    fn learn(&mut self, mut cube: Cube, mut level: usize) -> Result<usize> {
        for fact in cube.clone().into_iter().sorted_by_key(|(bit, _)| self.usefulness[*bit]) {
            let smaller = cube.iter().copied().filter(|&other| other != fact).collect_vec();
            if smaller.len() < cube.len()
                && smaller.iter().any(|&fact| self.step.excludes_initial(fact))
            {
                cube = self.unreachable(&smaller, level)?.unwrap_or(cube);
            }
        }
        while level + 1 < self.levels.len() {
            let Some(core) = self.unreachable(&cube, level + 1)? else { break };
            (cube, level) = (core, level + 1);
        }
        cube.iter().for_each(|(bit, _)| self.usefulness[*bit] += 1);
        self.record(cube, level)?;
        Ok(level)
    }

    fn record(&mut self, cube: Cube, level: usize) -> Result<()> {
        self.meter.hold(200 + 40 * cube.len())?;
        self.levels[..=level]
            .iter_mut()
            .for_each(|(_, cubes)| cubes.retain(|other| !is_subset(&cube, other)));
        let clause = cube.iter().map(|&fact| !self.step.now(fact)).collect_vec();
        self.step.cnf.implies(&[self.levels[level].0], clause);
        self.levels[level].1.push(cube);
        Ok(())
    }

    /// Moves cubes up. If a level empties, leaves only the invariant and says true.
    fn push_cubes(&mut self) -> Result<bool> {
        for level in 1..self.levels.len() - 1 {
            for cube in self.levels[level].1.clone() {
                if self.levels[level].1.contains(&cube)
                    && let Some(core) = self.unreachable(&cube, level + 1)?
                {
                    self.record(core, level + 1)?;
                }
            }
            if self.levels[level].1.is_empty() {
                self.levels.drain(..=level);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Checks the invariant with a fresh solver, so that `none` does not rest on the search.
    pub fn check_invariant(&self, system: &System, solver: &Solver) -> Result<()> {
        let mut step = Transition::new(system, solver, &self.meter)?;
        while step.bit_count() < self.step.bit_count() {
            step.count_further();
        }
        let cubes = self.levels.iter().flat_map(|(_, cubes)| cubes).collect_vec();
        let mut entered = Vec::new();
        for cube in &cubes {
            let (now, next): (Vec<_>, Vec<_>) =
                cube.iter().map(|&fact| (step.now(fact), step.next(fact))).unzip();
            step.cnf.implies(&now, []);
            entered.push(step.cnf.only_if_all(next));
        }
        let holds_initially =
            cubes.iter().all(|cube| cube.iter().any(|&fact| step.excludes_initial(fact)));
        if holds_initially
            && cubes.contains(&&self.bad())
            && !step.solve(&[step.allowed], &entered)?
        {
            return Ok(());
        }
        Err(Error::Internal("an invariant that should prove `none` is not inductive".into()))
    }
}
