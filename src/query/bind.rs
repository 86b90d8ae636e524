//! Puts the items of one query over one alphabet.

use std::sync::Arc;

use itertools::Itertools;

use super::atoms::Meaning;
use super::names::{self, Vocabulary};
use super::request::{Role, Settings};
use super::{actions, circuits, machines};
use crate::base::bits::Bits;
use crate::base::components::{FAR, distances};
use crate::base::error::{Error, Result};
use crate::base::{Numbering, Rows, number_name};
use crate::formats::{Content, Item, MOST_PROPOSITIONS};
use crate::model::Named;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::formula::Formula;
use crate::model::logic::{Guard, Logic, Translation};
use crate::model::machine::{Fairness, Machine};
use crate::model::problem::{Alphabet, Body, Measure, Part, Problem};

#[derive(Clone)]
pub struct Source {
    pub role: Role,
    pub name: String,
    pub item: Item,
}

/// The problem, its measure, and warnings.
pub fn bind(
    mut sources: Vec<Source>,
    settings: &Settings,
) -> Result<(Problem, Measure, Vec<String>)> {
    let mut warnings = sources.iter().flat_map(|source| source.item.warnings.clone()).collect_vec();
    for source in sources.iter_mut().filter(|source| source.role == Role::Part) {
        if let Content::Design(_) | Content::Machine(_) = source.item.content {
            source.role = Role::System;
        }
    }
    sources.sort_by_key(|source| source.role != Role::System);
    let has_system = sources[0].role == Role::System;
    let measure =
        settings.measure.unwrap_or(if has_system { Measure::Lasso } else { Measure::Word });
    sources.iter().try_for_each(|source| check_role(source, measure))?;
    let mut vocabulary = Vocabulary::default();
    let gives_names = |source: &&Source| {
        source.role == Role::System || matches!(source.item.content, Content::SymbolAutomaton(_))
    };
    sources.iter().filter(gives_names).for_each(|source| vocabulary.add(&source.item.content));
    let formulas = sources.iter().map(|source| match &source.item.content {
        Content::Formula(text) => text.parse(&|name| vocabulary.contains(name)).map(Some),
        _ => Ok(None),
    });
    let formulas = formulas.collect::<Result<Vec<_>>>()?;
    let used = sources.iter().zip(&formulas).map(|(source, formula)| {
        formula.as_ref().map_or(names::declared(&source.item.content), |formula| &formula.names)
    });
    let mut binder = Binder::new(&sources, used.clone())?;
    let graphs = sources
        .iter()
        .filter_map(|source| {
            if let Content::Machine(machine) = &source.item.content {
                Some((&*source.name, &**machine))
            } else {
                None
            }
        })
        .collect_vec();
    let meanings = names::meanings(&graphs, &binder.alphabet.propositions, &mut warnings)?;
    let machines = graphs.iter().map(|&(_, machine)| machine).collect_vec();
    let decided: Bits = meanings.iter().flatten().map(|&(variable, _)| variable).collect();
    for (source, atom) in sources
        .iter()
        .zip(used)
        .flat_map(|(source, atoms)| atoms.iter().map(move |atom| (source, atom)))
    {
        let is_decided = binder
            .propositions
            .get_index_of(atom)
            .is_some_and(|variable| decided.contains(variable as u32));
        if has_system && !is_decided && !vocabulary.contains(atom) {
            return Err(vocabulary.complaint(&source.name, atom, &machines));
        } else if let Some(pattern) =
            atom.strip_prefix('@').filter(|_| is_decided && !vocabulary.contains(atom))
        {
            actions::check(&machines, pattern)
                .map_err(|cause| Error::Query(format!("{}: {cause}", source.name)))?;
        }
    }
    for (file, machine) in &graphs {
        let own = |fair: &Fairness| actions::check(&[machine], &fair.pattern);
        machine
            .fairness
            .iter()
            .try_for_each(own)
            .map_err(|cause| Error::in_file(file, format!("fairness: {cause}")))?;
    }
    let fairness = fairness(settings, &machines)?;
    let needs_symbols = !sources.iter().any(|source| {
        source.role != Role::Not && matches!(source.item.content, Content::SymbolAutomaton(_))
    });
    let (mut parts, mut meanings) = (Vec::new(), meanings.into_iter());
    for (source, formula) in sources.into_iter().zip(formulas) {
        let atoms = if let Content::Machine(_) = source.item.content {
            meanings.next().unwrap_or_default()
        } else {
            Vec::new()
        };
        let is_system = source.role == Role::System;
        let part = binder.part(source, formula, measure, &atoms, &fairness)?;
        warnings.extend(dead_end(&part).filter(|_| is_system));
        parts.push(part);
    }
    if needs_symbols && !binder.symbols.is_empty() {
        parts.push(binder.any_symbol(measure));
    }
    let Binder { alphabet, logic, variable_count, .. } = binder;
    Ok((
        Problem {
            alphabet: Arc::new(alphabet),
            logic: Arc::new(logic),
            variable_count,
            parts,
            objective: settings.minimize,
        },
        measure,
        warnings,
    ))
}

