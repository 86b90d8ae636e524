//! Reads the inputs of a request, and goes through the one that holds several items.

use std::sync::Arc;

use super::bind::bind;
use super::question::Query;
use super::request::{Request, Role};
use super::source::Source;
use crate::base::error::{Error, Result};
use crate::base::text::abridged;
use crate::formats::formulas::ltl::{FormulaText, LtlSyntax};
use crate::formats::input::{Input, extension};
use crate::formats::{self, Content, Item, Items, Wanted};

/// The queries of a request. A stream of automata is read only as far as it is asked for.
pub struct Queries {
    request: Arc<Request>,
    fixed: Vec<Source>,
    /// The input that changes from query to query, with its place among the fixed ones.
    varying: (usize, Source),
    items: Items,
    index: usize,
}

/// An input whose first item has been read.
struct Opened {
    first: Source,
    rest: Items,
    is_stdin: bool,
}

impl Request {
    /// Opens the inputs. At most one of them may hold several automata, formulas or properties.
    pub fn queries(mut self) -> Result<Queries> {
        self.add_map_beside_circuit();
        let mut opened = self.open_inputs()?;
        self.choose_properties(&mut opened)?;
        let place = varying_input(&mut opened)?;
        let Opened { mut first, rest, .. } = opened.remove(place);
        // The item moves into the stream, so that a large one is not held twice.
        let nothing = Content::Formula(FormulaText::new("", "", LtlSyntax::Spot));
        let item = std::mem::replace(&mut first.item, nothing.into());
        Ok(Queries {
            request: Arc::new(self),
            fixed: opened.into_iter().map(|input| input.first).collect(),
            varying: (place, first),
            items: Box::new([Ok(item)].into_iter().chain(rest)),
            index: 0,
        })
    }

    /// The query, if there is exactly one.
    pub fn query(self) -> Result<Query> {
        let mut queries = self.queries()?;
        let first = queries.next().transpose()?;
        match (first, queries.items.next().transpose()?) {
            (Some(query), None) => Ok(query),
            _ => Err(Error::Query(format!(
                "{} holds several automata, formulas or properties, but here one is needed",
                queries.varying.1.name
            ))),
        }
    }

    /// A map that lies beside a circuit becomes an input, so that a certificate stores it too. With
    /// several models none is looked for, since every reader would be given it.
    fn add_map_beside_circuit(&mut self) {
        let is_model = |input: &&(Role, Input)| {
            let extension = extension(input.1.name());
            ["aag", "aig", "btor", "btor2", "smv", "tla"].contains(&extension.as_str())
        };
        if self.reading.map.is_none() && self.inputs.iter().filter(is_model).count() <= 1 {
            let mut inputs = self.inputs.iter();
            self.reading.map = inputs.find_map(|(_, input)| formats::circuits::map_beside(input));
        }
    }

    fn open_inputs(&self) -> Result<Vec<Opened>> {
        if self.inputs.iter().filter(|(_, input)| input.is_stdin()).count() > 1 {
            return Err(Error::Query("standard input can be only one of the inputs".into()));
        }
        let reading = formats::Reading { syntax: self.settings.ltl_syntax, ..self.reading.clone() };
        let mut opened = Vec::new();
        for (role, input) in &self.inputs {
            let mut rest = formats::read(input, &reading)?;
            let first = rest.next().unwrap_or_else(|| {
                Err(Error::in_file(input.name(), "the file is empty of automata and formulas"))
            })?;
            let first = Source::new(*role, input.name().into(), first);
            opened.push(Opened { first, rest, is_stdin: input.is_stdin() });
        }
        let syntax = self.settings.ltl_syntax.unwrap_or(LtlSyntax::Spot);
        let formulas = self.settings.ltl.iter().map(|text| (Role::Part, "--ltl", text));
        let spec = self.settings.spec.iter().map(|text| (Role::Not, "--spec", text));
        for (role, option, text) in formulas.chain(spec) {
            let item = Content::Formula(FormulaText::new(option, text, syntax)).into();
            let name = format!("{option} {}", abridged(text, 60));
            let first = Source { is_typed: true, ..Source::new(role, name, item) };
            opened.push(Opened { first, rest: Box::new(std::iter::empty()), is_stdin: false });
        }
        if opened.is_empty() {
            return Err(Error::Query(
                "there is nothing to solve: give a file, a system or a formula".into(),
            ));
        }
        Ok(opened)
    }

