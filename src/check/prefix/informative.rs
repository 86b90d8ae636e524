//! Evaluates a formula on a prefix in three values, with everything after it unknown.
//!
//! A value that this finds is the value on every continuation. It misses the prefixes that no
//! subformula shows, but it takes linear time where a tableau can take exponential time.

use super::continuations::Continuations;
use crate::model::formula::{Binary, Formula, Node, Unary};

/// Ordered, so that "and" is the least and "or" the greatest of two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Truth {
    False,
    Unknown,
    True,
}

use Truth::{False, True, Unknown};

/// The truth of a subformula at each step of the prefix.
type Timeline = Vec<Truth>;

/// The formula's value on all continuations, if its subformulas show one.
pub fn value(continuations: &Continuations, formula: &Formula) -> Option<bool> {
    let always = vec![True; continuations.prefix.len()];
    let mut timelines: Vec<Timeline> = Vec::with_capacity(formula.nodes.len());
    for node in &formula.nodes {
        let of = |operand: u32| &timelines[operand as usize][..];
        let holds = |guard, letter| if continuations.holds(guard, letter) { True } else { False };
        timelines.push(match *node {
            Node::Now(guard) => continuations.prefix.iter().map(|at| holds(guard, at)).collect(),
            Node::Unary(operator, operand) => unary(operator, of(operand), &always),
            Node::Binary(operator, left, right) => binary(operator, of(left), of(right)),
        });
    }
    let truth = timelines[formula.root as usize][0];
    (truth != Unknown).then_some(truth == True)
}

fn unary(operator: Unary, a: &[Truth], always: &[Truth]) -> Timeline {
    let delayed = |first| [&[first], &a[..a.len() - 1]].concat();
    match operator {
        Unary::Not => not(a),
        Unary::Next => [&a[1..], &[Unknown]].concat(),
        Unary::Finally => until(always, a),
        Unary::Globally => not(&until(always, &not(a))),
        Unary::Yesterday => delayed(False),
        Unary::WeakYesterday => delayed(True),
        Unary::Once => since(always, a),
        Unary::Historically => not(&since(always, &not(a))),
    }
}

fn binary(operator: Binary, a: &[Truth], b: &[Truth]) -> Timeline {
    match operator {
        Binary::And => and(a, b),
        Binary::Or => or(a, b),
        Binary::Implies => or(&not(a), b),
        Binary::Xor => or(&and(a, &not(b)), &and(&not(a), b)),
        Binary::Equivalent => not(&binary(Binary::Xor, a, b)),
        // The strong and the weak forms differ only in what happens after the prefix.
        Binary::Until | Binary::WeakUntil => until(a, b),
        Binary::Release | Binary::StrongRelease => not(&until(&not(a), &not(b))),
        Binary::Since => since(a, b),
        Binary::Triggered => not(&since(&not(a), &not(b))),
    }
}

fn not(a: &[Truth]) -> Timeline {
    let negated = |truth: &Truth| match truth {
        False => True,
        Unknown => Unknown,
        True => False,
    };
    a.iter().map(negated).collect()
}

fn and(a: &[Truth], b: &[Truth]) -> Timeline {
    a.iter().zip(b).map(|(&a, &b)| a.min(b)).collect()
}

fn or(a: &[Truth], b: &[Truth]) -> Timeline {
    a.iter().zip(b).map(|(&a, &b)| a.max(b)).collect()
}

fn until(waiting: &[Truth], goal: &[Truth]) -> Timeline {
    let mut timeline = goal.to_vec();
    let mut later = Unknown;
    for step in (0..goal.len()).rev() {
        later = goal[step].max(waiting[step].min(later));
        timeline[step] = later;
    }
    timeline
}

fn since(waiting: &[Truth], origin: &[Truth]) -> Timeline {
    let mut timeline = origin.to_vec();
    for step in 1..origin.len() {
        timeline[step] = origin[step].max(waiting[step].min(timeline[step - 1]));
    }
    timeline
}
