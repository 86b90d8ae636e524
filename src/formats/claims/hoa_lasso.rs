//! A lasso written as an automaton in HOA, with one edge for each state.

use crate::base::Numbering;
use crate::base::error::{Error, Result};
use crate::formats::Content;
use crate::formats::automata::hoa;
use crate::formats::input::Input;
use crate::model::Named;
use crate::model::claim::ClaimedSteps;

/// Follows the edges of the first automaton until a state comes again.
pub fn read(name: &str, text: &str) -> Result<Named<ClaimedSteps>> {
    let first = hoa::Reader::new(name, Input::bytes(name, text).open()?).next().transpose()?;
    let Some(Content::Automaton(named)) = first.map(|item| item.content) else {
        return Err(Error::in_file(name, "there is no automaton in it"));
    };
    let Named { logic, names, content: automaton } = named;
    let ([start], false) = (&automaton.initial[..], automaton.is_alternating()) else {
        let cause = "a lasso has one initial state and no universal branching";
        return Err(Error::in_file(name, cause));
    };
    let mut visited = Numbering::default();
    let mut letters = Vec::new();
    let mut state = start.state();
    loop {
        if let (loop_start, false) = visited.insert_full(state) {
            return Ok(Named { logic, names, content: ClaimedSteps::word(letters, loop_start) });
        }
        let [edge] = automaton.edges.row(state) else {
            let state = automaton.state_name(state);
            let cause =
                format!("state {state} must have exactly one edge, as this is to be a lasso");
            return Err(Error::in_file(name, cause));
        };
        letters.push(edge.guard);
        state = edge.target.state();
    }
}
