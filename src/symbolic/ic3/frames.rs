//! What IC3 knows: for each level, cubes of states that no path of up to that many steps reaches.
//!
//! A cube is stored at the highest level where it is known to be blocked, and is in the solvers of
//! all levels from 1 to that. Level 0 is the initial states, and no blocked cube holds one of them.

use super::lifting::{Cause, Lifter};
use super::step::StepSolver;
use crate::base::meter::{Meter, Metered};
use crate::sat::focused::Literal;
use crate::symbolic::cells::{Netlist, Node};

/// A solver is built afresh once it has this many clauses more than twice those in force.
const STALE_CLAUSES: usize = 500;

/// Sorted literals of latches: the states in which they all hold.
#[derive(Clone, PartialEq, Eq)]
pub struct Cube {
    literals: Vec<Literal>,
    /// A bit for each literal, which refutes most questions of inclusion at once.
    signature: u64,
}

impl Cube {
    /// The cube of these literals, in any order.
    pub fn new(mut literals: Vec<Literal>) -> Self {
        literals.sort_unstable();
        let signature = literals.iter().fold(0, |bits, literal| bits | 1 << (literal.index() % 64));
        Self { literals, signature }
    }

    /// Its literals.
    pub fn literals(&self) -> &[Literal] {
        &self.literals
    }

    /// Whether it has all states of the other cube.
    pub fn covers(&self, other: &Self) -> bool {
        self.signature & !other.signature == 0
            && self.literals.len() <= other.literals.len()
            && self.literals.iter().all(|literal| other.literals.binary_search(literal).is_ok())
    }

    fn clause(&self) -> Vec<Literal> {
        self.literals.iter().map(|&literal| !literal).collect()
    }
}

struct Level {
    solver: StepSolver,
    /// How many cubes the solver has been given, covered ones included.
    loaded: usize,
    cubes: Vec<Cube>,
}

/// The levels of one netlist.
pub struct Frames {
    pub netlist: Netlist,
    levels: Vec<Level>,
    /// By literal, whether it is false in every initial state.
    excludes_initial: Vec<bool>,
    lifter: Lifter,
    pub meter: Meter,
}

impl Frames {
    /// Level 0 only. It is the one state `start`, or else what the resets allow.
    pub fn new(netlist: Netlist, start: Option<&[Literal]>, meter: &Meter) -> Self {
        let reset = |&latch: &_| match *netlist.node(latch) {
            Node::Latch { reset, .. } => reset.map(|value| latch.is(value)),
            _ => None,
        };
        let resets: Vec<_> = netlist.latches.iter().filter_map(reset).collect();
        let mut frames = Self {
            netlist,
            levels: Vec::new(),
            excludes_initial: Vec::new(),
            lifter: Lifter::default(),
            meter: meter.clone(),
        };
        frames.add_level();
        for &literal in start.unwrap_or(&resets) {
            frames.fix_initially(literal);
        }
        frames
    }

    /// Makes a literal true in the initial states. No cube may speak of its latch yet.
    pub fn fix_initially(&mut self, literal: Literal) {
        self.excludes_initial.resize(2 * self.netlist.len(), false);
        self.excludes_initial[(!literal).index()] = true;
        self.levels[0].solver.fix(&self.netlist, literal);
    }

    /// The highest level.
    pub fn top(&self) -> usize {
        self.levels.len() - 1
    }

    /// Adds a level that blocks nothing yet.
    pub fn add_level(&mut self) {
        self.levels.push(Level {
            solver: StepSolver::new(&self.meter),
            loaded: 0,
            cubes: Vec::new(),
        });
    }

    /// The cubes that are blocked at this level and at no higher one.
    pub fn cubes(&self, level: usize) -> &[Cube] {
        &self.levels[level].cubes
    }

    /// Whether some initial state has all these literals.
    pub fn meets_initial(&self, literals: &[Literal]) -> bool {
        !literals.iter().any(|&literal| self.excludes_initial(literal))
    }

    /// Whether no initial state has the literal.
    pub fn excludes_initial(&self, literal: Literal) -> bool {
        self.excludes_initial.get(literal.index()) == Some(&true)
    }

