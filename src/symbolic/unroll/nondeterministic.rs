//! The obligations of an open automaton without alternation, under any acceptance condition.

use super::acceptance::Selectors;
use super::obligations::{Choice, Obligation, Obligations, RankStep, one_of};
use crate::base::ids::{Mark, State};
use crate::base::meter::Metered;
use crate::base::{Numbering, number};
use crate::lower::diagrams::Diagrams;
use crate::lower::trim::Trimmed;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, Edge};
use crate::sat::cnf::Cnf;

/// What an obligation asks of the rest of the word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Layer {
    /// The word is accepted from this state.
    Accept,
    /// The same, without leaving the component or meeting a selected `Fin` mark.
    Stay,
    /// The same, and this mark is still to come.
    Owe(Mark),
}

/// Numbers the obligations as it comes upon them.
struct Builder<'a> {
    automaton: &'a Automaton,
    trimmed: Trimmed,
    selectors: Selectors,
    nodes: Numbering<(State, Layer)>,
}

/// The obligations that the initial states lead to. A run may put off settling in a component, and
/// then each selected `Inf` mark, only finitely often: those are the marked rank steps.
pub fn obligations(
    automaton: &Automaton,
    cnf: &mut Cnf,
    diagrams: &mut Diagrams,
) -> Metered<Obligations> {
    let trimmed = Trimmed::new(automaton);
    let selectors = Selectors::new(&automaton.acceptance, cnf);
    let nodes: Numbering<_> =
        trimmed.initial(automaton).map(|state| (state, Layer::Accept)).collect();
    let initial = vec![(0..nodes.len() as u32).map(|node| vec![node]).collect()];
    let mut builder = Builder { automaton, trimmed, selectors, nodes };
    let mut all = Vec::new();
    while let Some(&(state, layer)) = builder.nodes.get_index(all.len()) {
        let mut choices = Vec::new();
        for edge in automaton.edges.row(state) {
            if builder.trimmed.keeps(edge) {
                builder.follow(all.len() as u32, edge, &mut choices);
            }
        }
        let mut companions = Vec::new();
        if layer == Layer::Stay {
            for (&mark, &selected) in &builder.selectors.inf {
                companions.push((selected, number(&mut builder.nodes, (state, Layer::Owe(mark)))));
            }
        }
        all.push(Obligation { rules: one_of(choices, diagrams)?, companions });
    }
    Ok(Obligations { all, initial, ranks_each: 1, branches: false })
}

impl Builder<'_> {
    /// Adds the ways in which an obligation can take an edge.
    fn follow(&mut self, node: u32, edge: &Edge, choices: &mut Vec<Choice>) {
        let (state, layer) = self.nodes[node as usize];
        let target = edge.target.state();
        let inside = self.trimmed.components.together(state, target);
        let marks = self.automaton.marks(edge);
        let mut go = |next: Layer, postpones: bool| {
            let to = number(&mut self.nodes, (target, next));
            let mut choice = Choice::new(edge.guard, [to]);
            choice.ranks.extend(postpones.then_some(RankStep { from: node, to, marked: true }));
            if next != Layer::Accept {
                choice.needs = self.selectors.allow(marks);
            }
            choices.push(choice);
        };
        let condition = self.trimmed.condition_at(state);
        match (layer, condition) {
            (Layer::Accept, _) if !inside || *condition == Acceptance::TRUE => {
                go(Layer::Accept, false)
            }
            (_, _) if !inside => {}
            // A Büchi component needs one layer only: its rank counts down to the next mark.
            (Layer::Accept, &Acceptance::Inf(mark)) => go(Layer::Accept, !marks.contains(mark)),
            (Layer::Accept, _) => {
                go(Layer::Accept, true);
                if *condition != Acceptance::FALSE {
                    go(Layer::Stay, false);
                }
            }
            (Layer::Owe(mark), _) if !marks.contains(mark) => go(layer, true),
            (Layer::Stay | Layer::Owe(_), _) => go(Layer::Stay, false),
        }
    }
}
