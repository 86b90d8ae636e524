//! Kupferman and Sheinvald-Faragy, Theorem 5: the word spells a path, n bits a vertex, and a
//! binary counter waits for each vertex in turn.
//!
//! The proposition `first` marks the first bit of each vertex. Without it a cycle could be out of
//! step with the vertices, and a de Bruijn sequence of length 2^n would spell all of them.

use itertools::Itertools;

use super::hamiltonian::hamiltonian_cycle;
use super::instance::{File, Instance, check_size};
use super::manifest::Guarantee;
use super::saved_lasso::{SavedLasso, binary};
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Variable};
use crate::model::Named;
use crate::model::concurrent::{Component, Concurrent, Move};
use crate::model::logic::{Gate, Guard, Logic};
use crate::model::source::SuccinctGraph;
use crate::model::system::Design;

const MOST_BITS: usize = 24;

/// The graph that a circuit without latches describes.
pub fn of_design(name: &str, design: &Named<Design>) -> Result<SuccinctGraph> {
    let circuit = &design.content.system;
    let bits = design.names.len() / 2;
    match &circuit.outputs[..] {
        [output]
            if circuit.latches.is_empty()
                && circuit.invariants.is_empty()
                && (1..=MOST_BITS).contains(&bits)
                && 2 * bits == design.names.len() =>
        {
            Ok(of_guard(bits, &design.logic, output.guard))
        }
        _ => Err(Error::in_file(
            name,
            format!(
                "expected no latches or constraints, one output, and 2n inputs with n from 1 to {MOST_BITS}"
            ),
        )),
    }
}

/// A circuit that lists these edges.
pub fn of_edges(bits: usize, edges: &[Vec<usize>]) -> SuccinctGraph {
    let mut logic = Logic::default();
    let cubes = edges
        .iter()
        .map(|edge| logic.code(Variable::FIRST, 2 * bits as u32, edge[0] | edge[1] << bits))
        .collect_vec();
    let any = logic.any(cubes);
    of_guard(bits, &logic, any)
}

/// The gates below `output`, numbered as in AIGER.
fn of_guard(bits: usize, logic: &Logic, output: Guard) -> SuccinctGraph {
    let mut literals = vec![0; logic.len()];
    let mut gates = Vec::new();
    let literal =
        |literals: &[usize], guard: Guard| literals[guard.gate()] + usize::from(guard.is_negated());
    for guard in logic.cone([output]) {
        literals[guard.gate()] = match logic.gate(guard) {
            Gate::False => 0,
            Gate::Variable(input) => 2 * (input.index() + 1),
            Gate::And(a, b) => {
                gates.push([literal(&literals, a), literal(&literals, b)]);
                2 * (2 * bits + gates.len())
            }
        };
    }
    SuccinctGraph { bits, gates, output: literal(&literals, output) }
}

struct Builder {
    logic: Logic,
    automaton: Concurrent,
}

impl Builder {
    /// Adds a component that starts in its first state, and gives "is in it" for each state.
    fn component(&mut self, name: String, states: usize) -> Vec<Guard> {
        let index = self.automaton.components.len();
        let first = self.automaton.states.len() as u32;
        self.automaton.components.push(Component { name, initial: vec![first], moves: Vec::new() });
        self.automaton.states.extend((0..states).map(|state| (index, format!("s{state}"))));
        (first..first + states as u32)
            .map(|state| self.logic.variable(self.automaton.first_variable.plus(state)))
            .collect()
    }

    /// Adds so many components with two states, and gives each one's index and value.
    fn register(&mut self, name: &str, bits: usize) -> Vec<(usize, Guard)> {
        (0..bits)
            .map(|bit| {
                (self.automaton.components.len(), self.component(format!("{name}{bit}"), 2)[1])
            })
            .collect()
    }

    /// Makes a bit of a register take this value at each step.
    fn assign(&mut self, (component, _): (usize, Guard), next: Guard) {
        let component = &mut self.automaton.components[component];
        let first = component.initial[0];
        let moves = (0..2).cartesian_product(0..2).map(|(from, to)| Move {
            source: first + from,
            guard: next.negated_if(to == 0),
            target: first + to,
        });
        component.moves.extend(moves);
    }
}

