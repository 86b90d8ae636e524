//! An automaton, edge by edge.

use std::collections::BTreeMap;
use std::fmt::Write;

use itertools::Itertools;

use crate::base::error::{Error, Result};
use crate::base::text::quoted;
use crate::base::{Numbering, number_name};
use crate::formats::input::{Input, InputFormat};

/// Builds an automaton whose states are numbers and whose edges carry acceptance marks.
///
/// ```
/// use minlasso::{AutomatonBuilder, Options, Request};
///
/// let mut builder = AutomatonBuilder::new();
/// builder.initial(0).acceptance("Inf(0)");
/// builder.edge(0, &[("a", true)], 1, &[]);
/// builder.edge(1, &[("a", false)], 0, &[0]);
/// builder.edge(1, &[], 1, &[]);
/// let query = Request::new().part(builder.input("toggle")?).query()?;
/// assert_eq!(query.solve(&Options::new())?.length(), Some(2));
///
/// assert!(builder.acceptance("Inf(0) Start: 1").input("toggle").is_err());
/// # Ok::<(), minlasso::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct AutomatonBuilder {
    propositions: Numbering<String>,
    initial: Vec<u32>,
    /// The edges of each state, as HOA writes them.
    edges: BTreeMap<u32, String>,
    highest_mark: u32,
    acceptance: Option<String>,
}

impl AutomatonBuilder {
    /// An automaton without states, which accepts every infinite run.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets runs start in this state.
    pub fn initial(&mut self, state: u32) -> &mut Self {
        self.initial.push(state);
        self
    }

    /// Adds an edge that reads each letter in which these propositions have these values.
    pub fn edge(
        &mut self,
        from: u32,
        values: &[(&str, bool)],
        to: u32,
        marks: &[u32],
    ) -> &mut Self {
        let literals = values.iter().map(|&(name, value)| {
            format!("{}{}", if value { "" } else { "!" }, number_name(&mut self.propositions, name))
        });
        let guard = ["t".into()].into_iter().chain(literals).join(" & ");
        self.highest_mark = marks.iter().copied().fold(self.highest_mark, u32::max);
        _ = writeln!(
            self.edges.entry(from).or_default(),
            "[{guard}] {to} {{{}}}",
            marks.iter().join(" ")
        );
        self
    }

    /// Sets the acceptance condition, in HOA's syntax, as in `Inf(0) & (Fin(1) | Inf(2))`.
    pub fn acceptance(&mut self, condition: impl Into<String>) -> &mut Self {
        self.acceptance = Some(condition.into());
        self
    }

    /// The automaton as it stands, under a name that messages and answers use.
    pub fn input(&self, name: &str) -> Result<Input> {
        let condition = self.acceptance.as_deref().unwrap_or("t");
        let is_foreign = |sign: &char| !sign.is_ascii_alphanumeric() && !" ()&|!".contains(*sign);
        if let Some(sign) = condition.chars().find(is_foreign) {
            return Err(Error::in_file(name, format!("an acceptance condition has no `{sign}`")));
        }
        let numbers = condition.split(|sign: char| !sign.is_ascii_digit());
        let highest =
            numbers.filter_map(|mark| mark.parse().ok()).fold(self.highest_mark, u32::max);
        let mut text = format!(
            "HOA: v1\nAP: {} {}\nAcceptance: {} {condition}\n",
            self.propositions.len(),
            self.propositions.iter().map(|name| quoted(name)).join(" "),
            u64::from(highest) + 1
        );
        for state in &self.initial {
            _ = writeln!(text, "Start: {state}");
        }
        text.push_str("--BODY--\n");
        for (state, edges) in &self.edges {
            _ = write!(text, "State: {state}\n{edges}");
        }
        Ok(Input::bytes(name, text + "--END--\n").format(InputFormat::Hoa))
    }
}
