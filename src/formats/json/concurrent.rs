//! Concurrent Büchi automata.

use indexmap::IndexMap;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::schema::{Declared, Kind, VERSION};
use super::text::{parse, pretty};
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Variable};
use crate::formats::cursor::Cursor;
use crate::formats::formulas::guard_text::{GuardText, atom};
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::concurrent::{Component, Concurrent, Move};
use crate::model::logic::Guard;

/// The file, as docs/machine.schema.json describes it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ConcurrentFile {
    #[serde(default, rename = "$schema", skip_serializing)]
    _schema: Option<String>,
    version: u64,
    kind: Kind,
    propositions: Vec<String>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    definitions: IndexMap<String, String>,
    components: Vec<ComponentEntry>,
    accepting: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ComponentEntry {
    name: String,
    states: Vec<String>,
    initial: Vec<String>,
    edges: Vec<MoveEntry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct MoveEntry {
    from: String,
    to: String,
    guard: Option<String>,
}

/// Reads guards, whose variables are the propositions and then the states of all components.
struct Guards<'a> {
    file: &'a str,
    declared: Declared<'a>,
    atoms: Atoms,
}

impl<'a> Guards<'a> {
    /// Declares the propositions and the states of a file, and reads its definitions.
    fn new(name: &'a str, file: &ConcurrentFile) -> Result<Self> {
        let states = file.components.iter().flat_map(|component| {
            component.states.iter().map(|state| format!("{}.{state}", component.name))
        });
        let names = file.propositions.iter().cloned().chain(states);
        let declared = Declared::new(name, "proposition or state", names)?;
        let atoms = Atoms { names: declared.names.clone(), ..Atoms::default() };
        let mut guards = Self { file: name, declared, atoms };
        for (defined, text) in &file.definitions {
            if guards.declared.names.contains(defined) {
                let cause = format!("definitions: `{defined}` is a proposition or a state already");
                return Err(Error::in_file(name, cause));
            }
            let meaning = guards.read(text, &format!("definitions.{defined}"))?;
            guards.atoms.definitions.insert(defined.clone(), meaning);
        }
        Ok(guards)
    }

    /// Reads the guard that stands at `path` in the file.
    fn read(&mut self, text: &str, path: &str) -> Result<Guard> {
        let place = format!("{}: {path}", self.file);
        let mut cursor = Cursor::new(&place, text);
        let guard = self.atoms.expression(&mut cursor)?;
        cursor.expect_end("an operator")?;
        // A name that is not declared has been numbered after all that are.
        if let Some(unknown) = self.atoms.names.get_index(self.declared.names.len()) {
            self.declared.find(unknown, || path.into())?;
        }
        Ok(guard)
    }
}

/// Reads a concurrent automaton.
pub fn read(name: &str, text: &str) -> Result<Named<Concurrent>> {
    let file: ConcurrentFile = parse(name, text)?;
    let mut guards = Guards::new(name, &file)?;
    Declared::new(name, "component", file.components.iter().map(|entry| entry.name.clone()))?;
    let first_variable = Variable::at(file.propositions.len());
    let mut automaton = Concurrent { first_variable, ..Concurrent::default() };
    for (index, entry) in file.components.iter().enumerate() {
        let first_state = automaton.states.len() as u32;
        automaton.components.push(component(entry, index, first_state, &mut guards)?);
        automaton.states.extend(entry.states.iter().map(|state| (index, state.clone())));
    }
    automaton.accepting = guards.read(&file.accepting, "accepting")?;
    let logic = guards.atoms.logic;
    let reads_letter =
        logic.support([automaton.accepting]).iter().any(|read| read < first_variable);
    if file.components.is_empty() || reads_letter {
        let cause = "there must be a component, and `accepting` may speak of states only";
        return Err(Error::in_file(name, cause));
    }
    Ok(Named { logic, names: file.propositions, content: automaton })
}

/// The component with this index in the file, whose states are numbered from `first_state`.
fn component(
    entry: &ComponentEntry,
    index: usize,
    first_state: u32,
    guards: &mut Guards,
) -> Result<Component> {
    let own = Declared::new(guards.file, "state", entry.states.iter().cloned())?;
    let path = |field: &str| format!("components[{index}].{field}");
    let state =
        |name: &str, field: &str| own.find(name, || path(field)).map(|own| first_state + own);
    let mut moves = Vec::new();
    for (at, edge) in entry.edges.iter().enumerate() {
        let text = edge.guard.as_deref().unwrap_or("true");
        moves.push(Move {
            guard: guards.read(text, &path(&format!("edges[{at}].guard")))?,
            source: state(&edge.from, &format!("edges[{at}].from"))?,
            target: state(&edge.to, &format!("edges[{at}].to"))?,
        });
    }
    let initial = entry.initial.iter().map(|name| state(name, "initial")).collect::<Result<_>>()?;
    Ok(Component { name: entry.name.clone(), initial, moves })
}

/// The text of a file that [`read`] reads back. Large guards become definitions.
pub fn write(Named { logic, names, content: automaton }: &Named<Concurrent>) -> String {
    let variable = |variable: Variable| match variable.offset_from(automaton.first_variable) {
        Some(state) => {
            let (component, state) = &automaton.states[state as usize];
            atom(&format!("{}.{state}", automaton.components[*component].name))
        }
        None => atom(&names[variable.index()]),
    };
    let moves = automaton.components.iter().flat_map(|component| &component.moves);
    let all_guards = moves.map(|step| step.guard).chain([automaton.accepting]);
    let (guards, definitions) =
        GuardText::new(logic, all_guards, ["false", "true"], &variable).with_aliases("_gate");
    let state_name = |state: u32| automaton.states[state as usize].1.clone();
    let move_entry = |step: &Move| MoveEntry {
        from: state_name(step.source),
        to: state_name(step.target),
        guard: Some(guards.of(step.guard)),
    };
    let states = automaton.states.iter().cloned().into_group_map();
    let component_entry = |(index, component): (usize, &Component)| ComponentEntry {
        name: component.name.clone(),
        states: states.get(&index).cloned().unwrap_or_default(),
        initial: component.initial.iter().copied().map(state_name).collect(),
        edges: component.moves.iter().map(move_entry).collect(),
    };
    pretty(&ConcurrentFile {
        _schema: None,
        version: VERSION,
        kind: Kind::Concurrent,
        propositions: names.clone(),
        definitions: definitions.into_iter().collect(),
        components: automaton.components.iter().enumerate().map(component_entry).collect(),
        accepting: guards.of(automaton.accepting),
    })
}
