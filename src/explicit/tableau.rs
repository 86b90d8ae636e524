//! Expands a formula into a generalized Büchi automaton, over the letters that occur.
//!
//! A state is what must hold now, and which operands of past operators held one step ago.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::factor::{Factor, Move};
use crate::base::bits::Bits;
use crate::base::meter::{Halt, Metered};
use crate::base::{Numbering, number};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::normal_form::{Node, NormalForm};
use crate::model::acceptance::Acceptance;
use crate::model::formula::Formula;
use crate::model::logic::Guard;

/// Expansion recurses on the nesting.
const MOST_NODES: usize = 60_000;

/// One way to satisfy a formula at this step.
#[derive(Clone)]
struct Way {
    guard: Bdd,
    next: Bits,
    /// The untils whose goal is put off.
    postponed: Bits,
    /// What the next step may take as having held now.
    recorded: Bits,
}

impl Way {
    fn when(guard: Bdd) -> Self {
        Self { guard, next: Bits::default(), postponed: Bits::default(), recorded: Bits::default() }
    }

    fn asks_no_more_than(&self, other: &Self) -> bool {
        self.next.is_subset(&other.next)
            && self.postponed.is_subset(&other.postponed)
            && other.recorded.is_subset(&self.recorded)
    }
}

/// The letters, and the number of the recorded set, under which a formula is expanded.
type Context = (Bdd, u32);

pub struct Tableau {
    form: NormalForm,
    untils: Vec<u32>,
    /// The subformulas that past operators ask about.
    remembered: Vec<u32>,
    /// Recorded sets. The first is `None`, for the very first step.
    memories: Numbering<Option<Bits>>,
    states: Numbering<(Bits, u32)>,
    mark_sets: Numbering<Bits>,
    expansions: FxHashMap<(u32, Context), Rc<Vec<Way>>>,
}

impl Tableau {
    pub fn new(formula: &Formula) -> Metered<Self> {
        let form = NormalForm::new(formula);
        if form.nodes.len() > MOST_NODES {
            return Err(Halt::OutOfWork);
        }
        let (mut untils, mut remembered) = (Vec::new(), Bits::default());
        for (index, node) in (0..).zip(&form.nodes) {
            match *node {
                Node::Future { strong: true, .. } => untils.push(index),
                Node::Yesterday { operand, .. } => remembered.insert(operand),
                Node::Past { .. } => remembered.insert(index),
                _ => {}
            }
        }
        let (states, mark_sets, expansions) = Default::default();
        Ok(Self {
            form,
            untils,
            remembered: remembered.iter().collect(),
            memories: Numbering::from_iter([None]),
            states,
            mark_sets,
            expansions,
        })
    }

    fn conjuncts(&self, node: u32) -> Bits {
        match &self.form.nodes[node as usize] {
            Node::All(members) => members.iter().copied().collect(),
            _ => Bits::single(node),
        }
    }

    fn expand(
        &mut self,
        node: u32,
        context: Context,
        diagrams: &mut Diagrams,
    ) -> Metered<Rc<Vec<Way>>> {
        if let Some(ways) = self.expansions.get(&(node, context)) {
            return Ok(Rc::clone(ways));
        }
        let free = Way::when(context.0);
        let ways = match self.form.nodes[node as usize].clone() {
            Node::Now(guard) => {
                let guard = diagrams.of(guard)?;
                reduced(vec![Way::when(diagrams.and(guard, context.0)?)], diagrams)?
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
                let later = Way {
                    next: Bits::single(node),
                    postponed: Bits::from_iter(strong.then_some(node)),
                    ..free
                };
                self.unfold(strong, [left, right], vec![later], context, diagrams)?
            }
            Node::Past { strong, left, right } => self.unfold(
                strong,
                [left, right],
                self.earlier(node, strong, context),
                context,
                diagrams,
            )?,
        };
        diagrams.meter.hold(100 + ways.iter().map(|way| 80 + way.next.bytes()).sum::<usize>())?;
        let ways = Rc::new(ways);
        self.expansions.insert((node, context), Rc::clone(&ways));
        Ok(ways)
    }

    fn earlier(&self, node: u32, strong: bool, (letters, memory): Context) -> Vec<Way> {
        let held = self.memories[memory as usize]
            .as_ref()
            .map_or(!strong, |recorded| recorded.contains(node));
        Vec::from_iter(held.then(|| Way::when(letters)))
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
        let (left, right) =
            (self.expand(left, context, diagrams)?, self.expand(right, context, diagrams)?);
        if strong {
            reduced([&right[..], &self.both(&left, &other, diagrams)?].concat(), diagrams)
        } else {
            self.both(&right, &reduced([&left[..], &other].concat(), diagrams)?, diagrams)
        }
    }

