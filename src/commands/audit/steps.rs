//! Validates a claimed list of steps.
//!
//! The claim becomes one more closed part, a ring that reads just its letters. A lasso of the
//! claimed length then has the claimed shape, so the engines complete the open letters.

use std::sync::Arc;

use super::pins::Pinned;
use super::{Validity, diagnosis, misfit};
use crate::base::bits::Bits;
use crate::base::error::Result;
use crate::base::text::suggestion;
use crate::model::Named;
use crate::model::automaton::AutomatonBuilder;
use crate::model::claim::ClaimedSteps;
use crate::model::logic::Guard;
use crate::model::problem::{Goal, Part, Problem};
use crate::model::witness::{Trace, Witness};
use crate::search::{self, Engine, Known, Options, Status};

/// The letters of a claim, over the logic of a problem.
pub struct Ring {
    pub problem: Problem,
    pub letters: Vec<Guard>,
    pub loop_start: usize,
    pub options: Options,
}

pub enum Fit {
    Yes(Trace),
    No,
    Unknown,
}

pub fn validate(
    problem: &Problem,
    claim: &Named<ClaimedSteps>,
    options: &Options,
) -> Result<Validity> {
    let ring = Ring::new(problem, claim, options)?;
    let pinned = match Pinned::new(problem, &claim.content)? {
        Ok(pinned) => pinned,
        Err(cause) => return Ok(Validity::Invalid(cause)),
    };
    Ok(match ring.fit(&pinned.parts)? {
        Fit::Yes(trace) => pinned
            .release(problem, &claim.content, trace)
            .map_or_else(Validity::Invalid, Validity::Valid),
        Fit::No => Validity::Invalid(diagnosis::explain(&ring, &pinned.parts)?),
        Fit::Unknown => Validity::Unknown,
    })
}

impl Ring {
    fn new(problem: &Problem, claim: &Named<ClaimedSteps>, options: &Options) -> Result<Self> {
        let (alphabet, mut logic) = (&problem.alphabet, (*problem.logic).clone());
        let known: crate::base::Numbering<&str> =
            alphabet.propositions.iter().chain(&alphabet.symbols).map(String::as_str).collect();
        let index = |name: &String| {
            known.get_index_of(name.as_str()).ok_or_else(|| {
                misfit(format!(
                    "it has no proposition `{name}`{}",
                    suggestion(name, known.iter().copied())
                ))
            })
        };
        let indices = claim.names.iter().map(index).collect::<Result<Vec<_>>>()?;
        let first_bit = alphabet.propositions.len();
        let translation =
            logic.import(&claim.logic, |logic, variable| match indices[variable as usize] {
                symbol if symbol >= first_bit => {
                    logic.code(first_bit as u32, alphabet.symbol_width(), symbol - first_bit)
                }
                proposition => logic.variable(proposition as u32),
            });
        let letters: Vec<_> =
            claim.content.steps.iter().map(|step| translation.of(step.letter)).collect();
        let options = options.clone().max_length(letters.len()).engine(Engine::Auto);
        let problem = Problem { logic: Arc::new(logic), goal: Goal::Lasso, ..problem.clone() };
        Ok(Self {
            problem,
            letters,
            loop_start: claim.content.loop_start,
            options: options.silent(),
        })
    }

    /// The position that follows `position`.
    pub fn after(&self, position: usize) -> usize {
        if position + 1 == self.letters.len() { self.loop_start } else { position + 1 }
    }

    /// Whether these parts have a lasso of the claimed shape that reads the claimed letters.
    pub fn fit(&self, parts: &[Part]) -> Result<Fit> {
        let (mut builder, length) = (AutomatonBuilder::default(), self.letters.len());
        builder.start(0);
        for (position, &letter) in self.letters.iter().enumerate() {
            builder.edge(position as u32, letter, self.after(position) as u32, &Bits::default());
        }
        let ring = Part::automaton("the claim", true, builder.finish(Default::default()));
        let problem = self.problem.with_parts([&[ring], parts].concat());
        let outcome =
            search::solve(&problem, &self.options, Known { lower: length, witness: None })?;
        Ok(match outcome.best {
            Some((Witness::Lasso(mut trace), _)) if trace.len() == length => {
                trace.path.runs.remove(0);
                Fit::Yes(trace)
            }
            _ if outcome.status == Status::None || outcome.lower > length => Fit::No,
            _ => Fit::Unknown,
        })
    }
}
