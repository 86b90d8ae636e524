//! Ehlers 2019, Proposition 2. A first variable that is always false is added to the formula.

use super::blocks::{self, Slot};
use super::instance::{File, Instance, check_size};
use super::manifest::Guarantee;
use super::saved_lasso::SavedLasso;
use crate::base::bits::Marks;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Mark, State, Variable};
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::Logic;
use crate::model::source::Clauses;

/// The instance for this source problem.
pub fn reduce(formula: &Clauses, gap: usize) -> Result<Instance> {
    let length = formula.variables + 1;
    if gap < length {
        return Err(Error::Query(format!(
            "the gap must be at least {length}, the number of variables with the added one"
        )));
    }
    check_size(&[4 * length, formula.clauses.len(), gap.saturating_add(1)])?;
    let mut logic = Logic::default();
    let x = logic.variable(Variable::FIRST);
    // State 0 shows the added variable; states 2v - 1 and 2v show that variable v is false and true.
    let mut system = AutomatonBuilder::default();
    system.start(State::FIRST);
    for state in 0..2 * length as u32 - 1 {
        let next = state.div_ceil(2) + 1;
        for target in if next == length as u32 { 0..=0 } else { 2 * next - 1..=2 * next } {
            system.edge(
                State::from_raw(state),
                x.negated_if(state == 0 || state % 2 == 1),
                State::from_raw(target),
                &Marks::default(),
            );
        }
    }
    let block: Vec<_> = [Slot::Fixed(!x)]
        .into_iter()
        .chain((1..length as i32).map(|variable| Slot::Variable(variable, [!x, x])))
        .collect();
    let automata = [
        ("system.hoa", system.finish(Acceptance::TRUE)),
        (
            "automaton.hoa",
            blocks::checker(&formula.clauses, &block, gap + 1, Acceptance::Inf(Mark::FIRST)),
        ),
    ];
    Ok(Instance {
        files: automata
            .map(|(name, content)| {
                (
                    name.into(),
                    File::Automaton(Named {
                        logic: logic.clone(),
                        names: vec!["x".into()],
                        content,
                    }),
                )
            })
            .into(),
        arguments: ["--system", "system.hoa", "automaton.hoa"].map(String::from).into(),
        guarantee: Guarantee::between("the formula is satisfiable", length, gap),
    })
}

/// The last block for the first clause lies in the cycle of any short lasso.
pub fn explain(
    formula: &Clauses,
    gap: usize,
    lasso: &SavedLasso,
) -> std::result::Result<String, String> {
    let start = gap.saturating_mul(formula.variables + 1).saturating_add(1);
    blocks::assignment(formula, &lasso.values("x", start, formula.variables))
}
