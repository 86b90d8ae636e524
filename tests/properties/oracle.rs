//! The definitions, by brute force, sharing nothing with the library.

use std::collections::BTreeSet;

use itertools::Itertools;
use minlasso::Input;

#[derive(Clone, Debug)]
pub enum Condition {
    Constant(bool),
    Inf(u8),
    Fin(u8),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

impl Condition {
    pub fn holds(&self, marks: u8) -> bool {
        match self {
            Self::Constant(value) => *value,
            Self::Inf(mark) => marks >> mark & 1 == 1,
            Self::Fin(mark) => marks >> mark & 1 == 0,
            Self::And(a, b) => a.holds(marks) && b.holds(marks),
            Self::Or(a, b) => a.holds(marks) || b.holds(marks),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Constant(value) => if *value { "t" } else { "f" }.into(),
            Self::Inf(mark) => format!("Inf({mark})"),
            Self::Fin(mark) => format!("Fin({mark})"),
            Self::And(a, b) => format!("({} & {})", a.text(), b.text()),
            Self::Or(a, b) => format!("({} | {})", a.text(), b.text()),
        }
    }
}

/// Bit `l` of `letters` says whether the edge reads letter `l`, whose bits are `a` and `b`.
#[derive(Clone, Debug)]
pub struct Edge {
    pub source: usize,
    pub letters: u8,
    pub targets: Vec<usize>,
    pub marks: u8,
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub width: usize,
    pub initial: Vec<Vec<usize>>,
    pub edges: Vec<Edge>,
    pub condition: Condition,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub letters: Vec<u8>,
    pub loop_start: usize,
}

pub fn letter_text(letter: u8, names: &[&str]) -> String {
    names
        .iter()
        .enumerate()
        .map(|(bit, name)| format!("{}{name}", if letter >> bit & 1 == 1 { "" } else { "!" }))
        .join(" & ")
}

impl Word {
    pub fn after(&self, position: usize) -> usize {
        if position + 1 == self.letters.len() { self.loop_start } else { position + 1 }
    }

    pub fn text(&self, width: usize) -> String {
        let mut letters =
            self.letters.iter().map(|&letter| letter_text(letter, &["a", "b"][..width]));
        format!(
            "{}cycle{{{}}}",
            letters.by_ref().take(self.loop_start).map(|letter| letter + "; ").join(""),
            letters.join("; ")
        )
    }
}

/// The greatest length that is enumerated.
pub fn searched(width: usize) -> usize {
    [6, 4][width - 1]
}

/// All lassos up to that length, shortest first.
pub fn words(width: usize) -> impl Iterator<Item = Word> {
    (1..=searched(width)).flat_map(move |length| {
        let letters = (0..length).map(|_| 0..1u8 << width).multi_cartesian_product();
        letters
            .cartesian_product(0..length)
            .map(|(letters, loop_start)| Word { letters, loop_start })
    })
}

pub fn least(width: usize, accepts: impl Fn(&Word) -> bool) -> Option<usize> {
    words(width).find(accepts).map(|word| word.letters.len())
}

impl Automaton {
    pub fn input(&self) -> Input {
        let mut text = format!(
            "HOA: v1 AP: {} {}\nAcceptance: 8 {}\n",
            self.width,
            ["\"a\"", "\"b\""][..self.width].join(" "),
            self.condition.text()
        );
        text.extend(
            self.initial.iter().map(|start| format!("Start: {}\n", start.iter().join("&"))),
        );
        text.push_str("--BODY--\n");
        for (source, edges) in
            &self.edges.iter().sorted_by_key(|edge| edge.source).chunk_by(|edge| edge.source)
        {
            text.push_str(&format!("State: {source}\n"));
            for edge in edges {
                let cubes = (0..1 << self.width)
                    .filter(|letter| edge.letters >> letter & 1 == 1)
                    .map(|letter| letter_text(letter, &["0", "1"][..self.width]));
                let marks = (0..8).filter(|mark| edge.marks >> mark & 1 == 1).join(" ");
                text.push_str(&format!(
                    "[{}] {} {{{marks}}}\n",
                    cubes.chain(["f".into()]).join(" | "),
                    edge.targets.iter().join("&")
                ));
            }
        }
        Input::bytes("random.hoa", text + "--END--")
    }

