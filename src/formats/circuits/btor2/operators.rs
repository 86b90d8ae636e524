//! The operators of BTOR2 in terms. They mean what those of SMT-LIB do.

use crate::model::sorts::Sort;
use crate::model::terms::{Operator, Term, Terms};
use crate::words::builder::Built;

/// The operators of one operand.
pub const UNARY: [&str; 7] = ["not", "inc", "dec", "neg", "redand", "redor", "redxor"];

/// The operators of two operands.
pub const BINARY: [&str; 41] = [
    "iff", "implies", "eq", "neq", "sgt", "sgte", "slt", "slte", "ugt", "ugte", "ult", "ulte",
    "and", "nand", "nor", "or", "xnor", "xor", "rol", "ror", "sll", "sra", "srl", "add", "mul",
    "sub", "sdiv", "udiv", "smod", "srem", "urem", "saddo", "uaddo", "sdivo", "udivo", "smulo",
    "umulo", "ssubo", "usubo", "concat", "read",
];

/// The operators of three operands.
pub const TERNARY: [&str; 2] = ["ite", "write"];

/// A sort as BTOR2 declares it.
pub fn describe(sort: &Sort) -> String {
    match sort {
        Sort::Array { index_width, element } => {
            format!("array (bitvec {index_width}) ({})", describe(element))
        }
        _ => format!("bitvec {}", sort.code_width()),
    }
}

/// A word of one bit as a Boolean, and all else as it is.
pub fn normalized(terms: &mut Terms, term: Term) -> Built {
    match *terms.sort(term) {
        Sort::Word { width: 1, .. } => terms.as_boolean(term),
        Sort::Word { width, signed: true } => terms.as_word(term, width, false),
        _ => Ok(term),
    }
}

/// A Boolean as a word of one bit, as arrays hold it, and all else as it is.
pub fn as_element(terms: &mut Terms, term: Term) -> Built {
    if *terms.sort(term) == Sort::Boolean { terms.as_word(term, 1, false) } else { Ok(term) }
}

/// A bit vector as a word.
pub fn word(terms: &mut Terms, term: Term, signed: bool) -> Built {
    let width = width(terms, term)?;
    terms.as_word(term, width, signed)
}

/// How many bits a bit vector has.
pub fn width(terms: &Terms, term: Term) -> Result<usize, String> {
    match terms.sort(term) {
        array @ Sort::Array { .. } => {
            Err(format!("expected a bit vector, but found {}", describe(array)))
        }
        sort => Ok(sort.code_width()),
    }
}

/// Applies an operator of [`UNARY`], [`BINARY`] or [`TERNARY`] to as many operands as it takes.
pub fn apply(terms: &mut Terms, name: &str, operands: &[Term]) -> Built {
    match (name, operands) {
        (_, &[only]) => unary(terms, name, only),
        ("concat", &[high, low]) => {
            let high = word(terms, high, false)?;
            let low = word(terms, low, false)?;
            terms.concatenate(high, low)
        }
        ("read", &[array, index]) => {
            let index = word(terms, index, false)?;
            terms.read(array, index)
        }
        ("write", &[array, index, element]) => {
            let index = word(terms, index, false)?;
            let element = as_element(terms, element)?;
            terms.write(array, index, element)
        }
        ("ite", &[condition, then, otherwise]) => {
            expect_same_sort(terms, then, otherwise)?;
            expect_one_bit(terms, condition)?;
            terms.choose(condition, then, otherwise)
        }
        (_, &[left, right]) => {
            expect_same_sort(terms, left, right)?;
            binary(terms, name, left, right)
        }
        _ => Err(format!("`{name}` does not take {} operands", operands.len())),
    }
}

/// Fails unless the term is a vector of one bit.
pub fn expect_one_bit(terms: &Terms, term: Term) -> Result<(), String> {
    match terms.sort(term) {
        Sort::Boolean => Ok(()),
        other => Err(format!("expected bitvec 1, but found {}", describe(other))),
    }
}

