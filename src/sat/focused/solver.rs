//! The search: decisions, learning and restarts, under assumptions and one passing clause.

use super::analysis::Analysis;
use super::assignment::{Assignment, ClauseId, Value};
use super::clauses::Clauses;
use super::literal::{Literal, SolverVariable};
use super::order::Order;
use crate::base::meter::{Meter, Metered};

/// Conflicts before the first restart of a call. Each later one waits half as long again.
const FIRST_RESTART: usize = 100;
/// Learnt clauses before the longer half is first dropped. The limit then grows by a twentieth.
const FIRST_LEARNT_LIMIT: usize = 2_000;
/// The arrays by variable and by literal, and the slack of the watch lists.
const BYTES_PER_VARIABLE: usize = 80;
/// A literal of a clause, with its share of the watches and the slack of their vectors.
const BYTES_PER_CELL: usize = 16;

/// A solver that assigns only the variables in its focus.
///
/// "Unsatisfiable" is always true of all clauses. "Satisfiable" is true of those that lie wholly in
/// the focus, and the caller chooses the focus so that such a model extends to the rest.
pub struct FocusedSolver {
    assignment: Assignment,
    clauses: Clauses,
    order: Order,
    analysis: Analysis,
    given: Vec<ClauseId>,
    learnt: Vec<ClauseId>,
    /// The clause of this call, and what was learnt from it.
    passing: Vec<ClauseId>,
    learnt_limit: usize,
    /// How many variables at the start of the focus stay in it.
    pinned: usize,
    /// Whether the given clauses alone cannot hold.
    is_contradictory: bool,
    /// The assumptions that the last refutation needed, sorted.
    core: Vec<Literal>,
    buffer: Vec<Literal>,
    variables: usize,
    meter: Meter,
    booked_bytes: usize,
}

impl FocusedSolver {
    /// A solver with no clauses, and only the reserved variables.
    pub fn new(meter: &Meter) -> Self {
        let mut solver = Self {
            assignment: Assignment::default(),
            clauses: Clauses::default(),
            order: Order::default(),
            analysis: Analysis::default(),
            given: Vec::new(),
            learnt: Vec::new(),
            passing: Vec::new(),
            learnt_limit: FIRST_LEARNT_LIMIT,
            pinned: 0,
            is_contradictory: false,
            core: Vec::new(),
            buffer: Vec::new(),
            variables: 0,
            meter: meter.clone(),
            booked_bytes: 0,
        };
        solver.grow(SolverVariable::RESERVED);
        solver.include(SolverVariable::CONSTANT);
        solver.include(SolverVariable::ACTIVATION);
        solver.pin();
        solver.add_clause([Literal::TRUE]);
        solver
    }

    /// Makes sure that there are this many variables. New ones are outside the focus.
    pub fn grow(&mut self, variables: usize) {
        if variables > self.variables {
            self.clauses.visits += variables - self.variables;
            self.variables = variables;
            self.assignment.grow(variables);
            self.clauses.grow(variables);
            self.order.grow(variables);
            self.analysis.grow(variables);
        }
    }

    /// Whether a model gives the variable a value.
    #[inline]
    pub fn is_in_focus(&self, variable: SolverVariable) -> bool {
        self.assignment.is_in_focus(variable)
    }

    /// The variables in the focus, in the order in which they came.
    pub fn focus(&self) -> &[SolverVariable] {
        &self.assignment.focus
    }

    /// Adds a variable that is not in the focus to it.
    #[inline]
    pub fn include(&mut self, variable: SolverVariable) {
        self.clauses.visits += 4;
        self.assignment.include(variable);
        self.order.offer(variable);
    }

    /// Keeps all that is in the focus now in it for good.
    pub fn pin(&mut self) {
        self.pinned = self.assignment.focus.len();
    }

    /// Takes all but the pinned variables out of the focus.
    pub fn narrow(&mut self) {
        self.end_call();
        self.assignment.narrow(self.pinned);
    }