/// The instance for this source problem.
pub fn reduce(graph: &SuccinctGraph) -> Result<Instance> {
    let bits = graph.bits;
    check_size(&[graph.gates.len() + 12 * bits])?;
    let mut builder = Builder {
        logic: Logic::default(),
        automaton: Concurrent { first_variable: Variable::at(2), ..Concurrent::default() },
    };
    let [x, first] = [0, 1].map(|variable| builder.logic.variable(Variable::at(variable)));
    let phases = builder.component("phase".into(), bits);
    let previous = builder.register("previous", bits);
    let current = builder.register("current", bits - 1);
    let counter = builder.register("counter", bits);
    let started = builder.register("started", 1)[0];
    let wrapped = builder.register("wrapped", 1)[0];
    let ends = phases[bits - 1];
    let vertex = current.iter().map(|&(_, bit)| bit).chain([x]).collect_vec();
    let inputs = previous.iter().map(|&(_, bit)| bit).chain(vertex.iter().copied());
    let is_edge = graph
        .edge(&mut builder.logic, inputs)
        .ok_or_else(|| Error::Internal("the gates of a circuit are out of order".into()))?;
    let may_end = builder.logic.or(!started.1, is_edge);
    for phase in 0..bits {
        let guard = builder.logic.and(
            first.negated_if(phase > 0),
            if phase + 1 == bits { may_end } else { Guard::TRUE },
        );
        builder.automaton.components[0].moves.push(Move {
            source: phase as u32,
            guard,
            target: ((phase + 1) % bits) as u32,
        });
    }
    let updates = current
        .iter()
        .zip(&phases)
        .map(|(&bit, &phase)| (bit, phase, x))
        .chain(previous.iter().zip(&vertex).map(|(&bit, &value)| (bit, ends, value)));
    for (bit, when, value) in updates.chain([(started, ends, Guard::TRUE)]) {
        let next = builder.logic.choose(when, value, bit.1);
        builder.assign(bit, next);
    }
    let matches = counter
        .iter()
        .zip(&vertex)
        .map(|(&(_, awaited), &bit)| builder.logic.equal(awaited, bit))
        .collect_vec();
    let mut carry = builder.logic.all(matches.into_iter().chain([ends]));
    for bit in counter {
        let sum = !builder.logic.equal(bit.1, carry);
        builder.assign(bit, sum);
        carry = builder.logic.and(carry, bit.1);
    }
    builder.assign(wrapped, carry);
    builder.automaton.accepting = wrapped.1;
    let named = Named {
        logic: builder.logic,
        names: vec!["x".into(), "first".into()],
        content: builder.automaton,
    };
    let guarantee =
        Guarantee::between("the graph has a Hamiltonian cycle", bits << bits, bits << bits);
    Ok(Instance {
        files: vec![("automaton.json".into(), File::Concurrent(named))],
        arguments: vec!["automaton.json".into()],
        guarantee,
    })
}

/// What the lasso stands for in the source problem, or why that is no solution.
pub fn explain(graph: &SuccinctGraph, lasso: &SavedLasso) -> std::result::Result<String, String> {
    let bits = Some(graph.bits)
        .filter(|bits| (1..=MOST_BITS).contains(bits))
        .ok_or("the manifest's circuit has no valid number of bits")?;
    let blocks = lasso
        .cycle()
        .filter(|&step| lasso.holds("first", step))
        .map(|step| lasso.values("x", step, bits))
        .collect_vec();
    let is_edge = |(source, target): (&Vec<bool>, &Vec<bool>)| {
        graph.edge(
            &mut Logic::default(),
            source.iter().chain(target).map(|&bit| Guard::constant(bit)),
        ) == Some(Guard::TRUE)
    };
    let vertices = blocks.iter().map(|block| binary(block.iter().copied())).collect_vec();
    hamiltonian_cycle(
        &vertices,
        1 << bits,
        blocks.iter().circular_tuple_windows().all(is_edge),
        &|vertex| vertex.to_string(),
    )
}
