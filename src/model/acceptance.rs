//! Emerson-Lei acceptance: any positive combination of "infinitely often" and "finitely often".

use std::fmt;

use itertools::Itertools;

use crate::base::bits::Bits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Acceptance {
    Inf(u32),
    Fin(u32),
    All(Vec<Acceptance>),
    Any(Vec<Acceptance>),
}

use Acceptance::{All, Any, Fin, Inf};

/// One way to accept: avoid every `fin` mark and meet every `inf` mark.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Term {
    pub fin: Bits,
    pub inf: Bits,
}

impl Default for Acceptance {
    fn default() -> Self {
        Self::TRUE
    }
}

impl Acceptance {
    pub const TRUE: Self = All(Vec::new());
    pub const FALSE: Self = Any(Vec::new());

    pub fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn all(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::join(true, conditions)
    }

    pub fn any(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::join(false, conditions)
    }

    fn join(conjunction: bool, conditions: impl IntoIterator<Item = Self>) -> Self {
        let mut members = Vec::new();
        for condition in conditions {
            match (condition, conjunction) {
                (All(more), true) | (Any(more), false) if members.is_empty() => members = more,
                (All(more), true) | (Any(more), false) => members.extend(more),
                (All(none) | Any(none), _) if none.is_empty() => {
                    return Self::constant(!conjunction);
                }
                (other, _) => members.push(other),
            }
        }
        match members.len() {
            1 => members.swap_remove(0),
            _ if conjunction => All(members),
            _ => Any(members),
        }
    }

    /// Whether a run that meets exactly these marks infinitely often is accepted.
    pub fn holds(&self, marks: &Bits) -> bool {
        match self {
            Inf(mark) => marks.contains(*mark),
            Fin(mark) => !marks.contains(*mark),
            All(members) => members.iter().all(|member| member.holds(marks)),
            Any(members) => members.iter().any(|member| member.holds(marks)),
        }
    }

    /// Replaces each `Inf` and `Fin`, and simplifies.
    pub fn rewritten(&self, replace: &impl Fn(&Self) -> Self) -> Self {
        match self {
            All(members) => Self::all(members.iter().map(|member| member.rewritten(replace))),
            Any(members) => Self::any(members.iter().map(|member| member.rewritten(replace))),
            atom => replace(atom),
        }
    }

    /// The condition for runs of which `recurs` knows whether they meet a mark infinitely often.
    pub fn given(&self, recurs: impl Fn(u32) -> Option<bool>) -> Self {
        self.rewritten(&|atom| match *atom {
            Inf(mark) => recurs(mark).map_or(Inf(mark), Self::constant),
            Fin(mark) => recurs(mark).map_or(Fin(mark), |recurs| Self::constant(!recurs)),
            _ => atom.clone(),
        })
    }

    /// The condition on a subgraph with `some` marks on some edge and `every` on all edges.
    pub fn within(&self, some: &Bits, every: &Bits) -> Self {
        self.given(|mark| {
            (!some.contains(mark) || every.contains(mark)).then(|| some.contains(mark))
        })
    }

    pub fn shifted(&self, offset: u32) -> Self {
        self.rewritten(&|atom| match *atom {
            Inf(mark) => Inf(mark + offset),
            Fin(mark) => Fin(mark + offset),
            _ => atom.clone(),
        })
    }

    pub fn negated(&self) -> Self {
        match self {
            Inf(mark) => Fin(*mark),
            Fin(mark) => Inf(*mark),
            All(members) => Any(members.iter().map(Self::negated).collect()),
            Any(members) => All(members.iter().map(Self::negated).collect()),
        }
    }

    pub fn conjuncts(&self) -> &[Self] {
        if let All(members) = self { members } else { std::slice::from_ref(self) }
    }

    /// The marks that occur under `Fin` and under `Inf`.
    pub fn mentioned(&self) -> Term {
        Term::of_atoms(self.atoms())
    }

    /// The marks that the top-level conjunction forbids and requires outright.
    pub fn demanded(&self) -> Term {
        Term::of_atoms(self.conjuncts())
    }

    /// One more than the highest mark.
    pub fn mark_count(&self) -> u32 {
        let Term { fin, inf } = self.mentioned();
        fin.union(&inf).iter().last().map_or(0, |mark| mark + 1)
    }

    fn atoms(&self) -> Vec<&Self> {
        let (mut atoms, mut pending) = (Vec::new(), vec![self]);
        while let Some(condition) = pending.pop() {
            match condition {
                All(members) | Any(members) => pending.extend(members),
                atom => atoms.push(atom),
            }
        }
        atoms
    }

    /// The disjunctive normal form, unless multiplying out gives more than `limit` terms.
    pub fn terms(&self, limit: usize) -> Option<Vec<Term>> {
        match self {
            Any(members) => members
                .iter()
                .map(|member| member.terms(limit))
                .collect::<Option<Vec<_>>>()
                .map(|terms| terms.concat()),
            All(members) => members.iter().try_fold(vec![Term::default()], |terms, member| {
                let more = member.terms(limit)?;
                if terms.len().min(more.len()) > 1 && terms.len() * more.len() > limit {
                    return None;
                }
                let joined = terms
                    .iter()
                    .cartesian_product(&more)
                    .map(|(a, b)| Term { fin: a.fin.union(&b.fin), inf: a.inf.union(&b.inf) });
                Some(joined.filter(|term| !term.fin.meets(&term.inf)).collect())
            }),
            atom => Some(vec![Term::of_atoms([atom])]),
        }
    }
}

impl Term {
    fn of_atoms<'a>(conditions: impl IntoIterator<Item = &'a Acceptance>) -> Self {
        let mut term = Self::default();
        for condition in conditions {
            match *condition {
                Fin(mark) => term.fin.insert(mark),
                Inf(mark) => term.inf.insert(mark),
                _ => {}
            }
        }
        term
    }

    pub fn condition(&self) -> Acceptance {
        Acceptance::all(self.fin.iter().map(Fin).chain(self.inf.iter().map(Inf)))
    }
}

impl Acceptance {
    /// The condition in HOA's syntax, with `name` spelling the marks.
    pub fn spelt(&self, name: &impl Fn(u32) -> String) -> String {
        let member = |member: &Self| match member {
            All(_) | Any(_) => format!("({})", member.spelt(name)),
            atom => atom.spelt(name),
        };
        match self {
            Inf(mark) => format!("Inf({})", name(*mark)),
            Fin(mark) => format!("Fin({})", name(*mark)),
            All(members) if members.is_empty() => "t".into(),
            Any(members) if members.is_empty() => "f".into(),
            All(members) => members.iter().map(member).join(" & "),
            Any(members) => members.iter().map(member).join(" | "),
        }
    }
}

impl fmt::Display for Acceptance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spelt(&|mark| mark.to_string()))
    }
}
