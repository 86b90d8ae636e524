//! Automata whose runs need many laps of a short cycle.

use itertools::Itertools;
use minlasso::{Input, Measure, Request};

use crate::setups;

/// A path of `stem` states into a ring of `cycle` states, reading `a` and `!a` in turn.
fn long_run(
    stem: usize,
    cycle: usize,
    acceptance: &str,
    marks: impl Fn(usize) -> &'static str,
) -> Input {
    let state = |state: usize| {
        format!(
            "State: {state} [{}0] {} {{{}}}",
            ["", "!"][state % 2],
            if state + 1 == stem + cycle { stem } else { state + 1 },
            marks(state)
        )
    };
    Input::bytes(
        "laps.hoa",
        format!(
            "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 3 {acceptance} --BODY-- {} --END--",
            (0..stem + cycle).map(state).join("\n")
        ),
    )
}

fn assert_length(request: Request, expected: usize) {
    let query = request.query().unwrap();
    for options in setups() {
        assert_eq!(query.solve(&options).unwrap().length(), Some(expected), "{options:?}");
    }
}

#[test]
fn many_laps_in_the_stem_and_in_the_cycle() {
    let marks = |state| match state {
        7 => "2",
        25 => "0",
        40 => "1",
        _ => "",
    };
    for acceptance in ["t", "Inf(0)", "Fin(2)", "Inf(0) & Inf(1)", "Fin(2) & (Fin(0) | Inf(1))"] {
        let automaton = long_run(20, 22, acceptance, marks);
        assert_length(Request::new().part(automaton.clone()), 2);
        assert_length(Request::new().part(automaton).measure(Measure::Run), 42);
    }
}

#[test]
fn many_laps_before_an_automaton_rejects() {
    let alternates = || Request::new().ltl("a & G(a <-> X !a)");
    assert_length(
        alternates().rejecting(long_run(
            30,
            32,
            "Inf(0)",
            |state| if state < 30 { "0" } else { "" },
        )),
        2,
    );
    let accepted = alternates()
        .rejecting(long_run(30, 32, "Inf(0)", |state| if state == 61 { "0" } else { "" }))
        .query()
        .unwrap();
    for options in setups() {
        assert_eq!(accepted.solve(&options.max_length(4)).unwrap().length(), None);
    }
}

#[test]
fn deep_past_settles_only_after_many_laps() {
    assert_length(Request::new().ltl(format!("G a & F({} a) & X !Y Y a", "Y ".repeat(25))), 1);
    assert_length(
        Request::new().ltl("a & G(a <-> X !a) & F(!a & O(a & Y O(!a & Y O(a & Y O !a))))"),
        2,
    );
}
