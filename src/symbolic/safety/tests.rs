//! The searches and the encoding against breadth-first search.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::encoding::PrefixEncoding;
use super::question::Stimulus;
use super::searches::{search_by_induction, search_by_unrolling};
use crate::sat::Solver;
use crate::symbolic::samples::{Record, Sample, unlimited};

fn is_bad(sample: &Sample, row: u32) -> bool {
    sample.system.bad.as_ref().is_none_or(|bad| sample.holds(bad.guard, row))
}

fn shortest(sample: &Sample) -> Option<usize> {
    let mut states: BTreeSet<_> = sample.initial_states().into_iter().collect();
    for length in 1.. {
        let rows: Vec<_> = states.iter().flat_map(|&state| sample.rows(state)).collect();
        let known = states.len();
        if rows.iter().any(|&row| is_bad(sample, row)) {
            return Some(length);
        }
        states.extend(rows.into_iter().filter_map(|row| sample.successor(row)));
        if states.len() == known {
            break;
        }
    }
    None
}

/// The length of the path, which must be one of the system and bad at its last step only.
fn replay(sample: &Sample, stimulus: &Stimulus) -> usize {
    let mut state = stimulus.start.iter().map(|latch| 1 << latch).sum();
    assert!(sample.initial_states().contains(&state));
    for (step, free) in stimulus.free.iter().enumerate() {
        let row = Sample::row(state, free);
        assert!(sample.rows(state).contains(&row));
        assert_eq!(is_bad(sample, row), step + 1 == stimulus.free.len());
        if !is_bad(sample, row) {
            state = sample.successor(row).unwrap();
        }
    }
    stimulus.free.len()
}

/// Runs the test on random systems, of which many have no path and some only long ones.
fn on_samples(count: usize, test: impl Fn(&Sample, Option<usize>)) {
    let mut random = fastrand::Rng::with_seed(14);
    let mut lengths = Vec::new();
    for _ in 0..count {
        let sample = Sample::new(&mut random);
        lengths.push(shortest(&sample));
        test(&sample, shortest(&sample));
    }
    assert!(lengths.iter().filter(|length| length.is_none()).count() > count / 10);
    assert!(lengths.iter().filter(|&&length| length > Some(4)).count() > count / 50);
}

#[test]
fn induction_decides_and_bounds() {
    on_samples(1000, |sample, shortest| {
        let record = Record::default();
        let logic = Arc::new(sample.logic.clone());
        let found = search_by_induction(&logic, &sample.system, &unlimited(), &record).unwrap();
        assert_eq!(record.is_refuted.get(), shortest.is_none());
        assert_eq!(found.map(|stimulus| replay(sample, &stimulus)).is_some(), shortest.is_some());
        assert!(shortest.is_none_or(|length| record.lower.get() <= length));
    });
}

#[test]
fn unrolling_finds_the_shortest() {
    on_samples(400, |sample, shortest| {
        let record = Record { ceiling: Some(66), ..Record::default() };
        let logic = Arc::new(sample.logic.clone());
        let meter = unlimited();
        let solver = Solver::default().start(&meter, None);
        let found =
            search_by_unrolling(&logic, &sample.system, solver, &meter, &record, &|_, _| {});
        assert_eq!(found.unwrap().map(|stimulus| replay(sample, &stimulus)), shortest);
        assert!(shortest.is_none() || !record.is_refuted.get());
        assert!(shortest.is_none_or(|length| record.lower.get().max(1) == length));
    });
}

#[test]
fn encoding_has_a_model_from_the_shortest_length_on() {
    on_samples(400, |sample, shortest| {
        let logic = Arc::new(sample.logic.clone());
        let meter = unlimited();
        let length = shortest.unwrap_or(5);
        for bound in [length - 1, length, length + 3] {
            let mut encoding = PrefixEncoding::new(&logic, &sample.system, bound, &meter).unwrap();
            let mut solver = Solver::default().start(&meter, None);
            solver.load(encoding.cnf(), &meter).unwrap();
            let has_model = solver.solve(&[]).unwrap();
            assert_eq!(has_model, shortest.is_some_and(|length| length <= bound));
            if has_model {
                let stimulus = encoding.stimulus(&mut |literal| solver.holds(literal));
                assert!(replay(sample, &stimulus) <= bound);
            }
        }
    });
}
