//! Words written with powers, as in `(a^5; b)^6` (Kupferman and Sheinvald-Faragy, Remark 4).

/// A letter, or a description raised to a power.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item<L> {
    Letter(L),
    /// The exponent is at least 2.
    Power(Description<L>, u64),
}

/// A finite word over letters of type `L`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description<L>(pub Vec<Item<L>>);

/// The size of a description of size `base`, repeated once or more, as [`Description::push_power`]
/// writes it.
pub fn power_size(base: usize, exponent: u64) -> usize {
    match (base, exponent) {
        (_, 1) => base,
        (1, 2) => 2,
        _ => base + digits(exponent),
    }
}

/// The number of binary digits.
fn digits(exponent: u64) -> usize {
    (u64::BITS - exponent.leading_zeros()) as usize
}

impl<L> Description<L> {
    /// The word with just this letter.
    pub fn letter(letter: L) -> Self {
        Self(vec![Item::Letter(letter)])
    }

    /// The number of letters written, plus the number of binary digits of each exponent.
    pub fn size(&self) -> usize {
        let size = |item: &Item<L>| match item {
            Item::Letter(_) => 1,
            Item::Power(base, exponent) => base.size() + digits(*exponent),
        };
        self.0.iter().map(size).sum()
    }

    /// The length of the word that it stands for; `u64::MAX` if that is more.
    pub fn expanded_len(&self) -> u64 {
        let length = |item: &Item<L>| match item {
            Item::Letter(_) => 1,
            Item::Power(base, exponent) => base.expanded_len().saturating_mul(*exponent),
        };
        self.0.iter().map(length).fold(0, u64::saturating_add)
    }

    /// The same description over other letters.
    pub fn map<M>(&self, change: &mut impl FnMut(&L) -> M) -> Description<M> {
        let items = self.0.iter().map(|item| match item {
            Item::Letter(letter) => Item::Letter(change(letter)),
            Item::Power(base, exponent) => Item::Power(base.map(change), *exponent),
        });
        Description(items.collect())
    }
}

impl<L: Clone> Description<L> {
    /// Appends `base`, repeated once or more. A letter twice is smaller than its square.
    pub fn push_power(&mut self, base: Self, exponent: u64) {
        match (&base.0[..], exponent) {
            (_, 1) => self.0.extend(base.0),
            ([letter @ Item::Letter(_)], 2) => self.0.extend([letter.clone(), letter.clone()]),
            _ => self.0.push(Item::Power(base, exponent)),
        }
    }

    /// The word that it stands for. Look at [`Self::expanded_len`] first.
    pub fn expanded(&self) -> Vec<L> {
        let mut word = Vec::new();
        for item in &self.0 {
            match item {
                Item::Letter(letter) => word.push(letter.clone()),
                Item::Power(base, exponent) => {
                    let once = base.expanded();
                    for _ in 0..*exponent {
                        word.extend_from_slice(&once);
                    }
                }
            }
        }
        word
    }
}
