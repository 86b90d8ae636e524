//! What the user asks, before any file is read.

use serde::{Deserialize, Serialize};

use crate::formats::formulas::ltl::LtlSyntax;
use crate::formats::input::Input;
use crate::model::problem::{Measure, Objective};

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
    pub measure: Option<Measure>,
    pub minimize: Objective,
    pub ltl_syntax: Option<LtlSyntax>,
}

/// The inputs and the question. It gives one [`Query`](crate::Query), or one for each automaton,
/// formula or justice property if an input holds several.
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
}

impl Request {
    /// A request with no parts.
    pub fn new() -> Self {
        Self::default()
    }

    fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    /// Adds an automaton or formula that must accept the word. A format that can only be a system
    /// counts as one.
    pub fn part(self, input: Input) -> Self {
        self.with(|request| request.inputs.push((Role::Part, input)))
    }

    /// Adds a machine. Its acceptance condition is its fairness.
    pub fn system(self, input: Input) -> Self {
        self.with(|request| request.inputs.push((Role::System, input)))
    }

    /// Adds an automaton or formula that must reject the word.
    pub fn rejecting(self, input: Input) -> Self {
        self.with(|request| request.inputs.push((Role::Not, input)))
    }

    /// Adds a formula that the word must satisfy.
    pub fn ltl(self, formula: impl Into<String>) -> Self {
        self.with(|request| request.settings.ltl.push(formula.into()))
    }

    /// Sets the property that the word must violate.
    pub fn spec(self, formula: impl Into<String>) -> Self {
        self.with(|request| request.settings.spec = Some(formula.into()))
    }

    /// Adds weak fairness for the actions that match the pattern.
    pub fn weak_fair(self, pattern: impl Into<String>) -> Self {
        self.with(|request| request.settings.weak_fair.push(pattern.into()))
    }

    /// Adds strong fairness for the actions that match the pattern.
    pub fn strong_fair(self, pattern: impl Into<String>) -> Self {
        self.with(|request| request.settings.strong_fair.push(pattern.into()))
    }

    /// Chooses the justice property of a circuit, by number or name.
    pub fn justice(self, property: impl Into<String>) -> Self {
        self.with(|request| request.settings.justice = Some(property.into()))
    }

    /// Chooses the measure.
    pub fn measure(self, measure: Measure) -> Self {
        self.with(|request| request.settings.measure = Some(measure))
    }

    /// Chooses what is minimized.
    pub fn minimize(self, objective: Objective) -> Self {
        self.with(|request| request.settings.minimize = objective)
    }

    /// Chooses how identifiers are split in all formulas.
    pub fn ltl_syntax(self, syntax: LtlSyntax) -> Self {
        self.with(|request| request.settings.ltl_syntax = Some(syntax))
    }
}
