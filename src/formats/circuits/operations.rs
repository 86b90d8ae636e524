//! The operators of atoms on circuits. Their operands are Booleans, words and integers in any mix.
//!
//! Booleans and words have a width. Integers, which are plain literals and the results of
//! arithmetic, have none and never wrap.

use num_bigint::BigInt;

use crate::formats::expressions::tree::{Infix, Relation};
use crate::model::sorts::{MOST_WIDTH, Sort, Value};
use crate::model::terms::{Operator, Term, Terms};
use crate::words::builder::Built;

/// How many bits a Boolean or a word has.
pub fn width(terms: &Terms, term: Term) -> Result<usize, String> {
    match terms.sort(term) {
        sort @ (Sort::Boolean | Sort::Word { .. }) => Ok(sort.code_width()),
        _ => Err("this needs a value with a width, such as a signal, a slice or 4'd3".into()),
    }
}

/// Both values in sorts that go together: as they are, or else as integers.
pub fn alike(terms: &mut Terms, [left, right]: [Term; 2]) -> Result<[Term; 2], String> {
    if terms.have_same_sort(left, right) {
        return Ok([left, right]);
    }
    Ok([terms.as_integer(left)?, terms.as_integer(right)?])
}

/// Two numbers compared, or whether two arrays are the same.
pub fn compare(terms: &mut Terms, relation: Relation, left: Term, right: Term) -> Built {
    let [left, right] = match relation {
        Relation::Equal | Relation::Unequal => alike(terms, [left, right])?,
        _ => [terms.as_integer(left)?, terms.as_integer(right)?],
    };
    match relation {
        Relation::Equal => terms.equal(left, right),
        Relation::Unequal => terms.equal(left, right).map(|same| terms.not(same)),
        Relation::Less => terms.less(left, right),
        Relation::AtMost => terms.at_most(left, right),
        Relation::Greater => terms.less(right, left),
        Relation::AtLeast => terms.at_most(right, left),
        Relation::In | Relation::NotIn | Relation::Within => {
            Err("sets have no meaning on a circuit".into())
        }
    }
}

/// An operator between two values that are no arrays.
pub fn binary(terms: &mut Terms, infix: Infix, left: Term, right: Term) -> Built {
    let arithmetic = |terms: &mut Terms, operator| {
        let numbers = [terms.as_integer(left)?, terms.as_integer(right)?];
        terms.arithmetic(operator, numbers[0], numbers[1])
    };
    match infix {
        Infix::Equivalent | Infix::Implies | Infix::Or | Infix::And => {
            let left = terms.as_boolean(left)?;
            let right = terms.as_boolean(right)?;
            Ok(match infix {
                Infix::Equivalent => terms.equal(left, right)?,
                Infix::Implies => terms.implies(left, right),
                Infix::Or => terms.or(left, right),
                _ => terms.and(left, right),
            })
        }
        Infix::BitOr => bitwise(terms, Terms::or, left, right),
        Infix::BitXor => bitwise(terms, Terms::xor, left, right),
        Infix::BitAnd => bitwise(terms, Terms::and, left, right),
        Infix::Add => arithmetic(terms, Operator::Add),
        Infix::Subtract => arithmetic(terms, Operator::Subtract),
        Infix::Multiply => arithmetic(terms, Operator::Multiply),
        Infix::Divide => arithmetic(terms, Operator::Divide),
        Infix::Remainder | Infix::Modulo => arithmetic(terms, Operator::Remainder),
        Infix::ShiftLeft => shift_left(terms, left, right),
        Infix::ShiftRight | Infix::ShiftRightSigned => {
            let sort = terms.sort(left);
            let keeps_sign = infix == Infix::ShiftRightSigned || sort.is_scalar();
            let word =
                terms.as_word(left, sort.number_width().max(1), sort.is_signed() && keeps_sign)?;
            let amount = terms.as_integer(right)?;
            terms.shift(Operator::ShiftRight, word, amount)
        }
        Infix::Concatenate => concatenation(terms, &[left, right]),
        Infix::FloorDivide => Err("a circuit's numbers are divided with `/`".into()),
        Infix::Union | Infix::Intersection | Infix::Without | Infix::Interval => {
            Err("a set can only stand after `in`".into())
        }
    }
}

