//! A closed automaton: one path, whose last state is the one at the loop start.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::acceptance::Selectors;
use super::frame::Frame;
use super::part::PartEncoder;
use crate::base::ids::{EdgeId, Mark, State};
use crate::base::meter::Metered;
use crate::lower::trim::Trimmed;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;
use crate::model::witness::Run;
use crate::sat::cnf::{Cnf, Lit, Values};

/// The clauses of a closed automaton.
pub struct Path {
    automaton: Arc<Automaton>,
    trimmed: Trimmed,
    selectors: Selectors,
    /// For each position, the states that can be reached in exactly so many steps.
    states: Vec<BTreeMap<State, Lit>>,
    /// For each position, the edges that it may take.
    edges: Vec<Vec<(EdgeId, Lit)>>,
    /// For each position and each `Inf` mark, whether the loop met it before.
    seen: Vec<Vec<Lit>>,
    /// The state at the loop start.
    loop_states: BTreeMap<State, Lit>,
    /// Whether one of `loop_states` is true; it keeps them to one as they grow.
    any_loop_state: Lit,
}

impl Path {
    /// Asserts that the path starts in an initial state.
    pub fn new(automaton: &Arc<Automaton>, cnf: &mut Cnf) -> Self {
        let trimmed = Trimmed::new(automaton);
        let selectors = Selectors::new(&automaton.acceptance, cnf);
        let initial: BTreeMap<_, _> =
            trimmed.initial(automaton).map(|state| (state, cnf.fresh())).collect();
        cnf.clause(initial.values().copied());
        Self {
            automaton: Arc::clone(automaton),
            seen: vec![vec![Lit::FALSE; selectors.inf.len()]],
            trimmed,
            selectors,
            states: vec![initial],
            edges: Vec::new(),
            loop_states: BTreeMap::new(),
            any_loop_state: Lit::FALSE,
        }
    }

    /// The literal for "this is the state at the loop start". At most one of these is true.
    fn loop_state(&mut self, cnf: &mut Cnf, state: State) -> Lit {
        *self.loop_states.entry(state).or_insert_with(|| {
            let here = cnf.fresh();
            let any = cnf.fresh();
            cnf.clause([!self.any_loop_state, !here]);
            cnf.implies(&[self.any_loop_state], [any]);
            cnf.implies(&[here], [any]);
            self.any_loop_state = any;
            here
        })
    }
}

impl PartEncoder for Path {
    fn extend(&mut self, frame: &mut Frame) -> Metered<()> {
        let automaton = Arc::clone(&self.automaton);
        let position = self.edges.len();
        let mut edges = Vec::new();
        let mut incoming = BTreeMap::<State, Vec<Lit>>::new();
        let mut marked = BTreeMap::<Mark, Vec<Lit>>::new();
        for (state, here) in self.states[position].clone() {
            let may_loop = *self.trimmed.condition_at(state) != Acceptance::FALSE;
            let first = edges.len();
            for (index, edge) in
                automaton.numbered_edges(state).filter(|(_, edge)| self.trimmed.keeps(edge))
            {
                let guard = frame.guard(edge.guard);
                let taken = frame.cnf.fresh();
                let target = edge.target.state();
                frame.cnf.implies(&[taken], [here]);
                frame.cnf.implies(&[taken], [guard]);
                if may_loop && self.trimmed.components.together(state, target) {
                    for allowed in self.selectors.allow(automaton.marks(edge)) {
                        frame.cnf.implies(&[taken, frame.in_loop], [allowed]);
                    }
                    for mark in automaton.marks(edge).iter() {
                        marked.entry(mark).or_default().push(taken);
                    }
                } else {
                    // No accepting cycle has this edge.
                    frame.cnf.implies(&[taken], [!frame.in_loop]);
                }
                incoming.entry(target).or_default().push(taken);
                edges.push((index, taken));
            }
            frame.cnf.implies(&[here], edges[first..].iter().map(|&(_, taken)| taken));
            if may_loop {
                let start = self.loop_state(&mut frame.cnf, state);
                frame.cnf.implies(&[here, frame.starts_loop], [start]);
            }
            frame.account()?;
        }
        frame.cnf.at_most_one(&edges.iter().map(|&(_, taken)| taken).collect::<Vec<_>>());
        let reached = |(state, edges): (State, Vec<Lit>)| {
            (state, !frame.cnf.and(edges.into_iter().map(|taken| !taken)))
        };
        self.states.push(incoming.into_iter().map(reached).collect());
        let seen = self.selectors.inf.keys().zip(&self.seen[position]);
        let seen = seen
            .map(|(mark, &before)| frame.seen(before, marked.remove(mark).unwrap_or_default()))
            .collect();
        self.seen.push(seen);
        self.edges.push(edges);
        frame.account()
    }

    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit) {
        for (state, &here) in &self.states[bound] {
            cnf.implies(&[active, here], self.loop_states.get(state).copied());
        }
        for (&selected, &seen) in self.selectors.inf.values().zip(&self.seen[bound]) {
            cnf.implies(&[active, selected], [seen]);
        }
    }

    fn run(&self, bound: usize, values: Values) -> Run {
        let taken = self.edges[..bound]
            .iter()
            .filter_map(|edges| edges.iter().find(|(_, taken)| values(*taken)));
        Run::Edges(taken.map(|&(edge, _)| edge).collect())
    }
}