fn check_role(Source { role, name, item }: &Source, measure: Measure) -> Result<()> {
    let without_states = match &item.content {
        Content::Formula(_) => Some("a formula"),
        Content::Concurrent(_) => Some("a concurrent automaton"),
        Content::Automaton(named) if named.content.is_alternating() => {
            Some("an alternating automaton")
        }
        _ => (*role == Role::Not).then_some("an automaton under --not"),
    };
    let cause = match (role, &item.content, without_states) {
        (Role::Not, Content::Design(_) | Content::Machine(_) | Content::Concurrent(_), _) => {
            "--not takes an automaton or a formula, and this is a system or a concurrent automaton"
                .into()
        }
        (Role::System, Content::Formula(_), _) => {
            "a formula cannot be a system; give it as a file or with --ltl".into()
        }
        (_, _, Some(kind))
            if measure == Measure::Run || *role == Role::System && measure == Measure::Lasso =>
        {
            let instead = if *role == Role::System { "word" } else { "word or lasso" };
            format!(
                "the measure {measure} needs a single run that returns to its state, and {kind} has none; use --measure {instead}"
            )
        }
        _ => return Ok(()),
    };
    Err(Error::Query(format!("{name}: {cause}")))
}

fn fairness(settings: &Settings, machines: &[&Machine]) -> Result<Vec<Fairness>> {
    let (weak, strong) = (
        settings.weak_fair.iter().map(|pattern| (false, pattern)),
        settings.strong_fair.iter().map(|pattern| (true, pattern)),
    );
    weak.chain(strong)
        .map(|(strong, pattern)| {
            let option = if strong { "--strong-fair" } else { "--weak-fair" };
            let checked = if machines.is_empty() {
                Err("this needs a state graph with actions: TLC, Aldebaran or a JSON machine"
                    .into())
            } else {
                actions::check(machines, pattern)
            };
            checked
                .map(|()| Fairness { strong, pattern: pattern.clone() })
                .map_err(|cause| Error::Query(format!("{option}: {cause}")))
        })
        .collect()
}

/// A warning, if the automaton can reach a state without edges.
fn dead_end(part: &Part) -> Option<String> {
    let Body::Automaton(automaton) = &part.body else { return None };
    let stuck = (0..automaton.state_count() as u32)
        .filter(|&state| automaton.edges.row(state).is_empty())
        .collect_vec();
    if stuck.is_empty() || automaton.is_alternating() {
        return None;
    }
    let successors = Rows::new(
        automaton.state_count(),
        automaton.all_edges().map(|(source, edge)| (source, edge.target.state())),
    );
    let distance = distances(&successors, automaton.initial.iter().map(|start| start.state()));
    let state =
        automaton.state_name(stuck.into_iter().find(|&state| distance[state as usize] < FAR)?);
    Some(format!(
        "{}: the system can reach state {state}, which has no edge, so no lasso goes through it",
        part.name
    ))
}

struct Binder {
    alphabet: Alphabet,
    propositions: Numbering<String>,
    symbols: Numbering<String>,
    logic: Logic,
    variable_count: u32,
}

