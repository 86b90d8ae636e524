//! Automata and systems under every measure, with and without alternation.

use minlasso::{Input, Measure, Objective, Request, Status};
use proptest::prelude::*;

use crate::oracle::{Automaton, Word, least, searched, words};
use crate::random::automata;
use crate::{assert_engines_agree, config, setups};

pub fn measure() -> impl Strategy<Value = Measure> {
    prop::sample::select(vec![Measure::Word, Measure::Lasso, Measure::Run])
}

pub fn reads(automaton: &Automaton, closed: bool, word: &Word) -> bool {
    if closed { automaton.closes(word) } else { automaton.accepts(word) }
}

pub fn is_lasso(system: &Automaton, automaton: &Automaton, measure: Measure, word: &Word) -> bool {
    reads(system, measure != Measure::Word, word) && reads(automaton, measure == Measure::Run, word)
}

#[test]
fn an_alternating_automaton_that_always_loses_is_empty() {
    // So many choices between groups make far too many profiles to list.
    let state = |state: usize| {
        let group = |step: usize| format!("{}&{}", (state + step) % 40, (3 * state + step) % 40);
        format!(
            "State: {state} [0] {} {{0}} [1] {} {{0}} [t] {} {{0}}\n",
            group(1),
            group(2),
            group(7)
        )
    };
    let body: String = (0..40).map(state).collect();
    for condition in ["f", "Fin(0) & f", "Fin(0)", "Inf(1)"] {
        let head = format!("HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 2 {condition}");
        let input = Input::bytes("lost.hoa", format!("{head} --BODY-- {body} --END--"));
        let query = Request::new().part(input).query().unwrap();
        for options in setups() {
            assert_eq!(query.solve(&options).unwrap().status(), Status::None, "{condition}");
        }
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn one_automaton([a] in automata([1]), measure in measure()) {
        let query = Request::new().part(a.input()).measure(measure).query()?;
        assert_engines_agree(&query, least(a.width, |word| reads(&a, measure == Measure::Run, word)), searched(a.width));
    }

    #[test]
    fn fair_system_and_automaton([system, a] in automata([1, 1]), measure in measure()) {
        let query = Request::new().system(system.input()).part(a.input()).measure(measure).query()?;
        assert_engines_agree(&query, least(a.width, |word| is_lasso(&system, &a, measure, word)), searched(a.width));
    }

    #[test]
    fn two_systems([one, other] in automata([1, 1])) {
        let query = Request::new().system(one.input()).system(other.input()).query()?;
        assert_engines_agree(&query, least(one.width, |word| one.closes(word) && other.closes(word)), searched(one.width));
    }

    #[test]
    fn alternating_automaton([a] in automata([2])) {
        assert_engines_agree(&Request::new().part(a.input()).query()?, least(a.width, |word| a.accepts(word)), searched(a.width));
    }

    #[test]
    fn one_language_outside_another([a, b] in prop_oneof![automata([1, 1]), automata([1, 2])], closed in any::<bool>()) {
        let request = if closed { Request::new().system(a.input()) } else { Request::new().part(a.input()) };
        let expected = least(a.width, |word| reads(&a, closed, word) && !b.accepts(word));
        assert_engines_agree(&request.rejecting(b.input()).query()?, expected, searched(a.width));
    }

    #[test]
    fn shortest_cycle([system, a] in automata([1, 1]), measure in measure()) {
        let query = Request::new().system(system.input()).part(a.input()).measure(measure).minimize(Objective::Cycle).query()?;
        let found = words(a.width).filter(|word| is_lasso(&system, &a, measure, word)).map(|word| word.letters.len() - word.loop_start).min();
        let answers: Vec<_> = setups().iter().map(|options| query.solve(options).unwrap()).collect();
        for answer in &answers {
            let cycle = answer.lasso().map(|lasso| lasso.cycle().len());
            prop_assert_ne!(answer.status(), Status::Undecided);
            prop_assert_eq!(cycle, answers[0].lower_bound());
            // A shorter cycle may need a longer stem than brute force tries.
            prop_assert!(found.is_none() || cycle.is_some() && cycle <= found);
        }
    }

    #[test]
    fn shortest_cycle_outside_a_language([a, b] in automata([1, 2])) {
        let query = Request::new().part(a.input()).rejecting(b.input()).minimize(Objective::Cycle).query()?;
        let found = words(a.width).filter(|word| a.accepts(word) && !b.accepts(word)).map(|word| word.letters.len() - word.loop_start).min();
        let answer = crate::solve(&query);
        prop_assert_ne!(answer.status(), Status::Undecided);
        prop_assert!(found.is_none() || answer.lasso().is_some() && answer.lower_bound() <= found);
    }
}
