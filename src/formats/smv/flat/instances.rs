//! Instantiates the modules from `main` down, and declares all their names.

use rustc_hash::FxHashMap;

use super::evaluator::{Evaluator, Scoped};
use super::limits::{MOST_FLAT_BYTES, MOST_INSTANCE_DEPTH, MOST_INSTANCES};
use super::names::{Entity, Key, Meaning, Names, NodeId};
use super::paths::dotted;
use super::types;
use crate::base::text::{counted, suggestion};
use crate::formats::smv::syntax::source::{Checked, Span};
use crate::formats::smv::syntax::tree::{Declaration, Instantiation, Module, Path, Step};

/// The modules by their names.
type Modules<'t> = FxHashMap<&'t str, &'t Module<'t>>;

/// A module instance, and the instance of the process that it is part of.
#[derive(Clone, Copy)]
pub struct Context {
    pub scope: NodeId,
    pub process: NodeId,
}

/// What all instances hold, in the order in which it is declared.
#[derive(Default)]
pub struct Hierarchy<'t> {
    /// Each variable with its place. An array is one.
    pub variables: Vec<(NodeId, Span)>,
    pub defines: Vec<(NodeId, Span)>,
    pub parameters: Vec<(NodeId, Span)>,
    /// The instances that are declared with `process`.
    pub processes: Vec<(NodeId, Span)>,
    /// The assignments, constraints and properties.
    pub statements: Vec<(&'t Declaration<'t>, Context)>,
    /// The definitions of names such as `left.ack`, which wait for all instances to be there.
    foreign_defines: Vec<(&'t Path<'t>, Scoped<'t>)>,
}

/// How much a module adds with all that it instantiates.
#[derive(Clone, Copy)]
struct Weight {
    instances: usize,
    bytes: usize,
    depth: usize,
}

/// The module of this name.
fn find<'t>(modules: &Modules<'t>, name: &str, span: Span) -> Checked<&'t Module<'t>> {
    modules.get(name).copied().ok_or_else(|| {
        span.flaw(match name {
            "integer" | "real" | "clock" => {
                format!("the type {name} is infinite; use a range such as 0..255, or a word")
            }
            _ => {
                let mut known: Vec<_> = modules.keys().copied().collect();
                known.sort_unstable();
                format!("there is no module `{name}`{}", suggestion(name, known))
            }
        })
    })
}

/// The weight of a module at this depth, or why it cannot be instantiated. Each module is weighed
/// once, so a model that doubles at each level is refused before any instance is made. `None` in
/// `weights` marks the modules that are being weighed.
fn weigh<'t>(
    modules: &Modules<'t>,
    module: &'t Module<'t>,
    depth: usize,
    weights: &mut FxHashMap<&'t str, Option<Weight>>,
) -> Checked<Weight> {
    weights.insert(module.name, None);
    let mut sum = Weight { instances: 1, bytes: module.span.end - module.span.start, depth: 0 };
    for declaration in &module.declarations {
        let (name, span) = match declaration {
            Declaration::Instance(instance) => (instance.module, instance.span),
            Declaration::Inclusion(name, span) => (*name, *span),
            _ => continue,
        };
        let too_deep =
            || span.flaw(format!("instances nest more than {MOST_INSTANCE_DEPTH} deep, the limit"));
        let weight = match weights.get(name) {
            Some(Some(weight)) => *weight,
            Some(None) => return Err(span.flaw(format!("the module `{name}` contains itself"))),
            None if depth == MOST_INSTANCE_DEPTH => return Err(too_deep()),
            None => weigh(modules, find(modules, name, span)?, depth + 1, weights)?,
        };
        sum.instances += weight.instances;
        sum.bytes += weight.bytes;
        sum.depth = sum.depth.max(weight.depth + 1);
        if sum.depth > MOST_INSTANCE_DEPTH {
            return Err(too_deep());
        } else if sum.instances > MOST_INSTANCES || sum.bytes > MOST_FLAT_BYTES {
            return Err(span.flaw(format!(
                "the model has more than {MOST_INSTANCES} instances, or they have more than {} MiB \
                 of text, the limit",
                MOST_FLAT_BYTES >> 20
            )));
        }
    }
    weights.insert(module.name, Some(sum));
    Ok(sum)
}

