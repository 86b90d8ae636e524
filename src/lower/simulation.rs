//! Shrinks an open automaton by direct simulation, which keeps its language.
//!
//! A state simulates another if it can answer each of that one's edges with the same letter, marks
//! that are as good, and a target that simulates again. States that simulate each other are merged,
//! and an edge goes if a better one leaves the same state.

use itertools::Itertools;

use super::diagrams::{Bdd, Diagrams};
use super::letters::classes;
use crate::base::bits::Bits;
use crate::base::meter::Metered;
use crate::base::{Numbering, Rows, number};
use crate::model::automaton::{Automaton, AutomatonBuilder, Edge};
use crate::model::logic::Guard;

/// The automaton must have no alternation. Time and memory are quadratic.
pub fn reduced(automaton: &Automaton, diagrams: &mut Diagrams) -> Metered<Automaton> {
    let (states, meter) = (automaton.state_count(), diagrams.meter.clone());
    meter.tick(states * states / 8)?;
    let guards: Numbering<Guard> = automaton.edges.items().iter().map(|edge| edge.guard).collect();
    let functions = guards.iter().map(|&guard| diagrams.of(guard)).collect::<Metered<Vec<_>>>()?;
    let mut letters = vec![Bits::default(); guards.len()];
    for (letter, class) in (0..).zip(classes(diagrams, &functions, Bdd::TRUE)?) {
        class.enabled.iter().for_each(|&guard| letters[guard as usize].insert(letter));
    }
    let letters_of =
        |edge: &Edge| guards.get_index_of(&edge.guard).map_or(&letters[0], |guard| &letters[guard]);
    let fin = automaton.acceptance.mentioned().fin;
    let is_as_good = |better: &Edge, edge: &Edge| {
        let (better, marks) = (automaton.marks(better), automaton.marks(edge));
        marks.is_subset(better) && !better.without(marks).meets(&fin)
    };
    let arriving = Rows::new(
        states,
        automaton.all_edges().map(|(source, &edge)| (edge.target.state(), (source, edge))),
    );
    let mut above = vec![Bits::from_iter(0..states as u32); states];
    let mut changed: Numbering<u32> = (0..states as u32).collect();
    while let Some(target) = changed.pop() {
        let answers = above[target as usize]
            .iter()
            .flat_map(|better| arriving.row(better))
            .map(|(source, edge)| (*source, edge, letters_of(edge)))
            .collect_vec();
        for (_, edges) in arriving
            .row(target)
            .iter()
            .into_group_map_by(|(_, edge)| (edge.guard, edge.marks))
            .into_iter()
            .sorted_by_key(|(key, _)| *key)
        {
            for letter in letters_of(&edges[0].1).iter() {
                meter.tick(answers.len() + edges.len() * (1 + states / 64))?;
                let fitting = answers.iter().filter(|(_, answer, letters)| {
                    letters.contains(letter)
                        && (answer.marks == edges[0].1.marks || is_as_good(answer, &edges[0].1))
                });
                let able: Bits = fitting.map(|&(source, ..)| source).collect();
                for &&(source, _) in &edges {
                    if !above[source as usize].is_subset(&able) {
                        above[source as usize] = above[source as usize].intersection(&able);
                        changed.insert(source);
                    }
                }
            }
        }
    }
    let simulates = |better: u32, state: u32| above[state as usize].contains(better);
    let leaders = (0..states as u32)
        .map(|state| {
            above[state as usize].iter().find(|&other| simulates(state, other)).unwrap_or(state)
        })
        .collect_vec();
    let (mut kept, mut builder) = (Numbering::default(), AutomatonBuilder::default());
    automaton
        .initial
        .iter()
        .for_each(|start| builder.start(number(&mut kept, leaders[start.state() as usize])));
    let covers = |better: &Edge, edge: &Edge| {
        simulates(better.target.state(), edge.target.state())
            && letters_of(edge).is_subset(letters_of(better))
            && is_as_good(better, edge)
    };
    let mut source = 0;
    while let Some(&state) = kept.get_index(source as usize) {
        let edges = automaton.edges.row(state);
        meter.tick(edges.len() * edges.len())?;
        for (index, edge) in edges.iter().enumerate() {
            // Of edges that cover each other, the first stays.
            if !edges
                .iter()
                .enumerate()
                .any(|(at, other)| covers(other, edge) && (at < index || !covers(edge, other)))
            {
                builder.edge(
                    source,
                    edge.guard,
                    number(&mut kept, leaders[edge.target.state() as usize]),
                    automaton.marks(edge),
                );
            }
        }
        source += 1;
    }
    Ok(builder.finish(automaton.acceptance.clone()))
}
