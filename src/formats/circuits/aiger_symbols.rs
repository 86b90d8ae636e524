//! The symbol table at the end of an AIGER file.

use rustc_hash::FxHashSet;

use crate::formats::input::NOT_UNICODE;
use crate::model::system::{Design, TransitionSystem};

/// Whether this line starts the comments. ABC's `&w` lets binary data follow the `c` at once, and
/// only the symbol of a constraint has a digit there.
pub fn starts_comments(line: &[u8]) -> bool {
    line.first() == Some(&b'c') && !line.get(1).is_some_and(u8::is_ascii_digit)
}

/// Takes a line such as `i0 name`, or says what is wrong with it.
pub fn add_symbol(design: &mut Design, line: &[u8]) -> Result<(), &'static str> {
    let line = str::from_utf8(line).map_err(|_| NOT_UNICODE)?;
    let entry = line.split_once(' ').and_then(|(head, name)| {
        let (kind, index) = head.split_at_checked(1)?;
        Some((kind, index.parse::<usize>().ok()?, name))
    });
    let (kind, index, name) =
        entry.ok_or("expected a symbol such as `i0 name`, or `c` before comments")?;
    let Design { system, justice, bad, has_symbols } = design;
    let slot = match kind {
        "i" => system.inputs.get_mut(index).map(|signal| &mut signal.name),
        "l" => system.latches.get_mut(index).map(|latch| &mut latch.name),
        "o" => system.outputs.get_mut(index).map(|signal| &mut signal.name),
        "b" => bad.get_mut(index).map(|signal| &mut signal.name),
        "c" => system.invariants.get_mut(index).map(|signal| &mut signal.name),
        "f" => system.justice.get_mut(index).map(|signal| &mut signal.name),
        "j" => justice.get_mut(index).map(|(name, _)| name),
        _ => None,
    };
    *slot.ok_or("this symbol names something that the circuit does not have")? = name.into();
    *has_symbols = true;
    Ok(())
}

/// Numbers repeated names, since inputs are shared by name and latches are shown by name. Gives
/// the names of the inputs.
pub fn make_names_distinct(system: &mut TransitionSystem) -> Vec<String> {
    make_distinct(system.inputs.iter_mut().map(|input| &mut input.name));
    make_distinct(system.latches.iter_mut().map(|latch| &mut latch.name));
    system.inputs.iter().map(|input| input.name.clone()).collect()
}

/// Appends its position to each name that occurred before.
fn make_distinct<'a>(names: impl Iterator<Item = &'a mut String>) {
    let mut taken = FxHashSet::default();
    for (index, name) in names.enumerate() {
        while !taken.insert(name.clone()) {
            *name = format!("{name}#{index}");
        }
    }
}
