//! Automata with guards and marks on their edges, alternating or not.

use rustc_hash::FxHashMap;

use super::acceptance::Acceptance;
use super::logic::Guard;
use crate::base::bits::Marks;
use crate::base::ids::{EdgeId, Id, IdRange, Mark, State};
use crate::base::{IdRows, Numbering, number};

/// Where an edge leads: a state, or a group of states that must all accept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Target(State);

/// Numbers from here on stand for groups, so that a target takes no more room than a state.
const FIRST_GROUP: u32 = 1 << 31;

impl Target {
    /// The state, in an automaton that is not alternating.
    pub fn state(self) -> State {
        debug_assert!(self.group().is_none());
        self.0
    }

    fn group(self) -> Option<usize> {
        self.0.raw().checked_sub(FIRST_GROUP).map(Id::index)
    }
}

impl From<State> for Target {
    fn from(state: State) -> Self {
        Self(state)
    }
}

/// An edge, whose source is the row that it stands in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    pub guard: Guard,
    pub target: Target,
    /// An index into [`Automaton::mark_sets`].
    pub marks: u32,
}

/// What the user calls the states and marks.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    /// The number each state has in its file; empty if that is its index.
    pub numbers: Vec<u32>,
    pub states: FxHashMap<State, String>,
    pub marks: Vec<String>,
}

/// An automaton on infinite words. Its guards are those of a logic that is kept elsewhere.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    /// Alternatives.
    pub initial: Vec<Target>,
    /// One row for each state.
    pub edges: IdRows<State, Edge>,
    pub mark_sets: Vec<Marks>,
    pub acceptance: Acceptance,
    pub labels: Labels,
    groups: Vec<Vec<State>>,
}

impl Automaton {
    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.edges.len()
    }

    /// All states, rising.
    pub fn states(&self) -> IdRange<State> {
        self.edges.ids()
    }

    /// The edge with this number.
    pub fn edge(&self, edge: EdgeId) -> &Edge {
        &self.edges.items()[edge.index()]
    }

    /// The state that the edge leaves.
    pub fn source(&self, edge: EdgeId) -> State {
        self.edges.row_of(edge.index())
    }

    /// Whether some edge or start leads to several states at once.
    pub fn is_alternating(&self) -> bool {
        !self.groups.is_empty()
    }

    /// The states that must all accept.
    pub fn members<'a>(&'a self, target: &'a Target) -> &'a [State] {
        match target.group() {
            Some(group) => &self.groups[group],
            None => std::slice::from_ref(&target.0),
        }
    }

    /// The marks on an edge.
    pub fn marks(&self, edge: &Edge) -> &Marks {
        &self.mark_sets[edge.marks as usize]
    }

    /// The edges of a state, each with its index among all edges.
    pub fn numbered_edges(&self, state: State) -> impl Iterator<Item = (EdgeId, &Edge)> + Clone {
        IdRange::new(self.edges.span(state)).zip(self.edges.row(state))
    }

    /// Every edge with its source.
    pub fn all_edges(&self) -> impl Iterator<Item = (State, &Edge)> + Clone {
        self.states().flat_map(|state| self.edges.row(state).iter().map(move |edge| (state, edge)))
    }

    /// The number that the state has in its file.
    pub fn state_number(&self, state: State) -> u32 {
        self.labels.numbers.get(state.index()).copied().unwrap_or(state.raw())
    }

    /// The name of the state, or else its number.
    pub fn state_name(&self, state: State) -> String {
        let name = self.labels.states.get(&state).cloned();
        name.unwrap_or_else(|| self.state_number(state).to_string())
    }

    /// A condition over this automaton's marks, in the user's terms.
    pub fn spell(&self, condition: &Acceptance) -> String {
        let name = |mark: Mark| self.labels.marks.get(mark.index()).cloned();
        condition.spelt(&|mark| name(mark).unwrap_or_else(|| mark.to_string()))
    }

    /// Replaces every guard.
    pub fn map_guards(&mut self, map: impl Fn(Guard) -> Guard) {
        for edge in self.edges.items_mut() {
            edge.guard = map(edge.guard);
        }
    }
}

/// Collects edges in any order. The edges of one state keep theirs.
#[derive(Default)]
pub struct AutomatonBuilder {
    initial: Vec<Target>,
    edges: Vec<(State, Edge)>,
    mark_sets: Numbering<Marks>,
    groups: Numbering<Vec<State>>,
    state_count: usize,
}

impl AutomatonBuilder {
    /// The number of edges so far.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Makes sure that the state exists, even without edges.
    pub fn state(&mut self, state: State) {
        self.state_count = self.state_count.max(state.index() + 1);
    }

    /// The target that sends a copy to each of these states.
    pub fn group(&mut self, mut states: Vec<State>) -> Target {
        states.sort_unstable();
        states.dedup();
        for &state in &states {
            self.state(state);
        }
        match states[..] {
            [state] => Target(state),
            _ => Target(State::from_raw(FIRST_GROUP + number(&mut self.groups, states))),
        }
    }

    /// Adds one more way to start.
    pub fn start(&mut self, target: impl Into<Target>) {
        let target = self.noted(target.into());
        self.initial.push(target);
    }

    /// Adds an edge, and its states if they are new.
    pub fn edge(&mut self, source: State, guard: Guard, target: impl Into<Target>, marks: &Marks) {
        self.state(source);
        let target = self.noted(target.into());
        let marks = match self.edges.last() {
            Some((_, last)) if self.mark_sets[last.marks as usize] == *marks => last.marks,
            _ => number(&mut self.mark_sets, marks.clone()),
        };
        self.edges.push((source, Edge { guard, target, marks }));
    }

    /// Makes sure that the states of the target exist.
    fn noted(&mut self, target: Target) -> Target {
        if target.group().is_none() {
            self.state(target.0);
        }
        target
    }

    /// The automaton with these edges, sorted by their sources.
    pub fn finish(self, acceptance: Acceptance) -> Automaton {
        Automaton {
            initial: self.initial,
            edges: IdRows::new(self.state_count, self.edges.iter().copied()),
            mark_sets: self.mark_sets.into_iter().collect(),
            acceptance,
            labels: Labels::default(),
            groups: self.groups.into_iter().collect(),
        }
    }
}
