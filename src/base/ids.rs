//! Numbers that say what they count, and the vectors and numberings that they index.
//!
//! An id is a `u32` inside. Giving each kind its own type keeps a state from being taken for an
//! edge, and puts the casts to and from `usize` in this one file.

use std::fmt::{self, Debug};
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

use indexmap::{Equivalent, IndexSet};
use rustc_hash::FxBuildHasher;

/// A position in a list of things of one kind. Declare one with [`id!`].
pub trait Id: Copy + Default + Ord + Hash + Debug {
    /// The id with this number.
    fn from_raw(number: u32) -> Self;

    /// Its number.
    fn raw(self) -> u32;

    /// The id of the item at `index`. The limits on memory keep every list below 2³² items.
    #[inline]
    fn at(index: usize) -> Self {
        debug_assert!(u32::try_from(index).is_ok());
        Self::from_raw(index as u32)
    }

    /// Its position in the list.
    #[inline]
    fn index(self) -> usize {
        self.raw() as usize
    }

    /// The id after this one.
    #[inline]
    fn following(self) -> Self {
        Self::from_raw(self.raw() + 1)
    }

    /// The first `count` ids.
    fn first(count: usize) -> IdRange<Self> {
        IdRange::new(0..count)
    }
}

/// For lists whose items have no type of their own.
impl Id for u32 {
    #[inline]
    fn from_raw(number: u32) -> Self {
        number
    }

    #[inline]
    fn raw(self) -> u32 {
        self
    }
}

/// Declares a kind of [`Id`], as in `id! { /** A node. */ pub struct NodeId; }`.
macro_rules! id {
    ($($(#[$attribute:meta])* $visibility:vis struct $name:ident;)+) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);

        impl $crate::base::ids::Id for $name {
            #[inline]
            fn from_raw(number: u32) -> Self {
                Self(number)
            }

            #[inline]
            fn raw(self) -> u32 {
                self.0
            }
        }
    )+};
}
pub(crate) use id;

id! {
    /// A state of an automaton or a graph.
    pub struct State;
    /// An edge of an automaton or a graph. Edges are numbered by their source.
    pub struct EdgeId;
    /// An acceptance mark.
    pub struct Mark;
    /// A Boolean variable of a logic: a proposition, a latch or a hidden choice.
    pub struct Variable;
}

impl State {
    /// The state with the lowest number, where a generated automaton starts.
    pub const FIRST: Self = Self(0);
}

impl Variable {
    /// The variable with the lowest number.
    pub const FIRST: Self = Self(0);

    /// The variable so many places further on.
    pub fn plus(self, offset: impl Id) -> Self {
        Self(self.0 + offset.raw())
    }

    /// How many places it lies past `first`, unless it comes before that.
    pub fn offset_from(self, first: Self) -> Option<u32> {
        self.0.checked_sub(first.0)
    }

    /// So many variables, from this one on.
    pub fn and_following(self, count: usize) -> IdRange<Self> {
        IdRange::new(self.index()..self.index() + count)
    }
}

impl Mark {
    /// The mark with the lowest number, which is the only one of a Büchi condition.
    pub const FIRST: Self = Self(0);
}

/// Its number, as formats write it.
impl fmt::Display for Variable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.0)
    }
}

/// Its number, as formats write it.
impl fmt::Display for Mark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.0)
    }
}

/// Its number, as formats write it.
impl fmt::Display for State {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.0)
    }
}

/// An id or none, in four bytes, for tables with an entry for each state or edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Maybe<I>(u32, PhantomData<I>);

impl<I: Id> Maybe<I> {
    /// No id.
    pub const NONE: Self = Self(u32::MAX, PhantomData);

    /// The id, if there is one.
    #[inline]
    pub fn get(self) -> Option<I> {
        (self.0 != u32::MAX).then(|| I::from_raw(self.0))
    }
}

