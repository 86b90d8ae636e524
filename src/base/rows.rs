//! Lists of lists in two flat arrays, as graphs need them.

use std::marker::PhantomData;
use std::ops::Range;

use super::ids::{Id, IdRange};

/// Items sorted into rows with plain numbers.
pub type Rows<T> = IdRows<u32, T>;

/// Items sorted into rows, one row for each id.
#[derive(Clone, Debug, Default)]
pub struct IdRows<I, T> {
    /// Where each row begins in `items`, and then the number of items.
    starts: Vec<u32>,
    items: Vec<T>,
    row: PhantomData<I>,
}

impl<I: Id, T: Copy + Default> IdRows<I, T> {
    /// Sorts `(row, item)` pairs by counting; items of one row keep their order.
    pub fn new(rows: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self {
        // Counts stand two places to the right. Summing moves them one place back, and filling
        // the rows the other.
        let mut starts = vec![0u32; rows + 2];
        for (row, _) in pairs.clone() {
            starts[row.index() + 2] += 1;
        }
        for row in 2..starts.len() {
            starts[row] += starts[row - 1];
        }
        let mut items = vec![T::default(); starts[rows + 1].index()];
        for (row, item) in pairs {
            let slot = &mut starts[row.index() + 1];
            items[slot.index()] = item;
            *slot += 1;
        }
        starts.pop();
        Self { starts, items, row: PhantomData }
    }

    /// Takes items that are sorted by row already.
    pub fn of_sorted(rows: usize, items: Vec<T>, row_of: impl Fn(&T) -> I) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        for (position, item) in (0..).zip(&items) {
            starts.resize(row_of(item).index() + 1, position);
        }
        starts.resize(rows + 1, u32::at(items.len()));
        Self { starts, items, row: PhantomData }
    }

    /// Cuts the items into rows of these lengths.
    pub fn of_lengths(items: Vec<T>, lengths: impl Iterator<Item = usize>) -> Self {
        let mut starts = vec![0];
        let mut end = 0;
        for length in lengths {
            end += length;
            starts.push(u32::at(end));
        }
        Self { starts, items, row: PhantomData }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// The ids of all rows.
    pub fn ids(&self) -> IdRange<I> {
        I::first(self.len())
    }

    /// Where the row stands in [`Self::items`].
    #[inline]
    pub fn span(&self, row: I) -> Range<usize> {
        self.starts[row.index()].index()..self.starts[row.index() + 1].index()
    }

    /// The items of a row.
    #[inline]
    pub fn row(&self, row: I) -> &[T] {
        &self.items[self.span(row)]
    }

    /// The row that holds the item at `position`.
    pub fn row_of(&self, position: usize) -> I {
        I::at(self.starts.partition_point(|&start| start.index() <= position) - 1)
    }

    /// All items, row after row.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// All items, to change them in place.
    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
