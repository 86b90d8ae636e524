//! What an atom means in a state graph.

use std::cell::OnceCell;

use super::actions;
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::formats::graphs::tla_values;
use crate::model::machine::Machine;
use crate::model::value::{Comparison, Operand, Relation, Value};

pub enum Meaning {
    /// True in these states.
    States(Bits),
    /// True on steps with these actions.
    Actions(Bits),
    /// True on these transitions.
    Steps(Bits),
}

pub struct Atoms<'a> {
    file: &'a str,
    machine: &'a Machine,
    /// Values are parsed only if an atom reads them.
    values: Vec<OnceCell<Value>>,
}

impl<'a> Atoms<'a> {
    pub fn new(file: &'a str, machine: &'a Machine) -> Self {
        Self { file, machine, values: vec![OnceCell::new(); machine.value_texts.len()] }
    }

    /// `None` if the atom speaks of nothing in this machine.
    pub fn meaning(&self, atom: &str, warnings: &mut Vec<String>) -> Result<Option<Meaning>> {
        let machine = self.machine;
        if let Some(label) = machine.propositions.iter().position(|name| name == atom) {
            let steps = (0..machine.step_labels.len() as u32)
                .filter(|&step| machine.step_labels.row(step).contains(&(label as u32)));
            let steps: Bits = steps.collect();
            if !steps.is_empty() {
                return Ok(Some(Meaning::Steps(steps)));
            }
            let states = (0..machine.state_names.len() as u32)
                .filter(|&state| machine.labels.row(state).contains(&(label as u32)));
            return Ok(Some(Meaning::States(states.collect())));
        } else if let Some(pattern) = atom.strip_prefix('@') {
            return Ok(Some(actions::matching(machine, pattern))
                .filter(|actions| !actions.is_empty())
                .map(Meaning::Actions));
        }
        match tla_values::comparison(atom) {
            Ok(comparison)
                if operands(&comparison).any(|operand| self.variable(operand).is_some()) =>
            {
                let unseen =
                    |name: &&str| !machine.value_texts.iter().any(|text| text.contains(name));
                for name in
                    operands(&comparison).filter_map(|operand| self.name_in(operand)).filter(unseen)
                {
                    warnings.push(format!(
                        "the atom \"{atom}\" speaks of `{name}`, which occurs in no state of {}",
                        self.file
                    ));
                }
                self.states(atom, &comparison).map(|states| Some(Meaning::States(states)))
            }
            _ => Ok(None),
        }
    }

    fn variable(&self, operand: &Operand) -> Option<u32> {
        let Operand::Selection(selection) = operand else { return None };
        self.machine
            .variables
            .iter()
            .position(|name| *name == selection.variable)
            .map(|index| index as u32)
    }

    /// The string or model value that the operand is.
    fn name_in<'b>(&self, operand: &'b Operand) -> Option<&'b str> {
        match operand {
            Operand::Constant(Value::Name(name)) => Some(name),
            Operand::Selection(selection)
                if selection.path.is_empty() && self.variable(operand).is_none() =>
            {
                Some(&selection.variable)
            }
            _ => None,
        }
    }

    pub fn value(&self, text: u32) -> Result<&Value> {
        let known = &self.values[text as usize];
        if let Some(value) = known.get() {
            return Ok(value);
        }
        let value = tla_values::value(
            &format!("a value in {}", self.file),
            &self.machine.value_texts[text as usize],
        )?;
        Ok(known.get_or_init(|| value))
    }

    fn read(&self, operand: &Operand, state: u32) -> Result<Option<Value>> {
        Ok(match (operand, self.variable(operand)) {
            (Operand::Constant(value), _) => Some(value.clone()),
            (Operand::Selection(_), None) => {
                self.name_in(operand).map(|name| Value::Name(name.into()))
            }
            (Operand::Selection(selection), Some(variable)) => {
                match self.machine.values_of(state).iter().find(|(other, _)| *other == variable) {
                    Some(&(_, text)) => self.value(text)?.select(&selection.path).cloned(),
                    None => None,
                }
            }
        })
    }

    /// An atom is false where it is not defined, as past the end of a sequence; but one that is
    /// defined nowhere is a mistake.
    fn states(&self, atom: &str, Comparison { left, right }: &Comparison) -> Result<Bits> {
        let (mut states, mut defined) = (Bits::default(), false);
        for state in 0..self.machine.state_names.len() as u32 {
            let holds = match (self.read(left, state)?, right) {
                (Some(Value::Boolean(value)), None) => Some(value),
                (Some(left), Some((relation, right))) => self
                    .read(right, state)?
                    .and_then(|right| Relation::holds(*relation, &left, &right)),
                _ => None,
            };
            defined |= holds.is_some();
            if holds == Some(true) {
                states.insert(state);
            }
        }
        let cause = || {
            format!(
                "the atom \"{atom}\" has no truth value in any state of {}: check its indices, its fields and the types that it compares",
                self.file
            )
        };
        if defined { Ok(states) } else { Err(Error::Query(cause())) }
    }
}

fn operands(comparison: &Comparison) -> impl Iterator<Item = &Operand> {
    [&comparison.left].into_iter().chain(comparison.right.iter().map(|(_, right)| right))
}
