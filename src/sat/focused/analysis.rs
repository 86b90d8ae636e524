//! Follows reasons backwards: from a conflict to a clause to learn, and from a false assumption to
//! the assumptions that made it so.

use super::assignment::{Assignment, ClauseId};
use super::clauses::Clauses;
use super::literal::{Literal, SolverVariable};
use super::order::Order;

/// Scratch space. No variable is marked between calls.
#[derive(Default)]
pub struct Analysis {
    is_marked: Vec<bool>,
    marked: Vec<SolverVariable>,
    /// The result of [`Self::learn`].
    pub learnt: Vec<Literal>,
}

impl Analysis {
    /// Makes room for this many variables.
    pub fn grow(&mut self, variables: usize) {
        self.is_marked.resize(variables, false);
    }

    /// Resolves the conflict until one literal of the current level is left, which comes first in
    /// the learnt clause. Gives the level at which that clause implies it.
    pub fn learn(
        &mut self,
        conflict: ClauseId,
        clauses: &Clauses,
        assignment: &Assignment,
        order: &mut Order,
    ) -> usize {
        let level_of = |literal: Literal| assignment.origin(literal.variable()).level as usize;
        self.learnt.clear();
        self.learnt.push(Literal::FALSE);
        let mut unresolved = 0;
        let mut clause = Some(conflict);
        let mut trail = assignment.trail.iter().rev();
        while let Some(resolved) = clause {
            for &literal in clauses.literals(resolved) {
                if level_of(literal) > 0 && self.mark(literal.variable()) {
                    order.bump(literal.variable());
                    if level_of(literal) == assignment.level() {
                        unresolved += 1;
                    } else {
                        self.learnt.push(literal);
                    }
                }
            }
            let Some(&latest) = trail.find(|it| self.is_marked[it.variable().index()]) else {
                break;
            };
            self.learnt[0] = !latest;
            unresolved -= 1;
            clause = assignment.origin(latest.variable()).reason.filter(|_| unresolved > 0);
        }
        self.drop_implied(clauses, assignment);
        self.unmark_all();
        let Some(highest) = (1..self.learnt.len()).max_by_key(|&at| level_of(self.learnt[at]))
        else {
            return 0;
        };
        self.learnt.swap(1, highest);
        level_of(self.learnt[1])
    }

    /// Drops the literals whose reasons hold only other literals of the learnt clause.
    fn drop_implied(&mut self, clauses: &Clauses, assignment: &Assignment) {
        let is_covered = |literal: &Literal| {
            self.is_marked[literal.variable().index()]
                || assignment.origin(literal.variable()).level == 0
        };
        let asserted = self.learnt[0];
        self.learnt.retain(|&literal| match assignment.origin(literal.variable()).reason {
            Some(reason) if literal != asserted => !clauses.literals(reason).iter().all(is_covered),
            _ => true,
        });
    }

    /// Collects the assumption `failed`, which is false, and the decisions from which that follows.
    pub fn explain(
        &mut self,
        failed: Literal,
        clauses: &Clauses,
        assignment: &Assignment,
        core: &mut Vec<Literal>,
    ) {
        core.push(failed);
        self.mark(failed.variable());
        for &literal in assignment.above_level_zero().iter().rev() {
            if !self.is_marked[literal.variable().index()] {
                continue;
            }
            match assignment.origin(literal.variable()).reason {
                None => core.push(literal),
                Some(reason) => {
                    for cause in clauses.literals(reason) {
                        self.mark(cause.variable());
                    }
                }
            }
        }
        self.unmark_all();
    }

    /// Marks the variable, and says whether that is news.
    #[inline]
    fn mark(&mut self, variable: SolverVariable) -> bool {
        let is_new = !std::mem::replace(&mut self.is_marked[variable.index()], true);
        if is_new {
            self.marked.push(variable);
        }
        is_new
    }

    fn unmark_all(&mut self) {
        for variable in self.marked.drain(..) {
            self.is_marked[variable.index()] = false;
        }
    }
}
