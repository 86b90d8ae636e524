//! Chooses among the justice and bad-state properties of a circuit.

use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::text::{counted, suggestion};
use crate::formats::formulas::guard_text;
use crate::formats::{ModelSystem, Question, Wanted};
use crate::model::problem::Measure;

/// A property of a circuit, by its number among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Justice(usize),
    Bad(usize),
}

impl Property {
    /// Its position among the properties of its kind.
    pub fn number(self) -> usize {
        let (Self::Justice(number) | Self::Bad(number)) = self;
        number
    }
}

/// The names of the properties of one file.
pub struct Properties<'a> {
    pub file: &'a str,
    pub justice: Vec<&'a str>,
    pub bad: Vec<&'a str>,
    /// What `--bad` picks from if there are no bad-state properties.
    pub outputs: Vec<&'a str>,
    /// A signal of one bit, for an example of a formula.
    pub some_signal: Option<&'a str>,
}

impl Properties<'_> {
    /// One question for each property to answer, or one about the circuit alone. `system` gives
    /// the circuit with a property.
    pub fn questions(
        &self,
        wanted: &Wanted,
        system: impl Fn(Option<Property>) -> Arc<dyn ModelSystem>,
    ) -> Result<Vec<Question>> {
        let mut questions = Vec::new();
        for property in self.choose(wanted)? {
            let (title, measure) = match property {
                Property::Justice(index) => (self.justice[index], None),
                Property::Bad(index) => (self.bad_or_outputs()[index], Some(Measure::Prefix)),
            };
            let title = Some(title.to_owned());
            questions.push(Question { title, measure, ..Question::of(system(Some(property))) });
        }
        if questions.is_empty() {
            questions.push(Question::of(system(None)));
        }
        Ok(questions)
    }

    /// What `--bad` picks from.
    fn bad_or_outputs(&self) -> &[&str] {
        if self.bad.is_empty() { &self.outputs } else { &self.bad }
    }

    /// The properties to answer in turn. There are none if the query brings its own.
    fn choose(&self, wanted: &Wanted) -> Result<Vec<Property>> {
        wanted.allow_only(&["--justice", "--bad"], self.file, "a circuit")?;
        let wants_prefix = wanted.measure == Some(Measure::Prefix);
        let wants_lasso = wanted.measure.is_some() && !wants_prefix;
        let bad = self.bad_or_outputs();
        let refuse = |cause: &str| Err(Error::Query(cause.into()));
        match (wanted.justice, wanted.bad) {
            (Some(_), Some(_)) => refuse("give --justice or --bad, not both"),
            (Some(_), None) if wants_prefix => refuse(
                "only a lasso violates a justice property, so --justice does not go with --measure prefix",
            ),
            (None, Some(_)) if wants_lasso => {
                refuse("--bad asks for a finite counterexample, so its measure is prefix")
            }
            (Some(name), None) => {
                Ok(vec![Property::Justice(self.find(name, &self.justice, 'j', "justice")?)])
            }
            (None, Some(name)) => {
                Ok(vec![Property::Bad(self.find(name, bad, 'b', "bad-state")?)])
            }
            (None, None) if wanted.has_formula => Ok(Vec::new()),
            (None, None) if !self.justice.is_empty() && !wants_prefix => {
                Ok((0..self.justice.len()).map(Property::Justice).collect())
            }
            (None, None) if !self.bad.is_empty() && !wants_lasso => {
                Ok((0..self.bad.len()).map(Property::Bad).collect())
            }
            (None, None) => Err(self.nothing_to_answer(wants_prefix, bad)),
        }
    }

    /// Says that the file has no property of the kind that is asked for, and what to do.
    fn nothing_to_answer(&self, wants_prefix: bool, bad: &[&str]) -> Error {
        let kind = if wants_prefix { "bad-state" } else { "justice" };
        let signal = guard_text::atom(self.some_signal.unwrap_or("o0"));
        let or_bad = if bad.is_empty() { "" } else { ", or for a finite trace with --bad 0" };
        Error::Query(format!(
            "{} has no {kind} property; ask with a formula, as in --spec 'G !{signal}'{or_bad}",
            self.file
        ))
    }

    /// The number of the property that is given by number, by name, or as `j2` or `b2`.
    fn find(&self, wanted: &str, names: &[&str], letter: char, kind: &str) -> Result<usize> {
        let number = (wanted.parse().ok())
            .or_else(|| names.iter().position(|&name| name == wanted))
            .or_else(|| wanted.strip_prefix(letter)?.parse().ok());
        let nearest = match number {
            Some(number) if number < names.len() => return Ok(number),
            Some(_) => String::new(),
            None => suggestion(wanted, names.iter().copied()),
        };
        let noun = if letter == 'j' { "justice set" } else { "bad signal" };
        Err(Error::Query(format!(
            "{} has no {kind} property `{wanted}`: it has {}, numbered from 0{nearest}",
            self.file,
            counted(names.len(), noun)
        )))
    }
}
