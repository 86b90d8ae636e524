//! Numbers the states of an automaton as they appear, so that no number in the file sizes anything.
//!
//! Looking a target up misses the processor's cache in a large automaton. So edges wait in a short
//! queue, and their lookups are begun together, which lets the misses overlap.

use crate::base::bits::{IdSet, Marks};
use crate::base::ids::{Id, State};
use crate::base::index::Index;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder, Target};
use crate::model::logic::Guard;

/// Few enough that what their lookups load stays in the cache.
const MOST_WAITING: usize = 256;

/// What the file says, with its own numbers for states.
enum Waiting {
    State(u32),
    Edge(Guard, u32, Marks),
}

/// The states and edges that have been read.
#[derive(Default)]
pub struct States {
    numbers: Index,
    builder: AutomatonBuilder,
    waiting: Vec<Waiting>,
    /// The state of the latest `State:` line that has left the queue, and those of all such lines.
    source: State,
    defined: IdSet<State>,
    /// The highest number in a `State:` line.
    highest_defined: Option<u32>,
}

impl States {
    /// About how many states or edges there are, whichever is more.
    pub fn size(&self) -> usize {
        self.numbers.len().max(self.builder.edge_count()) + self.waiting.len()
    }

    /// The state that the file gives this number.
    pub fn state(&mut self, written: u32) -> State {
        self.empty_queue();
        State::from_raw(self.numbers.number(written.into()))
    }

    /// The target that sends a copy to each of these states.
    fn group(&mut self, written: &[u32]) -> Target {
        let members = written.iter().map(|&member| self.state(member)).collect();
        self.builder.group(members)
    }

    /// Adds one more way to start, in all these states at once.
    pub fn start(&mut self, written: &[u32]) {
        let target = self.group(written);
        self.builder.start(target);
    }

    /// Makes the state the source of the next edges. False if it has been that before.
    pub fn define(&mut self, written: u32) -> bool {
        if Some(written) <= self.highest_defined {
            let state = self.state(written);
            if self.defined.contains(state) {
                return false;
            }
        }
        self.highest_defined = self.highest_defined.max(Some(written));
        self.enqueue(Waiting::State(written));
        true
    }

    /// Adds an edge to the state that the file gives this number.
    pub fn edge(&mut self, guard: Guard, target: u32, marks: Marks) {
        self.enqueue(Waiting::Edge(guard, target, marks));
    }

    /// Adds an edge to several states at once.
    pub fn edge_to_all(&mut self, guard: Guard, targets: &[u32], marks: &Marks) {
        let target = self.group(targets);
        self.builder.edge(self.source, guard, target, marks);
    }

    /// The automaton, with the numbers that the file gives its states.
    pub fn finish(mut self, acceptance: Acceptance) -> Automaton {
        self.empty_queue();
        let mut automaton = self.builder.finish(acceptance);
        automaton.labels.numbers = self.numbers.keys().iter().map(|&key| key as u32).collect();
        automaton
    }

    #[inline]
    fn enqueue(&mut self, item: Waiting) {
        self.waiting.push(item);
        if self.waiting.len() == MOST_WAITING {
            self.empty_queue();
        }
    }

    fn empty_queue(&mut self) {
        let written =
            |&(Waiting::State(written) | Waiting::Edge(_, written, _)): &_| written.into();
        self.numbers.preload(self.waiting.iter().map(written));
        for item in self.waiting.drain(..) {
            let state = State::from_raw(self.numbers.number(written(&item)));
            match item {
                Waiting::State(_) => {
                    self.source = state;
                    self.defined.insert(state);
                    self.builder.state(state);
                }
                Waiting::Edge(guard, _, marks) => {
                    self.builder.edge(self.source, guard, state, &marks)
                }
            }
        }
    }
}
