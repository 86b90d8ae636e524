//! The automata of LBT and LBTT, with Spot's marks on edges and quoted atoms.

use crate::base::bits::{IdSet, Marks};
use crate::base::error::Result;
use crate::base::ids::{Id, Interner, Mark, State};
use crate::formats::MOST_MARKS;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Guard;

/// Reads all the automata of a file.
pub fn read(name: &str, text: &str) -> Result<Vec<Named<Automaton>>> {
    let mut cursor = Cursor::new(name, text);
    let mut automata = Vec::new();
    while !cursor.is_done() {
        automata.push(automaton(&mut cursor)?);
    }
    Ok(automata)
}

/// What has been read of an automaton. States and sets are numbered as they appear.
#[derive(Default)]
struct Parser<'text> {
    has_marks_on_states: bool,
    has_marks_on_edges: bool,
    declared_sets: usize,
    sets: Interner<Mark, u32>,
    states: Interner<State, u32>,
    defined: IdSet<State>,
    /// The target of each edge, with its place.
    targets: Vec<(State, &'text str)>,
    atoms: Atoms,
    builder: AutomatonBuilder,
}

/// Reads one automaton, whose condition is generalized Büchi.
fn automaton(cursor: &mut Cursor) -> Result<Named<Automaton>> {
    let state_count: u32 = cursor.number("the number of states")?;
    let set_count: u32 = cursor.number("the number of acceptance sets")?;
    if set_count as usize > MOST_MARKS {
        let cause = format!("there are more than {MOST_MARKS} acceptance sets, the limit");
        return Err(cursor.error(cause));
    }
    let placement = cursor.take_while(|letter| matches!(letter, 's' | 't'));
    let mut parser = Parser {
        has_marks_on_states: placement != "t",
        has_marks_on_edges: placement.contains('t'),
        declared_sets: set_count as usize,
        ..Parser::default()
    };
    for _ in 0..state_count {
        parser.state(cursor)?;
    }
    let mut targets = parser.targets.iter();
    if let Some((_, place)) = targets.find(|(target, _)| !parser.defined.contains(*target)) {
        return Err(cursor.error_at(place, "this state is never defined"));
    }
    let mut automaton = parser
        .builder
        .finish(Acceptance::all(Mark::first(parser.declared_sets).map(Acceptance::Inf)));
    automaton.labels.numbers = parser.states.into_values().into_vec();
    automaton.labels.marks = parser.sets.values().map(u32::to_string).collect();
    Ok(parser.atoms.named(automaton))
}

impl<'text> Parser<'text> {
    /// Reads a state and its edges, up to their `-1`.
    fn state(&mut self, cursor: &mut Cursor<'text>) -> Result<()> {
        let place = cursor.rest();
        let state = self.states.intern(cursor.number("a state")?);
        if self.defined.contains(state) {
            return Err(cursor.error_at(place, "this state is defined twice"));
        }
        self.defined.insert(state);
        self.builder.state(state);
        if cursor.eat_word("1") {
            self.builder.start(state);
        } else if !cursor.eat_word("0") {
            return Err(cursor.expected("`1` for an initial state, or `0`"));
        }
        let state_marks =
            if self.has_marks_on_states { self.marks(cursor)? } else { Marks::default() };
        while !cursor.eat("-1") {
            let place = cursor.rest();
            let target = self.states.intern(cursor.number("a state or `-1`")?);
            self.targets.push((target, place));
            let own_marks =
                if self.has_marks_on_edges { self.marks(cursor)? } else { Marks::default() };
            let guard = guard(cursor, &mut self.atoms)?;
            self.builder.edge(state, guard, target, &own_marks.union(&state_marks));
        }
        Ok(())
    }

    /// Reads acceptance sets up to their `-1`.
    fn marks(&mut self, cursor: &mut Cursor) -> Result<Marks> {
        let mut marks = Marks::default();
        while !cursor.eat("-1") {
            let place = cursor.rest();
            marks.insert(self.sets.intern(cursor.number("an acceptance set or `-1`")?));
            if self.sets.len() > self.declared_sets {
                let cause = format!(
                    "there are more acceptance sets than the {} declared",
                    self.declared_sets
                );
                return Err(cursor.error_at(place, cause));
            }
        }
        Ok(marks)
    }
}

/// Reads a guard in prefix notation.
fn guard(cursor: &mut Cursor, atoms: &mut Atoms) -> Result<Guard> {
    // The operators that wait for an operand, each with its first if it has that already.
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
