//! The automata of LBT and LBTT, with Spot's marks on edges and quoted atoms.

use crate::base::bits::Bits;
use crate::base::error::Result;
use crate::base::{Numbering, number};
use crate::formats::MOST_MARKS;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Guard;

pub fn read(name: &str, text: &str) -> Result<Vec<Named<Automaton>>> {
    let (mut cursor, mut automata) = (Cursor::new(name, text), Vec::new());
    while !cursor.is_done() {
        automata.push(automaton(&mut cursor)?);
    }
    Ok(automata)
}

fn automaton(cursor: &mut Cursor) -> Result<Named<Automaton>> {
    let state_count: u32 = cursor.number("the number of states")?;
    let mark_count = cursor.number::<u32>("the number of acceptance sets")? as usize;
    if mark_count > MOST_MARKS {
        return Err(
            cursor.error(format!("there are more than {MOST_MARKS} acceptance sets, the limit"))
        );
    }
    let placement = cursor.take_while(|letter| matches!(letter, 's' | 't'));
    let (on_states, on_edges) = (placement != "t", placement.contains('t'));
    let (mut atoms, mut builder) = (Atoms::default(), AutomatonBuilder::default());
    let (mut states, mut defined, mut targets, mut sets) =
        (Numbering::<u32>::default(), Bits::default(), Vec::new(), Numbering::<u32>::default());
    let mut marks = |cursor: &mut Cursor, listed: bool| {
        let mut marks = Bits::default();
        while listed && !cursor.eat("-1") {
            let place = cursor.rest();
            marks.insert(number(&mut sets, cursor.number("an acceptance set or `-1`")?));
            if sets.len() > mark_count {
                return Err(cursor.error_at(
                    place,
                    format!("there are more acceptance sets than the {mark_count} declared"),
                ));
            }
        }
        Ok(marks)
    };
    for _ in 0..state_count {
        let place = cursor.rest();
        let state = number(&mut states, cursor.number("a state")?);
        if defined.contains(state) {
            return Err(cursor.error_at(place, "this state is defined twice"));
        }
        defined.insert(state);
        builder.state(state);
        if cursor.eat_word("1") {
            builder.start(state);
        } else if !cursor.eat_word("0") {
            return Err(cursor.expected("`1` for an initial state, or `0`"));
        }
        let state_marks = marks(cursor, on_states)?;
        while !cursor.eat("-1") {
            let place = cursor.rest();
            let target = number(&mut states, cursor.number("a state or `-1`")?);
            targets.push((target, place));
            let edge_marks = marks(cursor, on_edges)?.union(&state_marks);
            builder.edge(state, guard(cursor, &mut atoms)?, target, &edge_marks);
        }
    }
    if let Some((_, place)) = targets.iter().find(|(target, _)| !defined.contains(*target)) {
        return Err(cursor.error_at(place, "this state is never defined"));
    }
    let mut automaton =
        builder.finish(Acceptance::all((0..mark_count as u32).map(Acceptance::Inf)));
    automaton.labels.numbers = states.into_iter().collect();
    automaton.labels.marks = sets.iter().map(u32::to_string).collect();
    Ok(atoms.named(automaton))
}

/// Reads a guard in prefix notation.
fn guard(cursor: &mut Cursor, atoms: &mut Atoms) -> Result<Guard> {
    let mut pending: Vec<(&str, Option<Guard>)> = Vec::new();
    loop {
        let symbol = ["!", "&", "|", "^"].into_iter().find(|symbol| cursor.eat(symbol));
        if let Some(operator) =
            symbol.or_else(|| ["i", "e"].into_iter().find(|word| cursor.eat_word(word)))
        {
            pending.push((operator, None));
            continue;
        }
        let mut value = match (cursor.string()?, cursor.clone().word()) {
            (Some(name), _) => atoms.atom(&name),
            (None, "t" | "f") => Guard::constant(cursor.word() == "t"),
            (None, word) if word.starts_with('p') => atoms.atom(cursor.word()),
            _ => return Err(cursor.expected("a guard")),
        };
        loop {
            value = match pending.pop() {
                None => return Ok(value),
                Some(("!", _)) => !value,
                Some((operator, None)) => break pending.push((operator, Some(value))),
                Some(("&", Some(left))) => atoms.logic.and(left, value),
                Some(("|", Some(left))) => atoms.logic.or(left, value),
                Some(("i", Some(left))) => atoms.logic.or(!left, value),
                Some((operator, Some(left))) => {
                    atoms.logic.equal(left, value).negated_if(operator == "^")
                }
            };
        }
    }
}
