//! Sets of small numbers: marks, states, true propositions, latches.

use std::marker::PhantomData;

use smallvec::SmallVec;

use super::ids::{Id, Mark, Variable};

/// A set of plain numbers.
pub type Bits = IdSet<u32>;

/// The variables that are true at one step. The others are false.
pub type Letter = IdSet<Variable>;

/// A set of acceptance marks.
pub type Marks = IdSet<Mark>;

/// A set of ids, one bit each.
///
/// It holds no trailing zero words, so that equal sets compare and hash alike.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct IdSet<I>(SmallVec<[u64; 2]>, PhantomData<I>);

impl<I: Id> IdSet<I> {
    /// The set with just this member.
    pub fn single(member: I) -> Self {
        Self::from_iter([member])
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// An estimate of the memory this set takes.
    pub fn bytes(&self) -> usize {
        24 + 8 * self.0.len()
    }

    /// Whether this is a member.
    #[inline]
    pub fn contains(&self, member: I) -> bool {
        self.0.get(member.index() / 64).is_some_and(|word| word >> (member.raw() % 64) & 1 == 1)
    }

    /// Adds a member.
    pub fn insert(&mut self, member: I) {
        let word = member.index() / 64;
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (member.raw() % 64);
    }

    /// Takes a member out, if it is there.
    pub fn remove(&mut self, member: I) {
        if let Some(word) = self.0.get_mut(member.index() / 64) {
            *word &= !(1 << (member.raw() % 64));
            self.trim();
        }
    }

    /// Adds the member or takes it out.
    pub fn set(&mut self, member: I, is_in: bool) {
        if is_in { self.insert(member) } else { self.remove(member) }
    }

    /// Adds the members of another set.
    pub fn add_all(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        for (word, more) in self.0.iter_mut().zip(&other.0) {
            *word |= more;
        }
    }

    /// The members of either set.
    pub fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.add_all(other);
        union
    }

    /// The members of both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let words = self.0.iter().zip(&other.0).map(|(a, b)| a & b);
        let mut common = Self(words.collect(), PhantomData);
        common.trim();
        common
    }

    /// The members that `other` lacks.
    pub fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        for (word, gone) in rest.0.iter_mut().zip(&other.0) {
            *word &= !gone;
        }
        rest.trim();
        rest
    }

    /// Whether the sets have a member in common.
    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    /// Whether `other` has every member of this set.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.len() <= other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    /// The members in rising order.
    pub fn iter(&self) -> impl Iterator<Item = I> + Clone + '_ {
        let words = self.0.iter().zip(0u32..);
        words.flat_map(|(&word, at)| ones(word).map(move |bit| I::from_raw(64 * at + bit)))
    }

    /// The same numbers as ids of another kind.
    pub fn cast<Other: Id>(self) -> IdSet<Other> {
        IdSet(self.0, PhantomData)
    }

    /// Restores the invariant.
    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<Members: IntoIterator<Item = I>>(members: Members) -> Self {
        let mut set = Self::default();
        for member in members {
            set.insert(member);
        }
        set
    }
}

/// The positions of the set bits of `word`, lowest first.
pub fn ones(mut word: u64) -> impl Iterator<Item = u32> + Clone {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(bit)
    })
}

/// How many bits it takes to write every number up to `largest`.
pub fn width_of(largest: usize) -> u32 {
    usize::BITS - largest.leading_zeros()
}
