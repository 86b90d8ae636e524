//! The answer as a table of steps.

use std::fmt::Write;

use itertools::Itertools;

use super::folding::folded;
use super::lasso::{Lasso, Step};
use super::signals::Signals;
use super::{Answer, Style};
use crate::base::text::{abridged, columns, printable};
use crate::model::machine::Dialect;
use crate::model::problem::Body;
use crate::search::Status;

const LINE_WIDTH: usize = 100;
const LONGEST_WORD: usize = 400;

pub fn write(answer: &Answer, style: Style) -> String {
    let paint = |code: &str, text: &str| {
        if style.colour { format!("\x1b[{code}m{text}\x1b[0m") } else { text.into() }
    };
    let verdict = if answer.status() == Status::Undecided { "1;33" } else { "1;32" };
    let mut text =
        answer.query.name().map_or(String::new(), |name| printable(&abridged(name, 200)) + "\n");
    _ = writeln!(text, "{}", paint(verdict, &answer.headline()));
    if let Some(lasso) = answer.lasso() {
        let problem = &answer.query.problem;
        text.push('\n');
        for (margin, line) in table(&Signals::new(problem, lasso), style.full) {
            let margin = if margin.trim().is_empty() { margin.into() } else { paint("36", margin) };
            _ = writeln!(text, "{}", format!("{margin}{line}").trim_end());
        }
        text.push('\n');
        let has_names_of_its_own = problem.parts.iter().any(|part| {
            part.closed && (part.machine.is_some() || matches!(part.body, Body::System(_)))
        });
        let word = folded_word(lasso);
        if !has_names_of_its_own && (style.full || word.len() <= LONGEST_WORD) {
            _ = writeln!(text, "word: {}", printable(&word));
        }
        for (part, state) in
            problem.parts.iter().filter(|part| part.closed).zip(lasso.cycle()[0].parts())
        {
            if state.stutters
                && part.machine.as_ref().is_some_and(|machine| machine.dialect == Dialect::Plain)
            {
                let (file, state) =
                    (printable(&part.name), printable(state.state().unwrap_or_default()));
                _ = writeln!(
                    text,
                    "The lasso ends in a deadlock: state {state} of {file} has no edge, so it stutters."
                );
            }
        }
    }
    text + &printable(&answer.proof()) + "\n"
}

fn folded_word(lasso: &Lasso) -> String {
    let fold = |steps: &[Step]| folded(&steps.iter().map(Step::spelt).collect_vec());
    format!(
        "{}{}cycle{{{}}}",
        fold(lasso.stem()),
        if lasso.stem().is_empty() { "" } else { "; " },
        fold(lasso.cycle())
    )
}

/// The lines of the table, each with the margin that marks the cycle.
fn table(signals: &Signals, full: bool) -> Vec<(&'static str, String)> {
    let cells = |step: usize| {
        signals.columns.iter().map(move |column| printable(column.levels[step].text()))
    };
    let repeats = |step: usize| {
        !full
            && step != signals.loop_start
            && cells(step).eq(cells(step - 1))
            && signals.changes(step, false).is_empty()
    };
    let starts = (0..signals.length)
        .filter(|&step| step == 0 || !repeats(step))
        .chain([signals.length])
        .collect_vec();
    let title = if signals.values.is_empty() {
        ""
    } else if full {
        "values"
    } else {
        "changes"
    };
    let heading = ["step".into()]
        .into_iter()
        .chain(signals.columns.iter().map(|column| printable(&column.name)))
        .collect_vec();
    let mut rows = vec![(None, heading, vec![title.to_owned()])];
    for (first, end) in starts.into_iter().tuple_windows() {
        let label =
            if end == first + 1 { first.to_string() } else { format!("{first}-{}", end - 1) };
        rows.push((
            Some(first),
            [label].into_iter().chain(cells(first)).collect(),
            signals.changes(first, full),
        ));
    }
    let widths = (0..=signals.columns.len())
        .map(|at| rows.iter().map(|row| columns(&row.1[at])).max().unwrap_or(0))
        .collect_vec();
    let indent: usize = widths.iter().map(|width| width + 2).sum();
    let mut lines = Vec::new();
    for (step, cells, changes) in rows {
        let mut lead = cells
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - columns(cell))))
            .join("");
        let inside = if step >= Some(signals.loop_start) { "│  " } else { "   " };
        let mut margin = if step == Some(signals.loop_start) { "╭▶ " } else { inside };
        for piece in wrapped(&changes, LINE_WIDTH.saturating_sub(indent + 3).max(40)) {
            lines.push((
                std::mem::replace(&mut margin, inside),
                std::mem::replace(&mut lead, " ".repeat(indent)) + &piece,
            ));
        }
    }
    lines.push(("╰─ ", format!("back to step {}, for ever", signals.loop_start)));
    lines
}

/// The items with commas between, on at least one line.
fn wrapped(items: &[String], width: usize) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for (index, item) in items.iter().map(|item| printable(item)).enumerate() {
        if index > 0 && columns(&line) + 2 + columns(&item) >= width {
            lines.push(std::mem::take(&mut line) + ",");
        } else if index > 0 {
            line.push_str(", ");
        }
        line.push_str(&item);
    }
    lines.push(line);
    lines
}
