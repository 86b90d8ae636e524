//! AIGER witnesses.

use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::model::claim::Stimulus;

/// Empty lines count: a circuit may have no latches or no inputs.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start().lines().map(str::trim).filter(|line| *line != "c" && !line.starts_with("c "))
}

pub fn is_one(text: &str) -> bool {
    let mut lines = lines(text).skip_while(|line| line.starts_with('u'));
    matches!(lines.next(), Some("0" | "1" | "2"))
        && lines.next().is_some_and(|line| line.starts_with(['j', 'b']))
}

/// Reads the first witness for a justice property. Some tools print progress lines before it.
pub fn read(name: &str, text: &str) -> Result<Stimulus> {
    let (file, mut lines) = (Cursor::new(name, text), lines(text).peekable());
    let mut stimulus = Stimulus::default();
    while stimulus.justice.is_empty() {
        let Some(line) = lines.next() else {
            return Err(file.error_at(
                text,
                "there is no witness for a justice property: expected `1`, then `j0` or the like",
            ));
        };
        if let Some(properties) = lines.next_if(|next| line == "1" && next.starts_with(['j', 'b']))
        {
            let mut cursor = file.over(properties);
            while !cursor.is_done() {
                let is_justice = !cursor.eat("b") && cursor.eat("j");
                stimulus.justice.extend(
                    Some(cursor.number::<usize>("the number of a property")?)
                        .filter(|_| is_justice),
                );
            }
        }
    }
    let mut vectors = Vec::new();
    loop {
        match lines.next() {
            Some(".") => break,
            Some(line) if line.bytes().all(|bit| matches!(bit, b'0' | b'1' | b'x')) => {
                vectors.push(line.bytes().map(|bit| bit == b'1').collect())
            }
            Some(line) => {
                return Err(
                    file.error_at(line, "expected a line of `0`, `1` and `x`, or the closing `.`")
                );
            }
            None => {
                return Err(
                    file.error_at(&text[text.len()..], "the witness ends without its closing `.`")
                );
            }
        }
    }
    let mut vectors = vectors.into_iter();
    (stimulus.latches, stimulus.inputs) = (vectors.next().unwrap_or_default(), vectors.collect());
    Ok(stimulus)
}
