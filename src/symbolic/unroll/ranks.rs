//! Ranks count laps, so their width depends on the automaton and not on the bound.
//!
//! Where every step of a component is marked, a rank is the number of laps still to go. Elsewhere
//! it is twice the number of later laps with a marked step, plus one if this lap has one to come.

use super::obligations::{Obligations, RankStep};
use crate::base::Rows;
use crate::base::bits::width_of;
use crate::base::components::Components;
use crate::sat::cnf::{Cnf, Lit};

/// How a rank is written in bits.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    /// Zero if the rank is on no cycle with a marked step.
    pub width: u32,
    /// Whether the lowest bit stands for the current lap.
    flagged: bool,
}

/// Drops the rank steps that lie on no marked cycle, and gives the shape of each rank.
pub fn prune(obligations: &mut Obligations) -> Vec<Shape> {
    let rules = obligations.all.iter().flat_map(|obligation| &obligation.rules);
    let steps = rules.flat_map(|rule| &rule.choices).flat_map(|choice| &choice.ranks);
    let count = obligations.all.len() * obligations.ranks_each as usize;
    let components =
        Components::new(&Rows::new(count, steps.clone().map(|step| (step.from, step.to))));
    // For each component, whether it has a step that is not marked, and one that is.
    let mut kinds = vec![[false; 2]; components.count];
    for step in steps.filter(|step| components.together(step.from, step.to)) {
        kinds[components.of[step.from as usize] as usize][usize::from(step.marked)] = true;
    }
    let sizes = components.sizes();
    let shape = |&component: &u32| match kinds[component as usize] {
        [flagged, true] => {
            Shape { width: width_of(sizes[component as usize]) + u32::from(flagged), flagged }
        }
        _ => Shape::default(),
    };
    let shapes: Vec<_> = components.of.iter().map(shape).collect();
    let rules = obligations.all.iter_mut().flat_map(|obligation| &mut obligation.rules);
    for choice in rules.flat_map(|rule| &mut rule.choices) {
        choice.ranks.retain(|step| {
            components.together(step.from, step.to) && shapes[step.from as usize].width > 0
        });
    }
    shapes
}

impl Shape {
    /// Under the premises, `here` covers `next`. Without branching, copying the bits will do.
    pub fn step(
        self,
        cnf: &mut Cnf,
        premises: &[Lit],
        step: RankStep,
        branches: bool,
        here: &[Lit],
        next: &[Lit],
    ) {
        let skipped = usize::from(self.flagged && step.marked);
        if branches {
            // A marked step rounds up to an odd number: equal laps demand the flag.
            at_least(
                cnf,
                premises,
                &here[skipped..],
                &next[skipped..],
                if skipped == 1 { here[0] } else { Lit::TRUE },
            );
        } else {
            for (&here, &next) in here.iter().zip(next) {
                cnf.implies(premises, [!next, here]);
            }
        }
    }

    /// Under the premises, the rank after the last position covers the lap from the loop start.
    pub fn wrap(self, cnf: &mut Cnf, premises: &[Lit], end: &[Lit], start: &[Lit]) {
        match self.flagged {
            true => at_least(cnf, premises, &end[1..], &start[1..], !start[0]),
            false => at_least(cnf, premises, end, start, Lit::FALSE),
        }
    }
}

/// Under the premises `a` ≥ `b`, lowest bit first, and `if_equal` holds if they are equal.
fn at_least(cnf: &mut Cnf, premises: &[Lit], a: &[Lit], b: &[Lit], if_equal: Lit) {
    let mut undecided = premises.to_vec();
    for (bit, (&a, &b)) in a.iter().zip(b).enumerate().rev() {
        let still = if bit == 0 { if_equal } else { cnf.fresh() };
        cnf.implies(&undecided, [a, !b]);
        cnf.implies(&undecided, [a, still]);
        cnf.implies(&undecided, [!b, still]);
        undecided = vec![still];
    }
}
