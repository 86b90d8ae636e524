//! A witness as named values over time, for tables, waveforms and pictures.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::answer::Answer;
use super::mentions::{Mentions, Relevance};
use super::notation::Notation;
use super::outline::Outline;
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

/// How much of a witness is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Constants are set aside, and the powers of a compressed lasso stay powers.
    Folded,
    /// Every signal at every step.
    Full,
}

/// What a table shows of a witness.
pub struct Signals {
    pub outline: Outline,
    /// States, actions and symbols: each gets a column, and is shown in every row.
    pub columns: Vec<Signal>,
    /// Propositions and variables, shown where they change. Those of the property come first.
    pub values: Vec<Signal>,
    /// Those that never change, unless the property or the user has named them.
    pub constants: Vec<Signal>,
    pub detail: Detail,
}

impl Signals {
    /// The signals of an answer, if it has a witness.
    pub fn new(answer: &Answer, detail: Detail) -> Option<Self> {
        let (outline, steps) = Outline::new(answer, detail == Detail::Full)?;
        let problem = &answer.query.problem;
        let mentions = Mentions::new(&answer.query);
        let mut all = values(problem, &steps);
        all.retain(|(_, signal)| answer.shown.includes(&signal.name));
        all.sort_by_cached_key(|(_, signal)| mentions.relevance(&signal.name));
        // A row of a compressed lasso stands for several steps, in which anything may change.
        let folds =
            detail == Detail::Folded && !answer.shown.is_chosen() && outline.repeats.is_empty();
        let columns = columns(problem, &steps);
        let mut signals = Self { outline, columns, values: vec![], constants: vec![], detail };
        for (owner, mut signal) in all {
            let is_named = mentions.relevance(&signal.name) == Relevance::Named;
            signal.name.insert_str(0, &owner);
            if folds && !is_named && signal.is_constant() {
                signals.constants.push(signal);
            } else {
                signals.values.push(signal);
            }
        }
        Some(signals)
    }

    /// The names that patterns can match, if the answer has a witness.
    pub fn names(answer: &Answer) -> Option<Vec<String>> {
        let (_, steps) = Outline::new(answer, false)?;
        let all = values(&answer.query.problem, &steps);
        Some(all.into_iter().map(|(_, signal)| signal.name).collect())
    }

    /// The values of a row: all in full detail, and else those that changed.
    pub fn changes(&self, row: usize) -> Vec<String> {
        let values = self.values.iter();
        match self.detail {
            Detail::Full => {
                let set = values.filter(|signal| signal.levels[row].is_some());
                set.map(|signal| signal.assignment(row)).collect()
            }
            Detail::Folded => {
                let changed = values.filter(|signal| signal.changes_at(row));
                changed.map(|signal| signal.change(row)).collect()
            }
        }
    }

    /// The heading over [`Self::changes`], if there are any values.
    pub fn changes_title(&self) -> Option<&'static str> {
        let title = if self.detail == Detail::Full { "values" } else { "changes" };
        (!self.values.is_empty()).then_some(title)
    }

    /// What takes the step that leaves a row: the actions or processes of the parts.
    pub fn actions(&self, row: usize) -> String {
        let is_action =
            |column: &&Signal| [ACTION, PROCESS].iter().any(|end| column.name.ends_with(end));
        self.columns.iter().filter(is_action).map(|column| column.text(row)).join(", ")
    }

    /// Everything about a row, one item after the other.
    pub fn summary(&self, row: usize) -> Vec<String> {
        let cells = self.columns.iter().map(|column| column.text(row));
        cells.filter(|text| !text.is_empty()).chain(self.changes(row)).collect()
    }
}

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
fn columns(problem: &Problem, steps: &[Step]) -> Vec<Signal> {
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
fn values(problem: &Problem, steps: &[Step]) -> Vec<(String, Signal)> {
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
