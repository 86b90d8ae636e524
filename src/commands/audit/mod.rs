//! Judges the answer of another tool.

mod diagnosis;
mod pins;
mod steps;
mod stimulus;

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::base::error::{Error, Result};
use crate::base::stack::on_large_stack;
use crate::base::text::printable;
use crate::formats::claims;
use crate::formats::input::Input;
use crate::model::claim::ClaimedLasso;
use crate::model::problem::Goal;
use crate::model::witness::{Trace, Witness};
use crate::query::{Query, Request};
use crate::report::{Answer, Format, Style};
use crate::search::{self, Known, Options, Status};

/// A lasso, or just a length, that some tool gave as its answer.
#[derive(Clone, Debug)]
pub struct Claim(ClaimedLasso);

impl Claim {
    /// A word in Spot's syntax, such as `a; cycle{!a & b}`. Letters may leave propositions open.
    pub fn word(text: &str) -> Result<Self> {
        Ok(Self(ClaimedLasso::Steps(claims::word("--word", text)?)))
    }

    /// A word, a lasso in HOA, a saved answer, BLACK's JSON, an AIGER witness or TLC's output.
    pub fn read(input: &Input) -> Result<Self> {
        claims::read(input).map(Self)
    }

    /// Only the length of a lasso (or cycle, if that is what is minimized).
    pub fn length(length: usize) -> Self {
        Self(ClaimedLasso::Length(length))
    }
}

impl Request {
    /// If the claim is an AIGER witness and this request names no property, takes the witness's.
    pub fn about(self, claim: &Claim) -> Self {
        let has_property = self.settings.justice.is_some()
            || self.settings.spec.is_some()
            || !self.settings.ltl.is_empty()
            || self.inputs.len() > 1;
        match &claim.0 {
            ClaimedLasso::Stimulus(witness) if !has_property => {
                self.justice(witness.justice[0].to_string())
            }
            _ => self,
        }
    }
}

/// What a claim is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It is valid, and nothing is shorter.
    Shortest,
    /// It is valid, but there is a shorter lasso.
    Longer,
    /// It is no lasso of the query, or no lasso has that length.
    Invalid,
    /// A limit was reached.
    Undecided,
}

/// Whether a claimed lasso is one.
enum Validity {
    Valid(Trace),
    Invalid(String),
    Unknown,
}

/// A verdict, with the best answer to the same query.
#[derive(Clone, Debug)]
pub struct Audit {
    verdict: Verdict,
    claimed_length: usize,
    claimed_cost: usize,
    cause: Option<String>,
    answer: Answer,
}

