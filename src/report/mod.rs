//! Answers in the user's names, and the formats that they are written in.

mod dot;
mod folding;
mod html;
pub mod lasso;
mod picture;
mod signals;
mod text;
mod waves;

use serde_json::{Map, Value, json};

use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::formats::automata::hoa;
use crate::formats::claims::ANSWER_VERSION;
use crate::model::Named;
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::Logic;
use crate::model::problem::Goal;
use crate::model::witness::Trace;
use crate::query::Query;
use crate::search::{Outcome, Status};
use lasso::Lasso;

/// How an answer is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table of steps, for people. Its wording may change.
    #[default]
    Text,
    /// One line of JSON.
    Json,
    /// The word in Spot's syntax, or an empty line.
    Word,
    /// An automaton that accepts just this word, or nothing.
    Hoa,
    /// The lasso for Graphviz, inside its system if that is small.
    Dot,
    /// A page that needs no other file.
    Html,
    /// An AIGER witness. It needs a closed circuit.
    Aiger,
    /// A value change dump, for waveform viewers.
    Vcd,
}

/// A format, and what only people need.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub(crate) format: Format,
    full: bool,
    colour: bool,
}

impl Style {
    /// Shows every value at every step of a table, not only the changes.
    pub fn full(self, full: bool) -> Self {
        Self { full, ..self }
    }

    /// Marks the cycle and the verdict of a text with terminal colours.
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }
}

impl From<Format> for Style {
    fn from(format: Format) -> Self {
        Self { format, ..Self::default() }
    }
}

/// What is known about a query.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) query: Query,
    pub(crate) outcome: Outcome,
    lasso: Option<Lasso>,
}

impl Answer {
    pub(crate) fn new(query: &Query, outcome: Outcome) -> Self {
        let lasso = outcome
            .best
            .as_ref()
            .and_then(|(witness, _)| witness.trace())
            .map(|trace| Lasso::new(&query.problem, trace));
        Self { query: query.clone(), outcome, lasso }
    }

    /// What was proved.
    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// The best lasso found. It has been replayed.
    pub fn lasso(&self) -> Option<&Lasso> {
        self.lasso.as_ref()
    }

    /// The length of the best lasso found, stem and cycle together.
    pub fn length(&self) -> Option<usize> {
        self.trace().map(Trace::len)
    }

    /// No lasso (or cycle, if that is what is minimized) is shorter. `None` if there is none at all.
    pub fn lower_bound(&self) -> Option<usize> {
        (self.status() != Status::None).then_some(self.outcome.lower)
    }

    /// Why the answer is undecided, if a limit is to blame.
    pub fn reason(&self) -> Option<&str> {
        self.outcome.reason.as_deref().filter(|_| self.status() == Status::Undecided)
    }

    /// What [`Query::approximate`] promises about the lasso.
    pub fn guarantee(&self) -> Option<&str> {
        self.outcome.guarantee.as_deref()
    }

    /// The answer as text that ends in a line break.
    pub fn render(&self, style: impl Into<Style>) -> Result<String> {
        let style = style.into();
        Ok(match style.format {
            Format::Text => text::write(self, style),
            Format::Json => format!("{}\n", Value::Object(self.fields())),
            Format::Word => format!("{}\n", self.lasso().map_or(String::new(), Lasso::word)),
            Format::Hoa => self.as_automaton(),
            Format::Dot => dot::write(self),
            Format::Html => html::write(self, style.full),
            Format::Aiger => waves::witness(self).ok_or_else(|| {
                Error::Query(
                    "an AIGER witness needs exactly one circuit, under the measure lasso or run"
                        .into(),
                )
            })?,
            Format::Vcd => waves::dump(self),
        })
    }

    pub(crate) fn trace(&self) -> Option<&Trace> {
        self.outcome.best.as_ref().and_then(|(witness, _)| witness.trace())
    }

