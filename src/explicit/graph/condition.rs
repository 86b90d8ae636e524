//! Acceptance conditions, with the case splits that the searches need.

use crate::base::bits::Marks;
use crate::base::ids::Mark;
use crate::model::acceptance::{Acceptance, Term};

/// Says which sets of marks a run may meet infinitely often.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Condition(Acceptance);

impl From<Acceptance> for Condition {
    fn from(acceptance: Acceptance) -> Self {
        Self(acceptance)
    }
}

impl From<Condition> for Acceptance {
    fn from(condition: Condition) -> Self {
        condition.0
    }
}

impl Condition {
    /// Accepts every run.
    pub const TRUE: Self = Self(Acceptance::TRUE);

    /// Accepts the runs that meet each of these marks infinitely often.
    pub fn all_recur(marks: impl IntoIterator<Item = Mark>) -> Self {
        Self(Acceptance::all(marks.into_iter().map(Acceptance::Inf)))
    }

    /// Accepts the runs that both conditions accept.
    pub fn and(&self, other: &Self) -> Self {
        Self(Acceptance::all([self.0.clone(), other.0.clone()]))
    }

    /// Accepts the runs that this one rejects.
    pub fn negated(&self) -> Self {
        Self(self.0.negated())
    }

    /// The same condition with `offset` added to each mark.
    pub fn shifted(&self, offset: usize) -> Self {
        Self(self.0.shifted(offset))
    }

    /// One more than the highest mark.
    pub fn mark_count(&self) -> usize {
        self.0.mark_count()
    }

    /// Whether it is the constant that accepts nothing.
    pub fn is_false(&self) -> bool {
        self.0 == Acceptance::FALSE
    }

    /// Whether it accepts a run that meets exactly these marks infinitely often.
    pub fn holds(&self, marks: &Marks) -> bool {
        self.0.holds(marks)
    }

    /// The marks that occur under `Inf`.
    pub fn inf_marks(&self) -> Marks {
        self.0.mentioned().inf
    }

    /// The marks that occur under `Fin`. Meeting any other mark can only help.
    pub fn fin_marks(&self) -> Marks {
        self.0.mentioned().fin
    }

    /// All marks that occur.
    pub fn marks(&self) -> Marks {
        let Term { fin, inf } = self.0.mentioned();
        fin.union(&inf)
    }

    /// The marks that the top-level conjunction asks for outright.
    pub fn required(&self) -> Marks {
        self.0.demanded().inf
    }

    /// The condition for runs of which `recurs` knows whether they meet a mark infinitely often.
    pub fn given(&self, recurs: impl Fn(Mark) -> Option<bool>) -> Self {
        Self(self.0.given(recurs))
    }

    /// The condition on a subgraph with `some` marks on some edge and `every` on all edges.
    pub fn within(&self, some: &Marks, every: &Marks) -> Self {
        Self(self.0.within(some, every))
    }

    /// The condition without `Fin`, for runs that may meet any of the `present` marks.
    pub fn fearing(&self, present: &Marks) -> Self {
        Self(self.0.rewritten(&|atom| match *atom {
            Acceptance::Fin(mark) => Acceptance::constant(!present.contains(mark)),
            _ => atom.clone(),
        }))
    }

    /// The terms of the disjunctive normal form, unless multiplying out gives more than `limit`.
    pub fn terms(&self, limit: usize) -> Option<Vec<Self>> {
        Some(self.0.terms(limit)?.iter().map(|term| Self(term.condition())).collect())
    }

    /// The ways in which a subset of the `present` marks can be accepted, where the whole set is
    /// not: each is a nonempty set of marks to avoid, and the condition that is then left.
    ///
    /// Every accepted subset avoids the marks of some way and meets its condition. A disjunction
    /// is split into its members. A conjunction avoids what it forbids outright, or else splits on
    /// one `Fin` mark, which is either avoided or of no help. The ways are made one by one.
    pub fn ways_to_accept(&self, present: &Marks) -> impl Iterator<Item = (Marks, Self)> + use<> {
        let mut pending = vec![self.given(|mark| (!present.contains(mark)).then_some(false)).0];
        std::iter::from_fn(move || {
            while let Some(way) = pending.pop() {
                if let Acceptance::Any(members) = way {
                    pending.extend(members);
                    continue;
                }
                let mut avoided = way.demanded().fin;
                if avoided.is_empty() {
                    let Some(mark) = way.mentioned().fin.iter().next() else { continue };
                    pending.push(way.rewritten(&|atom| match *atom {
                        Acceptance::Fin(other) if other == mark => Acceptance::FALSE,
                        _ => atom.clone(),
                    }));
                    avoided.insert(mark);
                }
                return Some((avoided, Self(way)));
            }
            None
        })
    }
}
