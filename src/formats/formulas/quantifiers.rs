//! TLA+'s `\A` and `\E` over listed sets. The parser reads the body once for each member.

use crate::base::error::Result;
use crate::formats::comments::string_length;
use crate::formats::cursor::{Cursor, is_word_part};
use crate::formats::expressions::parser::{embedded, quantifier};
use crate::formats::expressions::tree::{Expression, Quantifier};

/// A longer interval is left to the system, as a quantifier inside one atom.
const LONGEST_INTERVAL: i64 = 1000;

/// `\A i, j \in {a, b}, k \in 1..3 :`
pub struct Head<'a> {
    pub quantifier: Quantifier,
    /// Each name with the texts of its values, of which there is at least one.
    pub names: Vec<(&'a str, Vec<String>)>,
}

/// Reads the head of a quantifier, if one comes next and all its sets are listed.
pub fn head<'a>(cursor: &mut Cursor<'a>) -> Result<Option<Head<'a>>> {
    let mut ahead = cursor.clone();
    let Some(quantifier) = quantifier(&mut ahead) else { return Ok(None) };
    let mut names = Vec::new();
    let mut without_set = Vec::new();
    loop {
        match ahead.word() {
            "" => return Err(ahead.expected("a name")),
            name => without_set.push(name),
        }
        if ahead.eat("\\in") || ahead.eat("∈") {
            let Some(members) = members(&mut ahead)? else { return Ok(None) };
            names.extend(without_set.drain(..).map(|name| (name, members.clone())));
            if ahead.eat(":") {
                *cursor = ahead;
                return Ok(Some(Head { quantifier, names }));
            }
        }
        if !ahead.eat(",") {
            return Ok(None);
        }
    }
}

/// The members of `{a, b}` or `1..3`. `None` for other sets, and for empty ones.
fn members(cursor: &mut Cursor) -> Result<Option<Vec<String>>> {
    if !cursor.eat("{") {
        return Ok(interval(cursor));
    }
    let mut members = Vec::new();
    while !cursor.eat("}") {
        if !members.is_empty() {
            cursor.expect(",")?;
        }
        let start = cursor.rest();
        let has_operator = matches!(embedded(cursor)?, Expression::Binary(..));
        let text = cursor.since(start);
        members.push(if has_operator { format!("({text})") } else { text.to_owned() });
    }
    Ok(Some(members).filter(|members| !members.is_empty()))
}

fn interval(cursor: &mut Cursor) -> Option<Vec<String>> {
    let first: i64 = cursor.number("").ok()?;
    cursor.eat("..").then_some(())?;
    let last: i64 = cursor.number("").ok()?;
    let is_short = (0..LONGEST_INTERVAL).contains(&last.saturating_sub(first));
    is_short.then(|| (first..=last).map(|member| member.to_string()).collect())
}

/// The names that the quantifiers around the current place bind, innermost last, with their values.
#[derive(Default)]
pub struct Bindings<'a>(pub Vec<(&'a str, String)>);

impl Bindings<'_> {
    /// The value of a bound name.
    pub fn value(&self, name: &str) -> Option<&str> {
        self.0.iter().rev().find(|(bound, _)| *bound == name).map(|(_, value)| value.as_str())
    }

    /// The text of an atom with each bound name replaced, except in strings and as a field.
    pub fn applied_to(&self, mut text: &str) -> String {
        if self.0.is_empty() {
            return text.to_owned();
        }
        let mut result = String::new();
        while !text.is_empty() {
            let length = match text.len() - text.trim_start_matches(is_word_part).len() {
                0 if text.starts_with('"') => string_length(text.as_bytes()),
                0 => text.ceil_char_boundary(1),
                word => word,
            };
            let (token, rest) = text.split_at(length);
            let is_field = result.ends_with(['.', '\\']) && !result.ends_with("..")
                || rest.trim_start().starts_with("|->");
            result.push_str(self.value(token).filter(|_| !is_field).unwrap_or(token));
            text = rest;
        }
        result
    }
}
