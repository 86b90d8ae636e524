//! The automaton that an expansion builds, with a set of bits behind each state.

use rustc_hash::FxHashMap;

use crate::base::Numbering;
use crate::base::bits::{Bits, Marks};
use crate::base::ids::{Id, State};
use crate::base::meter::{Halt, Meter, Metered};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::{Guard, Logic};
use crate::model::problem::Problem;

/// An edge in the builder and in the finished automaton, with the slack of their vectors.
const BYTES_PER_EDGE: usize = 100;

/// How far a listing goes. Past the two limits on effort, it ends as if its meter had run out.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// States this far away get no edges.
    pub horizon: usize,
    /// The most work for the edges of one state.
    pub ticks_per_state: u64,
    /// The most states that may be known and not yet have their edges.
    pub most_waiting: usize,
}

impl Extent {
    /// All states, whatever that takes.
    pub const WHOLE: Self =
        Self { horizon: usize::MAX, ticks_per_state: u64::MAX, most_waiting: usize::MAX };
}

/// Numbers the states in order of arrival, so going through them by number visits them all.
pub struct StateGraph<'a> {
    pub diagrams: Diagrams,
    /// Where the guards of the edges go.
    logic: &'a mut Logic,
    written: FxHashMap<Bdd, Guard>,
    builder: AutomatonBuilder,
    states: Numbering<Bits>,
    /// How many steps lead to each state.
    distances: Vec<usize>,
    pub extent: Extent,
}

impl<'a> StateGraph<'a> {
    /// An empty graph for a part of `problem`, whose guards will be written into `logic`.
    pub fn new(problem: &Problem, logic: &'a mut Logic, extent: Extent, meter: &Meter) -> Self {
        Self {
            diagrams: Diagrams::new(&problem.logic, meter),
            logic,
            written: FxHashMap::default(),
            builder: AutomatonBuilder::default(),
            states: Numbering::default(),
            distances: Vec::new(),
            extent,
        }
    }

    /// The bits of the state with this number, if there is one so far that is within the horizon.
    pub fn state(&self, state: State) -> Option<Bits> {
        let bits = self.states.get_index(state.index())?;
        (self.distances[state.index()] < self.extent.horizon).then(|| bits.clone())
    }

    /// Adds an initial state. All of these must come before the first edge.
    pub fn start(&mut self, state: Bits) -> Metered<()> {
        self.diagrams.meter.tick(10 * state.bytes())?;
        self.diagrams.meter.hold(3 * state.bytes())?;
        if !self.states.contains(&state) {
            self.builder.start(State::at(self.states.insert_full(state).0));
            self.distances.push(0);
        }
        self.check_front(State::FIRST)
    }

    /// Adds an edge, and its target if that is new.
    pub fn edge(
        &mut self,
        source: State,
        letters: Bdd,
        target: Bits,
        marks: &Marks,
    ) -> Metered<()> {
        self.diagrams.meter.tick(10)?;
        self.diagrams.meter.hold(BYTES_PER_EDGE + target.bytes())?;
        let guard = self.diagrams.to_guard(letters, self.logic, &mut self.written);
        self.builder.edge(source, guard, State::at(self.states.insert_full(target).0), marks);
        self.distances.resize(self.states.len(), self.distances[source.index()] + 1);
        self.check_front(source)
    }

    /// Fails if too many states from this one on wait for their edges.
    fn check_front(&self, first: State) -> Metered<()> {
        if self.states.len() - first.index() > self.extent.most_waiting {
            return Err(Halt::OutOfWork);
        }
        Ok(())
    }

    /// The automaton, and the bits of each state. The initial states come first.
    pub fn finish(self, acceptance: Acceptance) -> (Automaton, Numbering<Bits>) {
        (self.builder.finish(acceptance), self.states)
    }
}
