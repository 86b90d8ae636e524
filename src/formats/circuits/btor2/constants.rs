//! The constants of BTOR2.

use num_bigint::BigInt;
use num_traits::Signed;

use super::line::Line;
use crate::base::error::Result;
use crate::model::sorts::Sort;

/// Reads the number of a constant of this width, whose line has this keyword.
pub fn constant(line: &mut Line, keyword: &str, width: usize) -> Result<BigInt> {
    let (radix, what) = match keyword {
        "zero" => return Ok(0.into()),
        "one" => return Ok(1.into()),
        "ones" => return Ok((-1).into()),
        "const" => (2, "binary digits"),
        "constd" => (10, "a decimal number"),
        _ => (16, "hexadecimal digits"),
    };
    let written = line.word(what)?;
    let digits = written.strip_prefix('-').filter(|_| radix == 10).unwrap_or(written);
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(line.unexpected(what));
    } else if radix == 2 && digits.len() != width {
        return Err(
            line.error(format!("expected {width} binary digits, but found {}", digits.len()))
        );
    }
    // Parsing takes quadratic time, so a number with far too many digits is not parsed.
    let is_short = digits.trim_start_matches('0').len() <= width;
    let number = is_short.then(|| BigInt::parse_bytes(written.as_bytes(), radix)).flatten();
    let fits = |number: &BigInt| {
        Sort::Word { width, signed: number.is_negative() }.wrapped(number) == *number
    };
    number
        .filter(fits)
        .ok_or_else(|| line.error(format!("this number does not fit bitvec {width}")))
}
