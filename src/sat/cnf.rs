//! Collects clauses, folding constants and sharing equal gates on the way.

use std::ops::Not;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::meter::{Meter, Metered};

/// A literal in DIMACS numbering. Variable 1 is the constant true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(pub(super) i32);

impl Lit {
    pub const TRUE: Self = Self(1);
    pub const FALSE: Self = Self(-1);

    /// The literal or its negation.
    pub fn negated_if(self, negate: bool) -> Self {
        if negate { !self } else { self }
    }

    /// The literal that says that its variable is true.
    pub fn positive(self) -> Self {
        Self(self.0.abs())
    }

    /// Whether it is true or false in every model.
    pub fn is_constant(self) -> bool {
        self.0.abs() == 1
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

/// The value of a literal in a model.
pub type Values<'a> = &'a mut dyn FnMut(Lit) -> bool;

/// A few literals.
pub type Lits = SmallVec<[Lit; 4]>;

/// A formula that grows, and whose clauses move on to a solver.
pub struct Cnf {
    variables: i32,
    clause_count: usize,
    literal_count: usize,
    /// How much of [`Self::solver_bytes`] has been booked.
    booked_bytes: usize,
    /// The clauses not yet given to a solver, each followed by 0.
    literals: Vec<i32>,
    conjunctions: FxHashMap<Lits, Lit>,
    choices: FxHashMap<[Lit; 3], Lit>,
}

impl Default for Cnf {
    fn default() -> Self {
        Self {
            variables: 1,
            clause_count: 1,
            literal_count: 1,
            booked_bytes: 0,
            literals: vec![1, 0],
            conjunctions: FxHashMap::default(),
            choices: FxHashMap::default(),
        }
    }
}

impl Cnf {
    /// The number of variables, the constant included.
    pub fn variable_count(&self) -> usize {
        self.variables as usize
    }

    /// The number of clauses, also of those that a solver has taken.
    pub fn clause_count(&self) -> usize {
        self.clause_count
    }

    /// An estimate of what a solver needs to hold all clauses so far.
    pub fn solver_bytes(&self) -> usize {
        300 * self.variable_count() + 100 * self.clause_count + 12 * self.literal_count
    }

    /// Books the work and the memory of the clauses that were added since the last call.
    pub fn account(&mut self, meter: &Meter) -> Metered<()> {
        let added = self.solver_bytes() - self.booked_bytes;
        self.booked_bytes += added;
        meter.tick(1 + added / 32)?;
        meter.hold(added)
    }

    /// The clauses that no solver has been given yet.
    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        self.literals
            .split_inclusive(|&literal| literal == 0)
            .map(|clause| &clause[..clause.len() - 1])
    }

    /// Drops the clauses that a solver has taken.
    pub(super) fn forget_clauses(&mut self) {
        self.literals.clear();
    }

    /// A new variable.
    pub fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit(self.variables)
    }

    /// Adds a clause, less its false constants, unless it is plainly true.
    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        let start = self.literals.len();
        for literal in literals {
            match literal {
                Lit::TRUE => return self.literals.truncate(start),
                Lit::FALSE => {}
                Lit(number) => self.literals.push(number),
            }
        }
        match self.literals[start..] {
            [] => self.literals.push(Lit::FALSE.0),
            // As in "this guard or its negation".
            [.., a, b] if a == -b => return self.literals.truncate(start),
            _ => {}
        }
        self.literal_count += self.literals.len() - start;
        self.clause_count += 1;
        self.literals.push(0);
    }

    /// The conjunction of the premises implies the disjunction of the conclusions.
    pub fn implies(&mut self, premises: &[Lit], conclusions: impl IntoIterator<Item = Lit>) {
        self.clause(premises.iter().map(|&premise| !premise).chain(conclusions));
    }

    /// Under the premise, the two literals are equal.
    pub fn equal_if(&mut self, premise: Lit, a: Lit, b: Lit) {
        if a != b {
            self.clause([!premise, !a, b]);
            self.clause([!premise, a, !b]);
        }
    }

    /// Sequential encoding: a chain of variables says "one of the literals so far".
    pub fn at_most_one(&mut self, literals: &[Lit]) {
        let Some((&first, rest)) = literals.split_first() else { return };
        let mut earlier = first;
        for (index, &literal) in rest.iter().enumerate() {
            self.clause([!earlier, !literal]);
            if index + 1 < rest.len() {
                let so_far = self.fresh();
                self.clause([!earlier, so_far]);
                self.clause([!literal, so_far]);
                earlier = so_far;
            }
        }
    }

    /// A literal that can be true only if all of these are.
    pub fn only_if_all(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        simplified(literals).unwrap_or_else(|members| {
            let all = self.fresh();
            for &member in &members {
                self.clause([!all, member]);
            }
            all
        })
    }

    /// A literal that can be true only if one of these is.
    pub fn only_if_any(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        !simplified(literals.into_iter().map(Not::not)).unwrap_or_else(|negations| {
            let any = self.fresh();
            self.implies(&negations, [!any]);
            !any
        })
    }

    /// A literal that equals the conjunction.
    pub fn and(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        simplified(literals).unwrap_or_else(|members| {
            if let Some(&known) = self.conjunctions.get(&members) {
                return known;
            }
            let all = self.fresh();
            for &member in &members {
                self.clause([!all, member]);
            }
            self.implies(&members, [all]);
            self.conjunctions.insert(members, all);
            all
        })
    }

    /// A literal that equals `then` if `test` holds, and else `otherwise`.
    pub fn choose(&mut self, test: Lit, then: Lit, otherwise: Lit) -> Lit {
        let reads_test = |branch: Lit| branch.0.abs() == test.0.abs();
        if test.0 < 0 {
            return self.choose(!test, otherwise, then);
        } else if test == Lit::TRUE || then == otherwise {
            return then;
        } else if then.is_constant() || reads_test(then) {
            let high = then == Lit::TRUE || then == test;
            return self.and([!test, otherwise.negated_if(high)]).negated_if(high);
        } else if otherwise.is_constant() || reads_test(otherwise) {
            let high = otherwise == Lit::TRUE || otherwise == !test;
            return self.and([test, then.negated_if(high)]).negated_if(high);
        } else if then.0 < 0 {
            return !self.choose(test, !then, !otherwise);
        } else if let Some(&known) = self.choices.get(&[test, then, otherwise]) {
            return known;
        }
        let chosen = self.fresh();
        self.equal_if(test, chosen, then);
        self.equal_if(!test, chosen, otherwise);
        self.choices.insert([test, then, otherwise], chosen);
        chosen
    }
}

/// The literal that equals a conjunction, or else its distinct members.
fn simplified(literals: impl IntoIterator<Item = Lit>) -> Result<Lit, Lits> {
    let mut members: Lits = literals.into_iter().filter(|&literal| literal != Lit::TRUE).collect();
    members.sort_unstable_by_key(|literal| (literal.0.abs(), literal.0));
    members.dedup();
    match members[..] {
        [] => Ok(Lit::TRUE),
        [only] | [only @ Lit::FALSE, ..] => Ok(only),
        _ if members.windows(2).any(|pair| pair[0] == !pair[1]) => Ok(Lit::FALSE),
        _ => Err(members),
    }
}
