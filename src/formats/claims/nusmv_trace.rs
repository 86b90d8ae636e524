//! The counterexamples in NuSMV's output.
//!
//! A state lists only the values that have changed. The inputs that lead to a state are printed
//! before it, so they belong to the step of the state before. The last state of a lasso repeats
//! the first of its cycle, and every earlier state that equals it is marked as a loop start.

use super::changes::Latest;
use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::model::claim::{
    Claimed, ClaimedProperty, ClaimedState, ClaimedSteps, ClaimedWitness, Datum,
};

const STATE: &str = "-> State:";
const INPUT: &str = "-> Input:";
const LOOP: &str = "-- Loop starts here";

/// Whether the text has a state of a trace, or is the output of a run that found none.
pub fn is_one(text: &str) -> bool {
    let starts = [STATE, "-- specification ", "-- invariant ", "*** This is NuSMV"];
    text.lines().any(|line| starts.iter().any(|start| line.trim_start().starts_with(start)))
}

/// Reads a claim for each trace of the output.
pub fn read(name: &str, text: &str) -> Result<Vec<Claimed>> {
    let file = Cursor::new(name, text);
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).peekable();
    let mut claims = Vec::new();
    let mut trace = Trace::default();
    while let Some(line) = lines.next() {
        let heading = [STATE, INPUT].into_iter().find(|heading| line.starts_with(heading));
        let Some(heading) = heading else {
            if let Some(verdict) = verdict(line) {
                claims.extend(std::mem::replace(&mut trace, verdict).finish());
            }
            trace.is_marked |= line == LOOP;
            continue;
        };
        let number = state_number(file.over(&line[heading.len()..]))?;
        if number == 1 && !trace.states.is_empty() {
            let next = Trace { is_marked: trace.is_marked, ..Trace::default() };
            claims.extend(std::mem::replace(&mut trace, next).finish());
        }
        if number != trace.states.len() + 1 {
            return Err(file.error_at(line, format!("expected state {}", trace.states.len() + 1)));
        }
        let latest =
            if heading == STATE { &mut trace.latest_state } else { &mut trace.latest_input };
        while let Some((variable, value)) = lines.peek().and_then(|line| assignment(line)) {
            // Only a definition can be a set of values, and it follows from the variables.
            if !value.contains(',') {
                latest.set(variable, Datum::Text(value.into()));
            }
            lines.next();
        }
        if heading == STATE {
            trace.add_state(name)?;
        }
    }
    claims.extend(trace.finish());
    if claims.is_empty() {
        return Err(file.error_at(text, "there is no trace in this output of NuSMV"));
    }
    Ok(claims)
}

/// The second number of `1.4 <-`: the place of the state in its trace, from 1.
fn state_number(mut rest: Cursor) -> Result<usize> {
    rest.number::<usize>("the number of a trace")?;
    rest.expect(".")?;
    rest.number("the number of a state")
}

/// The two sides of a line such as `p.st = want`.
fn assignment(line: &str) -> Option<(&str, &str)> {
    let (variable, value) = line.split_once(" =")?;
    let is_name = !variable.starts_with('-') && !variable.contains(char::is_whitespace);
    is_name.then_some((variable, value.trim_start()))
}

/// An empty trace for the property, if the line says that one is false. It may follow a prompt.
fn verdict(line: &str) -> Option<Trace> {
    let (kind, text) = line.strip_suffix("is false")?.split_once("-- ")?.1.split_once(' ')?;
    let property = Some(ClaimedProperty::Titled(text.trim().into()));
    matches!(kind, "specification" | "invariant").then(|| Trace {
        property,
        is_of_invariant: kind == "invariant",
        ..Trace::default()
    })
}

/// A trace while it is read.
#[derive(Default)]
struct Trace {
    property: Option<ClaimedProperty>,
    is_of_invariant: bool,
    states: Vec<ClaimedState>,
    loop_starts: Vec<usize>,
    /// Whether the next state is a loop start.
    is_marked: bool,
    latest_state: Latest,
    latest_input: Latest,
}

impl Trace {
    /// Adds the latest state, and gives the one before it the inputs in between.
    fn add_state(&mut self, name: &str) -> Result<()> {
        if let Some(before) = self.states.last_mut() {
            before.values.append(&mut self.latest_input.copy(name)?);
        }
        if std::mem::take(&mut self.is_marked) {
            self.loop_starts.push(self.states.len());
        }
        let values = self.latest_state.copy(name)?;
        self.states.push(ClaimedState { values, ..ClaimedState::default() });
        Ok(())
    }

    /// The claim, if there was any state.
    fn finish(mut self) -> Option<Claimed> {
        let last = self.states.len().checked_sub(1)?;
        // A state of a finite trace is marked too, if it happens to equal the last.
        self.loop_starts.retain(|&start| start < last && !self.is_of_invariant);
        let closing = if self.loop_starts.is_empty() { None } else { self.states.pop() };
        let steps =
            ClaimedSteps { closing, ..ClaimedSteps::of_model(self.states, self.loop_starts) };
        let witness = ClaimedWitness::Steps(Atoms::default().named(steps));
        Some(Claimed { witness, property: self.property })
    }
}