    /// Replaces each model by one item for each of its properties that is to be answered.
    fn choose_properties(&self, opened: &mut [Opened]) -> Result<()> {
        let settings = &self.settings;
        let mut sources = opened.iter().map(|input| &input.first);
        let typed: Vec<_> = settings.ltl.iter().chain(&settings.spec).map(String::as_str).collect();
        let wanted = Wanted {
            typed: &typed,
            may_stop_early: self.may_stop_early && opened.len() == 1,
            justice: settings.justice.as_deref(),
            bad: settings.bad.as_deref(),
            property: settings.property.as_deref(),
            invariant: settings.invariant.as_deref(),
            measure: settings.measure,
            has_formula: sources
                .any(|source| source.role != Role::System && !source.item.content.is_system()),
        };
        let is_model = |input: &&Opened| matches!(input.first.item.content, Content::Model(_));
        if opened.iter().filter(is_model).count() != 1 {
            let choices = [
                (
                    self.reading.map.as_ref().map(Input::name),
                    "a map of names needs exactly one AIGER circuit",
                ),
                (wanted.justice, "--justice needs exactly one AIGER circuit or BTOR2 file"),
                (wanted.bad, "--bad needs exactly one AIGER circuit or BTOR2 file"),
                (wanted.property, "--property needs exactly one SMV model or TLA+ specification"),
                (wanted.invariant, "--invariant needs exactly one TLA+ specification"),
            ];
            if let Some((_, cause)) = choices.iter().find(|(value, _)| value.is_some()) {
                return Err(Error::Query((*cause).into()));
            }
        }
        for input in opened {
            let Content::Model(model) = &input.first.item.content else { continue };
            let mut items =
                Arc::clone(model).questions(&wanted)?.into_iter().map(|question| Item {
                    title: question.title.clone(),
                    ..Content::Question(Box::new(question)).into()
                });
            let Some(first) = items.next() else {
                return Err(Error::in_file(&input.first.name, "there is no property to answer"));
            };
            let warnings = std::mem::take(&mut input.first.item.warnings);
            input.first.item = Item { warnings, ..first };
            input.rest = Box::new(items.map(Ok));
        }
        Ok(())
    }
}

/// The input with several items. One that may be a pipe is looked into only if it must be.
fn varying_input(opened: &mut [Opened]) -> Result<usize> {
    let patient = opened.iter().position(|input| input.is_stdin).unwrap_or(opened.len() - 1);
    let mut varying: Option<usize> = None;
    for place in (0..opened.len()).filter(|&place| place != patient).chain([patient]) {
        if place == patient && varying.is_none() {
            break;
        }
        let Some(second) = opened[place].rest.next().transpose()? else { continue };
        if let Some(other) = varying.replace(place) {
            return Err(Error::Query(format!(
                "both {} and {} hold several automata, formulas or properties; only one input may",
                opened[other].first.name, opened[place].first.name
            )));
        }
        let rest = std::mem::replace(&mut opened[place].rest, Box::new(std::iter::empty()));
        opened[place].rest = Box::new([Ok(second)].into_iter().chain(rest));
    }
    Ok(varying.unwrap_or(patient))
}

impl Queries {
    /// The query that has this item in the varying place.
    fn query(&self, item: Item) -> Result<Query> {
        let (place, varying) = &self.varying;
        let mut sources = self.fixed.clone();
        let title = item.title.clone();
        sources.insert(*place, Source { item, ..varying.clone() });
        let name =
            title.or_else(|| sources.iter().rev().find_map(|source| source.item.title.clone()));
        let bound = bind(sources, &self.request.settings)?;
        Ok(Query {
            problem: Arc::new(bound.problem),
            measure: bound.measure,
            request: Arc::clone(&self.request),
            index: self.index,
            models: bound.models,
            prefix_if_none: bound.prefix_if_none,
            has_system: bound.has_system,
            name,
            warnings: bound.warnings,
        })
    }
}

impl Iterator for Queries {
    type Item = Result<Query>;

    fn next(&mut self) -> Option<Result<Query>> {
        let query = self.items.next()?.and_then(|item| self.query(item));
        self.index += 1;
        Some(query)
    }
}

impl std::fmt::Debug for Queries {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Queries").field("request", &self.request).finish_non_exhaustive()
    }
}
