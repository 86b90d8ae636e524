//! An AIGER file as a model: its properties, and what atoms mean in it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::aiger;
use super::aiger_symbols::make_names_distinct;
use super::atoms::{self, Signals};
use super::questions::{Properties, Property};
use super::signals::{SignalTable, Unclear};
use super::yosys_map::{Aliases, Map};
use crate::base::error::{Error, Result};
use crate::base::watch::Watch;
use crate::formats::input::Input;
use crate::formats::{Content, Item, Lowered, Model, ModelSystem, Question, Reading, Wanted};
use crate::model::Named;
use crate::model::origin::VariableBits;
use crate::model::sorts::Sort;
use crate::model::symbols::{Kind, Symbol};
use crate::model::system::{Design, Signal};
use crate::model::terms::Term;
use crate::model::word_model::{Role, WordModel};
use crate::words::lowering;

/// The circuit of a file with all its properties.
#[derive(Debug)]
struct Circuit {
    file: String,
    design: Named<Design>,
    table: SignalTable,
    warnings: Vec<String>,
    watch: Watch,
}

/// The circuit with the property that was chosen, if any.
#[derive(Debug)]
struct Checked {
    circuit: Arc<Circuit>,
    property: Option<Property>,
}

/// Reads an AIGER file, ASCII or binary, with the map of its names if there is one.
pub fn read(name: &str, bytes: &[u8], reading: &Reading) -> Result<Content> {
    let mut design = aiger::read(name, bytes)?;
    let mut warnings = Vec::new();
    let aliases = match &reading.map {
        Some(map) => apply_map(name, map, &mut design, &mut warnings)?,
        None => Aliases::default(),
    };
    let table = SignalTable::new(&mut design.content.system, &aliases, &mut design.logic);
    if table.has_init_inputs {
        warnings.push(format!(
            "{name} was written with Yosys's -zinit, which sets the first step apart, so a lasso \
             can be longer than the design's; write it without"
        ));
    }
    let watch = reading.watch.clone();
    Ok(Content::Model(Arc::new(Circuit { file: name.into(), design, table, warnings, watch })))
}

/// Gives the circuit the names in a map. One that has symbols can do without a map that is wrong.
fn apply_map(
    file: &str,
    input: &Input,
    design: &mut Named<Design>,
    warnings: &mut Vec<String>,
) -> Result<Aliases> {
    let map = Map::read(input)?;
    if let Err(cause) = map.check_fits(&design.content) {
        let cause = format!("this is not the map of {file}: {cause}");
        if !design.content.has_symbols {
            return Err(Error::in_file(input.name(), cause));
        }
        warnings.push(format!("{} is passed over, since {cause}", input.name()));
        return Ok(Aliases::default());
    }
    let aliases = map.apply(&mut design.content);
    design.names = make_names_distinct(&mut design.content.system);
    Ok(aliases)
}

impl Circuit {
    /// Files from before AIGER 1.9 write their bad-state properties as outputs.
    fn bad(&self) -> &[Signal] {
        let Design { system, bad, .. } = &self.design.content;
        if bad.is_empty() { &system.outputs } else { bad }
    }

    /// The signal or the bus of this name. Fails if the name stands for nothing certain.
    fn symbol(&self, name: &str) -> Result<Option<&Symbol>> {
        let file = &self.file;
        match self.table.unclear.get(name) {
            None => Ok(self.table.symbols.get(name)),
            Some(Unclear::Ambiguous) => Err(atoms::ambiguous(name, file)),
            Some(Unclear::MissingBit(bit)) => Err(Error::Query(format!(
                "`{name}` is no number, since {file} has no signal `{name}[{bit}]`; name the bits \
                 that it has, one by one or as in `{name}[high:low]`"
            ))),
            Some(Unclear::NoFirstStep) => Err(Error::Query(format!(
                "the register `{name}` cannot be found in {file}, which was written with Yosys's \
                 -zinit; write it without"
            ))),
        }
    }
}

