//! What decides how the text of a formula is read.

use serde::{Deserialize, Serialize};

/// How identifiers in formulas are split, and which operators bind tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LtlSyntax {
    /// `GFa` is `G F a`, unless a system has that very proposition. A file has one formula a line.
    Spot,
    /// Identifiers are whole words, and a file is one formula. For a `.pltl` file this is
    /// [`Self::Black`].
    Words,
    /// Whole words, with the precedence of the solver BLACK: `->` binds tighter than `&`, and all
    /// operators group to the left. The default for `.pltl` files.
    Black,
}

/// What the systems of a query have under a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    Nothing,
    /// Something that is only true or false.
    Proposition,
    /// Something that its system can compare.
    Variable,
}

/// The names that the systems of a query have.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub lookup: &'a dyn Fn(&str) -> Known,
    /// Whether any of them is a variable.
    pub has_variables: bool,
}

impl Scope<'_> {
    /// Whether a system has this name, or a variable whose field it is.
    pub fn knows(&self, name: &str) -> bool {
        let is_field = || {
            name.split_once('.').is_some_and(|(record, _)| (self.lookup)(record) == Known::Variable)
        };
        (self.lookup)(name) != Known::Nothing || is_field()
    }
}
