//! Comparisons and choices. Ranges and enumerations mix freely; other sorts must be the same.

use itertools::Itertools;

use super::booleans::Built;
use crate::model::sorts::Sort;
use crate::model::terms::{Operator, Term, Terms};
use crate::words::typing;

impl Terms {
    /// Whether two values are the same. It is [`Term::FALSE`] if their sorts share none.
    pub fn equal(&mut self, left: Term, right: Term) -> Built {
        let sorts = [self.sort(left), self.sort(right)];
        if !typing::are_comparable(sorts[0], sorts[1]) {
            return Err(format!("{} cannot be compared with {}", sorts[0], sorts[1]));
        } else if left == right {
            return Ok(Term::TRUE);
        } else if typing::are_disjoint(sorts[0], sorts[1]) {
            return Ok(Term::FALSE);
        } else if *sorts[0] == Sort::Boolean {
            let differ = self.xor(left, right);
            return Ok(self.not(differ));
        }
        Ok(self.folded(Operator::Equal, &[left.min(right), left.max(right)], Sort::Boolean))
    }

    /// Whether the left number is below the right one. It is a constant if their ranges say so.
    pub fn less(&mut self, left: Term, right: Term) -> Built {
        let [left, right] = self.numbers(left, right)?;
        let [low, high] = [left, right].map(|term| self.bounds(term));
        Ok(if low.1 < high.0 {
            Term::TRUE
        } else if low.0 >= high.1 || left == right {
            Term::FALSE
        } else {
            self.folded(Operator::Less, &[left, right], Sort::Boolean)
        })
    }

    /// Whether the left number is not above the right one.
    pub fn at_most(&mut self, left: Term, right: Term) -> Built {
        let above = self.less(right, left)?;
        Ok(self.not(above))
    }

    /// Whether the term's value is one of `sort`. It is [`Term::TRUE`] if its own sort shows that.
    pub fn fits(&mut self, term: Term, sort: &Sort) -> Built {
        let own = self.sort(term).clone();
        if own == *sort {
            return Ok(Term::TRUE);
        } else if !typing::are_comparable(&own, sort) {
            return Err(format!("a value of type {own} is not one of type {sort}"));
        }
        let (listed, are_misfits) = match (&own, sort) {
            (Sort::Integer { .. }, Sort::Integer { least, greatest }) => {
                let ends = [least, greatest].map(|end| self.integer(end.clone()));
                let within = [self.at_most(ends[0], term)?, self.at_most(term, ends[1])?];
                return Ok(self.all(within));
            }
            (Sort::Integer { .. }, Sort::Enumeration(values)) if typing::values(&own).is_none() => {
                (values.to_vec(), false)
            }
            _ => {
                let values = typing::values(&own).unwrap_or_default().into_iter();
                (values.filter(|value| !sort.contains(value)).collect(), true)
            }
        };
        let mut is_listed = Term::FALSE;
        for value in listed {
            let constant = self.scalar(value);
            let is_this = self.equal(term, constant)?;
            is_listed = self.or(is_listed, is_this);
        }
        Ok(if are_misfits { self.not(is_listed) } else { is_listed })
    }

    /// The value of the first arm whose condition holds, or else `otherwise`. A long chain costs
    /// less as one call than as nested ones.
    pub fn case(&mut self, arms: &[(Term, Term)], mut otherwise: Term) -> Built {
        let mut operands = Vec::with_capacity(2 * arms.len() + 1);
        for &(condition, value) in arms {
            if *self.sort(condition) != Sort::Boolean {
                return Err(format!("a condition must be boolean, not {}", self.sort(condition)));
            } else if condition == Term::TRUE {
                otherwise = value;
                break;
            } else if condition != Term::FALSE {
                operands.extend([condition, value]);
            }
        }
        while operands.last() == Some(&otherwise) {
            operands.truncate(operands.len() - 2);
        }
        if operands.is_empty() {
            return Ok(otherwise);
        }
        let values = operands.iter().skip(1).step_by(2);
        let others = values.filter(|&&value| !self.have_same_sort(value, otherwise));
        let sorts = [&otherwise].into_iter().chain(others).map(|&value| self.sort(value));
        let sort = typing::join(&sorts.collect_vec())?;
        operands.push(otherwise);
        Ok(self.folded(Operator::Case, &operands, sort))
    }

    /// `then` if the condition holds, and else `otherwise`.
    pub fn choose(&mut self, condition: Term, then: Term, otherwise: Term) -> Built {
        self.case(&[(condition, then)], otherwise)
    }
}
