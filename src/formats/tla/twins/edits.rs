//! Inserts code into copies of the modules, and remembers which line came from where.
//!
//! Code quotes the user's text on lines of its own and at its own columns, which keeps the meaning
//! of bulleted lists. A comment before each quotation says which line it starts with, and another
//! ends it. So a place that TLC names in the copy is the user's place but for the line's number.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::formats::tla::syntax::sources::{Sources, after_columns};
use crate::formats::tla::syntax::span::{Position, Span};

/// With a number, the next line is that line of the user's. Without, the lines that follow are ours.
const ORIGIN: &str = "\\* minlasso line ";

/// The user's lines from this number on, ready to stand within code for their module.
pub fn quotation(first_line: usize, lines: &[String]) -> String {
    format!("\n{ORIGIN}{first_line}\n{}\n{ORIGIN}\n", lines.join("\n"))
}

/// The code to insert into each module.
#[derive(Default)]
pub struct Edits {
    insertions: FxHashMap<String, Vec<(Position, String)>>,
}

/// For each line of each module that was edited, the user's line, if it is one.
#[derive(Default)]
pub struct Origins(FxHashMap<String, Vec<Option<usize>>>);

impl Origins {
    /// The user's line for one of a copy. `None` if we wrote it.
    pub fn line(&self, module: &str, line: usize) -> Option<usize> {
        match self.0.get(module) {
            Some(origins) => *origins.get(line.checked_sub(1)?)?,
            None => Some(line),
        }
    }
}

impl Edits {
    /// Inserts code after the last character of a span, and after what was inserted there before.
    pub fn insert_after(&mut self, span: Span, code: String) {
        self.insertions.entry(span.module.into()).or_default().push((span.last, code));
    }

    /// Inserts code before the row of `=` that ends the module with this span.
    pub fn append(&mut self, sources: &Sources, module: Span, code: String) {
        let lines = sources.lines(module).unwrap_or_default();
        let before = lines.last().map_or("", |line| line.trim_end_matches('='));
        let last = Position { column: before.encode_utf16().count(), ..module.last };
        self.insert_after(Span { last, ..module }, code);
    }

    /// The new text of each module that is edited, after its name.
    pub fn apply(self, sources: &Sources) -> (Vec<(String, String)>, Origins) {
        let mut texts = Vec::new();
        let mut origins = Origins::default();
        for (name, mut insertions) in self.insertions {
            let Some(module) = sources.modules.get(&name) else { continue };
            insertions.sort_by_key(|&(position, _)| position);
            let text = edited(&module.lines, &insertions);
            origins.0.insert(name.clone(), origins_of(&text));
            texts.push((name, text));
        }
        (texts, origins)
    }
}

/// The lines with the insertions, which are sorted.
fn edited(lines: &[String], insertions: &[(Position, String)]) -> String {
    let mut text = String::new();
    let mut insertions = insertions.iter().peekable();
    for (number, line) in (1..).zip(lines) {
        let mut written = 0;
        while let Some((position, code)) = insertions.next_if(|(at, _)| at.line == number) {
            let offset = after_columns(line, position.column);
            text.push_str(&line[written..offset]);
            written = offset;
            let indent = " ".repeat(position.column);
            _ = write!(text, "\n{ORIGIN}\n{code}\n{ORIGIN}{number}\n{indent}");
        }
        text.push_str(&line[written..]);
        text.push('\n');
    }
    text
}

/// Follows the comments that say where lines come from.
fn origins_of(text: &str) -> Vec<Option<usize>> {
    let mut origins = Vec::new();
    let mut next = Some(1);
    for line in text.lines() {
        if let Some(number) = line.strip_prefix(ORIGIN) {
            origins.push(None);
            next = number.parse().ok();
        } else {
            origins.push(next);
            next = next.and_then(|number: usize| number.checked_add(1));
        }
    }
    origins
}
