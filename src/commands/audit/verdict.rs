//! What an audit comes to, and how that is written.

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::base::error::Result;
use crate::base::text::printable;
use crate::model::problem::Goal;
use crate::report::{Answer, Format, Style};

/// What a claim is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It is valid, and nothing is shorter.
    Shortest,
    /// It is valid, but there is a shorter one.
    Longer,
    /// It is no lasso or prefix of the query, or none has that length.
    Invalid,
    /// A limit was reached.
    Undecided,
}

/// A verdict, with the best answer to the same query.
#[derive(Clone, Debug)]
pub struct Audit {
    pub(super) verdict: Verdict,
    pub(super) claimed_length: usize,
    /// The length, the cycle or the size: whichever is minimized.
    pub(super) claimed_cost: usize,
    /// Whether the claim is only that number.
    pub(super) is_bare: bool,
    pub(super) cause: Option<String>,
    pub(super) answer: Answer,
}

impl Audit {
    /// What the claim is worth.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The length of the claim as it was written, with its powers expanded.
    pub fn claimed_length(&self) -> usize {
        self.claimed_length
    }

    /// The size of the claim as it was written, if that is what is minimized.
    pub fn claimed_size(&self) -> Option<usize> {
        (self.goal() == Goal::Compressed).then_some(self.claimed_cost)
    }

    /// Why the claim is invalid: the first step or the condition that fails. For a claim that is
    /// undecided, the limit that kept it from being validated, if one did.
    pub fn cause(&self) -> Option<&str> {
        self.cause.as_deref()
    }

    /// How many times longer a valid claim is than the best witness found.
    pub fn ratio(&self) -> Option<f64> {
        let best = self.answer.witness()?.cost(self.goal());
        matches!(self.verdict, Verdict::Shortest | Verdict::Longer)
            .then(|| self.claimed_cost as f64 / best as f64)
    }

    /// The best answer to the query.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// Limits the trace, as [`Answer::show`] does.
    pub fn show(self, pattern: impl Into<String>) -> Self {
        Self { answer: self.answer.show(pattern), ..self }
    }

    /// Text and JSON give the verdict and the answer; the other formats give the answer alone.
    pub fn render(&self, style: impl Into<Style>) -> Result<String> {
        let style = style.into();
        match style.format {
            Format::Json => self.answer.json_line(self.fields()),
            Format::Text => {
                Ok(format!("verdict {}\n\n{}", self.in_words(), self.answer.render(style)?))
            }
            _ => self.answer.render(style),
        }
    }

    /// What the query minimizes.
    fn goal(&self) -> Goal {
        self.answer.query.problem.goal
    }

    /// The fields of the verdict.
    fn fields(&self) -> Map<String, Value> {
        let mut fields = Map::new();
        fields.insert("verdict".into(), json!(self.verdict));
        fields.insert("claimed_length".into(), json!(self.claimed_length));
        if let Some(size) = self.claimed_size() {
            fields.insert("claimed_size".into(), json!(size));
        }
        if let Some(cause) = self.cause() {
            fields.insert("cause".into(), json!(cause));
        }
        fields
    }

    /// The verdict as a sentence.
    fn in_words(&self) -> String {
        let (unit, better) = match self.goal() {
            Goal::Compressed => ("size ", "smaller"),
            _ => ("", "shorter"),
        };
        let claim = format!("the claim of {unit}{}", self.claimed_cost);
        let cause = self.cause().map(printable);
        // A bare cycle or size is only compared: no witness need have just that one.
        let is_compared = self.is_bare && matches!(self.goal(), Goal::Cycle | Goal::Compressed);
        match self.verdict {
            Verdict::Shortest => format!("shortest: {claim} is valid, and nothing is {better}"),
            Verdict::Longer if is_compared => format!("longer: {claim} is more than the least"),
            Verdict::Longer => format!("longer: {claim} is valid, but there is a {better} one"),
            Verdict::Invalid => format!("invalid: {}", cause.unwrap_or_default()),
            Verdict::Undecided => match cause {
                Some(cause) => format!("undecided: {claim} could not be validated: {cause}"),
                None => format!("undecided: {claim} was neither confirmed nor beaten"),
            },
        }
    }
}
