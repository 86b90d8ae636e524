//! Whether some continuation gives a formula a value, by the textbook tableau.
//!
//! A configuration is a position, the claims that must hold there, and what the past operators
//! remember. Each claim is taken apart into claims about now and about the next step. A path of
//! configurations describes a word, provided that it puts off no eventuality for ever.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::continuations::Continuations;
use super::informative;
use crate::base::bits::{Bits, Marks};
use crate::base::ids::{Id, Mark};
use crate::check::cycles::reaches_accepting_cycle;
use crate::model::acceptance::Acceptance;
use crate::model::formula::{Binary, Formula, Node, Unary};
use crate::model::logic::Guard;

/// A subformula and the value that it is to have.
type Claim = (u32, bool);

/// Whether the formula has this value on some continuation.
pub fn can_be(continuations: &Continuations, formula: &Formula, value: bool) -> bool {
    if let Some(shown) = informative::value(continuations, formula) {
        return shown == value;
    }
    let mut tableau = Tableau::new(continuations, formula);
    let claims = BTreeSet::from([(formula.root, value)]);
    let start = Configuration { position: 0, claims, before: None };
    let eventualities = (0..).zip(&formula.nodes).filter(|(_, node)| waits(node));
    let eventualities: Marks = eventualities.map(|(index, _)| Mark::from_raw(index)).collect();
    // An eventuality's mark is on each step that does not put it off.
    let fair = Acceptance::all(eventualities.iter().map(Acceptance::Inf));
    let successors = |configuration: &Configuration| {
        let steps = tableau.steps(configuration).into_iter();
        steps.map(|(next, put_off)| (next, eventualities.without(&put_off))).collect()
    };
    reaches_accepting_cycle([start], successors, &fair)
}

/// Whether the node, or its negation, waits for something to come.
fn waits(node: &Node) -> bool {
    use Binary::{Release, StrongRelease, Until, WeakUntil};
    matches!(
        node,
        Node::Unary(Unary::Finally | Unary::Globally, _)
            | Node::Binary(Until | WeakUntil | Release | StrongRelease, ..)
    )
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// Stays at the length of the prefix from there on.
    position: usize,
    claims: BTreeSet<Claim>,
    /// The remembered subformulas that held one step before; `None` at the first step.
    before: Option<Bits>,
}

/// One way to make a claim true.
#[derive(Clone, Default)]
struct Way {
    now: Vec<Claim>,
    next: Option<Claim>,
    /// Whether it leaves an eventuality to a later step.
    puts_off: bool,
}

impl Way {
    fn now(claims: &[Claim]) -> Self {
        Self { now: claims.to_vec(), ..Self::default() }
    }
}

/// A step that is being put together.
#[derive(Clone, Default)]
struct Branch {
    pending: Vec<Claim>,
    /// Claims with several ways. They come last, when more is known.
    forks: Vec<Claim>,
    held: BTreeSet<Claim>,
    guards: BTreeSet<Guard>,
    next: BTreeSet<Claim>,
    put_off: Marks,
}

struct Tableau<'a> {
    continuations: &'a Continuations<'a>,
    formula: &'a Formula,
    /// The subformulas whose value one step before some past operator reads.
    remembered: Bits,
    satisfiable: FxHashMap<BTreeSet<Guard>, bool>,
}

impl<'a> Tableau<'a> {
    fn new(continuations: &'a Continuations, formula: &'a Formula) -> Self {
        let read_before = |(index, node): (u32, &Node)| match *node {
            Node::Unary(Unary::Yesterday | Unary::WeakYesterday, operand) => Some(operand),
            Node::Unary(Unary::Once | Unary::Historically, _)
            | Node::Binary(Binary::Since | Binary::Triggered, ..) => Some(index),
            _ => None,
        };
        let remembered = (0..).zip(&formula.nodes).filter_map(read_before).collect();
        Self { continuations, formula, remembered, satisfiable: FxHashMap::default() }
    }

    /// The next configurations, each with the eventualities that the step puts off.
    fn steps(&mut self, from: &Configuration) -> FxHashSet<(Configuration, Marks)> {
        let mut steps = FxHashSet::default();
        let mut branches =
            vec![Branch { pending: from.claims.iter().copied().collect(), ..Branch::default() }];
        while let Some(mut branch) = branches.pop() {
            if !self.take_apart(from, &mut branch) {
                continue;
            }
            let has_value =
                |node: u32| [true, false].iter().any(|&value| branch.held.contains(&(node, value)));
            if let Some(claim) = branch.forks.last().copied() {
                branch.forks.pop();
                for way in self.ways(from, claim) {
                    let mut fork = branch.clone();
                    fork.follow(claim, &way);
                    branches.push(fork);
                }
            } else if let Some(node) = self.remembered.iter().find(|&node| !has_value(node)) {
                // The next step may ask about it, so its value is guessed, and then has to hold.
                for value in [true, false] {
                    branches.push(Branch { pending: vec![(node, value)], ..branch.clone() });
                }
            } else {
                let held =
                    self.remembered.iter().filter(|&node| branch.held.contains(&(node, true)));
                let next = Configuration {
                    position: self.continuations.prefix.len().min(from.position + 1),
                    before: Some(held.collect()),
                    claims: branch.next,
                };
                steps.insert((next, branch.put_off));
            }
        }
        steps
    }

