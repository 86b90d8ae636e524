//! Never claims, as Spin, ltl2ba and Spot write them, and as people do.
//!
//! A claim is a Promela process without side effects. Its statements become points of control
//! flow, and the points at which it can rest become the states of an automaton.

mod conditions;
mod flow;
mod statements;

use crate::base::error::Result;
use crate::formats::brackets::Brackets;
use crate::formats::comments::Comments;
use crate::formats::cursor::Cursor;
use crate::model::Named;
use crate::model::automaton::Automaton;

/// Reads all the claims of a file.
pub fn read(name: &str, text: &str) -> Result<Vec<Named<Automaton>>> {
    let uncommented = Comments::C.blanked(text).map_err(|opening| {
        Cursor::new(name, text).error_at(&text[opening..], "this comment is never closed")
    })?;
    let text = without_directives(name, &uncommented)?;
    let brackets = Brackets::of(&text);
    let mut cursor = Cursor::new(name, &text);
    let mut claims = Vec::new();
    while !cursor.is_done() {
        claims.push(statements::claim(&mut cursor, &brackets)?.into_automaton(&cursor)?);
    }
    Ok(claims)
}

/// Empties the lines of the preprocessor. A defined name is an atom, whatever it stands for.
fn without_directives(name: &str, text: &str) -> Result<String> {
    let file = Cursor::new(name, text);
    let mut clean = String::with_capacity(text.len());
    let mut is_continued = false;
    let mut is_inside_claim = false;
    for line in text.lines() {
        let directive = line.trim_start().strip_prefix('#').map(str::trim_start);
        if directive.is_some_and(|directive| {
            directive.starts_with("el") || is_inside_claim && directive.starts_with("if")
        }) {
            let cause = "the preprocessor's conditions are not evaluated; run `cpp -P` first";
            return Err(file.error_at(line, cause));
        }
        let is_skipped = is_continued || directive.is_some();
        is_continued = is_skipped && line.ends_with('\\');
        if !is_skipped {
            is_inside_claim |= line.contains('{');
            clean.push_str(line);
        }
        clean.push('\n');
    }
    Ok(clean)
}
