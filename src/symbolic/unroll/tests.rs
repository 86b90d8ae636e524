//! Both encodings of a closed transition system against brute force.

use super::unrolling::Unrolling;
use crate::check;
use crate::model::problem::Problem;
use crate::model::witness::Trace;
use crate::sat::Solver;
use crate::symbolic::samples::{Sample, unlimited};

/// Asks one solver for lassos of these lengths, and replays each that it finds.
fn has_lassos(problem: &Problem, mut unrolling: Unrolling, bounds: &[usize]) -> Vec<bool> {
    let meter = unlimited();
    let mut solver = Solver::default().start(&meter, None);
    let has_lasso = |&bound: &usize| {
        let active = unrolling.cnf().fresh();
        unrolling.close(bound, active).unwrap();
        let trace = unrolling.solve(solver.as_mut(), bound, &[active], &mut drop).unwrap();
        unrolling.cnf().clause([!active]);
        trace.map(|trace| check::replay(problem, &trace.into()).unwrap()).is_some()
    };
    bounds.iter().map(has_lasso).collect()
}

#[test]
fn lassos_begin_at_the_shortest_length() {
    let mut random = fastrand::Rng::with_seed(2006);
    let mut long = 0;
    for case in 0..300 {
        let sample = Sample::new(&mut random);
        let problem = sample.problem();
        let shortest = sample.shortest_lasso();
        let length = shortest.unwrap_or(4);
        let bounds = [length + 2, length - 1, length];
        let expected = [shortest.is_some(), false, shortest.is_some()];
        let unrollings =
            [Unrolling::new(&problem, &unlimited()), Unrolling::reduced(&problem, &unlimited())];
        for unrolling in unrollings {
            assert_eq!(has_lassos(&problem, unrolling.unwrap(), &bounds), expected, "case {case}");
        }
        long += usize::from(length > 4);
    }
    assert!(long > 20, "{long}");
}

/// Without compassion and open parts, nothing can be wrong with a continued lasso.
#[test]
fn continued_lassos_replay() {
    let mut random = fastrand::Rng::with_seed(1980);
    let mut continued = 0;
    for case in 0..400 {
        let mut sample = Sample::new(&mut random);
        sample.system.compassion.clear();
        let problem = sample.problem();
        let mut unrolling = Unrolling::reduced(&problem, &unlimited()).unwrap();
        let mut solver = Solver::default().start(&unlimited(), None);
        let active = unrolling.cnf().fresh();
        let bound = 1 + case % 4;
        unrolling.close(bound, active).unwrap();
        let propose = &mut |trace: Trace| {
            assert!(trace.len() > bound && Some(trace.len()) >= sample.shortest_lasso());
            assert_eq!(check::replay(&problem, &trace.into()), Ok(()), "case {case}");
            continued += 1;
        };
        unrolling.solve(solver.as_mut(), bound, &[active], propose).unwrap();
    }
    assert!(continued > 50, "{continued}");
}
