//! Concurrent Büchi automata.

use indexmap::IndexMap;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Declared, Kind, VERSION, parse, pretty};
use crate::base::error::{Error, Result};
use crate::formats::cursor::Cursor;
use crate::formats::formulas::guard_text::{GuardText, atom};
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::concurrent::{Component, Concurrent, Move};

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

pub fn read(name: &str, text: &str) -> Result<Named<Concurrent>> {
    let file: ConcurrentFile = parse(name, text)?;
    let qualified =
        |component: &ComponentEntry, state: &String| format!("{}.{state}", component.name);
    let states = file
        .components
        .iter()
        .flat_map(|component| component.states.iter().map(|state| qualified(component, state)));
    let known = Declared::new(
        name,
        "proposition or state",
        file.propositions.iter().cloned().chain(states),
    )?;
    Declared::new(
        name,
        "component",
        file.components.iter().map(|component| component.name.clone()),
    )?;
    let mut atoms = Atoms { names: known.names.clone(), ..Atoms::default() };
    let guard = |atoms: &mut Atoms, text: &str, path: String| {
        let place = format!("{name}: {path}");
        let mut cursor = Cursor::new(&place, text);
        let guard = atoms.expression(&mut cursor)?;
        cursor.expect_end("an operator")?;
        atoms
            .names
            .get_index(known.names.len())
            .map_or(Ok(0), |unknown| known.find(unknown, || path.clone()))
            .map(|_| guard)
    };
    for (defined, text) in &file.definitions {
        if known.names.contains(defined) {
            return Err(Error::in_file(
                name,
                format!("definitions: `{defined}` is a proposition or a state already"),
            ));
        }
        let meaning = guard(&mut atoms, text, format!("definitions.{defined}"))?;
        atoms.definitions.insert(defined.clone(), meaning);
    }
    let mut automaton =
        Concurrent { first_variable: file.propositions.len() as u32, ..Concurrent::default() };
    for (index, entry) in file.components.iter().enumerate() {
        let own = Declared::new(name, "state", entry.states.iter().cloned())?;
        let first = automaton.states.len() as u32;
        let state = |state: &str, field: &str| {
            Ok::<_, Error>(first + own.find(state, || format!("components[{index}].{field}"))?)
        };
        let mut moves = Vec::new();
        for (at, edge) in entry.edges.iter().enumerate() {
            let guard = guard(
                &mut atoms,
                edge.guard.as_deref().unwrap_or("true"),
                format!("components[{index}].edges[{at}].guard"),
            )?;
            moves.push(Move {
                source: state(&edge.from, &format!("edges[{at}].from"))?,
                guard,
                target: state(&edge.to, &format!("edges[{at}].to"))?,
            });
        }
        let initial =
            entry.initial.iter().map(|initial| state(initial, "initial")).collect::<Result<_>>()?;
        automaton.components.push(Component { name: entry.name.clone(), initial, moves });
        automaton.states.extend(entry.states.iter().map(|state| (index, state.clone())));
    }
    automaton.accepting = guard(&mut atoms, &file.accepting, "accepting".into())?;
    if file.components.is_empty()
        || atoms
            .logic
            .support([automaton.accepting])
            .iter()
            .any(|variable| variable < automaton.first_variable)
    {
        return Err(Error::in_file(
            name,
            "there must be a component, and `accepting` may speak of states only",
        ));
    }
    Ok(Named { logic: atoms.logic, names: file.propositions, content: automaton })
}

pub fn write(Named { logic, names, content: automaton }: &Named<Concurrent>) -> String {
    let variable = |variable: u32| match variable
        .checked_sub(automaton.first_variable)
        .map(|state| &automaton.states[state as usize])
    {
        Some((component, state)) => {
            atom(&format!("{}.{state}", automaton.components[*component].name))
        }
        None => atom(&names[variable as usize]),
    };
    let all = automaton
        .components
        .iter()
        .flat_map(|component| &component.moves)
        .map(|step| step.guard)
        .chain([automaton.accepting]);
    let (guards, definitions) =
        GuardText::new(logic, all, ["false", "true"], &variable).with_aliases("_gate");
    let state = |state: u32| automaton.states[state as usize].1.clone();
    let states = automaton.states.iter().cloned().into_group_map();
    let components =
        automaton.components.iter().enumerate().map(|(index, component)| ComponentEntry {
            name: component.name.clone(),
            states: states.get(&index).cloned().unwrap_or_default(),
            initial: component.initial.iter().copied().map(state).collect(),
            edges: component
                .moves
                .iter()
                .map(|step| MoveEntry {
                    from: state(step.source),
                    to: state(step.target),
                    guard: Some(guards.of(step.guard)),
                })
                .collect(),
        });
    let (propositions, accepting) = (names.clone(), guards.of(automaton.accepting));
    pretty(&ConcurrentFile {
        _schema: None,
        version: VERSION,
        kind: Kind::Concurrent,
        propositions,
        definitions: definitions.into_iter().collect(),
        components: components.collect(),
        accepting,
    })
}
