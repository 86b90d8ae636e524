//! The replay by squaring against the one that goes step by step.

use std::sync::Arc;

use fastrand::Rng;

use super::parts::replay;
use crate::base::bits::{Letter, Marks};
use crate::base::ids::{Id, Mark, State, Variable};
use crate::check::lasso::replay_lasso;
use crate::model::acceptance::Acceptance::{self, Fin, Inf};
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::description::{Description, Item};
use crate::model::formula::{Binary, Formula, Node, Unary};
use crate::model::logic::{Guard, Logic};
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::witness::{CompressedLasso, Run, Trace};

fn letter(random: &mut Rng) -> Letter {
    Variable::first(2).filter(|_| random.bool()).collect()
}

fn description(random: &mut Rng, items: usize, depth: usize) -> Description<Letter> {
    let item = |_| {
        if depth == 0 || random.bool() {
            return Item::Letter(letter(random));
        }
        let items = random.usize(1..3);
        Item::Power(description(random, items, depth - 1), random.u64(2..6))
    };
    Description((0..items).map(item).collect())
}

fn lasso(random: &mut Rng) -> CompressedLasso {
    let items = [random.usize(0..3), random.usize(1..3)];
    let [stem, cycle] = items.map(|items| description(random, items, 2));
    CompressedLasso { stem, cycle, expanded: None }
}

fn guard(random: &mut Rng, logic: &mut Logic) -> Guard {
    logic.variable(Variable::from_raw(random.u32(..2))).negated_if(random.bool())
}

fn automaton(random: &mut Rng, logic: &mut Logic, most_targets: usize) -> Automaton {
    let mut builder = AutomatonBuilder::default();
    builder.start(State::FIRST);
    for source in [0, 0, 0, 1, 1, 1, 2, 2].map(State::from_raw) {
        let targets =
            (0..random.usize(1..=most_targets)).map(|_| State::from_raw(random.u32(..3))).collect();
        let target = builder.group(targets);
        let guard = if random.bool() { Guard::TRUE } else { guard(random, logic) };
        builder.edge(
            source,
            guard,
            target,
            &Mark::first(2).filter(|_| random.u8(..3) == 0).collect(),
        );
    }
    let conditions = [
        Acceptance::all([Inf(Mark::at(0)), Inf(Mark::at(1))]),
        Acceptance::all([Fin(Mark::at(0)), Inf(Mark::at(1))]),
        Acceptance::any([Fin(Mark::at(0)), Inf(Mark::at(1))]),
        Fin(Mark::at(0)),
    ];
    builder.finish(conditions[random.usize(..conditions.len())].clone())
}

fn formula(random: &mut Rng, logic: &mut Logic) -> Formula {
    use {Binary::*, Unary::*};
    let unary = [Not, Next, Finally, Globally, Yesterday, WeakYesterday, Once, Historically];
    let binary = [
        And,
        Or,
        Xor,
        Implies,
        Equivalent,
        Until,
        WeakUntil,
        Release,
        StrongRelease,
        Since,
        Triggered,
    ];
    let mut nodes = vec![Node::Now(guard(random, logic)), Node::Now(guard(random, logic))];
    for last in 1..7 {
        nodes.push(if random.bool() {
            Node::Unary(unary[random.usize(..unary.len())], last)
        } else {
            Node::Binary(binary[random.usize(..binary.len())], random.u32(..last), last)
        });
    }
    Formula { nodes, root: 7 }
}

fn problem(logic: Logic, body: Body, closed: bool) -> Problem {
    let parts = vec![Part { body, ..Part::automaton("part", closed, Automaton::default()) }];
    let alphabet = Default::default();
    Problem { alphabet, logic: Arc::new(logic), variable_count: 2, parts, goal: Goal::Compressed }
}

fn steps_of(lasso: &CompressedLasso) -> Trace {
    let stem = lasso.stem.expanded();
    Trace::new([&stem[..], &lasso.cycle.expanded()].concat(), stem.len(), vec![Run::Free])
}

/// Both replays say the same of so many random open parts, and each verdict is frequent.
fn assert_replays_agree(cases: usize, body: impl Fn(&mut Rng, &mut Logic) -> Body) {
    let random = &mut Rng::with_seed(18);
    let mut valid = 0;
    for _ in 0..cases {
        let mut logic = Logic::default();
        let body = body(random, &mut logic);
        let problem = problem(logic, body, false);
        let lasso = lasso(random);
        let expected = replay_lasso(&problem, &steps_of(&lasso));
        assert_eq!(replay(&problem, &lasso), expected, "{lasso:?} {:?}", problem.parts);
        valid += usize::from(expected.is_ok());
    }
    assert!((cases / 10..cases * 9 / 10).contains(&valid), "{valid} of {cases} are valid");
}

#[test]
fn formulas() {
    assert_replays_agree(1500, |random, logic| Body::Formula(Arc::new(formula(random, logic))));
}

#[test]
fn automata() {
    assert_replays_agree(300, |random, logic| {
        Body::Automaton(Arc::new(automaton(random, logic, 1)))
    });
}

#[test]
fn complements_of_alternating_automata() {
    assert_replays_agree(150, |random, logic| {
        Body::Complement(Arc::new(automaton(random, logic, 2)))
    });
}

/// A closed ring of seven states that reads every letter.
fn ring() -> Problem {
    let mut builder = AutomatonBuilder::default();
    builder.start(State::FIRST);
    for state in 0..7 {
        builder.edge(State::at(state), Guard::TRUE, State::at((state + 1) % 7), &Marks::default());
    }
    problem(Logic::default(), Body::Automaton(Arc::new(builder.finish(Acceptance::TRUE))), true)
}

fn repeated(exponent: u64) -> CompressedLasso {
    let cycle = Description(vec![Item::Power(Description::letter(Letter::default()), exponent)]);
    CompressedLasso { stem: Description(Vec::new()), cycle, expanded: None }
}

#[test]
fn a_closed_part_must_return_after_one_lap_however_long() {
    assert_eq!(replay(&ring(), &repeated(7 << 60)), Ok(()));
    assert!(replay(&ring(), &repeated((7 << 60) + 1)).unwrap_err().contains("back in its state"));
}

#[test]
fn malformed_lassos_are_refused() {
    assert!(replay(&ring(), &repeated(1)).unwrap_err().contains("less than 2"));
    let other_steps = CompressedLasso { expanded: Some(steps_of(&repeated(14))), ..repeated(7) };
    assert!(replay(&ring(), &other_steps).unwrap_err().contains("not those that the powers"));
    let no_run = CompressedLasso { expanded: Some(steps_of(&repeated(7))), ..repeated(7) };
    assert!(replay(&ring(), &no_run).unwrap_err().contains("not of the kind"));
}
