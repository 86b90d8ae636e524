//! The BA format of RABIT, GOAL and FORKLIFT.

use crate::base::bits::Bits;
use crate::base::error::Result;
use crate::base::{Numbering, number};
use crate::formats::MOST_ITEMS;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};

pub fn read(name: &str, text: &str) -> Result<Named<Automaton>> {
    let file = Cursor::new(name, text);
    let (mut symbols, mut states) = (Atoms::default(), Numbering::<&str>::default());
    let (mut initial, mut edges, mut accepting) = (Vec::new(), Vec::new(), Bits::default());
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let fault = |cause: &str| Err(file.error_at(line, cause));
        match line.split_once(',').and_then(|(symbol, rest)| Some((symbol, rest.split_once("->")?)))
        {
            Some(_) if !accepting.is_empty() => {
                return fault(
                    "an edge follows an accepting state; the order is initial state, edges, accepting states",
                );
            }
            Some(_) if edges.len() >= MOST_ITEMS => {
                return fault("there are more edges than the limit");
            }
            Some((_, (_, target))) if target.contains("->") => {
                return fault("this edge has two `->`, so its states are ambiguous");
            }
            Some((_, (source, target))) if source.trim().is_empty() || target.trim().is_empty() => {
                return fault("this edge lacks a state");
            }
            Some((symbol, (source, target))) => {
                edges.push((
                    number(&mut states, source.trim()),
                    symbols.atom(symbol.trim()),
                    number(&mut states, target.trim()),
                ));
            }
            None if line.contains("->")
                || line.contains(',') && !edges.is_empty() && !states.contains(line) =>
            {
                return fault("expected an edge, `letter,source->target`, or a state");
            }
            None if edges.is_empty() => initial.push(number(&mut states, line)),
            None => accepting.insert(number(&mut states, line)),
        }
    }
    let mut builder = AutomatonBuilder::default();
    if initial.is_empty() {
        initial.extend(edges.first().map(|&(source, ..)| source));
    }
    initial.into_iter().for_each(|state| builder.start(state));
    for (source, symbol, target) in edges {
        builder.edge(
            source,
            symbol,
            target,
            &Bits::from_iter(accepting.contains(source).then_some(0)),
        );
    }
    let mut automaton =
        builder.finish(if accepting.is_empty() { Acceptance::TRUE } else { Acceptance::Inf(0) });
    automaton.labels.states = (0..).zip(states.into_iter().map(str::to_owned)).collect();
    Ok(symbols.named(automaton))
}
