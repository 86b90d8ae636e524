//! The two engines against each other, at sizes where brute force ends and the graph engine's
//! budgets, refreshes and fallbacks begin.

use itertools::Itertools;
use minlasso::{Engine, Input, Measure, Objective, Options, Request, Status};
use proptest::prelude::*;

use crate::automata::measure;
use crate::config;

const CONDITIONS: [&str; 7] = [
    "t",
    "Inf(0)",
    "Inf(0)",
    "Fin(0)",
    "Inf(0) & Inf(1) & Inf(2)",
    "(Fin(0) | Inf(1)) & (Fin(2) | Inf(3))",
    "Fin(0) & Inf(1) | Inf(2) & Inf(3)",
];

/// Edges mostly lead to nearby states, so that paths are long. Each guard has so many literals.
fn automaton(random: &mut fastrand::Rng, states: usize, width: usize, literals: usize) -> Input {
    let names = (0..width).map(|proposition| format!("\"p{proposition}\"")).join(" ");
    let mut text = format!(
        "HOA: v1 Start: 0 AP: {width} {names} Acceptance: 4 {} --BODY--",
        CONDITIONS[random.usize(..CONDITIONS.len())]
    );
    for state in 0..states {
        text += &format!("\nState: {state}");
        for _ in 0..random.usize(2..4) {
            let guard = (0..literals)
                .map(|_| format!("{}{}", ["", "!"][random.usize(..2)], random.usize(..width)))
                .join("&");
            let target = if random.u8(..20) == 0 {
                random.usize(..states)
            } else {
                (state + [1, 1, 2, 3, states - 1, states - 3][random.usize(..6)]) % states
            };
            text += &format!(
                " [{guard}] {target} {{{}}}",
                (0..4).filter(|_| random.u8(..6) == 0).join(" ")
            );
        }
    }
    Input::bytes("larger.hoa", text + " --END--")
}

fn assert_agreement(request: Request, limit: usize) {
    let query = request.query().unwrap();
    let [graph, sat] = [Engine::Graph, Engine::Sat]
        .map(|engine| query.solve(&Options::new().engine(engine).max_length(limit)).unwrap());
    // An empty language may or may not be noticed before the limit is reached.
    let bound = |answer: &minlasso::Answer| {
        (answer.lower_bound().unwrap_or(limit + 1), answer.status() == Status::Shortest)
    };
    assert_eq!(bound(&graph), bound(&sat));
    assert!(bound(&graph).1 || bound(&graph).0 == limit + 1);
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn one_automaton(seed in any::<u64>(), states in 10..40usize, (width, literals) in prop_oneof![Just((2, 2)), Just((3, 2)), Just((16, 5))], measure in measure()) {
        let input = automaton(&mut fastrand::Rng::with_seed(seed), states, width, literals);
        assert_agreement(Request::new().part(input).measure(measure), 8);
    }

    #[test]
    fn system_and_automaton(seed in any::<u64>(), states in 20..80usize, closed in any::<bool>(), cycle in any::<bool>()) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let request = Request::new().system(automaton(random, states, 2, 1)).part(automaton(random, 5, 2, 1));
        let request = request.measure(if closed { Measure::Run } else { Measure::Lasso });
        if cycle { assert_agreement(request.minimize(Objective::Cycle), 4) } else { assert_agreement(request, 14) }
    }

    #[test]
    fn inclusion(seed in any::<u64>(), states in 6..14usize) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let request = Request::new().part(automaton(random, states, 2, 2)).rejecting(automaton(random, states, 1, 1));
        assert_agreement(request.clone(), 7);
        let query = request.query()?;
        let [free, bounded] = [Options::new(), Options::new().max_length(7)].map(|options| query.solve(&options.engine(Engine::Graph)).unwrap());
        prop_assert_eq!(free.length().filter(|&length| length <= 7), bounded.length().filter(|&length| length <= 7));
    }
}
