//! A formula: one obligation for each subformula, after Biere, Heljanko, Junttila, Latvala and
//! Schuppan (2006). A subformula whose past operators nest d deep has d + 1 copies: copy c stands
//! for lap c, and the last for all later laps too.

use super::frame::Frame;
use super::part::PartEncoder;
use crate::base::meter::{Meter, Metered};
use crate::lower::normal_form::{Node, NormalForm};
use crate::model::formula::Formula;
use crate::sat::cnf::{Cnf, Lit};

/// A literal for some copies of some subformulas.
type Table = Vec<Option<Lit>>;

/// What the loop closure needs of a position, each with its copy.
#[derive(Default)]
struct Boundary {
    /// The subformula must hold at the next position.
    ahead: Vec<(usize, Lit)>,
    /// The subformula holds here, and a past operator may ask.
    behind: Vec<(usize, Lit)>,
    /// The goal of this until was met in the loop.
    fulfilled: Vec<(usize, Lit)>,
}

/// The clauses of a formula. Each table is indexed by copy.
pub struct Subformulas {
    form: NormalForm,
    /// Where the copies of each subformula start; one more entry ends the last.
    first_copy: Vec<usize>,
    /// Whether the subformula matters beyond position 0.
    recurs: Vec<bool>,
    /// The copy that follows each across the wrap.
    wraps_to: Vec<usize>,
    /// It holds at the loop start, for what is promised across the wrap.
    at_loop_start: Table,
    /// It holds at the last position, for what looks back across the wrap.
    at_loop_end: Table,
    /// It holds at the newest position.
    previous: Table,
    /// The newest position needs it at the next.
    promised: Table,
    /// The goal of this until has been met in the loop.
    fulfilled: Table,
    /// One for each position.
    boundaries: Vec<Boundary>,
}

impl Subformulas {
    /// Numbers the copies, and makes the variables through which the last position speaks to the
    /// loop start.
    pub fn new(formula: &Formula, cnf: &mut Cnf, meter: &Meter) -> Metered<Self> {
        let form = NormalForm::new(formula);
        let depths = form.past_depths();
        meter.hold(depths.iter().map(|depth| 200 * (depth + 1)).sum())?;
        let mut first_copy = vec![0];
        let mut wraps_to = Vec::new();
        for depth in depths {
            let last = wraps_to.len() + depth;
            wraps_to.extend((last - depth..=last).map(|copy| last.min(copy + 1)));
            first_copy.push(last + 1);
        }
        let nothing = vec![None; wraps_to.len()];
        let mut at_loop_start = nothing.clone();
        let mut at_loop_end = nothing.clone();
        let mut recurs = vec![false; form.nodes.len()];
        for (index, node) in form.nodes.iter().enumerate().rev() {
            let (table, subject) = match *node {
                Node::Next(operand) => (Some(&mut at_loop_start), operand as usize),
                Node::Future { .. } => (Some(&mut at_loop_start), index),
                Node::Yesterday { operand, .. } => (Some(&mut at_loop_end), operand as usize),
                Node::Past { .. } => (Some(&mut at_loop_end), index),
                _ => (None, index),
            };
            if let Some(table) = table {
                recurs[subject] = true;
                for slot in &mut table[first_copy[subject]..first_copy[subject + 1]] {
                    slot.get_or_insert_with(|| cnf.fresh());
                }
            }
            if recurs[index] {
                for operand in node.operands() {
                    recurs[operand as usize] = true;
                }
            }
        }
        Ok(Self {
            form,
            first_copy,
            recurs,
            wraps_to,
            at_loop_start,
            at_loop_end,
            previous: nothing.clone(),
            promised: nothing.clone(),
            fulfilled: nothing,
            boundaries: Vec::new(),
        })
    }

    /// The copy of a subformula that stands for a lap.
    fn copy(&self, node: u32, lap: usize) -> usize {
        (self.first_copy[node as usize] + lap).min(self.first_copy[node as usize + 1] - 1)
    }

    /// A literal that can be true only if `node` held one step earlier. `at_first` decides at
    /// the very first step.
    fn earlier(&self, frame: &mut Frame, node: u32, lap: usize, at_first: bool) -> Lit {
        let before = self.previous[self.copy(node, lap)].unwrap_or(Lit::FALSE.negated_if(at_first));
        let Some(last_lap) = lap.checked_sub(1) else { return before };
        let earlier = frame.cnf.fresh();
        frame
            .cnf
            .implies(&[earlier, frame.starts_loop], self.at_loop_end[self.copy(node, last_lap)]);
        frame.cnf.implies(&[earlier, !frame.starts_loop], [before]);
        earlier
    }

