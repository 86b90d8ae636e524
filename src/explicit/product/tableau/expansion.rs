//! Unfolds each operator by one step, into what must hold now and what must hold next.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::way::{Way, both, reduced};
use crate::base::bits::Bits;
use crate::base::ids::{Id, Interner, id};
use crate::base::meter::Metered;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::normal_form::{Node, NormalForm};

id! {
    /// What is known of the step before. The default stands for the very first step.
    pub struct Memory;
}

/// The circumstances under which a formula is expanded.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Context {
    /// The letters that can occur.
    pub letters: Bdd,
    pub memory: Memory,
}

/// Expands the nodes of one formula, each at most once in each context.
pub struct Expander {
    pub form: NormalForm,
    /// The nodes that were recorded as holding one step ago; `None` if there was no such step.
    pub memories: Interner<Memory, Option<Bits>>,
    known: FxHashMap<(u32, Context), Rc<Vec<Way>>>,
}

impl Expander {
    /// An expander that has expanded nothing yet.
    pub fn new(form: NormalForm) -> Self {
        Self { form, memories: Interner::from_iter([None]), known: FxHashMap::default() }
    }

    /// The members of a conjunction, or else the node alone.
    pub fn conjuncts(&self, node: u32) -> Bits {
        match &self.form.nodes[node.index()] {
            Node::All(members) => members.iter().copied().collect(),
            _ => Bits::single(node),
        }
    }

    /// The ways to satisfy a node. It recurses on the nesting.
    pub fn expand(
        &mut self,
        node: u32,
        context: Context,
        diagrams: &mut Diagrams,
    ) -> Metered<Rc<Vec<Way>>> {
        if let Some(ways) = self.known.get(&(node, context)) {
            return Ok(Rc::clone(ways));
        }
        let free = Way::when(context.letters);
        let ways = match self.form.nodes[node.index()].clone() {
            Node::Now(guard) => {
                let guard = diagrams.of(guard)?;
                reduced(vec![Way::when(diagrams.and(guard, context.letters)?)], diagrams)?
            }
            Node::All(members) => self.expand_all(members, context, diagrams)?,
            Node::Any(members) => {
                let mut ways = Vec::new();
                for member in members {
                    ways.extend_from_slice(&self.expand(member, context, diagrams)?);
                }
                reduced(ways, diagrams)?
            }
            Node::Next(operand) => vec![Way { next: self.conjuncts(operand), ..free }],
            Node::Yesterday { strong, operand } => self.earlier(operand, strong, context),
            Node::Future { strong, left, right } => {
                let postponed = Bits::from_iter(strong.then_some(node));
                let later = Way { next: Bits::single(node), postponed, ..free };
                self.unfold(strong, [left, right], vec![later], context, diagrams)?
            }
            Node::Past { strong, left, right } => {
                let earlier = self.earlier(node, strong, context);
                self.unfold(strong, [left, right], earlier, context, diagrams)?
            }
        };
        diagrams.meter.hold(100 + ways.iter().map(|way| 80 + way.next.bytes()).sum::<usize>())?;
        let ways = Rc::new(ways);
        self.known.insert((node, context), Rc::clone(&ways));
        Ok(ways)
    }

    /// The ways to satisfy all these nodes.
    pub fn expand_all(
        &mut self,
        members: Vec<u32>,
        context: Context,
        diagrams: &mut Diagrams,
    ) -> Metered<Vec<Way>> {
        let mut each = Vec::new();
        for member in members {
            each.push(self.expand(member, context, diagrams)?);
        }
        // Members that leave no choice go first, and cut the choices of the others early.
        each.sort_by_key(|ways| ways.len());
        let mut ways = vec![Way::when(context.letters)];
        for more in each {
            ways = both(&ways, &more, &self.form, diagrams)?;
        }
        Ok(ways)
    }

    /// One free way if the node held one step ago, and else none. At the first step only a weak
    /// operator takes it to have held.
    fn earlier(&self, node: u32, strong: bool, context: Context) -> Vec<Way> {
        let recorded = self.memories[context.memory].as_ref();
        let held = recorded.map_or(!strong, |recorded| recorded.contains(node));
        Vec::from_iter(held.then(|| Way::when(context.letters)))
    }

    /// `right ∨ left ∧ other` if strong, else `right ∧ (left ∨ other)`.
    fn unfold(
        &mut self,
        strong: bool,
        [left, right]: [u32; 2],
        other: Vec<Way>,
        context: Context,
        diagrams: &mut Diagrams,
    ) -> Metered<Vec<Way>> {
        let left = self.expand(left, context, diagrams)?;
        let right = self.expand(right, context, diagrams)?;
        if strong {
            let waiting = both(&left, &other, &self.form, diagrams)?;
            reduced([&right[..], &waiting].concat(), diagrams)
        } else {
            let either = reduced([&left[..], &other].concat(), diagrams)?;
            both(&right, &either, &self.form, diagrams)
        }
    }
}
