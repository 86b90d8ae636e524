//! The BA format of RABIT, GOAL and FORKLIFT: initial states, edges, and accepting states.

use crate::base::bits::{IdSet, Marks};
use crate::base::error::{Error, Result};
use crate::base::ids::{Interner, Mark, State};
use crate::formats::MOST_ITEMS;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Guard;

/// An automaton without edges has an initial and an accepting state at most. Any text is a list of
/// names, so a longer one is in another format.
const MOST_LINES_WITHOUT_EDGES: usize = 2;

/// The lines so far.
#[derive(Default)]
struct Lines<'a> {
    symbols: Atoms,
    states: Interner<State, &'a str>,
    initial: Vec<State>,
    /// Source, symbol and target.
    edges: Vec<(State, Guard, State)>,
    accepting: IdSet<State>,
}

/// Reads an automaton whose names are its symbols.
pub fn read(name: &str, text: &str) -> Result<Named<Automaton>> {
    let file = Cursor::new(name, text);
    let mut lines = Lines::default();
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        lines.add(line).map_err(|cause| file.error_at(line, cause))?;
    }
    let is_other_text = lines.initial.len() > MOST_LINES_WITHOUT_EDGES
        || lines
            .states
            .values()
            .any(|line| line.contains(char::is_whitespace) && !line.starts_with('['));
    if lines.edges.is_empty() && is_other_text {
        return Err(Error::in_file(
            name,
            "this is no BA file: no line is an edge, `letter,source->target`",
        ));
    }
    Ok(lines.into_automaton())
}

impl<'a> Lines<'a> {
    /// Takes in an edge or a state, or says what is wrong with the line.
    fn add(&mut self, line: &'a str) -> std::result::Result<(), &'static str> {
        if let Some((symbol, ends)) = line.split_once(',')
            && let Some((source, target)) = ends.split_once("->")
        {
            return self.add_edge(symbol.trim(), source.trim(), target.trim());
        }
        let has_stray_comma =
            line.contains(',') && !self.edges.is_empty() && self.states.find(line).is_none();
        if line.contains("->") || has_stray_comma {
            return Err("expected an edge, `letter,source->target`, or a state of a BA file");
        }
        let state = self.states.intern(line);
        if self.edges.is_empty() {
            self.initial.push(state);
        } else {
            self.accepting.insert(state);
        }
        Ok(())
    }

    fn add_edge(
        &mut self,
        symbol: &str,
        source: &'a str,
        target: &'a str,
    ) -> std::result::Result<(), &'static str> {
        if !self.accepting.is_empty() {
            return Err(
                "an edge follows an accepting state; the order is initial state, edges, accepting states",
            );
        } else if self.edges.len() >= MOST_ITEMS {
            return Err("there are more edges than the limit");
        } else if target.contains("->") {
            return Err("this edge has two `->`, so its states are ambiguous");
        } else if source.is_empty() || target.is_empty() {
            return Err("this edge lacks a state");
        }
        let source = self.states.intern(source);
        self.edges.push((source, self.symbols.atom(symbol), self.states.intern(target)));
        Ok(())
    }

    /// Without an initial state the first edge's source starts; without accepting ones all accept.
    fn into_automaton(mut self) -> Named<Automaton> {
        let mut builder = AutomatonBuilder::default();
        if self.initial.is_empty() {
            self.initial.extend(self.edges.first().map(|&(source, ..)| source));
        }
        for state in self.initial {
            builder.start(state);
        }
        for (source, symbol, target) in self.edges {
            let marks = Marks::from_iter(self.accepting.contains(source).then_some(Mark::FIRST));
            builder.edge(source, symbol, target, &marks);
        }
        let acceptance =
            if self.accepting.is_empty() { Acceptance::TRUE } else { Acceptance::Inf(Mark::FIRST) };
        let mut automaton = builder.finish(acceptance);
        automaton.labels.states = self
            .states
            .into_values()
            .entries()
            .map(|(state, &name)| (state, name.into()))
            .collect();
        self.symbols.named(automaton)
    }
}
