//! Each argument against brute force. In a whole search the other engines mostly answer first.

use super::decide::{Argument, decide};
use crate::check;
use crate::model::problem::Problem;
use crate::symbolic::samples::{Record, Sample, unlimited};
use crate::{Engine, Input, Options, Request, Status};

/// Whether the argument refutes the problem. If not, it must give a lasso that replays.
fn refutes(problem: &Problem, argument: Argument) -> bool {
    let record = Record::default();
    decide(problem, argument, &unlimited(), &record, &|_| true).unwrap();
    let witnesses = record.witnesses.take();
    for witness in &witnesses {
        check::replay(problem, witness).unwrap();
    }
    let needs_edges =
        problem.parts.iter().any(|part| part.closed && part.name.contains("automaton"));
    assert_eq!(witnesses.is_empty(), record.is_refuted.get() || needs_edges);
    record.is_refuted.get()
}

fn agrees_on_systems(argument: Argument) {
    let mut random = fastrand::Rng::with_seed(2012);
    let mut empty = 0;
    for case in 0..150 {
        let sample = Sample::new(&mut random);
        let is_empty = sample.shortest_lasso().is_none();
        assert_eq!(refutes(&sample.problem(), argument), is_empty, "case {case}");
        empty += usize::from(is_empty);
    }
    assert!((30..120).contains(&empty), "{empty}");
}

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
    let circuit = "aag 4 1 2 0 1 0 1 0 1\n2\n4 2 4\n6 7\n9\n4\n8 6 2\ni0 a\nl0 b\n";
    let systems = [("automaton", automaton), ("circuit", circuit)];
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
        assert_eq!(refutes(&query.problem, argument), is_empty, "{text}, case {case}");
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
