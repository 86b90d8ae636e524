//! The system of a model, for one question.

use std::sync::Arc;

use super::file::File;
use super::query::{Atom, Query};
use crate::base::error::{Error, Result};
use crate::base::stack::on_large_stack;
use crate::formats::formulas::ltl::FormulaText;
use crate::formats::{Content, Item, Lowered, ModelSystem};
use crate::model::Named;
use crate::model::formula::Formula;
use crate::model::sorts::Sort;
use crate::model::terms::Term;
use crate::model::word_model::{Condition, Role, WordModel};
use crate::words::lowering::lower;

/// A model, with the property that is part of its system, if there is one.
#[derive(Debug)]
pub struct System {
    pub file: Arc<File>,
    /// The `INVARSPEC` that a prefix must violate, with its number.
    pub invariant: Option<(usize, Condition)>,
}

impl ModelSystem for System {
    fn names(&self) -> Vec<String> {
        let flat = &self.file.flat;
        let symbols = flat.model.shown.iter().map(|shown| shown.name.as_str());
        symbols.chain(flat.names.sets()).map(str::to_owned).collect()
    }

    fn parse(&self, formula: &FormulaText) -> Option<Result<Named<Formula>>> {
        on_large_stack(|| Query::new(&self.file).formula(formula)).transpose()
    }

    fn lowered(&self, atoms: &[String]) -> Result<Lowered> {
        on_large_stack(|| self.lowered_on_this_stack(atoms))
    }
}

impl System {
    /// [`ModelSystem::lowered`], which reads the atoms recursively.
    fn lowered_on_this_stack(&self, atoms: &[String]) -> Result<Lowered> {
        let mut query = Query::new(&self.file);
        let mut conditions = Vec::new();
        let mut refused = Vec::new();
        for name in atoms {
            match query.atom(name)? {
                Atom::Condition(term) => conditions.push(Condition { name: name.clone(), term }),
                Atom::Foreign(error) => refused.push((name.clone(), error)),
            }
        }
        let warnings = std::mem::take(&mut query.warnings);
        let mut model = WordModel { atoms: conditions, ..query.into_flat().model };
        if model.atoms.iter().any(|atom| reads_step(&model, atom.term)) {
            require_successors(&mut model);
        }
        if let Some((number, invariant)) = &self.invariant {
            model.property = Some(*number);
            model.bad = Some(violation(&mut model, invariant)?);
        }
        let content = Content::System(Box::new(lower(model, &self.file.watch)?));
        Ok(Lowered { item: Item { warnings, ..content.into() }, refused })
    }
}

/// Whether a condition speaks of a step, and not just of a state.
fn reads_step(model: &WordModel, term: Term) -> bool {
    let reads = model.terms.reads(term);
    reads.next || reads.free
}

/// Makes the last state of a prefix need a successor too. Otherwise an atom could read inputs and
/// next values there that the model does not allow. Lassos stay as they are.
fn require_successors(model: &mut WordModel) {
    let mut of_steps = std::mem::take(&mut model.transitions);
    for Condition { name, term } in &model.invariants {
        if let Some(term) = model.terms.in_next_step(*term) {
            of_steps.push(Condition { name: format!("{name}, in the next state"), term });
        }
    }
    model.invariants.append(&mut of_steps);
}

/// The condition on the last state of a counterexample to an invariant.
///
/// If the invariant speaks of a step, then as in NuSMV the counterexample ends with the state after
/// that step. A hidden variable carries the violation there; a prefix has no loop that it could lengthen.
fn violation(model: &mut WordModel, invariant: &Condition) -> Result<Condition> {
    let mut term = model.terms.not(invariant.term);
    if reads_step(model, term) {
        let name = "the violation in the step before";
        let declared = model.declare(name, Role::State, Sort::Boolean);
        let (id, was_violated) = declared.map_err(Error::Internal)?;
        model.variable_mut(id).init = Some(Term::FALSE);
        model.variable_mut(id).next = Some(term);
        term = was_violated;
    }
    Ok(Condition { name: invariant.name.clone(), term })
}
