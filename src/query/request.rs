//! What the user asks, before any file is read.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::formats::Reading;
use crate::formats::formulas::ltl::LtlSyntax;
use crate::formats::input::Input;
use crate::model::problem::{Measure, Objective};

/// What the user has given an input as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Part,
    System,
    Not,
}

/// All of a request but its files. Certificates store it as it is.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub ltl: Vec<String>,
    pub spec: Option<String>,
    pub weak_fair: Vec<String>,
    pub strong_fair: Vec<String>,
    pub justice: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bad: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub property: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub invariant: Option<String>,
    pub measure: Option<Measure>,
    pub minimize: Objective,
    pub ltl_syntax: Option<LtlSyntax>,
}

/// The inputs and the question. It gives one [`Query`](crate::Query), or one for each automaton,
/// formula or property of a model if an input holds several.
///
/// ```
/// use minlasso::{Input, Options, Request};
///
/// let light = "des (0, 3, 2)\n(0, press, 1)\n(1, press, 0)\n(1, dim, 1)";
/// let request = Request::new().system(Input::bytes("light.aut", light)).spec(r#"G F "@press""#);
/// assert_eq!(request.clone().query()?.solve(&Options::new())?.length(), Some(2));
/// assert_eq!(request.weak_fair("press").query()?.solve(&Options::new())?.length(), None);
/// # Ok::<(), minlasso::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub(crate) inputs: Vec<(Role, Input)>,
    pub(crate) settings: Settings,
    /// The files and limits that readers need beside their inputs.
    pub(crate) reading: Reading,
    pub(crate) may_stop_early: bool,
}

impl Request {
    /// A request with no parts.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an automaton or formula that must accept the word. A format that can only be a system
    /// counts as one.
    pub fn part(mut self, input: Input) -> Self {
        self.inputs.push((Role::Part, input));
        self
    }

    /// Adds a machine. Its acceptance condition is its fairness.
    pub fn system(mut self, input: Input) -> Self {
        self.inputs.push((Role::System, input));
        self
    }

    /// Adds an automaton or formula that must reject the word.
    pub fn rejecting(mut self, input: Input) -> Self {
        self.inputs.push((Role::Not, input));
        self
    }

    /// Adds a formula that the word must satisfy.
    pub fn ltl(mut self, formula: impl Into<String>) -> Self {
        self.settings.ltl.push(formula.into());
        self
    }

    /// Sets the property that the word must violate.
    pub fn spec(mut self, formula: impl Into<String>) -> Self {
        self.settings.spec = Some(formula.into());
        self
    }

    /// Adds weak fairness for the actions that match the pattern.
    pub fn weak_fair(mut self, pattern: impl Into<String>) -> Self {
        self.settings.weak_fair.push(pattern.into());
        self
    }

    /// Adds strong fairness for the actions that match the pattern.
    pub fn strong_fair(mut self, pattern: impl Into<String>) -> Self {
        self.settings.strong_fair.push(pattern.into());
        self
    }

    /// Chooses the justice property of a circuit, by number or name.
    pub fn justice(mut self, property: impl Into<String>) -> Self {
        self.settings.justice = Some(property.into());
        self
    }

    /// Chooses the bad-state property of a circuit, by number or name. The measure is then `prefix`.
    pub fn bad(mut self, property: impl Into<String>) -> Self {
        self.settings.bad = Some(property.into());
        self
    }

    /// Chooses a property of an SMV model, by number or name, or a definition of a TLA+ specification.
    pub fn property(mut self, property: impl Into<String>) -> Self {
        self.settings.property = Some(property.into());
        self
    }

    /// Chooses a definition of a TLA+ specification as the invariant to check.
    pub fn invariant(mut self, name: impl Into<String>) -> Self {
        self.settings.invariant = Some(name.into());
        self
    }

    /// Gives Yosys's names for the AIGER file, in place of a map that lies beside it.
    pub fn map(mut self, names: Input) -> Self {
        self.reading.map = Some(names);
        self
    }

    /// Gives the configuration of the TLA+ specification, in place of the `.cfg` beside it.
    pub fn config(mut self, config: Input) -> Self {
        self.reading.config = Some(config);
        self
    }

    /// Says where TLC is, in place of the variable `TLA2TOOLS` and the usual places.
    pub fn tlc_jar(mut self, path: impl Into<PathBuf>) -> Self {
        self.reading.tlc_jar = Some(path.into());
        self
    }

    /// Lets TLC stop once every invariant that is asked for is violated, as it does by itself, so
    /// that a specification with infinitely many states gets its answer. The query then holds only
    /// the states up to there, so do not audit with it.
    pub fn first_violation(mut self) -> Self {
        self.may_stop_early = true;
        self
    }

    /// Whether it names something to violate.
    pub(crate) fn has_spec(&self) -> bool {
        self.settings.spec.is_some() || self.inputs.iter().any(|(role, _)| *role == Role::Not)
    }

    /// Chooses the measure.
    pub fn measure(mut self, measure: Measure) -> Self {
        self.settings.measure = Some(measure);
        self
    }

    /// Chooses what is minimized.
    pub fn minimize(mut self, objective: Objective) -> Self {
        self.settings.minimize = objective;
        self
    }

    /// Chooses how identifiers are split in all formulas.
    pub fn ltl_syntax(mut self, syntax: LtlSyntax) -> Self {
        self.settings.ltl_syntax = Some(syntax);
        self
    }
}
