//! Interleaved processes with a fairness condition for each.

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
    /// Whether staying at the goal counts as meeting it, as being disabled does in weak fairness.
    may_rest: bool,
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
    fn new(processes: usize, moves: &[Move], may_rest: bool) -> Self {
        let mut system = Self {
            states: vec![vec![0; processes]],
            distance: vec![0],
            successors: Vec::new(),
            may_rest,
        };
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

    /// The processes that meet their goal on a step, as bits.
    fn goals(&self, state: usize, next: usize) -> usize {
        let locals = self.states[state].iter().zip(&self.states[next]);
        let meets =
            |(&now, &then): (&usize, &usize)| now == GOAL && (self.may_rest || then != GOAL);
        locals.positions(meets).map(|process| 1 << process).sum()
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
            text += &format!("\nState: {state}");
            for &next in successors {
                let meets = |process: &usize| self.goals(state, next) >> process & 1 == 1;
                let literal =
                    |process| format!("{}{process}", if meets(&process) { "" } else { "!" });
                let label = processes.clone().map(literal).join("&");
                text +=
                    &format!(" [{label}] {next} {{{}}}", processes.clone().filter(meets).join(" "));
            }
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
                for &next in &self.successors[state] {
                    let met = met | self.goals(state, next);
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
    for seed in 0..30 {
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
        let system = System::new(sizes.len(), &moves, seed % 2 == 0);
        let expected = system.shortest_fair_lasso();
        for as_marks in [false, true] {
            let (length, counted) = solve(system.request(as_marks));
            assert_eq!(length, expected, "seed {seed}");
            sharp += usize::from(counted > 2 * sizes.len());
        }
    }
    assert!(sharp >= 3, "counting actions gave a good bound only {sharp} times");
}

#[test]
fn the_steps_of_all_processes_add_up() {
    let system = System::new(5, &rings(&[4; 5]), false);
    for as_marks in [false, true] {
        assert_eq!(solve(system.request(as_marks)), (Some(20), 20));
    }
}

#[test]
fn all_processes_but_one_may_rest_at_their_goal() {
    let system = System::new(5, &rings(&[4; 5]), true);
    for as_marks in [false, true] {
        assert_eq!(solve(system.request(as_marks)).0, Some(4 * GOAL + 4));
    }
}
