//! The Aldebaran format of CADP and mCRL2.

use crate::base::error::Result;
use crate::base::index::Index;
use crate::base::{Numbering, number};
use crate::formats::MOST_ITEMS;
use crate::formats::cursor::Cursor;
use crate::model::machine::{Dialect, Machine};

const PROBABILISTIC: &str =
    "this is a distribution over states, and probabilistic systems are not supported";

/// The states of a file, numbered as they appear, so that no number in it sizes anything.
struct States {
    declared: u64,
    numbers: Index,
}

impl States {
    /// Reads a state, and gives its own number.
    fn read(&mut self, cursor: &mut Cursor) -> Result<u32> {
        let place = cursor.rest();
        let state = written_state(cursor)?;
        if state >= self.declared {
            let cause =
                format!("state {state} is out of range: the header declares {}", self.declared);
            return Err(cursor.error_at(place, cause));
        }
        Ok(self.numbers.number(state))
    }
}

/// Reads the number of a state. mCRL2 may have `1 1/2 2` in its place.
fn written_state(cursor: &mut Cursor) -> Result<u64> {
    let place = cursor.rest();
    let state = cursor.number("a state")?;
    let rest = cursor.rest();
    let after_digits = rest.trim_start_matches(|next: char| next.is_ascii_digit());
    if after_digits.starts_with('/') && after_digits.len() < rest.len() {
        return Err(cursor.error_at(place, PROBABILISTIC));
    }
    Ok(state)
}

/// Reads `des (initial, edges, states)` and then one edge a line.
pub fn read(name: &str, text: &str) -> Result<Machine> {
    let mut file = Cursor::new(name, text);
    file.expect("des")?;
    file.expect("(")?;
    let mut initial = file.clone();
    written_state(&mut file)?;
    file.expect(",")?;
    let header = file.rest();
    let edge_count: usize = file.number("the number of edges")?;
    file.expect(",")?;
    let declared = file.number("the number of states")?;
    file.expect(")")?;
    if edge_count > MOST_ITEMS {
        let cause = format!("{edge_count} edges are more than {MOST_ITEMS}, the limit");
        return Err(file.error_at(header, cause));
    }

    let mut states = States { declared, numbers: Index::default() };
    let mut actions = Numbering::<&str>::default();
    let mut edges = Vec::new();
    let initial = states.read(&mut initial)?;
    for line in file.rest().lines().filter(|line| !line.trim().is_empty()) {
        if edges.len() == edge_count {
            let cause =
                format!("there are more edges than the {edge_count} that the header declares");
            return Err(file.over(line).error(cause));
        }
        let (source, label, target) = edge(file.over(line), &mut states)?;
        edges.push((source, Some(number(&mut actions, label)), target));
    }
    if edges.len() != edge_count {
        let cause =
            format!("the header declares {edge_count} edges, but the file has {}", edges.len());
        return Err(file.error_at(header, cause));
    }
    let mut machine = Machine {
        dialect: Dialect::Aldebaran,
        state_names: states.numbers.keys().iter().map(u64::to_string).collect(),
        initial: vec![initial],
        actions: actions.into_iter().map(str::to_owned).collect(),
        ..Machine::default()
    };
    machine.connect(&edges);
    Ok(machine)
}

/// Reads a line with `(source, label, target)`.
fn edge<'a>(mut cursor: Cursor<'a>, states: &mut States) -> Result<(u32, &'a str, u32)> {
    cursor.expect("(")?;
    let source = states.read(&mut cursor)?;
    cursor.expect(",")?;
    // Labels hold commas, even bare ones, so the last comma of the line ends the label.
    let Some((label, rest)) = cursor.rest().rsplit_once(',') else {
        return Err(cursor.expected("a label, a comma and a state"));
    };
    let label = match label.trim().strip_prefix('"').map(|quoted| quoted.strip_suffix('"')) {
        Some(Some(inside)) => inside,
        Some(None) => return Err(cursor.error("this label has no closing quote")),
        None => label.trim(),
    };
    let mut cursor = cursor.over(rest);
    let target = states.read(&mut cursor)?;
    cursor.expect(")")?;
    cursor.expect_end("the end of the line")?;
    Ok((source, label, target))
}
