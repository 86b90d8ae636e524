//! Gives each bit of a model's variables a variable of a logic: first the propositions, then the
//! latches, then the hidden choices.

use std::ops::Range;

use crate::base::error::{Error, Result};
use crate::base::ids::{self, Id};
use crate::model::logic::{Guard, Logic};
use crate::model::origin::VariableBits;
use crate::model::sorts::Sort;
use crate::model::word_model::{Role, Variable, WordModel};

/// The most bits of all variables of a model together. No engine gets anywhere near it.
pub const MOST_VARIABLE_BITS: usize = 1 << 22;

/// The bits of all variables.
pub struct Layout {
    /// `next` is there only for the state variables whose next value is guessed.
    pub variables: Vec<VariableBits>,
    pub latches: Range<u32>,
    pub choices: Range<u32>,
}

impl Layout {
    /// Makes the variables in a logic that has none yet.
    pub fn new(model: &WordModel, logic: &mut Logic) -> Result<Self> {
        check_size(model).map_err(Error::TooLarge)?;
        let mut fresh = |count: &mut u32, variable: &Variable| -> Vec<Guard> {
            let first = *count;
            *count += variable.sort.code_width() as u32;
            (first..*count).map(|number| logic.variable(ids::Variable::from_raw(number))).collect()
        };
        let mut variables = vec![VariableBits::default(); model.variables.len()];
        let mut count = 0;
        for (variable, bits) in model.variables.iter().zip(&mut variables) {
            if is_in_letter(variable) {
                bits.now = fresh(&mut count, variable);
            }
        }
        let first_latch = count;
        for (variable, bits) in model.variables.iter().zip(&mut variables) {
            if variable.role == Role::State {
                bits.now = fresh(&mut count, variable);
            }
        }
        let first_choice = count;
        for (variable, bits) in model.variables.iter().zip(&mut variables) {
            if variable.role == Role::State && variable.next.is_none() {
                bits.next = fresh(&mut count, variable);
            } else if variable.role != Role::State && !is_in_letter(variable) {
                bits.now = fresh(&mut count, variable);
            }
        }
        Ok(Self { variables, latches: first_latch..first_choice, choices: first_choice..count })
    }
}

/// Says so if the variables have more than [`MOST_VARIABLE_BITS`].
pub fn check_size(model: &WordModel) -> std::result::Result<(), String> {
    let total: usize = model.variables.iter().map(|variable| variable.sort.code_width()).sum();
    if total > MOST_VARIABLE_BITS {
        return Err(format!(
            "the variables have {total} bits, and the limit is {MOST_VARIABLE_BITS}"
        ));
    }
    Ok(())
}

/// Whether the variable's bits are propositions of the letter.
pub fn is_in_letter(variable: &Variable) -> bool {
    variable.role == Role::Input && matches!(variable.sort, Sort::Boolean | Sort::Word { .. })
}

/// The names of a variable's bits: its own if there is one bit, and else `x[0]`, `x[1]`, ….
pub fn bit_names(variable: &Variable) -> impl Iterator<Item = String> {
    let width = variable.sort.code_width();
    let name = &variable.name;
    (0..width).map(move |bit| if width == 1 { name.clone() } else { format!("{name}[{bit}]") })
}

/// The propositions that a model brings into the letter, in the order of their variables.
pub fn propositions(model: &WordModel) -> Vec<String> {
    model.variables.iter().filter(|variable| is_in_letter(variable)).flat_map(bit_names).collect()
}