impl<I: Id> From<I> for Maybe<I> {
    #[inline]
    fn from(id: I) -> Self {
        Self(id.raw(), PhantomData)
    }
}

/// Consecutive ids.
#[derive(Clone, Debug, Default)]
pub struct IdRange<I>(Range<u32>, PhantomData<I>);

impl<I: Id> IdRange<I> {
    /// The ids of the items at these positions.
    #[inline]
    pub fn new(positions: Range<usize>) -> Self {
        Self(u32::at(positions.start)..u32::at(positions.end), PhantomData)
    }

    /// Whether it has no id.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many ids of the range come before this one, if it is one of them.
    pub fn offset_of(&self, id: I) -> Option<u32> {
        self.0.contains(&id.raw()).then(|| id.raw() - self.0.start)
    }
}

impl<I: Id> Iterator for IdRange<I> {
    type Item = I;

    #[inline]
    fn next(&mut self) -> Option<I> {
        self.0.next().map(I::from_raw)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<I: Id> DoubleEndedIterator for IdRange<I> {
    #[inline]
    fn next_back(&mut self) -> Option<I> {
        self.0.next_back().map(I::from_raw)
    }
}

impl<I: Id> ExactSizeIterator for IdRange<I> {}

/// A vector with one item for each id. It dereferences to a slice, but only ids index it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IdVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> IdVec<I, T> {
    /// An empty vector.
    pub fn new() -> Self {
        Vec::new().into()
    }

    /// The same item for each of the first `count` ids.
    pub fn filled(item: T, count: usize) -> Self
    where
        T: Clone,
    {
        vec![item; count].into()
    }

    /// Appends an item, and gives its id.
    #[inline]
    pub fn push(&mut self, item: T) -> I {
        let id = self.next_id();
        self.0.push(item);
        id
    }

    /// The id that the next item will get.
    #[inline]
    pub fn next_id(&self) -> I {
        I::at(self.0.len())
    }

    /// The item of an id that may be past the end.
    #[inline]
    pub fn get(&self, id: I) -> Option<&T> {
        self.0.get(id.index())
    }

    /// All ids, rising.
    pub fn ids(&self) -> IdRange<I> {
        I::first(self.0.len())
    }

    /// Each item with its id.
    pub fn entries(&self) -> impl Iterator<Item = (I, &T)> + Clone {
        self.ids().zip(&self.0)
    }

    /// The plain vector, to resize or filter it.
    pub fn as_vec_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }

    /// The plain vector.
    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<I: Id, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self(items, PhantomData)
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// Gives each distinct value an id, in order of arrival.
#[derive(Clone, Debug)]
pub struct Interner<I, T>(IndexSet<T, FxBuildHasher>, PhantomData<I>);

impl<I: Id, T: Hash + Eq> Interner<I, T> {
    /// The id of `value`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, value: T) -> I {
        I::at(self.0.insert_full(value).0)
    }

    /// Like [`Self::intern`], and also says whether the value was new.
    #[inline]
    pub fn insert(&mut self, value: T) -> (I, bool) {
        let (index, is_new) = self.0.insert_full(value);
        (I::at(index), is_new)
    }

    /// The id of `value`, if it has one.
    #[inline]
    pub fn find<Key: Hash + Equivalent<T> + ?Sized>(&self, value: &Key) -> Option<I> {
        self.0.get_index_of(value).map(I::at)
    }

    /// The value of an id that may be past the end.
    pub fn get(&self, id: I) -> Option<&T> {
        self.0.get_index(id.index())
    }

    /// How many values there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The values, in order of their ids.
    pub fn values(&self) -> impl Iterator<Item = &T> + Clone {
        self.0.iter()
    }

    /// The values, without the means to look one up.
    pub fn into_values(self) -> IdVec<I, T> {
        self.0.into_iter().collect()
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self(IndexSet::default(), PhantomData)
    }
}

impl<I, T: Hash + Eq> FromIterator<T> for Interner<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Self(values.into_iter().collect(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}
