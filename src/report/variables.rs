//! Turns the steps of a witness, each with its values, into signals, each with its steps.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::Notation;
use super::pattern::with_owners;
use super::signal::Signal;
use super::step::{PartState, Saved, Step};
use super::value::Value;
use crate::model::machine::Dialect;
use crate::model::problem::{Body, Part, Problem};
use crate::model::sorts::Sort;
use crate::model::symbols::{Kind, Symbol};

/// The titles of the columns that say what happens in a step.
const ACTION: &str = "next action";
const PROCESS: &str = "next process";

/// A closed part with its state in each row.
struct PartRows<'a> {
    part: &'a Part,
    /// What tells its names from those of other parts; empty if it is the only one.
    owner: String,
    states: Vec<&'a PartState>,
}

/// The closed parts, unless the steps have letters only.
fn part_rows<'a>(problem: &'a Problem, steps: &'a [Step]) -> Vec<PartRows<'a>> {
    let closed = problem.parts.iter().filter(|part| part.closed).collect_vec();
    let rows = |(index, part): (usize, &&'a Part)| {
        let file = part.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let owner = if closed.len() == 1 { String::new() } else { format!("{file}: ") };
        let states = steps.iter().map(|step| step.parts().get(index)).collect::<Option<_>>()?;
        Some(PartRows { part, owner, states })
    };
    closed.iter().enumerate().filter_map(rows).collect()
}

/// The states and actions of each closed part, and the symbols.
pub fn columns(problem: &Problem, steps: &[Step]) -> Vec<Signal> {
    let mut columns = Vec::new();
    let mut add = |name: String, texts: Vec<Option<&str>>| {
        if texts.iter().any(Option::is_some) {
            let levels = texts.iter().map(|text| text.map(|text| Value::Name(text.into())));
            columns.push(Signal::new(name, levels.collect(), Notation::Logic));
        }
    };
    for PartRows { part, owner, states } in part_rows(problem, steps) {
        // TLC's ids are hashes, which tell a reader nothing.
        if notation(part) != Notation::Tla {
            add(format!("{owner}state"), states.iter().map(|state| state.state()).collect());
        }
        let actions =
            states.iter().map(|state| state.action().or(state.stutters.then_some("(stutter)")));
        add(format!("{owner}{ACTION}"), actions.collect());
        if let Some(process) = process(part) {
            let names = states.iter().map(|state| state.values.get(process).map(Saved::text));
            add(format!("{owner}{PROCESS}"), names.collect());
        }
    }
    add("letter".into(), steps.iter().map(Step::symbol).collect());
    columns
}

/// The propositions and the entries of all variables, each after what names its part.
pub fn values(problem: &Problem, steps: &[Step]) -> Vec<(String, Signal)> {
    let parts = part_rows(problem, steps);
    let mut signals = Vec::new();
    for name in own_propositions(problem, &parts) {
        let levels = steps.iter().map(|step| Some(Value::Boolean(step.holds(name)))).collect();
        signals.push((String::new(), Signal::new(name.clone(), levels, Notation::Logic)));
    }
    for rows in &parts {
        signals.extend(variables(rows).into_iter().map(|signal| (rows.owner.clone(), signal)));
    }
    // An output that an atom names is a proposition too.
    signals.into_iter().unique_by(|(owner, signal)| format!("{owner}{}", signal.name)).collect()
}

/// The propositions that say more than the actions and variables of the parts show.
fn own_propositions<'a>(problem: &'a Problem, parts: &[PartRows]) -> Vec<&'a String> {
    let mut of_systems = FxHashSet::default();
    for rows in parts {
        if let Body::System(system) = &rows.part.body
            && !system.symbols.list.is_empty()
        {
            of_systems.extend(system.inputs.iter().chain(&system.atoms).map(|own| &own.name));
        }
    }
    // All propositions of a TLA+ specification were made up for its formulas.
    let is_derived = |name: &String, part: &Part| {
        let machine = part.machine.as_ref();
        machine.is_some_and(|own| own.dialect == Dialect::Tlc || !own.propositions.contains(name))
    };
    let is_own = |name: &&String| {
        parts.is_empty()
            || !of_systems.contains(name) && !parts.iter().all(|rows| is_derived(name, rows.part))
    };
    problem.alphabet.propositions.iter().filter(is_own).collect()
}

/// The entries of the variables of one part.
fn variables(rows: &PartRows) -> Vec<Signal> {
    let mut variables: IndexMap<&str, Vec<Option<Value>>> = IndexMap::new();
    for (row, state) in rows.states.iter().enumerate() {
        for (name, value) in state.data() {
            let levels = variables.entry(name).or_insert_with(|| vec![None; rows.states.len()]);
            levels[row] = Some(value.clone());
        }
    }
    if let Some(process) = process(rows.part) {
        variables.shift_remove(process);
    }
    let sorts: FxHashMap<_, _> =
        symbols(rows.part).iter().map(|symbol| (symbol.name.as_str(), &symbol.sort)).collect();
    let mut signals = Vec::new();
    for (name, levels) in variables {
        let sort = with_owners(name).filter_map(|owner| sorts.get(owner)).last();
        let width = sort.and_then(|sort| width(sort));
        let signal = Signal { name: name.into(), levels, notation: notation(rows.part), width };
        signal.split_into(&mut signals);
    }
    signals
}

/// The bits of a number of this sort, or of the innermost elements of an array.
fn width(sort: &Sort) -> Option<usize> {
    match sort {
        Sort::Array { element, .. } => width(element),
        Sort::Integer { .. } | Sort::Word { .. } => Some(sort.number_width().max(1)),
        Sort::Boolean | Sort::Enumeration(_) => None,
    }
}

/// The symbols of a circuit or symbolic model.
fn symbols(part: &Part) -> &[Symbol] {
    match &part.body {
        Body::System(system) => &system.symbols.list,
        _ => &[],
    }
}

/// The name of the symbol that says which process takes a step.
fn process(part: &Part) -> Option<&str> {
    let process = symbols(part).iter().find(|symbol| symbol.kind == Kind::Process)?;
    Some(&process.name)
}

/// The language of a part's values. Of the plain state graphs, only JSON machines have any.
pub fn notation(part: &Part) -> Notation {
    match part.machine.as_ref().map(|machine| machine.dialect) {
        Some(Dialect::Tlc) => Notation::Tla,
        Some(_) => Notation::Json,
        None => Notation::Logic,
    }
}

/// Whether one of the [`columns`] says what takes a step.
pub fn is_action(column: &Signal) -> bool {
    column.name.ends_with(ACTION) || column.name.ends_with(PROCESS)
}
