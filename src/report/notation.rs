//! Writes values as the language of their source does.

use itertools::Itertools;
use serde_json::{Map, json};

use super::value::Value;

/// The language that a value is shown in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// Propositions, circuits and SMV: a Boolean is `a` or `!a`.
    #[default]
    Logic,
    Tla,
    Json,
}

impl Notation {
    /// The value on one line.
    pub fn spell(self, value: &Value) -> String {
        let all = |members: &[Value]| members.iter().map(|member| self.spell(member)).join(", ");
        match (self, value) {
            (Self::Logic, Value::Boolean(holds)) => u8::from(*holds).to_string(),
            (Self::Tla, Value::Boolean(holds)) => holds.to_string().to_uppercase(),
            (Self::Json, Value::Boolean(holds)) => holds.to_string(),
            (_, Value::Integer(number)) => number.to_string(),
            (_, Value::BigInteger(text) | Value::Name(text)) => text.clone(),
            (_, Value::String(text)) => json!(text).to_string(),
            (_, Value::Interval(first, last)) => format!("{first}..{last}"),
            (_, Value::Set(members)) => format!("{{{}}}", all(members)),
            (Self::Tla, Value::Sequence(members)) => format!("<<{}>>", all(members)),
            (_, Value::Sequence(members)) => format!("[{}]", all(members)),
            (_, Value::Record(fields)) => self.spell_record(fields),
            (_, Value::Function(pairs)) => {
                let pair =
                    |(from, to): &(_, _)| [from, to].map(|side| self.spell(side)).join(" :> ");
                format!("({})", pairs.iter().map(pair).join(" @@ "))
            }
        }
    }

    /// TLA+ writes a record as a function if a field's name is no identifier.
    fn spell_record(self, fields: &[(String, Value)]) -> String {
        let spelt = |arrow: &str, has_quotes: bool, separator: &str| {
            let field = |(name, value): &(String, Value)| {
                let name = if has_quotes { json!(name).to_string() } else { name.clone() };
                format!("{name}{arrow}{}", self.spell(value))
            };
            fields.iter().map(field).join(separator)
        };
        if self == Self::Json {
            format!("{{{}}}", spelt(": ", true, ", "))
        } else if fields.iter().all(|(name, _)| is_identifier(name)) {
            format!("[{}]", spelt(" |-> ", false, ", "))
        } else {
            format!("({})", spelt(" :> ", true, " @@ "))
        }
    }

    /// The entries of a sequence, record or function, each after what selects it in an atom, as
    /// in `[2]` or `.holder`. Atoms count the members of a JSON array from 1 too.
    pub fn entries(self, value: &Value) -> Option<Vec<(String, &Value)>> {
        let field = |name: &str| {
            if is_identifier(name) { format!(".{name}") } else { format!("[{}]", json!(name)) }
        };
        let index = |argument: &Value| match argument {
            Value::Sequence(several) if several.len() > 1 => {
                format!("[{}]", several.iter().map(|one| self.spell(one)).join(", "))
            }
            _ => format!("[{}]", self.spell(argument)),
        };
        Some(match value {
            Value::Sequence(members) => {
                (1..).zip(members).map(|(place, member)| (format!("[{place}]"), member)).collect()
            }
            Value::Record(fields) => fields.iter().map(|(name, to)| (field(name), to)).collect(),
            Value::Function(pairs) => pairs.iter().map(|(from, to)| (index(from), to)).collect(),
            _ => return None,
        })
    }
}

/// Whether the name needs no quotes as the field of a record.
fn is_identifier(name: &str) -> bool {
    name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_')
        && name.chars().any(|character| character.is_ascii_alphabetic())
}

/// The value as JSON. What JSON lacks is an object with one key that starts with `#`, as in ITF.
pub fn to_json(value: &Value) -> serde_json::Value {
    let all = |members: &[Value]| members.iter().map(to_json).collect_vec();
    match value {
        Value::Boolean(holds) => json!(holds),
        Value::Integer(number) => json!(number),
        Value::BigInteger(digits) => json!({"#bigint": digits}),
        Value::String(text) | Value::Name(text) => json!(text),
        Value::Interval(first, last) => json!({"#interval": [first, last]}),
        Value::Set(members) => json!({"#set": all(members)}),
        Value::Sequence(members) => json!(all(members)),
        Value::Record(fields) => {
            fields.iter().map(|(name, value)| (name.clone(), to_json(value))).collect()
        }
        Value::Function(pairs) => function_to_json(pairs),
    }
}

/// A function over model values is an object, and any other a list of pairs.
fn function_to_json(pairs: &[(Value, Value)]) -> serde_json::Value {
    let field = |(argument, value): &(Value, Value)| match argument {
        Value::Name(name) => Some((name.clone(), to_json(value))),
        _ => None,
    };
    match pairs.iter().map(field).collect::<Option<Map<_, _>>>() {
        Some(fields) => fields.into(),
        None => {
            json!({"#map": pairs.iter().map(|(from, to)| [from, to].map(to_json)).collect_vec()})
        }
    }
}