    pub(crate) fn fields(&self) -> Map<String, Value> {
        let Outcome { status, proved_by, best, effort, elapsed, .. } = &self.outcome;
        let mut fields = Map::new();
        let mut put = |key: &str, value: Value| fields.insert(key.into(), value);
        put("status", json!(status));
        put("measure", json!(self.query.measure));
        put("minimize", json!(self.query.request.settings.minimize));
        put("lower_bound", json!(self.lower_bound()));
        Lasso::fields(self.lasso()).into_iter().for_each(|(key, value)| _ = put(key, value));
        for (key, text) in [
            ("name", self.query.name()),
            ("reason", self.reason()),
            ("guarantee", self.guarantee()),
        ] {
            text.into_iter().for_each(|text| _ = put(key, json!(text)));
        }
        let credit = |method: &crate::model::bounds::Method| json!({"engine": method.engine(), "method": method});
        put(
            "stats",
            json!({
                "lasso_by": best.as_ref().map(|(_, method)| credit(method)),
                "proof_by": credit(proved_by),
                "sat_calls": effort.sat_calls,
                "variables": effort.variables,
                "clauses": effort.clauses,
                "seconds": elapsed.as_micros() as f64 / 1e6,
            }),
        );
        put("version", json!(ANSWER_VERSION));
        fields
    }

    /// The verdict in a few words.
    fn headline(&self) -> String {
        let measure = self.query.measure;
        let shape = self.trace().map(|trace| match self.query.problem.goal {
            Goal::Lasso | Goal::Prefix | Goal::Compressed => format!(
                "{measure} of length {} (stem {}, cycle {})",
                trace.len(),
                trace.loop_start,
                trace.cycle_len()
            ),
            Goal::Cycle => format!(
                "cycle of length {} (stem {}, measure {measure})",
                trace.cycle_len(),
                trace.loop_start
            ),
        });
        match (self.status(), shape) {
            (Status::Shortest, Some(shape)) => format!("shortest: {shape}"),
            (Status::None, _) => "none: there is no lasso of any length".into(),
            (_, Some(shape)) => format!("undecided: the best so far is a {shape}"),
            (_, None) => "undecided: no lasso was found".into(),
        }
    }

    /// What was proved, and by what.
    fn proof(&self) -> String {
        let (by, lower) = (self.outcome.proved_by.description(), self.outcome.lower);
        let thing = if self.query.problem.goal == Goal::Cycle { "cycle" } else { "lasso" };
        let replayed = if self.lasso.is_some() { "The lasso was replayed. " } else { "" };
        let proof = match self.status() {
            Status::None => format!("Proved by {by}."),
            Status::Shortest => format!("{replayed}No shorter {thing} exists, by {by}."),
            Status::Undecided => format!("{replayed}No {thing} is shorter than {lower}, by {by}."),
        };
        let notes = [("Stopped", self.reason()), ("Guarantee", self.guarantee())]
            .into_iter()
            .filter_map(|(label, note)| Some(format!(" {label}: {}.", note?)));
        notes.fold(proof, |proof, note| proof + &note)
    }

    /// Symbols become propositions of which exactly one holds.
    fn as_automaton(&self) -> String {
        let steps: Vec<_> = self.lasso().into_iter().flat_map(Lasso::steps).collect();
        let names: crate::base::Numbering<&str> =
            steps.iter().flat_map(|step| step.letter()).map(|(name, _)| name).collect();
        let (mut logic, mut builder) = (Logic::default(), AutomatonBuilder::default());
        let loop_start = self.trace().map(|trace| trace.loop_start as u32);
        for (state, step) in (0..).zip(&steps) {
            let guard =
                logic.cube((0..).zip(&names).map(|(variable, name)| (variable, step.holds(name))));
            builder.edge(
                state,
                guard,
                loop_start.filter(|_| state as usize + 1 == steps.len()).unwrap_or(state + 1),
                &Bits::default(),
            );
        }
        loop_start.into_iter().for_each(|_| builder.start(0));
        let names = names.into_iter().map(str::to_owned).collect();
        hoa::write(
            &Named { logic, names, content: builder.finish(Default::default()) },
            &self.headline(),
        )
    }
}
