//! Gives the variables of a BTOR2 file their names, and lists what traces show and atoms may name.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::design::{Declared, Design};
use crate::model::symbols::Kind;
use crate::model::terms::Term;
use crate::model::word_model::Shown;
use crate::words::layout::bit_names;

/// What each name stands for; `None` if the file gives it to different values.
pub type Meanings = IndexMap<String, Option<Term>, FxBuildHasher>;

/// Names the variables and fills in the model's symbols.
///
/// A variable without a symbol takes that of an output or a wire that is just this variable, which
/// is how Yosys names many registers. Failing that it is `i0` or `s0`, by its position.
pub fn assign(design: &mut Design) -> Meanings {
    let Design { model, inputs, states, outputs, wires, bad, .. } = design;
    let bad: Vec<_> = bad.iter().map(|bad| (bad.name.clone(), bad.term)).collect();
    let mut aliases = FxHashMap::default();
    for (name, term) in outputs.iter().chain(wires.iter()) {
        aliases.entry(*term).or_insert(name);
    }
    let mut symbols = Vec::new();
    for (list, kind, letter) in [(&*inputs, Kind::Input, 'i'), (&*states, Kind::State, 's')] {
        for (number, Declared { term, symbol, .. }) in list.iter().enumerate() {
            let name = symbol.as_ref().or(aliases.get(term).copied());
            let name = name.cloned().unwrap_or_else(|| format!("{letter}{number}"));
            symbols.push(Shown { number: Some(number), ..Shown::new(name, kind, *term) });
        }
    }
    for (list, by_default) in [(&*outputs, true), (&*wires, false), (&bad, false)] {
        let derived = |(name, term): &(String, Term)| Shown {
            by_default,
            ..Shown::new(name, Kind::Derived, *term)
        };
        symbols.extend(list.iter().map(derived));
    }

    let mut meanings = Meanings::default();
    let mut taken = FxHashSet::default();
    for mut symbol in symbols {
        let meaning = meanings.entry(symbol.name.clone()).or_insert(Some(symbol.term));
        if *meaning != Some(symbol.term) {
            *meaning = None;
        } else if taken.contains(&symbol.name) && symbol.kind == Kind::Derived {
            continue;
        }
        while !taken.insert(symbol.name.clone()) {
            symbol.name = format!("{}#{}", symbol.name, model.shown.len());
        }
        meanings.entry(symbol.name.clone()).or_insert(Some(symbol.term));
        model.shown.push(symbol);
    }

    for (position, declared) in inputs.iter().chain(states.iter()).enumerate() {
        let variable = &mut model.variables[declared.variable.0];
        variable.name.clone_from(&model.shown[position].name);
        // The bits of an input are propositions, whose names must mean nothing else.
        let is_split = position < inputs.len() && variable.sort.code_width() > 1;
        while is_split && bit_names(variable).any(|name| taken.contains(&name)) {
            variable.name = format!("{}#{position}", variable.name);
            taken.insert(variable.name.clone());
        }
    }
    meanings
}