impl<'t> Evaluator<'t> {
    /// Declares the names of `main` and of all instances below it. There is at least one module.
    pub fn instantiate_main(&mut self, all: &'t [Module<'t>]) -> Checked<Hierarchy<'t>> {
        let mut modules = Modules::default();
        for module in all {
            if modules.insert(module.name, module).is_some() {
                let cause = format!("the module `{}` is declared twice", module.name);
                return Err(module.span.flaw(cause));
            }
        }
        let main = modules.get("main").copied();
        let main = main.ok_or_else(|| all[0].span.flaw("the file has no module `main`"))?;
        if let Some((_, span)) = main.parameters.first() {
            return Err(span.flaw("the module `main` takes no parameters"));
        }
        weigh(&modules, main, 0, &mut FxHashMap::default())?;
        let mut hierarchy = Hierarchy::default();
        let context = Context { scope: Names::main(), process: Names::main() };
        self.declare_all(&modules, main, context, &mut hierarchy)?;
        for (path, body) in std::mem::take(&mut hierarchy.foreign_defines) {
            self.define(path, body, &mut hierarchy)?;
        }
        Ok(hierarchy)
    }

    /// Adds what a module declares to an instance.
    fn declare_all(
        &mut self,
        modules: &Modules<'t>,
        module: &'t Module<'t>,
        context: Context,
        hierarchy: &mut Hierarchy<'t>,
    ) -> Checked<()> {
        self.spend(module.declarations.len(), module.span)?;
        let scope = context.scope;
        for declaration in &module.declarations {
            match declaration {
                Declaration::Variable(section, path, declared) => {
                    let node = self.declare(path, scope, Entity::Untyped)?;
                    self.untyped.insert(node, (*section, declared, scope, path.span));
                    self.flat.names.constants.extend(types::constants(declared));
                    hierarchy.variables.push((node, path.span));
                }
                Declaration::Instance(instance) => {
                    self.instantiate(modules, instance, context, hierarchy)?;
                }
                Declaration::Define(path, expression) if path.steps.len() > 1 => {
                    hierarchy.foreign_defines.push((path, Scoped { expression, scope }));
                }
                Declaration::Define(path, expression) => {
                    self.define(path, Scoped { expression, scope }, hierarchy)?;
                }
                Declaration::Constants(paths) => {
                    self.flat.names.constants.extend(paths.iter().filter_map(dotted));
                }
                Declaration::Inclusion(name, span) => {
                    let included = find(modules, name, *span)?;
                    if !included.parameters.is_empty() {
                        return Err(span.flaw("ISA takes a module without parameters"));
                    }
                    self.declare_all(modules, included, context, hierarchy)?;
                }
                _ => hierarchy.statements.push((declaration, context)),
            }
        }
        Ok(())
    }

    /// Adds an instance with its parameters and all that it declares.
    fn instantiate(
        &mut self,
        modules: &Modules<'t>,
        instance: &'t Instantiation<'t>,
        outer: Context,
        hierarchy: &mut Hierarchy<'t>,
    ) -> Checked<()> {
        let module = find(modules, instance.module, instance.span)?;
        if module.parameters.len() != instance.arguments.len() {
            return Err(instance.span.flaw(format!(
                "the module `{}` takes {}, not {}",
                module.name,
                counted(module.parameters.len(), "parameter"),
                instance.arguments.len()
            )));
        }
        let scope = self.declare(&instance.name, outer.scope, Entity::Instance)?;
        for (&(name, span), expression) in module.parameters.iter().zip(&instance.arguments) {
            let node = self.flat.names.declare(scope, Key::Field(name), Entity::Parameter, span)?;
            self.bodies.insert(node, Scoped { expression, scope: outer.scope });
            hierarchy.parameters.push((node, expression.span));
        }
        if instance.is_process {
            hierarchy.processes.push((scope, instance.name.span));
        }
        let process = if instance.is_process { scope } else { outer.process };
        self.declare_all(modules, module, Context { scope, process }, hierarchy)
    }

    /// Declares a definition.
    fn define(&mut self, path: &Path, body: Scoped<'t>, hierarchy: &mut Hierarchy) -> Checked<()> {
        let node = self.declare(path, body.scope, Entity::Define)?;
        self.bodies.insert(node, body);
        hierarchy.defines.push((node, path.span));
        Ok(())
    }

    /// Declares the last part of a path. The parts before it may lead through parameters.
    fn declare(&mut self, path: &Path, scope: NodeId, entity: Entity) -> Checked<NodeId> {
        let span = path.span;
        let Some((last, leading)) = path.steps.split_last() else {
            return Err(span.flaw("`self` cannot be declared"));
        };
        let mut parent = scope;
        for step in leading {
            let key = self.key(step, scope)?;
            let node = match self.flat.names.child(parent, key) {
                Some(node) => node,
                None => self.flat.names.declare(parent, key, Entity::Prefix, span)?,
            };
            parent = match self.flat.names.nodes[node].entity {
                Entity::Parameter => match self.settled(node, span)? {
                    Meaning::Node(passed) => passed,
                    Meaning::Value(_) => {
                        let name = self.flat.names.quoted(node);
                        return Err(span.flaw(format!("{name} is no instance, and has no parts")));
                    }
                },
                _ => node,
            };
        }
        let key = self.key(last, scope)?;
        self.flat.names.declare(parent, key, entity, span)
    }

    /// One part of a name that is being declared.
    fn key<'s>(&mut self, step: &Step<'s>, scope: NodeId) -> Checked<Key<'s>> {
        match step {
            Step::Field(field) => Ok(Key::Field(field)),
            Step::Index(index) => self.small_constant(index, scope).map(Key::Index),
        }
    }
}
