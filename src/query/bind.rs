//! Puts the items of one query over one alphabet.
//!
//! The order of the steps matters. How a formula splits into atoms depends on the names that the
//! systems have. What a model is lowered to depends on those atoms. Only then is the alphabet
//! known, into whose logic each part is copied.

use std::sync::Arc;

use itertools::Itertools;

use super::binder::Binder;
use super::names::{self, Vocabulary};
use super::request::{Role, Settings};
use super::source::Source;
use super::{actions, fairness, roles};
use crate::base::Numbering;
use crate::base::error::{Error, Result};
use crate::base::ids::Id;
use crate::formats::{Content, ModelSystem};
use crate::model::machine::Machine;
use crate::model::problem::{Measure, Problem};

/// A query with every name resolved.
pub struct Bound {
    pub problem: Problem,
    pub measure: Measure,
    pub warnings: Vec<String>,
    /// The systems of the models among the inputs, each with the name of its file.
    pub models: Vec<(String, Arc<dyn ModelSystem>)>,
    /// Whether `none` must be confirmed on prefixes.
    pub prefix_if_none: bool,
    pub has_system: bool,
}

/// Resolves the names of one item of each input against each other.
pub fn bind(mut sources: Vec<Source>, settings: &Settings) -> Result<Bound> {
    let measure = roles::assign(&mut sources, settings)?;
    let goal = roles::goal(measure, settings.minimize)?;
    let questions = sources.iter().filter_map(|source| Some((source, source.question()?)));
    let prefix_if_none = questions.clone().any(|(_, question)| question.prefix_if_none);
    let models = questions
        .map(|(source, question)| (source.name.clone(), Arc::clone(&question.system)))
        .collect_vec();
    let mut warnings = sources.iter().flat_map(Source::warnings).cloned().collect_vec();
    let own_formulas = sources.iter().flat_map(Source::own_formulas).collect_vec();
    sources.extend(own_formulas);

    let mut vocabulary = Vocabulary::default();
    for source in sources.iter().filter(|source| source.gives_names()) {
        vocabulary.add(&source.item.content);
    }
    parse_formulas(&mut sources, &models, &vocabulary, &mut warnings)?;
    let refused = lower_models(&mut sources, &mut vocabulary, &mut warnings)?;

    let mut binder = Binder::new(&sources)?;
    let graphs = sources.iter().filter_map(Source::graph).collect_vec();
    let machines = graphs.iter().map(|&(_, machine)| machine).collect_vec();
    let meanings = names::meanings(&graphs, binder.propositions(), &mut warnings)?;
    let has_system = sources[0].role == Role::System;
    if has_system {
        let decided = meanings.iter().flatten().map(|(variable, _)| variable.index());
        let decided = decided.map(|variable| binder.propositions()[variable].as_str()).collect();
        check_atoms(&sources, &vocabulary, &decided, &machines, refused)?;
    }
    let fairness = fairness::checked(settings, &graphs, &mut warnings)?;

    let needs_symbols = binder.has_symbols() && !sources.iter().any(Source::limits_symbols);
    let has_property = roles::has_property(&sources);
    let mut meanings = meanings.into_iter();
    let mut parts = Vec::new();
    for source in sources {
        let role = source.role;
        let atoms = source.graph().and_then(|_| meanings.next()).unwrap_or_default();
        let mut part = binder.part(source, &atoms, &fairness)?;
        part.closed = roles::is_closed(role, measure);
        part.is_assumption = has_property && role == Role::Part;
        if role == Role::System && measure != Measure::Prefix {
            warnings.extend(roles::dead_end(&part));
        }
        parts.push(part);
    }
    if needs_symbols {
        parts.push(binder.any_symbol(measure));
    }
    Ok(Bound {
        problem: binder.finish(parts, goal),
        measure,
        warnings,
        models,
        prefix_if_none,
        has_system,
    })
}

/// Parses each formula: one from the command line in the language of a model that has its own.
fn parse_formulas(
    sources: &mut [Source],
    models: &[(String, Arc<dyn ModelSystem>)],
    vocabulary: &Vocabulary,
    warnings: &mut Vec<String>,
) -> Result<()> {
    for source in sources {
        let Content::Formula(text) = &source.item.content else { continue };
        if source.formula.is_some() {
            continue;
        }
        let mut speakers = models.iter().filter(|_| source.is_typed);
        source.formula = Some(match speakers.find_map(|(_, model)| model.parse(text)) {
            Some(parsed) => parsed?,
            None => vocabulary.parse(text, warnings)?,
        });
    }
    Ok(())
}

/// Lowers each model for the atoms of the other parts. Gives the atoms that a model has refused.
fn lower_models(
    sources: &mut [Source],
    vocabulary: &mut Vocabulary,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, Error)>> {
    let mut refused = Vec::new();
    if sources.iter().all(|source| source.question().is_none()) {
        return Ok(refused);
    }
    // One model may read, as an input, what another computes.
    let inputs = sources.iter().filter_map(Source::question).flat_map(|own| own.system.inputs());
    let atoms =
        sources.iter().flat_map(Source::atoms).cloned().chain(inputs).unique().collect_vec();
    for source in sources {
        let Some(question) = source.question() else { continue };
        let mut lowered = question.system.lowered(&atoms)?;
        warnings.append(&mut lowered.item.warnings);
        refused.append(&mut lowered.refused);
        vocabulary.add(&lowered.item.content);
        source.item = lowered.item;
    }
    Ok(refused)
}

/// With a system, an atom that no system has would be free, and is far more likely a mistake.
fn check_atoms(
    sources: &[Source],
    vocabulary: &Vocabulary,
    decided: &Numbering<&str>,
    machines: &[&Machine],
    refused: Vec<(String, Error)>,
) -> Result<()> {
    for source in sources {
        for atom in source.atoms().iter().filter(|atom| !vocabulary.contains(atom)) {
            if !decided.contains(atom.as_str()) {
                return Err(match refused.into_iter().find(|(other, _)| other == atom) {
                    Some((_, error)) => error,
                    None => vocabulary.complaint(&source.name, atom, machines),
                });
            } else if let Some(pattern) = atom.strip_prefix('@') {
                actions::check(machines, pattern)
                    .map_err(|cause| Error::Query(format!("{}: {cause}", source.name)))?;
            }
        }
    }
    Ok(())
}
