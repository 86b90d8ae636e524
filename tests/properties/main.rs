//! Seeded random queries, held against brute force. `PROPTEST_CASES` runs more of them.

mod automata;
mod circuits;
mod commands;
mod formulas;
mod generators;
mod laps;
mod larger;
mod oracle;
mod prefixes;
mod random;

use minlasso::{Answer, Engine, Options, Query, Solver, Status};
use proptest::test_runner::{Config, RngSeed};

fn config(cases: u32) -> Config {
    let cases =
        std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2019),
        failure_persistence: None,
        max_global_rejects: 1 << 20,
        ..Config::default()
    }
}

/// The graph engine, both together, and the SAT engine on every solver.
fn setups() -> Vec<Options> {
    let solvers = [Solver::default(), Solver::Varisat, Solver::Splr];
    let sat = solvers.map(|solver| Options::new().engine(Engine::Sat).solver(solver));
    [Options::new().engine(Engine::Graph), Options::new().threads(1)]
        .into_iter()
        .chain(sat)
        .collect()
}

fn solve(query: &Query) -> Answer {
    query.solve(&Options::new()).unwrap()
}

/// Checks every setup against `least`, which brute force found among the lengths up to `searched`,
/// and beyond those against the graph engine.
fn assert_engines_agree(query: &Query, least: Option<usize>, searched: usize) {
    let limit = searched + 4;
    let exact = query.solve(&Options::new().engine(Engine::Graph)).unwrap();
    assert_ne!(exact.status(), Status::Undecided);
    assert_eq!(exact.length().filter(|&length| length <= searched), least);
    for options in setups() {
        let answer = query.solve(&options.clone().max_length(limit)).unwrap();
        match exact.length() {
            Some(length) if length <= limit => assert_eq!(
                (answer.status(), answer.length()),
                (Status::Shortest, Some(length)),
                "{options:?}"
            ),
            None if answer.status() == Status::None => {}
            _ => assert_eq!(
                (answer.status(), answer.lower_bound()),
                (Status::Undecided, Some(limit + 1)),
                "{options:?}"
            ),
        }
    }
}
