//! One page with the lasso, a timeline and the table of steps. It has no script.

use std::fmt::Write;

use itertools::Itertools;

use super::Answer;
use super::picture::{self, escaped};
use super::signals::Signals;

pub fn write(answer: &Answer, full: bool) -> String {
    let (headline, problem) = (escaped(&answer.headline()), &answer.query.problem);
    let parts = problem
        .parts
        .iter()
        .map(|part| part.name.as_str())
        .chain(answer.query.name())
        .map(|name| format!("<code>{}</code>", escaped(name)))
        .join(" ");
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{headline}</title>\n<style>\n{}</style>\n</head>\n<body>\n\
         <h1>{headline}</h1>\n<p>{parts}</p>\n<p>{}</p>\n",
        include_str!("page.css"),
        escaped(&answer.proof()),
    );
    if let Some(lasso) = answer.lasso() {
        let signals = Signals::new(problem, lasso);
        _ = write!(
            page,
            "{}<h2>Timeline</h2>\n{}<h2>Steps</h2>\n{}",
            picture::lasso(&signals),
            picture::timeline(&signals),
            table(&signals, full)
        );
    }
    page + "</body>\n</html>\n"
}

fn table(signals: &Signals, full: bool) -> String {
    let last_title =
        (!signals.values.is_empty()).then_some(if full { "values" } else { "changes" });
    let titles = ["step"]
        .into_iter()
        .chain(signals.columns.iter().map(|column| column.name.as_str()))
        .chain(last_title)
        .collect_vec();
    let mut table = format!(
        "<table>\n<thead><tr>{}</tr></thead>\n<tbody>\n",
        titles.iter().map(|title| format!("<th>{}</th>", escaped(title))).join("")
    );
    let note = |text: &str| {
        format!("<tr class=\"cycle note\"><td colspan=\"{}\">{text}</td></tr>\n", titles.len())
    };
    for step in 0..signals.length {
        if step == signals.loop_start {
            table.push_str(&note("The cycle starts here."));
        }
        let changes = last_title.map(|_| {
            signals
                .changes(step, full)
                .iter()
                .map(|change| format!("<code>{}</code>", escaped(change)))
                .join(" ")
        });
        let cells = signals
            .columns
            .iter()
            .map(|column| escaped(column.levels[step].text()))
            .chain(changes)
            .map(|cell| format!("<td>{cell}</td>"))
            .join("");
        _ = writeln!(
            table,
            "<tr id=\"step-{step}\" class=\"{}\"><td>{step}</td>{cells}</tr>",
            picture::phase(signals, step)
        );
    }
    table
        + &note(&format!(
            "Back to <a href=\"#step-{0}\">step {0}</a>, for ever.",
            signals.loop_start
        ))
        + "</tbody>\n</table>\n"
}
