//! The variables of a circuit's diagrams, and its step as many small functions.
//!
//! A gate whose diagram grows too large is *cut*: a new variable stands for it, and one more
//! function ties that to the gate.

use rustc_hash::FxHashMap;

use super::store::{Function, Manager, Var};
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::{Gate, Guard, Logic};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::proof::{Meaning, Piece};
use crate::symbolic::simplify::split;

/// A gate with more nodes than this is cut.
const LARGEST_GATE: usize = 2_000;

/// A circuit in diagrams.
pub struct Encoding {
    pub manager: Manager,
    pub meanings: FxHashMap<Var, Meaning>,
    /// The present and the next value of each latch.
    pub latches: Vec<[Var; 2]>,
    /// The steps are where all of these hold.
    pub pieces: Vec<(Piece, Function)>,
    pub targets: Vec<Function>,
}

impl Encoding {
    /// The circuit's logic gains the gates of the pieces.
    pub fn new(circuit: &mut Circuit, meter: &Meter) -> Metered<Self> {
        let constraints = split(&mut circuit.logic, &circuit.constraints);
        let mut encoding = Self {
            manager: Manager::new(meter),
            meanings: FxHashMap::default(),
            latches: Vec::new(),
            pieces: Vec::new(),
            targets: Vec::new(),
        };
        let variables = encoding.add_variables(circuit);
        let nexts = circuit.latches.iter().map(|latch| latch.next);
        let roots: Vec<_> =
            nexts.chain(constraints.iter().chain(&circuit.targets).copied()).collect();
        let mut functions = encoding.functions_of(&circuit.logic, &roots, &variables)?.into_iter();
        for (latch, next) in (0..circuit.latches.len()).zip(functions.by_ref()) {
            let function = encoding.manager.defines(encoding.latches[latch][1], &next)?;
            encoding.pieces.push((Piece::Latch(circuit.latches[latch].variable), function));
        }
        encoding
            .pieces
            .extend(constraints.into_iter().map(Piece::Constraint).zip(functions.by_ref()));
        encoding.targets = functions.collect();
        Ok(encoding)
    }

    /// Orders the latches as they were declared, with each input above the latch that copies it, or
    /// else the first that reads it. Gives the diagram variable of each variable of the circuit.
    fn add_variables(&mut self, circuit: &Circuit) -> FxHashMap<Variable, Var> {
        let logic = &circuit.logic;
        let is_latch = circuit.latches_by_variable();
        let mut first_readers = vec![usize::MAX; logic.len()];
        for (index, latch) in circuit.latches.iter().enumerate().rev() {
            first_readers[latch.next.gate()] = index;
        }
        let copiers = first_readers.clone();
        let mut inputs = vec![Vec::new(); circuit.latches.len() + 1];
        for gate in (0..logic.len()).rev() {
            match logic.gate(Guard::of_gate(gate)) {
                Gate::And(a, b) => {
                    for input in [a.gate(), b.gate()] {
                        first_readers[input] = first_readers[input].min(first_readers[gate]);
                    }
                }
                Gate::Variable(variable) if is_latch[variable.index()].is_none() => {
                    let reader = [copiers[gate], first_readers[gate]]
                        .into_iter()
                        .find(|&it| it != usize::MAX);
                    inputs[reader.map_or(0, |latch| latch + 1)].push(variable);
                }
                _ => {}
            }
        }
        let mut variables = FxHashMap::default();
        for (place, mut inputs) in inputs.into_iter().enumerate() {
            inputs.sort_unstable();
            for input in inputs {
                let [now] = self.manager.add_block(None);
                self.meanings.insert(now, Meaning::Now(input));
                variables.insert(input, now);
            }
            if let Some(latch) = place.checked_sub(1).map(|latch| circuit.latches[latch].variable) {
                let [now, next] = self.manager.add_pair();
                self.meanings.extend([(now, Meaning::Now(latch)), (next, Meaning::Next(latch))]);
                self.latches.push([now, next]);
                variables.insert(latch, now);
            }
        }
        variables
    }

    /// The diagrams of the roots. That of a gate is dropped after its last reader.
    fn functions_of(
        &mut self,
        logic: &Logic,
        roots: &[Guard],
        variables: &FxHashMap<Variable, Var>,
    ) -> Metered<Vec<Function>> {
        let cone = logic.cone(roots.iter().copied());
        let mut last_readers = vec![0; logic.len()];
        for &guard in &cone {
            if let Gate::And(a, b) = logic.gate(guard) {
                last_readers[a.gate()] = guard.gate();
                last_readers[b.gate()] = guard.gate();
            }
        }
        for root in roots {
            last_readers[root.gate()] = usize::MAX;
        }
        let mut functions = vec![Function::constant(false); logic.len()];
        let of = |functions: &[Function], guard: Guard| {
            functions[guard.gate()].negated_if(guard.is_negated())
        };
        for guard in cone {
            functions[guard.gate()] = match logic.gate(guard) {
                Gate::False => continue,
                Gate::Variable(variable) => self.manager.cube([(variables[&variable], true)]),
                Gate::And(a, b) => {
                    let both = self.manager.and(&of(&functions, a), &of(&functions, b))?;
                    for input in [a.gate(), b.gate()]
                        .into_iter()
                        .filter(|&it| last_readers[it] == guard.gate())
                    {
                        functions[input] = Function::constant(false);
                    }
                    self.cut_if_large(guard, both)?
                }
            };
        }
        Ok(roots.iter().map(|&root| of(&functions, root)).collect())
    }

    fn cut_if_large(&mut self, gate: Guard, function: Function) -> Metered<Function> {
        if self.manager.size(&function)? <= LARGEST_GATE {
            return Ok(function);
        }
        let [cut] = self.manager.add_block(Some(&self.manager.support(&function)?));
        self.meanings.insert(cut, Meaning::Cut(gate));
        let definition = self.manager.defines(cut, &function)?;
        self.pieces.push((Piece::Cut(gate), definition));
        Ok(self.manager.cube([(cut, true)]))
    }
}
