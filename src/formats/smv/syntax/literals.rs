//! Integer and word constants.

use num_bigint::BigInt;
use num_traits::One;

use super::source::Origin;
use super::tree::Form;
use crate::base::text::abridged;
use crate::model::sorts::MOST_WIDTH;

/// The constant that a number token stands for. A query may also write `0x1F`, `0b101` and `4'd9`.
pub fn constant(token: &str, origin: Origin) -> Result<Form<'static>, String> {
    if token.len() > 2 * MOST_WIDTH {
        return Err(format!("this number has more than {MOST_WIDTH} bits, the limit"));
    } else if let Ok(small) = token.parse::<u64>() {
        return Ok(Form::Integer(small.into()));
    }
    let lower = token.to_ascii_lowercase();
    if let Some(word) = word(&lower) {
        return word;
    }
    let number = if lower.bytes().all(|byte| byte.is_ascii_digit()) {
        lower.parse().ok()
    } else {
        in_other_language(&lower).filter(|_| origin == Origin::Query)
    };
    number.map(Form::Integer).ok_or_else(|| {
        format!("`{}` is neither an integer nor a word constant like 0ud8_42", abridged(token, 40))
    })
}

/// The radix that a letter names.
fn radix(letter: &str) -> Option<u32> {
    match letter {
        "b" => Some(2),
        "o" => Some(8),
        "d" => Some(10),
        "h" => Some(16),
        _ => None,
    }
}

/// A number as C or Verilog writes it.
fn in_other_language(text: &str) -> Option<BigInt> {
    let (width, based) = text.split_once('\'').or_else(|| Some(("", text.strip_prefix('0')?)))?;
    let (letter, digits) = based.split_at_checked(1)?;
    let radix = radix(if letter == "x" { "h" } else { letter })?;
    let number = BigInt::parse_bytes(digits.as_bytes(), radix)?;
    (width.is_empty() || number.bits() <= width.parse().ok()?).then_some(number)
}

/// A constant such as `0sb4_1010`. `None` if the text does not have that shape.
fn word(text: &str) -> Option<Result<Form<'static>, String>> {
    let rest = text.strip_prefix('0')?;
    let signed = rest.starts_with('s');
    let (head, digits) = rest.strip_prefix(['u', 's']).unwrap_or(rest).split_once('_')?;
    let (letter, width) = head.split_at_checked(1)?;
    let radix = radix(letter)?;
    let digits = digits.replace('_', "");
    let Some(value) = BigInt::parse_bytes(digits.as_bytes(), radix) else {
        return Some(Err(format!("this word constant needs digits of base {radix}")));
    };
    let width = match width {
        "" if radix == 10 => return Some(Err("a decimal word constant needs a width".into())),
        "" => digits.len() * radix.ilog2() as usize,
        given => given.parse().ok()?,
    };
    Some(checked_word(value, width, signed, radix))
}

/// The word constant, if its value fits. That of a signed decimal one may be 2^(width - 1), so
/// that the least word can be written with a minus.
fn checked_word(
    value: BigInt,
    width: usize,
    signed: bool,
    radix: u32,
) -> Result<Form<'static>, String> {
    if !(1..=MOST_WIDTH).contains(&width) {
        return Err(format!("a word must have from 1 to {MOST_WIDTH} bits, not {width}"));
    }
    let count = BigInt::one() << width;
    let fits = if signed && radix == 10 { value <= count / 2 } else { value < count };
    if fits {
        Ok(Form::Word { value, width, signed })
    } else {
        Err(format!("the value of this word constant does not fit its {width} bits"))
    }
}
