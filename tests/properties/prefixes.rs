//! Finite counterexamples, against trying every short prefix with every short continuation.

use std::collections::BTreeSet;

use itertools::Itertools;
use minlasso::{Engine, Measure, Options, Request, Solver, Status};
use proptest::prelude::*;

use crate::config;
use crate::formulas::{Formula, formula};
use crate::oracle::{Automaton, Word, words};
use crate::random::automaton;

/// The greatest length of a prefix that is enumerated.
fn searched(width: usize) -> usize {
    [4, 3][width - 1]
}

/// The length of the shortest word that is `certain`, and of which every beginning is `allowed`.
fn least(
    width: usize,
    allowed: impl Fn(&[u8]) -> bool,
    certain: impl Fn(&[u8]) -> bool,
) -> Option<usize> {
    let mut prefixes = vec![Vec::new()];
    (1..=searched(width)).find(|_| {
        let longer = prefixes.iter().cartesian_product(0..1u8 << width);
        let longer = longer.map(|(prefix, letter)| [&prefix[..], &[letter]].concat());
        prefixes = longer.filter(|prefix| allowed(prefix)).collect();
        prefixes.iter().any(|prefix| certain(prefix))
    })
}

/// Whether some short lasso after the prefix makes a word like this.
fn can_be(width: usize, prefix: &[u8], wanted: impl Fn(&Word) -> bool) -> bool {
    words(width).any(|Word { letters, loop_start }| {
        wanted(&Word {
            letters: [prefix, &letters].concat(),
            loop_start: prefix.len() + loop_start,
        })
    })
}

fn can_take(system: &Automaton, prefix: &[u8]) -> bool {
    let mut states: BTreeSet<_> = system.initial.iter().map(|start| start[0]).collect();
    for letter in prefix {
        let edges = system.edges.iter().filter(|edge| edge.letters >> letter & 1 == 1);
        states = edges
            .filter(|edge| states.contains(&edge.source))
            .map(|edge| edge.targets[0])
            .collect();
    }
    !states.is_empty()
}

/// Each engine must finish, and all must agree with brute force as far as that has looked.
fn assert_prefix(request: Request, width: usize, least: Option<usize>) {
    let query = request.measure(Measure::Prefix).query().unwrap();
    let exact = query.solve(&Options::new().engine(Engine::Graph)).unwrap();
    assert_ne!(exact.status(), Status::Undecided);
    assert_eq!(exact.length().filter(|&length| length <= searched(width)), least);
    let sat = Options::new().engine(Engine::Sat);
    for options in [Options::new().threads(1), sat.clone(), sat.solver(Solver::Varisat).threads(1)]
    {
        let answer = query.solve(&options).unwrap();
        assert_eq!(
            (answer.status(), answer.length()),
            (exact.status(), exact.length()),
            "{options:?}"
        );
    }
}

fn under(operators: &str, formula: Formula) -> Formula {
    operators.chars().rev().fold(formula, |a, operator| Formula::Unary(operator, Box::new(a)))
}

/// Most random formulas have no bad prefix, or one of one step. These must hold later or always,
/// and some have a consequence that no subformula shows to be impossible.
fn property(width: usize) -> impl Strategy<Value = Formula> {
    let join = |operator, a, b| Formula::Binary(operator, Box::new(a), Box::new(b));
    let front = prop::sample::select(vec!["", "G", "X", "XG", "XXG"]);
    (front, formula(width), formula(width), 0..3).prop_map(move |(front, a, b, shape)| {
        under(
            front,
            match shape {
                0 => a,
                1 => join('→', a, under("X", b)),
                _ => join('→', a, under("X", join('&', under("G", b.clone()), under("F!", b)))),
            },
        )
    })
}

/// Parts over one or two propositions.
fn of_width<T: std::fmt::Debug, S: Strategy<Value = T>>(
    parts: impl Fn(usize) -> S,
) -> impl Strategy<Value = (usize, T)> {
    (1..=2usize).prop_flat_map(move |width| (Just(width), parts(width)))
}

/// Adds an edge that reads every letter to some states, so that a word can be certain to be accepted.
fn lenient(width: usize, branching: usize) -> impl Strategy<Value = Automaton> {
    (automaton(width, branching), any::<u16>()).prop_map(|(mut automaton, widened)| {
        for (index, edge) in automaton.edges.iter_mut().enumerate() {
            if widened >> index & 1 == 1 {
                edge.letters = 15;
            }
        }
        automaton
    })
}

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn violation_of_a_formula((width, spec) in of_width(property)) {
        let least = least(width, |_| true, |prefix| !can_be(width, prefix, |word| spec.holds(word)));
        assert_prefix(Request::new().spec(spec.text()), width, least);
    }

    #[test]
    fn system_with_dead_ends_under_an_assumption(
        (width, (system, spec, assumed)) in of_width(|width| (automaton(width, 1), property(width), formula(width)))
    ) {
        let least = least(
            width,
            |prefix| can_take(&system, prefix) && can_be(width, prefix, |word| assumed.holds(word)),
            |prefix| !can_be(width, prefix, |word| spec.holds(word)),
        );
        assert_prefix(Request::new().system(system.input()).spec(spec.text()).ltl(assumed.text()), width, least);
    }

}

// Brute force plays a game for each word, so these get fewer cases.
proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn rejection_by_an_automaton((width, spec) in of_width(|width| (1..=2usize).prop_flat_map(move |branching| lenient(width, branching)))) {
        let least = least(width, |_| true, |prefix| !can_be(width, prefix, |word| spec.accepts(word)));
        assert_prefix(Request::new().rejecting(spec.input()), width, least);
    }

    #[test]
    fn acceptance_by_an_automaton((width, claim) in of_width(|width| (1..=2usize).prop_flat_map(move |branching| lenient(width, branching)))) {
        let least = least(width, |_| true, |prefix| !can_be(width, prefix, |word| !claim.accepts(word)));
        assert_prefix(Request::new().part(claim.input()), width, least);
    }

    #[test]
    fn automaton_as_an_assumption(
        (width, (assumed, spec)) in of_width(|width| (automaton(width, 2), property(width)))
    ) {
        let least = least(
            width,
            |prefix| can_be(width, prefix, |word| assumed.accepts(word)),
            |prefix| !can_be(width, prefix, |word| spec.holds(word)),
        );
        assert_prefix(Request::new().part(assumed.input()).spec(spec.text()), width, least);
    }
}
