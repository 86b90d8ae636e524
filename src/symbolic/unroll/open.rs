//! An open automaton: a variable for each obligation and position, and no lap unrolled.

use std::collections::BTreeMap;

use super::frame::Frame;
use super::obligations::{Choice, Obligations, Rule};
use super::part::PartEncoder;
use super::ranks::{self, Shape};
use crate::base::bits::Bits;
use crate::base::meter::Metered;
use crate::sat::cnf::{Cnf, Lit, Lits};

/// The variables of one obligation at one position.
#[derive(Clone)]
struct Slot {
    holds: Lit,
    /// The bits of all its ranks, one rank after the other.
    ranks: Vec<Lit>,
}

/// The obligations that a position can have.
type Slots = BTreeMap<u32, Slot>;

/// What is the same at every position.
struct Layout {
    obligations: Obligations,
    shapes: Vec<Shape>,
    /// Where the bits of each rank start in its slot.
    offsets: Vec<u32>,
}

/// The clauses of an open automaton. An obligation that holds after the last position holds at the
/// loop start too, and its ranks count the laps for which it may still be put off.
pub struct Layers {
    layout: Layout,
    /// Position 0 has every obligation, as a later lap may bring any; each next has their targets.
    positions: Vec<Slots>,
    at_loop_start: Slots,
    /// The obligations that the first lap can have at the newest position.
    first_lap: Bits,
}

impl Layers {
    /// Makes the variables of position 0 and of the loop start, and asserts the initial obligations.
    pub fn new(mut obligations: Obligations, cnf: &mut Cnf) -> Self {
        let shapes = ranks::prune(&mut obligations);
        let mut offsets = Vec::new();
        for own_shapes in shapes.chunks(obligations.ranks_each as usize) {
            let mut offset = 0;
            for shape in own_shapes {
                offsets.push(offset);
                offset += shape.width;
            }
        }
        let layout = Layout { obligations, shapes, offsets };
        let mut everything = || {
            (0..layout.obligations.all.len() as u32)
                .map(|node| (node, layout.slot(cnf, node)))
                .collect::<Slots>()
        };
        let first = everything();
        let at_loop_start = everything();
        for clause in &layout.obligations.initial {
            let groups: Lits = clause
                .iter()
                .map(|group| cnf.only_if_all(group.iter().map(|node| first[node].holds)))
                .collect();
            cnf.clause(groups);
        }
        let first_lap = layout.obligations.initial.iter().flatten().flatten().copied().collect();
        Self { layout, positions: vec![first], at_loop_start, first_lap }
    }
}

impl Layout {
    /// The ranks that belong to an obligation.
    fn ranks_of(&self, node: u32) -> std::ops::Range<u32> {
        node * self.obligations.ranks_each..(node + 1) * self.obligations.ranks_each
    }

    /// New variables for an obligation.
    fn slot(&self, cnf: &mut Cnf, node: u32) -> Slot {
        let width: u32 = self.ranks_of(node).map(|rank| self.shapes[rank as usize].width).sum();
        Slot { holds: cnf.fresh(), ranks: (0..width).map(|_| cnf.fresh()).collect() }
    }

    /// The bits of a rank, lowest first.
    fn bits<'a>(&self, slots: &'a Slots, rank: u32) -> &'a [Lit] {
        let slot = &slots[&(rank / self.obligations.ranks_each)];
        &slot.ranks[self.offsets[rank as usize] as usize..]
            [..self.shapes[rank as usize].width as usize]
    }

    /// Where the obligation holds and the rule applies, one of its choices is followed.
    fn follow_rule(&self, frame: &mut Frame, holds: Lit, rule: &Rule, here: &Slots, next: &Slots) {
        let premises = [holds, frame.guard(rule.when)];
        if let [only] = &rule.choices[..] {
            return self.follow_choice(frame, &premises, only, here, next);
        }
        let chosen = rule.choices.iter().map(|choice| {
            if choice.ranks.is_empty() {
                let consequences = Self::consequences(frame, choice, next);
                return frame.cnf.only_if_all(consequences);
            }
            let chosen = frame.cnf.fresh();
            self.follow_choice(frame, &[chosen], choice, here, next);
            chosen
        });
        let chosen: Lits = chosen.collect();
        frame.cnf.implies(&premises, chosen);
    }

    /// What a choice implies, but for its ranks.
    fn consequences(frame: &mut Frame, choice: &Choice, next: &Slots) -> Lits {
        let targets = choice.targets.iter().map(|target| next[target].holds);
        targets.chain(choice.needs.iter().copied()).chain([frame.guard(choice.guard)]).collect()
    }

    /// Under the premises, the choice is followed from `here` to `next`.
    fn follow_choice(
        &self,
        frame: &mut Frame,
        premises: &[Lit],
        choice: &Choice,
        here: &Slots,
        next: &Slots,
    ) {
        for consequence in Self::consequences(frame, choice, next) {
            frame.cnf.implies(premises, [consequence]);
        }
        for &step in &choice.ranks {
            let from = self.bits(here, step.from);
            let to = self.bits(next, step.to);
            self.shapes[step.from as usize].step(
                &mut frame.cnf,
                premises,
                step,
                self.obligations.branches,
                from,
                to,
            );
        }
    }
}

impl PartEncoder for Layers {
    fn extend(&mut self, frame: &mut Frame) -> Metered<()> {
        let layout = &self.layout;
        let all = &layout.obligations.all;
        let targets = |node: u32| {
            let choices = all[node as usize].rules.iter().flat_map(|rule| &rule.choices);
            choices.flat_map(|choice| choice.targets.iter().copied())
        };
        let with_companions =
            |node: u32| all[node as usize].companions.iter().map(|&(_, other)| other).chain([node]);
        let here = &self.positions[self.positions.len() - 1];
        let reached: Bits =
            here.keys().copied().flat_map(targets).flat_map(with_companions).collect();
        let next: Slots =
            reached.iter().map(|node| (node, layout.slot(&mut frame.cnf, node))).collect();
        for (&node, slot) in here {
            for rule in &all[node as usize].rules {
                layout.follow_rule(frame, slot.holds, rule, here, &next);
            }
            for (selected, other) in &all[node as usize].companions {
                frame.cnf.implies(&[slot.holds, *selected], [here[other].holds]);
            }
            // Only a later lap can bring this obligation here, and those are in the loop.
            if !self.first_lap.contains(node) {
                frame.cnf.implies(&[slot.holds], [frame.in_loop]);
            }
            let start = &self.at_loop_start[&node];
            frame.cnf.implies(&[frame.starts_loop, start.holds], [slot.holds]);
            for (&bit, &start) in slot.ranks.iter().zip(&start.ranks) {
                frame.cnf.implies(&[frame.starts_loop, bit], [start]);
            }
            frame.account()?;
        }
        self.first_lap =
            self.first_lap.iter().flat_map(targets).flat_map(with_companions).collect();
        self.positions.push(next);
        Ok(())
    }

    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit) {
        let layout = &self.layout;
        let end = &self.positions[bound];
        for (&node, slot) in end {
            let premises = [active, slot.holds];
            cnf.implies(&premises, [self.at_loop_start[&node].holds]);
            for rank in layout.ranks_of(node).filter(|&rank| layout.shapes[rank as usize].width > 0)
            {
                layout.shapes[rank as usize].wrap(
                    cnf,
                    &premises,
                    layout.bits(end, rank),
                    layout.bits(&self.at_loop_start, rank),
                );
            }
        }
    }
}