    fn expand_all(
        &mut self,
        members: Vec<u32>,
        context: Context,
        diagrams: &mut Diagrams,
    ) -> Metered<Vec<Way>> {
        let mut each = members
            .into_iter()
            .map(|member| self.expand(member, context, diagrams))
            .collect::<Metered<Vec<_>>>()?;
        // Members that leave no choice go first, and cut the choices of the others early.
        each.sort_by_key(|ways| ways.len());
        each.iter()
            .try_fold(vec![Way::when(context.0)], |ways, more| self.both(&ways, more, diagrams))
    }

    fn both(&self, these: &[Way], those: &[Way], diagrams: &mut Diagrams) -> Metered<Vec<Way>> {
        let mut ways = Vec::new();
        for (a, b) in itertools::iproduct!(these, those) {
            diagrams.meter.tick(a.next.bytes() / 4)?;
            let guard = diagrams.and(a.guard, b.guard)?;
            let contradicted = |node: u32| {
                self.form.negations[node as usize].is_some_and(|negation| a.next.contains(negation))
            };
            if guard != Bdd::FALSE && !b.next.iter().any(contradicted) {
                diagrams.meter.hold(200)?;
                ways.push(Way {
                    guard,
                    next: a.next.union(&b.next),
                    postponed: a.postponed.union(&b.postponed),
                    recorded: a.recorded.union(&b.recorded),
                });
            }
        }
        diagrams.meter.release(200 * ways.len());
        reduced(ways, diagrams)
    }

    /// Drops from `next` what an "always" in it demands anyway.
    fn state(&mut self, next: &Bits, recorded: Bits) -> u32 {
        let mut needed = next.clone();
        for node in next.iter() {
            if let Node::Future { strong: false, right, .. } = self.form.nodes[node as usize] {
                needed = needed.without(&self.conjuncts(right));
            }
        }
        let memory =
            if self.remembered.is_empty() { 0 } else { number(&mut self.memories, Some(recorded)) };
        number(&mut self.states, (needed, memory))
    }
}

/// Keeps each letter only for the ways that ask least.
fn reduced(mut ways: Vec<Way>, diagrams: &mut Diagrams) -> Metered<Vec<Way>> {
    ways.sort_by_cached_key(|way| {
        (
            way.next.len() + way.postponed.len(),
            std::cmp::Reverse(way.recorded.len()),
            way.next.clone(),
            way.postponed.clone(),
            way.recorded.clone(),
        )
    });
    let mut kept: Vec<Way> = Vec::new();
    for mut way in ways {
        diagrams.meter.tick(10 + kept.len())?;
        for easier in kept.iter() {
            if way.guard != Bdd::FALSE && easier.asks_no_more_than(&way) {
                way.guard = diagrams.and(way.guard, !easier.guard)?;
            }
        }
        match kept.last_mut() {
            _ if way.guard == Bdd::FALSE => {}
            Some(last) if way.asks_no_more_than(last) => {
                last.guard = diagrams.or(last.guard, way.guard)?
            }
            _ => kept.push(way),
        }
    }
    Ok(kept)
}

impl Factor for Tableau {
    fn guards(&self) -> Vec<Guard> {
        self.form
            .nodes
            .iter()
            .filter_map(|node| if let Node::Now(guard) = node { Some(*guard) } else { None })
            .collect()
    }

    fn acceptance(&self) -> Acceptance {
        Acceptance::all((0..self.untils.len() as u32).map(Acceptance::Inf))
    }

    fn initial(&mut self) -> Vec<u32> {
        let now = self.conjuncts(self.form.root());
        vec![number(&mut self.states, (now, 0))]
    }

    fn moves(
        &mut self,
        state: u32,
        within: Bdd,
        diagrams: &mut Diagrams,
        moves: &mut Vec<Move>,
    ) -> Metered<()> {
        let (now, memory) = self.states[state as usize].clone();
        let context = (within, memory);
        let mut ways = self.expand_all(now.iter().collect(), context, diagrams)?;
        for node in self.remembered.clone() {
            let proofs = self.expand(node, context, diagrams)?;
            let recording =
                proofs.iter().map(|way| Way { recorded: Bits::single(node), ..way.clone() });
            let optional = reduced(recording.chain([Way::when(within)]).collect(), diagrams)?;
            ways = self.both(&ways, &optional, diagrams)?;
        }
        for way in ways {
            diagrams.meter.tick(10 + self.untils.len() + way.next.len())?;
            diagrams.meter.hold(2 * way.next.bytes())?;
            let met = (0..).zip(&self.untils).filter(|(_, until)| !way.postponed.contains(**until));
            let marks = number(&mut self.mark_sets, met.map(|(mark, _)| mark).collect());
            moves.push(Move {
                guard: way.guard,
                target: self.state(&way.next, way.recorded),
                marks,
                edge: 0,
            });
        }
        Ok(())
    }

    fn marks(&self, marks: u32) -> &Bits {
        &self.mark_sets[marks as usize]
    }
}
