//! TLA+ states and values as TLC prints them, and the atoms that compare them.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::model::value::{Comparison, Operand, Relation, Selection, Value};

/// Values are read and compared recursively.
const DEEPEST_VALUE: usize = 100;
const LONGEST_INTERVAL: i64 = 100_000;

/// The variables of a printed state with their values, each on one line. `None` if it is no state.
pub fn variables(state: &str) -> Option<Vec<(&str, String)>> {
    let state = state.trim();
    let conjuncts = state.strip_prefix("/\\").unwrap_or(state).split("\n/\\");
    conjuncts
        .map(|conjunct| {
            let (name, value) = conjunct.split_once('=')?;
            let is_name = !name.trim().is_empty() && !name.trim().contains(char::is_whitespace);
            is_name.then(|| (name.trim(), value.lines().map(str::trim).join(" ").trim().to_owned()))
        })
        .collect()
}

pub fn value(name: &str, text: &str) -> Result<Value> {
    let mut cursor = Cursor::new(name, text);
    let value = nested(&mut cursor, 0)?;
    cursor.expect_end("the end of the value").map(|()| value)
}

fn nested(cursor: &mut Cursor, depth: usize) -> Result<Value> {
    if depth > DEEPEST_VALUE {
        return Err(
            cursor.error(format!("this value nests more than {DEEPEST_VALUE} deep, the limit"))
        );
    }
    let inner = |cursor: &mut Cursor| nested(cursor, depth + 1);
    let entry = |cursor: &mut Cursor, arrow: &str| {
        let key = inner(cursor)?;
        cursor.expect(arrow)?;
        Ok((key, inner(cursor)?))
    };
    Ok(if let Some(string) = cursor.string()? {
        Value::Name(string)
    } else if cursor.eat("<<") {
        tuple(list(cursor, ",", ">>", inner)?)
    } else if cursor.eat("{") {
        Value::Set(list(cursor, ",", "}", inner)?.into_iter().collect())
    } else if cursor.eat("[") {
        Value::Function(
            list(cursor, ",", "]", |cursor| entry(cursor, "|->"))?.into_iter().collect(),
        )
    } else if cursor.eat("(") {
        Value::Function(
            list(cursor, "@@", ")", |cursor| entry(cursor, ":>"))?.into_iter().collect(),
        )
    } else if cursor.rest().starts_with('-') || cursor.clone().word().parse::<u64>().is_ok() {
        integer_or_interval(cursor)?
    } else {
        match cursor.word() {
            "" => return Err(cursor.expected("a value")),
            "TRUE" => Value::Boolean(true),
            "FALSE" => Value::Boolean(false),
            name => Value::Name(name.into()),
        }
    })
}

fn tuple(members: Vec<Value>) -> Value {
    Value::Function((1..).map(Value::Integer).zip(members).collect::<BTreeMap<_, _>>())
}

fn integer_or_interval(cursor: &mut Cursor) -> Result<Value> {
    let first: i64 = cursor.number("an integer")?;
    if !cursor.eat("..") {
        return Ok(Value::Integer(first));
    }
    let last: i64 = cursor.number("an integer")?;
    if last.saturating_sub(first) > LONGEST_INTERVAL {
        return Err(cursor
            .error(format!("this interval has more than {LONGEST_INTERVAL} members, the limit")));
    }
    Ok(Value::Set((first..=last).map(Value::Integer).collect()))
}

fn list<T>(
    cursor: &mut Cursor,
    separator: &str,
    closing: &str,
    member: impl Fn(&mut Cursor) -> Result<T>,
) -> Result<Vec<T>> {
    let mut members = Vec::new();
    while !cursor.eat(closing) {
        if !members.is_empty() && !cursor.eat(separator) {
            return Err(cursor.expected(&format!("`{separator}` or `{closing}`")));
        }
        members.push(member(cursor)?);
    }
    Ok(members)
}

/// Longer spellings come before their beginnings.
const RELATIONS: &[(&[&str], Relation)] = &[
    (&["<=", "=<", "\\leq", "≤"], Relation::AtMost),
    (&[">=", "\\geq", "≥"], Relation::AtLeast),
    (&["==", "="], Relation::Equal),
    (&["#", "/=", "!=", "≠"], Relation::Unequal),
    (&["<"], Relation::Less),
    (&[">"], Relation::Greater),
    (&["\\in", "∈"], Relation::In),
    (&["\\notin", "∉"], Relation::NotIn),
];

pub fn comparison(text: &str) -> Result<Comparison> {
    let name = format!("the atom \"{text}\"");
    let mut cursor = Cursor::new(&name, text);
    let left = operand(&mut cursor)?;
    let relation =
        RELATIONS.iter().find(|(symbols, _)| symbols.iter().any(|symbol| cursor.eat(symbol)));
    let right = relation
        .map(|&(_, relation)| operand(&mut cursor).map(|right| (relation, right)))
        .transpose()?;
    cursor
        .expect_end("the end of a comparison such as `x[1] = 2`")
        .map(|()| Comparison { left, right })
}

fn operand(cursor: &mut Cursor) -> Result<Operand> {
    let is_quoted = cursor.rest().starts_with('"');
    let variable = match nested(cursor, 0)? {
        Value::Name(name) if !is_quoted => name,
        constant => return Ok(Operand::Constant(constant)),
    };
    let mut path = Vec::new();
    loop {
        if cursor.eat(".") {
            path.push(Value::Name(cursor.word().into()));
        } else if cursor.eat("[") {
            let indices = list(cursor, ",", "]", |cursor| nested(cursor, 0))?;
            path.push(<[Value; 1]>::try_from(indices).map_or_else(tuple, |[index]| index));
        } else {
            return Ok(Operand::Selection(Selection { variable, path }));
        }
    }
}
