//! The answer as text for a terminal.

use itertools::Itertools;

use super::answer::Answer;
use super::folding::{folded, written};
use super::lasso::lasso_word;
use super::signals::{Detail, Signals};
use super::step::Step;
use super::style::Style;
use super::table::{self, LINE_WIDTH, Line};
use super::wording;
use crate::base::text::{abridged, columns, counted, printable};
use crate::model::problem::Body;
use crate::search::Status;

/// A longer word only repeats the table, less readably.
const LONGEST_WORD: usize = 400;
/// The name of a query may be a whole formula.
const LONGEST_NAME: usize = 200;
/// The constants are listed as far as they fit into about two lines, and the rest are counted.
const ROOM_FOR_CONSTANTS: usize = 140;

/// The codes of terminal colours.
const BOLD_GREEN: &str = "1;32";
const BOLD_YELLOW: &str = "1;33";
const CYAN: &str = "36";

/// The verdict, the table of steps, and what was proved.
pub fn write(answer: &Answer, style: Style) -> String {
    let paint = |code: &str, text: &str| {
        let is_painted = style.colour && !text.trim().is_empty();
        if is_painted { format!("\x1b[{code}m{text}\x1b[0m") } else { text.into() }
    };
    let name = answer.query.name().map(|name| printable(&abridged(name, LONGEST_NAME)));
    let mut lines = Vec::from_iter(name);
    let colour = if answer.status() == Status::Undecided { BOLD_YELLOW } else { BOLD_GREEN };
    lines.push(paint(colour, &wording::headline(answer)));
    let detail = if style.full { Detail::Full } else { Detail::Folded };
    if let Some(signals) = Signals::new(answer, detail) {
        lines.push(String::new());
        for Line { margin, text } in table::lines(&signals) {
            lines.push((paint(CYAN, margin) + &text).trim_end().into());
        }
        lines.push(String::new());
        lines.extend(constants(&signals));
        lines.extend(word(answer, style.full).map(|word| format!("word: {}", printable(&word))));
        if !signals.outline.repeats.is_empty() {
            lines.push(wording::FIRST_ROUND.into());
        }
    }
    let sentences = [wording::remarks(answer), wording::proof(answer, style.verbose)].concat();
    lines.extend(sentences.iter().map(|sentence| printable(sentence)));
    lines.join("\n") + "\n"
}

/// The lines that list the signals which never change.
fn constants(signals: &Signals) -> Vec<String> {
    const LABEL: &str = "constant: ";
    let mut items = Vec::new();
    let mut used = 0;
    for signal in &signals.constants {
        let item = signal.assignment(0);
        used += columns(&item) + ", ".len();
        if used > ROOM_FOR_CONSTANTS {
            let rest = signals.constants.len() - items.len();
            let noun = if items.is_empty() { "signal" } else { "other" };
            items.push(format!("{} (see --full or --show)", counted(rest, noun)));
            break;
        }
        items.push(item);
    }
    if items.is_empty() {
        return items;
    }
    let mut label = LABEL;
    let lines = table::wrapped(&items, LINE_WIDTH - LABEL.len());
    let labelled = |line| format!("{:1$}{line}", std::mem::take(&mut label), LABEL.len());
    lines.into_iter().map(labelled).collect()
}

/// The word with its repeats folded, unless the table says more in the names of a system.
fn word(answer: &Answer, full: bool) -> Option<String> {
    if let Some(description) = answer.compressed() {
        return Some(description.into());
    }
    let mut closed = answer.query.problem.parts.iter().filter(|part| part.closed);
    if closed.any(|part| part.machine.is_some() || matches!(part.body, Body::System(_))) {
        return None;
    }
    let fold = |steps: &[Step]| written(&folded(&steps.iter().map(Step::spelt).collect_vec()));
    let word = match answer.lasso() {
        Some(lasso) => lasso_word(&fold(lasso.stem()), &fold(lasso.cycle())),
        None => fold(answer.steps()?),
    };
    (full || word.len() <= LONGEST_WORD).then_some(word)
}
