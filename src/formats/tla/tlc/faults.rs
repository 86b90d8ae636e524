//! Turns the complaints of SANY and TLC into errors at the user's own files and lines.

use itertools::Itertools;

use super::messages::{Messages, Severity, code};
use crate::base::error::Error;
use crate::base::text::abridged;
use crate::formats::tla::syntax::config::Config;
use crate::formats::tla::syntax::sources::Sources;
use crate::formats::tla::syntax::span::Position;
use crate::formats::tla::twins::edits::Origins;

/// TLC's messages may quote whole states.
const LONGEST_CAUSE: usize = 700;
/// What stands in messages for the code that we have added.
const OUR_CODE: &str = "the formula";
/// The starts of lines that TLC puts around many a message.
const BOILERPLATE: [&str; 4] = [
    "TLC threw an unexpected exception",
    "This was probably caused by",
    "See the User Output",
    "The exception was a",
];

/// A range in a message, such as `line 1, col 2 to line 3, col 4 of module M`.
struct Mention<'a> {
    before: &'a str,
    module: &'a str,
    position: Position,
    after: &'a str,
}

/// The number that the text starts with, and what follows it.
fn leading_number(text: &str) -> Option<(usize, &str)> {
    let rest = text.trim_start_matches(|next: char| next.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

/// Reads `1, col 2` or `1, column 2`.
fn leading_position(text: &str) -> Option<(Position, &str)> {
    let (line, rest) = leading_number(text)?;
    let rest = rest.strip_prefix(", column ").or_else(|| rest.strip_prefix(", col "))?;
    let (column, rest) = leading_number(rest)?;
    Some((Position { line, column }, rest))
}

/// The first range in the text.
fn first_mention(text: &str) -> Option<Mention<'_>> {
    text.match_indices("ine ").find_map(|(offset, word)| {
        let before = text[..offset].strip_suffix(['l', 'L'])?;
        let (position, rest) = leading_position(&text[offset + word.len()..])?;
        let (_, rest) = leading_position(rest.strip_prefix(" to line ")?)?;
        let rest = rest.strip_prefix(" of module ").or_else(|| rest.strip_prefix(" in "))?;
        let after = rest.trim_start_matches(|next: char| next.is_alphanumeric() || next == '_');
        Some(Mention { before, module: &rest[..rest.len() - after.len()], position, after })
    })
}

/// All ranges in the text.
fn mentions(text: &str) -> impl Iterator<Item = Mention<'_>> {
    std::iter::successors(first_mention(text), |last| first_mention(last.after))
}

/// Knows the user's files, and how the copies that were run differ from them.
pub struct Faults<'a> {
    pub sources: &'a Sources,
    pub config: &'a Config,
    pub origins: &'a Origins,
}

