//! Emerson-Lei acceptance: any positive combination of "infinitely often" and "finitely often".
//!
//! Parity conditions nest thousands deep, and conditions are copied, printed and dropped on the
//! caller's thread. So nothing here recurses: every walk keeps its stack on the heap.

use std::fmt;
use std::ops::Deref;

use itertools::Itertools;
use smallvec::SmallVec;

use crate::base::bits::Marks;
use crate::base::ids::{Id, Mark};

/// A condition on the marks that a run meets infinitely often.
#[derive(Clone, PartialEq, Eq)]
pub enum Acceptance {
    Inf(Mark),
    Fin(Mark),
    All(Members),
    Any(Members),
}

use Acceptance::{All, Any, Fin, Inf};

/// The operands of a conjunction or disjunction.
#[derive(Debug, Default)]
pub struct Members(Vec<Acceptance>);

/// One way to accept: avoid every `fin` mark and meet every `inf` mark.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Term {
    pub fin: Marks,
    pub inf: Marks,
}

/// The junctions that a walk is inside of. Shallow conditions need no allocation.
type Stack<T> = SmallVec<[T; 4]>;

impl Default for Acceptance {
    fn default() -> Self {
        Self::TRUE
    }
}

impl Acceptance {
    pub const TRUE: Self = All(Members(Vec::new()));
    pub const FALSE: Self = Any(Members(Vec::new()));

    /// The condition that every run meets, or none.
    pub fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    /// The conjunction, flattened and with constants removed.
    pub fn all(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::join(true, conditions)
    }

    /// The disjunction, flattened and with constants removed.
    pub fn any(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::join(false, conditions)
    }

    fn join(is_conjunction: bool, conditions: impl IntoIterator<Item = Self>) -> Self {
        let mut members = Members::default();
        for condition in conditions {
            match (condition, is_conjunction) {
                (All(more), true) | (Any(more), false) if members.is_empty() => members = more,
                (All(more), true) | (Any(more), false) => members.0.extend(more),
                (All(none) | Any(none), _) if none.is_empty() => {
                    return Self::constant(!is_conjunction);
                }
                (other, _) => members.0.push(other),
            }
        }
        match members.len() {
            1 => members.0.swap_remove(0),
            _ => Self::junction(is_conjunction, members),
        }
    }

    /// A conjunction or disjunction of exactly these members.
    fn junction(is_conjunction: bool, members: Members) -> Self {
        if is_conjunction { All(members) } else { Any(members) }
    }

    /// The direct subconditions. `Inf` and `Fin` have none.
    fn members(&self) -> &[Self] {
        match self {
            All(members) | Any(members) => members,
            Inf(_) | Fin(_) => &[],
        }
    }

    /// Computes a value bottom-up, from left to right. `join` is told whether it has a conjunction.
    pub fn reduce<T>(
        &self,
        mut atom: impl FnMut(&Self) -> T,
        mut join: impl FnMut(bool, Vec<T>) -> T,
    ) -> T {
        // Each junction above the current condition, with the values of its earlier members.
        let mut above = Stack::<(&Self, Vec<T>)>::new();
        let mut current = self;
        let mut values = Vec::with_capacity(self.members().len());
        loop {
            if let Some(member) = current.members().get(values.len()) {
                if matches!(member, Inf(_) | Fin(_)) {
                    values.push(atom(member));
                } else {
                    above.push((current, values));
                    current = member;
                    values = Vec::with_capacity(member.members().len());
                }
                continue;
            }
            let value = match current {
                Inf(_) | Fin(_) => atom(current),
                _ => join(matches!(current, All(_)), values),
            };
            let Some(parent) = above.pop() else { return value };
            (current, values) = parent;
            values.push(value);
        }
    }

    /// Whether a run that meets exactly these marks infinitely often is accepted.
    pub fn holds(&self, marks: &Marks) -> bool {
        // A junction goes on while its members have its neutral value, and has that of the last.
        let mut open = Stack::new();
        let mut current = self;
        loop {
            let value = match current {
                Inf(mark) => marks.contains(*mark),
                Fin(mark) => !marks.contains(*mark),
                All(members) | Any(members) => {
                    let neutral = matches!(current, All(_));
                    open.push((neutral, members.iter()));
                    neutral
                }
            };
            current = loop {
                let Some((neutral, rest)) = open.last_mut() else { return value };
                match rest.next() {
                    Some(member) if value == *neutral => break member,
                    _ => open.pop(),
                };
            };
        }
    }

    /// Replaces each `Inf` and `Fin`, and simplifies.
    pub fn rewritten(&self, replace: &impl Fn(&Self) -> Self) -> Self {
        self.reduce(replace, Self::join)
    }

    /// The condition for runs of which `recurs` knows whether they meet a mark infinitely often.
    pub fn given(&self, recurs: impl Fn(Mark) -> Option<bool>) -> Self {
        self.rewritten(&|atom| match *atom {
            Inf(mark) => recurs(mark).map_or(Inf(mark), Self::constant),
            Fin(mark) => recurs(mark).map_or(Fin(mark), |recurs| Self::constant(!recurs)),
            _ => atom.clone(),
        })
    }

    /// The condition on a subgraph with `some` marks on some edge and `every` on all edges.
    pub fn within(&self, some: &Marks, every: &Marks) -> Self {
        self.given(|mark| {
            (!some.contains(mark) || every.contains(mark)).then(|| some.contains(mark))
        })
    }

