//! The answer as JSON. Released fields keep their types and meanings; new ones go beside them.

use serde_json::{Map, Value, json};

use super::answer::{Answer, Lengths};
use super::notation::to_json;
use super::pattern::Shown;
use super::step::Step;
use crate::formats::claims::ANSWER_VERSION;
use crate::model::bounds::Method;
use crate::model::problem::Objective;

impl Answer {
    /// All fields of the JSON answer.
    pub(crate) fn fields(&self) -> Map<String, Value> {
        let minimize = self.query.request.settings.minimize;
        let mut fields = object(json!({
            "status": self.status(),
            "measure": self.measure(),
            "minimize": minimize,
            "lower_bound": self.lower_bound(),
        }));
        if minimize == Objective::Compressed {
            fields.extend(object(json!({"size": self.size(), "compressed": self.compressed()})));
        }
        fields.extend(self.fields_with(|step| shown_step(step, &self.shown)));
        let trusted = self.trusted();
        let optional = json!({
            "certain_from": self.certain_from,
            "name": self.query.name(),
            "reason": self.reason(),
            "guarantee": self.guarantee(),
            "trusted": (!trusted.is_empty()).then_some(trusted),
        });
        fields.extend(object(optional).into_iter().filter(|(_, value)| !value.is_null()));
        fields.extend(object(json!({"stats": self.stats(), "version": ANSWER_VERSION})));
        fields
    }

    /// The fields that tell the witness, without what is only there to be read more easily.
    pub(crate) fn witness_fields(&self) -> Map<String, Value> {
        self.fields_with(|step| json!(step))
    }

    /// The lengths, the word and the steps. Steps that are too many to write out are null.
    fn fields_with(&self, write: impl Fn(&Step) -> Value) -> Map<String, Value> {
        let lengths = self.lengths();
        let all = |steps: &[Step]| steps.iter().map(&write).collect::<Value>();
        let (stem, cycle) = match (self.lasso(), self.prefix()) {
            (Some(lasso), _) => (all(lasso.stem()), all(lasso.cycle())),
            (_, Some(prefix)) => (all(prefix.steps()), json!([])),
            _ if lengths.is_some() => (Value::Null, Value::Null),
            _ => (json!([]), json!([])),
        };
        let mut fields = object(json!({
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
fn object(value: Value) -> Map<String, Value> {
    match value {
        Value::Object(fields) => fields,
        _ => Map::new(),
    }
}

/// A step with the typed values of its parts, and only the variables that are shown.
fn shown_step(step: &Step, shown: &Shown) -> Value {
    let mut fields = json!(step);
    for (index, part) in step.parts().iter().enumerate() {
        let own = &mut fields["parts"][index];
        if let Some(Value::Object(values)) = own.get_mut("values") {
            values.retain(|name, _| shown.includes_some_of(name));
        }
        if part.data().next().is_some() {
            let data = part.data().filter(|(name, _)| shown.includes_some_of(name));
            own["data"] = data.map(|(name, value)| (name, to_json(value))).collect();
        }
    }
    fields
}
