//! The counterexamples in TLC's output, with or without `-tool` and `-difftrace`.
//!
//! The names of the actions are not read. A behaviour in TLA+ is its states, and a step is one of
//! every action that allows it, whichever of them TLC names.

use std::iter::Peekable;
use std::str::Lines;

use super::changes::Latest;
use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::formats::graphs::tla_values;
use crate::model::claim::{
    Claimed, ClaimedProperty, ClaimedState, ClaimedSteps, ClaimedWitness, Datum,
};

/// The lines that make up a trace. States are numbered from 1.
enum Heading {
    /// The values of the state follow.
    State(usize),
    /// The last state repeats for ever.
    Stuttering,
    /// The last state leads to this one.
    Back(usize),
}

/// What the line starts, if anything: `State 3: <Next line …>`, or `3: <Next …>` under `-tool`.
fn heading(line: &str) -> Option<Heading> {
    if line.trim_end().ends_with("is violated by the initial state:") {
        return Some(Heading::State(1));
    } else if let Some(rest) = line.strip_prefix("Back to state") {
        return Cursor::new("", rest).number("").ok().map(Heading::Back);
    }
    let (number, rest) = line.strip_prefix("State ").unwrap_or(line).split_once(':')?;
    let number = number.parse().ok()?;
    match rest.trim() {
        "Stuttering" => Some(Heading::Stuttering),
        rest if rest.starts_with("Back to state") => Some(Heading::Back(number)),
        rest => (rest.is_empty() || rest.starts_with('<')).then_some(Heading::State(number)),
    }
}

/// The name in a line such as `Error: Invariant Safe is violated.`
fn violated(line: &str) -> Option<ClaimedProperty> {
    let (subject, _) = line.split_once(" is violated").or(line.split_once(" was violated"))?;
    let kinds = ["Invariant ", "Property ", "Action property ", "Temporal property "];
    let subject = subject.trim_start_matches("Error: ");
    let name = kinds.iter().find_map(|kind| subject.strip_prefix(kind))?;
    (!name.contains(' ')).then(|| ClaimedProperty::Titled(name.into()))
}

/// Whether the text has a state of a trace, or is the output of a run that found none.
pub fn is_one(text: &str) -> bool {
    text.lines().any(|line| heading(line).is_some() || line.starts_with("TLC2 Version"))
}

/// Reads a claim for each trace of the output. One that does not end in a cycle is a prefix.
pub fn read(name: &str, text: &str) -> Result<Vec<Claimed>> {
    let file = Cursor::new(name, text);
    let mut lines = text.lines().peekable();
    let mut claims = Vec::new();
    let mut trace = Trace::default();
    let mut announced = None;
    while let Some(line) = lines.next() {
        announced = violated(line).or(announced);
        let count = trace.states.len();
        let target = match heading(line) {
            None => continue,
            Some(Heading::Stuttering) => count,
            Some(Heading::Back(number)) => number,
            Some(Heading::State(number)) => {
                if number == 1 {
                    let next = Trace { property: announced.take(), ..Trace::default() };
                    claims.extend(std::mem::replace(&mut trace, next).finish(None));
                } else if number != count + 1 {
                    return Err(file.error_at(line, format!("expected state {}", count + 1)));
                }
                let block = block(&mut lines);
                // Under `-difftrace`, a step that changes nothing prints nothing.
                let unchanged = (block.is_empty() && number > 1).then(Vec::new);
                let variables = unchanged.or_else(|| tla_values::variables(&block));
                let variables = variables
                    .ok_or_else(|| file.error_at(line, "no TLA+ state follows this line"))?;
                trace.add_state(name, &variables)?;
                continue;
            }
        };
        if !(1..=count).contains(&target) {
            return Err(file.error_at(line, "the trace has no such state"));
        }
        claims.extend(std::mem::take(&mut trace).finish(Some(target - 1)));
    }
    claims.extend(trace.finish(None));
    if claims.is_empty() {
        return Err(file.error_at(text, "there is no trace in this output of TLC"));
    }
    Ok(claims)
}

/// The lines of one state.
fn block(lines: &mut Peekable<Lines>) -> String {
    let belongs = |line: &&str| {
        !line.trim().is_empty() && !line.starts_with("@!@!@") && heading(line).is_none()
    };
    std::iter::from_fn(|| lines.next_if(belongs)).collect::<Vec<_>>().join("\n")
}

/// A trace while it is read.
#[derive(Default)]
struct Trace {
    property: Option<ClaimedProperty>,
    states: Vec<ClaimedState>,
    latest: Latest,
}

impl Trace {
    /// Adds a state. The variables that it leaves out keep their values.
    fn add_state(&mut self, name: &str, variables: &[(&str, String)]) -> Result<()> {
        let place = format!("{name}, state {}", self.states.len() + 1);
        for (variable, text) in variables {
            self.latest.set(variable, Datum::Typed(tla_values::value(&place, text)?));
        }
        let values = self.latest.copy(name)?;
        self.states.push(ClaimedState { values, ..ClaimedState::default() });
        Ok(())
    }

    /// The claim, if there was any state.
    fn finish(self, loop_start: Option<usize>) -> Option<Claimed> {
        if self.states.is_empty() {
            return None;
        }
        let steps = ClaimedSteps::of_model(self.states, Vec::from_iter(loop_start));
        let witness = ClaimedWitness::Steps(Atoms::default().named(steps));
        Some(Claimed { witness, property: self.property })
    }
}