impl Query {
    /// Checks the claim, and then searches on from it.
    ///
    /// ```
    /// use minlasso::{Claim, Options, Request, Verdict};
    ///
    /// let query = Request::new().ltl("G F a & G F !a").query()?;
    /// let audit = query.audit(&Claim::word("a; cycle{a; !a}")?, &Options::new())?;
    /// assert_eq!((audit.verdict(), audit.answer().length()), (Verdict::Longer, Some(2)));
    /// # Ok::<(), minlasso::Error>(())
    /// ```
    pub fn audit(&self, Claim(claim): &Claim, options: &Options) -> Result<Audit> {
        let (options, problem) = (options.started(), &*self.problem);
        let validity = match claim {
            ClaimedLasso::Length(_) => Validity::Unknown,
            ClaimedLasso::Steps(steps) => steps::validate(problem, steps, &options)?,
            ClaimedLasso::Stimulus(witness) => {
                on_large_stack(|| stimulus::validate(problem, witness))?
            }
        };
        let lasso = if let Validity::Valid(trace) = &validity {
            Some(Witness::from(trace.clone()))
        } else {
            None
        };
        let claimed_cost = match (claim, &lasso) {
            (_, Some(trace)) => trace.cost(problem.goal),
            (ClaimedLasso::Steps(word), _) if problem.goal == Goal::Cycle => {
                claim.len() - word.content.loop_start
            }
            _ => claim.len(),
        };
        let outcome =
            search::solve(problem, &options, Known { witness: lasso, ..Known::default() })?;
        let best = outcome.best.as_ref().map(|(trace, _)| trace.cost(problem.goal));
        let is_bare = matches!(claim, ClaimedLasso::Length(_));
        // A lasso pads to any length, but a cycle only repeats.
        let reaches_claim = |best: usize| {
            best <= claimed_cost
                && (problem.goal == Goal::Lasso || claimed_cost.is_multiple_of(best))
        };
        let is_valid =
            matches!(validity, Validity::Valid(_)) || is_bare && best.is_some_and(reaches_claim);
        let (verdict, cause) = match validity {
            Validity::Invalid(cause) => (Verdict::Invalid, Some(cause)),
            _ if outcome.status == Status::None => {
                (Verdict::Invalid, Some("there is no lasso of any length".into()))
            }
            _ if claimed_cost < outcome.lower => {
                (Verdict::Invalid, Some(format!("nothing is shorter than {}", outcome.lower)))
            }
            _ if is_valid && best < Some(claimed_cost) => (Verdict::Longer, None),
            _ if is_valid && claimed_cost == outcome.lower => (Verdict::Shortest, None),
            _ => (Verdict::Undecided, None),
        };
        Ok(Audit {
            verdict,
            claimed_length: claim.len(),
            claimed_cost,
            cause,
            answer: Answer::new(self, outcome),
        })
    }
}

impl Audit {
    /// What the claim is worth.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The length of the claim as it was written.
    pub fn claimed_length(&self) -> usize {
        self.claimed_length
    }

    /// Why the claim is invalid: the first step or the condition that fails.
    pub fn cause(&self) -> Option<&str> {
        self.cause.as_deref()
    }

    /// How many times longer a valid claim is than the best lasso found.
    pub fn ratio(&self) -> Option<f64> {
        let best = self.answer.outcome.best.as_ref()?.0.cost(self.answer.query.problem.goal);
        matches!(self.verdict, Verdict::Shortest | Verdict::Longer)
            .then(|| self.claimed_cost as f64 / best as f64)
    }

    /// The best answer to the query.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// Text and JSON give the verdict and the answer; the other formats give the answer alone.
    pub fn render(&self, style: impl Into<Style>) -> Result<String> {
        let (style, claimed) = (style.into(), self.claimed_cost);
        match style.format {
            Format::Json => {
                let own = [
                    ("verdict", json!(self.verdict)),
                    ("claimed_length", json!(self.claimed_length)),
                ];
                let own = own.into_iter().chain(self.cause().map(|cause| ("cause", json!(cause))));
                let fields: Map<_, _> = own
                    .map(|(key, value)| (key.to_owned(), value))
                    .chain(self.answer.fields())
                    .collect();
                Ok(format!("{}\n", Value::Object(fields)))
            }
            Format::Text => {
                let verdict = match self.verdict {
                    Verdict::Shortest => {
                        format!("shortest: the claim of {claimed} is valid, and nothing is shorter")
                    }
                    Verdict::Longer => format!(
                        "longer: the claim of {claimed} is valid, but there is a shorter one"
                    ),
                    Verdict::Invalid => {
                        format!("invalid: {}", printable(self.cause().unwrap_or_default()))
                    }
                    Verdict::Undecided => format!(
                        "undecided: the claim of {claimed} was neither confirmed nor beaten"
                    ),
                };
                Ok(format!("verdict {verdict}\n\n{}", self.answer.render(style)?))
            }
            _ => self.answer.render(style),
        }
    }
}

/// A claim that does not speak the query's language is bad input, not an invalid lasso.
fn misfit(cause: impl std::fmt::Display) -> Error {
    Error::Query(format!("the claim does not fit the query: {cause}"))
}
