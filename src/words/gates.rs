//! Arithmetic on rows of guards, lowest bit first. Constant bits cost no gates.

use crate::model::logic::{Guard, Logic};

/// The guards of constant bits.
pub fn constant(bits: &[bool]) -> Vec<Guard> {
    bits.iter().copied().map(Guard::constant).collect()
}

/// The row cut or extended to a width: with its highest bit if it is signed, and else with zeros.
pub fn resized(row: &[Guard], signed: bool, width: usize) -> Vec<Guard> {
    let mut resized = row.to_vec();
    resized.resize(width, sign(row, signed));
    resized
}

/// Whether the number is negative.
pub fn sign(row: &[Guard], signed: bool) -> Guard {
    row.last().copied().filter(|_| signed).unwrap_or(Guard::FALSE)
}

/// The exclusive or, in one form whichever operand is negated, so that such gates are shared.
pub fn xor(logic: &mut Logic, a: Guard, b: Guard) -> Guard {
    let flips = a.is_negated() != b.is_negated();
    let (differ, _) = half_adder(logic, Guard::of_gate(a.gate()), Guard::of_gate(b.gate()));
    differ.negated_if(flips)
}

/// A multiplexer, of fewer than three gates where its operands allow.
pub fn choose(logic: &mut Logic, test: Guard, then: Guard, otherwise: Guard) -> Guard {
    let knowing = |branch: Guard, value: bool| match branch.gate() == test.gate() {
        true if test.gate() != 0 => Guard::constant((branch == test) == value),
        _ => branch,
    };
    match (knowing(then, true), knowing(otherwise, false)) {
        (then, otherwise) if then == otherwise => then,
        (Guard::TRUE, otherwise) => logic.or(test, otherwise),
        (then, Guard::TRUE) => logic.or(!test, then),
        (then, otherwise) if then == !otherwise => xor(logic, test, otherwise),
        (then, otherwise) => logic.choose(test, then, otherwise),
    }
}

/// One of two rows of the same width.
pub fn choose_row(
    logic: &mut Logic,
    test: Guard,
    then: &[Guard],
    otherwise: &[Guard],
) -> Vec<Guard> {
    then.iter()
        .zip(otherwise)
        .map(|(&then, &otherwise)| choose(logic, test, then, otherwise))
        .collect()
}

/// Whether two rows of the same width are the same. It goes from the highest bit down, so that
/// comparisons of one row with many constants share their gates as a decoder does.
pub fn equal(logic: &mut Logic, a: &[Guard], b: &[Guard]) -> Guard {
    let mut same = Guard::TRUE;
    for (&a, &b) in a.iter().zip(b).rev() {
        let differ = xor(logic, a, b);
        same = logic.and(same, !differ);
    }
    same
}

/// Whether `a` is below `b`, both of the same width: the highest bit that differs decides.
pub fn less(logic: &mut Logic, a: &[Guard], b: &[Guard], signed: bool) -> Guard {
    let mut is_less = Guard::FALSE;
    for position in 0..a.len() {
        let is_sign = signed && position + 1 == a.len();
        let a = a[position].negated_if(is_sign);
        let b = b[position].negated_if(is_sign);
        is_less = majority(logic, !a, b, is_less);
    }
    is_less
}

/// Whether at least two of three hold.
fn majority(logic: &mut Logic, a: Guard, b: Guard, c: Guard) -> Guard {
    let both = logic.and(a, b);
    let either = logic.or(a, b);
    if both == either || c == Guard::TRUE {
        return either;
    }
    let with_third = logic.and(either, c);
    logic.or(both, with_third)
}

/// The sum bit and the carry, in three gates.
fn half_adder(logic: &mut Logic, a: Guard, b: Guard) -> (Guard, Guard) {
    let both = logic.and(a, b);
    let either = logic.or(a, b);
    (logic.and(either, !both), both)
}

/// The sum bit and the carry, in seven gates, or three if an operand is constant.
fn full_adder(logic: &mut Logic, mut bits: [Guard; 3]) -> (Guard, Guard) {
    bits.sort_unstable();
    if bits[0] == Guard::TRUE {
        let (differ, neither) = half_adder(logic, !bits[1], !bits[2]);
        return (!differ, !neither);
    }
    let (partial, first_carry) = half_adder(logic, bits[0], bits[1]);
    let (sum, second_carry) = half_adder(logic, partial, bits[2]);
    (sum, logic.or(first_carry, second_carry))
}

/// Adds `more` and a carry to `sum`, as far as `sum` has bits, and gives the carry out.
fn add_to(logic: &mut Logic, sum: &mut [Guard], more: &[Guard], mut carry: Guard) -> Guard {
    for (bit, &other) in sum.iter_mut().zip(more) {
        (*bit, carry) = full_adder(logic, [*bit, other, carry]);
    }
    carry
}

