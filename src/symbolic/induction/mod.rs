//! Proves that circuits and formulas have no lasso, where no product can be built.
//!
//! If no path meets all recurring conditions more than k times, none meets them for ever
//! (k-liveness, Claessen and Sörensson 2012). That is a safety property, and IC3 (Bradley 2011)
//! looks for an inductive invariant that proves it, for k = 0, 1, 2 and so on.

mod ic3;
mod system;
mod transition;

use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::model::problem::Problem;
use crate::sat::Solver;
use ic3::Ic3;
use system::System;

/// True once it has proved that there is no lasso. If there is one, the rounds rise until
/// `may_try` or the meter ends them.
pub fn proves_none(
    problem: &Problem,
    solver: &Solver,
    meter: &Meter,
    may_try: impl Fn(usize) -> bool,
) -> Result<bool> {
    let system = System::new(problem);
    let mut search = Ic3::new(&system, solver, meter)?;
    for _ in (0..).take_while(|&rounds| may_try(rounds)) {
        if search.bounds_rounds()? {
            return search.check_invariant(&system, solver).map(|()| true);
        }
        search.allow_another_round();
    }
    Ok(false)
}

/// In a whole search the other engines mostly answer first, so induction is tested alone too.
#[cfg(test)]
mod tests {
    use crate::{Engine, Input, Options, Request, Solver, Status};

    fn formula(random: &mut fastrand::Rng, depth: u32) -> String {
        let operand = |random: &mut fastrand::Rng| formula(random, depth - 1);
        match (depth, random.u8(..3)) {
            (0, _) => ["a", "b", "!a", "!b"][random.usize(..4)].into(),
            (_, 0) => format!("{} {}", char::from(b"!XFGYZOH"[random.usize(..8)]), operand(random)),
            _ => format!(
                "({} {} {})",
                operand(random),
                char::from(b"&&|^URST"[random.usize(..8)]),
                operand(random)
            ),
        }
    }

    #[test]
    fn proves_none_exactly_where_the_product_is_empty() {
        let systems = [
            "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 1 [!1] 0 State: 1 [1] 2 {0} State: 2 [!0] 0 --END--",
            "aag 4 1 2 0 1 0 1 0 1\n2\n4 2 4\n6 7\n9\n4\n8 6 2\ni0 a\nl0 b\n",
        ];
        let (mut random, mut empty) = (fastrand::Rng::with_seed(2011), 0);
        for case in 0..240 {
            let text = format!(
                "{} & G {} & G F {}",
                formula(&mut random, 2),
                formula(&mut random, 2),
                formula(&mut random, 1)
            );
            let system = systems.get(case % 3).map(|text| Input::bytes("system", text));
            let query = system
                .into_iter()
                .fold(Request::new().ltl(&text), Request::system)
                .query()
                .unwrap();
            let is_empty = query.solve(&Options::new().engine(Engine::Graph)).unwrap().status()
                == Status::None;
            let solver = [Solver::default(), Solver::Varisat][case % 2].clone();
            let proved =
                super::proves_none(&query.problem, &solver, &Options::new().meter(), |rounds| {
                    rounds <= 6
                });
            assert_eq!(proved.unwrap(), is_empty, "{text}, case {case}");
            empty += usize::from(is_empty);
        }
        assert!((40..200).contains(&empty), "{empty}");
    }
}