    /// A literal that can be true only if the subformula holds at the newest position.
    fn define(
        &self,
        frame: &mut Frame,
        node: u32,
        lap: usize,
        now: &Table,
        ahead: &mut Table,
    ) -> Lit {
        let of = |operand: u32| now[self.copy(operand, lap)].unwrap_or(Lit::FALSE);
        let mut later = |cnf: &mut Cnf, node: u32| {
            *ahead[self.copy(node, lap)].get_or_insert_with(|| cnf.fresh())
        };
        let (strong, left, right, other_time) = match self.form.nodes[node as usize] {
            Node::Now(guard) => return frame.guard(guard),
            Node::All(ref members) => {
                return frame.cnf.only_if_all(members.iter().copied().map(of));
            }
            Node::Any(ref members) => {
                return frame.cnf.only_if_any(members.iter().copied().map(of));
            }
            Node::Next(operand) => return later(&mut frame.cnf, operand),
            Node::Yesterday { strong, operand } => {
                return self.earlier(frame, operand, lap, !strong);
            }
            Node::Future { strong, left, right } => {
                (strong, left, right, later(&mut frame.cnf, node))
            }
            Node::Past { strong, left, right } => {
                (strong, left, right, self.earlier(frame, node, lap, !strong))
            }
        };
        let holds = self.promised[self.copy(node, lap)].unwrap_or_else(|| frame.cnf.fresh());
        if strong {
            frame.cnf.implies(&[holds], [of(right), of(left)]);
            frame.cnf.implies(&[holds], [of(right), other_time]);
        } else {
            frame.cnf.implies(&[holds], [of(right)]);
            frame.cnf.implies(&[holds], [of(left), other_time]);
        }
        holds
    }
}

impl PartEncoder for Subformulas {
    fn extend(&mut self, frame: &mut Frame) -> Metered<()> {
        let first = self.boundaries.is_empty();
        let mut now: Table = vec![None; self.wraps_to.len()];
        let mut ahead = now.clone();
        let mut boundary = Boundary::default();
        for node in 0..self.form.nodes.len() {
            let copies = self.first_copy[node]..self.first_copy[node + 1];
            let needed = if self.recurs[node] { copies.len() } else { usize::from(first) };
            for (lap, copy) in copies.clone().take(needed).enumerate() {
                let holds = self.define(frame, node as u32, lap, &now, &mut ahead);
                now[copy] = Some(holds);
                if let Some(promised) = self.promised[copy].filter(|&promised| promised != holds) {
                    frame.cnf.implies(&[promised], [holds]);
                }
                if let Some(start) =
                    self.at_loop_start[copy].filter(|_| lap > 0 || copies.len() == 1)
                {
                    frame.cnf.implies(&[frame.starts_loop, start], [holds]);
                }
                boundary.behind.extend(self.at_loop_end[copy].map(|_| (copy, holds)));
            }
            if let Node::Future { strong: true, right, .. } = self.form.nodes[node] {
                let last = copies.end - 1;
                let seen = frame.seen(
                    self.fulfilled[last].unwrap_or(Lit::FALSE),
                    now[self.copy(right, copies.len())],
                );
                self.fulfilled[last] = Some(seen);
                boundary.fulfilled.push((last, seen));
            }
            frame.account()?;
        }
        if first {
            frame.cnf.clause(now[self.copy(self.form.root(), 0)]);
        }
        boundary.ahead = ahead
            .iter()
            .enumerate()
            .filter_map(|(copy, promised)| Some((copy, (*promised)?)))
            .collect();
        self.boundaries.push(boundary);
        self.previous = now;
        self.promised = ahead;
        Ok(())
    }

    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit) {
        let Boundary { ahead, behind, fulfilled } = &self.boundaries[bound - 1];
        for &(copy, promised) in ahead {
            cnf.implies(&[active, promised], self.at_loop_start[self.wraps_to[copy]]);
            if let Ok(until) = fulfilled.binary_search_by_key(&copy, |&(copy, _)| copy) {
                cnf.implies(&[active, promised], [fulfilled[until].1]);
            }
        }
        for &(copy, holds) in behind {
            if let Some(end) = self.at_loop_end[copy] {
                cnf.implies(&[active, end], [holds]);
            }
        }
    }
}
