//! Small random systems and their states by brute force, for the tests of the engines.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::bits::IdSet;
use crate::base::ids::{Id, Variable};
use crate::base::meter::Meter;
use crate::model::bounds::{Bounds, Method};
use crate::model::logic::{Guard, Logic, Valuation};
use crate::model::problem::{Alphabet, Body, Goal, Part, Problem};
use crate::model::system::{Compassion, Latch, Signal, TransitionSystem};
use crate::model::witness::Witness;

/// Variable 0 is the letter, then come the latches, and last one choice.
pub struct Sample {
    pub logic: Logic,
    pub system: TransitionSystem,
}

/// A meter with no limits.
pub fn unlimited() -> Meter {
    Meter::new(usize::MAX, |_| true)
}

impl Sample {
    pub const LATCHES: u32 = 6;
    pub const VARIABLES: u32 = Self::LATCHES + 2;

    /// A system with every kind of field. Some latches count, and some copy another's function.
    pub fn new(random: &mut fastrand::Rng) -> Self {
        let mut logic = Logic::default();
        let variables: Vec<_> =
            (0..Self::VARIABLES).map(|it| logic.variable(Variable::from_raw(it))).collect();
        let state = &variables[1..=Self::LATCHES as usize];
        let mut pool = variables.clone();
        let pick = |random: &mut fastrand::Rng, pool: &[Guard]| {
            pool[random.usize(..pool.len())].negated_if(random.bool())
        };
        for _ in 0..14 {
            let [a, b] = [(); 2].map(|()| pick(random, &pool));
            pool.push(if random.u8(..4) == 0 { logic.equal(a, b) } else { logic.and(a, b) });
        }
        let mut latches: Vec<Latch> = Vec::new();
        let mut carry = if random.bool() { Guard::TRUE } else { pick(random, &pool) };
        for (&now, variable) in state.iter().zip((1..).map(Variable::at)) {
            let other = pick(random, &pool);
            let next = match (random.u8(..8), latches.last()) {
                (0, Some(last)) => last.next.negated_if(random.bool()),
                (1, _) => logic.and(now, other),
                (2..=4, _) => {
                    let sum = !logic.equal(now, carry);
                    carry = logic.and(now, carry);
                    sum
                }
                _ => other,
            };
            let reset = (random.u8(..6) > 0).then(|| random.u8(..4) == 0);
            latches.push(Latch { name: String::new(), variable, next, reset });
        }
        // Up to `most` conjunctions of `width` guards, or their negations.
        let mut signals =
            |pool: &[Guard], most: usize, width: usize, negate: bool| -> Vec<Signal> {
                let count = random.usize(..=most);
                let mut cube =
                    || logic.all((0..width).map(|_| pick(random, pool)).collect::<Vec<_>>());
                (0..count)
                    .map(|_| Signal { name: String::new(), guard: cube().negated_if(negate) })
                    .collect()
            };
        let pair = |(enabled, taken): (Signal, Signal)| Compassion {
            name: String::new(),
            enabled: enabled.guard,
            taken: taken.guard,
        };
        let system = TransitionSystem {
            inputs: vec![Signal { name: "a".into(), guard: variables[0] }],
            latches,
            choices: Variable::from_raw(Self::VARIABLES - 1).and_following(1),
            initial: [signals(state, 1, 2, true), signals(state, 1, 1, false)].concat(),
            invariants: signals(&pool, 1, 3, true),
            transitions: signals(&pool, 2, 3, true),
            justice: signals(&pool, 2, 2, false),
            compassion: signals(&pool, 3, 1, false)
                .into_iter()
                .zip(signals(&pool, 3, 2, false))
                .map(pair)
                .collect(),
            bad: signals(state, 9, 4, false).pop(),
            ..TransitionSystem::default()
        };
        Self { logic, system }
    }

    /// Whether the guard holds when the variables are the bits of `row`.
    pub fn holds(&self, guard: Guard, row: u32) -> bool {
        Valuation::new(&self.logic, |variable| row >> variable.raw() & 1 == 1).holds(guard)
    }

    /// Whether all the signals hold in the row.
    pub fn all_hold(&self, signals: &[Signal], row: u32) -> bool {
        signals.iter().all(|signal| self.holds(signal.guard, row))
    }

    /// The states that the resets and the initial conditions allow. Bit i is latch i.
    pub fn initial_states(&self) -> Vec<u32> {
        let is_initial = |&state: &u32| {
            let mut resets = (0..).zip(&self.system.latches);
            resets.all(|(bit, latch)| latch.reset != Some(state >> bit & 1 == 0))
                && self.all_hold(&self.system.initial, state << 1)
        };
        (0..1 << Self::LATCHES).filter(is_initial).collect()
    }

