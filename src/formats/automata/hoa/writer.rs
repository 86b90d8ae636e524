//! Writes an automaton without alternation.

use std::fmt::Write;

use itertools::Itertools;

use crate::base::text::quoted;
use crate::formats::formulas::guard_text::GuardText;
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;

pub fn write(named: &Named<Automaton>, title: &str) -> String {
    let Named { logic, names, content: automaton } = named;
    let mut text = format!(
        "HOA: v1\nname: {}\ntool: \"minlasso\"\nStates: {}\n",
        quoted(title),
        automaton.state_count()
    );
    automaton.initial.iter().for_each(|start| _ = writeln!(text, "Start: {}", start.state()));
    _ = writeln!(
        text,
        "AP: {}{}",
        names.len(),
        names.iter().format_with("", |name, f| f(&format_args!(" {}", quoted(name))))
    );
    let guards = GuardText::new(
        logic,
        automaton.edges.items().iter().map(|edge| edge.guard),
        ["f", "t"],
        &|variable| variable.to_string(),
    );
    let (guards, aliases) = guards.with_aliases("@g");
    aliases.iter().for_each(|(alias, meaning)| _ = writeln!(text, "Alias: {alias} {meaning}"));
    let sets = automaton
        .mark_sets
        .iter()
        .flat_map(|marks| marks.iter())
        .map(|mark| mark + 1)
        .fold(automaton.acceptance.mark_count(), u32::max);
    if sets == 1 && automaton.acceptance == Acceptance::Inf(0) {
        text.push_str("acc-name: Buchi\n");
    }
    _ = writeln!(text, "Acceptance: {sets} {}\n--BODY--", automaton.acceptance);
    let braced = |marks: &crate::base::bits::Bits| {
        if marks.is_empty() { String::new() } else { format!(" {{{}}}", marks.iter().join(" ")) }
    };
    let on_states = (0..automaton.state_count() as u32)
        .all(|state| automaton.edges.row(state).iter().map(|edge| edge.marks).all_equal());
    for state in 0..automaton.state_count() as u32 {
        let edges = automaton.edges.row(state);
        let name = automaton
            .labels
            .states
            .get(&state)
            .map_or(String::new(), |name| format!(" {}", quoted(name)));
        let marks = edges
            .first()
            .filter(|_| on_states)
            .map_or(String::new(), |edge| braced(automaton.marks(edge)));
        _ = writeln!(text, "State: {state}{name}{marks}");
        for edge in edges {
            let marks = if on_states { String::new() } else { braced(automaton.marks(edge)) };
            _ = writeln!(text, "[{}] {}{marks}", guards.of(edge.guard), edge.target.state());
        }
    }
    text + "--END--\n"
}
