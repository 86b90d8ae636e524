//! Reads the values of a state graph back from the TLA+ text that it keeps them in.
//!
//! Atoms have a reader of their own, which makes equal values equal. This one keeps what a person
//! expects to see again: the order of fields, intervals, and records apart from functions.

use super::value::Value;
use crate::formats::cursor::{Cursor, unescaped};

/// Values are read and written recursively. A deeper one is shown as the text that it is.
const DEEPEST_VALUE: usize = 100;

/// The value of the text. What is no TLA+ value stands for itself, as a name.
pub fn value(text: &str) -> Value {
    let mut cursor = Cursor::new("", text);
    match nested(&mut cursor, 0) {
        Some(value) if cursor.is_done() => value,
        _ => Value::Name(text.into()),
    }
}

/// The value at the cursor, which stands inside `depth` others.
fn nested(cursor: &mut Cursor, depth: usize) -> Option<Value> {
    if depth > DEEPEST_VALUE {
        return None;
    }
    let member = |cursor: &mut Cursor| nested(cursor, depth + 1);
    let field = |cursor: &mut Cursor| {
        let name = cursor.word().to_owned();
        cursor.eat("|->").then_some(())?;
        Some((name, member(cursor)?))
    };
    let pair = |cursor: &mut Cursor| {
        let argument = member(cursor)?;
        cursor.eat(":>").then_some(())?;
        Some((argument, member(cursor)?))
    };
    if let Some(raw) = cursor.raw_string().ok()? {
        Some(Value::String(unescaped(raw, control_character)))
    } else if cursor.eat("<<") {
        list(cursor, ",", ">>", member).map(Value::Sequence)
    } else if cursor.eat("{") {
        list(cursor, ",", "}", member).map(Value::Set)
    } else if cursor.eat("[") {
        list(cursor, ",", "]", field).map(Value::Record)
    } else if cursor.eat("(") {
        list(cursor, "@@", ")", pair).map(function)
    } else {
        scalar(cursor)
    }
}

/// What a letter after a backslash means in a string.
fn control_character(letter: char) -> Option<char> {
    match letter {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        'f' => Some('\x0c'),
        _ => None,
    }
}

/// A function whose arguments are all strings is a record.
fn function(pairs: Vec<(Value, Value)>) -> Value {
    let field = |(argument, value): &(Value, Value)| match argument {
        Value::String(name) => Some((name.clone(), value.clone())),
        _ => None,
    };
    match pairs.iter().map(field).collect() {
        Some(fields) => Value::Record(fields),
        None => Value::Function(pairs),
    }
}

/// A Boolean, a model value, an integer or an interval.
fn scalar(cursor: &mut Cursor) -> Option<Value> {
    let sign = if cursor.eat("-") { "-" } else { "" };
    let word = format!("{sign}{}", cursor.word());
    match word.parse() {
        Ok(first) if cursor.eat("..") => Some(Value::Interval(first, cursor.number("").ok()?)),
        Ok(number) => Some(Value::Integer(number)),
        Err(_) if word == "TRUE" || word == "FALSE" => Some(Value::Boolean(word == "TRUE")),
        Err(_) => (word != sign).then_some(Value::Name(word)),
    }
}

/// The members up to the closing bracket.
fn list<T>(
    cursor: &mut Cursor,
    separator: &str,
    closing: &str,
    member: impl Fn(&mut Cursor) -> Option<T>,
) -> Option<Vec<T>> {
    let mut members = Vec::new();
    while !cursor.eat(closing) {
        if !members.is_empty() && !cursor.eat(separator) {
            return None;
        }
        members.push(member(cursor)?);
    }
    Some(members)
}
