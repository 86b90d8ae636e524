//! One item of one input, on its way to becoming a part.

use super::names;
use super::request::Role;
use crate::formats::formulas::ltl::{FormulaText, LtlSyntax};
use crate::formats::{Content, Item, Question};
use crate::model::Named;
use crate::model::formula::Formula;
use crate::model::machine::Machine;

/// An item with the role and the name of its input.
#[derive(Clone)]
pub struct Source {
    pub role: Role,
    pub name: String,
    pub item: Item,
    /// Whether this is the text of `--spec` or `--ltl`, and not of a file.
    pub is_typed: bool,
    /// What a formula says, once it is parsed.
    pub formula: Option<Named<Formula>>,
}

impl Source {
    /// An item of a file.
    pub fn new(role: Role, name: String, item: Item) -> Self {
        Self { role, name, item, is_typed: false, formula: None }
    }

    /// What this asks, if it is a model that is not lowered yet.
    pub fn question(&self) -> Option<&Question> {
        if let Content::Question(question) = &self.item.content { Some(question) } else { None }
    }

    /// The name and the graph, if this is a state graph.
    pub fn graph(&self) -> Option<(&str, &Machine)> {
        if let Content::Machine(graph) = &self.item.content {
            Some((&self.name, graph))
        } else {
            None
        }
    }

    /// The formulas that a model has brought: its assumption, and the property to violate.
    pub fn own_formulas(&self) -> Vec<Self> {
        let Some(question) = self.question() else { return Vec::new() };
        let title = question.title.as_deref().unwrap_or("the property");
        let formulas = [
            (Role::Part, "the assumptions", &question.assumption),
            (Role::Not, title, &question.formula),
        ];
        let source = |(role, what, formula): (Role, &str, &Option<Named<Formula>>)| {
            let formula = Some(formula.clone()?);
            let text = Content::Formula(FormulaText::new(&self.name, what, LtlSyntax::Words));
            Some(Self {
                formula,
                ..Self::new(role, format!("{what} of {}", self.name), text.into())
            })
        };
        formulas.into_iter().filter_map(source).collect()
    }

    /// What its reader has warned of.
    pub fn warnings(&self) -> impl Iterator<Item = &String> {
        self.item.warnings.iter().chain(self.question().into_iter().flat_map(|own| &own.warnings))
    }

    /// The names that it brings into the letter.
    pub fn atoms(&self) -> &[String] {
        self.formula.as_ref().map_or(names::declared(&self.item.content), |formula| &formula.names)
    }

    /// Whether its names are letters, of which each step has exactly one.
    pub fn has_symbols(&self) -> bool {
        matches!(self.item.content, Content::SymbolAutomaton(_))
    }

    /// Whether the other parts may speak of its names.
    pub fn gives_names(&self) -> bool {
        self.role == Role::System || self.has_symbols()
    }

    /// Whether it rules out the codes that stand for no symbol.
    pub fn limits_symbols(&self) -> bool {
        self.role != Role::Not && self.has_symbols()
    }
}
