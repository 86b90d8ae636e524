//! The lasso for Graphviz.

use std::fmt::Write;

use itertools::Itertools;

use super::Answer;
use super::signals::Signals;
use crate::base::text::{abridged, printable};
use crate::model::automaton::Automaton;
use crate::model::problem::{Body, Part};
use crate::model::witness::Run;

const MOST_STATES: usize = 40;
const MOST_EDGES: usize = 160;
const MOST_LINES: usize = 12;
const STEM: &str = "color=\"#1f5fbf\", fontcolor=\"#1f5fbf\", penwidth=2";
const CYCLE: &str = "color=\"#c2410c\", fontcolor=\"#c2410c\", penwidth=3";

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let mut lines = lines.into_iter().collect_vec();
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
    }
    let escaped = |line: &String| {
        printable(&abridged(line, 80))
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    format!("label=\"{}\"", lines.iter().map(escaped).join("\\n"))
}

pub fn write(answer: &Answer) -> String {
    let mut text = format!(
        "digraph lasso {{\n  {};\n  rankdir=LR;\n  node [shape=box, style=rounded];\n",
        label([answer.headline()])
    );
    if let (Some(lasso), Some(trace)) = (answer.lasso(), answer.trace()) {
        let (problem, signals) =
            (&answer.query.problem, Signals::new(&answer.query.problem, lasso));
        text.push_str("  start [shape=point];\n");
        match problem.parts.iter().zip(&trace.path.runs).find(|(part, _)| part.closed) {
            Some((part @ Part { body: Body::Automaton(automaton), .. }, Run::Edges(edges)))
                if automaton.state_count() <= MOST_STATES
                    && automaton.edges.items().len() <= MOST_EDGES =>
            {
                inside_graph(&mut text, part, automaton, edges, &signals);
            }
            _ => alone(&mut text, &signals),
        }
    }
    text + "}\n"
}

fn colour(signals: &Signals, step: usize) -> &'static str {
    if step < signals.loop_start { STEM } else { CYCLE }
}

fn alone(text: &mut String, signals: &Signals) {
    text.push_str("  start -> s0;\n");
    for step in 0..signals.length {
        let next = if step + 1 == signals.length { signals.loop_start } else { step + 1 };
        _ = writeln!(
            text,
            "  s{step} [{}];",
            label([format!("step {step}")].into_iter().chain(signals.summary(step)))
        );
        _ = writeln!(text, "  s{step} -> s{next} [{}];", colour(signals, step));
    }
}

fn inside_graph(
    text: &mut String,
    part: &Part,
    automaton: &Automaton,
    taken: &[u32],
    signals: &Signals,
) {
    _ = writeln!(text, "  start -> s{};", automaton.edges.row_of(taken[0] as usize));
    for state in 0..automaton.state_count() as u32 {
        let lines = match &part.machine {
            Some(machine) if machine.variables.is_empty() => {
                vec![machine.state_names[state as usize].clone()]
            }
            Some(machine) => machine
                .shown_values(state)
                .map(|(variable, value)| format!("{variable} = {value}"))
                .collect(),
            None => vec![automaton.state_name(state)],
        };
        let visited = automaton.numbered_edges(state).any(|(edge, _)| taken.contains(&edge));
        _ = writeln!(
            text,
            "  s{state} [{}{}];",
            label(lines),
            if visited { "" } else { ", color=gray60, fontcolor=gray40" }
        );
        for (index, edge) in automaton.numbered_edges(state) {
            let transition = part
                .machine
                .as_ref()
                .map(|machine| (machine, machine.transitions.items()[index as usize]));
            let action = transition.and_then(|(machine, transition)| {
                Some(machine.actions[transition.action? as usize].clone())
            });
            let steps = taken.iter().positions(|&edge| edge == index).collect_vec();
            let (lines, style) = match steps.last() {
                Some(&last) => {
                    let letter = if part.machine.is_some() {
                        Vec::from_iter(action)
                    } else {
                        signals.changes(last, true)
                    };
                    (
                        [format!("step {}", steps.iter().join(", "))]
                            .into_iter()
                            .chain(letter)
                            .collect(),
                        colour(signals, last),
                    )
                }
                None if transition.is_some_and(|(_, transition)| transition.stutters) => continue,
                None => (Vec::from_iter(action), "color=gray70, fontcolor=gray50"),
            };
            _ = writeln!(
                text,
                "  s{state} -> s{} [{}, {style}];",
                edge.target.state(),
                label(lines)
            );
        }
    }
}
