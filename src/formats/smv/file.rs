//! A model file once it is read, and its errors.

use super::flat::evaluator::{Evaluator, Flat};
use super::flat::refutation;
use super::properties::Properties;
use super::syntax::lexer::Lexer;
use super::syntax::parser::Parser;
use super::syntax::source::{Checked, Flaw, Lines, Origin, Source, Span};
use crate::base::error::{Error, Result};
use crate::base::text::{abridged, suggestion};
use crate::base::watch::Watch;

/// A flattened model in which no fault can occur, with its properties.
#[derive(Debug)]
pub struct File {
    pub name: String,
    /// Kept for the places of faults that only an atom brings out.
    text: String,
    pub flat: Flat,
    pub properties: Properties,
    pub watch: Watch,
}

impl File {
    /// Parses, flattens and checks a model. It needs the large stack.
    pub fn read(name: &str, text: String, watch: &Watch) -> Result<Self> {
        let source = Source { name, text: &text };
        let lexer = Lexer::of_file(&text);
        let modules = Parser::new(lexer, 0).modules();
        let modules = modules.map_err(|flaw| error(flaw, &Flat::default(), |_| source))?;
        let mut evaluator = Evaluator::new(Flat::default(), watch);
        let lines = Lines::of(&text);
        let mut build = || -> Checked<Properties> {
            let statements = evaluator.flatten(&modules, &lines)?;
            let properties = Properties::read(&mut evaluator, &statements, lexer, &lines)?;
            evaluator.check_age().map(|()| properties)
        };
        let built = build();
        let Evaluator { mut flat, obligations, .. } = evaluator;
        let properties = built.map_err(|flaw| error(flaw, &flat, |_| source))?;
        if let Some(flaw) = refutation::violated(&mut flat, &obligations, watch)? {
            return Err(error(flaw, &flat, |_| source));
        }
        Ok(Self { name: name.into(), text, flat, properties, watch: watch.clone() })
    }

    /// The error for a flaw that a formula or an atom has, or has brought out in the file.
    pub fn error(&self, flaw: Flaw, query: Source) -> Error {
        let file = Source { name: &self.name, text: &self.text };
        error(flaw, &self.flat, |span| if span.origin == Origin::File { file } else { query })
    }
}

/// The error for a flaw, with the line of the source that it stands in.
fn error<'a>(flaw: Flaw, flat: &Flat, source: impl Fn(Span) -> Source<'a>) -> Error {
    match flaw {
        Flaw::At { span, cause } => source(span).error(span, cause),
        Flaw::Unknown { span, name } => {
            let last_part = name.rsplit('.').next().unwrap_or_default();
            let before_dash = last_part.rsplit_once('-').map(|(start, _)| start);
            let hint = if before_dash.is_some_and(|start| flat.names.has_identifier(start)) {
                "; a name may hold `-`, so an operator needs a space before it".into()
            } else {
                let declared = flat.names.nodes.iter().skip(1).map(|node| &*node.name);
                let mut constants: Vec<_> =
                    flat.names.constants.iter().map(String::as_str).collect();
                constants.sort_unstable();
                suggestion(&name, declared.chain(constants))
            };
            source(span).error(span, format!("`{}` is not declared{hint}", abridged(&name, 200)))
        }
        Flaw::Stopped => Error::Stopped,
    }
}