    /// Adds a clause for good. No variable may come twice in it.
    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.end_call();
        if let Some(clause) = self.attach(literals) {
            self.given.push(clause);
        }
    }

    /// Whether the clauses can hold with the assumptions and, for this call only, with `passing`.
    /// The variables of both must be in the focus.
    pub fn solve(&mut self, assumptions: &[Literal], passing: Option<&[Literal]>) -> Metered<bool> {
        self.end_call();
        self.core.clear();
        self.order.rewind();
        self.tidy();
        let active = SolverVariable::ACTIVATION.is(true);
        if let Some(literals) = passing {
            let clause = self.attach(literals.iter().copied().chain([!active]));
            self.passing.extend(clause);
        }
        let answer = self.search(assumptions);
        self.account()?;
        answer
    }

    /// Whether the literal is true in the model of the last call. Outside the focus, it may be that
    /// neither it nor its negation is.
    #[inline]
    pub fn holds(&self, literal: Literal) -> bool {
        self.assignment.value(literal) == Value::True
    }

    /// Whether the refutation of the last call needed this assumption.
    pub fn needed(&self, assumption: Literal) -> bool {
        self.core.binary_search(&assumption).is_ok()
    }

    /// At level 0, stores a clause, unless it is satisfied or has at most one literal left.
    fn attach(&mut self, literals: impl IntoIterator<Item = Literal>) -> Option<ClauseId> {
        self.buffer.clear();
        for literal in literals {
            match self.assignment.value(literal) {
                Value::True => return None,
                Value::False => {}
                Value::Open | Value::Outside => self.buffer.push(literal),
            }
        }
        self.clauses.visits += 8 + self.buffer.len();
        match self.buffer[..] {
            [] => self.is_contradictory = true,
            [unit] => {
                self.assignment.assign(unit, None);
                self.is_contradictory |= self.clauses.propagate(&mut self.assignment).is_some();
            }
            _ => return Some(self.clauses.add(&self.buffer)),
        }
        None
    }

    /// Goes back to level 0 and forgets the passing clause with all that follows from it. The
    /// activation variable comes negated only, so nothing follows from its being false.
    fn end_call(&mut self) {
        self.backtrack(0);
        while let Some(clause) = self.passing.pop() {
            self.clauses.remove(clause);
        }
        self.is_contradictory |= self.clauses.propagate(&mut self.assignment).is_some();
        if self.holds(SolverVariable::ACTIVATION.is(false)) {
            self.assignment.forget(SolverVariable::ACTIVATION);
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.assignment.backtrack(level, |variable| self.order.offer(variable));
    }

    /// The first decision is the activation literal, and the next ones are the assumptions.
    fn search(&mut self, assumptions: &[Literal]) -> Metered<bool> {
        let mut conflicts = 0;
        let mut next_restart = FIRST_RESTART;
        while !self.is_contradictory {
            if let Some(conflict) = self.clauses.propagate(&mut self.assignment) {
                self.learn_from(conflict);
                conflicts += 1;
                self.account()?;
                continue;
            }
            if conflicts >= next_restart {
                next_restart += next_restart / 2;
                conflicts = 0;
                self.backtrack(0);
                self.tidy();
            }
            let assumption = match self.assignment.level() {
                0 => Some(SolverVariable::ACTIVATION.is(true)),
                level => assumptions.get(level - 1).copied(),
            };
            let decision = match assumption {
                Some(assumption) => assumption,
                None => match self.order.next(&self.assignment) {
                    Some(variable) => self.assignment.last_phase(variable),
                    None => return Ok(true),
                },
            };
            match self.assignment.value(decision) {
                Value::False => {
                    self.analysis.explain(
                        decision,
                        &self.clauses,
                        &self.assignment,
                        &mut self.core,
                    );
                    self.core.sort_unstable();
                    break;
                }
                Value::True => self.assignment.open_level(),
                Value::Open | Value::Outside => {
                    self.assignment.open_level();
                    self.assignment.assign(decision, None);
                }
            }
        }
        Ok(false)
    }

    /// Learns a clause from the conflict, and jumps back to where it implies a literal.
    fn learn_from(&mut self, conflict: ClauseId) {
        if self.assignment.level() == 0 {
            self.is_contradictory = true;
            return;
        }
        let level = self.analysis.learn(conflict, &self.clauses, &self.assignment, &mut self.order);
        self.order.age();
        self.backtrack(level);
        let literals = &self.analysis.learnt;
        self.clauses.visits += 100 + 4 * literals.len();
        let clause = (literals.len() > 1).then(|| self.clauses.add(literals));
        if literals.contains(&SolverVariable::ACTIVATION.is(false)) {
            self.passing.extend(clause);
        } else {
            self.learnt.extend(clause);
        }
        self.assignment.assign(literals[0], clause);
    }

    /// At level 0, drops the longer half of the learnt clauses if there are too many.
    fn tidy(&mut self) {
        let has_too_many = self.learnt.len() + self.passing.len() > self.learnt_limit;
        if self.is_contradictory || !has_too_many && !self.clauses.is_mostly_waste() {
            return;
        }
        if has_too_many {
            // The clause that the caller gave is the first of the passing ones.
            for (list, spared) in [(&mut self.learnt, 0), (&mut self.passing, 1)] {
                if let Some(droppable) = list.get_mut(spared..) {
                    droppable.reverse();
                    droppable.sort_by_key(|&clause| self.clauses.literals(clause).len());
                    list.truncate(spared + list.len() / 2);
                }
            }
            self.learnt_limit += self.learnt_limit / 20;
        }
        self.clauses.visits += self.clauses.size() + self.variables;
        let lists = [&mut self.given, &mut self.learnt, &mut self.passing];
        self.clauses.keep_only(lists, &self.assignment);
    }

    /// Books the work and the memory since the last call.
    fn account(&mut self) -> Metered<()> {
        let bytes = BYTES_PER_VARIABLE * self.variables + BYTES_PER_CELL * self.clauses.size();
        if bytes > self.booked_bytes {
            let more = bytes - std::mem::replace(&mut self.booked_bytes, bytes);
            self.meter.hold(more)?;
        }
        self.meter.tick(1 + std::mem::take(&mut self.clauses.visits) / 2)
    }
}

