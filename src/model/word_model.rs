//! A system in typed terms, as SMV and BTOR2 files describe one. `words::lowering` gives its bits.

use super::sorts::Sort;
use super::symbols::Kind;
use super::terms::{Operator, Term, Terms, VariableId};

/// Where a variable's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It must be back at its value when a lasso closes.
    State,
    /// Free at each step. The bits of a Boolean or a word are propositions of the letter, named
    /// `x`, or `x[0]`, `x[1]`, … if there are several. Other sorts are hidden like choices.
    Input,
    /// Free at each step, and no part of the letter.
    Choice,
}

/// A variable. It takes the values of its sort and no others.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub role: Role,
    pub sort: Sort,
    /// The first value of a state variable, which reads the state only. `None` leaves it free.
    pub init: Option<Term>,
    /// The next value of a state variable. It may read the next values of others, but not in a
    /// circle. `None` leaves it to the transition constraints.
    ///
    /// The sort of this term may be wider than the variable's. The reader must then have shown
    /// that the value always fits, whatever values the variables have.
    pub next: Option<Term>,
}

/// A Boolean term, with the name that messages give it.
#[derive(Clone, Debug)]
pub struct Condition {
    pub name: String,
    pub term: Term,
}

/// Strong fairness: if `enabled` holds somewhere in the cycle, so does `taken`.
#[derive(Clone, Debug)]
pub struct CompassionTerms {
    pub name: String,
    pub enabled: Term,
    pub taken: Term,
}

/// A term that becomes a symbol. Variables are not shown unless they are listed like this.
#[derive(Clone, Debug)]
pub struct Shown {
    pub name: String,
    pub kind: Kind,
    pub term: Term,
    /// Its position among the states, or among the inputs, of a BTOR2 file.
    pub number: Option<usize>,
    /// Whether a trace shows it without being asked to.
    pub by_default: bool,
}

impl Shown {
    /// A symbol that traces show.
    pub fn new(name: impl Into<String>, kind: Kind, term: Term) -> Self {
        Self { name: name.into(), kind, term, number: None, by_default: true }
    }
}

/// A system with at most one property of its own. The lists mean what those of a
/// [`TransitionSystem`](super::system::TransitionSystem) do.
#[derive(Clone, Debug, Default)]
pub struct WordModel {
    pub terms: Terms,
    pub variables: Vec<Variable>,
    /// They read the state only.
    pub initial: Vec<Condition>,
    pub invariants: Vec<Condition>,
    pub transitions: Vec<Condition>,
    pub justice: Vec<Condition>,
    pub compassion: Vec<CompassionTerms>,
    pub bad: Option<Condition>,
    pub property: Option<usize>,
    /// The atoms of the query, each under its exact text.
    pub atoms: Vec<Condition>,
    pub shown: Vec<Shown>,
}

impl WordModel {
    /// Adds a variable, and gives it with the term for its value. Fails if the sort is too large.
    pub fn declare(
        &mut self,
        name: impl Into<String>,
        role: Role,
        sort: Sort,
    ) -> Result<(VariableId, Term), String> {
        sort.check()?;
        let id = VariableId(self.variables.len());
        let operator = if role == Role::State { Operator::State(id) } else { Operator::Free(id) };
        let term = self.terms.insert(operator, &[], sort.clone());
        self.variables.push(Variable { name: name.into(), role, sort, init: None, next: None });
        Ok((id, term))
    }

    /// The variable, to give it a first or a next value.
    pub fn variable_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.0]
    }
}
