//! AIGER witnesses.

use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::model::claim::{Claimed, ClaimedProperty, ClaimedWitness, Stimulus};

/// The lines but comments. Empty ones count: a circuit may have no latches or no inputs.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start().lines().map(str::trim).filter(|line| *line != "c" && !line.starts_with("c "))
}

/// Whether the text starts with a status and a property. Some tools print progress lines first.
pub fn is_one(text: &str) -> bool {
    let mut lines = lines(text).skip_while(|line| line.starts_with('u'));
    matches!(lines.next(), Some("0" | "1" | "2"))
        && lines.next().is_some_and(|line| line.starts_with(['j', 'b']))
}

/// Reads a claim for each witness of the file. Lassos come first.
pub fn read(name: &str, text: &str) -> Result<Vec<Claimed>> {
    let file = Cursor::new(name, text);
    let mut lines = lines(text).peekable();
    let mut claims = Vec::new();
    while let Some(status) = lines.next() {
        let Some(line) = lines.next_if(|next| status == "1" && next.starts_with(['j', 'b'])) else {
            continue;
        };
        let property = main_property(file.over(line))?;
        let mut vectors = vectors(&file, text, &mut lines)?.into_iter();
        let value = |bit: u8| (bit != b'x').then_some(bit == b'1');
        let stimulus = Stimulus {
            is_finite: matches!(property, ClaimedProperty::Bad(_)),
            latches: vectors.next().unwrap_or_default().bytes().map(value).collect(),
            inputs: vectors.map(|line| line.bytes().map(|bit| bit == b'1').collect()).collect(),
        };
        let witness = ClaimedWitness::Stimulus(stimulus);
        claims.push(Claimed { witness, property: Some(property) });
    }
    if claims.is_empty() {
        let cause = "there is no witness in it: expected `1`, then `j0`, `b0` or the like";
        return Err(file.error_at(text, cause));
    }
    claims.sort_by_key(|claim| claim.witness.is_finite());
    Ok(claims)
}

/// Of a line such as `b0 j2 j3`, the first justice property, or else the first bad-state property.
pub(super) fn main_property(mut line: Cursor) -> Result<ClaimedProperty> {
    let mut justice = None;
    let mut bad = None;
    while !line.is_done() {
        let first = if line.eat("j") {
            &mut justice
        } else if line.eat("b") {
            &mut bad
        } else {
            break;
        };
        first.get_or_insert(line.number("the number of a property")?);
    }
    let property = justice.map(ClaimedProperty::Justice).or(bad.map(ClaimedProperty::Bad));
    let property = property.filter(|_| line.is_done());
    property.ok_or_else(|| line.expected("a property such as `b0` or `j0`"))
}

/// The lines of bits up to the closing `.`.
fn vectors<'a>(
    file: &Cursor,
    text: &str,
    lines: impl Iterator<Item = &'a str>,
) -> Result<Vec<&'a str>> {
    let mut vectors = Vec::new();
    for line in lines {
        if line == "." {
            return Ok(vectors);
        } else if !line.bytes().all(|bit| matches!(bit, b'0' | b'1' | b'x')) {
            let cause = "expected a line of `0`, `1` and `x`, or the closing `.`";
            return Err(file.error_at(line, cause));
        }
        vectors.push(line);
    }
    Err(file.error_at(&text[text.len()..], "the witness ends without its closing `.`"))
}
