//! The clauses, and unit propagation with two watched literals.

use super::assignment::{Assignment, ClauseId, Value};
use super::literal::Literal;

/// A clause that has a literal among its first two.
#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker: Literal,
    clause: ClauseId,
}

/// All clauses of two or more literals.
#[derive(Default)]
pub struct Clauses {
    /// Each clause is its length and then its literals.
    cells: Vec<Literal>,
    /// By literal.
    watches: Vec<Vec<Watch>>,
    /// How many cells belong to clauses that were removed.
    wasted: usize,
    /// How many watches propagation has looked at.
    pub visits: usize,
}

impl Clauses {
    /// Makes room for this many variables.
    pub fn grow(&mut self, variables: usize) {
        self.watches.resize_with(2 * variables, Vec::new);
    }

    /// The number of cells in use.
    pub fn size(&self) -> usize {
        self.cells.len()
    }

    /// Whether most cells belong to removed clauses.
    pub fn is_mostly_waste(&self) -> bool {
        2 * self.wasted > self.cells.len() + self.watches.len()
    }

    /// The literals of a clause.
    #[inline]
    pub fn literals(&self, clause: ClauseId) -> &[Literal] {
        let start = clause.0 as usize + 1;
        &self.cells[start..start + self.cells[start - 1].index()]
    }

    /// Adds a clause and watches its first two literals.
    pub fn add(&mut self, literals: &[Literal]) -> ClauseId {
        let clause = ClauseId(self.cells.len() as u32);
        self.cells.push(Literal(literals.len() as u32));
        self.cells.extend_from_slice(literals);
        self.watches[literals[0].index()].push(Watch { blocker: literals[1], clause });
        self.watches[literals[1].index()].push(Watch { blocker: literals[0], clause });
        clause
    }

    /// Removes a clause that is the reason of no literal above level 0.
    pub fn remove(&mut self, clause: ClauseId) {
        let start = clause.0 as usize;
        for watched in [self.cells[start + 1], self.cells[start + 2]] {
            let watches = &mut self.watches[watched.index()];
            if let Some(at) = watches.iter().rposition(|watch| watch.clause == clause) {
                watches.swap_remove(at);
            }
        }
        let size = 1 + self.literals(clause).len();
        if start + size == self.cells.len() {
            self.cells.truncate(start);
        } else {
            self.wasted += size;
        }
    }

    /// Keeps only the listed clauses, less what level 0 decides, and renumbers them in the lists.
    /// The assignment must be at level 0 and propagated.
    pub fn keep_only(&mut self, lists: [&mut Vec<ClauseId>; 3], assignment: &Assignment) {
        let old = Self { cells: std::mem::take(&mut self.cells), ..Self::default() };
        for watches in &mut self.watches {
            watches.clear();
        }
        self.wasted = 0;
        let mut open = Vec::new();
        for list in lists {
            list.retain_mut(|clause| {
                let literals = old.literals(*clause);
                if literals.iter().any(|&literal| assignment.value(literal) == Value::True) {
                    return false;
                }
                open.clear();
                open.extend(literals.iter().filter(|&&it| assignment.value(it) != Value::False));
                *clause = self.add(&open);
                true
            });
        }
    }

    /// Assigns what the clauses imply, and gives a clause that is false if there is one.
    ///
    /// Above level 0, a clause with a literal outside the focus counts as satisfied. Backtracking
    /// restores its watches. Level 0 is never taken back, so there all clauses count.
    pub fn propagate(&mut self, assignment: &mut Assignment) -> Option<ClauseId> {
        let outside = if assignment.level() == 0 { 0 } else { Value::Outside as u8 };
        let satisfying = Value::True as u8 | outside;
        while let Some(&literal) = assignment.trail.get(assignment.propagated) {
            assignment.propagated += 1;
            let mut watches = std::mem::take(&mut self.watches[(!literal).index()]);
            self.visits += 2 + watches.len();
            let conflict = self.visit(!literal, &mut watches, assignment, satisfying);
            self.watches[(!literal).index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Goes through the clauses that watch a literal which has become false.
    #[inline]
    fn visit(
        &mut self,
        falsified: Literal,
        watches: &mut Vec<Watch>,
        assignment: &mut Assignment,
        satisfying: u8,
    ) -> Option<ClauseId> {
        let mut at = 0;
        while let Some(&Watch { blocker, clause }) = watches.get(at) {
            if assignment.value(blocker) as u8 & satisfying != 0 {
                at += 1;
                continue;
            }
            let start = clause.0 as usize + 1;
            let length = self.cells[start - 1].index();
            let (watched, rest) = self.cells[start..start + length].split_at_mut(2);
            let other = Literal(watched[0].0 ^ watched[1].0 ^ falsified.0);
            let other_value = assignment.value(other);
            if other_value as u8 & satisfying != 0 {
                watches[at].blocker = other;
                at += 1;
                continue;
            }
            match rest.iter_mut().find(|literal| assignment.value(**literal) != Value::False) {
                Some(slot) => {
                    let replacement = std::mem::replace(slot, falsified);
                    watched[0] = other;
                    watched[1] = replacement;
                    self.watches[replacement.index()].push(Watch { blocker: other, clause });
                    watches.swap_remove(at);
                }
                None if other_value == Value::False => return Some(clause),
                None => {
                    assignment.assign(other, Some(clause));
                    at += 1;
                }
            }
        }
        None
    }
}
