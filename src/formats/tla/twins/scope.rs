//! What the parameters stand for at one use of a definition.

use rustc_hash::FxHashMap;

use super::twin::Traits;
use crate::formats::tla::syntax::levels::Level;
use crate::formats::tla::syntax::tree::Node;

/// What a twin gets for a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// The user's own argument, which is not temporal.
    Plain(Level),
    /// The twin of a temporal formula, or of an operator that gives one.
    Formula(Traits),
}

impl Argument {
    /// The level of the user's argument.
    pub fn level(self) -> Level {
        match self {
            Self::Plain(level) => level,
            Self::Formula(_) => Level::Temporal,
        }
    }

    /// Whether a twin that was written for this argument is right for the other too.
    pub fn covers(self, other: Self) -> bool {
        match (self, other) {
            (Self::Plain(level), Self::Plain(other)) => other <= level,
            _ => self == other,
        }
    }
}

/// The arguments of all definitions that have been entered, by their parameters.
pub type Scope<'a> = FxHashMap<Node<'a>, Argument>;

/// A name with its arguments, if it has any.
pub fn applied(name: &str, arguments: &[impl AsRef<str>]) -> String {
    let arguments: Vec<_> = arguments.iter().map(AsRef::as_ref).collect();
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
}