    /// The same condition with every mark raised by `offset`.
    pub fn shifted(&self, offset: usize) -> Self {
        self.rewritten(&|atom| match *atom {
            Inf(mark) => Inf(Mark::at(mark.index() + offset)),
            Fin(mark) => Fin(Mark::at(mark.index() + offset)),
            _ => atom.clone(),
        })
    }

    /// The condition that holds exactly where this one does not.
    pub fn negated(&self) -> Self {
        let opposite = |atom: &Self| match *atom {
            Inf(mark) => Fin(mark),
            Fin(mark) => Inf(mark),
            _ => atom.clone(),
        };
        self.reduce(opposite, |is_all, members| Self::junction(!is_all, Members(members)))
    }

    /// The members of a conjunction, or else the condition itself.
    pub fn conjuncts(&self) -> &[Self] {
        if let All(members) = self { members } else { std::slice::from_ref(self) }
    }

    /// The marks that occur under `Fin` and under `Inf`.
    pub fn mentioned(&self) -> Term {
        Term::of_atoms(self.subconditions())
    }

    /// The marks that the top-level conjunction forbids and requires outright.
    pub fn demanded(&self) -> Term {
        Term::of_atoms(self.conjuncts())
    }

    /// One more than the highest mark.
    pub fn mark_count(&self) -> usize {
        let Term { fin, inf } = self.mentioned();
        fin.union(&inf).iter().last().map_or(0, |mark| mark.index() + 1)
    }

    /// The condition and all that it is made of, each before its members.
    fn subconditions(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let condition = pending.pop()?;
            pending.extend(condition.members());
            Some(condition)
        })
    }

    /// Whether the two are equal, but for what their members are.
    fn has_same_root(&self, other: &Self) -> bool {
        match (self, other) {
            (Inf(own), Inf(other)) | (Fin(own), Fin(other)) => own == other,
            (All(own), All(other)) | (Any(own), Any(other)) => own.len() == other.len(),
            _ => false,
        }
    }

    /// The disjunctive normal form, unless multiplying out gives more than `limit` terms.
    pub fn terms(&self, limit: usize) -> Option<Vec<Term>> {
        let join = |is_conjunction, members: Vec<Option<Vec<Term>>>| {
            let mut terms = if is_conjunction { vec![Term::default()] } else { Vec::new() };
            for more in members {
                if is_conjunction {
                    terms = Term::products(&terms, &more?, limit)?;
                } else {
                    terms.extend(more?);
                }
            }
            Some(terms)
        };
        self.reduce(|atom| Some(vec![Term::of_atoms([atom])]), join)
    }

    /// The condition in HOA's syntax, with `name` spelling the marks.
    pub fn spelt(&self, name: &impl Fn(Mark) -> String) -> String {
        let atom = |atom: &Self| match *atom {
            Fin(mark) => format!("Fin({})", name(mark)),
            Inf(mark) => format!("Inf({})", name(mark)),
            _ => String::new(),
        };
        // Every junction gets brackets, and the outermost loses them again.
        let text = self.reduce(atom, |is_conjunction, members| match is_conjunction {
            true if members.is_empty() => "(t)".into(),
            false if members.is_empty() => "(f)".into(),
            true => format!("({})", members.join(" & ")),
            false => format!("({})", members.join(" | ")),
        });
        if text.starts_with('(') { text[1..text.len() - 1].into() } else { text }
    }
}

impl fmt::Display for Acceptance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spelt(&|mark| mark.to_string()))
    }
}

impl fmt::Debug for Acceptance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Deref for Members {
    type Target = [Acceptance];

    fn deref(&self) -> &[Acceptance] {
        &self.0
    }
}

impl IntoIterator for Members {
    type Item = Acceptance;
    type IntoIter = std::vec::IntoIter<Acceptance>;

    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(&mut self.0).into_iter()
    }
}

impl<'a> IntoIterator for &'a Members {
    type Item = &'a Acceptance;
    type IntoIter = std::slice::Iter<'a, Acceptance>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl Clone for Members {
    fn clone(&self) -> Self {
        let junction = |is_all, members| Acceptance::junction(is_all, Self(members));
        Self(self.iter().map(|member| member.reduce(Acceptance::clone, junction)).collect())
    }
}

impl PartialEq for Members {
    fn eq(&self, other: &Self) -> bool {
        let own = self.iter().flat_map(Acceptance::subconditions);
        let others = other.iter().flat_map(Acceptance::subconditions);
        self.len() == other.len() && own.zip(others).all(|(own, other)| own.has_same_root(other))
    }
}

impl Eq for Members {}

impl Drop for Members {
    /// Empties each junction before it is dropped.
    fn drop(&mut self) {
        while let Some(member) = self.0.pop() {
            if let All(mut inner) | Any(mut inner) = member {
                self.0.append(&mut inner.0);
            }
        }
    }
}

impl Term {
    /// The marks of those conditions that are `Inf` or `Fin`.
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

    /// The satisfiable conjunctions of a term from each side, unless they may exceed `limit`.
    fn products(left: &[Self], right: &[Self], limit: usize) -> Option<Vec<Self>> {
        if left.len().min(right.len()) > 1 && left.len() * right.len() > limit {
            return None;
        }
        let both =
            |(a, b): (&Self, &Self)| Self { fin: a.fin.union(&b.fin), inf: a.inf.union(&b.inf) };
        let products = left.iter().cartesian_product(right).map(both);
        Some(products.filter(|term| !term.fin.meets(&term.inf)).collect())
    }

    /// The term as a conjunction.
    pub fn condition(&self) -> Acceptance {
        Acceptance::all(self.fin.iter().map(Fin).chain(self.inf.iter().map(Inf)))
    }
}
