//! The witness for Graphviz.

use std::fmt::Write;
use std::iter::once;

use itertools::Itertools;

use super::answer::Answer;
use super::pattern::Shown;
use super::signals::{Detail, Signals};
use super::variables::notation;
use super::{tla_text, wording};
use crate::base::ids::{EdgeId, Id, State};
use crate::base::text::{abridged, printable};
use crate::model::automaton::Automaton;
use crate::model::problem::{Body, Part};
use crate::model::witness::Run;

/// A larger system, or one around a longer witness, hides the witness more than it explains it.
const MOST_STATES: usize = 40;
const MOST_EDGES: usize = 160;
const MOST_STEPS_INSIDE: usize = 12;
/// The steps of a witness wrap after so many, which is about the width of a screen.
const STEPS_IN_A_LINE: usize = 6;
/// The size of a label, in lines and characters.
const MOST_LINES: usize = 12;
const LONGEST_LINE: usize = 48;
const STEM: &str = "color=\"#1f5fbf\", fontcolor=\"#1f5fbf\", penwidth=2";
const CYCLE: &str = "color=\"#c2410c\", fontcolor=\"#c2410c\", penwidth=3";

/// The witness inside its first closed part if both are small, and else alone.
pub fn write(answer: &Answer) -> String {
    let mut text = format!(
        "digraph lasso {{\n  label=\"{}\";\n  node [shape=box, style=rounded];\n",
        wording::headline(answer)
    );
    if let Some(signals) = Signals::new(answer, Detail::Folded) {
        text.push_str("  start [shape=point];\n");
        text.push_str(&match Surroundings::new(answer, &signals) {
            Some(surroundings) => surroundings.write(),
            None => alone(&signals),
        });
    }
    text + "}\n"
}

/// The attribute `label`. Graphviz reads both backslash escapes and HTML entities in it.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let mut lines = lines.into_iter().collect_vec();
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
    }
    let escaped = |line: &String| {
        printable(&abridged(line, LONGEST_LINE))
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    format!("label=\"{}\"", lines.iter().map(escaped).join("\\n"))
}

/// The attributes of the arrow that leaves a row.
fn colour(signals: &Signals, row: usize) -> &'static str {
    if signals.outline.in_cycle(row) { CYCLE } else { STEM }
}

/// A box for each step, in lines that run to the right and to the left in turn.
fn alone(signals: &Signals) -> String {
    let outline = &signals.outline;
    let rows = (0..outline.len()).collect_vec();
    let mut text = String::from("  start -> s0;\n");
    for &row in &rows {
        let starts = outline.repeats.iter().filter(|repeat| repeat.rows.start == row);
        let repeats = starts.map(|repeat| match repeat.rows.len() {
            1 => format!("{} times", repeat.count),
            boxes => format!("{} times these {boxes} boxes", repeat.count),
        });
        let lines = once(format!("step {}", outline.label(row))).chain(repeats);
        let attributes = label(lines.chain(signals.summary(row)));
        _ = writeln!(text, "  s{row} [{attributes}, group=g{}];", column(row));
    }
    for line in rows.chunks(STEPS_IN_A_LINE) {
        let boxes = line.iter().map(|row| format!("s{row}")).join("; ");
        _ = writeln!(text, "  {{ rank=same; {boxes} }}");
    }
    for (row, next) in rows.iter().copied().tuple_windows() {
        // Within a line Graphviz puts the tail of an edge on the left, so the others only draw.
        let runs_left = column(next) < column(row);
        let placing = if runs_left { ", constraint=false" } else { "" };
        _ = writeln!(text, "  s{row} -> s{next} [{}{placing}];", colour(signals, row));
        if runs_left {
            _ = writeln!(text, "  s{next} -> s{row} [style=invis];");
        }
    }
    if outline.has_cycle() {
        let last = outline.len() - 1;
        _ = writeln!(text, "  s{last} -> s{} [{CYCLE}, constraint=false];", outline.stem_rows);
    }
    text
}

