//! The names of a flattened model, as a tree that has `main` at its root.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::{MOST_FLAT_BYTES, MOST_NAMES};
use super::values::{Shape, Value};
use crate::base::ids::{Id, IdVec, id};
use crate::base::text::abridged;
use crate::base::{Numbering, number_name};
use crate::formats::smv::syntax::source::{Checked, Flaw, Span};
use crate::formats::smv::syntax::tree::Section;
use crate::model::sorts::Sort;

id! {
    /// Something with a full name.
    pub struct NodeId;
}

/// The last part of a full name.
#[derive(Clone, Copy)]
pub enum Key<'a> {
    Field(&'a str),
    Index(i64),
}

/// A [`Key`] that holds the number of its identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum StoredKey {
    Field(usize),
    Index(i64),
}

/// What a name is declared to be.
#[derive(Clone, Debug)]
pub enum Entity {
    /// Only the start of other names, as `a` is after `VAR a.b : boolean`.
    Prefix,
    Instance,
    Parameter,
    Define,
    /// A variable whose type is not evaluated yet.
    Untyped,
    Variable(Section, Sort),
    /// Its elements are its children, from the first index to the last.
    Array(i64, i64),
}

/// What a path stands for. Only a parameter passes on a node.
#[derive(Clone, Debug)]
pub enum Meaning {
    Node(NodeId),
    Value(Value),
}

/// How far the evaluation of a node has come. To meet one that is under way is to find a circle.
#[derive(Clone, Debug, Default)]
pub enum Progress {
    #[default]
    Unseen,
    UnderWay,
    Done(Meaning),
    /// A parameter that has no meaning is an error only where it is used.
    Failed(Box<Flaw>),
}

/// A name with what is known of it.
#[derive(Clone, Debug)]
pub struct Node {
    /// The full name, which is empty for `main`.
    pub name: Arc<str>,
    pub entity: Entity,
    pub progress: Progress,
}

/// All names of a model.
#[derive(Clone, Debug)]
pub struct Names {
    pub nodes: IdVec<NodeId, Node>,
    children: FxHashMap<(NodeId, StoredKey), NodeId>,
    identifiers: Numbering<String>,
    /// The symbolic constants, which all instances share.
    pub constants: FxHashSet<String>,
    /// The values of the process selector. They are constants where they can mean nothing else.
    pub processes: FxHashSet<Arc<str>>,
    name_count: usize,
    name_bytes: usize,
}

impl Default for Names {
    fn default() -> Self {
        let main = Node { name: "".into(), entity: Entity::Instance, progress: Progress::Unseen };
        Self {
            nodes: vec![main].into(),
            children: FxHashMap::default(),
            identifiers: Numbering::default(),
            constants: FxHashSet::default(),
            processes: FxHashSet::default(),
            name_count: 0,
            name_bytes: 0,
        }
    }
}

impl Names {
    /// The instance of `main`.
    pub fn main() -> NodeId {
        NodeId::at(0)
    }

    /// Whether the identifier occurs in some name or is a constant.
    pub fn has_identifier(&self, identifier: &str) -> bool {
        self.identifiers.contains(identifier) || self.constants.contains(identifier)
    }

    /// The definitions that are sets. Having no one value, they are no symbols.
    pub fn sets(&self) -> impl Iterator<Item = &str> {
        let is_set = |node: &&Node| {
            let Progress::Done(Meaning::Value(value)) = &node.progress else { return false };
            matches!((&node.entity, &value.shape), (Entity::Define, Shape::Set(_)))
        };
        self.nodes.iter().filter(is_set).map(|node| &*node.name)
    }

    /// The component or element of a node.
    pub fn child(&self, parent: NodeId, key: Key) -> Option<NodeId> {
        let key = match key {
            Key::Field(field) => StoredKey::Field(self.identifiers.get_index_of(field)?),
            Key::Index(index) => StoredKey::Index(index),
        };
        self.children.get(&(parent, key)).copied()
    }

    /// Adds a component or an element. Fails if it is there already as more than a prefix.
    pub fn declare(
        &mut self,
        parent: NodeId,
        key: Key,
        entity: Entity,
        span: Span,
    ) -> Checked<NodeId> {
        if let Some(known) = self.child(parent, key) {
            if !matches!(self.nodes[known].entity, Entity::Prefix) {
                return Err(span.flaw(format!("{} is declared twice", self.quoted(known))));
            }
            self.nodes[known].entity = entity;
            return Ok(known);
        }
        let start = &self.nodes[parent].name;
        let name = match key {
            Key::Field(field) if start.is_empty() => field.to_owned(),
            Key::Field(field) => [start, ".", field].concat(),
            Key::Index(index) => format!("{start}[{index}]"),
        };
        let stored = match key {
            Key::Field(field) => {
                StoredKey::Field(number_name(&mut self.identifiers, field).index())
            }
            Key::Index(index) => StoredKey::Index(index),
        };
        let node = self.add(name.into(), entity, span)?;
        self.children.insert((parent, stored), node);
        Ok(node)
    }

    /// Adds a node that no path leads to.
    pub fn add(&mut self, name: Arc<str>, entity: Entity, span: Span) -> Checked<NodeId> {
        self.count(name.len(), span)?;
        Ok(self.nodes.push(Node { name, entity, progress: Progress::Unseen }))
    }

    /// Counts one more name of this length, and fails at a limit.
    pub fn count(&mut self, bytes: usize, span: Span) -> Checked<()> {
        self.name_count += 1;
        self.name_bytes += bytes;
        if self.name_count > MOST_NAMES {
            Err(span.flaw(format!("the model has more than {MOST_NAMES} names, the limit")))
        } else if self.name_bytes > MOST_FLAT_BYTES {
            let most = MOST_FLAT_BYTES >> 20;
            Err(span.flaw(format!("the full names take more than {most} MiB, the limit")))
        } else {
            Ok(())
        }
    }

    /// The full name for a message.
    pub fn quoted(&self, node: NodeId) -> String {
        let name = &*self.nodes[node].name;
        format!("`{}`", abridged(if name.is_empty() { "main" } else { name }, 200))
    }
}
