//! How many steps a cycle still needs, to meet its marks and to get home.
//!
//! The estimate is the greatest of three lower bounds: the distance home, the longest detour over
//! one unmet mark, and the number of unmet marks that need a step each. It never overestimates, so
//! an A* search that is guided by it misses nothing.

use super::required::{Mask, RequiredMarks};
use crate::base::IdRows;
use crate::base::bits::ones;
use crate::base::components::{FAR, distances};
use crate::base::ids::{Id, IdVec, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::Graph;

/// Detours are tabulated for at most so many pairs of a state and a mark, which take 128 MB.
const MOST_DETOURS: usize = 1 << 24;

/// The distances to and from the edges with one mark.
struct Detour {
    /// The steps from each state up to such an edge.
    before: IdVec<State, u32>,
    /// The steps from past such an edge to each state.
    after: IdVec<State, u32>,
}

/// Estimates for the cycles of one graph, through one home state at a time.
pub struct Estimate {
    pub required: RequiredMarks,
    /// The cycle visits no state below this one.
    pub first_state: State,
    predecessors: IdRows<State, State>,
    /// For the first few bits of a mask.
    detours: Vec<Detour>,
    home: State,
    /// The steps from each state to `home`, where they are known.
    to_home: IdVec<State, u32>,
    /// The states for which they are known.
    near_home: Vec<State>,
    /// A bound for all other states.
    beyond: u32,
}

impl Estimate {
    /// Tabulates the detours. [`Self::aim`] must follow.
    pub fn new(graph: &Graph, meter: &Meter) -> Metered<Self> {
        let required = RequiredMarks::new(graph);
        let states = graph.state_count();
        let successors = graph.successors();
        let predecessors = graph.predecessors();
        meter.hold(16 * graph.edge_count())?;
        let mut detours = Vec::new();
        for bit in ones(required.all).take(MOST_DETOURS / states.max(1)) {
            meter.tick(2 * graph.edge_count())?;
            meter.hold(8 * states)?;
            let edges = graph.edges().iter().zip(required.on_edge.iter());
            let marked = edges.filter(|(_, mask)| *mask >> bit & 1 == 1).map(|(edge, _)| edge);
            detours.push(Detour {
                before: distances(&predecessors, marked.clone().map(|edge| edge.source)).into(),
                after: distances(&successors, marked.map(|edge| edge.target)).into(),
            });
        }
        Ok(Self {
            required,
            first_state: State::default(),
            predecessors,
            detours,
            home: State::default(),
            to_home: IdVec::filled(FAR, states),
            near_home: Vec::new(),
            beyond: FAR,
        })
    }

    /// Sets the state where the cycle ends, and measures the way there up to `radius`.
    pub fn aim(&mut self, home: State, radius: u32, meter: &Meter) -> Metered<()> {
        for state in self.near_home.drain(..) {
            self.to_home[state] = FAR;
        }
        self.home = home;
        self.beyond = FAR;
        self.to_home[home] = 0;
        self.near_home.push(home);
        let mut next = 0;
        while let Some(&state) = self.near_home.get(next) {
            let steps = self.to_home[state] + 1;
            if steps > radius {
                self.beyond = steps;
                break;
            }
            meter.tick(self.predecessors.row(state).len())?;
            for &earlier in self.predecessors.row(state) {
                if self.to_home[earlier] == FAR && earlier >= self.first_state {
                    self.to_home[earlier] = steps;
                    self.near_home.push(earlier);
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// No fewer steps lead from `state` over the unmet marks to home; [`FAR`] if none do.
    pub fn rest(&self, state: State, unmet: Mask) -> u32 {
        if state < self.first_state {
            return FAR;
        }
        let direct = self.to_home[state].min(self.beyond);
        let mut steps = direct.max(self.required.steps_to_meet(unmet));
        for detour in ones(unmet).map_while(|bit| self.detours.get(bit.index())) {
            steps = steps.max(detour.before[state] + 1 + detour.after[self.home]);
        }
        steps.min(FAR)
    }
}
