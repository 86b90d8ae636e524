//! Automata over the letters `a` and `!a`, and what they do on expanded words, by the definitions.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::Itertools;
use minlasso::Input;

/// A set of up to 64 states.
pub type States = u64;

/// A condition over two marks, as text and as a test of their bits.
type Condition = (&'static str, fn(u8) -> bool);

const CONDITIONS: [Condition; 6] = [
    ("t", |_| true),
    ("Inf(0)", |marks| marks & 1 == 1),
    ("Fin(1)", |marks| marks & 2 == 0),
    ("Inf(0) & Inf(1)", |marks| marks == 3),
    ("Inf(0) & Fin(1)", |marks| marks == 1),
    ("Fin(0) | Inf(1)", |marks| marks != 1),
];

/// The least size of each word that has a description of at most this size.
pub fn words_by_size(largest: usize) -> Vec<Vec<Vec<bool>>> {
    let mut by_size = vec![vec![Vec::new()], vec![vec![false], vec![true]]];
    let mut seen: BTreeSet<Vec<bool>> = by_size.concat().into_iter().collect();
    for size in 2..=largest {
        let mut words = Vec::new();
        for first in 1..size {
            for (left, right) in by_size[first].iter().cartesian_product(&by_size[size - first]) {
                words.push([&left[..], right].concat());
            }
            let digits = size - first;
            for exponent in (1 << (digits - 1)).max(2)..1 << digits {
                words.extend(by_size[first].iter().map(|base| base.repeat(exponent)));
            }
        }
        words.retain(|word| seen.insert(word.clone()));
        by_size.push(words);
    }
    by_size
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    /// `None` reads both letters.
    letter: Option<bool>,
    target: usize,
    marks: u8,
}

/// State 0 is initial.
#[derive(Clone, Debug)]
pub struct Automaton {
    edges: Vec<Vec<Edge>>,
    condition: Condition,
}

impl Automaton {
    /// Reads these lassos, each on states of its own, and has a few stray edges besides.
    pub fn planted(random: &mut Rng, lassos: &[(Vec<bool>, Vec<bool>)]) -> Self {
        let condition = CONDITIONS[random.usize(..CONDITIONS.len())];
        let accepted = (0..4).rev().find(|&marks| condition.1(marks)).unwrap();
        let mut edges = vec![Vec::new()];
        for (stem, cycle) in lassos {
            let first = edges.len();
            let word = [&stem[..], cycle].concat();
            let edge_at = |step: usize| Edge {
                letter: Some(word[step]),
                target: first + if step + 1 == word.len() { stem.len() } else { step + 1 },
                marks: if step + 1 == word.len() { accepted } else { 0 },
            };
            edges[0].push(edge_at(0));
            edges.extend((0..word.len()).map(|step| vec![edge_at(step)]));
        }
        let states = edges.len();
        for _ in 0..random.usize(..4) {
            let letter = [None, Some(false), Some(true)][random.usize(..3)];
            let edge = Edge { letter, target: random.usize(..states), marks: random.u8(..4) };
            edges[random.usize(..states)].push(edge);
        }
        Self { edges, condition }
    }

    /// The states in HOA, with `offset` added to each state.
    fn body(&self, offset: usize) -> String {
        let edge = |edge: &Edge| {
            let guard = edge.letter.map_or("t", |letter| if letter { "0" } else { "!0" });
            let marks = (0..2).filter(|mark| edge.marks >> mark & 1 == 1).join(" ");

            format!("[{guard}] {} {{{marks}}}", offset + edge.target)
        };
        let state = |(state, edges): (usize, &Vec<Edge>)| {
            format!("State: {} {}\n", offset + state, edges.iter().map(edge).join(" "))
        };
        self.edges.iter().enumerate().map(state).collect()
    }

    pub fn input(&self) -> Input {
        let head = format!("HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 2 {}", self.condition.0);
        Input::bytes("planted.hoa", format!("{head} --BODY--\n{}--END--", self.body(0)))
    }

    /// The same language in an alternating automaton, which starts in two copies at once.
    pub fn alternating_input(&self) -> Input {
        let second = self.edges.len();
        let head =
            format!("HOA: v1 Start: 0&{second} AP: 1 \"a\" Acceptance: 2 {}", self.condition.0);
        let body = self.body(0) + &self.body(second);
        Input::bytes("twice.hoa", format!("{head} --BODY--\n{body}--END--"))
    }

    /// The states and marks that runs on the word from a state end with.
    fn runs(&self, start: usize, word: &[bool]) -> BTreeSet<(usize, u8)> {
        let mut ends = BTreeSet::from([(start, 0)]);
        for &letter in word {
            let mut longer = BTreeSet::new();
            for &(state, marks) in &ends {
                let enabled = self.edges[state].iter().filter(|edge| edge.letter != Some(!letter));
                longer.extend(enabled.map(|edge| (edge.target, marks | edge.marks)));
            }
            ends = longer;
            if ends.is_empty() {
                break;
            }
        }
        ends
    }

    /// The states that the stem leads to.
    pub fn after(&self, stem: &[bool]) -> States {
        self.runs(0, stem).iter().fold(0, |states, (state, _)| states | 1 << state)
    }

    /// The states from which the cycle is accepted: in one lap if `closed`, else in any number.
    pub fn accepting(&self, cycle: &[bool], closed: bool) -> States {
        let laps = (0..self.edges.len()).map(|state| self.runs(state, cycle)).collect_vec();
        let mut reached = BTreeMap::new();
        for (start, first_lap) in laps.iter().enumerate().filter(|(_, ends)| !ends.is_empty()) {
            let mut ends = first_lap.clone();
            let mut pending = if closed { Vec::new() } else { ends.iter().copied().collect() };
            while let Some((state, marks)) = pending.pop() {
                let longer = laps[state].iter().map(|&(end, more)| (end, marks | more));
                pending.extend(longer.filter(|&end| ends.insert(end)));
            }
            reached.insert(start, ends);
        }
        let returns = |state: usize| {
            let mut ends = reached.get(&state).into_iter().flatten();
            ends.any(|&(end, marks)| end == state && self.condition.1(marks))
        };
        let accepts = |&start: &usize| {
            returns(start) || !closed && reached[&start].iter().any(|&(end, _)| returns(end))
        };
        reached.keys().copied().filter(accepts).map(|state| 1 << state).sum()
    }
}
