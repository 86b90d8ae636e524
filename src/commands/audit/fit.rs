//! Asks the engines whether some parts have a witness with the letters and the shape of a claim.
//!
//! The claim becomes one more closed part with a state for each step: a ring for a lasso, a chain
//! for a prefix. A ring closes only after all its steps, and beside a chain stands a system that is
//! bad only at its last step. So a witness of the claimed length has the claimed shape, none is
//! shorter, and the engines fill in all that is open.

use std::sync::Arc;

use super::clock;
use super::validity::End;
use crate::base::bits::Marks;
use crate::base::error::Result;
use crate::base::ids::{Id, State};
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::Guard;
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::witness::Path;
use crate::search::{self, Engine, Known, Options, Status};

/// The letters and the end of a claim.
pub struct Shape<'a> {
    /// Its logic has the letters, and the guards of all parts that are tried.
    pub problem: Problem,
    pub letters: &'a [Guard],
    pub end: End,
    pub options: &'a Options,
}

/// Whether parts can take a shape.
pub enum Fit {
    /// By these steps, with one run for each of the parts.
    Yes(Path),
    No,
    /// A limit was reached, for this reason.
    Unknown(Option<String>),
}

impl Shape<'_> {
    /// The step that follows `step`. After a prefix, that is its length.
    pub fn after(&self, step: usize) -> usize {
        match self.end {
            End::LoopsTo(loop_start) if step + 1 == self.letters.len() => loop_start,
            _ => step + 1,
        }
    }

    /// Whether these parts have a witness of this shape.
    pub fn fit(&self, parts: &[Part]) -> Result<Fit> {
        let length = self.letters.len();
        let mut problem = self.problem.with_parts(vec![self.as_part()]);
        problem.goal = Goal::Lasso;
        if self.end == End::Stops {
            let body = Body::System(Arc::new(clock::alarm(&mut problem, length)));
            problem.parts.push(Part { body, ..problem.parts[0].clone() });
            problem.goal = Goal::Prefix;
        }
        let own_count = problem.parts.len();
        problem.parts.extend_from_slice(parts);
        let options = self.options.clone().max_length(length).engine(Engine::Auto).silent();
        let outcome = search::solve(&problem, &options, Known { lower: length, witness: None })?;
        Ok(match outcome.best.as_ref().and_then(|(witness, _)| witness.path()) {
            Some(path) if path.len() == length => Fit::Yes(Path {
                letters: path.letters.clone(),
                runs: path.runs[own_count..].into(),
            }),
            _ if outcome.status == Status::None || outcome.lower > length => Fit::No,
            _ => Fit::Unknown(outcome.reason),
        })
    }

    /// The ring or the chain.
    fn as_part(&self) -> Part {
        let mut builder = AutomatonBuilder::default();
        builder.start(State::FIRST);
        for (step, &letter) in self.letters.iter().enumerate() {
            builder.edge(State::at(step), letter, State::at(self.after(step)), &Marks::default());
        }
        Part::automaton("the claim", true, builder.finish(Default::default()))
    }
}
