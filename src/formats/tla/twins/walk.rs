//! Walks a temporal formula down to its leaves, and gives its twin.
//!
//! A leaf is a largest subexpression that is not temporal. It is quoted, never interpreted, so its
//! meaning is TLC's. Whatever is temporal and not understood here is refused by name.

use super::definitions::Definitions;
use super::edits::Edits;
use super::scope::{Argument, Scope, applied};
use super::twin::{Mode, Twin};
use crate::base::error::{Error, Result};
use crate::base::text::abridged;
use crate::formats::tla::syntax::levels::{Level, Levels};
use crate::formats::tla::syntax::sources::Sources;
use crate::formats::tla::syntax::tree::{Node, Tree};

/// The walk recurses once for each operator and definition that it enters.
const DEEPEST_FORMULA: usize = 2_000;
/// The text of a leaf only names it, so more would not be read.
const LONGEST_TEXT: usize = 80;

/// Where a formula stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// It is a conjunct of the specification, where every version of TLC takes a state predicate
    /// for `Init` and `[][A]_v` for `Next`. The graph satisfies those, so they are left out.
    Specification,
    /// Anywhere else.
    Inner,
}

/// What a walk leaves behind.
pub struct Walked {
    pub edits: Edits,
    /// The texts that the marks of the shapes refer to by number.
    pub texts: Vec<String>,
    /// Lines for the configuration, which replace twins as the user's replace their originals.
    pub replacements: Vec<String>,
}

/// Writes twins for the formulas of one specification.
pub struct Walker<'a> {
    pub(super) tree: &'a Tree,
    pub(super) sources: &'a Sources,
    pub(super) levels: &'a Levels<'a>,
    pub(super) definitions: Definitions<'a>,
    texts: Vec<String>,
    pub(super) replacements: Vec<String>,
    depth: usize,
}

impl<'a> Walker<'a> {
    /// A walker that has written nothing yet.
    pub fn new(tree: &'a Tree, sources: &'a Sources, levels: &'a Levels<'a>) -> Self {
        let definitions = Definitions::new(sources);
        Self {
            tree,
            sources,
            levels,
            definitions,
            texts: Vec::new(),
            replacements: Vec::new(),
            depth: 0,
        }
    }

    /// The twin of a temporal definition without parameters, to stand in the root module.
    pub fn formula(&mut self, definition: Node<'a>, standing: Standing) -> Result<Twin> {
        let name = definition.name();
        let instances = &name[..name.rfind('!').map_or(0, |offset| offset + 1)];
        let (number, traits) = self.define(definition, &[], &Scope::default(), standing)?;
        Ok(Twin::new(traits, |mode| format!("{instances}{}", mode.name(number))))
    }

    /// The twin of a state predicate of the root module.
    pub fn predicate(&mut self, name: &str) -> Twin {
        Twin::leaf(Mode::State, name, self.text_number(name))
    }

    /// Ends the walk.
    pub fn finish(self) -> Walked {
        Walked { edits: self.definitions.edits, texts: self.texts, replacements: self.replacements }
    }

    /// Keeps a text, and gives its number.
    pub(super) fn text_number(&mut self, text: &str) -> usize {
        self.texts.push(abridged(text, LONGEST_TEXT));
        self.texts.len() - 1
    }

    /// The level of an expression with these arguments.
    pub(super) fn level(&self, node: Node<'a>, scope: &Scope<'a>) -> Level {
        self.levels.of(node, |symbol| scope.get(&symbol).map(|argument| argument.level()))
    }

    /// The user's expression, in brackets.
    pub(super) fn quote(&self, node: Node) -> Result<String> {
        Ok(format!("({})", self.definitions.quote(node.span())?))
    }

    /// Refuses a part of a formula.
    pub(super) fn unsupported(&self, node: Node, what: &str) -> Error {
        self.definitions.error(node, format!("{what} is not supported in a temporal formula"))
    }

    /// The twin of any formula.
    pub(super) fn walk(
        &mut self,
        node: Node<'a>,
        scope: &Scope<'a>,
        standing: Standing,
    ) -> Result<Twin> {
        if self.depth >= DEEPEST_FORMULA {
            let cause = format!("this formula nests more than {DEEPEST_FORMULA} deep, the limit");
            return Err(self.definitions.error(node, cause));
        }
        self.depth += 1;
        let twin = match self.level(node, scope) {
            Level::Temporal => self.temporal(node, scope, standing),
            _ if standing == Standing::Specification => Ok(Twin::constant(true)),
            level => self.leaf(node, level),
        };
        self.depth -= 1;
        twin
    }

    /// The twin of a formula that is no conjunct of the specification.
    pub(super) fn inner(&mut self, node: Node<'a>, scope: &Scope<'a>) -> Result<Twin> {
        self.walk(node, scope, Standing::Inner)
    }

    /// The twin of a formula that is not temporal.
    fn leaf(&mut self, node: Node<'a>, level: Level) -> Result<Twin> {
        let code = self.quote(node)?;
        let text = self.sources.excerpt(node.span());
        Ok(match (node.built_in(), level) {
            (Some("$AngleAct"), _) => Twin::leaf(Mode::Step, &code, self.text_number(&text)),
            // Its negation is the one that is false on stuttering steps.
            (Some("$SquareAct"), _) => {
                let text = self.text_number(&format!("~{text}"));
                Twin::leaf(Mode::Step, &format!("~{code}"), text).negated()
            }
            (_, Level::Action) => {
                return Err(self.unsupported(node, "an action other than [A]_v and <<A>>_v"));
            }
            (_, Level::Constant) => {
                Twin::choice(&code, Twin::constant(true), Twin::constant(false))
            }
            _ => Twin::leaf(Mode::State, &code, self.text_number(&text)),
        })
    }

    /// The twin of a formula that is temporal.
    fn temporal(&mut self, node: Node<'a>, scope: &Scope<'a>, standing: Standing) -> Result<Twin> {
        match (node.tag(), node.body(), node.operator()) {
            ("LabelNode", Some(body), _) => self.inner(body, scope),
            ("LetInNode", Some(body), _) => {
                self.definitions.enter_let(node.all_in("opDefs").collect());
                let body = self.inner(body, scope)?;
                self.definitions.leave_let(node, &body)
            }
            ("OpApplNode", _, Some(operator)) => match (node.built_in(), scope.get(&operator)) {
                (Some(name), _) => self.built_in(node, name, scope, standing),
                (_, Some(&Argument::Formula(traits))) => {
                    let arguments = self.plain(&node.operands(), scope)?;
                    Ok(Twin::new(traits, |_| applied(operator.name(), &arguments)))
                }
                _ if operator.is_definition() => self.application(node, operator, scope, standing),
                _ => Err(self.unsupported(node, &format!("this use of {}", operator.name()))),
            },
            _ => Err(self.unsupported(node, "this expression")),
        }
    }

    /// Quotes expressions that must not be temporal.
    pub(super) fn plain(&self, nodes: &[Node<'a>], scope: &Scope<'a>) -> Result<Vec<String>> {
        let quote = |&node: &Node<'a>| match self.level(node, scope) {
            Level::Temporal => Err(self.unsupported(node, "a formula in this position")),
            _ => self.quote(node),
        };
        nodes.iter().map(quote).collect()
    }
}