    /// The highest level, from `level` on, at which a stored cube covers this one.
    pub fn blocked_at(&self, cube: &Cube, level: usize) -> Metered<Option<usize>> {
        self.meter.tick(self.levels[level..].iter().map(|it| 1 + it.cubes.len() / 4).sum())?;
        Ok((level..=self.top()).rfind(|&at| self.cubes(at).iter().any(|known| known.covers(cube))))
    }

    /// Blocks the cube at all levels up to `level`, and drops the cubes that it covers.
    pub fn block(&mut self, cube: Cube, level: usize) -> Metered<()> {
        let clause = cube.clause();
        for lower in self.levels[1..=level].iter_mut().rev() {
            self.meter.tick(10 + lower.cubes.len() / 4)?;
            let mut was_known = false;
            lower.cubes.retain(|other| {
                let is_covered = cube.covers(other);
                was_known |= is_covered && other.literals.len() == cube.literals.len();
                !is_covered
            });
            if was_known {
                break;
            }
            lower.solver.add_clause(&self.netlist, &clause);
            lower.loaded += 1;
        }
        self.levels[level].cubes.push(cube);
        Ok(())
    }

    /// Builds the solvers afresh that mostly hold covered cubes.
    pub fn drop_stale_clauses(&mut self) {
        let mut in_force = 0;
        for level in (1..=self.top()).rev() {
            in_force += self.cubes(level).len();
            if self.levels[level].loaded > 2 * in_force + STALE_CLAUSES {
                let mut solver = StepSolver::new(&self.meter);
                for cube in self.levels[level..].iter().flat_map(|above| &above.cubes) {
                    solver.add_clause(&self.netlist, &cube.clause());
                }
                self.levels[level].solver = solver;
                self.levels[level].loaded = in_force;
            }
        }
    }

    /// Tells the solver below `level` that questions about another cube follow.
    pub fn change_subject(&mut self, level: usize) {
        self.levels[level - 1].solver.narrow();
    }

    /// A step from the top level that meets the target.
    pub fn step_meeting(&mut self, target: Literal) -> Metered<Option<Cause>> {
        let top = self.top();
        let solver = &mut self.levels[top].solver;
        solver.narrow();
        if solver.solve(&self.netlist, &[target], None)? {
            return self.cause(top, &[target]).map(Some);
        }
        Ok(None)
    }

    /// If no step from the level below `level` enters the cube from outside, the literals of a cube
    /// for which that holds too, and which has no initial state either. Earlier literals are
    /// likelier to stay.
    pub fn unreachable(&mut self, cube: &[Literal], level: usize) -> Metered<Option<Vec<Literal>>> {
        let entered: Vec<_> = cube.iter().map(|&literal| self.netlist.next(literal)).collect();
        let outside: Vec<_> = cube.iter().map(|&literal| !literal).collect();
        let solver = &mut self.levels[level - 1].solver;
        if solver.solve(&self.netlist, &entered, Some(&outside))? {
            return Ok(None);
        }
        let is_needed = |literal: &Literal| solver.answer().needed(self.netlist.next(*literal));
        let mut core: Vec<_> = cube.iter().copied().filter(is_needed).collect();
        if self.meets_initial(&core) {
            let excluding = cube.iter().copied().find(|&literal| self.excludes_initial(literal));
            core = cube
                .iter()
                .copied()
                .filter(|it| core.contains(it) || Some(*it) == excluding)
                .collect();
        }
        Ok(Some(core))
    }

    /// After [`Self::unreachable`] has found a step into the cube, what suffices for that step.
    pub fn predecessor(&mut self, cube: &[Literal], level: usize) -> Metered<Cause> {
        let entered: Vec<_> = cube.iter().map(|&literal| self.netlist.next(literal)).collect();
        self.cause(level - 1, &entered)
    }

    fn cause(&mut self, level: usize, roots: &[Literal]) -> Metered<Cause> {
        let model = self.levels[level].solver.answer();
        self.meter.tick(2 * model.focus().len())?;
        Ok(self.lifter.cause(&self.netlist, model, roots))
    }
}
