//! A BTOR2 file as a model: its properties, and what atoms mean in it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::design::Design;
use super::names::{self, Meanings};
use super::reader;
use crate::base::error::{Error, Result};
use crate::base::watch::Watch;
use crate::formats::circuits::atoms::{self, Signals};
use crate::formats::circuits::questions::{Properties, Property};
use crate::formats::input::{Input, Stream};
use crate::formats::{
    Content, Item, Lowered, MOST_PROPOSITIONS, Model, ModelSystem, Question, Reading, Wanted,
};
use crate::model::sorts::Sort;
use crate::model::terms::Term;
use crate::model::word_model::{Condition, Role, WordModel};
use crate::words::{layout, lowering};

/// The circuit of a file with all its properties.
#[derive(Debug)]
struct Circuit {
    file: String,
    design: Design,
    meanings: Meanings,
    watch: Watch,
}

/// The circuit with the property that was chosen, if any.
#[derive(Debug)]
struct Checked {
    circuit: Arc<Circuit>,
    property: Option<Property>,
}

/// Reads the input, whose bytes are in `stream`.
pub fn read(input: &Input, stream: Stream, reading: &Reading) -> Result<Item> {
    let file = input.name().to_owned();
    let mut design = reader::read(&file, &stream.into_text()?, &reading.watch)?;
    check_size(&design.model).map_err(|cause| Error::in_file(&file, cause))?;
    let meanings = names::assign(&mut design);
    drop_free_latches(&mut design);
    let circuit = Circuit { file, design, meanings, watch: reading.watch.clone() };
    Ok(Content::Model(Arc::new(circuit)).into())
}

/// Says so if the variables have too many bits, before each bit gets a name.
fn check_size(model: &WordModel) -> std::result::Result<(), String> {
    let inputs = model.variables.iter().filter(|variable| layout::is_in_letter(variable));
    let bits: usize = inputs.map(|input| input.sort.code_width()).sum();
    if bits > MOST_PROPOSITIONS {
        return Err(format!("the inputs have {bits} bits, and the limit is {MOST_PROPOSITIONS}"));
    }
    layout::check_size(model)
}

/// Makes a choice of each state that has no `init` and no `next`, and that no `init` reads.
///
/// Such a state is free at every step, so a lasso can always close on it, and no length changes.
fn drop_free_latches(design: &mut Design) {
    let model = &mut design.model;
    let inits = model.variables.iter().filter_map(|variable| variable.init);
    let read_at_start = model.terms.cone(inits);
    for state in &design.states {
        let variable = model.variable_mut(state.variable);
        let is_free = variable.init.is_none() && variable.next.is_none();
        if is_free && read_at_start.binary_search(&state.term).is_err() {
            variable.role = Role::Choice;
        }
    }
}

impl Model for Circuit {
    fn questions(self: Arc<Self>, wanted: &Wanted) -> Result<Vec<Question>> {
        let Design { model, bad, justice, .. } = &self.design;
        let mut flags =
            model.shown.iter().filter(|shown| *model.terms.sort(shown.term) == Sort::Boolean);
        let properties = Properties {
            file: &self.file,
            justice: justice.iter().map(|(name, _)| name.as_str()).collect(),
            bad: bad.iter().map(|bad| bad.name.as_str()).collect(),
            outputs: Vec::new(),
            some_signal: flags.next_back().map(|shown| shown.name.as_str()),
        };
        properties.questions(wanted, |property| {
            Arc::new(Checked { circuit: Arc::clone(&self), property })
        })
    }
}

impl Signals for &Circuit {
    fn file(&self) -> &str {
        &self.file
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.meanings.keys().map(String::as_str)
    }

    fn has_name(&self, name: &str) -> bool {
        self.meanings.contains_key(name)
    }

    fn term(&mut self, _: &mut WordModel, name: &str) -> Result<Option<Term>> {
        let meaning = self.meanings.get(name);
        meaning.map(|term| term.ok_or_else(|| atoms::ambiguous(name, &self.file))).transpose()
    }
}

impl ModelSystem for Checked {
    fn names(&self) -> Vec<String> {
        self.circuit.meanings.keys().cloned().chain(self.inputs()).collect()
    }

    fn inputs(&self) -> Vec<String> {
        layout::propositions(&self.circuit.design.model)
    }

    fn lowered(&self, atoms: &[String]) -> Result<Lowered> {
        let Circuit { file, design, watch, .. } = &*self.circuit;
        let mut model = design.model.clone();
        model.property = self.property.map(Property::number);
        match self.property {
            Some(Property::Justice(index)) => {
                let (name, conditions) = &design.justice[index];
                for (at, &term) in conditions.iter().enumerate() {
                    let name = format!("condition {at} of the justice property {name}");
                    model.justice.push(Condition { name, term });
                }
            }
            Some(Property::Bad(index)) => model.bad = Some(design.bad[index].clone()),
            None => {}
        }
        let inputs: FxHashSet<_> = self.inputs().into_iter().collect();
        let others = atoms.iter().filter(|&atom| !inputs.contains(atom));
        let notes = atoms::define(others, &mut model, &mut &*self.circuit)?;
        let system = lowering::lower(model, watch).map_err(|error| match error {
            Error::TooLarge(cause) => Error::TooLarge(format!("{file}: {cause}")),
            other => other,
        })?;
        let item = Item { warnings: notes.warnings, ..Content::System(Box::new(system)).into() };
        Ok(Lowered { item, refused: notes.refused })
    }
}
