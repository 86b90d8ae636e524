//! The states of the automaton of a formula, made on demand.
//!
//! A state is what must hold now, and which operands of past operators held one step ago. Each
//! until has a mark, which a move carries unless it puts off that until's goal. In negation normal
//! form a past operand can only help, so recording it is a choice, paid for by proving it now.

use super::expansion::{Context, Expander, Memory};
use super::way::{Way, both, reduced};
use crate::base::bits::{Bits, Marks};
use crate::base::ids::{EdgeId, Id, IdVec, Interner, Mark, State};
use crate::base::meter::{Halt, Metered};
use crate::explicit::graph::{Condition, MarkSetId};
use crate::explicit::product::factor::{Factor, Move};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::normal_form::{Node, NormalForm};
use crate::model::formula::Formula;
use crate::model::logic::Guard;

/// Expansion recurses on the nesting, and the large stack has room for this many frames.
const MOST_NODES: usize = 60_000;

/// A formula as a factor of the product.
pub struct Tableau {
    expander: Expander,
    /// The until of each mark.
    untils: IdVec<Mark, u32>,
    /// The subformulas that past operators ask about.
    remembered: Bits,
    states: Interner<State, (Bits, Memory)>,
    mark_sets: Interner<MarkSetId, Marks>,
}

impl Tableau {
    /// The automaton of a formula, with no state made yet.
    pub fn new(formula: &Formula) -> Metered<Self> {
        let form = NormalForm::new(formula);
        if form.nodes.len() > MOST_NODES {
            return Err(Halt::OutOfWork);
        }
        let mut untils = IdVec::new();
        let mut remembered = Bits::default();
        for (index, node) in (0..).zip(&form.nodes) {
            match *node {
                Node::Future { strong: true, .. } => _ = untils.push(index),
                Node::Yesterday { operand, .. } => remembered.insert(operand),
                Node::Past { .. } => remembered.insert(index),
                _ => {}
            }
        }
        Ok(Self {
            expander: Expander::new(form),
            untils,
            remembered,
            states: Interner::default(),
            mark_sets: Interner::default(),
        })
    }

    /// The state that a way leads to. What a release in it demands anyway is left out.
    fn state_after(&mut self, way: Way) -> State {
        let expander = &mut self.expander;
        let mut needed = way.next.clone();
        for node in way.next.iter() {
            if let Node::Future { strong: false, right, .. } = expander.form.nodes[node.index()] {
                needed = needed.without(&expander.conjuncts(right));
            }
        }
        let memory = if self.remembered.is_empty() {
            Memory::default()
        } else {
            expander.memories.intern(Some(way.recorded))
        };
        self.states.intern((needed, memory))
    }
}

impl Factor for Tableau {
    fn guards(&self) -> Vec<Guard> {
        let guard = |node: &Node| if let Node::Now(guard) = node { Some(*guard) } else { None };
        self.expander.form.nodes.iter().filter_map(guard).collect()
    }

    fn condition(&self) -> Condition {
        Condition::all_recur(self.untils.ids())
    }

    fn initial(&mut self) -> Vec<State> {
        let now = self.expander.conjuncts(self.expander.form.root());
        vec![self.states.intern((now, Memory::default()))]
    }

    fn moves(
        &mut self,
        state: State,
        within: Bdd,
        diagrams: &mut Diagrams,
        moves: &mut Vec<Move>,
    ) -> Metered<()> {
        let (now, memory) = &self.states[state];
        let context = Context { letters: within, memory: *memory };
        let mut ways = self.expander.expand_all(now.iter().collect(), context, diagrams)?;
        for node in self.remembered.iter() {
            let proofs = self.expander.expand(node, context, diagrams)?;
            let recording =
                proofs.iter().map(|way| Way { recorded: Bits::single(node), ..way.clone() });
            let optional = reduced(recording.chain([Way::when(within)]).collect(), diagrams)?;
            ways = both(&ways, &optional, &self.expander.form, diagrams)?;
        }
        for way in ways {
            diagrams.meter.tick(10 + self.untils.len() + way.next.len())?;
            diagrams.meter.hold(2 * way.next.bytes())?;
            let met = self.untils.ids().filter(|&mark| !way.postponed.contains(self.untils[mark]));
            let marks = self.mark_sets.intern(met.collect());
            let guard = way.guard;
            moves.push(Move {
                guard,
                target: self.state_after(way),
                marks,
                edge: EdgeId::default(),
            });
        }
        Ok(())
    }

    fn marks(&self, marks: MarkSetId) -> Marks {
        self.mark_sets[marks].clone()
    }
}
