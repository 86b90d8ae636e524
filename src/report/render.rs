//! Hands an answer to the writer of a format.

use serde_json::Map;

use super::answer::Answer;
use super::pattern::selects;
use super::signals::Signals;
use super::style::{Format, Style};
use super::{automaton, dot, html, stimulus, text, tlc, vcd};
use crate::base::error::{Error, Result};
use crate::base::text::suggestion;
use crate::model::witness::CompressedLasso;

impl Answer {
    /// Limits what [`Self::render`] shows to the variables that match this pattern or an earlier
    /// one. `*` is a wildcard, `|` separates alternatives, and `pc` also matches `pc[a]` and
    /// `pc.x`. A pattern that matches nothing adds a [warning](Self::warnings).
    pub fn show(mut self, pattern: impl Into<String>) -> Self {
        let pattern = pattern.into();
        self.shown.0.push(pattern.clone());
        self.name_steps();
        if let Some(names) = Signals::names(&self)
            && !names.iter().any(|name| selects(&pattern, name))
        {
            let hint = suggestion(&pattern, names.iter().map(String::as_str));
            self.warnings.push(format!("--show {pattern} matches no variable{hint}"));
        }
        self
    }

    /// The answer as text that ends in a line break.
    pub fn render(&self, style: impl Into<Style>) -> Result<String> {
        let style = style.into();
        match style.format {
            Format::Text => Ok(text::write(self, style)),
            Format::Json => self.json_line(Map::new()),
            Format::Word => {
                let word = self.word().or_else(|| self.compressed().map(str::to_owned));
                Ok(word.unwrap_or_default() + "\n")
            }
            Format::Dot => Ok(dot::write(self)),
            Format::Html => Ok(html::write(self, style)),
            _ if self.witness().is_some() && self.steps().is_none() => {
                Err(Error::TooLarge(format!(
                    "this format lists every step, and the lasso has more than {}; text, json, word, \
                 dot and html show it with its powers",
                    CompressedLasso::MOST_EXPANDED_STEPS
                )))
            }
            Format::Hoa => Ok(automaton::write(self)),
            Format::Aiger => stimulus::aiger(self),
            Format::Btor2 => stimulus::btor2(self),
            Format::Tlc => tlc::write(self),
            Format::Vcd => Ok(vcd::write(self)),
        }
    }
}
