//! One page with the query, a picture, a timeline and the table of steps. It has no script.

use std::fmt::Write;
use std::iter::once;

use itertools::Itertools;

use super::answer::Answer;
use super::markup::{escaped, phase};
use super::outline::Outline;
use super::signals::{Detail, Signals};
use super::style::Style;
use super::{picture, timeline, wording};
use crate::base::text::{abridged, counted};

/// The header shows this many texts under one label, each with this many characters. The rest is
/// a click away.
const MOST_TERMS: usize = 8;
const LONGEST_TERM: usize = 300;

/// The whole page.
pub fn write(answer: &Answer, style: Style) -> String {
    let headline = escaped(&wording::headline(answer));
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta name=\"color-scheme\" content=\"light dark\">\n\
         <title>{headline}</title>\n<style>\n{}</style>\n</head>\n<body>\n\
         <div class=\"minlasso\">\n<h1>{headline}</h1>\n",
        include_str!("page.css"),
    );
    page.push_str(&query(answer));
    let sentences = [wording::remarks(answer), wording::proof(answer, style.verbose)].concat();
    _ = writeln!(page, "<p>{}</p>", sentences.iter().map(|line| escaped(line)).join("<br>\n"));
    if let Some(description) = answer.compressed() {
        _ = writeln!(page, "<p>{}</p>", code(description));
    }
    let detail = if style.full { Detail::Full } else { Detail::Folded };
    if let Some(signals) = Signals::new(answer, detail) {
        page.push_str(&picture::write(&signals));
        _ = write!(page, "<h2>Timeline</h2>\n{}", timeline::write(&signals));
        if !signals.constants.is_empty() {
            let title = counted(signals.constants.len(), "constant signal");
            let mut constants = signals.constants.iter().map(|signal| code(&signal.assignment(0)));
            page.push_str(&folded(&title, &constants.join(" ")));
        }
        _ = write!(page, "<h2>Steps</h2>\n{}", table(&signals));
        if !signals.outline.repeats.is_empty() {
            _ = writeln!(page, "<p>{}</p>", wording::FIRST_ROUND);
        }
    }
    page + "</div>\n</body>\n</html>\n"
}

/// The user's text in a box.
fn code(text: &str) -> String {
    format!("<code>{}</code>", escaped(text))
}

/// Markup that shows once its title is clicked.
fn folded(title: &str, markup: &str) -> String {
    format!("<details><summary>{}</summary>{markup}</details>\n", escaped(title))
}

/// The inputs, formulas and fairness conditions, by what they are.
fn query(answer: &Answer) -> String {
    let terms = wording::query_terms(&answer.query);
    let mut html = String::from("<dl>\n");
    for label in terms.iter().map(|(label, _)| *label).unique() {
        let own = terms.iter().filter(|(other, _)| *other == label);
        let texts = own.map(|(_, text)| text).unique().collect_vec();
        let mut markup = texts.iter().map(|text| code(text)).join(" ");
        if texts.len() > MOST_TERMS {
            markup = folded(&format!("{} in all", texts.len()), &markup);
        } else if let Some(long) = texts.iter().find(|text| text.len() > LONGEST_TERM) {
            markup = folded(&abridged(long, LONGEST_TERM / 4), &markup);
        }
        _ = writeln!(html, "<dt>{label}</dt><dd>{markup}</dd>");
    }
    html + "</dl>\n"
}

/// A row for each step, with what changes in it.
fn table(signals: &Signals) -> String {
    let outline = &signals.outline;
    let repeats = (0..outline.depth()).map(|depth| if depth == 0 { "times" } else { "" });
    let columns = signals.columns.iter().map(|column| column.name.as_str());
    let titles = once("step").chain(repeats).chain(columns).chain(signals.changes_title());
    let titles = titles.map(|title| format!("<th>{}</th>", escaped(title))).collect_vec();
    let note = |text: &str| {
        format!("<tr class=\"cycle note\"><td colspan=\"{}\">{text}</td></tr>\n", titles.len())
    };
    let mut html =
        format!("<table class=\"steps\">\n<thead><tr>{}</tr></thead>\n<tbody>\n", titles.concat());
    for row in 0..outline.len() {
        if row == outline.stem_rows {
            html.push_str(&note("The cycle starts here."));
        }
        html.push_str(&step(signals, row));
    }
    if outline.has_cycle() {
        let first = outline.lengths.stem;
        html.push_str(&note(&format!(
            "Back to <a href=\"#step-{first}\">step {first}</a>, for ever."
        )));
    }
    html + "</tbody>\n</table>\n"
}

/// One row of the table.
fn step(signals: &Signals, row: usize) -> String {
    let outline = &signals.outline;
    let is_certain = outline.certain_row == Some(row);
    let mark =
        if is_certain { " <b title=\"The outcome is certain from here.\">✗</b>" } else { "" };
    let mut html = format!(
        "<tr id=\"step-{}\" class=\"{}\"><td>{}{mark}</td>",
        outline.numbers[row],
        phase(outline, row),
        outline.label(row)
    );
    html.extend((0..outline.depth()).map(|depth| repeat_cell(outline, row, depth)));
    for column in &signals.columns {
        _ = write!(html, "<td>{}</td>", escaped(&column.text(row)));
    }
    if signals.changes_title().is_some() {
        _ = write!(html, "<td>{}</td>", signals.changes(row).iter().map(|one| code(one)).join(" "));
    }
    html + "</tr>\n"
}

/// The cell of a repeat spans all its rows, so only the first has it.
fn repeat_cell(outline: &Outline, row: usize, depth: usize) -> String {
    match outline.repeat_at(row, depth) {
        Some(repeat) if repeat.rows.start == row => {
            format!("<td class=\"repeat\" rowspan=\"{}\">{}×</td>", repeat.rows.len(), repeat.count)
        }
        Some(_) => String::new(),
        None => "<td></td>".into(),
    }
}