/// The sum of two rows of the same width, without the carry out.
pub fn add(logic: &mut Logic, a: &[Guard], b: &[Guard]) -> Vec<Guard> {
    let mut sum = a.to_vec();
    add_to(logic, &mut sum, b, Guard::FALSE);
    sum
}

/// The difference of two rows of the same width, and whether `a` is at least `b` if unsigned.
pub fn subtract(logic: &mut Logic, a: &[Guard], b: &[Guard]) -> (Vec<Guard>, Guard) {
    let mut difference = a.to_vec();
    let complement: Vec<_> = b.iter().map(|&bit| !bit).collect();
    let carry = add_to(logic, &mut difference, &complement, Guard::TRUE);
    (difference, carry)
}

/// The two's complement if the test holds, which flips each bit above the lowest one that is set.
pub fn negated_if(logic: &mut Logic, test: Guard, row: &[Guard]) -> Vec<Guard> {
    let mut is_set_below = Guard::FALSE;
    let mut negated = Vec::with_capacity(row.len());
    for &bit in row {
        let flips = logic.and(test, is_set_below);
        negated.push(xor(logic, bit, flips));
        if test != Guard::FALSE {
            is_set_below = logic.or(is_set_below, bit);
        }
    }
    negated
}

/// The low half of the product of two rows of the same width, by shifting and adding.
pub fn multiply(logic: &mut Logic, a: &[Guard], b: &[Guard]) -> Vec<Guard> {
    let zeros = |row: &[Guard]| row.iter().filter(|&&bit| bit == Guard::FALSE).count();
    let [selectors, summand] = if zeros(a) > zeros(b) { [a, b] } else { [b, a] };
    let mut product = vec![Guard::FALSE; a.len()];
    for (shift, &selector) in selectors.iter().enumerate() {
        if selector != Guard::FALSE {
            let kept = &summand[..a.len() - shift];
            let row: Vec<_> = kept.iter().map(|&bit| logic.and(selector, bit)).collect();
            add_to(logic, &mut product[shift..], &row, Guard::FALSE);
        }
    }
    product
}

/// The quotient and the remainder of unsigned rows, by long division. They are as wide as the
/// dividend and the divisor. By zero, they are all ones and the low bits of the dividend.
pub fn divide(logic: &mut Logic, dividend: &[Guard], divisor: &[Guard]) -> [Vec<Guard>; 2] {
    // The remainder is below the divisor, so it needs no bits above a nonzero divisor's highest.
    let mut width = divisor.len();
    while divisor.contains(&Guard::TRUE) && divisor[width - 1] == Guard::FALSE {
        width -= 1;
    }
    let subtrahend = resized(&divisor[..width], false, width + 1);
    let mut quotient = vec![Guard::FALSE; dividend.len()];
    let mut remainder = vec![Guard::FALSE; width];
    for (position, &bit) in dividend.iter().enumerate().rev() {
        remainder.insert(0, bit);
        let (difference, goes_in) = subtract(logic, &remainder, &subtrahend);
        quotient[position] = goes_in;
        remainder = choose_row(logic, goes_in, &difference[..width], &remainder[..width]);
    }
    [quotient, resized(&remainder, false, divisor.len())]
}

/// The row moved towards its low end by an unsigned amount, with `fill` coming in at the top.
pub fn shift_down(logic: &mut Logic, row: &[Guard], amount: &[Guard], fill: Guard) -> Vec<Guard> {
    let mut shifted = row.to_vec();
    let mut is_all_out = Guard::FALSE;
    let mut distance = 1;
    for &bit in amount {
        if distance >= row.len() {
            is_all_out = logic.or(is_all_out, bit);
            continue;
        }
        let mut moved = shifted[distance..].to_vec();
        moved.resize(row.len(), fill);
        shifted = choose_row(logic, bit, &moved, &shifted);
        distance *= 2;
    }
    choose_row(logic, is_all_out, &vec![fill; row.len()], &shifted)
}

/// The row at an index, by a tree of multiplexers. Where the table has none, it is any row, and
/// `None` if the table has none at all.
pub fn select(
    logic: &mut Logic,
    index: &[Guard],
    mut table: Vec<Option<Vec<Guard>>>,
) -> Option<Vec<Guard>> {
    for &bit in index {
        let halved = table.chunks_mut(2).map(|pair| match pair {
            [Some(even), Some(odd)] => Some(choose_row(logic, bit, odd, even)),
            _ => pair.iter_mut().find_map(Option::take),
        });
        table = halved.collect();
    }
    table.pop()?
}
