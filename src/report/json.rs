//! The answer as JSON. Released fields keep their types and meanings; new ones go beside them.

use indexmap::IndexMap;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::answer::{Answer, Lengths};
use super::notation::to_json;
use super::pattern::Shown;
use super::step::{PartState, Saved, Step};
use crate::base::error::{Error, Result};
use crate::formats::claims::ANSWER_VERSION;
use crate::model::bounds::Method;
use crate::model::problem::Objective;

/// The value of a field. Steps become JSON one at a time, as a long trace of a large circuit has
/// millions of values.
pub(crate) enum Field<'a> {
    Plain(Value),
    /// With the typed values of the variables that are shown, or else as they are saved.
    Steps(&'a [Step], Option<&'a Shown>),
}

impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        match *self {
            Self::Plain(ref value) => value.serialize(out),
            Self::Steps(steps, None) => steps.serialize(out),
            Self::Steps(steps, Some(shown)) => {
                out.collect_seq(steps.iter().map(|step| shown_step(step, shown)))
            }
        }
    }
}

/// The fields of an object, in order.
pub(crate) type Fields<'a> = IndexMap<String, Field<'a>>;

impl Answer {
    /// The JSON answer as a line, with these fields before its own.
    pub(crate) fn json_line(&self, first: Map<String, Value>) -> Result<String> {
        let minimize = self.query.request.settings.minimize;
        let mut fields = plain(first.into());
        fields.extend(plain(json!({
            "status": self.status(),
            "measure": self.measure(),
            "minimize": minimize,
            "lower_bound": self.lower_bound(),
        })));
        if minimize == Objective::Compressed {
            fields.extend(plain(json!({"size": self.size(), "compressed": self.compressed()})));
        }
        fields.extend(self.witness_fields(Some(&self.shown)));
        let trusted = self.trusted();
        let mut optional = plain(json!({
            "certain_from": self.certain_from,
            "name": self.query.name(),
            "reason": self.reason(),
            "guarantee": self.guarantee(),
            "trusted": (!trusted.is_empty()).then_some(trusted),
        }));
        optional.retain(|_, field| !matches!(field, Field::Plain(Value::Null)));
        fields.extend(optional);
        fields.extend(plain(json!({"stats": self.stats(), "version": ANSWER_VERSION})));
        let line = serde_json::to_string(&fields);
        Ok(line.map_err(|error| Error::Internal(error.to_string()))? + "\n")
    }

    /// The lengths, the word and the steps. Steps that are too many to write out are null. Without
    /// `shown`, the steps lack what is only there to be read more easily.
    pub(crate) fn witness_fields<'a>(&'a self, shown: Option<&'a Shown>) -> Fields<'a> {
        let lengths = self.lengths();
        let all = |steps| Field::Steps(steps, shown);
        let (stem, cycle) = match (self.lasso(), self.prefix()) {
            (Some(lasso), _) => (all(lasso.stem()), all(lasso.cycle())),
            (_, Some(prefix)) => (all(prefix.steps()), all(&[])),
            _ if lengths.is_some() => (Field::Plain(Value::Null), Field::Plain(Value::Null)),
            _ => (all(&[]), all(&[])),
        };
        let mut fields = plain(json!({
            "length": lengths.map(Lengths::total),
            "stem_length": lengths.map(|lengths| lengths.stem),
            "cycle_length": lengths.map(|lengths| lengths.cycle),
            "word": self.word(),
        }));
        fields.extend([("stem".into(), stem), ("cycle".into(), cycle)]);
        fields
    }

    /// The field `stats`.
    fn stats(&self) -> Value {
        let credit = |method: Method| json!({"engine": method.engine(), "method": method});
        let statistics = self.statistics();
        json!({
            "lasso_by": self.outcome.best.as_ref().map(|&(_, method)| credit(method)),
            "proof_by": credit(self.outcome.proved_by),
            "sat_calls": statistics.sat_calls,
            "variables": statistics.variables,
            "clauses": statistics.clauses,
            "seconds": statistics.elapsed.as_micros() as f64 / 1e6,
        })
    }
}

/// The fields of a JSON object.
fn plain(object: Value) -> Fields<'static> {
    let Value::Object(fields) = object else { return Fields::new() };
    fields.into_iter().map(|(name, value)| (name, Field::Plain(value))).collect()
}

/// A step with the typed values of its parts, and only the variables that are shown.
#[derive(Serialize)]
struct ShownStep<'a> {
    letter: &'a IndexMap<String, bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    symbol: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    parts: Vec<ShownPart<'a>>,
}

#[derive(Serialize)]
struct ShownPart<'a> {
    /// All but the variables.
    #[serde(flatten)]
    place: PartState,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Entries<'a, &'a Saved>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<Entries<'a, Value>>,
}

/// An object whose names are known to be distinct.
struct Entries<'a, T>(Vec<(&'a str, T)>);

impl<T: Serialize> Serialize for Entries<'_, T> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

fn shown_step<'a>(step: &'a Step, shown: &Shown) -> ShownStep<'a> {
    let shown_part = |part: &'a PartState| {
        let values = part.values.iter().map(|(name, value)| (name.as_str(), value));
        let values = values.filter(|(name, _)| shown.includes_some_of(name));
        let data = part.data().filter(|(name, _)| shown.includes_some_of(name));
        let data = data.map(|(name, value)| (name, to_json(value)));
        ShownPart {
            place: part.without_variables(),
            values: (!part.values.is_empty()).then(|| Entries(values.collect())),
            data: (!part.data.is_empty()).then(|| Entries(data.collect())),
        }
    };
    let parts = step.parts().iter().map(shown_part).collect();
    ShownStep { letter: &step.letter, symbol: step.symbol(), parts }
}