impl Binder {
    fn new<'a>(sources: &[Source], used: impl Iterator<Item = &'a [String]>) -> Result<Self> {
        let symbolic = sources
            .iter()
            .map(|source| &source.item.content)
            .filter(|content| matches!(content, Content::SymbolAutomaton(_)));
        let symbols: Numbering<String> = symbolic.flat_map(names::declared).cloned().collect();
        let mut propositions = Numbering::default();
        used.flatten()
            .filter(|name| !symbols.contains(*name))
            .for_each(|name| _ = number_name(&mut propositions, name));
        if propositions.len() > MOST_PROPOSITIONS {
            return Err(Error::TooLarge(format!(
                "the query has more than {MOST_PROPOSITIONS} propositions, the limit"
            )));
        }
        let alphabet = Alphabet {
            propositions: propositions.iter().cloned().collect(),
            symbols: symbols.iter().cloned().collect(),
        };
        Ok(Self {
            variable_count: alphabet.width(),
            alphabet,
            propositions,
            symbols,
            logic: Logic::default(),
        })
    }

    /// Copies a part's logic in. Its `state_count` own variables come after all so far.
    fn import<T>(&mut self, named: &Named<T>, state_count: usize) -> Translation {
        let (first_state, first_bit, width) =
            (self.variable_count, self.propositions.len() as u32, self.alphabet.symbol_width());
        self.variable_count += state_count as u32;
        self.logic.import(&named.logic, |logic, variable| {
            let Some(name) = named.names.get(variable as usize) else {
                return logic.variable(first_state + variable - named.names.len() as u32);
            };
            match (self.propositions.get_index_of(name), self.symbols.get_index_of(name)) {
                (Some(proposition), _) => logic.variable(proposition as u32),
                (None, symbol) => {
                    symbol.map_or(Guard::FALSE, |symbol| logic.code(first_bit, width, symbol))
                }
            }
        })
    }

    fn part(
        &mut self,
        source: Source,
        formula: Option<Named<Formula>>,
        measure: Measure,
        atoms: &[(u32, Meaning)],
        fairness: &[Fairness],
    ) -> Result<Part> {
        let Source { role, name, item } = source;
        let (first_state, mut machine) = (self.variable_count, None);
        let body = match item.content {
            Content::Automaton(mut named) | Content::SymbolAutomaton(mut named) => {
                let translation = self.import(&named, 0);
                named.content.map_guards(|guard| translation.of(guard));
                (if role == Role::Not { Body::Complement } else { Body::Automaton })(Arc::new(
                    named.content,
                ))
            }
            Content::Formula(_) => {
                let mut named = formula.unwrap_or_default();
                let translation = self.import(&named, 0);
                named.content.map_guards(|guard| translation.of(guard));
                if role == Role::Not {
                    named.content.negate();
                }
                Body::Formula(Arc::new(named.content))
            }
            Content::Design(named) => {
                let translation = self.import(&named, named.content.circuit.latches.len());
                let mut circuit = named.content.circuit;
                circuit.map_guards(|guard| translation.of(guard));
                circuit
                    .latches
                    .iter_mut()
                    .zip(first_state..)
                    .for_each(|(latch, variable)| latch.variable = variable);
                circuits::observe(
                    &name,
                    &mut circuit,
                    &mut self.logic,
                    &self.alphabet.propositions,
                )?;
                Body::Circuit(Arc::new(circuit))
            }
            Content::Concurrent(mut named) => {
                let translation = self.import(&named, named.content.states.len());
                named.content.map_guards(|guard| translation.of(guard));
                named.content.first_variable = first_state;
                Body::Concurrent(Arc::new(named.content))
            }
            Content::Machine(graph) => {
                let automaton = machines::automaton(
                    &graph,
                    atoms,
                    &[&graph.fairness, fairness].concat(),
                    &mut self.logic,
                );
                machine = Some(graph);
                Body::Automaton(Arc::new(automaton))
            }
        };
        Ok(Part {
            name,
            closed: measure == Measure::Run || measure == Measure::Lasso && role == Role::System,
            body,
            machine,
        })
    }

    /// Not every code is a symbol, and no other part rules the rest out.
    fn any_symbol(&mut self, measure: Measure) -> Part {
        let mut builder = AutomatonBuilder::default();
        builder.start(0);
        for symbol in 0..self.symbols.len() {
            builder.edge(
                0,
                self.logic.code(
                    self.propositions.len() as u32,
                    self.alphabet.symbol_width(),
                    symbol,
                ),
                0,
                &Bits::default(),
            );
        }
        let automaton: Automaton = builder.finish(Default::default());
        Part::automaton("the alphabet", measure == Measure::Run, automaton)
    }
}
