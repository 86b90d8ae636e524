//! The stages of flattening, in their order.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::names::{Entity, Meaning, NodeId};
use super::values::{Shape, Value};
use crate::formats::smv::syntax::source::{Checked, Flaw, Lines, Span};
use crate::formats::smv::syntax::tree::{Declaration, Module, Path, Section};
use crate::model::symbols::Kind;
use crate::model::word_model::Shown;

impl<'t> Evaluator<'t> {
    /// Builds the model. Gives the statements of all instances, each with its instance, for the
    /// properties among them. Those of `main` come first.
    pub fn flatten(
        &mut self,
        modules: &'t [Module<'t>],
        lines: &Lines,
    ) -> Checked<Vec<(&'t Declaration<'t>, NodeId)>> {
        self.is_static = true;
        let hierarchy = self.instantiate_main(modules)?;
        let running = self.declare_processes(&hierarchy.processes)?;
        let mut scalars = Vec::new();
        for &(node, span) in &hierarchy.variables {
            self.followed(node, span)?;
            self.list_scalars(node, span, &mut scalars);
        }
        for &(declaration, context) in &hierarchy.statements {
            if let Declaration::Assignment(moment, target, expression) = declaration {
                self.note_assignment((*moment, target, expression), context)?;
            }
        }
        self.is_static = false;

        let stored = self.declare_variables(&scalars)?;
        for &(node, span) in scalars.iter().chain(&hierarchy.defines) {
            let value = self.value_of(Meaning::Node(node), span)?;
            self.show(node, &value, span)?;
        }
        self.assign_all(&stored, &running)?;
        self.constrain(&hierarchy.statements, lines)?;
        // An atom may name any parameter, and will have no tree to evaluate it from.
        for &(node, span) in &hierarchy.parameters {
            if let Err(Flaw::Stopped) = self.settled(node, span) {
                return Err(Flaw::Stopped);
            }
        }
        let statements = hierarchy.statements.iter();
        let mut statements: Vec<_> =
            statements.map(|&(one, context)| (one, context.scope)).collect();
        statements.sort_by_key(|&(_, scope)| scope);
        Ok(statements)
    }

    /// Adds a variable, or all innermost elements of an array.
    fn list_scalars(&self, node: NodeId, span: Span, scalars: &mut Vec<(NodeId, Span)>) {
        let Entity::Array(first, last) = self.flat.names.nodes[node].entity else {
            return scalars.push((node, span));
        };
        for element in self.elements(node, first, last) {
            self.list_scalars(element, span, scalars);
        }
    }

    /// Makes a variable or a definition a symbol of traces.
    fn show(&mut self, node: NodeId, value: &Value, span: Span) -> Checked<()> {
        let node = &self.flat.names.nodes[node];
        let kind = match node.entity {
            Entity::Variable(Section::Input, _) => Kind::Input,
            Entity::Variable(..) => Kind::State,
            _ => Kind::Derived,
        };
        self.show_as(&Arc::clone(&node.name), kind, value, span)
    }

    /// Adds the symbols of a value. A set has none, and a definition is shown only on request.
    fn show_as(&mut self, name: &str, kind: Kind, value: &Value, span: Span) -> Checked<()> {
        match &value.shape {
            Shape::Scalar(term) => {
                let shown = Shown::new(name, kind, *term);
                self.flat.model.shown.push(Shown { by_default: kind != Kind::Derived, ..shown });
            }
            Shape::Set(_) => {}
            Shape::Array(array) => {
                for (element, index) in array.elements.iter().zip(i128::from(array.first)..) {
                    let name = format!("{name}[{index}]");
                    self.flat.names.count(name.len(), span)?;
                    self.show_as(&name, kind, element, span)?;
                }
            }
        }
        Ok(())
    }

    /// The instance that `IN path` names.
    pub fn instance(&mut self, path: &Path, scope: NodeId) -> Checked<NodeId> {
        match self.designate(path, scope)? {
            Meaning::Node(node) if let Entity::Instance = self.flat.names.nodes[node].entity => {
                Ok(node)
            }
            _ => Err(path.span.flaw("`IN` takes a module instance")),
        }
    }
}
