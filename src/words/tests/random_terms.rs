//! Random terms of all operators.

use std::collections::HashSet;
use std::mem::discriminant;

use super::sample::{ASSIGNMENTS, Samples};
use crate::base::bits::IdSet;
use crate::base::watch::Watch;
use crate::model::logic::{Gate, Logic, Valuation};
use crate::model::terms::{Operator, VariableId};
use crate::words::blasting::Blaster;
use crate::words::evaluation::Values;
use crate::words::layout::Layout;

const SEEDS: u64 = 100;
const ATTEMPTS: usize = 150;
/// All but the variables of the state, which are read like the others.
const OPERATORS: usize = 22;

fn samples(seed: u64) -> Samples {
    let mut samples = Samples::new(seed);
    for _ in 0..ATTEMPTS {
        samples.grow();
    }
    samples
}

/// What the evaluator says of all terms under one assignment.
fn evaluated(samples: &Samples, assignment: usize) -> Values {
    let terms = &samples.model.terms;
    let cone = terms.cone(samples.list.iter().map(|sample| sample.term));
    Values::new(terms, &cone, |leaf| match *leaf {
        Operator::Free(VariableId(id)) => Some(samples.list[id].values[assignment].clone()),
        _ => None,
    })
}

#[test]
fn the_evaluator_agrees_with_machine_integers() {
    let mut seen = HashSet::new();
    for seed in 0..SEEDS {
        let samples = samples(seed);
        let terms = &samples.model.terms;
        for assignment in 0..ASSIGNMENTS {
            let values = evaluated(&samples, assignment);
            for sample in &samples.list {
                let expected = &sample.values[assignment];
                let operator = terms.operator(sample.term);
                assert_eq!(values.of(sample.term), Some(expected), "seed {seed}: {operator:?}");
                assert!(terms.sort(sample.term).contains(expected), "seed {seed}: {operator:?}");
                seen.insert(discriminant(operator));
            }
        }
    }
    assert_eq!(seen.len(), OPERATORS);
}

#[test]
fn the_blaster_agrees_with_the_evaluator() {
    let watch = Watch::default();
    for seed in 0..SEEDS {
        let samples = samples(seed);
        let model = &samples.model;
        let mut logic = Logic::default();
        let layout = Layout::new(model, &mut logic).unwrap();
        let roots = samples.list.iter().map(|sample| sample.term);
        let mut blaster =
            Blaster::new(logic, model, &layout.variables, roots.clone(), &watch).unwrap();
        let codes: Vec<_> =
            roots.map(|term| (term, blaster.code(term, model.terms.sort(term)).unwrap())).collect();
        for assignment in 0..ASSIGNMENTS {
            let mut set = IdSet::default();
            for (id, variable) in model.variables.iter().enumerate() {
                let code = variable.sort.encode(&samples.list[id].values[assignment]).unwrap();
                for (&bit, is_set) in layout.variables[id].now.iter().zip(code) {
                    if let (Gate::Variable(variable), true) = (blaster.logic.gate(bit), is_set) {
                        set.insert(variable);
                    }
                }
            }
            let mut gates = Valuation::new(&blaster.logic, |variable| set.contains(variable));
            let values = evaluated(&samples, assignment);
            for (term, bits) in &codes {
                let code: Vec<_> = bits.iter().map(|&bit| gates.holds(bit)).collect();
                let of_gates = model.terms.sort(*term).decode(&code);
                let operator = model.terms.operator(*term);
                assert_eq!(of_gates.as_ref(), values.of(*term), "seed {seed}: {operator:?}");
            }
        }
    }
}