/// Fails unless both terms have one sort.
fn expect_same_sort(terms: &Terms, left: Term, right: Term) -> Result<(), String> {
    if terms.have_same_sort(left, right) {
        return Ok(());
    }
    let [left, right] = [left, right].map(|term| describe(terms.sort(term)));
    Err(format!("the operands must have one sort, but are {left} and {right}"))
}

/// An operator of [`UNARY`].
fn unary(terms: &mut Terms, name: &str, operand: Term) -> Built {
    let width = width(terms, operand)?;
    if name == "not" {
        return Ok(terms.not(operand));
    }
    let operand = word(terms, operand, false)?;
    let mut with_constant = |operator, number| {
        let constant = terms.word(number, width, false)?;
        match operator {
            Operator::Equal => terms.equal(operand, constant),
            _ => terms.arithmetic(operator, operand, constant),
        }
    };
    match name {
        "inc" => with_constant(Operator::Add, 1),
        "dec" => with_constant(Operator::Subtract, 1),
        "redand" => with_constant(Operator::Equal, -1),
        "redor" => terms.as_boolean(operand),
        "redxor" => parity(terms, operand),
        _ => terms.negate(operand),
    }
}

/// Whether an odd number of bits are set. Folding a word in half keeps that.
fn parity(terms: &mut Terms, mut word: Term) -> Built {
    loop {
        let width = terms.width(word)?;
        if width == 1 {
            return Ok(word);
        }
        let half = width.div_ceil(2);
        let low = terms.extract(word, half - 1, 0)?;
        let high = terms.extract(word, width - 1, half)?;
        let high = terms.as_word(high, half, false)?;
        word = terms.xor(low, high);
    }
}

/// An operator on two operands of one sort.
fn binary(terms: &mut Terms, name: &str, left: Term, right: Term) -> Built {
    if !matches!(name, "eq" | "neq") {
        width(terms, left)?;
    }
    if matches!(name, "iff" | "implies") {
        expect_one_bit(terms, left)?;
    }
    let positive = match name {
        "eq" | "neq" | "iff" => terms.equal(left, right)?,
        "implies" => terms.implies(left, right),
        "and" | "nand" => terms.and(left, right),
        "or" | "nor" => terms.or(left, right),
        "xor" | "xnor" => terms.xor(left, right),
        _ => {
            let is_signed = name.starts_with('s') && !matches!(name, "sll" | "srl" | "sub");
            let left = word(terms, left, is_signed)?;
            let right = word(terms, right, is_signed && name != "sra")?;
            on_words(terms, name, left, right)?
        }
    };
    let is_negated = matches!(name, "neq" | "nand" | "nor" | "xnor");
    Ok(if is_negated { terms.not(positive) } else { positive })
}

/// An operator on numbers, which are signed words if the operator is.
fn on_words(terms: &mut Terms, name: &str, left: Term, right: Term) -> Built {
    match name {
        "slt" | "ult" | "usubo" => terms.less(left, right),
        "sgt" | "ugt" => terms.less(right, left),
        "slte" | "ulte" => terms.at_most(left, right),
        "sgte" | "ugte" => terms.at_most(right, left),
        "sll" => terms.shift(Operator::ShiftLeft, left, right),
        "srl" | "sra" => terms.shift(Operator::ShiftRight, left, right),
        "rol" => rotate(terms, [Operator::ShiftLeft, Operator::ShiftRight], left, right),
        "ror" => rotate(terms, [Operator::ShiftRight, Operator::ShiftLeft], left, right),
        "add" => terms.arithmetic(Operator::Add, left, right),
        "sub" => terms.arithmetic(Operator::Subtract, left, right),
        "mul" => terms.arithmetic(Operator::Multiply, left, right),
        "sdiv" | "udiv" => terms.arithmetic(Operator::Divide, left, right),
        "srem" | "urem" => terms.arithmetic(Operator::Remainder, left, right),
        "smod" => signed_modulo(terms, left, right),
        "saddo" | "uaddo" => overflows(terms, Operator::Add, left, right),
        "ssubo" => overflows(terms, Operator::Subtract, left, right),
        "smulo" | "umulo" => product_overflows(terms, left, right),
        "sdivo" => {
            let width = terms.width(left)?;
            let least = terms.word(num_bigint::BigInt::from(1) << (width - 1), width, true)?;
            let minus_one = terms.word(-1, width, true)?;
            let both = [terms.equal(left, least)?, terms.equal(right, minus_one)?];
            Ok(terms.all(both))
        }
        "udivo" => Ok(Term::FALSE),
        _ => Err(format!("`{name}` does not take two operands")),
    }
}

