//! Holds the answers for random models against a search through all their runs.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use crate::helpers::{file, try_lengths};
use crate::random_models::{
    DOMAINS, Expression, Model, NAMES, STATE_SIZE, Values, total_condition,
};

/// All lassos up to this length are tried.
const LONGEST: usize = 4;

/// The values of the state, with 0 for the input.
type State = Values;

/// A step, with all that fairness and the formulas can tell about it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    target: State,
    process: usize,
    /// The two atoms, and the two conditions of the compassion.
    holds: [bool; 4],
}

/// A formula over `P` and `Q`, and whether it holds on a stem and a cycle.
type Formula = (&'static str, fn(&[Step], &[Step]) -> bool);

const FORMULAS: [Formula; 4] = [
    ("G F P", |_, cycle| cycle.iter().any(|step| step.holds[0])),
    ("F G P | F Q", |stem, cycle| {
        cycle.iter().all(|step| step.holds[0]) || stem.iter().chain(cycle).any(|step| step.holds[1])
    }),
    ("X (P U Q)", |stem, cycle| {
        let mut later = stem.iter().chain(cycle).chain(cycle).skip(1);
        later.find(|step| step.holds[1] || !step.holds[0]).is_some_and(|step| step.holds[1])
    }),
    ("G (P -> Y Q)", |stem, cycle| {
        let steps = stem.iter().chain(cycle).chain(cycle).collect_vec();
        !steps[0].holds[0] && steps.windows(2).all(|pair| !pair[1].holds[0] || pair[0].holds[1])
    }),
];

fn holds(condition: &Expression<bool>, values: &Values) -> bool {
    (condition.value)(values).unwrap()
}

/// All combinations of these values for the state.
fn states(values: [Vec<i32>; STATE_SIZE]) -> impl Iterator<Item = State> {
    values.into_iter().multi_cartesian_product().map(|state| [state[0], state[1], state[2], 0])
}

/// The values that a process may give each variable. `None` if an assignment is an error.
fn next_values(model: &Model, process: usize, now: &Values) -> Option<[Vec<i32>; STATE_SIZE]> {
    let mut all: [Vec<i32>; STATE_SIZE] = Default::default();
    for (at, values) in all.iter_mut().enumerate() {
        *values = match &model.processes[process][at] {
            Some(assigned) => (assigned.value)(now)?,
            None if model.processes.iter().any(|other| other[at].is_some()) => vec![now[at]],
            None => DOMAINS[at].to_vec(),
        };
        if !values.iter().all(|value| DOMAINS[at].contains(value)) {
            return None;
        }
    }
    Some(all)
}

/// A model's first states, and the steps from each state.
struct Graph {
    first: BTreeSet<State>,
    steps: BTreeMap<State, BTreeSet<Step>>,
}

/// The graph, unless an assignment is an error for some values.
fn graph(model: &Model, atoms: &[Expression<bool>; 2]) -> Option<Graph> {
    let is_allowed = |state: &State| model.invariant.as_ref().is_none_or(|one| holds(one, state));
    let mut steps = BTreeMap::<State, BTreeSet<Step>>::new();
    for state in states(std::array::from_fn(|at| DOMAINS[at].to_vec())) {
        let from_here = steps.entry(state).or_default();
        for (process, &input) in (0..model.processes.len()).cartesian_product(DOMAINS[STATE_SIZE]) {
            let now = [state[0], state[1], state[2], input];
            let [p, q] = atoms.each_ref().map(|atom| holds(atom, &now));
            let compassion = model.compassion.as_ref();
            let [enabled, taken] =
                compassion.map_or([false; 2], |pair| pair.each_ref().map(|one| holds(one, &now)));
            for target in states(next_values(model, process, &now)?).filter(is_allowed) {
                let transition = model.transition.as_ref();
                if transition
                    .is_none_or(|[later, other]| holds(later, &target) || holds(other, &now))
                {
                    from_here.insert(Step { target, process, holds: [p, q, enabled, taken] });
                }
            }
        }
    }
    Some(Graph { first: states(model.first.clone()).filter(is_allowed).collect(), steps })
}

/// The fewest states of a run that ends where the condition fails.
fn shortest_prefix(graph: &Graph, invariant: &Expression<bool>) -> Option<usize> {
    let mut reached = graph.first.clone();
    for length in 1..=graph.steps.len() {
        if reached.iter().any(|state| !holds(invariant, state)) {
            return Some(length);
        }
        reached =
            reached.iter().flat_map(|state| &graph.steps[state]).map(|step| step.target).collect();
    }
    None
}

fn is_fair(model: &Model, cycle: &[Step]) -> bool {
    let runs = |process| cycle.iter().any(|step| step.process == process);
    let occurs = |condition: usize| cycle.iter().any(|step| step.holds[condition]);
    (!model.are_processes_fair || (1..model.processes.len()).all(runs)) && (!occurs(2) || occurs(3))
}

/// Whether the path from `start` can grow into a lasso of this length that `is_wanted` takes.
fn has_lasso(
    graph: &Graph,
    start: State,
    path: &mut Vec<Step>,
    length: usize,
    is_wanted: &dyn Fn(&[Step], &[Step]) -> bool,
) -> bool {
    let end = path.last().map_or(start, |step| step.target);
    if path.len() == length {
        let source = |at: usize| if at == 0 { start } else { path[at - 1].target };
        return (0..length).any(|at| source(at) == end && is_wanted(&path[..at], &path[at..]));
    }
    graph.steps[&end].iter().any(|&step| {
        path.push(step);
        let is_found = has_lasso(graph, start, path, length, is_wanted);
        path.pop();
        is_found
    })
}

#[test]
fn random_models_have_the_lengths_and_the_errors_that_brute_force_finds() {
    let mut seen = BTreeSet::new();
    for seed in 0..250 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let model = Model::new(random);
        let atoms = [(); 2].map(|()| total_condition(random, NAMES.len()));
        let invariant = total_condition(random, STATE_SIZE);
        let (template, is_satisfied) = FORMULAS[random.usize(..FORMULAS.len())];
        let formula = template.replace('P', &atoms[0].text).replace('Q', &atoms[1].text);
        let text = model.text(&format!("INVARSPEC {} LTLSPEC {formula}", invariant.text));
        let answers = try_lengths(file(&text));
        let Some(graph) = graph(&model, &atoms) else {
            let message = answers.expect_err(&text).to_string();
            assert!(message.contains("division by zero") || message.contains("out of its range"));
            seen.insert("refused".to_owned());
            continue;
        };
        let answers = answers.unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(answers[0], shortest_prefix(&graph, &invariant), "{text}");
        let is_wanted =
            |stem: &[Step], cycle: &[Step]| is_fair(&model, cycle) && !is_satisfied(stem, cycle);
        let shortest = (1..=LONGEST).find(|&length| {
            graph
                .first
                .iter()
                .any(|&start| has_lasso(&graph, start, &mut vec![], length, &is_wanted))
        });
        assert_eq!(answers[1].filter(|&length| length <= LONGEST), shortest, "{text}");
        seen.extend([format!("prefix {:?}", answers[0]), format!("lasso {shortest:?}")]);
    }
    for outcome in ["refused", "prefix None", "prefix Some(3)", "lasso None", "lasso Some(4)"] {
        assert!(seen.contains(outcome), "no model gave {outcome}");
    }
}
