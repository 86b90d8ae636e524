//! The text of a formula, which waits to be parsed until the names of the systems are known.

use std::ops::Range;
use std::sync::Arc;

pub use super::guards::Atoms;
use super::parser;
pub use super::syntax::LtlSyntax;
use super::syntax::{Known, Scope};
use crate::base::error::Result;
use crate::formats::comments::Comments;
use crate::formats::cursor::Cursor;
use crate::formats::input::extension;
use crate::model::Named;
use crate::model::formula::Formula;

/// One formula of a file or an option.
#[derive(Clone, Debug)]
pub struct FormulaText {
    name: Arc<str>,
    /// The whole file or option, with blanks for its comments.
    text: Arc<str>,
    span: Range<usize>,
    syntax: LtlSyntax,
}

impl FormulaText {
    /// The formula that the option `name` has.
    pub fn new(name: &str, text: &str, syntax: LtlSyntax) -> Self {
        Self::without(&Comments::TYPED_FORMULA, name, text, syntax)
    }

    /// The whole text as one formula. A comment that is not closed stays, for the parser to refuse.
    fn without(comments: &Comments, name: &str, text: &str, syntax: LtlSyntax) -> Self {
        let text: Arc<str> = comments.blanked(text).map_or_else(|_| text.into(), Arc::from);
        Self { name: name.into(), span: 0..text.len(), text, syntax }
    }

    /// The formulas of a file: one a line in Spot's syntax, and otherwise one in all.
    pub fn of_file(name: &str, text: &str, syntax: Option<LtlSyntax>) -> Vec<Self> {
        let syntax = match (syntax, extension(name) == "pltl") {
            (None | Some(LtlSyntax::Words), true) => LtlSyntax::Black,
            (syntax, _) => syntax.unwrap_or(LtlSyntax::Spot),
        };
        let whole = Self::without(&Comments::FORMULA_FILE, name, text, syntax);
        if syntax != LtlSyntax::Spot {
            return vec![whole];
        }
        let file = Cursor::new(name, &whole.text);
        let lines = whole.text.lines().map(str::trim).filter(|line| !line.is_empty());
        let spans = lines.map(|line| file.offset_of(line)..file.offset_of(line) + line.len());
        spans.map(|span| Self { span, ..whole.clone() }).collect()
    }

    /// The formula as it is written.
    pub fn source(&self) -> &str {
        &self.text[self.span.clone()]
    }

    /// A cursor over the formula, whose errors name its file or option and its place there.
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor::new(&self.name, &self.text).over(self.source())
    }

    /// The name of the file or option, its whole text, and where in that the formula stands.
    pub fn origin(&self) -> (&str, &str, Range<usize>) {
        (&self.name, &self.text, self.span.clone())
    }

    /// Fails unless this is a formula for some systems.
    pub fn check_syntax(&self) -> Result<()> {
        let scope = Scope { lookup: &|_| Known::Nothing, has_variables: true };
        self.parse(scope, &mut Vec::new()).map(drop)
    }

    /// The formula, in which the names of the systems are whole atoms.
    pub fn parse(&self, scope: Scope, warnings: &mut Vec<String>) -> Result<Named<Formula>> {
        parser::parse(self.cursor(), self.syntax, scope, warnings)
    }
}
