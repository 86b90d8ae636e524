//! TLA+ values, in a form where equal values compare equal.

use std::collections::{BTreeMap, BTreeSet};

/// The value of a variable of a state graph.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Boolean(bool),
    Integer(i64),
    /// A string or a model value. Atoms write both without quotes, so they are not told apart.
    Name(String),
    Set(Set),
    /// Also tuples and records.
    Function(BTreeMap<Value, Value>),
}

impl Value {
    /// The function from 1, 2, … to the members.
    pub fn tuple(members: Vec<Self>) -> Self {
        Self::Function((1..).map(Self::Integer).zip(members).collect())
    }

    /// The members in order, if this is a tuple.
    pub fn as_tuple(&self) -> Option<Vec<&Self>> {
        let Self::Function(entries) = self else { return None };
        let members = (1..).zip(entries);
        members
            .map(|(index, (key, value))| (*key == Self::Integer(index)).then_some(value))
            .collect()
    }
}

/// A finite set. It takes no more room than its shortest spelling: `1..1000000` is two numbers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(Form);

/// Each set has exactly one form, which is why the derived equality is that of sets.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Form {
    /// All integers from the first to the last, which is greater.
    Interval(i64, i64),
    /// All subsets of a set that is not empty.
    Subsets(Box<Set>),
    /// Any other set.
    Listed(BTreeSet<Value>),
}

impl Set {
    /// A few characters can stand for a larger set than fits into memory.
    pub const MOST_LISTED: u64 = 100_000;

    /// `first..last`
    pub fn interval(first: i64, last: i64) -> Self {
        if first < last {
            Self(Form::Interval(first, last))
        } else {
            (first..=last).map(Value::Integer).collect()
        }
    }

    /// `SUBSET self`
    pub fn subsets(self) -> Self {
        if self.len() == Some(0) {
            Self(Form::Listed(BTreeSet::from([Value::Set(self)])))
        } else {
            Self(Form::Subsets(Box::new(self)))
        }
    }

    /// The number of members, unless it is 2^64 or more.
    pub fn len(&self) -> Option<u64> {
        match &self.0 {
            Form::Interval(first, last) => last.abs_diff(*first).checked_add(1),
            Form::Subsets(base) => 1u64.checked_shl(base.len()?.try_into().ok()?),
            Form::Listed(members) => members.len().try_into().ok(),
        }
    }

    /// Whether the value is a member.
    pub fn contains(&self, value: &Value) -> bool {
        match (&self.0, value) {
            (Form::Interval(first, last), Value::Integer(value)) => (first..=last).contains(&value),
            (Form::Subsets(base), Value::Set(set)) => set.is_subset(base),
            (Form::Listed(members), _) => members.contains(value),
            _ => false,
        }
    }

    /// Whether all members are also members of the other set.
    pub fn is_subset(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Form::Listed(members), _) => members.iter().all(|member| other.contains(member)),
            (Form::Interval(first, last), Form::Interval(low, high)) => {
                low <= first && last <= high
            }
            (Form::Subsets(base), Form::Subsets(other_base)) => base.is_subset(other_base),
            (_, Form::Listed(others)) => {
                let shared = others.iter().filter(|member| self.contains(member)).count();
                self.len() == shared.try_into().ok()
            }
            _ => false,
        }
    }

    /// The members, unless that means writing out more than [`Self::MOST_LISTED`].
    pub fn members(&self) -> Option<Vec<Value>> {
        match &self.0 {
            Form::Listed(members) => Some(members.iter().cloned().collect()),
            _ if self.len()? > Self::MOST_LISTED => None,
            Form::Interval(first, last) => Some((*first..=*last).map(Value::Integer).collect()),
            Form::Subsets(base) => {
                let subsets = itertools::Itertools::powerset(base.members()?.into_iter());
                Some(subsets.map(|subset| Value::Set(subset.into_iter().collect())).collect())
            }
        }
    }

    /// Members that between them show every type and every name that occurs in the set.
    pub fn samples(&self) -> Vec<Value> {
        match &self.0 {
            Form::Interval(first, _) => vec![Value::Integer(*first)],
            Form::Subsets(base) => vec![Value::Set((**base).clone())],
            Form::Listed(members) => members.iter().cloned().collect(),
        }
    }

    /// The set of which these are all the subsets, if there is one and it is not empty.
    fn base_of(members: &BTreeSet<Value>) -> Option<Self> {
        if members.len() < 2 || !members.len().is_power_of_two() {
            return None;
        }
        let sets = members.iter().map(|member| match member {
            Value::Set(set) => Some(set),
            _ => None,
        });
        let sets: Vec<&Self> = sets.collect::<Option<_>>()?;
        // Among 2^n different subsets of a set of n, none is missing.
        let base = sets.iter().find(|set| set.len() == Some(members.len().ilog2().into()))?;
        sets.iter().all(|set| set.is_subset(base)).then(|| (*base).clone())
    }
}

impl FromIterator<Value> for Set {
    fn from_iter<I: IntoIterator<Item = Value>>(members: I) -> Self {
        let members: BTreeSet<Value> = members.into_iter().collect();
        // Values are sorted by type first, so all between two integers are integers.
        if let (Some(&Value::Integer(first)), Some(&Value::Integer(last))) =
            (members.first(), members.last())
            && first < last
            && usize::try_from(last.abs_diff(first)) == Ok(members.len() - 1)
        {
            return Self(Form::Interval(first, last));
        }
        match Self::base_of(&members) {
            Some(base) => base.subsets(),
            None => Self(Form::Listed(members)),
        }
    }
}
