//! Validates an AIGER witness by simulation.

use itertools::Itertools;

use super::{Validity, misfit};
use crate::base::bits::Bits;
use crate::base::error::Result;
use crate::check::{self, simulation};
use crate::model::claim::Stimulus;
use crate::model::logic::Gate;
use crate::model::problem::{Body, Problem};
use crate::model::witness::{Run, Trace};

pub fn validate(problem: &Problem, witness: &Stimulus) -> Result<Validity> {
    let circuits = problem.parts.iter().filter_map(|part| {
        if let Body::System(circuit) = &part.body { Some((part, circuit)) } else { None }
    });
    let (part, circuit) =
        circuits.exactly_one().map_err(|_| misfit("an AIGER witness needs exactly one circuit"))?;
    if problem.parts.iter().filter(|part| part.closed).count() > 1
        || problem.alphabet.width() as usize != circuit.inputs.len() + circuit.observed.len()
    {
        return Err(misfit(
            "an AIGER witness speaks of its circuit alone, but there is another system or closed part",
        ));
    }
    let invalid = |cause: String| Ok(Validity::Invalid(format!("{}: {cause}", part.name)));
    if witness.latches.len() != circuit.latches.len() {
        return invalid(format!(
            "step 0: the witness has {} latches, and the circuit {}",
            witness.latches.len(),
            circuit.latches.len()
        ));
    }
    let start: Bits =
        witness.latches.iter().positions(|&set| set).map(|latch| latch as u32).collect();
    let (mut states, mut letters) = (vec![start.clone()], Vec::new());
    for (step, inputs) in witness.inputs.iter().enumerate() {
        if inputs.len() != circuit.inputs.len() {
            return invalid(format!(
                "step {step}: the witness has {} inputs, and the circuit {}",
                inputs.len(),
                circuit.inputs.len()
            ));
        }
        let set = circuit
            .inputs
            .iter()
            .zip(inputs)
            .filter(|(_, set)| **set)
            .map(|(input, _)| problem.logic.gate(input.guard));
        let inputs: Bits = set
            .filter_map(
                |gate| if let Gate::Variable(variable) = gate { Some(variable) } else { None },
            )
            .collect();
        let mut moment = simulation::Moment {
            latches: states[step].clone(),
            letter: inputs.clone(),
            ..Default::default()
        };
        let mut now = moment.signals(&problem.logic, circuit);
        let letter = inputs.union(
            &circuit
                .observed
                .iter()
                .filter(|(_, signal)| now.holds(*signal))
                .map(|&(variable, _)| variable)
                .collect(),
        );
        drop(now);
        moment.letter = letter.clone();
        if let Some(broken) = moment.first_false(&problem.logic, circuit, circuit.constraints()) {
            return invalid(format!("step {step}: {} does not hold", broken.name));
        }
        states.push(moment.next_latches(&problem.logic, circuit));
        letters.push(letter);
    }
    let runs = problem
        .parts
        .iter()
        .map(|part| {
            if part.closed {
                Run::Latches { start: start.clone(), choices: Vec::new() }
            } else {
                Run::Free
            }
        })
        .collect_vec();
    let mut cause = format!(
        "{}: step {}: the latches after it equal those of no earlier step",
        part.name,
        letters.len().saturating_sub(1)
    );
    // The last loop start that works gives the shortest cycle, and the first gives the best reason.
    for loop_start in (0..letters.len()).rev().filter(|&step| states[step] == states[letters.len()])
    {
        let trace = Trace::new(letters.clone(), loop_start, runs.clone());
        match check::replay_lasso(problem, &trace) {
            Ok(()) => return Ok(Validity::Valid(trace)),
            Err(failure) => cause = failure,
        }
    }
    Ok(Validity::Invalid(cause))
}
