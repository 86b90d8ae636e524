//! The published schema of JSON machines says what the reader does.

use serde_json::{Value, json};

use crate::run_with;

/// Whether the value meets a schema. It knows just the keywords that ours has, and panics on others.
fn meets(value: &Value, schema: &Value, root: &Value) -> bool {
    let fields = || value.as_object().into_iter().flatten();
    let matches = |rule: &Value| {
        rule.as_array().unwrap().iter().filter(|option| meets(value, option, root)).count()
    };
    let count = |rule: &Value| rule.as_u64().unwrap() as usize;
    let holds = |(keyword, rule): (&String, &Value)| match keyword.as_str() {
        "$schema" | "$defs" | "title" | "description" => true,
        "$ref" => meets(value, root.pointer(&rule.as_str().unwrap()[1..]).unwrap(), root),
        "oneOf" => matches(rule) == 1,
        "anyOf" => matches(rule) >= 1,
        "const" => value == rule,
        "type" => {
            rule == type_of(value)
                || rule.as_array().is_some_and(|types| types.contains(&json!(type_of(value))))
        }
        "items" => value.as_array().into_iter().flatten().all(|item| meets(item, rule, root)),
        "minItems" => value.as_array().is_none_or(|items| items.len() >= count(rule)),
        "minProperties" => fields().count() >= count(rule),
        "maxProperties" => fields().count() <= count(rule),
        "required" => {
            rule.as_array().unwrap().iter().all(|key| value.get(key.as_str().unwrap()).is_some())
        }
        "properties" => {
            fields().all(|(key, field)| rule.get(key).is_none_or(|own| meets(field, own, root)))
        }
        "additionalProperties" => fields()
            .filter(|(key, _)| schema["properties"].get(key).is_none())
            .all(|(_, field)| meets(field, rule, root)),
        other => panic!("the schema has the unknown keyword {other}"),
    };
    schema.as_bool().unwrap_or_else(|| schema.as_object().unwrap().iter().all(holds))
}

/// The name that a schema has for the type of the value.
fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_i64() => "integer",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

/// The value with one change: something becomes a fraction, or an object loses or gains a field.
fn variants(value: &Value) -> Vec<Value> {
    let mut all = vec![json!(1.5)];
    let mut add = |change: &dyn Fn(&mut Value)| {
        let mut copy = value.clone();
        change(&mut copy);
        all.push(copy);
    };
    for (index, item) in value.as_array().into_iter().flatten().enumerate() {
        for variant in variants(item) {
            add(&|copy| copy[index] = variant.clone());
        }
    }
    for (key, field) in value.as_object().into_iter().flatten() {
        add(&|copy| _ = copy.as_object_mut().unwrap().remove(key));
        for variant in variants(field) {
            add(&|copy| copy[key] = variant.clone());
        }
    }
    if value.is_object() {
        add(&|copy| copy["extra"] = json!("true"));
    }
    all
}

#[test]
fn the_reader_takes_exactly_what_the_schema_allows() {
    let schema: Value =
        serde_json::from_str(include_str!("../../docs/machine.schema.json")).unwrap();
    // These have every field, and stay meaningful without any one that is optional.
    let machine = json!({
        "$schema": "machine.schema.json", "version": 1, "kind": "machine", "propositions": ["p"],
        "states": [{"name": "s", "labels": ["p"], "values": {"x": [1, {"y": true}], "z": "text"}}],
        "initial": ["s"],
        "edges": [{"from": "s", "to": "s", "action": "go"}, {"from": "s", "to": "s", "action": "go"}],
        "fairness": [{"weak": "go"}, {"strong": "go"}],
    });
    let concurrent = json!({
        "$schema": "machine.schema.json", "version": 1, "kind": "concurrent", "propositions": ["p"],
        "definitions": {"unused": "p"},
        "components": [{
            "name": "c", "states": ["s"], "initial": ["s"],
            "edges": [{"from": "s", "to": "s", "guard": "p"}],
        }],
        "accepting": "c.s",
    });
    for document in [machine, concurrent] {
        assert!(meets(&document, &schema, &schema));
        let mut refused = 0;
        for variant in variants(&document) {
            let ran = run_with("solve - --input-format json --engine graph", &variant.to_string());
            assert_eq!(
                ran.status != 2,
                meets(&variant, &schema, &schema),
                "{variant}\n{}",
                ran.err
            );
            refused += usize::from(ran.status == 2);
        }
        assert!(refused > 20);
    }
}
