//! The automaton that follows the stem, guesses the action of the cycle, and checks it lap by lap.
//!
//! The *action* of a word is the function that it induces on the states of the $-automaton. For
//! each action that some stem accepts, there is a copy of the actions of its prefixes. An
//! accepting edge returns to the start of the copy whenever the word read there has that action.

use itertools::Itertools;

use super::deterministic::{Limit, Table};
use super::dollar::DollarAutomaton;
use crate::base::IdRows;
use crate::base::components::{FAR, distances};
use crate::base::error::Result;
use crate::base::ids::{Id, IdVec, Interner, State};

/// Where each state of the $-automaton goes; `None` for the empty word, which is no cycle.
type Action = Option<IdVec<State, State>>;

/// An edge on one class of letters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Transition {
    pub letter: usize,
    pub target: State,
    pub accepts: bool,
}

/// A Büchi automaton over classes of letters.
pub struct GuessingAutomaton {
    pub initial: Vec<State>,
    pub edges: IdVec<State, Vec<Transition>>,
}

impl GuessingAutomaton {
    /// The tight automaton for a minimal $-automaton, without useless states.
    pub fn new(dollar: &DollarAutomaton, limit: &Limit) -> Result<Self> {
        let (actions, longer) = actions(dollar, limit)?;
        let steps = longer.entries().flat_map(|(from, row)| row.iter().map(move |&to| (to, from)));
        let shorter = IdRows::new(longer.len(), steps);
        let stems = dollar.0.ids().filter(|&state| dollar.0[state].after_dollar.is_some());
        let mut edges = IdVec::filled(Vec::new(), stems.clone().count());
        // Arriving in a state of the stem, the automaton may instead arrive in any of these.
        let mut entries: IdVec<State, Vec<State>> = stems.map(|stem| vec![stem]).collect();
        for (goal, action) in actions.entries() {
            let fitting = entries.ids().filter(|&stem| accepts(dollar, stem, action)).collect_vec();
            if fitting.is_empty() {
                continue;
            }
            limit.meter.tick(shorter.items().len())?;
            let to_goal: IdVec<State, u32> = distances(&shorter, [goal]).into();
            let prefixes = to_goal.ids().filter(|&prefix| to_goal[prefix] < FAR).collect_vec();
            limit.check(edges.len() + prefixes.len(), "the tight automaton")?;
            for stem in fitting {
                entries[stem].push(edges.next_id());
            }
            add_copy(&mut edges, goal, &prefixes, &longer);
        }
        for stem in entries.ids() {
            for (letter, &next) in dollar.0[stem].next.iter().enumerate() {
                for &target in &entries[next] {
                    edges[stem].push(Transition { letter, target, accepts: false });
                }
            }
            limit.meter.hold(size_of_val(&edges[stem][..]))?;
        }
        Ok(Self { initial: entries[State::default()].clone(), edges }.without_dead_ends())
    }

    /// Drops the states that reach no accepting edge. Every accepting edge is on a cycle.
    fn without_dead_ends(self) -> Self {
        let Self { initial, edges } = self;
        let backwards = edges
            .entries()
            .flat_map(|(source, row)| row.iter().map(move |edge| (edge.target, source)));
        let accepting = edges.ids().filter(|&state| edges[state].iter().any(|edge| edge.accepts));
        let distance = distances(&IdRows::new(edges.len(), backwards), accepting);
        let useful: Interner<State, State> =
            edges.ids().filter(|state| distance[state.index()] < FAR).collect();
        let renumbered =
            |edge: &Transition| Some(Transition { target: useful.find(&edge.target)?, ..*edge });
        let kept_edges = |&state: &State| edges[state].iter().filter_map(renumbered).collect();
        Self {
            initial: initial.iter().filter_map(|state| useful.find(state)).collect(),
            edges: useful.values().map(kept_edges).collect(),
        }
    }
}

/// The actions of all words, and the action that each has with one more letter.
fn actions(dollar: &DollarAutomaton, limit: &Limit) -> Result<(IdVec<State, Action>, Table)> {
    let states = &dollar.0;
    let letter_count = states[State::default()].next.len();
    let successors = |action: &Action| {
        let image = |state| action.as_ref().map_or(state, |action| action[state]);
        let step = |letter| states.ids().map(|state| states[image(state)].next[letter]).collect();
        (0..letter_count).map(step).map(Some).collect()
    };
    limit.explore("the monoid of the $-automaton", None, |_| states.len(), successors)
}

/// Whether a stem that leads to this state, and a cycle with this action, are accepted.
fn accepts(dollar: &DollarAutomaton, stem: State, action: &Action) -> bool {
    let start = dollar.0[stem].after_dollar;
    action.as_ref().zip(start).is_some_and(|(action, start)| dollar.0[action[start]].accepts)
}

/// Adds a state for each of the sorted `prefixes`, of which the first is that of the empty word.
fn add_copy(
    edges: &mut IdVec<State, Vec<Transition>>,
    goal: State,
    prefixes: &[State],
    longer: &Table,
) {
    let start = edges.next_id();
    for &prefix in prefixes {
        let mut row = Vec::new();
        for (letter, next) in longer[prefix].iter().enumerate() {
            if let Ok(position) = prefixes.binary_search(next) {
                let target = State::at(start.index() + position);
                row.push(Transition { letter, target, accepts: false });
            }
        }
        for letter in longer[prefix].iter().positions(|&next| next == goal) {
            row.push(Transition { letter, target: start, accepts: true });
        }
        edges.push(row);
    }
}
