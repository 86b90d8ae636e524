//! The lassos that other tools print, told apart by content.

mod json;
mod stimulus;
mod tlc_trace;

pub use json::ANSWER_VERSION;

use crate::base::error::{Error, Result};
use crate::base::{Numbering, number};
use crate::formats::Content;
use crate::formats::automata::hoa;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::formats::input::Input;
use crate::model::Named;
use crate::model::automaton::Automaton;
use crate::model::claim::{ClaimedLasso, ClaimedStep, ClaimedSteps};
use crate::model::logic::Guard;

pub fn read(input: &Input) -> Result<ClaimedLasso> {
    let (name, text) = (input.name(), input.text()?);
    let start = text.trim_start();
    Ok(ClaimedLasso::Steps(if start.is_empty() {
        return Err(Error::in_file(name, "the file is empty"));
    } else if start.starts_with('{') {
        json::read(name, &text)?
    } else if start.starts_with("HOA:") || start.starts_with("/*") {
        match hoa::Reader::new(name, Input::bytes(name, &text).open()?)
            .next()
            .transpose()?
            .map(|item| item.content)
        {
            Some(Content::Automaton(automaton)) => of_automaton(name, automaton)?,
            _ => return Err(Error::in_file(name, "there is no automaton in it")),
        }
    } else if stimulus::is_one(&text) {
        return stimulus::read(name, &text).map(ClaimedLasso::Stimulus);
    } else if tlc_trace::is_one(&text) {
        tlc_trace::read(name, &text)?
    } else {
        word(name, &text)?
    }))
}

fn bare(letter: Guard) -> ClaimedStep {
    ClaimedStep { letter, states: Vec::new() }
}

/// Spot's syntax: `a; !a & b; cycle{a; 1}`.
pub fn word(name: &str, text: &str) -> Result<Named<ClaimedSteps>> {
    let (mut cursor, mut atoms, mut steps) =
        (Cursor::new(name, text), Atoms::default(), Vec::new());
    loop {
        let mut ahead = cursor.clone();
        if ahead.eat_word("cycle") && ahead.eat("{") {
            cursor = ahead;
            break;
        }
        steps.push(bare(atoms.expression(&mut cursor)?));
        if !cursor.eat(";") {
            return Err(cursor.expected("`;` and, in the end, `cycle{…}`"));
        }
    }
    let loop_start = steps.len();
    while steps.len() == loop_start || cursor.eat(";") && !cursor.rest().starts_with('}') {
        steps.push(bare(atoms.expression(&mut cursor)?));
    }
    cursor.expect("}")?;
    cursor.expect_end("the end of the word")?;
    Ok(atoms.named(ClaimedSteps { steps, loop_start }))
}

fn of_automaton(
    name: &str,
    Named { logic, names, content: automaton }: Named<Automaton>,
) -> Result<Named<ClaimedSteps>> {
    let ([start], false) = (&automaton.initial[..], automaton.is_alternating()) else {
        return Err(Error::in_file(
            name,
            "a lasso has one initial state and no universal branching",
        ));
    };
    let (mut visited, mut steps, mut state) = (Numbering::default(), Vec::new(), start.state());
    loop {
        let position = number(&mut visited, state) as usize;
        if position < steps.len() {
            return Ok(Named {
                logic,
                names,
                content: ClaimedSteps { steps, loop_start: position },
            });
        }
        let [edge] = automaton.edges.row(state) else {
            return Err(Error::in_file(
                name,
                format!(
                    "state {} must have exactly one edge, as this is to be a lasso",
                    automaton.state_name(state)
                ),
            ));
        };
        steps.push(bare(edge.guard));
        state = edge.target.state();
    }
}
