//! What a path such as `left.cell[i]` stands for, and the value of each node.

use itertools::Itertools;

use super::evaluator::{Evaluator, Scoped};
use super::names::{Entity, Key, Meaning, NodeId, Progress};
use super::values::Value;
use crate::formats::smv::syntax::source::{Checked, Flaw, Span};
use crate::formats::smv::syntax::tree::{Form, Path, Step};
use crate::model::sorts::Sort;

/// The text of a path that has no indices, which may be a constant such as `full.stop`.
pub fn dotted(path: &Path) -> Option<String> {
    let fields = path.steps.iter().map(|step| match step {
        Step::Field(field) => Some(*field),
        Step::Index(_) => None,
    });
    let fields: Vec<_> = fields.collect::<Option<_>>()?;
    (!fields.is_empty()).then(|| fields.join("."))
}

impl Evaluator<'_> {
    /// The node that a path leads to, or its value if it is a constant or has a variable index.
    pub fn designate(&mut self, path: &Path, scope: NodeId) -> Checked<Meaning> {
        let span = path.span;
        let mut meaning = Meaning::Node(scope);
        for (position, step) in path.steps.iter().enumerate() {
            let child = match (step, &meaning) {
                (Step::Field(field), &Meaning::Node(node)) => {
                    match self.flat.names.child(node, Key::Field(field)) {
                        Some(child) => child,
                        None => return self.symbolic_constant(path, node, field),
                    }
                }
                (Step::Field(field), Meaning::Value(_)) => {
                    return Err(span.flaw(format!("what stands before `.{field}` is no instance")));
                }
                (Step::Index(index), _) => {
                    let index = self.scalar(index, scope)?;
                    let at = self.number_of(index.term).and_then(|at| i64::try_from(at).ok());
                    match (&meaning, at.filter(|_| index.fault.is_none())) {
                        (&Meaning::Node(node), Some(at))
                            if let Some(child) = self.element(node, at, span)? =>
                        {
                            child
                        }
                        _ => {
                            let mut indices = vec![index];
                            for later in &path.steps[position + 1..] {
                                let Step::Index(index) = later else {
                                    return Err(span.flaw("an array holds no instances"));
                                };
                                indices.push(self.scalar(index, scope)?);
                            }
                            return self.select(meaning, &indices, span).map(Meaning::Value);
                        }
                    }
                }
            };
            if path.steps.len() == 1 {
                self.check_unambiguous(step, child, span)?;
            }
            meaning = self.followed(child, span)?;
        }
        Ok(meaning)
    }

    /// The element at a constant index. If there is none, that is an error at once in a type or on
    /// the left of an assignment, and elsewhere only if the element is really read.
    fn element(&self, array: NodeId, index: i64, span: Span) -> Checked<Option<NodeId>> {
        let names = &self.flat.names;
        match (names.child(array, Key::Index(index)), &names.nodes[array].entity) {
            (None, Entity::Array(first, last)) if self.is_static => Err(span.flaw(format!(
                "the index {index} is out of the range {first}..{last} of {}",
                names.quoted(array)
            ))),
            (None, Entity::Prefix) => {
                Err(Flaw::Unknown { span, name: format!("{}[{index}]", names.nodes[array].name) })
            }
            (child, _) => Ok(child),
        }
    }

    /// The constant that a path is, given that `node` lacks its part `field`.
    fn symbolic_constant(&mut self, path: &Path, node: NodeId, field: &str) -> Checked<Meaning> {
        let names = &self.flat.names;
        if let Some(name) = dotted(path)
            && (names.constants.contains(&name) || names.processes.contains(&*name))
        {
            return Ok(Meaning::Value(self.terms().name(&name).into()));
        }
        let start = &names.nodes[node].name;
        let name = if start.is_empty() { field.into() } else { format!("{start}.{field}") };
        Err(Flaw::Unknown { span: path.span, name })
    }

    /// Fails if an identifier is a symbolic constant as well as a name with a value.
    fn check_unambiguous(&self, step: &Step, node: NodeId, span: Span) -> Checked<()> {
        let names = &self.flat.names;
        match (step, &names.nodes[node].entity) {
            (_, Entity::Instance | Entity::Prefix) => Ok(()),
            (Step::Field(field), _) if names.constants.contains(*field) => Err(span.flaw(format!(
                "`{field}` is ambiguous: it is a symbolic constant, and also declared as {}",
                names.quoted(node)
            ))),
            _ => Ok(()),
        }
    }

    /// What a parameter stands for, or else the node itself, with its type evaluated.
    pub fn followed(&mut self, node: NodeId, span: Span) -> Checked<Meaning> {
        match self.flat.names.nodes[node].entity {
            Entity::Parameter => self.settled(node, span),
            Entity::Untyped => self.give_type(node, span).map(|()| Meaning::Node(node)),
            _ => Ok(Meaning::Node(node)),
        }
    }

    /// The value of what a path stands for.
    pub fn value_of(&mut self, mut meaning: Meaning, span: Span) -> Checked<Value> {
        loop {
            match meaning {
                Meaning::Value(value) => return Ok(value),
                Meaning::Node(node) => meaning = self.settled(node, span)?,
            }
        }
    }

    /// The meaning of a node, which is computed once. It is a value unless the node is a parameter.
    pub fn settled(&mut self, node: NodeId, span: Span) -> Checked<Meaning> {
        let names = &mut self.flat.names;
        match &names.nodes[node].progress {
            Progress::Done(meaning) => return Ok(meaning.clone()),
            Progress::Failed(flaw) => return Err((**flaw).clone()),
            Progress::UnderWay => {
                let name = names.quoted(node);
                return Err(span.flaw(format!("circular definition: {name} depends on itself")));
            }
            Progress::Unseen
                if matches!(names.nodes[node].entity, Entity::Instance | Entity::Prefix) =>
            {
                return self.name_of_instance(node, span);
            }
            Progress::Unseen => names.nodes[node].progress = Progress::UnderWay,
        }
        let result = self.deeper(span, |this| this.computed(node, span));
        self.flat.names.nodes[node].progress = match &result {
            Ok(meaning) => Progress::Done(meaning.clone()),
            Err(flaw) => Progress::Failed(flaw.clone().into()),
        };
        result
    }

    /// An instance has no value, but its name may be a constant, as that of a process is.
    fn name_of_instance(&mut self, node: NodeId, span: Span) -> Checked<Meaning> {
        let names = &self.flat.names;
        let name = &*names.nodes[node].name;
        let identifier = name.rsplit('.').next().filter(|last| names.constants.contains(*last));
        let is_constant = names.processes.contains(name) || names.constants.contains(name);
        match if is_constant { Some(name) } else { identifier } {
            Some(constant) => Ok(Meaning::Value(self.flat.model.terms.name(constant).into())),
            None => {
                Err(span.flaw(format!("{} is an instance, and has no value", names.quoted(node))))
            }
        }
    }

    /// The meaning of a definition, a parameter, an array or a variable that is always assigned.
    fn computed(&mut self, node: NodeId, span: Span) -> Checked<Meaning> {
        let entity = self.flat.names.nodes[node].entity.clone();
        let value = match (self.bodies.remove(&node), entity) {
            (Some(Scoped { expression, scope }), entity) => match (&expression.form, entity) {
                (Form::Path(path), Entity::Parameter) => return self.designate(path, scope),
                _ => self.evaluate(expression, scope)?,
            },
            // To NuSMV, a variable with one value is a constant.
            (None, Entity::Variable(_, Sort::Integer { least, greatest }))
                if self.is_static && least == greatest =>
            {
                self.terms().integer(least).into()
            }
            _ if self.is_static => {
                let name = self.flat.names.quoted(node);
                return Err(span.flaw(format!("expected a constant, but {name} is a variable")));
            }
            (None, Entity::Array(first, last)) => {
                let elements = self.elements(node, first, last);
                let values =
                    elements.into_iter().map(|one| self.value_of(Meaning::Node(one), span));
                let values = values.try_collect()?;
                self.array(first, values, span)?
            }
            (None, _) => self.always_assigned(node, span)?,
        };
        Ok(Meaning::Value(value))
    }

    /// The children of an array.
    pub fn elements(&self, array: NodeId, first: i64, last: i64) -> Vec<NodeId> {
        (first..=last).filter_map(|at| self.flat.names.child(array, Key::Index(at))).collect()
    }
}
