//! Collects the propositions of a query, and checks that the systems have them.

use rustc_hash::FxHashSet;

use super::actions;
use super::atoms::{Atoms, Meaning, Mentions};
use crate::base::Numbering;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Variable};
use crate::base::text::suggestion;
use crate::formats::Content;
use crate::formats::expressions::parser;
use crate::formats::expressions::tree::Expression;
use crate::formats::formulas::ltl::FormulaText;
use crate::formats::formulas::syntax::{Known, Scope};
use crate::model::Named;
use crate::model::formula::Formula;
use crate::model::machine::Machine;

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
    /// Those that their system can compare.
    variables: FxHashSet<String>,
}

impl Vocabulary {
    /// Adds the names of a system.
    pub fn add(&mut self, content: &Content) {
        self.names.extend(declared(content).iter().cloned());
        let variables = match content {
            Content::Question(question) => question.system.names(),
            Content::Machine(machine) => machine.variables.clone(),
            Content::System(system) => {
                self.names.extend(system.content.atoms.iter().map(|atom| atom.name.clone()));
                return;
            }
            _ => return,
        };
        self.names.extend(variables.iter().cloned());
        self.variables.extend(variables);
    }

    /// Reads a formula in the usual syntax, in which the names of the systems are whole atoms.
    pub fn parse(&self, text: &FormulaText, warnings: &mut Vec<String>) -> Result<Named<Formula>> {
        let lookup = |name: &str| match self.contains(name) {
            true if self.variables.contains(name) => Known::Variable,
            true => Known::Proposition,
            false => Known::Nothing,
        };
        text.parse(Scope { lookup: &lookup, has_variables: !self.variables.is_empty() }, warnings)
    }

    /// Whether a system has this name.
    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Explains why no system has this atom, which `user` needs.
    pub fn complaint(&self, user: &str, atom: &str, machines: &[&Machine]) -> Error {
        let has_variables = machines.iter().any(|machine| !machine.variables.is_empty());
        let nearest = |name: &str| suggestion(name, self.names.iter().map(String::as_str));
        let is_action = machines.iter().any(|machine| !actions::matching(machine, atom).is_empty());
        let cause = match (atom.strip_prefix('@'), parser::parse(atom)) {
            (Some(pattern), _) => actions::check(machines, pattern).err().unwrap_or_default(),
            _ if is_action || self.names.is_empty() && !machines.is_empty() => {
                format!("no system has a proposition `{atom}`; an action is written \"@{atom}\"")
            }
            (None, Err(error)) if has_variables => return error,
            (None, Ok(tree)) if has_variables && !matches!(tree, Expression::Name(_)) => {
                let words = Mentions::of(&tree, &[]).words;
                match words.iter().find(|word| !nearest(word).is_empty()).or(words.first()) {
                    Some(word) => format!("no system has a variable `{word}`{}", nearest(word)),
                    None => format!("the atom `{atom}` speaks of no variable"),
                }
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
) -> Result<Vec<Vec<(Variable, Meaning)>>> {
    let mut computed = FxHashSet::default();
    let mut all = Vec::new();
    for &(file, machine) in machines {
        let atoms = Atoms::new(file, machine);
        let mut decided = Vec::new();
        for (variable, atom) in Variable::first(propositions.len()).zip(propositions) {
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