/// Where the box of a row stands in its line, from the left.
fn column(row: usize) -> usize {
    let place = row % STEPS_IN_A_LINE;
    if (row / STEPS_IN_A_LINE).is_multiple_of(2) { place } else { STEPS_IN_A_LINE - 1 - place }
}

/// A closed part that is drawn whole, with the witness in colour.
struct Surroundings<'a> {
    part: &'a Part,
    automaton: &'a Automaton,
    /// The edge of each step.
    taken: &'a [EdgeId],
    signals: &'a Signals,
    shown: &'a Shown,
}

impl<'a> Surroundings<'a> {
    /// The first closed part, if it and the witness are small enough.
    fn new(answer: &'a Answer, signals: &'a Signals) -> Option<Self> {
        let runs = &answer.witness()?.path()?.runs;
        let (part, run) =
            answer.query.problem.parts.iter().zip(runs).find(|(part, _)| part.closed)?;
        let (Body::Automaton(automaton), Run::Edges(taken)) = (&part.body, run) else {
            return None;
        };
        let is_small = automaton.state_count() <= MOST_STATES
            && automaton.edges.items().len() <= MOST_EDGES
            && taken.len() <= MOST_STEPS_INSIDE
            && signals.outline.repeats.is_empty();
        is_small.then_some(Self { part, automaton, taken, signals, shown: &answer.shown })
    }

    /// All states and edges.
    fn write(&self) -> String {
        let first = self.automaton.source(self.taken[0]);
        let mut text = format!("  rankdir=LR;\n  start -> s{first};\n");
        for state in self.automaton.states() {
            let edges = || self.automaton.numbered_edges(state);
            let is_visited = edges().any(|(index, _)| self.taken.contains(&index));
            let faint = if is_visited { "" } else { ", color=gray60, fontcolor=gray40" };
            _ = writeln!(text, "  s{state} [{}{faint}];", label(self.state_lines(state)));
            for (index, edge) in edges() {
                if let Some(attributes) = self.edge_attributes(index) {
                    _ = writeln!(text, "  s{state} -> s{} [{attributes}];", edge.target.state());
                }
            }
        }
        text
    }

    /// The values of a state, or its name if it has none.
    fn state_lines(&self, state: State) -> Vec<String> {
        let Some(machine) = &self.part.machine else {
            return vec![self.automaton.state_name(state)];
        };
        if machine.variables.is_empty() {
            return vec![machine.state_names[state.index()].clone()];
        }
        let line = |(variable, text)| {
            format!("{variable} = {}", notation(self.part).spell(&tla_text::value(text)))
        };
        let values = machine.shown_values(state.raw());
        values.filter(|(variable, _)| self.shown.includes_some_of(variable)).map(line).collect()
    }

    /// The label and colour of an edge. Stuttering is drawn only where the witness takes it.
    fn edge_attributes(&self, index: EdgeId) -> Option<String> {
        let machine = self.part.machine.as_deref();
        let transition = machine.map(|machine| machine.transitions.items()[index.index()]);
        let action = transition.and_then(|transition| transition.action);
        let action = machine.zip(action).map(|(own, action)| own.actions[action as usize].clone());
        let steps = self.taken.iter().positions(|&edge| edge == index).collect_vec();
        let Some(&last) = steps.last() else {
            let stutters = transition.is_some_and(|transition| transition.stutters);
            return (!stutters).then(|| label(action) + ", color=gray70, fontcolor=gray50");
        };
        let letter = match machine {
            Some(_) => Vec::from_iter(action),
            None => self.signals.values.iter().map(|signal| signal.assignment(last)).collect(),
        };
        let lines = once(format!("step {}", steps.iter().join(", "))).chain(letter);
        Some(format!("{}, {}", label(lines), colour(self.signals, last)))
    }
}
