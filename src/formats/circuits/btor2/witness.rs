//! Writes witnesses as `btorsim` reads them.
//!
//! A frame has the inputs of a step, and before them the states that the file leaves open: at step
//! 0 those without `init`, and later those without `next`. A lasso has one frame for each step, and
//! the state after the last is one of the earlier ones.

use crate::base::text::printable;
use crate::check::simulation::Moment;
use crate::model::logic::{Guard, Logic};
use crate::model::sorts::Sort;
use crate::model::symbols::{Kind, Symbol};
use crate::model::system::TransitionSystem;
use crate::model::terms::{Operator, VariableId};
use crate::model::word_model::Variable;

/// The witness of these steps, which make a lasso if there is a `loop_start`.
///
/// Fails, with the reason, unless the system is that of a BTOR2 file and the format can say it.
pub fn write(
    logic: &Logic,
    system: &TransitionSystem,
    moments: &[Moment],
    loop_start: Option<usize>,
) -> Result<String, String> {
    let variables = variables(system).ok_or("a BTOR2 witness needs a system from a BTOR2 file")?;
    let letter = if loop_start.is_some() { 'j' } else { 'b' };
    let mut text = format!("sat\n{letter}{}\n", system.property.unwrap_or(0));
    for (step, moment) in moments.iter().enumerate() {
        let mut now = moment.signals(logic, system);
        let mut holds = |guard| now.holds(guard);
        let mut states = String::new();
        let mut inputs = String::new();
        for (symbol, variable) in &variables {
            let given = if step == 0 { variable.init } else { variable.next };
            if symbol.kind == Kind::Input {
                inputs += &assignments(symbol, &format!("@{step}"), &mut holds)?;
            } else if given.is_none() {
                states += &assignments(symbol, &format!("#{step}"), &mut holds)?;
            }
        }
        if step == 0 || !states.is_empty() {
            text += &format!("#{step}\n{states}");
        }
        text += &format!("@{step}\n{inputs}");
    }
    Ok(text + ".\n")
}

/// The inputs and the states, if the system is that of a BTOR2 file.
fn variables(system: &TransitionSystem) -> Option<Vec<(&Symbol, &Variable)>> {
    let model = &system.origin.as_ref()?.model;
    if model.shown.len() != system.symbols.list.len() {
        return None;
    }
    let mut variables = Vec::new();
    for (symbol, shown) in system.symbols.list.iter().zip(&model.shown) {
        if let Operator::State(VariableId(id)) | Operator::Free(VariableId(id)) =
            *model.terms.operator(shown.term)
            && symbol.number.is_some()
        {
            variables.push((symbol, &model.variables[id]));
        }
    }
    (variables.len() == model.variables.len()).then_some(variables)
}

/// The line that gives a bit vector its value, or one line for each element of an array.
fn assignments(
    symbol: &Symbol,
    frame: &str,
    holds: &mut impl FnMut(Guard) -> bool,
) -> Result<String, String> {
    let number = symbol.number.unwrap_or_default();
    let name = printable(&symbol.name);
    let mut digits = |bits: &[Guard]| -> String {
        bits.iter().rev().map(|&bit| if holds(bit) { '1' } else { '0' }).collect()
    };
    let Sort::Array { index_width, element } = &symbol.sort else {
        return Ok(format!("{number} {} {name}{frame}\n", digits(&symbol.bits)));
    };
    if matches!(**element, Sort::Array { .. }) {
        return Err(format!("a BTOR2 witness cannot give values to {name}, an array of arrays"));
    }
    let mut lines = String::new();
    for (index, bits) in symbol.bits.chunks(element.code_width()).enumerate() {
        lines += &format!("{number} [{index:0index_width$b}] {} {name}{frame}\n", digits(bits));
    }
    Ok(lines)
}
