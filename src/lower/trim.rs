//! Finds the states of an automaton that can matter, from its shape alone.

use crate::base::Rows;
use crate::base::bits::Bits;
use crate::base::components::{Components, FAR, distances};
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
    pub fn new(automaton: &Automaton) -> Self {
        let states = automaton.state_count();
        let edges = automaton.all_edges().filter(|(_, edge)| edge.guard != Guard::FALSE);
        let ends = edges.clone().map(|(source, edge)| (source, edge.target.state()));
        let successors = Rows::new(states, ends.clone());
        let components = Components::new(&successors);
        let mut marks: Vec<Option<(Bits, Bits)>> = vec![None; components.count];
        for (source, edge) in
            edges.filter(|(source, edge)| components.together(*source, edge.target.state()))
        {
            let here = automaton.marks(edge);
            let (some, every) = marks[components.of[source as usize] as usize]
                .get_or_insert_with(|| (here.clone(), here.clone()));
            some.add_all(here);
            *every = every.intersection(here);
        }
        let condition = |marks: &Option<(Bits, Bits)>| match marks {
            Some((some, every)) => automaton.acceptance.within(some, every),
            None => Acceptance::FALSE,
        };
        let conditions: Vec<_> = marks.iter().map(condition).collect();
        let may_accept =
            |state: &u32| conditions[components.of[*state as usize] as usize] != Acceptance::FALSE;
        let predecessors = Rows::new(states, ends.map(|(source, target)| (target, source)));
        let ahead = distances(&predecessors, (0..states as u32).filter(may_accept));
        let behind = distances(&successors, automaton.initial.iter().map(|start| start.state()));
        let useful = ahead
            .iter()
            .zip(&behind)
            .map(|(&ahead, &behind)| ahead < FAR && behind < FAR)
            .collect();
        Self { components, conditions, useful }
    }

    pub fn condition_at(&self, state: u32) -> &Acceptance {
        &self.conditions[self.components.of[state as usize] as usize]
    }

    /// Whether an edge of a useful state is useful.
    pub fn keeps(&self, edge: &Edge) -> bool {
        edge.guard != Guard::FALSE && self.useful[edge.target.state() as usize]
    }

    pub fn initial<'a>(&'a self, automaton: &'a Automaton) -> impl Iterator<Item = u32> + 'a {
        automaton
            .initial
            .iter()
            .map(|start| start.state())
            .filter(|&state| self.useful[state as usize])
    }
}
