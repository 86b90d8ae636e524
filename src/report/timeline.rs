//! The page's timeline: a row for each signal and a column for each step.
//!
//! It is a table, so that the browser makes each column as wide as its values need.

use std::fmt::Write;

use itertools::Itertools;

use super::markup::{escaped, phase};
use super::signal::Signal;
use super::signals::Signals;
use super::value::Value;
use crate::base::text::{abridged, counted};

/// Browsers get slow on larger tables, and let no cell span more columns.
const MOST_STEPS: usize = 1000;
const MOST_SIGNALS: usize = 200;
/// A longer name or value is cut, and shows whole when the pointer rests on it.
const LONGEST_TEXT: usize = 48;

/// The timeline, and what it leaves out.
pub fn write(signals: &Signals) -> String {
    let outline = &signals.outline;
    let steps = outline.len().min(MOST_STEPS);
    let mut html = String::from("<div class=\"timeline\"><table>\n<tr><th>step</th>");
    for row in 0..steps {
        let mark = if outline.certain_row == Some(row) { " ✗" } else { "" };
        _ = write!(
            html,
            "<th class=\"{}\"><a href=\"#step-{}\">{}{mark}</a></th>",
            phase(outline, row),
            outline.numbers[row],
            outline.label(row)
        );
    }
    html.push_str("</tr>\n");
    let all = signals.columns.iter().chain(&signals.values).collect_vec();
    for signal in all.iter().take(MOST_SIGNALS) {
        let name = cell("th", "", &signal.name);
        _ = writeln!(html, "<tr>{name}{}</tr>", cells(signals, signal, steps));
    }
    html.push_str("</table></div>\n");
    let left_out =
        [(all.len().saturating_sub(MOST_SIGNALS), "signal"), (outline.len() - steps, "step")];
    for (count, noun) in left_out.into_iter().filter(|&(count, _)| count > 0) {
        _ = writeln!(html, "<p>The table below has {} more.</p>", counted(count, noun));
    }
    html
}

/// One cell for each stretch with one value. The cycle starts a new one.
fn cells(signals: &Signals, signal: &Signal, steps: usize) -> String {
    let outline = &signals.outline;
    let is_start = |&row: &usize| row == 0 || row == outline.stem_rows || signal.changes_at(row);
    let is_bit = signal.is_bit();
    let stretch = |(first, end): (usize, usize)| {
        let (kind, text) = match signal.levels[first] {
            Some(Value::Boolean(true)) if is_bit => ("high", String::new()),
            _ if is_bit => ("low", String::new()),
            _ => ("value", signal.text(first)),
        };
        let edge = if first > 0 && signal.changes_at(first) { " edge" } else { "" };
        let phase = phase(outline, first);
        cell("td", &format!(" colspan=\"{}\" class=\"{phase} {kind}{edge}\"", end - first), &text)
    };
    (0..steps).filter(is_start).chain([steps]).tuple_windows().map(stretch).collect()
}

/// An element with these attributes around the text.
fn cell(tag: &str, attributes: &str, text: &str) -> String {
    let short = abridged(text, LONGEST_TEXT);
    let title = if short == text { String::new() } else { format!(" title=\"{}\"", escaped(text)) };
    format!("<{tag}{attributes}{title}><span>{}</span></{tag}>", escaped(&short))
}
