//! Each argument against brute force. In a whole search the other engines mostly answer first.

use super::decide::{Argument, decide};
use crate::check;
use crate::model::bounds::Bounds;
use crate::model::problem::Problem;
use crate::symbolic::samples::{Record, Sample, unlimited};
use crate::{Engine, Input, Options, Request, Status};

/// Holds what the argument reports against the length of the shortest lasso. Says whether it has
/// found that length from both sides.
fn check_against(problem: &Problem, argument: Argument, shortest: Option<usize>) -> bool {
    let record = Record::default();
    decide(problem, argument, &unlimited(), &record, &|_| true).unwrap();
    let witnesses = record.witnesses.take();
    for witness in &witnesses {
        check::replay(problem, witness).unwrap();
    }
    let needs_edges =
        problem.parts.iter().any(|part| part.closed && part.name.contains("automaton"));
    assert_eq!(witnesses.is_empty(), record.is_refuted.get() || needs_edges);
    assert_eq!(record.is_refuted.get(), shortest.is_none());
    assert!(shortest.is_none_or(|shortest| record.lower() <= shortest));
    let best = witnesses.iter().map(|witness| witness.cost(problem.goal)).min();
    best == shortest && best == Some(record.lower())
}

fn agrees_on_systems(argument: Argument) {
    let mut random = fastrand::Rng::with_seed(2012);
    let mut empty = 0;
    let cases = if argument == Argument::Diagrams { 900 } else { 150 };
    for case in 0..cases {
        let sample = Sample::new(&mut random);
        let shortest = sample.shortest_lasso();
        let is_exact = check_against(&sample.problem(), argument, shortest);
        assert!(is_exact || shortest.is_none() || argument != Argument::Diagrams, "case {case}");
        empty += usize::from(shortest.is_none());
    }
    assert!((cases / 5..4 * cases / 5).contains(&empty), "{empty}");
}

const CIRCUIT: &str = "aag 4 1 2 0 1 0 1 0 1\n2\n4 2 4\n6 7\n9\n4\n8 6 2\ni0 a\nl0 b\n";

/// Its latch may take any value at any step, so the formula alone shapes the lasso.
const FREE_CIRCUIT: &str = "aag 3 2 1 0 0\n2\n4\n6 4 6\ni0 a\nl0 b\n";

fn formula(random: &mut fastrand::Rng, depth: u32) -> String {
    let operand = |random: &mut fastrand::Rng| formula(random, depth - 1);
    match (depth, random.u8(..3)) {
        (0, _) => ["a", "b", "!a", "!b"][random.usize(..4)].into(),
        (_, 0) => format!("{} {}", char::from(b"!XFGYZOH"[random.usize(..8)]), operand(random)),
        _ => {
            let operator = char::from(b"&&|^URST"[random.usize(..8)]);
            format!("({} {operator} {})", operand(random), operand(random))
        }
    }
}

fn agrees_on_formulas(argument: Argument) {
    let automaton = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0) --BODY-- \
        State: 0 [0] 1 [!1] 0 State: 1 [1] 2 {0} State: 2 [!0] 0 --END--";
    let systems = [("automaton", automaton), ("circuit", CIRCUIT)];
    let mut random = fastrand::Rng::with_seed(2011);
    let mut empty = 0;
    for case in 0..90 {
        let [once, always, recurring] = [2, 2, 1].map(|depth| formula(&mut random, depth));
        let text = format!("{once} & G {always} & G F {recurring}");
        let mut request = Request::new().ltl(&text);
        if let Some(&(name, system)) = systems.get(case % 3) {
            request = request.system(Input::bytes(name, system));
        }
        let query = request.query().unwrap();
        let answer = query.solve(&Options::new().engine(Engine::Graph)).unwrap();
        let is_empty = answer.status() == Status::None;
        check_against(&query.problem, argument, answer.length());
        empty += usize::from(is_empty);
    }
    assert!((15..75).contains(&empty), "{empty}");
}

#[test]
fn counting_agrees_with_brute_force() {
    agrees_on_systems(Argument::Counting);
    agrees_on_formulas(Argument::Counting);
}

#[test]
fn descent_agrees_with_brute_force() {
    agrees_on_systems(Argument::Descent);
    agrees_on_formulas(Argument::Descent);
}

#[test]
fn diagrams_agree_with_brute_force() {
    agrees_on_systems(Argument::Diagrams);
    agrees_on_formulas(Argument::Diagrams);
}

/// The latches of a formula must not make a lasso longer, even one without a stem.
#[test]
fn diagrams_find_the_shortest_lasso_under_a_formula() {
    let mut random = fastrand::Rng::with_seed(2004);
    let [mut with_stem, mut without_stem] = [0; 2];
    for case in 0..600 {
        let [once, recurring] = [3, 2].map(|depth| formula(&mut random, depth));
        let text = format!("{once} & G F {recurring}");
        let system = Input::bytes("circuit", [CIRCUIT, FREE_CIRCUIT][case % 2]);
        let request = Request::new().ltl(&text).system(system);
        let query = request.query().unwrap();
        let answer = query.solve(&Options::new().engine(Engine::Graph)).unwrap();
        let is_exact = check_against(&query.problem, Argument::Diagrams, answer.length());
        if let Some(trace) = answer.witness().and_then(|witness| witness.trace()) {
            assert!(is_exact, "{text}");
            *(if trace.loop_start > 0 { &mut with_stem } else { &mut without_stem }) += 1;
        }
    }
    assert!(with_stem > 10 && without_stem > 10, "{with_stem} {without_stem}");
}
