//! An AIGER file as a model: its properties, and what atoms mean in it.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::aiger;
use super::questions::{Properties, Property};
use crate::base::error::{Error, Result};
use crate::formats::{Content, Lowered, Model, ModelSystem, Question, Reading, Wanted};
use crate::model::Named;
use crate::model::logic::{Guard, Logic};
use crate::model::problem::Measure;
use crate::model::system::{Design, Signal, TransitionSystem};

/// The circuit of a file with all its properties.
#[derive(Debug)]
struct Circuit {
    file: String,
    design: Named<Design>,
}

/// The circuit with the property that was chosen, if any.
#[derive(Debug)]
struct Checked {
    circuit: Arc<Circuit>,
    property: Option<Property>,
}

/// Reads an AIGER file, ASCII or binary.
pub fn read(name: &str, bytes: &[u8], _reading: &Reading) -> Result<Content> {
    Ok(Content::Model(Arc::new(Circuit { file: name.into(), design: aiger::read(name, bytes)? })))
}

impl Circuit {
    /// Files from before AIGER 1.9 write their bad-state properties as outputs.
    fn bad(&self) -> &[Signal] {
        let Design { system, bad, .. } = &self.design.content;
        if bad.is_empty() { &system.outputs } else { bad }
    }
}

impl Model for Circuit {
    fn questions(self: Arc<Self>, wanted: &Wanted) -> Result<Vec<Question>> {
        let Design { system, justice, bad } = &self.design.content;
        let properties = Properties {
            file: &self.file,
            justice: justice.iter().map(|(name, _)| name.as_str()).collect(),
            bad: bad.iter().map(|signal| signal.name.as_str()).collect(),
            outputs: system.outputs.iter().map(|signal| signal.name.as_str()).collect(),
        };
        let question =
            |property| Question::of(Arc::new(Checked { circuit: Arc::clone(&self), property }));
        let mut questions = Vec::new();
        for property in properties.choose(wanted)? {
            let (title, measure) = match property {
                Property::Justice(index) => (&justice[index].0, None),
                Property::Bad(index) => (&self.bad()[index].name, Some(Measure::Prefix)),
            };
            let title = Some(title.clone());
            questions.push(Question { title, measure, ..question(Some(property)) });
        }
        Ok(if questions.is_empty() { vec![question(None)] } else { questions })
    }
}

impl ModelSystem for Checked {
    fn names(&self) -> Vec<String> {
        let Named { logic, names, content } = &self.circuit.design;
        let signals = named_signals(&content.system, &mut logic.clone()).into_keys().sorted();
        names.iter().cloned().chain(signals).collect()
    }

    fn inputs(&self) -> Vec<String> {
        self.circuit.design.names.clone()
    }

    fn lowered(&self, atoms: &[String]) -> Result<Lowered> {
        let Named { mut logic, names, content: design } = self.circuit.design.clone();
        let mut system = design.system;
        match self.property {
            Some(Property::Justice(index)) => {
                let (name, literals) = &design.justice[index];
                for (at, &guard) in literals.iter().enumerate() {
                    let name = format!("literal {at} of the justice property {name}");
                    system.justice.push(Signal { name, guard });
                }
                system.property = Some(index);
            }
            Some(Property::Bad(index)) => {
                system.bad = Some(self.circuit.bad()[index].clone());
                system.property = Some(index);
            }
            None => {}
        }
        let signals = named_signals(&system, &mut logic);
        for atom in atoms {
            let Some(guards) = signals.get(atom) else { continue };
            if !guards.iter().all_equal() {
                return Err(Error::Query(format!(
                    "`{atom}` is ambiguous: different signals of {} have that name",
                    self.circuit.file
                )));
            }
            system.atoms.push(Signal { name: atom.clone(), guard: guards[0] });
        }
        let item = Content::System(Box::new(Named { logic, names, content: system })).into();
        Ok(Lowered { item, refused: Vec::new() })
    }
}

/// The latches and outputs by name. Yosys lists all names of a latch with spaces between.
fn named_signals(system: &TransitionSystem, logic: &mut Logic) -> FxHashMap<String, Vec<Guard>> {
    let outputs = system.outputs.iter().map(|output| (output.name.as_str(), output.guard));
    let latches =
        system.latches.iter().map(|latch| (latch.name.as_str(), logic.variable(latch.variable)));
    let signals = outputs.chain(latches).collect_vec();
    let mut named = FxHashMap::<String, Vec<Guard>>::default();
    for &(name, guard) in &signals {
        named.entry(name.into()).or_default().push(guard);
    }
    for (name, guard) in signals {
        for word in name.split(' ') {
            named.entry(word.into()).or_insert_with(|| vec![guard]);
        }
    }
    for input in &system.inputs {
        named.remove(&input.name);
    }
    named
}