    /// The row of a state, given as bits, and of the free variables that are true.
    pub fn row(state: u32, free: &IdSet<Variable>) -> u32 {
        state << 1 | free.iter().map(|variable| 1 << variable.raw()).sum::<u32>()
    }

    /// The rows of the state that meet the invariants.
    pub fn rows(&self, state: u32) -> Vec<u32> {
        let choice = 1 << (Self::VARIABLES - 1);
        let rows = [0, 1, choice, choice + 1].map(|free| state << 1 | free);
        rows.into_iter().filter(|&row| self.all_hold(&self.system.invariants, row)).collect()
    }

    /// The state after the row, unless that breaks a transition constraint.
    pub fn successor(&self, row: u32) -> Option<u32> {
        let bits = (0..).zip(&self.system.latches);
        let next = bits.map(|(bit, latch)| u32::from(self.holds(latch.next, row)) << bit).sum();
        self.all_hold(&self.system.transitions, row).then_some(next)
    }

    /// The problem of a lasso of the system.
    pub fn problem(&self) -> Problem {
        let system = TransitionSystem { bad: None, ..self.system.clone() };
        let part = Part {
            body: Body::System(Arc::new(system)),
            ..Part::automaton("", true, Default::default())
        };
        Problem {
            alphabet: Arc::new(Alphabet { propositions: vec!["a".into()], symbols: Vec::new() }),
            logic: Arc::new(self.logic.clone()),
            variable_count: Self::VARIABLES,
            parts: vec![part],
            goal: Goal::Lasso,
        }
    }

    /// The least sum of a state's distance and the length of a fair cycle through it.
    pub fn shortest_lasso(&self) -> Option<usize> {
        let pairs = self.system.compassion.iter().flat_map(|pair| [pair.enabled, pair.taken]);
        let signals: Vec<_> = pairs.chain(self.system.justice.iter().map(|it| it.guard)).collect();
        let edge = |row| {
            let marks = (0..).zip(&signals).map(|(bit, &it)| u32::from(self.holds(it, row)) << bit);
            Some((self.successor(row)?, marks.sum::<u32>()))
        };
        let edges: Vec<Vec<_>> = (0..1 << Self::LATCHES)
            .map(|state| self.rows(state).into_iter().filter_map(edge).collect())
            .collect();
        let first_justice = 2 * self.system.compassion.len();
        let is_fair = |marks: u32| {
            (0..first_justice).step_by(2).all(|bit| marks >> bit & 3 != 1)
                && (first_justice..signals.len()).all(|bit| marks >> bit & 1 == 1)
        };
        // The pairs of a state and the marks so far that one, two and more steps reach first.
        let layers = |starts: Vec<(u32, u32)>| {
            let mut seen = BTreeSet::new();
            let edges = &edges;
            std::iter::successors(Some(starts), move |layer| {
                let steps = layer.iter().flat_map(|&(state, marks)| {
                    edges[state as usize].iter().map(move |&(next, more)| (next, marks | more))
                });
                Some(steps.filter(|&pair| seen.insert(pair)).collect::<Vec<_>>())
                    .filter(|it| !it.is_empty())
            })
        };
        let cycle = |home: u32| {
            let closes = |layer: Vec<(u32, u32)>| {
                layer.iter().any(|&(state, marks)| state == home && is_fair(marks))
            };
            Some(1 + layers(vec![(home, 0)]).skip(1).position(closes)?)
        };
        let mut tried = BTreeSet::new();
        let stems = layers(self.initial_states().into_iter().map(|state| (state, 0)).collect());
        let homes = stems
            .enumerate()
            .flat_map(|(stem, layer)| layer.into_iter().map(move |it| (stem, it.0)));
        homes
            .filter(|&(_, home)| tried.insert(home))
            .filter_map(|(stem, home)| Some(stem + cycle(home)?))
            .min()
    }
}

/// Bounds that only record what they are told.
#[derive(Default)]
pub struct Record {
    pub lower: Cell<usize>,
    pub ceiling: Option<usize>,
    pub is_refuted: Cell<bool>,
    pub witnesses: RefCell<Vec<Witness>>,
}

impl Bounds for Record {
    fn lower(&self) -> usize {
        self.lower.get().max(1)
    }

    fn ceiling(&self) -> Option<usize> {
        self.ceiling
    }

    fn offer(&self, witness: Witness, _method: Method) {
        self.witnesses.borrow_mut().push(witness);
    }

    fn propose(&self, candidate: Witness, method: Method) {
        self.offer(candidate, method);
    }

    fn raise(&self, lower: usize, _method: Method) {
        self.lower.set(self.lower.get().max(lower));
    }

    fn refute(&self, _method: Method) {
        self.is_refuted.set(true);
    }
}
