//! Writes an automaton without alternation.

use std::fmt::Write;

use itertools::Itertools;

use crate::base::bits::Marks;
use crate::base::ids::{Id, Mark};
use crate::base::text::quoted;
use crate::formats::formulas::guard_text::GuardText;
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;

/// The automaton as a HOA file with this `name:`.
pub fn write(named: &Named<Automaton>, title: &str) -> String {
    let Named { logic, names, content: automaton } = named;
    let mut text = format!("HOA: v1\nname: {}\ntool: \"minlasso\"\n", quoted(title));
    _ = writeln!(text, "States: {}", automaton.state_count());
    for start in &automaton.initial {
        _ = writeln!(text, "Start: {}", start.state());
    }
    let propositions = names.iter().map(|name| format!(" {}", quoted(name))).join("");
    _ = writeln!(text, "AP: {}{propositions}", names.len());

    let all_guards = automaton.edges.items().iter().map(|edge| edge.guard);
    let guards = GuardText::new(logic, all_guards, ["f", "t"], &|variable| variable.to_string());
    let (guards, aliases) = guards.with_aliases("@g");
    for (alias, meaning) in aliases {
        _ = writeln!(text, "Alias: {alias} {meaning}");
    }

    let highest_mark = automaton.mark_sets.iter().flat_map(Marks::iter).max();
    let set_count =
        highest_mark.map_or(0, |mark| mark.index() + 1).max(automaton.acceptance.mark_count());
    if set_count == 1 && automaton.acceptance == Acceptance::Inf(Mark::FIRST) {
        text.push_str("acc-name: Buchi\n");
    }
    _ = writeln!(text, "Acceptance: {set_count} {}\n--BODY--", automaton.acceptance);
    write_body(&mut text, automaton, &guards);
    text + "--END--\n"
}

/// Writes the states and edges. Marks go on the states if all edges of each state agree on them.
fn write_body(text: &mut String, automaton: &Automaton, guards: &GuardText) {
    let states = automaton.states();
    let agree = |state| automaton.edges.row(state).iter().map(|edge| edge.marks).all_equal();
    let has_marks_on_states = states.clone().all(agree);
    for state in states {
        let edges = automaton.edges.row(state);
        _ = write!(text, "State: {state}");
        if let Some(name) = automaton.labels.states.get(&state) {
            _ = write!(text, " {}", quoted(name));
        }
        if let Some(edge) = edges.first().filter(|_| has_marks_on_states) {
            write_marks(text, automaton.marks(edge));
        }
        text.push('\n');
        for edge in edges {
            _ = write!(text, "[{}] {}", guards.of(edge.guard), edge.target.state());
            if !has_marks_on_states {
                write_marks(text, automaton.marks(edge));
            }
            text.push('\n');
        }
    }
}

/// Writes marks in braces, unless there are none.
fn write_marks(text: &mut String, marks: &Marks) {
    if !marks.is_empty() {
        _ = write!(text, " {{{}}}", marks.iter().join(" "));
    }
}
