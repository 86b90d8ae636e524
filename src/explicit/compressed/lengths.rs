//! How long a lasso of some size can be, and so how small a lasso of some length.
//!
//! With `b` digits in all exponents together, a letter is repeated at most 2^b - 1 times. Unless
//! the whole lasso is a single power, some letter is outside the power with the most digits, and
//! the lasso is longest if that letter is written just once.

use crate::model::problem::Problem;

/// What is known of the least description of a problem's lassos.
#[derive(Clone, Copy, Debug)]
pub struct LengthBound {
    /// It has at least so many letters, and at least one.
    pub letters: usize,
    /// Whether it can be a single power, with no stem.
    pub may_be_one_power: bool,
}

impl LengthBound {
    /// What the kinds of the parts tell. Only a closed part needs a power around the whole cycle.
    pub fn of(problem: &Problem) -> Self {
        Self { letters: 1, may_be_one_power: problem.parts.iter().any(|part| part.closed) }
    }

    /// No such description of at most this size stands for a longer lasso. It saturates.
    pub fn longest(&self, size: usize) -> usize {
        let Some(most_digits) = size.checked_sub(self.letters) else { return 0 };
        let unrepeated = usize::from(!self.may_be_one_power);
        let length_with = |digits: usize| {
            let repeats =
                if digits < usize::BITS as usize { (1 << digits) - 1 } else { usize::MAX };
            (size - digits - unrepeated).saturating_mul(repeats).saturating_add(unrepeated)
        };
        (0..=most_digits.min(usize::BITS as usize)).map(length_with).fold(size, usize::max)
    }

    /// No such description of a lasso with at least this length is smaller.
    pub fn least_size(&self, length: usize) -> usize {
        (1..).find(|&size| self.longest(size) >= length).unwrap_or(1)
    }
}

#[cfg(test)]
mod tests {
    use super::LengthBound;

    #[test]
    fn the_longest_lassos_are_those_of_the_best_descriptions() {
        // The longest word of each size, and the longest that is more than one power.
        let mut any = vec![0, 1];
        let mut several_items = vec![0, 1];
        for size in 2..20usize {
            let joined = (1..size).map(|left| any[left] + any[size - left]).max().unwrap();
            let power = (2..size).map(|digits| any[size - digits] * ((1 << digits) - 1)).max();
            several_items.push(joined);
            any.push(joined.max(power.unwrap_or(0)));
        }
        for (may_be_one_power, expected) in [(true, any), (false, several_items)] {
            let bound = LengthBound { letters: 1, may_be_one_power };
            assert_eq!((0..20).map(|size| bound.longest(size)).collect::<Vec<_>>(), expected);
            assert_eq!(bound.least_size(expected[17]), 17);
            assert_eq!(bound.least_size(expected[17] + 1), 18);
            assert_eq!(bound.longest(100_000), usize::MAX);
        }
    }
}
