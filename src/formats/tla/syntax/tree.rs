//! SANY's semantic tree, in which every name is resolved.
//!
//! The exporter writes a table of symbols, and expressions that refer to them by number. A
//! [`Node`] follows those references by itself, so two uses of one symbol give equal nodes.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::span::{Position, Span};
use super::xml::{self, Element};

/// SANY's number for a declaration that is a variable.
const VARIABLE_KIND: &str = "3";

/// The modules of a specification.
pub struct Tree {
    elements: Vec<Element>,
    /// The element of each symbol, by its number.
    symbols: FxHashMap<String, usize>,
}

/// An expression, a definition, a parameter or a module.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.index.hash(hasher);
    }
}

impl Tree {
    /// Reads what the exporter has printed. `None` if there is no whole tree in it.
    pub fn read(output: &str) -> Option<Self> {
        let elements = xml::elements(&output[output.find("<modules")?..])?;
        let mut tree = Self { elements, symbols: FxHashMap::default() };
        let entries = tree.top().child("context")?.children();
        let symbols = entries.filter_map(|entry| {
            Some((entry.field("UID").to_owned(), entry.children().last()?.index))
        });
        tree.symbols = symbols.collect();
        Some(tree)
    }

    /// The element that holds all others.
    fn top(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// The module of this name.
    pub fn module(&self, name: &str) -> Option<Node<'_>> {
        self.top().children().find(|node| node.tag() == "ModuleNode" && node.name() == name)
    }

    /// All definitions: of every module, of instances, and inside `LET`.
    pub fn definitions(&self) -> impl Iterator<Item = Node<'_>> {
        let entries = self.top().child("context").into_iter().flat_map(Node::children);
        entries.flat_map(Node::children).filter(|node| node.is_definition())
    }

    /// The definition as the user wrote it, of which this may be a copy that an instance makes.
    pub fn original<'a>(&'a self, definition: Node<'a>) -> Option<Node<'a>> {
        let span = definition.written_body()?.span();
        [definition].into_iter().chain(self.definitions()).find(|other| {
            other.span().contains(&span) && other.body().is_some_and(|own| own.span() == span)
        })
    }
}

impl<'a> Node<'a> {
    /// What the exporter has written for this node.
    fn element(self) -> &'a Element {
        &self.tree.elements[self.index]
    }

    /// What kind of node this is, in the exporter's words.
    pub fn tag(self) -> &'a str {
        &self.element().tag
    }

    /// The elements inside this one, with each reference replaced by its symbol.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> {
        self.element().children.iter().map(move |&index| {
            let child = Self { index, ..self };
            let is_reference = child.tag().ends_with("Ref");
            match is_reference.then(|| self.tree.symbols.get(child.field("UID"))).flatten() {
                Some(&index) => Self { index, ..self },
                None => child,
            }
        })
    }

    /// The first element inside this one that has the tag.
    pub fn child(self, tag: &str) -> Option<Self> {
        self.children().find(|child| child.tag() == tag)
    }

    /// What stands inside the child that has the tag.
    pub fn all_in(self, tag: &str) -> impl Iterator<Item = Self> + use<'a> {
        self.child(tag).into_iter().flat_map(Self::children)
    }

    /// The text of the child that has the tag, or nothing.
    fn field(self, tag: &str) -> &'a str {
        self.child(tag).map_or("", |child| &child.element().text)
    }

    /// The name of a symbol. That of a definition in an instance has the form `I!Name`.
    pub fn name(self) -> &'a str {
        self.field("uniquename")
    }

    /// How many arguments a symbol takes.
    pub fn arity(self) -> usize {
        self.field("arity").parse().unwrap_or(0)
    }

    /// SANY's level: 0 for a constant, then state, action and temporal.
    pub fn level(self) -> u8 {
        self.field("level").parse().unwrap_or(0)
    }

    /// Where the node stands. It is empty for what is built in.
    pub fn span(self) -> Span<'a> {
        let Some(location) = self.child("location") else { return Span::default() };
        let number = |axis: &str, end: &str| {
            location.child(axis).and_then(|range| range.field(end).parse().ok()).unwrap_or(0)
        };
        let position = |end| Position { line: number("line", end), column: number("column", end) };
        Span { module: location.field("filename"), first: position("begin"), last: position("end") }
    }

    /// Whether this is a definition, which a `LAMBDA` is too.
    pub fn is_definition(self) -> bool {
        self.tag() == "UserDefinedOpKind"
    }

    /// Whether this is a parameter of a definition, or a name that a quantifier binds.
    pub fn is_parameter(self) -> bool {
        self.tag() == "FormalParamNode"
    }

    /// Whether this declares a constant or a variable.
    pub fn is_declaration(self) -> bool {
        self.tag() == "OpDeclNode"
    }

    /// Whether this declares a variable.
    pub fn is_variable(self) -> bool {
        self.is_declaration() && self.field("kind") == VARIABLE_KIND
    }

    /// The symbol that an expression applies, or that an argument names.
    pub fn operator(self) -> Option<Self> {
        self.all_in("operator").chain(self.all_in("argument")).next()
    }

    /// The name of the operator of an expression, if that is built in.
    pub fn built_in(self) -> Option<&'a str> {
        self.operator().filter(|operator| operator.tag() == "BuiltInKind").map(Self::name)
    }

    /// The arguments of an expression.
    pub fn operands(self) -> Vec<Self> {
        self.all_in("operands").collect()
    }

    /// The body of a definition, a `LET`, a label or a substitution.
    pub fn body(self) -> Option<Self> {
        self.all_in("body").next()
    }

    /// The body of a definition as the user wrote it, without the substitutions of instances.
    pub fn written_body(self) -> Option<Self> {
        let mut body = self.body()?;
        while body.tag() == "SubstInNode" {
            body = body.body()?;
        }
        Some(body)
    }

    /// The parameters of a definition. Those of its instances come first.
    pub fn parameters(self) -> Vec<Self> {
        self.all_in("params").flat_map(Self::children).filter(|node| node.is_parameter()).collect()
    }

    /// The symbols that are applied or passed within this expression, or this definition's body.
    pub fn used_symbols(self) -> Vec<Self> {
        let mut used = Vec::new();
        let mut pending = vec![self];
        while let Some(node) = pending.pop() {
            match node.tag() {
                "operator" | "argument" => used.extend(node.children()),
                "location" => {}
                // References elsewhere only declare, so they are not followed.
                _ => pending
                    .extend(node.element().children.iter().map(|&index| Self { index, ..self })),
            }
        }
        used
    }
}
