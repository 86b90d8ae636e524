//! Keeps the twin definitions that a walk writes, and puts each where its original is.
//!
//! A twin is finished after all that it uses, so the order of finishing is one in which SANY
//! accepts them.

use super::edits::{Edits, quotation};
use super::scope::{Argument, applied};
use super::twin::{Mode, Twin};
use crate::base::error::{Error, Result};
use crate::formats::tla::syntax::sources::Sources;
use crate::formats::tla::syntax::span::Span;
use crate::formats::tla::syntax::tree::Node;

/// Each use of a definition gets twins of its own, so definitions that each use the one before
/// twice would double their number without end.
const MOST_USES: usize = 20_000;

/// A use of a definition whose twins are being written.
struct Open<'a> {
    definition: Node<'a>,
    arguments: Vec<Argument>,
    number: usize,
    is_recursive: bool,
}

/// What a use of a definition needs.
pub enum Use {
    /// New twins with this number, to be given to [`Definitions::finish`].
    New(usize),
    /// The twins with this number, within which it stands.
    Recursive(usize),
}

/// The twins so far.
pub struct Definitions<'a> {
    sources: &'a Sources,
    pub edits: Edits,
    /// For each `LET` that has been entered: its definitions, and their twins in each mode.
    lets: Vec<(Vec<Node<'a>>, [String; 3])>,
    open: Vec<Open<'a>>,
    uses: usize,
}

impl<'a> Definitions<'a> {
    /// There are none at first.
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, edits: Edits::default(), lets: Vec::new(), open: Vec::new(), uses: 0 }
    }

    /// An error at a node.
    pub fn error(&self, node: Node, cause: impl Into<String>) -> Error {
        let span = node.span();
        self.sources.error(span.module, span.first, cause)
    }

    /// The user's text, to stand in a twin.
    pub fn quote(&self, span: Span) -> Result<String> {
        let lines = self.sources.lines(span).ok_or_else(|| {
            self.sources.root_error(format!(
                "a temporal formula is defined in module {0}, so {0}.tla must lie beside this file",
                span.module
            ))
        })?;
        Ok(quotation(span.first.line, &lines))
    }

    /// Starts on a use of a definition with these arguments.
    pub fn start(&mut self, definition: Node<'a>, arguments: &[Argument]) -> Result<Use> {
        if let Some(depth) = self.open.iter().position(|open| open.definition == definition) {
            let own_text = definition.span();
            let is_direct =
                self.open[depth..].iter().all(|open| own_text.contains(&open.definition.span()));
            let open = &mut self.open[depth];
            if is_direct && open.arguments.iter().zip(arguments).all(|(own, &new)| own.covers(new))
            {
                open.is_recursive = true;
                return Ok(Use::Recursive(open.number));
            }
            return Err(self.error(
                definition,
                format!(
                    "the temporal definition {} recurses through another one, or on a formula, which is not supported",
                    definition.name()
                ),
            ));
        }
        let number = self.fresh_number(definition)?;
        self.open.push(Open {
            definition,
            arguments: arguments.into(),
            number,
            is_recursive: false,
        });
        Ok(Use::New(number))
    }

    /// A number that no twin has yet.
    pub fn fresh_number(&mut self, place: Node) -> Result<usize> {
        self.uses += 1;
        if self.uses > MOST_USES {
            let cause = format!("temporal definitions are used over {MOST_USES} times, the limit");
            return Err(self.error(place, cause));
        }
        Ok(self.uses)
    }

    /// Writes the twins of the use that was started last.
    pub fn finish(&mut self, body: &Twin) -> Result<()> {
        let Some(Open { definition, number, is_recursive, .. }) = self.open.pop() else {
            return Err(Error::Internal("a twin was finished twice".into()));
        };
        let parameters = definition.parameters();
        let heads = parameters.iter().map(|parameter| self.quote(parameter.span()));
        let heads = heads.collect::<Result<Vec<_>>>()?;
        let codes = Mode::ALL.map(|mode| {
            let name = mode.name(number);
            let declaration = format!("RECURSIVE {}\n", applied(&name, &vec!["_"; heads.len()]));
            let declaration = if is_recursive { &declaration } else { "" };
            format!("{declaration}{} == {}\n", applied(&name, &heads), body.code(mode))
        });
        self.put_after(definition, codes)
    }

    /// Writes twins without parameters after a definition.
    pub fn add_after(&mut self, definition: Node<'a>, number: usize, body: &Twin) -> Result<()> {
        let codes = Mode::ALL.map(|mode| format!("{} == {}\n", mode.name(number), body.code(mode)));
        self.put_after(definition, codes)
    }

    /// Puts the code of each mode into the definition's `LET`, or else into its module.
    fn put_after(&mut self, definition: Node<'a>, codes: [String; 3]) -> Result<()> {
        match self.lets.iter_mut().rfind(|(local, _)| local.contains(&definition)) {
            Some((_, twins)) => {
                for (twin, code) in twins.iter_mut().zip(codes) {
                    twin.push_str(&code);
                }
            }
            None => {
                // Only the user's own modules can be edited.
                self.quote(definition.span())?;
                self.edits.insert_after(definition.span(), codes.concat());
            }
        }
        Ok(())
    }

    /// From now on, the twins of these definitions are kept for [`Self::leave_let`].
    pub fn enter_let(&mut self, local: Vec<Node<'a>>) {
        self.lets.push((local, Default::default()));
    }

    /// The twin of the `LET` that was entered last: its own definitions, their twins, and the body.
    pub fn leave_let(&mut self, node: Node<'a>, body: &Twin) -> Result<Twin> {
        let (local, twins) = self.lets.pop().unwrap_or_default();
        let whole = node.span();
        let within = local.iter().map(|own| own.span()).filter(|span| whole.contains(span));
        let Some(last) = within.map(|span| span.last).max() else {
            return Err(self.error(node, "this LET around a temporal formula is not supported"));
        };
        let own = self.quote(Span { last, ..whole })?;
        Ok(Twin::new(body.traits, |mode| {
            format!("({own}{} IN {})", twins[mode as usize], body.code(mode))
        }))
    }
}