impl Model for Circuit {
    fn questions(self: Arc<Self>, wanted: &Wanted) -> Result<Vec<Question>> {
        let Design { system, justice, bad, .. } = &self.design.content;
        let properties = Properties {
            file: &self.file,
            justice: justice.iter().map(|(name, _)| name.as_str()).collect(),
            bad: bad.iter().map(|signal| signal.name.as_str()).collect(),
            outputs: system.outputs.iter().map(|signal| signal.name.as_str()).collect(),
            some_signal: self.bad().first().map(|signal| signal.name.as_str()),
        };
        properties.questions(wanted, |property| {
            Arc::new(Checked { circuit: Arc::clone(&self), property })
        })
    }
}

/// The signals and buses that atoms have named, as the variables of a model.
struct Variables<'a> {
    circuit: &'a Circuit,
    terms: FxHashMap<String, Term>,
    bits: Vec<VariableBits>,
}

impl Signals for Variables<'_> {
    fn file(&self) -> &str {
        &self.circuit.file
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.circuit.table.symbols.keys().map(String::as_str)
    }

    fn has_name(&self, name: &str) -> bool {
        self.circuit.table.symbols.contains_key(name)
    }

    fn term(&mut self, model: &mut WordModel, name: &str) -> Result<Option<Term>> {
        if let Some(&term) = self.terms.get(name) {
            return Ok(Some(term));
        }
        let Some(symbol) = self.circuit.symbol(name)? else { return Ok(None) };
        let (_, term) =
            model.declare(name, Role::Choice, symbol.sort.clone()).map_err(Error::TooLarge)?;
        self.bits.push(VariableBits { now: symbol.bits.clone(), next: Vec::new() });
        self.terms.insert(name.into(), term);
        Ok(Some(term))
    }
}

impl ModelSystem for Checked {
    fn names(&self) -> Vec<String> {
        self.circuit.table.symbols.keys().cloned().collect()
    }

    fn inputs(&self) -> Vec<String> {
        self.circuit.design.names.clone()
    }

    fn lowered(&self, atoms: &[String]) -> Result<Lowered> {
        let circuit = &*self.circuit;
        let Named { mut logic, names, content: design } = circuit.design.clone();
        let mut system = design.system;
        system.symbols.list = circuit.table.symbols.values().cloned().collect();
        system.property = self.property.map(Property::number);
        match self.property {
            Some(Property::Justice(index)) => {
                let (name, literals) = &design.justice[index];
                for (at, &guard) in literals.iter().enumerate() {
                    let name = format!("literal {at} of the justice property {name}");
                    system.justice.push(Signal { name, guard });
                }
            }
            Some(Property::Bad(index)) => system.bad = Some(circuit.bad()[index].clone()),
            None => {}
        }

        let mut expressions = Vec::new();
        for atom in atoms {
            match circuit.symbol(atom) {
                // An input is a proposition of the letter already.
                Ok(Some(Symbol { kind: Kind::Input, number: Some(_), .. })) => {}
                Ok(Some(Symbol { sort: Sort::Boolean, bits, .. })) => {
                    system.atoms.push(Signal { name: atom.clone(), guard: bits[0] });
                }
                _ => expressions.push(atom),
            }
        }
        let mut model = WordModel::default();
        let mut variables = Variables { circuit, terms: FxHashMap::default(), bits: Vec::new() };
        let notes = atoms::define(expressions.into_iter(), &mut model, &mut variables)?;
        if !model.atoms.is_empty() {
            lowering::add_atoms(model, variables.bits, &mut logic, &mut system, &circuit.watch)?;
        }
        let warnings = [circuit.warnings.clone(), notes.warnings].concat();
        let content = Content::System(Box::new(Named { logic, names, content: system }));
        Ok(Lowered { item: Item { warnings, ..content.into() }, refused: notes.refused })
    }
}
