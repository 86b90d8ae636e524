//! TLA+ states and values as TLC prints them.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::model::value::{Set, Value};

/// Values are read and compared recursively.
const DEEPEST_VALUE: usize = 100;

/// Signs of a set that TLC has printed by its definition, as it does with large ones.
const DEFINITIONS: [&str; 8] = ["\\X", "\\cup", "\\cap", "\\ ", " -> ", ": ", "UNION", "Seq("];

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

/// Reads one value. Errors call it `name`.
pub fn value(name: &str, text: &str) -> Result<Value> {
    let mut cursor = Cursor::new(name, text);
    let value = nested(&mut cursor, 0);
    match value.and_then(|value| cursor.expect_end("the end of the value").map(|()| value)) {
        Err(error) if DEFINITIONS.iter().any(|sign| text.contains(sign)) => {
            Err(error.with_advice("a set that TLC prints by its definition cannot be compared"))
        }
        other => other,
    }
}

/// Reads a value that stands inside `depth` others.
fn nested(cursor: &mut Cursor, depth: usize) -> Result<Value> {
    if depth > DEEPEST_VALUE {
        return Err(
            cursor.error(format!("this value nests more than {DEEPEST_VALUE} deep, the limit"))
        );
    }
    let inner = |cursor: &mut Cursor| nested(cursor, depth + 1);
    Ok(if let Some(string) = cursor.string()? {
        Value::Name(string)
    } else if cursor.eat("<<") {
        Value::tuple(list(cursor, ",", ">>", inner)?)
    } else if cursor.eat("{") {
        Value::Set(list(cursor, ",", "}", inner)?.into_iter().collect())
    } else if cursor.eat("[") {
        let field = |cursor: &mut Cursor| {
            let name = inner(cursor)?;
            cursor.expect("|->")?;
            Ok((name, inner(cursor)?))
        };
        Value::Function(list(cursor, ",", "]", field)?.into_iter().collect())
    } else if cursor.eat("(") {
        bracketed(cursor, inner)?
    } else if cursor.rest().starts_with('-') || cursor.clone().word().parse::<u64>().is_ok() {
        integer_or_interval(cursor)?
    } else {
        match cursor.word() {
            "" => return Err(cursor.expected("a value")),
            "TRUE" => Value::Boolean(true),
            "FALSE" => Value::Boolean(false),
            "SUBSET" => match inner(cursor)? {
                Value::Set(base) => Value::Set(base.subsets()),
                _ => return Err(cursor.error("`SUBSET` needs a finite set")),
            },
            name => Value::Name(name.into()),
        }
    })
}

/// What follows `(`: the entries of a function, as in `1 :> a @@ 2 :> b)`, or just a value.
fn bracketed(cursor: &mut Cursor, inner: impl Fn(&mut Cursor) -> Result<Value>) -> Result<Value> {
    let mut entries = BTreeMap::new();
    while !cursor.eat(")") {
        if !entries.is_empty() && !cursor.eat("@@") {
            return Err(cursor.expected("`@@` or `)`"));
        }
        let key = inner(cursor)?;
        if entries.is_empty() && cursor.eat(")") {
            return Ok(key);
        }
        cursor.expect(":>")?;
        entries.insert(key, inner(cursor)?);
    }
    Ok(Value::Function(entries))
}

fn integer_or_interval(cursor: &mut Cursor) -> Result<Value> {
    let first = cursor.number("an integer")?;
    if !cursor.eat("..") {
        return Ok(Value::Integer(first));
    }
    Ok(Value::Set(Set::interval(first, cursor.number("an integer")?)))
}

/// Members between separators, up to and including the closing bracket.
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
