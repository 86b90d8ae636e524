//! The table of steps, for a terminal.

use std::iter::once;

use itertools::Itertools;

use super::outline::Outline;
use super::signals::{Detail, Signals};
use crate::base::text::{columns, printable};

/// Lines are wrapped to fit this many columns.
pub const LINE_WIDTH: usize = 100;
/// The changes get this many columns however wide the rest is.
const NARROWEST_CHANGES: usize = 40;
/// The width of each margin.
const MARGIN: usize = 3;
/// The spaces between two cells.
const GAP: usize = 2;

/// One line of the table.
pub struct Line {
    /// What marks the cycle.
    pub margin: &'static str,
    pub text: String,
}

/// The heading, or the rows of the outline that are shown as one.
struct Row {
    /// The first of those rows; `None` in the heading.
    first: Option<usize>,
    cells: Vec<String>,
    changes: Vec<String>,
}

/// The heading, the steps and, for a lasso, the way back.
pub fn lines(signals: &Signals) -> Vec<Line> {
    let outline = &signals.outline;
    let rows = once(heading(signals)).chain(rows(signals)).collect_vec();
    let width = |cell: usize| rows.iter().map(|row| columns(&row.cells[cell]) + GAP).max();
    let widths = (0..rows[0].cells.len()).filter_map(width).collect_vec();
    let room = LINE_WIDTH.saturating_sub(MARGIN + widths.iter().sum::<usize>());
    let mut lines = Vec::new();
    for row in rows {
        let in_cycle = row.first.is_some_and(|first| outline.in_cycle(first));
        let pieces = wrapped(&row.changes, room.max(NARROWEST_CHANGES));
        for (index, piece) in pieces.into_iter().enumerate() {
            let margin = match in_cycle {
                true if index == 0 && row.first == Some(outline.stem_rows) => "╭▶ ",
                true => "│  ",
                false => "   ",
            };
            let cells = row.cells.iter().map(|cell| if index == 0 { cell } else { "" });
            let padded = |(cell, width): (&str, &usize)| {
                format!("{cell}{}", " ".repeat(width - columns(cell)))
            };
            lines.push(Line { margin, text: cells.zip(&widths).map(padded).join("") + &piece });
        }
    }
    if outline.has_cycle() {
        let text = format!("back to step {}, for ever", outline.lengths.stem);
        lines.push(Line { margin: "╰─ ", text });
    }
    lines
}

/// The titles of the columns.
fn heading(signals: &Signals) -> Row {
    let repeats = (0..signals.outline.depth()).map(|depth| if depth == 0 { "times" } else { "" });
    let titles = signals.columns.iter().map(|column| column.name.as_str());
    Row {
        first: None,
        cells: once("step").chain(repeats).chain(titles).map(printable).collect(),
        changes: signals.changes_title().into_iter().map(str::to_owned).collect(),
    }
}

/// The rows, with a step in which nothing changes joined to the one before.
fn rows(signals: &Signals) -> Vec<Row> {
    let outline = &signals.outline;
    let is_joined = |row: usize| {
        signals.detail == Detail::Folded
            && outline.repeats.is_empty()
            && ![Some(0), Some(outline.stem_rows), outline.certain_row].contains(&Some(row))
            && outline.certain_row != Some(row - 1)
            && !signals.columns.iter().chain(&signals.values).any(|signal| signal.changes_at(row))
    };
    let starts = (0..outline.len()).filter(|&row| !is_joined(row)).chain([outline.len()]);
    let row = |(first, end): (usize, usize)| {
        let mut label = outline.label(first);
        if end > first + 1 {
            label = format!("{label}-{}", outline.label(end - 1));
        } else if outline.certain_row == Some(first) {
            label.push_str(" ✗");
        }
        let brackets = (0..outline.depth()).map(|depth| bracket(outline, first, depth));
        let cells = signals.columns.iter().map(|column| printable(&column.text(first)));
        Row {
            first: Some(first),
            cells: once(label).chain(brackets).chain(cells).collect(),
            changes: signals.changes(first),
        }
    };
    starts.tuple_windows().map(row).collect()
}

/// The piece in this row of the bracket around a repeat, which starts with the count.
fn bracket(outline: &Outline, row: usize, depth: usize) -> String {
    match outline.repeat_at(row, depth) {
        Some(repeat) if repeat.rows.len() == 1 => format!("─ {}×", repeat.count),
        Some(repeat) if repeat.rows.start == row => format!("┌ {}×", repeat.count),
        Some(repeat) if repeat.rows.end == row + 1 => "└".into(),
        Some(_) => "│".into(),
        None => String::new(),
    }
}

/// The items with commas between, on at least one line.
pub fn wrapped(items: &[String], width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for (index, item) in items.iter().map(|item| printable(item)).enumerate() {
        if index > 0 && columns(&line) + ", ".len() + columns(&item) >= width {
            lines.push(std::mem::take(&mut line) + ",");
        } else if index > 0 {
            line.push_str(", ");
        }
        line.push_str(&item);
    }
    lines.push(line);
    lines
}