    /// Follows the pending claims that leave no choice. False if they contradict each other.
    fn take_apart(&mut self, from: &Configuration, branch: &mut Branch) -> bool {
        while let Some(claim @ (node, value)) = branch.pending.pop() {
            if branch.held.contains(&(node, !value)) {
                return false;
            } else if !branch.held.insert(claim) {
                continue;
            } else if let Node::Now(guard) = self.formula.nodes[node as usize] {
                branch.guards.insert(guard.negated_if(!value));
                continue;
            }
            match &self.ways(from, claim)[..] {
                [only] => branch.follow(claim, only),
                _ => branch.forks.push(claim),
            }
        }
        match self.continuations.prefix.get(from.position) {
            Some(letter) => {
                branch.guards.iter().all(|&guard| self.continuations.holds(guard, letter))
            }
            None => *(self.satisfiable.entry(branch.guards.clone()))
                .or_insert_with(|| self.continuations.allows(branch.guards.iter().copied())),
        }
    }

    /// The ways in which a subformula can have a value. A negated operator is its dual.
    fn ways(&self, from: &Configuration, (node, value): Claim) -> Vec<Way> {
        let was = |node: u32, at_first: bool| {
            from.before.as_ref().map_or(at_first, |before| before.contains(node)) == value
        };
        let given = |holds: bool, claims: &[Claim]| holds.then(|| Way::now(claims));
        let later =
            |now: &[Claim], puts_off| Way { next: Some((node, value)), puts_off, ..Way::now(now) };
        match self.formula.nodes[node as usize] {
            Node::Now(_) => vec![Way::default()],
            Node::Unary(operator, operand) => {
                let a = (operand, value);
                match (operator, value) {
                    (Unary::Not, _) => vec![Way::now(&[(operand, !value)])],
                    (Unary::Next, _) => vec![Way { next: Some(a), ..Way::default() }],
                    (Unary::Finally, true) | (Unary::Globally, false) => {
                        vec![Way::now(&[a]), later(&[], true)]
                    }
                    (Unary::Globally, true) | (Unary::Finally, false) => vec![later(&[a], false)],
                    (Unary::Yesterday, _) => Vec::from_iter(given(was(operand, false), &[])),
                    (Unary::WeakYesterday, _) => Vec::from_iter(given(was(operand, true), &[])),
                    (Unary::Once, true) | (Unary::Historically, false) => {
                        vec![given(was(node, !value), &[]).unwrap_or_else(|| Way::now(&[a]))]
                    }
                    (Unary::Historically, true) | (Unary::Once, false) => {
                        Vec::from_iter(given(was(node, value), &[a]))
                    }
                }
            }
            Node::Binary(operator, left, right) => {
                let a = (left, value);
                let b = (right, value);
                let not = |(node, value): Claim| (node, !value);
                let until = |must_end| vec![Way::now(&[b]), later(&[a], must_end)];
                let release = |must_end| vec![Way::now(&[a, b]), later(&[b], must_end)];
                match (operator, value) {
                    (Binary::And, true) | (Binary::Or, false) => vec![Way::now(&[a, b])],
                    (Binary::Or, true) | (Binary::And, false) => {
                        vec![Way::now(&[a]), Way::now(&[b])]
                    }
                    (Binary::Implies, true) => vec![Way::now(&[not(a)]), Way::now(&[b])],
                    (Binary::Implies, false) => vec![Way::now(&[not(a), b])],
                    (Binary::Equivalent, true) | (Binary::Xor, false) => {
                        vec![Way::now(&[a, b]), Way::now(&[not(a), not(b)])]
                    }
                    (Binary::Xor, true) | (Binary::Equivalent, false) => {
                        vec![Way::now(&[a, not(b)]), Way::now(&[not(a), b])]
                    }
                    (Binary::Until, true) | (Binary::Release, false) => until(true),
                    (Binary::WeakUntil, true) | (Binary::StrongRelease, false) => until(false),
                    (Binary::Release, true) | (Binary::Until, false) => release(false),
                    (Binary::StrongRelease, true) | (Binary::WeakUntil, false) => release(true),
                    (Binary::Since, true) | (Binary::Triggered, false) => {
                        [Way::now(&[b])].into_iter().chain(given(was(node, !value), &[a])).collect()
                    }
                    (Binary::Triggered, true) | (Binary::Since, false) => {
                        vec![given(was(node, value), &[b]).unwrap_or_else(|| Way::now(&[a, b]))]
                    }
                }
            }
        }
    }
}

impl Branch {
    fn follow(&mut self, (node, _): Claim, way: &Way) {
        self.pending.extend(&way.now);
        self.next.extend(way.next);
        if way.puts_off {
            self.put_off.insert(Mark::from_raw(node));
        }
    }
}
