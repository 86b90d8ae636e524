//! Makes terms: checks the sorts of the operands, finds that of the result, and folds constants.
//!
//! Every operator is total (see [`Operator`]). A language in which a division by zero or a value
//! out of range is an error builds the condition for that too, and has it refuted.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Zero;

use super::evaluation;
use super::typing;
use crate::model::sorts::{Sort, Value};
use crate::model::terms::{Operator, Term, Terms};

/// A term, or in words why there is none. The caller knows the place.
pub type Built = Result<Term, String>;

/// Constants and Booleans. These cannot fail; `not`, `and`, `or` and `xor` also take words of one
/// sort, and the caller answers for that.
impl Terms {
    /// True or false.
    pub fn boolean(&self, value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }

    /// An integer constant.
    pub fn integer(&mut self, number: impl Into<BigInt>) -> Term {
        self.scalar(Value::number(number))
    }

    /// A symbolic constant.
    pub fn name(&mut self, name: &str) -> Term {
        self.scalar(Value::Name(name.into()))
    }

    /// A number or a name, whose sort has that one value.
    pub fn scalar(&mut self, value: Value) -> Term {
        let sort = Sort::enumeration([value.clone()]);
        self.insert(Operator::Constant(value), &[], sort)
    }

    /// The negation.
    pub fn not(&mut self, term: Term) -> Term {
        match self.operator(term) {
            Operator::Not => self.operands(term)[0],
            _ => self.folded(Operator::Not, &[term], self.sort(term).clone()),
        }
    }

    /// The conjunction.
    pub fn and(&mut self, left: Term, right: Term) -> Term {
        match (left.min(right), left.max(right)) {
            (Term::FALSE, _) => Term::FALSE,
            (first, second) if first == Term::TRUE || first == second => second,
            (first, second) => {
                self.folded(Operator::And, &[first, second], self.sort(left).clone())
            }
        }
    }

    /// The disjunction.
    pub fn or(&mut self, left: Term, right: Term) -> Term {
        match (left.min(right), left.max(right)) {
            (first, second) if first == Term::FALSE || first == second => second,
            (Term::TRUE, _) => Term::TRUE,
            (first, second) => self.folded(Operator::Or, &[first, second], self.sort(left).clone()),
        }
    }

    /// The exclusive or.
    pub fn xor(&mut self, left: Term, right: Term) -> Term {
        match (left.min(right), left.max(right)) {
            (Term::FALSE, other) => other,
            (Term::TRUE, other) => self.not(other),
            (first, second) => {
                self.folded(Operator::Xor, &[first, second], self.sort(left).clone())
            }
        }
    }

    /// The implication.
    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        let refuted = self.not(premise);
        self.or(refuted, conclusion)
    }

    /// The conjunction of any number of Booleans.
    pub fn all(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        terms.into_iter().fold(Term::TRUE, |all, term| self.and(all, term))
    }

    /// The disjunction of any number of Booleans.
    pub fn any(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        terms.into_iter().fold(Term::FALSE, |any, term| self.or(any, term))
    }

    /// Stores a term, or its value if the operands or the sort settle that.
    fn folded(&mut self, operator: Operator, operands: &[Term], sort: Sort) -> Term {
        if let Sort::Integer { least, greatest } = &sort
            && least == greatest
        {
            return self.integer(least.clone());
        }
        // A constant array would be stored in full for each write.
        let is_array = matches!(sort, Sort::Array { .. });
        let values: Option<Vec<_>> = operands.iter().map(|&operand| self.value(operand)).collect();
        let values = values.filter(|_| !is_array);
        match values.and_then(|values| evaluation::apply(self, &operator, operands, &values, &sort))
        {
            Some(value) if sort.is_scalar() => self.scalar(value),
            Some(value) => self.insert(Operator::Constant(value), &[], sort),
            None => self.insert(operator, operands, sort),
        }
    }

    /// Like [`Self::folded`], for a sort that may pass a limit.
    fn checked(&mut self, operator: Operator, operands: &[Term], sort: Sort) -> Built {
        sort.check()?;
        Ok(self.folded(operator, operands, sort))
    }
}

/// Comparisons and choices. Ranges and enumerations mix freely; other sorts must be the same.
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

/// Arithmetic, on two words of one sort or on two integers. An enumeration of numbers is an integer.
impl Terms {
    /// Applies [`Operator::Add`], `Subtract`, `Multiply`, `Divide` or `Remainder`.
    pub fn arithmetic(&mut self, operator: Operator, left: Term, right: Term) -> Built {
        let [left, right] = self.numbers(left, right)?;
        let sort = match self.sort(left) {
            word @ Sort::Word { .. } => word.clone(),
            _ => typing::range(&operator, &self.bounds(left), &self.bounds(right)),
        };
        let commutes = matches!(operator, Operator::Add | Operator::Multiply);
        let operands = if commutes && right < left { [right, left] } else { [left, right] };
        self.checked(operator, &operands, sort)
    }

    /// The number with the other sign.
    pub fn negate(&mut self, term: Term) -> Built {
        let zero = self.zero_like(term)?;
        self.arithmetic(Operator::Subtract, zero, term)
    }

    /// The zero that can be compared with this number.
    pub fn zero_like(&mut self, term: Term) -> Built {
        match *self.sort(term) {
            Sort::Word { width, signed } => self.word(0, width, signed),
            _ => Ok(self.integer(0)),
        }
    }