impl Faults<'_> {
    /// The user's place for a range, if it is in one of the user's modules and not in our code.
    fn users_place<'m>(&self, mention: &Mention<'m>) -> Option<(&'m str, Position)> {
        self.sources.modules.get(mention.module)?;
        let line = self.origins.line(mention.module, mention.position.line)?;
        Some((mention.module, Position { line, ..mention.position }))
    }

    /// The text on one line, with the user's places, and with no word of our code.
    fn reworded(&self, text: &str) -> String {
        let mut placed = String::new();
        let mut rest = text;
        for mention in mentions(text) {
            placed += mention.before;
            placed += &match (self.users_place(&mention), self.sources.modules.get(mention.module))
            {
                (Some((_, position)), Some(module)) => {
                    format!("{}:{}:{}", module.file, position.line, module.place(position).column)
                }
                (_, None) if !mention.module.starts_with("Minlasso") => {
                    format!("line {} of module {}", mention.position.line, mention.module)
                }
                _ => OUR_CODE.into(),
            };
            rest = mention.after;
        }
        placed += rest;
        let words = placed.split_whitespace();
        let mut words = words.map(|word| if word.contains("minlasso_") { OUR_CODE } else { word });
        abridged(&words.join(" "), LONGEST_CAUSE)
    }

    /// An error at a place, or of the specification as a whole.
    fn error(&self, place: Option<(&str, Position)>, cause: String) -> Error {
        match place {
            Some((module, position)) => self.sources.error(module, position, cause),
            None => self.sources.root_error(cause),
        }
    }

    /// The first error in what SANY has printed, if there is one.
    pub fn of_sany(&self, output: &str) -> Option<Error> {
        self.syntax_error(output).or_else(|| self.semantic_error(output))
    }

    /// A syntax error has a position, and is in the file that SANY has opened last.
    fn syntax_error(&self, output: &str) -> Option<Error> {
        let start = output.find("***Parse Error***").or_else(|| output.find("Lexical error"))?;
        let (_, opened) = output[..start].rsplit_once("Parsing file ")?;
        let module = opened.lines().next()?.rsplit(['/', '\\']).next()?.split(".tla").next()?;
        let lines = output[start..].trim_start_matches("***Parse Error***").lines();
        let is_message = |line: &&str| !line.starts_with("Residual") && !line.starts_with("Fatal");
        let message = lines.take_while(is_message).join(" ");
        let position = message.match_indices("line ").find_map(|(offset, word)| {
            leading_position(&message[offset + word.len()..]).map(|(position, _)| position)
        });
        let place = position.and_then(|position| {
            Some((module, Position { line: self.origins.line(module, position.line)?, ..position }))
        });
        Some(self.error(place, format!("SANY: {}", self.reworded(&message))))
    }

    /// Other errors are listed under a count, each after its range.
    fn semantic_error(&self, output: &str) -> Option<Error> {
        let start = output.find("*** Errors:").or_else(|| output.find("*** Abort messages:"))?;
        let mut lines = output[start..].lines().skip(1).filter(|line| !line.trim().is_empty());
        let place = first_mention(lines.next()?).and_then(|mention| self.users_place(&mention));
        let is_next = |line: &str| {
            ["line ", "***", "Linting", "Semantic", "Unknown location"]
                .iter()
                .any(|start| line.starts_with(start))
        };
        let first = lines.next()?;
        let message = [first].into_iter().chain(lines.take_while(|line| !is_next(line))).join(" ");
        Some(self.error(place, format!("SANY: {}", self.reworded(&message))))
    }

    /// Why TLC has failed, if it says so. `hint` is added to the cause.
    pub fn of_tlc(&self, messages: &Messages, hint: &str) -> Option<Error> {
        if let Some(error) = self.of_sany(&messages.loose_text()) {
            return Some(error);
        }
        let text = error_text(messages);
        if text.trim().is_empty() {
            return None;
        }
        let cause = format!("TLC: {}{hint}", self.reworded(&text));
        // The last of the nested expressions is the one that has failed.
        let nested = messages
            .text(code::NESTED_EXPRESSIONS)
            .or(messages.text(code::NESTED_VALUES))
            .unwrap_or_default();
        let innermost = mentions(nested).filter_map(|mention| self.users_place(&mention)).last();
        let place =
            innermost.or_else(|| mentions(&text).find_map(|mention| self.users_place(&mention)));
        let config_line = text
            .split_once("configuration file at line ")
            .and_then(|(_, rest)| leading_number(rest));
        Some(match (place, config_line) {
            (None, Some((line, _))) => self.config.error_on_line(line, &cause),
            (None, None) if text.contains("configuration file") => {
                Error::in_file(&self.config.name, cause)
            }
            _ => self.error(place, cause),
        })
    }

    /// TLC's warnings, but for those about how we run it.
    pub fn warnings(&self, messages: &Messages) -> Vec<String> {
        let file = &self.sources.modules[0].file;
        messages
            .of(Severity::Warning)
            .filter(|warning| {
                warning.code != code::SLOW_COLLECTOR && !warning.text.contains("minlasso_")
            })
            .map(|warning| format!("{file}: TLC: {}", self.reworded(&warning.text)))
            .unique()
            .collect()
    }
}

/// The lines of TLC's errors that say what is wrong.
fn error_text(messages: &Messages) -> String {
    let is_about_hook =
        |line: &str| line.starts_with("Evaluating ") && !line.contains("assumption");
    messages
        .of(Severity::Error)
        .filter(|error| ![code::NESTED_EXPRESSIONS, code::BEHAVIOUR_FOLLOWS].contains(&error.code))
        .map(|error| match error.text.rsplit_once("Reason:") {
            Some((_, reason)) if error.code == code::NESTED_VALUES => reason,
            _ => &error.text,
        })
        .flat_map(str::lines)
        .filter(|line| {
            !is_about_hook(line) && !BOILERPLATE.iter().any(|start| line.starts_with(start))
        })
        .map(|line| line.strip_prefix(": ").unwrap_or(line).trim())
        .unique()
        .join("\n")
}
