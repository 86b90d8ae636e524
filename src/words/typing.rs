//! The sorts of results. An integer's range must hold every value that the term can take, since
//! the blaster gives it no more bits than that range needs.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::model::sorts::{MOST_ENUMERATED, Sort, Value};
use crate::model::terms::Operator;

/// The least and the greatest value of an integer.
pub type Bounds = (BigInt, BigInt);

/// The range of an arithmetic operator's result on integers.
pub fn range(operator: &Operator, left: &Bounds, right: &Bounds) -> Sort {
    let ends = [&left.0, &left.1];
    let extremes = match operator {
        Operator::Add => vec![&left.0 + &right.0, &left.1 + &right.1],
        Operator::Subtract => vec![&left.0 - &right.1, &left.1 - &right.0],
        Operator::Multiply => {
            ends.into_iter().flat_map(|end| [end * &right.0, end * &right.1]).collect()
        }
        Operator::Divide => {
            // A quotient is monotone in the divisor on either side of zero.
            let divisors =
                [right.0.clone(), right.1.clone(), -BigInt::one(), BigInt::zero(), BigInt::one()];
            let divisors =
                divisors.iter().filter(|&divisor| (&right.0..=&right.1).contains(&divisor));
            let quotient =
                |(divisor, end): (&BigInt, &BigInt)| end.checked_div(divisor).unwrap_or_default();
            divisors.cartesian_product(ends).map(quotient).collect()
        }
        _ => {
            let largest = (right.0.abs().max(right.1.abs()) - BigInt::one()).max(BigInt::zero());
            let clamped = |end: &BigInt| end.clone().clamp(-&largest, largest.clone());
            vec![BigInt::zero(), clamped(&left.0), clamped(&left.1)]
        }
    };
    let (least, greatest) = extremes.into_iter().minmax().into_option().unwrap_or_default();
    Sort::Integer { least, greatest }
}

/// A sort that has the values of all these, of which there is at least one.
pub fn join(sorts: &[&Sort]) -> Result<Sort, String> {
    let first = sorts[0];
    let mismatch = sorts.iter().find(|&&other| !are_comparable(first, other));
    if let Some(other) = mismatch {
        return Err(format!("values of type {first} and of type {other} do not go together"));
    } else if sorts.iter().all(|&other| other == first) {
        return Ok(first.clone());
    }
    if !sorts.iter().any(|sort| sort.has_names()) {
        let ends = sorts.iter().filter_map(|sort| sort.bounds()).flat_map(<[BigInt; 2]>::from);
        let (least, greatest) = ends.minmax().into_option().unwrap_or_default();
        return Ok(Sort::Integer { least, greatest });
    }
    let mut all = Vec::new();
    for sort in sorts.iter().unique() {
        all.extend(values(sort).ok_or_else(|| {
            format!("the range {sort} is mixed with names, and has more than {MOST_ENUMERATED} values, the limit")
        })?);
    }
    let joined = Sort::enumeration(all);
    joined.check().map(|()| joined)
}

/// Whether values of these sorts can be equal without a cast.
pub fn are_comparable(left: &Sort, right: &Sort) -> bool {
    left.is_scalar() && right.is_scalar() || left == right
}

/// The values of a range or an enumeration, unless they are too many to list.
pub fn values(sort: &Sort) -> Option<Vec<Value>> {
    match sort {
        Sort::Enumeration(values) => Some(values.to_vec()),
        Sort::Integer { least, greatest } => {
            let last =
                usize::try_from(greatest - least).ok().filter(|&last| last < MOST_ENUMERATED)?;
            Some((0..=last).map(|offset| Value::Number(least + offset)).collect())
        }
        _ => None,
    }
}

/// Whether two comparable sorts share no value.
pub fn are_disjoint(left: &Sort, right: &Sort) -> bool {
    match (left, right) {
        (Sort::Enumeration(few), Sort::Enumeration(many)) if few.len() > many.len() => {
            are_disjoint(right, left)
        }
        (Sort::Enumeration(values), other) | (other, Sort::Enumeration(values)) => {
            !values.iter().any(|value| other.contains(value))
        }
        (Sort::Integer { least, greatest }, Sort::Integer { least: low, greatest: high }) => {
            greatest < low || high < least
        }
        _ => false,
    }
}
