//! Seeded random queries, held against the list of all descriptions.

use std::sync::LazyLock;

use fastrand::Rng;
use itertools::Itertools;
use minlasso::{Engine, Measure, Objective, Options, Request, Status};

use crate::oracle::{Automaton, States, words_by_size};

/// Every lasso of up to this size is tried.
const LARGEST: usize = 8;

static WORDS: LazyLock<Vec<Vec<Vec<bool>>>> = LazyLock::new(|| words_by_size(LARGEST));

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Open,
    Closed,
    Rejecting,
}

/// The least size of a lasso, if that is at most [`LARGEST`].
fn least_size(parts: &[(&Automaton, Role)]) -> Option<usize> {
    let table = |of: &dyn Fn(&Automaton, Role, &[bool]) -> States| -> Vec<Vec<Vec<States>>> {
        let sets =
            |word: &Vec<bool>| parts.iter().map(|&(part, role)| of(part, role, word)).collect();
        WORDS.iter().map(|words| words.iter().map(sets).unique().collect()).collect()
    };
    let stems = table(&|part, _, word| part.after(word));
    let cycles = table(&|part, role, word| part.accepting(word, role == Role::Closed));
    let is_lasso = |(stem, cycle): (&Vec<States>, &Vec<States>)| {
        (0..parts.len()).all(|at| (stem[at] & cycle[at] == 0) == (parts[at].1 == Role::Rejecting))
    };
    (1..=LARGEST).find(|&size| {
        (0..size)
            .any(|stem| stems[stem].iter().cartesian_product(&cycles[size - stem]).any(is_lasso))
    })
}

/// A word with one of these sizes and at most so many letters.
fn word(random: &mut Rng, sizes: std::ops::RangeInclusive<usize>, longest: usize) -> Vec<bool> {
    loop {
        let words = &WORDS[random.usize(sizes.clone())];
        let word = &words[random.usize(..words.len())];
        if word.len() <= longest {
            return word.clone();
        }
    }
}

/// Lassos with small descriptions, and short ones that mostly have none.
fn lassos(random: &mut Rng) -> Vec<(Vec<bool>, Vec<bool>)> {
    let long_stem = (word(random, 4..=7, 22), word(random, 1..=2, 2));
    let long_cycle = (word(random, 0..=2, 2), word(random, 4..=7, 20));
    let short = (word(random, 5..=7, 7), word(random, 2..=4, 4));
    [long_stem, long_cycle, short].into_iter().filter(|_| random.u8(..4) > 0).collect()
}

/// The answer is what enumeration finds. Says whether folding the shortest lasso would not do.
fn assert_least(request: Request, parts: &[(&Automaton, Role)]) -> bool {
    let expected = least_size(parts);
    let query = request.clone().minimize(Objective::Compressed).query().unwrap();
    let answer = query.solve(&Options::new().threads(1).max_length(LARGEST)).unwrap();
    let parts = parts.iter().map(|(part, _)| part).collect_vec();
    assert_eq!(answer.size().filter(|&size| size <= LARGEST), expected, "{parts:?}");
    if expected.is_none() {
        assert!(answer.status() == Status::None || answer.lower_bound() == Some(LARGEST + 1));
        return false;
    }
    assert_eq!(answer.status(), Status::Shortest);
    let unlimited = query.solve(&Options::new().engine(Engine::Graph)).unwrap();
    assert_eq!((unlimited.status(), unlimited.size()), (Status::Shortest, expected), "{parts:?}");
    let shortest = request.query().unwrap().solve(&Options::new().engine(Engine::Graph)).unwrap();
    answer.length() > shortest.length()
}

/// Runs a case so many times, among which the two optima must differ at least once.
fn run_cases(cases: u64, case: impl Fn(&mut Rng) -> bool) {
    let more = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok());
    let differing = (0..more.unwrap_or(cases)).filter(|&seed| case(&mut Rng::with_seed(seed)));
    assert!(differing.count() > 0);
}

#[test]
fn one_open_automaton() {
    run_cases(16, |random| {
        let lassos = lassos(random);
        let automaton = Automaton::planted(random, &lassos);
        assert_least(Request::new().part(automaton.input()), &[(&automaton, Role::Open)])
    });
}

#[test]
fn one_closed_automaton() {
    run_cases(16, |random| {
        let lassos = lassos(random);
        let automaton = Automaton::planted(random, &lassos);
        let request = Request::new().part(automaton.input()).measure(Measure::Run);
        assert_least(request, &[(&automaton, Role::Closed)])
    });
}

#[test]
fn a_system_and_an_automaton_under_each_measure() {
    run_cases(9, |random| {
        let lassos = lassos(random);
        let system = Automaton::planted(random, &lassos);
        let automaton = Automaton::planted(random, &lassos);
        let (measure, roles) = [
            (Measure::Word, [Role::Open, Role::Open]),
            (Measure::Lasso, [Role::Closed, Role::Open]),
            (Measure::Run, [Role::Closed, Role::Closed]),
        ][random.usize(..3)];
        let request =
            Request::new().system(system.input()).part(automaton.input()).measure(measure);
        assert_least(request, &[(&system, roles[0]), (&automaton, roles[1])])
    });
}

#[test]
fn alternation_and_complements() {
    run_cases(6, |random| {
        // The smallest lasso is mostly ruled out, and the next is mostly not the shortest.
        let ruled_out = (word(random, 1..=3, 3), word(random, 1..=2, 2));
        let long = (vec![random.bool(); random.usize(9..16)], word(random, 1..=2, 2));
        let short = (word(random, 6..=6, 6), word(random, 2..=2, 2));
        let lassos = [ruled_out, long, short];
        let inner = Automaton::planted(random, &lassos);
        let outer = Automaton::planted(random, &lassos[..1]);
        let request = match random.u8(..3) {
            0 => Request::new().part(inner.input()).rejecting(outer.input()),
            1 => Request::new().part(inner.input()).rejecting(outer.alternating_input()),
            _ => Request::new().part(inner.alternating_input()).rejecting(outer.input()),
        };
        assert_least(request, &[(&inner, Role::Open), (&outer, Role::Rejecting)])
    });
}
