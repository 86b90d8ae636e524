//! Holds the gates of a system against the terms that they were made from.
//!
//! At each step, the variables' values are read from their bits, and the model's own terms are
//! evaluated on those values. Every condition, atom, next value and symbol must come out as its
//! gates say. What `simulation` finds true of the gates is then true of the model, whatever the
//! blaster did.

use crate::model::logic::Guard;
use crate::model::origin::Origin;
use crate::model::sorts::{Sort, Value};
use crate::model::system::TransitionSystem;
use crate::model::terms::{Operator, Term, VariableId};
use crate::model::word_model::Role;
use crate::words::evaluation::Values;

/// Checks steps of one system.
pub struct TermReplay<'a> {
    origin: &'a Origin,
    /// All terms that are evaluated.
    cone: Vec<Term>,
}

impl<'a> TermReplay<'a> {
    /// The replay of a system, unless none of its gates were made from terms.
    pub fn of(system: &'a TransitionSystem) -> Option<Self> {
        system.origin.as_ref().or(system.origin_of_atoms.as_ref()).map(Self::new)
    }

    /// Finds the terms to evaluate, once for all steps.
    fn new(origin: &'a Origin) -> Self {
        let cone = origin.model.terms.cone(origin.blasted.iter().map(|blasted| blasted.term));
        Self { origin, cone }
    }

    /// Says what is wrong with a step at which these guards hold, if anything is.
    pub fn check_step(
        &self,
        is_first: bool,
        mut holds: impl FnMut(Guard) -> bool,
    ) -> Result<(), String> {
        let model = &self.origin.model;
        let mut decode = |name: &str, sort: &Sort, bits: &[Guard]| -> Result<Value, String> {
            let code: Vec<_> = bits.iter().map(|&bit| holds(bit)).collect();
            sort.decode(&code).ok_or_else(|| format!("{name} has no value of its type"))
        };
        let mut now = Vec::new();
        let mut next = Vec::new();
        for (variable, bits) in model.variables.iter().zip(&self.origin.variables) {
            now.push(decode(&variable.name, &variable.sort, &bits.now)?);
            let is_state = variable.role == Role::State;
            next.push(
                is_state.then(|| decode(&variable.name, &variable.sort, &bits.next)).transpose()?,
            );
        }
        let values = Values::new(&model.terms, &self.cone, |leaf| match *leaf {
            Operator::State(VariableId(id)) | Operator::Free(VariableId(id)) => {
                Some(now[id].clone())
            }
            Operator::Next(VariableId(id)) => next[id].clone(),
            _ => None,
        });
        for blasted in &self.origin.blasted {
            let of_gates = decode(&blasted.name, &blasted.sort, &blasted.bits)?;
            if values.of(blasted.term) != Some(&of_gates) {
                return Err(format!(
                    "the gates of {} do not give the value of its term",
                    blasted.name
                ));
            }
        }
        // Initial conditions have partly become resets, so their gates are not checked elsewhere.
        let initial = if is_first { &model.initial[..] } else { &[] };
        match initial
            .iter()
            .find(|condition| !values.of(condition.term).is_some_and(Value::is_true))
        {
            Some(broken) => Err(format!("{} does not hold", broken.name)),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::TermReplay;
    use crate::base::ids::Id;
    use crate::base::watch::Watch;
    use crate::model::logic::Valuation;
    use crate::model::sorts::Sort;
    use crate::model::terms::Operator;
    use crate::model::word_model::{Condition, Role, WordModel};
    use crate::words::lowering;

    /// The verdict on a first step of `x' = x + 1` from 0, where `x` is in 0..2 and has this code,
    /// and one gate of the term with this name is negated.
    fn verdict(code: u32, broken: Option<&str>) -> Result<(), String> {
        let mut model = WordModel::default();
        let (id, x) = model.declare("x", Role::State, Sort::range(0, 2))?;
        let [zero, one] = [0, 1].map(|number| model.terms.integer(number));
        model.variable_mut(id).init = Some(zero);
        model.variable_mut(id).next = Some(model.terms.arithmetic(Operator::Add, x, one)?);
        let term = model.terms.less(x, one)?;
        model.atoms.push(Condition { name: "x < 1".into(), term });
        let system = lowering::lower(model, &Watch::default()).unwrap();
        let mut origin = system.content.origin.unwrap();
        for blasted in origin.blasted.iter_mut().filter(|blasted| Some(&*blasted.name) == broken) {
            blasted.bits[0] = !blasted.bits[0];
        }
        let mut gates = Valuation::new(&system.logic, |variable| code >> variable.raw() & 1 == 1);
        TermReplay::new(&origin).check_step(true, |guard| gates.holds(guard))
    }

    #[test]
    fn wrong_gates_and_codes_are_caught() {
        assert_eq!(verdict(0, None), Ok(()));
        for name in ["x < 1", "the next value of x"] {
            let cause = format!("the gates of {name} do not give the value of its term");
            assert_eq!(verdict(0, Some(name)), Err(cause));
        }
        assert_eq!(verdict(1, None), Err("the first value of x does not hold".into()));
        assert_eq!(verdict(3, None), Err("x has no value of its type".into()));
    }
}
