//! Follows the edges of a closed automaton.

use super::word::Word;
use crate::base::bits::{Letter, Marks};
use crate::base::ids::{EdgeId, Id};
use crate::model::automaton::Automaton;
use crate::model::logic::{Logic, Valuation};

/// Checks that the edges, of which there is at least one, read the letters from an initial state.
pub fn check_path(
    logic: &Logic,
    automaton: &Automaton,
    edges: &[EdgeId],
    letters: &[Letter],
) -> Result<(), String> {
    let all = automaton.edges.items();
    if edges.len() != letters.len() || edges.iter().any(|&edge| edge.index() >= all.len()) {
        return Err("the run does not have one edge for each step".into());
    }
    let source = |edge| automaton.source(edge);
    let first = source(edges[0]);
    if !automaton.initial.contains(&first.into()) {
        return Err(format!("step 0: state {} is not initial", automaton.state_name(first)));
    }
    for (step, (&edge, letter)) in edges.iter().zip(letters).enumerate() {
        let edge = automaton.edge(edge);
        if !Valuation::new(logic, |variable| letter.contains(variable)).holds(edge.guard) {
            return Err(format!("step {step}: the edge does not read the letter"));
        } else if edges.get(step + 1).is_some_and(|&next| edge.target != source(next).into()) {
            return Err(format!("step {step}: the edge does not lead to the next state"));
        }
    }
    Ok(())
}

/// Checks that the edges are a path that returns to the state of the loop start, and accepts.
pub fn check_lasso(word: &Word, automaton: &Automaton, edges: &[EdgeId]) -> Result<(), String> {
    check_path(word.logic, automaton, edges, word.letters)?;
    let edge = |step: usize| automaton.edge(edges[step]);
    let last = word.len() - 1;
    if edge(last).target != automaton.source(edges[word.loop_start]).into() {
        return Err(format!("step {last}: the edge does not lead to the next state"));
    }
    let mut marks = Marks::default();
    for step in word.loop_start..word.len() {
        marks.add_all(automaton.marks(edge(step)));
    }
    match automaton.acceptance.conjuncts().iter().find(|condition| !condition.holds(&marks)) {
        Some(condition) => Err(format!("the cycle does not meet {}", automaton.spell(condition))),
        None => Ok(()),
    }
}
