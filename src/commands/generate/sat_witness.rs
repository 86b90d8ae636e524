//! Ehlers 2010, Theorem 6.
//!
//! A block is an assignment and `#`. With two letters it is m + 1 ones, a zero, the assignment and
//! a zero: no other run of ones is that long, so a short cycle must hold whole blocks.

use super::blocks::{self, Slot};
use super::instance::{Instance, check_size};
use super::manifest::Guarantee;
use super::saved_lasso::SavedLasso;
use crate::base::error::{Error, Result};
use crate::base::ids::Variable;
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::logic::Logic;
use crate::model::source::Clauses;

/// With fewer blocks a cycle could be out of step with them and not be caught.
pub const LEAST_GAP: usize = 2;

/// The length of a block, and where its assignment starts.
fn layout(variables: usize, two_letters: bool) -> (usize, usize) {
    if two_letters { (2 * variables + 3, variables + 2) } else { (variables + 1, 0) }
}

/// The instance for this source problem.
pub fn reduce(formula: &Clauses, gap: usize, two_letters: bool) -> Result<Instance> {
    if gap < LEAST_GAP || formula.clauses.is_empty() {
        return Err(Error::Query(format!(
            "the gap must be at least {LEAST_GAP}, and the formula must have a clause"
        )));
    }
    let (length, first_value) = layout(formula.variables, two_letters);
    // The argument needs a second row of blocks, so a single clause is checked twice.
    let clauses: Vec<_> =
        formula.clauses.iter().cycle().take(formula.clauses.len().max(2)).cloned().collect();
    check_size(&[4 * length, clauses.len(), gap])?;
    let mut logic = Logic::default();
    let names = if two_letters { vec!["x".into()] } else { vec!["x".into(), "hash".into()] };
    let width = names.len() as u32;
    let [zero, one, hash] = [0, 1, 2].map(|letter| logic.code(Variable::FIRST, width, letter));
    let slot = |position: usize| match position.checked_sub(first_value) {
        Some(variable) if variable < formula.variables => {
            Slot::Variable(variable as i32 + 1, [zero, one])
        }
        _ if !two_letters => Slot::Fixed(hash),
        _ => Slot::Fixed(if position <= formula.variables { one } else { zero }),
    };
    let content = blocks::checker(
        &clauses,
        &(0..length).map(slot).collect::<Vec<_>>(),
        gap,
        Acceptance::TRUE,
    );
    Ok(Instance::of_automaton(
        Named { logic, names, content },
        &[],
        Guarantee::between("the formula is satisfiable", length, gap * length),
    ))
}

/// The last block for the first clause lies in the cycle of any short witness.
pub fn explain(
    formula: &Clauses,
    gap: usize,
    two_letters: bool,
    lasso: &SavedLasso,
) -> std::result::Result<String, String> {
    let (length, first_value) = layout(formula.variables, two_letters);
    blocks::assignment(
        formula,
        &lasso.values(
            "x",
            gap.saturating_sub(1).saturating_mul(length).saturating_add(first_value),
            formula.variables,
        ),
    )
}
