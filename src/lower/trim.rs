//! Finds the states of an automaton that can matter, from its shape alone.
//!
//! A run ends up in one strongly connected component, so a component counts only if its marks
//! leave the condition a chance. No guard is looked into, so this keeps more than is needed, but
//! never drops a state of an accepting run.

use crate::base::IdRows;
use crate::base::bits::Marks;
use crate::base::components::{Components, FAR, distances};
use crate::base::ids::{Id, State};
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, Edge};
use crate::model::logic::Guard;

/// The components of an automaton without alternation.
pub struct Trimmed {
    pub components: Components,
    /// What a run that stays in each component has to meet; false if it has no cycle.
    pub conditions: Vec<Acceptance>,
    /// Whether each state is reachable and reaches a component that may accept.
    pub useful: Vec<bool>,
}

impl Trimmed {
    /// Takes linear time, and one simplification of the condition for each component with a cycle.
    pub fn new(automaton: &Automaton) -> Self {
        let states = automaton.state_count();
        let edges = automaton.all_edges().filter(|(_, edge)| edge.guard != Guard::FALSE);
        let ends = edges.clone().map(|(source, edge)| (source, edge.target.state()));
        let successors = IdRows::new(states, ends.clone());
        let components = Components::new(&successors);
        // The marks on some edge inside each component, and those on all of them.
        let mut marks: Vec<Option<(Marks, Marks)>> = vec![None; components.count];
        for (source, edge) in edges {
            if components.together(source, edge.target.state()) {
                let here = automaton.marks(edge);
                let (some, every) = marks[components.number(source)]
                    .get_or_insert_with(|| (here.clone(), here.clone()));
                some.add_all(here);
                *every = every.intersection(here);
            }
        }
        let condition = |marks: &Option<(Marks, Marks)>| match marks {
            Some((some, every)) => automaton.acceptance.within(some, every),
            None => Acceptance::FALSE,
        };
        let conditions: Vec<_> = marks.iter().map(condition).collect();
        let may_accept = |&state: &State| conditions[components.number(state)] != Acceptance::FALSE;
        let predecessors = IdRows::new(states, ends.map(|(source, target)| (target, source)));
        let to_accepting = distances(&predecessors, successors.ids().filter(may_accept));
        let starts = automaton.initial.iter().map(|start| start.state());
        let from_start = distances(&successors, starts);
        let useful = to_accepting.iter().zip(&from_start).map(|(&to, &from)| to.max(from) < FAR);
        Self { components, conditions, useful: useful.collect() }
    }

    /// What a run that stays in the component of this state has to meet.
    pub fn condition_at(&self, state: State) -> &Acceptance {
        &self.conditions[self.components.number(state)]
    }

    /// Whether an edge of a useful state is useful.
    pub fn keeps(&self, edge: &Edge) -> bool {
        edge.guard != Guard::FALSE && self.useful[edge.target.state().index()]
    }

    /// Whether an accepting run may take this edge of `source` infinitely often.
    pub fn may_recur(&self, source: State, edge: &Edge) -> bool {
        self.components.together(source, edge.target.state())
            && *self.condition_at(source) != Acceptance::FALSE
    }

    /// The useful initial states.
    pub fn initial<'a>(&'a self, automaton: &'a Automaton) -> impl Iterator<Item = State> + 'a {
        let starts = automaton.initial.iter().map(|start| start.state());
        starts.filter(|state| self.useful[state.index()])
    }
}
