//! Chooses among the properties of a model.

use std::sync::Arc;

use itertools::Itertools;

use super::file::File;
use super::properties::Property;
use super::syntax::tree::Logic;
use super::system::System;
use crate::base::error::{Error, Result};
use crate::base::text::{abridged, suggestion};
use crate::formats::{Model, Question, Wanted};
use crate::model::problem::Measure;
use crate::model::word_model::Condition;

/// A title quotes at most so many characters of a formula.
const MOST_TITLE_CHARACTERS: usize = 100;

const IS_BRANCHING: &str = "its CTL formula has no shape that means the same in LTL";
const IS_UNCHECKED: &str = "PSLSPEC and COMPUTE are not checked";

impl Model for File {
    fn questions(self: Arc<Self>, wanted: &Wanted) -> Result<Vec<Question>> {
        wanted.allow_only(&["--property"], &self.name, "an SMV model")?;
        if let Some(name) = wanted.property {
            let number = find(&self, name)?;
            let property = &self.properties.numbered[number];
            return question(&self, number, wanted.measure).map(|one| vec![one]).ok_or_else(|| {
                let label = label(number, property);
                Error::Query(format!("{}: {label} cannot be checked: {IS_BRANCHING}", self.name))
            });
        } else if wanted.has_formula {
            return Ok(vec![system_alone(&self)]);
        }
        let numbers = 0..self.properties.numbered.len();
        let mut questions =
            numbers.filter_map(|number| question(&self, number, wanted.measure)).collect_vec();
        let skipped = skipped(&self);
        let Some(first) = questions.first_mut() else {
            return Err(Error::Query(format!(
                "{} has no property to check{}; ask with a formula, as in --spec 'G F TRUE'",
                self.name,
                skipped.iter().map(|one| format!("; {one}")).join("")
            )));
        };
        first.warnings = skipped.iter().map(|one| format!("{}: {one}", self.name)).collect();
        Ok(questions)
    }
}

/// The question without a property of the file.
fn system_alone(file: &Arc<File>) -> Question {
    Question::of(Arc::new(System { file: Arc::clone(file), invariant: None }))
}

/// The question of a property, unless that cannot be checked. `measure` is the user's.
fn question(file: &Arc<File>, number: usize, measure: Option<Measure>) -> Option<Question> {
    let property = &file.properties.numbered[number];
    let formula = property.formula.as_ref()?;
    let text = abridged(property.name.as_ref().unwrap_or(&property.text), MOST_TITLE_CHARACTERS);
    let title = Some(format!("property {number}: {text}"));
    if property.logic != Logic::Invariant || measure.is_some_and(|own| own != Measure::Prefix) {
        let formula = Some(formula.clone());
        return Some(Question { title, formula, ..system_alone(file) });
    }
    let invariant = Condition { name: text, term: file.properties.atoms[&formula.names[0]] };
    let invariant = Some((number, invariant));
    let system = System { file: Arc::clone(file), invariant };
    Some(Question { title, measure: Some(Measure::Prefix), ..Question::of(Arc::new(system)) })
}

/// How messages name a numbered property.
fn label(number: usize, property: &Property) -> String {
    let name = abridged(property.name.as_ref().unwrap_or(&property.text), MOST_TITLE_CHARACTERS);
    format!("property {number} (`{name}`, {})", property.place)
}

/// A sentence for each property that is not checked.
fn skipped(file: &File) -> Vec<String> {
    let mut sentences = Vec::new();
    for (number, property) in file.properties.numbered.iter().enumerate() {
        if property.formula.is_none() {
            sentences.push(format!("{} is skipped: {IS_BRANCHING}", label(number, property)));
        }
    }
    for (name, place) in &file.properties.unchecked {
        let name = name.as_ref().map_or(String::new(), |name| format!(" (`{name}`)"));
        sentences.push(format!("{place}{name} is skipped: {IS_UNCHECKED}"));
    }
    sentences
}

/// The number of the property that is given by number or by name.
fn find(file: &File, wanted: &str) -> Result<usize> {
    let numbered = &file.properties.numbered;
    let has_name = |name: &Option<String>| name.as_deref() == Some(wanted);
    let named = numbered.iter().positions(|property| has_name(&property.name)).collect_vec();
    let cause = match (wanted.parse::<usize>(), &named[..]) {
        (Ok(number), _) if number < numbered.len() => return Ok(number),
        (Err(_), &[number]) => return Ok(number),
        (Err(_), [_, _, ..]) => {
            format!(
                "properties {} are all named `{wanted}`; give a number",
                named.iter().join(", ")
            )
        }
        _ if file.properties.unchecked.iter().any(|(name, _)| has_name(name)) => {
            format!("`{wanted}` cannot be answered: {IS_UNCHECKED}")
        }
        (number, _) => {
            let names = numbered.iter().filter_map(|property| property.name.as_deref());
            let nearest = suggestion(wanted, names.filter(|_| number.is_err()));
            let count = numbered.len();
            format!("there is no property `{wanted}`: it has {count}, numbered from 0{nearest}")
        }
    };
    Err(Error::Query(format!("{}: {cause}", file.name)))
}
