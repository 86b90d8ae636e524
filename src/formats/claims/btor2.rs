//! BTOR2 witnesses: `sat`, the properties, then for each step `#k` with states and `@k` with inputs.

use std::sync::Arc;

use super::stimulus::main_property;
use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::model::claim::{
    Assignment, Claimed, ClaimedProperty, ClaimedState, ClaimedSteps, ClaimedWitness, Datum,
    Variable,
};

/// The lines that are neither empty nor comments.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(';'))
}

/// Whether the text starts with `sat` and goes on as a witness does, and not as a word.
pub fn is_one(text: &str) -> bool {
    let mut lines = lines(text);
    lines.next() == Some("sat") && lines.next().is_some_and(|line| line.starts_with(['b', 'j']))
}

/// Reads a claim for each witness of the file.
pub fn read(name: &str, text: &str) -> Result<Vec<Claimed>> {
    let file = Cursor::new(name, text);
    let end = &text[text.len()..];
    let mut lines = lines(text);
    let mut claims = Vec::new();
    while let Some(status) = lines.next() {
        if status != "sat" {
            continue;
        }
        let property = main_property(file.over(lines.next().unwrap_or(end)))?;
        let states = frames(&file, end, &mut lines)?;
        // As in AIGER, a lasso does not say where its cycle starts.
        let loop_starts = match property {
            ClaimedProperty::Justice(_) => (0..states.len()).collect(),
            _ => Vec::new(),
        };
        let steps = Atoms::default().named(ClaimedSteps::of_model(states, loop_starts));
        claims.push(Claimed { witness: ClaimedWitness::Steps(steps), property: Some(property) });
    }
    Ok(claims)
}

/// Which half of a frame is being read.
#[derive(Clone, Copy, PartialEq)]
enum Section {
    States,
    Inputs,
}

/// The values of each step, up to the closing `.`.
fn frames<'a>(
    file: &Cursor<'a>,
    end: &str,
    lines: impl Iterator<Item = &'a str>,
) -> Result<Vec<ClaimedState>> {
    let mut frames: Vec<ClaimedState> = Vec::new();
    let mut section = Section::Inputs;
    for line in lines {
        let mut cursor = file.over(line);
        let next_step = frames.len() - usize::from(section == Section::States);
        if line == "." && section == Section::Inputs && !frames.is_empty() {
            return Ok(frames);
        } else if line.starts_with(['#', '@', '.']) {
            let has_states = section == Section::Inputs && cursor.eat("#");
            if !(has_states || cursor.eat("@")) || cursor.number::<usize>("a step")? != next_step {
                return Err(file.error_at(line, format!("expected `@{next_step}`")));
            }
            frames.resize_with(next_step + 1, ClaimedState::default);
            section = if has_states { Section::States } else { Section::Inputs };
        } else if let Some(frame) = frames.last_mut() {
            frame.values.push(Arc::new(assignment(&mut cursor, section)?));
        } else {
            return Err(cursor.expected("`#0` or `@0`"));
        }
    }
    Err(file.error_at(end, "the witness ends without its closing `.`"))
}

/// A line such as `2 0110 count@3` or `0 [01] 1111`. The symbol at its end is only a comment.
fn assignment(line: &mut Cursor, section: Section) -> Result<Assignment> {
    let place = line.number("the number of an input or a state")?;
    let variable = match section {
        Section::States => Variable::State(place),
        Section::Inputs => Variable::Input(place),
    };
    if !line.eat("[") {
        return Ok(Assignment { variable, value: Datum::Bits(binary(line)?) });
    }
    let index = if line.eat("*") { None } else { Some(binary(line)?) };
    line.expect("]")?;
    Ok(Assignment { variable, value: Datum::Element { index, bits: binary(line)? } })
}

/// The bits of a binary number, lowest first.
fn binary(line: &mut Cursor) -> Result<Vec<bool>> {
    let digits = line.clone().word();
    if digits.is_empty() || !digits.bytes().all(|digit| matches!(digit, b'0' | b'1')) {
        return Err(line.expected("a binary number"));
    }
    Ok(line.word().bytes().rev().map(|digit| digit == b'1').collect())
}
