//! What an expression depends on, once the configuration and the arguments are known.
//!
//! SANY's level takes every parameter for a constant, and knows nothing of the replacements in the
//! configuration. So it is raised here to that of whatever the expression can reach. That may be
//! too high, which only means that something is evaluated in every state instead of once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::{Config, Replacement, Substitute};
use super::span::Span;
use super::tree::{Node, Tree};

/// Operators that SANY takes for constants although their value changes while TLC runs.
const CHANGING: [&str; 4] = ["TLCGet", "TLCSet", "RandomElement", "JavaTime"];

/// Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Constant,
    /// It depends on an argument that may be a constant or a state function.
    Unknown,
    State,
    Action,
    Temporal,
}

impl Level {
    /// The level that SANY gives a node.
    fn of_sany(node: Node) -> Self {
        match node.level() {
            0 => Self::Constant,
            1 => Self::State,
            2 => Self::Action,
            _ => Self::Temporal,
        }
    }
}

/// Knows which symbols the configuration replaces.
pub struct Levels<'a> {
    root: Node<'a>,
    /// `A <- B` replaces only the symbol that the root module knows as `A`.
    of_symbols: FxHashMap<Node<'a>, &'a Replacement>,
    /// `A <- [M] B` replaces the body of `A`, and so every copy that an instance makes.
    of_bodies: FxHashMap<Span<'a>, &'a Replacement>,
}

impl<'a> Levels<'a> {
    /// Resolves the replacements. TLC itself reports those that name nothing.
    pub fn new(tree: &'a Tree, root: Node<'a>, config: &'a Config) -> Self {
        let mut of_symbols = FxHashMap::default();
        let mut of_bodies = FxHashMap::default();
        for replacement in &config.replacements {
            let Some(module) = &replacement.module else {
                of_symbols
                    .extend(symbol_of(root, &replacement.name).map(|symbol| (symbol, replacement)));
                continue;
            };
            let symbol =
                tree.module(module).and_then(|module| symbol_of(module, &replacement.name));
            of_bodies
                .extend(symbol.and_then(Node::written_body).map(|body| (body.span(), replacement)));
        }
        Self { root, of_symbols, of_bodies }
    }

    /// The definition or declaration of this name in the root module.
    pub fn visible(&self, name: &str) -> Option<Node<'a>> {
        symbol_of(self.root, name)
    }

    /// What the configuration says of this symbol.
    pub fn replacement(&self, symbol: Node<'a>) -> Option<&'a Replacement> {
        let of_body = || self.of_bodies.get(&symbol.written_body()?.span());
        self.of_symbols.get(&symbol).or_else(of_body).copied()
    }

    /// The definition that the configuration puts in place of this symbol.
    pub fn substitute(&self, symbol: Node<'a>) -> Option<Node<'a>> {
        match &self.replacement(symbol)?.substitute {
            Substitute::Definition(name) => self.visible(name),
            Substitute::Value(_) => None,
        }
    }

    /// The level of an expression or a definition, given that of the parameters in scope.
    ///
    /// Only SANY can make it [`Level::Action`], since an action that is reached may stand under
    /// `ENABLED`. If it does not, TLC refuses to evaluate it in a state.
    pub fn of(&self, node: Node<'a>, bound: impl Fn(Node<'a>) -> Option<Level>) -> Level {
        let mut reached = Level::Constant;
        let mut seen = FxHashSet::default();
        let mut pending = if node.is_definition() { vec![node] } else { node.used_symbols() };
        while let Some(symbol) = pending.pop() {
            if !seen.insert(symbol) {
                continue;
            }
            if let Some(level) = bound(symbol) {
                reached = reached.max(level);
            } else if let Some(substitute) = self.substitute(symbol) {
                pending.push(substitute);
            } else if CHANGING.contains(&symbol.name()) {
                reached = reached.max(Level::State);
            } else if symbol.is_definition() {
                reached = reached.max(Level::of_sany(symbol));
                pending.extend(symbol.used_symbols());
            }
        }
        Level::of_sany(node).max(if reached == Level::Action { Level::State } else { reached })
    }
}

/// The definition or declaration that a module knows by this name.
fn symbol_of<'a>(module: Node<'a>, name: &str) -> Option<Node<'a>> {
    module
        .children()
        .find(|node| (node.is_definition() || node.is_declaration()) && node.name() == name)
}
