//! Number literals of any width, as C, Verilog, SMV and TLA+ write them.

use num_bigint::BigInt;

use super::tree::{Expression, Width};
use crate::base::error::Result;
use crate::formats::cursor::{Cursor, is_word_part};

/// Converting digits takes quadratic time, and a circuit needs a gate for each bit.
const MOST_BITS: u32 = 1 << 16;

/// A literal, or what is wrong with it.
type Literal = std::result::Result<Expression, String>;

/// Reads a literal if one comes next. A word like `2nd` is none.
pub fn literal(cursor: &mut Cursor) -> Result<Option<Expression>> {
    let rest = cursor.rest();
    if !rest.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '\'' | '\\')) {
        return Ok(None);
    }
    let tail = rest[1..].trim_start_matches(|next| is_word_part(next) || next == '\'');
    let token = &rest[..rest.len() - tail.len()];
    let lower = token.to_ascii_lowercase();
    let literal = if let Some(based) = lower.strip_prefix('\\') {
        base(based).filter(|&(radix, digits)| are_digits(digits, radix)).map(plain)
    } else if let Some((bits, based)) = lower.split_once('\'') {
        verilog(bits, based)
    } else if are_digits(&lower, 10) {
        Some(plain((10, &lower)))
    } else {
        lower.strip_prefix('0').and_then(after_zero)
    };
    match literal {
        None => Ok(None),
        Some(Err(cause)) => Err(cursor.error(cause)),
        Some(Ok(number)) => {
            cursor.take(token.len());
            Ok(Some(number))
        }
    }
}

/// The radix that the first letter names, and the rest.
fn base(text: &str) -> Option<(u32, &str)> {
    let radix = match text.chars().next()? {
        'b' => 2,
        'o' => 8,
        'd' => 10,
        'h' | 'x' => 16,
        _ => return None,
    };
    Some((radix, &text[1..]))
}

/// Whether the text is digits, with underscores among them.
fn are_digits(text: &str, radix: u32) -> bool {
    text.starts_with(|first: char| first.is_digit(radix))
        && text.chars().all(|digit| digit.is_digit(radix) || digit == '_')
}

/// The value of some digits.
fn magnitude(radix: u32, digits: &str) -> std::result::Result<BigInt, String> {
    if digits.len() > MOST_BITS as usize {
        return Err(format!("this number has more than {MOST_BITS} digits, the limit"));
    }
    BigInt::parse_bytes(digits.as_bytes(), radix)
        .ok_or_else(|| format!("this number needs digits of base {radix}; `x` and `z` are none"))
}

/// A literal without a width.
fn plain((radix, digits): (u32, &str)) -> Literal {
    Ok(Expression::Number(magnitude(radix, digits)?, None))
}

/// A literal with a width. A signed one whose highest bit is set is negative.
fn sized(bits: &str, signed: bool, mut value: BigInt) -> Literal {
    let Some(bits) = bits.parse().ok().filter(|bits| (1..=MOST_BITS).contains(bits)) else {
        return Err(format!("the width of a number must be from 1 to {MOST_BITS}"));
    };
    if value.bits() > u64::from(bits) {
        return Err(format!("this number does not fit into its {bits} bits"));
    }
    if signed && value.bits() == u64::from(bits) {
        value -= BigInt::from(1) << bits;
    }
    Ok(Expression::Number(value, Some(Width { bits, signed })))
}

/// `8'hff`, `4'sb1010`, `'d3` and `'0`, split at the apostrophe.
fn verilog(bits: &str, based: &str) -> Option<Literal> {
    if bits.is_empty() && based == "0" {
        return Some(plain((10, based)));
    }
    let signed = based.starts_with('s');
    let (radix, digits) = base(&based[usize::from(signed)..])?;
    if bits.is_empty() {
        return Some(plain((radix, digits)));
    }
    Some(magnitude(radix, digits).and_then(|value| sized(bits, signed, value)))
}

/// C's `0xff` and `0b101`, and SMV's `0ub4_1010`, `0sd8_5` and `0h_ff`, without the zero.
fn after_zero(text: &str) -> Option<Literal> {
    let has_sign = text.starts_with(['u', 's']);
    let (radix, rest) = base(&text[usize::from(has_sign)..])?;
    let is_c = !has_sign && !text.starts_with(['d', 'h']) && are_digits(rest, radix);
    let smv = rest.split_once('_').filter(|(bits, digits)| {
        !text.starts_with('x')
            && bits.bytes().all(|digit| digit.is_ascii_digit())
            && are_digits(digits, radix)
    });
    let Some((bits, digits)) = smv else { return is_c.then(|| plain((radix, rest))) };
    let written_bits = (digits.replace('_', "").len() * radix.ilog2() as usize).to_string();
    if is_c && bits != written_bits {
        let cause = "it is unclear whether a width stands before the `_`; leave the `_` out, or \
                     write `0u` as in `0ub4_1010`";
        return Some(Err(cause.into()));
    }
    if bits.is_empty() && radix == 10 {
        return Some(plain((radix, digits)));
    }
    let bits = if bits.is_empty() { &written_bits } else { bits };
    Some(magnitude(radix, digits).and_then(|value| sized(bits, text.starts_with('s'), value)))
}
