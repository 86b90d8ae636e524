//! A lasso in the user's names.

use indexmap::IndexMap;
use itertools::Itertools;
use serde::Serialize;
use serde_json::{Value, json};

use crate::base::bits::Bits;
use crate::check::simulation;
use crate::formats::formulas::guard_text::atom;
use crate::model::automaton::Automaton;
use crate::model::problem::{Body, Part, Problem};
use crate::model::system::TransitionSystem;
use crate::model::witness::{Run, Trace};

/// A stem and a cycle, which stand for the stem followed by the cycle for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso {
    steps: Vec<Step>,
    loop_start: usize,
}

/// One letter, and where the closed parts are when they read it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Step {
    letter: IndexMap<String, bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    symbol: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    parts: Vec<PartState>,
}

/// Where one closed part is at one step.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct PartState {
    part: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<String>,
    /// Names need not be distinct in HOA, but numbers are.
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    action: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) stutters: bool,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub(super) values: IndexMap<String, Level>,
}

/// The value of a signal or a variable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub(super) enum Level {
    Bit(bool),
    Text(String),
}

impl Lasso {
    pub(crate) fn new(problem: &Problem, trace: &Trace) -> Self {
        let mut steps =
            trace.path.letters.iter().map(|letter| Step::new(problem, letter)).collect_vec();
        for (part, run) in problem.parts.iter().zip(&trace.path.runs) {
            let states = match (&part.body, run) {
                (Body::Automaton(automaton), Run::Edges(edges)) => {
                    edges.iter().map(|&edge| PartState::on_edge(part, automaton, edge)).collect()
                }
                (Body::System(circuit), Run::Latches { start, choices }) => {
                    PartState::of_circuit(problem, circuit, start, choices, &trace.path.letters)
                }
                _ => Vec::new(),
            };
            steps.iter_mut().zip(states).for_each(|(step, state)| {
                step.parts.push(PartState { part: part.name.clone(), ..state })
            });
        }
        Self { steps, loop_start: trace.loop_start }
    }

    /// The steps before the cycle; possibly none.
    pub fn stem(&self) -> &[Step] {
        &self.steps[..self.loop_start]
    }

    /// The steps that repeat; at least one.
    pub fn cycle(&self) -> &[Step] {
        &self.steps[self.loop_start..]
    }

    /// The word in Spot's syntax, as in `a; cycle{!a; a}`.
    pub fn word(&self) -> String {
        let stem = self.stem().iter().map(|step| step.spelt() + "; ").join("");
        format!("{stem}cycle{{{}}}", self.cycle().iter().map(Step::spelt).join("; "))
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The fields that a lasso, or the lack of one, has in JSON.
    pub(crate) fn fields(lasso: Option<&Self>) -> [(&'static str, Value); 6] {
        [
            ("length", json!(lasso.map(|lasso| lasso.steps.len()))),
            ("stem_length", json!(lasso.map(|lasso| lasso.stem().len()))),
            ("cycle_length", json!(lasso.map(|lasso| lasso.cycle().len()))),
            ("word", json!(lasso.map(Self::word))),
            ("stem", json!(lasso.map_or(&[][..], Self::stem))),
            ("cycle", json!(lasso.map_or(&[][..], Self::cycle))),
        ]
    }
}

impl Step {
    fn new(problem: &Problem, letter: &Bits) -> Self {
        let symbol = problem.alphabet.symbol_of(letter).map(str::to_owned);
        let values = (0..)
            .zip(&problem.alphabet.propositions)
            .map(|(variable, name)| (name.clone(), letter.contains(variable)));
        Self {
            letter: symbol.iter().map(|symbol| (symbol.clone(), true)).chain(values).collect(),
            symbol,
            parts: Vec::new(),
        }
    }

    /// Each proposition of the query with its value. The symbol, if there is one, comes first.
    pub fn letter(&self) -> impl Iterator<Item = (&str, bool)> {
        self.letter.iter().map(|(name, &value)| (name.as_str(), value))
    }

    /// Whether the letter makes this proposition true, or is this symbol.
    pub fn holds(&self, name: &str) -> bool {
        self.letter.get(name) == Some(&true)
    }

    /// The letter of the BA files, if the query has any.
    pub fn symbol(&self) -> Option<&str> {
        self.symbol.as_deref()
    }

    /// The closed parts: the systems first, then the others, each in the order given.
    pub fn parts(&self) -> &[PartState] {
        &self.parts
    }

    pub(super) fn spelt(&self) -> String {
        let mut literals = self
            .letter()
            .map(|(name, value)| format!("{}{}", if value { "" } else { "!" }, atom(name)));
        if self.letter.is_empty() { "1".into() } else { literals.join(" & ") }
    }
}

impl PartState {
    fn on_edge(part: &Part, automaton: &Automaton, edge: u32) -> Self {
        let state = automaton.edges.row_of(edge as usize);
        let Some(machine) = &part.machine else {
            return Self {
                state: Some(automaton.state_name(state)),
                number: automaton.labels.numbers.get(state as usize).copied(),
                ..Self::default()
            };
        };
        let transition = machine.transitions.items()[edge as usize];
        Self {
            state: Some(machine.state_names[state as usize].clone()),
            action: transition
                .action
                .map(|action| machine.actions[action as usize].clone())
                .filter(|action| !action.is_empty()),
            stutters: transition.stutters,
            values: machine
                .shown_values(state)
                .map(|(variable, value)| (variable.into(), Level::Text(value.into())))
                .collect(),
            ..Self::default()
        }
    }

    fn of_circuit(
        problem: &Problem,
        circuit: &TransitionSystem,
        start: &Bits,
        choices: &[Bits],
        letters: &[Bits],
    ) -> Vec<Self> {
        let moments = simulation::moments(&problem.logic, circuit, start, choices, letters);
        let state = |moment: &simulation::Moment| {
            let latches = &moment.latches;
            let mut now = moment.signals(&problem.logic, circuit);
            let mut values: IndexMap<_, _> = (0..)
                .zip(&circuit.latches)
                .map(|(index, latch)| (latch.name.clone(), Level::Bit(latches.contains(index))))
                .collect();
            circuit.outputs.iter().for_each(|output| {
                _ = values
                    .entry(output.name.clone())
                    .or_insert_with(|| Level::Bit(now.holds(output.guard)))
            });
            Self { values, ..Self::default() }
        };
        moments.iter().map(state).collect()
    }

    /// The name of the part's file.
    pub fn part(&self) -> &str {
        &self.part
    }

    /// The name or number of the state. A circuit has values only.
    pub fn state(&self) -> Option<&str> {
        self.state.as_deref()
    }

    /// The action of the step that leaves this state.
    pub fn action(&self) -> Option<&str> {
        self.action.as_deref()
    }

    /// The variables with their values in TLA+ syntax, or the latches and outputs with `0` or `1`.
    pub fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.values.iter().map(|(name, level)| (name.as_str(), level.text()))
    }
}

impl Level {
    pub(super) fn text(&self) -> &str {
        match self {
            Self::Bit(value) => ["0", "1"][usize::from(*value)],
            Self::Text(text) => text,
        }
    }
}