impl Drop for FocusedSolver {
    fn drop(&mut self) {
        self.meter.release(self.booked_bytes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VARIABLES: usize = 10;

    fn random_literals(random: &mut fastrand::Rng, count: usize) -> Vec<Literal> {
        let chosen = random.choose_multiple(0..VARIABLES, count);
        chosen
            .iter()
            .map(|at| SolverVariable::new(SolverVariable::RESERVED + at).is(random.bool()))
            .collect()
    }

    fn is_satisfiable(clauses: &[Vec<Literal>]) -> bool {
        (0..1usize << VARIABLES).any(|row| {
            let holds = |literal: &Literal| {
                let bit = literal.variable().index() - SolverVariable::RESERVED;
                (row >> bit & 1 == 0) == literal.is_negated()
            };
            clauses.iter().all(|clause| clause.iter().any(holds))
        })
    }

    #[test]
    fn models_and_cores_agree_with_truth_tables() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut answers = [0, 0];
        for _ in 0..100 {
            let mut solver = FocusedSolver::new(&Meter::new(usize::MAX, |_| true));
            solver.learnt_limit = 3;
            solver.grow(SolverVariable::RESERVED + VARIABLES);
            for index in 0..VARIABLES {
                solver.include(SolverVariable::new(SolverVariable::RESERVED + index));
            }
            let mut given = Vec::new();
            for round in 0..50 {
                let clause = random_literals(&mut random, 3);
                solver.add_clause(clause.iter().copied());
                given.push(clause);
                let assumptions = random_literals(&mut random, round % 4);
                let passing = random_literals(&mut random, 1 + round % 3);
                let with_units = |units: &[Literal]| {
                    let units = units.iter().map(|&unit| vec![unit]);
                    given.iter().cloned().chain([passing.clone()]).chain(units).collect::<Vec<_>>()
                };
                let answer = solver.solve(&assumptions, Some(&passing)).unwrap();
                answers[usize::from(answer)] += 1;
                if answer {
                    let is_true = |clause: &Vec<Literal>| clause.iter().any(|&it| solver.holds(it));
                    assert!(with_units(&assumptions).iter().all(is_true));
                } else {
                    let core: Vec<_> =
                        assumptions.into_iter().filter(|&it| solver.needed(it)).collect();
                    assert!(!is_satisfiable(&with_units(&core)));
                }
            }
        }
        assert!(answers.iter().all(|&count| count > 500), "{answers:?}");
    }
}