    /// The number that a Boolean, a word or a member of an enumeration stands for. A name has
    /// none, and gives the least number of the enumeration.
    pub fn as_integer(&mut self, term: Term) -> Built {
        let sort = match self.sort(term) {
            Sort::Integer { .. } => return Ok(term),
            Sort::Boolean => Sort::range(0, 1),
            other => {
                let bounds = other.bounds().ok_or_else(|| format!("{other} is not a number"))?;
                Sort::range(bounds.0, bounds.1)
            }
        };
        self.checked(Operator::Cast, &[term], sort)
    }

    /// A Boolean itself, or whether a number is other than zero.
    pub fn as_boolean(&mut self, term: Term) -> Built {
        if *self.sort(term) == Sort::Boolean {
            return Ok(term);
        } else if let (Operator::Cast, &[inner]) = (self.operator(term), self.operands(term))
            && *self.sort(inner) == Sort::Boolean
        {
            return Ok(inner);
        }
        let zero = self.zero_like(term)?;
        let [number, zero] = self.numbers(term, zero)?;
        let is_zero = self.equal(number, zero)?;
        Ok(self.not(is_zero))
    }

    /// Both as words of one sort, or as integers.
    fn numbers(&mut self, left: Term, right: Term) -> Result<[Term; 2], String> {
        let is_integer = |sort: &Sort| sort.is_scalar() && !sort.has_names();
        match (self.sort(left), self.sort(right)) {
            (word @ Sort::Word { .. }, other) if word == other => Ok([left, right]),
            (first, second) if is_integer(first) && is_integer(second) => {
                Ok([self.as_integer(left)?, self.as_integer(right)?])
            }
            (first, second) => Err(format!(
                "expected two integers or two words of one type, but found {first} and {second}"
            )),
        }
    }

    /// The least and the greatest value of a number.
    fn bounds(&self, term: Term) -> typing::Bounds {
        match self.value(term) {
            Some(Value::Number(number)) => (number.clone(), number.clone()),
            _ => self.sort(term).bounds().unwrap_or_default(),
        }
    }
}

/// Words and arrays.
impl Terms {
    /// The word constant that has the lowest bits of the number.
    pub fn word(&mut self, number: impl Into<BigInt>, width: usize, signed: bool) -> Built {
        let sort = Sort::Word { width, signed };
        sort.check()?;
        let value = Value::Number(sort.wrapped(&number.into()));
        Ok(self.insert(Operator::Constant(value), &[], sort))
    }

    /// The word that has the lowest bits of a Boolean, an integer or a word. So a signed word is
    /// extended with its sign and an unsigned one with zeros, and at the same width the bits stay.
    pub fn as_word(&mut self, term: Term, width: usize, signed: bool) -> Built {
        let sort = Sort::Word { width, signed };
        let source = match self.sort(term) {
            same if *same == sort => return Ok(term),
            Sort::Boolean | Sort::Word { .. } => term,
            _ => self.as_integer(term)?,
        };
        self.checked(Operator::Cast, &[source], sort)
    }

    /// Applies [`Operator::ShiftLeft`] or `ShiftRight`. The amount is an integer or any word.
    pub fn shift(&mut self, operator: Operator, word: Term, amount: Term) -> Built {
        self.width(word)?;
        let [amount, _] = self.numbers(amount, amount)?;
        if self.value(amount).and_then(Value::as_number).is_some_and(Zero::is_zero) {
            return Ok(word);
        }
        Ok(self.folded(operator, &[word, amount], self.sort(word).clone()))
    }

    /// The unsigned word that has the bits of both.
    pub fn concatenate(&mut self, high: Term, low: Term) -> Built {
        let sort = Sort::unsigned(self.width(high)? + self.width(low)?);
        self.checked(Operator::Concatenate, &[high, low], sort)
    }

    /// The bits from `highest` down to `lowest`, as an unsigned word.
    pub fn extract(&mut self, word: Term, highest: usize, lowest: usize) -> Built {
        let width = self.width(word)?;
        if lowest > highest || highest >= width {
            return Err(format!("a word of {width} bits has no bits {highest} down to {lowest}"));
        }
        Ok(self.folded(Operator::Extract(lowest), &[word], Sort::unsigned(highest - lowest + 1)))
    }

    /// How many bits a word has.
    pub fn width(&self, word: Term) -> Result<usize, String> {
        match self.sort(word) {
            Sort::Word { width, .. } => Ok(*width),
            other => Err(format!("expected a word, but found {other}")),
        }
    }

    /// The array that has this element everywhere.
    pub fn fill(&mut self, index_width: usize, element: Term) -> Built {
        let sort = Sort::Array { index_width, element: self.sort(element).clone().into() };
        self.checked(Operator::Fill, &[element], sort)
    }

    /// The element at an index, which is an unsigned word.
    pub fn read(&mut self, array: Term, index: Term) -> Built {
        let element = self.element_sort(array, index)?;
        Ok(self.folded(Operator::Read, &[array, index], element))
    }

    /// The array with another element, of exactly the elements' sort, at an index.
    pub fn write(&mut self, array: Term, index: Term, element: Term) -> Built {
        let expected = self.element_sort(array, index)?;
        if *self.sort(element) != expected {
            return Err(format!("the array holds {expected}, not {}", self.sort(element)));
        }
        Ok(self.folded(Operator::Write, &[array, index, element], self.sort(array).clone()))
    }

    /// The sort of an array's elements, if it takes this index.
    fn element_sort(&self, array: Term, index: Term) -> Result<Sort, String> {
        match (self.sort(array), self.sort(index)) {
            (Sort::Array { index_width, element }, sort)
                if *sort == Sort::unsigned(*index_width) =>
            {
                Ok((**element).clone())
            }
            (array, index) => Err(format!("{array} cannot be indexed by {index}")),
        }
    }
}
