//! Data structures and limits that know nothing of automata.

pub mod bits;
pub mod components;
pub mod error;
pub mod folder;
pub mod index;
pub mod meter;
pub mod stack;
pub mod text;
pub mod watch;

/// A set that numbers its members in order of arrival.
pub type Numbering<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// The number of `value` in `numbering`, which gains it if it is new.
pub fn number<T: std::hash::Hash + Eq>(numbering: &mut Numbering<T>, value: T) -> u32 {
    numbering.insert_full(value).0 as u32
}

/// Like [`number`], but copies the name only if it is new.
pub fn number_name(numbering: &mut Numbering<String>, name: &str) -> u32 {
    match numbering.get_index_of(name) {
        Some(index) => index as u32,
        None => number(numbering, name.to_owned()),
    }
}

/// Items sorted into numbered rows, in two flat arrays.
#[derive(Clone, Debug, Default)]
pub struct Rows<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Rows<T> {
    /// Sorts `(row, item)` pairs by counting; items of one row keep their order.
    pub fn new(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0u32; rows + 2];
        for (row, _) in pairs.clone() {
            starts[row as usize + 2] += 1;
        }
        for row in 2..starts.len() {
            starts[row] += starts[row - 1];
        }
        let mut items = vec![T::default(); starts[rows + 1] as usize];
        for (row, item) in pairs {
            let slot = &mut starts[row as usize + 1];
            items[*slot as usize] = item;
            *slot += 1;
        }
        starts.pop();
        Self { starts, items }
    }

    /// Takes items that are sorted by row already.
    pub fn of_sorted(rows: usize, items: Vec<T>, row_of: impl Fn(&T) -> u32) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        (0..).zip(&items).for_each(|(index, item)| starts.resize(row_of(item) as usize + 1, index));
        starts.resize(rows + 1, items.len() as u32);
        Self { starts, items }
    }

    /// Cuts the items into rows of these lengths.
    pub fn of_lengths(items: Vec<T>, lengths: impl Iterator<Item = usize>) -> Self {
        let ends = lengths.scan(0, |end, length| {
            *end += length as u32;
            Some(*end)
        });
        Self { starts: [0].into_iter().chain(ends).collect(), items }
    }

    pub fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Where the row stands in [`Self::items`].
    pub fn span(&self, row: u32) -> std::ops::Range<usize> {
        self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize
    }

    pub fn row(&self, row: u32) -> &[T] {
        &self.items[self.span(row)]
    }

    /// The row that holds the item at `index`.
    pub fn row_of(&self, index: usize) -> u32 {
        self.starts.partition_point(|&start| start as usize <= index) as u32 - 1
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
