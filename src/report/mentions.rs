//! Which names the property of a query speaks of.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::pattern::{names_in, with_owners};
use crate::model::machine::Dialect;
use crate::model::problem::Body;
use crate::query::Query;

/// How closely the query speaks of a signal, closest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relevance {
    /// It names the signal, or a bit of it.
    Named,
    /// It names the variable that the signal is an entry of, or another entry.
    Related,
    Unrelated,
}

/// The names in the atoms of a query's formulas and automata.
pub struct Mentions<'a> {
    /// Each name, and what it is an entry of.
    names: FxHashSet<&'a str>,
    /// Whether the query has no system, so that every proposition is its own.
    is_all: bool,
}

impl<'a> Mentions<'a> {
    /// Takes the texts of the formulas, and of the atoms that the systems decide.
    pub fn new(query: &'a Query) -> Self {
        let problem = &query.problem;
        let settings = &query.request.settings;
        let mut texts = settings.spec.iter().chain(&settings.ltl).collect_vec();
        let mut is_all = true;
        for part in &problem.parts {
            if let Body::System(system) = &part.body {
                texts.extend(system.atoms.iter().chain(&system.bad).map(|atom| &atom.name));
                is_all = false;
            } else if let Some(machine) = &part.machine {
                let is_atom = |name: &&String| {
                    machine.dialect == Dialect::Tlc || !machine.propositions.contains(name)
                };
                texts.extend(problem.alphabet.propositions.iter().filter(is_atom));
                is_all = false;
            }
        }
        // A whole atom may be the odd name of a signal, and a `-` may be a minus after all.
        let names = texts.into_iter().flat_map(|text| names_in(text).into_iter().chain([&**text]));
        let names = names.flat_map(|name| name.split('-').chain([name]));
        Self { names: names.flat_map(with_owners).collect(), is_all }
    }

    /// How closely the query speaks of the signal of this name.
    pub fn relevance(&self, name: &str) -> Relevance {
        if self.is_all || self.names.contains(name) {
            Relevance::Named
        } else if with_owners(name).any(|owner| self.names.contains(owner)) {
            Relevance::Related
        } else {
            Relevance::Unrelated
        }
    }
}
