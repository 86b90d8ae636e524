//! Evaluates guards with some variables fixed, to decision diagrams over the others.

use crate::base::ids::Variable;
use crate::base::meter::Metered;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::logic::{Gate, Guard, Logic};

/// Guards that are evaluated again and again, each time in another state.
pub struct Evaluation {
    guards: Vec<Guard>,
    /// The gates that the guards read, each after its inputs.
    cone: Vec<(Guard, Gate)>,
    /// By gate, the values of the latest evaluation.
    functions: Vec<Bdd>,
    /// By gate, the operands that its value was computed from. Neighbouring states share most.
    operands: Vec<[Bdd; 2]>,
}

impl Evaluation {
    /// Prepares to evaluate these guards.
    pub fn new(logic: &Logic, guards: Vec<Guard>) -> Self {
        let cone = logic.cone(guards.iter().copied());
        let functions = vec![Bdd::FALSE; cone.last().map_or(0, |last| last.gate() + 1)];
        let cone = cone.into_iter().map(|guard| (guard, logic.gate(guard))).collect();
        Self { guards, cone, operands: vec![[Bdd::FALSE; 2]; functions.len()], functions }
    }

    /// The guards as functions of the variables to which `fixed` gives no value. The diagrams
    /// must be the same in every call.
    pub fn under(
        &mut self,
        diagrams: &mut Diagrams,
        fixed: impl Fn(Variable) -> Option<bool>,
    ) -> Metered<Vec<Bdd>> {
        diagrams.meter.tick(self.cone.len())?;
        for &(guard, gate) in &self.cone {
            self.functions[guard.gate()] = match gate {
                Gate::False => Bdd::FALSE,
                Gate::Variable(variable) => match fixed(variable) {
                    Some(value) => Bdd::FALSE.negated_if(value),
                    None => diagrams.variable(variable)?,
                },
                Gate::And(a, b) => {
                    let operands = [self.function(a), self.function(b)];
                    if self.operands[guard.gate()] == operands {
                        continue;
                    }
                    let both = diagrams.and(operands[0], operands[1])?;
                    self.operands[guard.gate()] = operands;
                    both
                }
            };
        }
        Ok(self.guards.iter().map(|&guard| self.function(guard)).collect())
    }

    fn function(&self, guard: Guard) -> Bdd {
        self.functions[guard.gate()].negated_if(guard.is_negated())
    }
}

/// The function that holds where all of these do.
pub fn conjunction(diagrams: &mut Diagrams, functions: &[Bdd]) -> Metered<Bdd> {
    functions.iter().try_fold(Bdd::TRUE, |all, &function| diagrams.and(all, function))
}
