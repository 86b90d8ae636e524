//! Strategies for automata whose lassos are seldom trivial.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::Condition::{self, And, Constant, Fin, Inf, Or};
use crate::oracle::{Automaton, Edge};

pub fn and(a: Condition, b: Condition) -> Condition {
    And(a.into(), b.into())
}

pub fn or(a: Condition, b: Condition) -> Condition {
    Or(a.into(), b.into())
}

pub fn condition() -> impl Strategy<Value = Condition> {
    let named = prop::sample::select(vec![
        Constant(true),
        Inf(0),
        Fin(0),
        and(Inf(0), and(Inf(1), Inf(2))),
        or(Fin(0), Fin(1)),
        or(Inf(0), and(Fin(1), or(Inf(2), Fin(3)))),
        or(and(Fin(0), Inf(1)), and(Fin(2), Inf(3))),
        and(or(Fin(0), Inf(1)), or(Fin(2), Inf(3))),
        or(and(Inf(0), and(Inf(1), Fin(2))), and(Fin(0), and(Inf(1), Inf(2)))),
    ]);
    let atom = prop_oneof![(0..4u8).prop_map(Inf), (0..4u8).prop_map(Fin)];
    let any = atom.prop_recursive(3, 8, 2, |inner| {
        (any::<bool>(), inner.clone(), inner)
            .prop_map(|(all, a, b)| if all { and(a, b) } else { or(a, b) })
    });
    prop_oneof![2 => named, 1 => any]
}

/// A path through all states that closes somewhere, and a few more edges.
pub fn automaton(width: usize, branching: usize) -> impl Strategy<Value = Automaton> {
    (1..=5usize).prop_flat_map(move |states| {
        let letters = prop_oneof![2 => (0..1u8 << width).prop_map(|letter| 1 << letter), 3 => 1..16u8, 1 => Just(15)];
        let edge = (0..states, letters, vec(0..states, 1..=branching), 0..16u8, 0..16u8);
        (vec(edge, states..=states + 6), vec(vec(0..states, 1..=branching), 0..=1), condition()).prop_map(move |(edges, more_starts, condition)| {
            let edges = edges.into_iter().enumerate().map(|(index, (source, letters, mut targets, some, others))| {
                if index + 1 < states {
                    targets[0] = index + 1;
                }
                Edge { source: if index < states { index } else { source }, letters, targets, marks: some & (others | 2) }
            });
            let is_far = |start: &Vec<usize>| start[0] == 1;
            Automaton { width, initial: [vec![0]].into_iter().chain(more_starts.into_iter().filter(is_far)).collect(), edges: edges.collect(), condition }
        })
    })
}

/// Automata over one alphabet, each with at most its number of targets on an edge.
pub fn automata<const N: usize>(branching: [usize; N]) -> impl Strategy<Value = [Automaton; N]> {
    (1..=2usize).prop_flat_map(move |width| branching.map(|branching| automaton(width, branching)))
}
