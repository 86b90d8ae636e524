//! Validates an AIGER witness by simulation.

use itertools::Itertools;

use super::validity::{End, Judged, Validity, misfit};
use crate::base::bits::{Bits, Letter};
use crate::base::error::Result;
use crate::check;
use crate::check::simulation::Moment;
use crate::model::claim::Stimulus;
use crate::model::logic::{Gate, Logic};
use crate::model::problem::{Body, Goal, Problem};
use crate::model::system::TransitionSystem;
use crate::model::witness::{Path, Run};

/// Whether the witness is a lasso of the problem or, if it is finite, a prefix.
pub fn validate(problem: &Problem, stimulus: &Stimulus) -> Result<Validity> {
    let (index, circuit) = only_circuit(problem)?;
    let name = &problem.parts[index].name;
    let (letters, states) = match simulate(&problem.logic, circuit, stimulus) {
        Ok(simulated) => simulated,
        Err(cause) => return Ok(Validity::Invalid(format!("{name}: {cause}"))),
    };
    // The witness names one run, and that must hold even where the measure asks only for the word.
    let mut closed = problem.clone();
    closed.parts[index].closed = true;
    closed.goal = if stimulus.is_finite { Goal::Prefix } else { Goal::Lasso };
    let mut path = Path { letters, runs: vec![Run::Free; problem.parts.len()] };
    path.runs[index] = Run::Latches { start: states[0].clone(), choices: Vec::new() };

    // The last loop start that works gives the shortest cycle, and the first gives the best reason.
    let length = path.len();
    let repeated = (0..length).rev().filter(|&step| states[step] == states[length]);
    let ends =
        if stimulus.is_finite { vec![End::Stops] } else { repeated.map(End::LoopsTo).collect() };
    let last = length - 1;
    let mut cause =
        format!("{name}: step {last}: the latches after it equal those of no earlier step");
    for end in ends {
        if let Err(failure) = check::replay(&closed, &end.witness(path.clone())) {
            cause = failure;
            continue;
        }
        if !problem.parts[index].closed {
            path.runs[index] = Run::Free;
        }
        return Ok(Validity::Valid(end.witness(path)));
    }
    Ok(Validity::Invalid(cause))
}

/// The circuit with the index of its part. The witness must decide all of every letter and run.
fn only_circuit(problem: &Problem) -> Result<(usize, &TransitionSystem)> {
    let circuits = problem.parts.iter().enumerate().filter_map(|(index, part)| match &part.body {
        Body::System(circuit) if circuit.choices.is_empty() => Some((index, &**circuit)),
        _ => None,
    });
    let (index, circuit) =
        circuits.exactly_one().map_err(|_| misfit("an AIGER witness needs exactly one circuit"))?;
    if problem.parts.iter().filter(|part| part.closed).count() > 1
        || problem.alphabet.width() as usize != circuit.inputs.len() + circuit.observed.len()
    {
        return Err(misfit(
            "an AIGER witness speaks of its circuit alone, but there is another system or closed part",
        ));
    }
    Ok((index, circuit))
}

/// The letter of each step, and the latches before each step and after the last.
fn simulate(
    logic: &Logic,
    circuit: &TransitionSystem,
    stimulus: &Stimulus,
) -> Judged<(Vec<Letter>, Vec<Bits>)> {
    let wrong_count = |step: usize, what: &str, given: usize, needed: usize| {
        Err(format!("step {step}: the witness has {given} {what}, and the circuit {needed}"))
    };
    if stimulus.latches.len() != circuit.latches.len() {
        return wrong_count(0, "latches", stimulus.latches.len(), circuit.latches.len());
    } else if stimulus.inputs.is_empty() {
        return Err("the witness has no step".into());
    }
    // An `x` is the reset value, or 0 for a latch that has none.
    let given = stimulus.latches.iter().zip(&circuit.latches);
    let start = (0..).zip(given).filter(|(_, (value, latch))| value.or(latch.reset) == Some(true));
    let mut states = vec![start.map(|(index, _)| index).collect::<Bits>()];
    let mut letters = Vec::new();
    for (step, inputs) in stimulus.inputs.iter().enumerate() {
        if inputs.len() != circuit.inputs.len() {
            return wrong_count(step, "inputs", inputs.len(), circuit.inputs.len());
        }
        let moment = moment(logic, circuit, states[step].clone(), inputs);
        if let Some(broken) = moment.first_false(logic, circuit, &circuit.invariants) {
            return Err(format!("step {step}: {} does not hold", broken.name));
        }
        states.push(moment.next_latches(logic, circuit));
        letters.push(moment.letter);
    }
    Ok((letters, states))
}

/// The step with these latches and inputs. Its letter has the atoms that then hold.
fn moment(logic: &Logic, circuit: &TransitionSystem, latches: Bits, inputs: &[bool]) -> Moment {
    let mut moment = Moment { latches, ..Moment::default() };
    for (input, &is_set) in circuit.inputs.iter().zip(inputs) {
        if let (Gate::Variable(variable), true) = (logic.gate(input.guard), is_set) {
            moment.letter.insert(variable);
        }
    }
    let atoms: Letter = {
        let mut now = moment.signals(logic, circuit);
        let holding = circuit.observed.iter().filter(|(_, signal)| now.holds(*signal));
        holding.map(|&(variable, _)| variable).collect()
    };
    moment.letter.add_all(&atoms);
    moment
}
