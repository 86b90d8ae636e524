//! Follows the edges of a closed automaton.

use super::word::Word;
use crate::base::bits::Bits;
use crate::model::automaton::Automaton;
use crate::model::logic::{Logic, Valuation};

/// Checks that the edges, of which there is at least one, read the letters from an initial state.
pub fn check_path(
    logic: &Logic,
    automaton: &Automaton,
    edges: &[u32],
    letters: &[Bits],
) -> Result<(), String> {
    let all = automaton.edges.items();
    if edges.len() != letters.len() || edges.iter().any(|&edge| edge as usize >= all.len()) {
        return Err("the run does not have one edge for each step".into());
    }
    let source = |edge: u32| automaton.edges.row_of(edge as usize);
    let first = source(edges[0]);
    if !automaton.initial.contains(&first.into()) {
        return Err(format!("step 0: state {} is not initial", automaton.state_name(first)));
    }
    for (step, (&edge, letter)) in edges.iter().zip(letters).enumerate() {
        let edge = &all[edge as usize];
        if !Valuation::new(logic, |variable| letter.contains(variable)).holds(edge.guard) {
            return Err(format!("step {step}: the edge does not read the letter"));
        } else if edges.get(step + 1).is_some_and(|&next| edge.target != source(next).into()) {
            return Err(format!("step {step}: the edge does not lead to the next state"));
        }
    }
    Ok(())
}

/// Checks that the edges are a path that returns to the state of the loop start, and accepts.
pub fn check_lasso(word: &Word, automaton: &Automaton, edges: &[u32]) -> Result<(), String> {
    check_path(word.logic, automaton, edges, word.letters)?;
    let edge = |step: usize| &automaton.edges.items()[edges[step] as usize];
    let last = word.len() - 1;
    if edge(last).target != automaton.edges.row_of(edges[word.loop_start] as usize).into() {
        return Err(format!("step {last}: the edge does not lead to the next state"));
    }
    let mut marks = Bits::default();
    for step in word.loop_start..word.len() {
        marks.add_all(automaton.marks(edge(step)));
    }
    match automaton.acceptance.conjuncts().iter().find(|condition| !condition.holds(&marks)) {
        Some(condition) => Err(format!("the cycle does not meet {}", automaton.spell(condition))),
        None => Ok(()),
    }
}
