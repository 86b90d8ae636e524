//! Interleaved processes with a fairness condition for each, where the bounds count actions.

use std::collections::{BTreeMap, VecDeque};

use fastrand::Rng;
use itertools::Itertools;
use minlasso::{Engine, Input, Options, Request, Status};

/// A step of one process, which may be blocked while another is in a certain state.
struct Move {
    process: usize,
    from: usize,
    to: usize,
    blocked_by: Option<(usize, usize)>,
}

/// The reachable states of the processes together, in order of their distance.
struct System {
    states: Vec<Vec<usize>>,
    distance: Vec<usize>,
    successors: Vec<Vec<usize>>,
}

/// Each process has reached its goal in this local state.
const GOAL: usize = 2;

/// Processes that go round so many local states.
fn rings(sizes: &[usize]) -> Vec<Move> {
    let ring = |(process, &size): (usize, &usize)| {
        (0..size).map(move |from| Move { process, from, to: (from + 1) % size, blocked_by: None })
    };
    sizes.iter().enumerate().flat_map(ring).collect()
}

impl System {
    fn new(processes: usize, moves: &[Move]) -> Self {
        let mut system =
            Self { states: vec![vec![0; processes]], distance: vec![0], successors: Vec::new() };
        let mut numbers = BTreeMap::from([(vec![0; processes], 0)]);
        while let Some(state) = system.states.get(system.successors.len()).cloned() {
            let mut successors = Vec::new();
            for step in moves.iter().filter(|step| state[step.process] == step.from) {
                if step.blocked_by.is_none_or(|(other, at)| state[other] != at) {
                    let mut next = state.clone();
                    next[step.process] = step.to;
                    successors.push(*numbers.entry(next.clone()).or_insert_with(|| {
                        system.states.push(next);
                        system.distance.push(system.distance[system.successors.len()] + 1);
                        system.states.len() - 1
                    }));
                }
            }
            system.successors.push(successors);
        }
        system
    }

    /// The processes that are at their goal, as bits.
    fn goals(&self, state: usize) -> usize {
        self.states[state]
            .iter()
            .positions(|&local| local == GOAL)
            .map(|process| 1 << process)
            .sum()
    }

    /// The query that every process reaches its goal again and again, as marks or as a formula.
    fn request(&self, as_marks: bool) -> Request {
        let processes = 0..self.states[0].len();
        let names = processes.clone().map(|process| format!("\"g{process}\"")).join(" ");
        let marks = processes.clone().map(|process| format!("Inf({process})")).join("&");
        let count = processes.len();
        let condition = if as_marks { &marks } else { "t" };
        let mut text = format!(
            "HOA: v1 Start: 0 AP: {count} {names} Acceptance: {count} {condition} --BODY--"
        );
        for (state, successors) in self.successors.iter().enumerate() {
            let is_at_goal = |process: &usize| self.goals(state) >> process & 1 == 1;
            let literal =
                |process| format!("{}{process}", if is_at_goal(&process) { "" } else { "!" });
            let label = processes.clone().map(literal).join("&");
            let marks = processes.clone().filter(is_at_goal).join(" ");
            text +=
                &format!("\nState: [{label}] {state} {{{marks}}} {}", successors.iter().join(" "));
        }
        let request = Request::new().system(Input::bytes("processes.hoa", text + " --END--"));
        if as_marks {
            return request;
        }
        request.ltl(processes.map(|process| format!("G F g{process}")).join(" & "))
    }

    /// By breadth-first search over a state and the goals met, from every state.
    fn shortest_fair_lasso(&self) -> Option<usize> {
        let all = (1 << self.states[0].len()) - 1;
        let through = |home: usize| {
            let mut seen = vec![vec![false; all + 1]; self.states.len()];
            let mut queue = VecDeque::from([(home, 0, self.distance[home])]);
            while let Some((state, met, length)) = queue.pop_front() {
                let met = met | self.goals(state);
                for &next in &self.successors[state] {
                    if next == home && met == all {
                        return Some(length + 1);
                    } else if !std::mem::replace(&mut seen[next][met], true) {
                        queue.push_back((next, met, length + 1));
                    }
                }
            }
            None
        };
        (0..self.states.len()).filter_map(through).min()
    }
}

/// The least length, and the best lower bound that counting necessary steps gave.
fn solve(request: Request) -> (Option<usize>, usize) {
    let counted = std::sync::Arc::new(std::sync::Mutex::new(0));
    let noted = counted.clone();
    let options = Options::new().engine(Engine::Graph).progress(move |progress| {
        if progress.event.as_ref().is_some_and(|event| event.contains("every cycle needs")) {
            *noted.lock().unwrap() = progress.lower_bound;
        }
    });
    let answer = request.query().unwrap().solve(&options).unwrap();
    assert_ne!(answer.status(), Status::Undecided);
    let counted = *counted.lock().unwrap();
    (answer.length(), counted)
}

#[test]
fn random_processes_against_brute_force() {
    let mut sharp = 0;
    for seed in 0..25 {
        let random = &mut Rng::with_seed(seed);
        let sizes = (0..4).map(|_| random.usize(3..5)).collect_vec();
        let mut moves = rings(&sizes);
        for _ in 0..random.usize(..3) {
            let process = random.usize(..sizes.len());
            let [from, to] = [(); 2].map(|()| random.usize(..sizes[process]));
            moves.push(Move { process, from, to, blocked_by: None });
        }
        for step in &mut moves {
            let other = (step.process + random.usize(1..sizes.len())) % sizes.len();
            step.blocked_by = (random.u8(..3) == 0).then(|| (other, random.usize(..sizes[other])));
        }
        let system = System::new(sizes.len(), &moves);
        let expected = system.shortest_fair_lasso();
        for as_marks in [false, true] {
            let (length, counted) = solve(system.request(as_marks));
            assert_eq!(length, expected, "seed {seed}");
            sharp += usize::from(counted > 2 * sizes.len());
        }
    }
    assert!(sharp >= 5, "counting actions gave a good bound only {sharp} times");
}

#[test]
fn the_steps_of_all_processes_add_up() {
    let system = System::new(6, &rings(&[4; 6]));
    for as_marks in [false, true] {
        assert_eq!(solve(system.request(as_marks)), (Some(24), 24));
    }
}
