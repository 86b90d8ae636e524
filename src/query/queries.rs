//! Reads the inputs of a request, and goes through the one that holds several items.

use std::sync::Arc;

use super::bind::{Source, bind};
use super::request::{Request, Role};
use super::{Query, circuits};
use crate::base::error::{Error, Result};
use crate::base::text::abridged;
use crate::formats::formulas::ltl::{FormulaText, LtlSyntax};
use crate::formats::{self, Content, Item, Items};

/// The queries of a request. A stream of automata is read only as far as it is asked for.
pub struct Queries {
    request: Arc<Request>,
    fixed: Vec<Source>,
    /// The place, role and name of the input that changes from query to query.
    varying: (usize, Role, String),
    items: Items,
    index: usize,
}

struct Opened {
    role: Role,
    name: String,
    first: Item,
    rest: Items,
    is_stdin: bool,
}

impl Request {
    /// Opens the inputs. At most one of them may hold several automata, formulas or properties.
    pub fn queries(self) -> Result<Queries> {
        let mut opened = self.open_inputs()?;
        let has_property = opened.iter().any(|input| {
            input.role != Role::System
                && !matches!(input.first.content, Content::Design(_) | Content::Machine(_))
        });
        let mut designs = opened
            .iter_mut()
            .filter(|input| matches!(input.first.content, Content::Design(_)))
            .collect::<Vec<_>>();
        if self.settings.justice.is_some() && designs.len() != 1 {
            return Err(Error::Query("--justice needs exactly one AIGER circuit".into()));
        }
        for input in &mut designs {
            let mut chosen = circuits::with_properties(
                &input.name,
                input.first.clone(),
                self.settings.justice.as_deref(),
                has_property,
            )?;
            input.first = chosen.next().unwrap_or_else(|| input.first.clone());
            input.rest = Box::new(chosen.map(Ok));
        }
        let place = varying_input(&mut opened)?;
        let Opened { role, name, first, rest, .. } = opened.remove(place);
        let fixed = opened
            .into_iter()
            .map(|input| Source { role: input.role, name: input.name, item: input.first })
            .collect();
        Ok(Queries {
            request: Arc::new(self),
            fixed,
            varying: (place, role, name),
            items: Box::new([Ok(first)].into_iter().chain(rest)),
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
                "{} holds several automata, formulas or justice properties, but here one is needed",
                queries.varying.2
            ))),
        }
    }

    fn open_inputs(&self) -> Result<Vec<Opened>> {
        if self.inputs.iter().filter(|(_, input)| input.is_stdin()).count() > 1 {
            return Err(Error::Query("standard input can be only one of the inputs".into()));
        }
        let mut opened = Vec::new();
        for (role, input) in &self.inputs {
            let mut rest = formats::read(input, self.settings.ltl_syntax)?;
            let first = rest.next().unwrap_or_else(|| {
                Err(Error::in_file(input.name(), "the file is empty of automata and formulas"))
            })?;
            opened.push(Opened {
                role: *role,
                name: input.name().into(),
                first,
                rest,
                is_stdin: input.is_stdin(),
            });
        }
        let syntax = self.settings.ltl_syntax.unwrap_or(LtlSyntax::Spot);
        let formulas = self.settings.ltl.iter().map(|text| (Role::Part, "--ltl", text));
        for (role, option, text) in
            formulas.chain(self.settings.spec.iter().map(|text| (Role::Not, "--spec", text)))
        {
            let first = Content::Formula(FormulaText::new(option, text, syntax)).into();
            opened.push(Opened {
                role,
                name: format!("{option} {}", abridged(text, 60)),
                first,
                rest: Box::new(std::iter::empty()),
                is_stdin: false,
            });
        }
        if opened.is_empty() {
            return Err(Error::Query(
                "there is nothing to solve: give a file, a system or a formula".into(),
            ));
        }
        Ok(opened)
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
            let (this, other) = (&opened[place].name, &opened[other].name);
            return Err(Error::Query(format!(
                "both {other} and {this} hold several automata, formulas or properties; only one input may"
            )));
        }
        let rest = std::mem::replace(&mut opened[place].rest, Box::new(std::iter::empty()));
        opened[place].rest = Box::new([Ok(second)].into_iter().chain(rest));
    }
    Ok(varying.unwrap_or(patient))
}

impl Iterator for Queries {
    type Item = Result<Query>;

    fn next(&mut self) -> Option<Result<Query>> {
        let item = self.items.next()?;
        self.index += 1;
        Some(item.and_then(|item| {
            let (place, role, name) = self.varying.clone();
            let mut sources = self.fixed.clone();
            let title = item.title.clone();
            sources.insert(place, Source { role, name, item });
            let name =
                title.or_else(|| sources.iter().rev().find_map(|source| source.item.title.clone()));
            let (problem, measure, warnings) = bind(sources, &self.request.settings)?;
            Ok(Query {
                problem: Arc::new(problem),
                measure,
                request: Arc::clone(&self.request),
                index: self.index - 1,
                name,
                warnings,
            })
        }))
    }
}

impl std::fmt::Debug for Queries {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Queries").field("request", &self.request).finish_non_exhaustive()
    }
}