    fn enabled(&self, state: usize, letter: u8) -> impl Iterator<Item = (usize, &Edge)> {
        self.edges
            .iter()
            .enumerate()
            .filter(move |(_, edge)| edge.source == state && edge.letters >> letter & 1 == 1)
    }

    /// Whether some path is back in its state after one accepting lap.
    pub fn closes(&self, word: &Word) -> bool {
        let mut paths: BTreeSet<_> = self.initial.iter().map(|start| (start[0], 0, 0)).collect();
        for (position, &letter) in word.letters.iter().enumerate() {
            let step = |&(state, home, marks): &(usize, usize, u8)| {
                let (home, marks) =
                    if position <= word.loop_start { (state, 0) } else { (home, marks) };
                self.enabled(state, letter)
                    .map(move |(_, edge)| (edge.targets[0], home, marks | edge.marks))
            };
            paths = paths.iter().flat_map(step).collect();
        }
        paths.iter().any(|&(state, home, marks)| state == home && self.condition.holds(marks))
    }

    pub fn accepts(&self, word: &Word) -> bool {
        let mut nodes =
            self.initial.iter().flatten().map(|&state| (true, state, 0)).unique().collect_vec();
        let mut game = Game { condition: &self.condition, nodes: Vec::new() };
        while let Some(&(is_state, index, position)) = nodes.get(game.nodes.len()) {
            let next = match is_state {
                true => self
                    .enabled(index, word.letters[position])
                    .map(|(edge, _)| (false, edge, position))
                    .collect_vec(),
                false => self.edges[index]
                    .targets
                    .iter()
                    .map(|&state| (true, state, word.after(position)))
                    .collect_vec(),
            };
            nodes.extend(next.iter().filter(|node| !nodes.contains(node)).unique().collect_vec());
            let successors =
                nodes.iter().positions(|node| next.contains(node)).map(|node| 1u128 << node).sum();
            game.nodes.push((
                is_state,
                successors,
                if is_state { 0 } else { self.edges[index].marks },
            ));
        }
        let all = (0..nodes.len()).map(|node| 1u128 << node).sum();
        let won = game.won(all & !game.attractor(all, 0, false));
        let wins = |state: &usize| {
            nodes
                .iter()
                .position(|node| *node == (true, *state, 0))
                .is_some_and(|node| won >> node & 1 == 1)
        };
        self.initial.iter().any(|start| start.iter().all(wins))
    }
}

/// McNaughton's algorithm, on sets of up to 128 nodes.
struct Game<'a> {
    condition: &'a Condition,
    /// Whether the automaton moves, where to, and the marks.
    nodes: Vec<(bool, u128, u8)>,
}

impl Game<'_> {
    fn select(&self, arena: u128, wanted: impl Fn(&(bool, u128, u8)) -> bool) -> u128 {
        self.nodes.iter().positions(wanted).map(|node| 1u128 << node).sum::<u128>() & arena
    }

    fn attractor(&self, arena: u128, goal: u128, player: bool) -> u128 {
        let forced = self.select(arena, |&(owner, next, _)| {
            if owner == player { next & goal != 0 } else { next & arena & !goal == 0 }
        });
        if forced & !goal == 0 { goal } else { self.attractor(arena, goal | forced, player) }
    }

    fn won(&self, arena: u128) -> u128 {
        let marked = |mark: u8| self.select(arena, |node| node.2 >> mark & 1 == 1);
        let present = (0..8).filter(|&mark| marked(mark) != 0).collect_vec();
        let favourite = self.condition.holds(present.iter().map(|mark| 1 << mark).sum());
        for mark in present {
            let rest = arena & !self.attractor(arena, marked(mark), favourite);
            let upset = if rest == 0 {
                0
            } else if favourite {
                rest & !self.won(rest)
            } else {
                self.won(rest)
            };
            if upset != 0 {
                let lost = self.attractor(arena, upset, !favourite);
                return self.won(arena & !lost) | if favourite { 0 } else { lost };
            }
        }
        if favourite { arena } else { 0 }
    }
}