/// An operator on each pair of bits, in a width that holds both numbers.
fn bitwise(
    terms: &mut Terms,
    gate: fn(&mut Terms, Term, Term) -> Term,
    left: Term,
    right: Term,
) -> Built {
    let sorts = [terms.sort(left), terms.sort(right)];
    if sorts == [&Sort::Boolean; 2] {
        return Ok(gate(terms, left, right));
    }
    let is_signed = sorts.iter().any(|sort| sort.is_signed());
    let [first, second] =
        sorts.map(|sort| sort.number_width() + usize::from(is_signed && !sort.is_signed()));
    let width = first.max(second).max(1);
    let left = terms.as_word(left, width, is_signed)?;
    let right = terms.as_word(right, width, is_signed)?;
    Ok(gate(terms, left, right))
}

/// The number times a power of two. No bit is lost.
fn shift_left(terms: &mut Terms, number: Term, amount: Term) -> Built {
    let amount = terms.as_integer(amount)?;
    let (_, most) = terms.sort(amount).bounds().unwrap_or_default();
    let most = usize::try_from(most).ok().filter(|&most| most < MOST_WIDTH).ok_or_else(|| {
        format!("the amount of a shift must stay below {MOST_WIDTH}; take a slice of it")
    })?;
    let sort = terms.sort(number);
    let word = terms.as_word(number, sort.number_width().max(1) + most, sort.is_signed())?;
    let shifted = terms.shift(Operator::ShiftLeft, word, amount)?;
    terms.as_integer(shifted)
}

/// The bits of all parts, those of the first highest.
pub fn concatenation(terms: &mut Terms, parts: &[Term]) -> Built {
    match *parts {
        [] => Err("there is nothing between the braces".into()),
        [only] => {
            let width = width(terms, only)?;
            terms.as_word(only, width, false)
        }
        _ => {
            let (high, low) = parts.split_at(parts.len() / 2);
            let high = concatenation(terms, high)?;
            let low = concatenation(terms, low)?;
            terms.concatenate(high, low)
        }
    }
}

/// Some bits of a value. An integer has as many as are asked for, in two's complement.
pub fn slice(terms: &mut Terms, whole: Term, highest: usize, lowest: usize) -> Built {
    let width = width(terms, whole).unwrap_or(highest + 1);
    let word = terms.as_word(whole, width, false)?;
    terms.extract(word, highest, lowest)
}

/// An element of an array or a bit of a number. The index must not be able to miss.
pub fn index(terms: &mut Terms, whole: Term, index: Term) -> Built {
    let index = terms.as_integer(index)?;
    let sort = terms.sort(whole).clone();
    let count = match sort {
        Sort::Array { index_width, .. } => 1 << index_width,
        Sort::Integer { .. } => MOST_WIDTH,
        _ => sort.code_width(),
    };
    let (least, greatest) = terms.sort(index).bounds().unwrap_or_default();
    if least < BigInt::ZERO || greatest >= count.into() {
        let outside = if least < BigInt::ZERO { least } else { greatest };
        let verb = if terms.value(index).is_some() { "is" } else { "can be" };
        return Err(format!("the index {verb} {outside}, but must be from 0 to {}", count - 1));
    }
    if let Sort::Array { index_width, .. } = sort {
        let index = terms.as_word(index, index_width, false)?;
        return terms.read(whole, index);
    }
    let constant = terms.value(index).and_then(Value::as_number);
    let bit = match constant.and_then(|bit| usize::try_from(bit).ok()) {
        Some(bit) => slice(terms, whole, bit, bit)?,
        None => {
            let shifted = binary(terms, Infix::ShiftRight, whole, index)?;
            terms.extract(shifted, 0, 0)?
        }
    };
    terms.as_boolean(bit)
}
