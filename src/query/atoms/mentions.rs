//! The names that an atom mentions: which are variables, and which must be strings.

use super::operations::{FUNCTIONS, is_in_standard_set};
use crate::base::{Numbering, number_name};
use crate::formats::comments::string_length;
use crate::formats::cursor::{is_word_part, unescaped};
use crate::formats::expressions::tree::Expression;
use crate::model::value::Value;

/// The names in an atom, each once and in order.
#[derive(Default)]
pub struct Mentions {
    pub variables: Numbering<String>,
    /// The bare words that are no variables.
    pub words: Numbering<String>,
    /// The strings in quotes.
    pub strings: Numbering<String>,
    /// The first function that is unknown, or has the wrong number of arguments.
    pub unknown_function: Option<String>,
}

impl Mentions {
    /// Sorts the names of an atom, given the variables of a graph.
    pub fn of(atom: &Expression, variables: &[String]) -> Self {
        let mut mentions = Self::default();
        mentions.add(atom, variables, &mut Vec::new());
        mentions
    }

    /// `bound` holds the names that the quantifiers around the expression bind.
    fn add<'a>(
        &mut self,
        expression: &'a Expression,
        variables: &[String],
        bound: &mut Vec<&'a str>,
    ) {
        if matches!(expression, Expression::Name(name) if bound.contains(&name.as_str())) {
            return;
        }
        if let Some(name) = expression.flat_name().filter(|name| variables.contains(name)) {
            self.variables.insert(name);
            return;
        }
        match expression {
            Expression::Name(word) if is_in_standard_set(word, &Value::Integer(0)).is_none() => {
                number_name(&mut self.words, word);
            }
            Expression::Text(string) => _ = number_name(&mut self.strings, string),
            Expression::Call(name, arguments) if !FUNCTIONS.contains(&(name, arguments.len())) => {
                self.unknown_function.get_or_insert_with(|| name.clone());
            }
            Expression::Quantified(_, name, set, body) => {
                self.add(set, variables, bound);
                bound.push(name);
                self.add(body, variables, bound);
                bound.pop();
                return;
            }
            _ => {}
        }
        for operand in expression.operands() {
            self.add(operand, variables, bound);
        }
    }
}

/// Adds the strings, model values and fields of a printed value.
pub fn add_names_in(mut text: &str, names: &mut Numbering<String>) {
    while let Some(start) = text.find(|next| is_word_part(next) || next == '"') {
        text = &text[start..];
        let length = if text.starts_with('"') {
            let length = string_length(text.as_bytes());
            names.insert(unescaped(text.get(1..length - 1).unwrap_or_default(), |_| None));
            length
        } else {
            let word = &text[..text.len() - text.trim_start_matches(is_word_part).len()];
            if word.parse::<u64>().is_err() && !["TRUE", "FALSE", "SUBSET"].contains(&word) {
                number_name(names, word);
            }
            word.len()
        };
        text = &text[length..];
    }
}
