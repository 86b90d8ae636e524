//! The Aldebaran format of CADP and mCRL2.

use crate::base::error::Result;
use crate::base::index::Index;
use crate::base::{Numbering, number};
use crate::formats::MOST_ITEMS;
use crate::formats::cursor::Cursor;
use crate::model::machine::Machine;

pub fn read(name: &str, text: &str) -> Result<Machine> {
    let mut file = Cursor::new(name, text);
    file.expect("des")?;
    file.expect("(")?;
    let mut initial = file.clone();
    file.number::<u64>("the initial state")?;
    file.expect(",")?;
    let header = file.rest();
    let edge_count: u64 = file.number("the number of edges")?;
    file.expect(",")?;
    let state_count: u64 = file.number("the number of states")?;
    file.expect(")")?;
    if edge_count > MOST_ITEMS as u64 {
        return Err(file.error_at(
            header,
            format!("{edge_count} edges are more than {MOST_ITEMS}, the limit"),
        ));
    }
    let (mut states, mut actions, mut edges) =
        (Index::default(), Numbering::<&str>::default(), Vec::new());
    let mut state = |cursor: &mut Cursor| {
        let place = cursor.rest();
        match cursor.number("a state")? {
            state if state < state_count => Ok(states.number(state)),
            state => Err(cursor.error_at(
                place,
                format!("state {state} is out of range: the header declares {state_count}"),
            )),
        }
    };
    let initial = vec![state(&mut initial)?];
    for line in file.rest().lines().filter(|line| !line.trim().is_empty()) {
        let mut cursor = file.over(line);
        if edges.len() as u64 == edge_count {
            return Err(cursor.error(format!(
                "there are more edges than the {edge_count} that the header declares"
            )));
        }
        cursor.expect("(")?;
        let source = state(&mut cursor)?;
        cursor.expect(",")?;
        // Labels hold commas, even bare ones, so the last comma of the line ends the label.
        let Some((label, rest)) = cursor.rest().rsplit_once(',') else {
            return Err(cursor.expected("a label, a comma and a state"));
        };
        let label = match label.trim().strip_prefix('"') {
            Some(quoted) => quoted
                .strip_suffix('"')
                .ok_or_else(|| cursor.error("this label has no closing quote"))?,
            None => label.trim(),
        };
        let mut cursor = file.over(rest);
        edges.push((source, Some(number(&mut actions, label)), state(&mut cursor)?));
        cursor.expect(")")?;
        cursor.expect_end("the end of the line")?;
    }
    if edges.len() as u64 != edge_count {
        return Err(file.error_at(
            header,
            format!("the header declares {edge_count} edges, but the file has {}", edges.len()),
        ));
    }
    let (state_names, actions) = (
        states.keys().iter().map(u64::to_string).collect(),
        actions.into_iter().map(str::to_owned).collect(),
    );
    let mut machine = Machine { state_names, initial, actions, ..Machine::default() };
    machine.connect(&edges);
    Ok(machine)
}
