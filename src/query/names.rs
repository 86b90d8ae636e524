//! Collects the propositions of a query, and checks that the systems have them.

use rustc_hash::FxHashSet;

use super::actions;
use super::atoms::{Atoms, Meaning};
use crate::base::error::{Error, Result};
use crate::base::text::suggestion;
use crate::base::{Numbering, number_name};
use crate::formats::Content;
use crate::formats::formulas::ltl::FormulaText;
use crate::formats::graphs::tla_values;
use crate::model::Named;
use crate::model::formula::Formula;
use crate::model::machine::Machine;
use crate::model::value::Operand;

/// The propositions that a system brings into the letter.
pub fn declared(content: &Content) -> &[String] {
    match content {
        Content::Automaton(named) | Content::SymbolAutomaton(named) => &named.names,
        Content::System(named) => &named.names,
        Content::Concurrent(named) => &named.names,
        Content::Machine(machine) => &machine.propositions,
        Content::Formula(_) | Content::Model(_) | Content::Question(_) => &[],
    }
}

/// The names that the systems give a meaning, comparisons and action patterns aside.
#[derive(Default)]
pub struct Vocabulary {
    names: Numbering<String>,
}

impl Vocabulary {
    pub fn add(&mut self, content: &Content) {
        declared(content).iter().for_each(|name| _ = number_name(&mut self.names, name));
        match content {
            Content::Question(question) => self.names.extend(question.system.names()),
            Content::System(system) => {
                self.names.extend(system.content.atoms.iter().map(|atom| atom.name.clone()))
            }
            Content::Machine(machine) => self.names.extend(machine.variables.iter().cloned()),
            _ => {}
        }
    }

    /// Reads a formula in the usual syntax, in which the names of the systems are whole atoms.
    pub fn parse(&self, text: &FormulaText, _warnings: &mut Vec<String>) -> Result<Named<Formula>> {
        text.parse(&|name| self.contains(name))
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Explains why no system has this atom.
    pub fn complaint(&self, user: &str, atom: &str, machines: &[&Machine]) -> Error {
        let has_variables = machines.iter().any(|machine| !machine.variables.is_empty());
        let nearest = |name: &str| suggestion(name, self.names.iter().map(String::as_str));
        let cause = match (
            atom.strip_prefix('@'),
            tla_values::comparison(atom).map(|comparison| (comparison.left, comparison.right)),
        ) {
            (Some(pattern), _) => actions::check(machines, pattern).err().unwrap_or_default(),
            (None, Err(error)) if has_variables => return error,
            (None, Ok((Operand::Selection(left), Some(_)))) if has_variables => {
                format!("no system has a variable `{}`{}", left.variable, nearest(&left.variable))
            }
            _ if self.names.is_empty() => {
                format!("no system has a proposition `{atom}`; an action is written \"@{atom}\"")
            }
            _ => format!("no system has a proposition `{atom}`{}", nearest(atom)),
        };
        Error::Query(format!("{user}: {cause}"))
    }
}

/// For each machine, the propositions that it decides.
pub fn meanings(
    machines: &[(&str, &Machine)],
    propositions: &[String],
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<(u32, Meaning)>>> {
    let mut computed = FxHashSet::default();
    let mut all = Vec::new();
    for &(file, machine) in machines {
        let (atoms, mut decided) = (Atoms::new(file, machine), Vec::new());
        for (variable, atom) in (0..).zip(propositions) {
            let Some(meaning) = atoms.meaning(atom, warnings)? else { continue };
            // Sharing it would tie the machines together, so asking would change how they behave.
            if !machine.propositions.contains(atom) && !computed.insert(variable) {
                return Err(Error::Query(format!(
                    "the atom \"{atom}\" is ambiguous: it has a meaning in {file} and in another state graph"
                )));
            }
            decided.push((variable, meaning));
        }
        all.push(decided);
    }
    Ok(all)
}