/// Shifts by the amount modulo the width, and brings in from the other side what fell out.
fn rotate(terms: &mut Terms, [there, back]: [Operator; 2], word: Term, amount: Term) -> Built {
    let width = terms.width(word)?;
    let width = terms.integer(width);
    let amount = terms.as_integer(amount)?;
    let distance = terms.arithmetic(Operator::Remainder, amount, width)?;
    let rest = terms.arithmetic(Operator::Subtract, width, distance)?;
    let kept = terms.shift(there, word, distance)?;
    let wrapped = terms.shift(back, word, rest)?;
    Ok(terms.or(kept, wrapped))
}

/// The remainder that has the sign of the divisor.
fn signed_modulo(terms: &mut Terms, dividend: Term, divisor: Term) -> Built {
    let remainder = terms.arithmetic(Operator::Remainder, dividend, divisor)?;
    let zero = terms.zero_like(dividend)?;
    let signs = [terms.less(dividend, zero)?, terms.less(divisor, zero)?];
    let signs_differ = terms.xor(signs[0], signs[1]);
    let is_inexact = terms.as_boolean(remainder)?;
    let needs_moving = terms.and(signs_differ, is_inexact);
    let moved = terms.arithmetic(Operator::Add, remainder, divisor)?;
    terms.choose(needs_moving, moved, remainder)
}

/// Whether the exact result is no value of the operands' sort.
fn overflows(terms: &mut Terms, operator: Operator, left: Term, right: Term) -> Built {
    let (least, greatest) = terms.sort(left).bounds().unwrap_or_default();
    let numbers = [terms.as_integer(left)?, terms.as_integer(right)?];
    let exact = terms.arithmetic(operator, numbers[0], numbers[1])?;
    let fits = terms.fits(exact, &Sort::range(least, greatest))?;
    Ok(terms.not(fits))
}

/// Whether the exact product is no value of the operands' sort, at a quarter of its gates.
///
/// If the operands' highest significant bits are too high together, it overflows. Otherwise it fits
/// a word of one more bit. In a negative number, the bits that are significant are the zeros.
fn product_overflows(terms: &mut Terms, left: Term, right: Term) -> Built {
    let width = terms.width(left)?;
    let is_signed = terms.sort(left).is_signed();
    let zero = terms.zero_like(left)?;
    let mut significant = |word| {
        let is_negative = terms.less(word, zero)?;
        let complement = terms.not(word);
        terms.choose(is_negative, complement, word)
    };
    let rows = [significant(left)?, significant(right)?];
    let digits = width - usize::from(is_signed);
    let mut left_reaches = Term::FALSE;
    let mut is_too_high = Term::FALSE;
    for position in 1..digits {
        let left_bit = bit(terms, rows[0], digits - position)?;
        let right_bit = bit(terms, rows[1], position)?;
        left_reaches = terms.or(left_reaches, left_bit);
        let both = terms.and(left_reaches, right_bit);
        is_too_high = terms.or(is_too_high, both);
    }
    let left = terms.as_word(left, width + 1, is_signed)?;
    let right = terms.as_word(right, width + 1, is_signed)?;
    let product = terms.arithmetic(Operator::Multiply, left, right)?;
    let top = bit(terms, product, width)?;
    let expected_top = if is_signed { bit(terms, product, width - 1)? } else { Term::FALSE };
    let needs_top = terms.xor(top, expected_top);
    Ok(terms.or(is_too_high, needs_top))
}

/// Whether a bit of a word is set.
fn bit(terms: &mut Terms, word: Term, position: usize) -> Built {
    let bit = terms.extract(word, position, position)?;
    terms.as_boolean(bit)
}
