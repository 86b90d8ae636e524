//! Each operator of BTOR2 against machine integers, on all operands of small widths.

use crate::{file, length};

/// An operand of some width, read both ways.
#[derive(Clone, Copy)]
struct Operand {
    unsigned: i64,
    signed: i64,
}

/// The result of an operator, before it is cut to its width.
fn expected(operator: &str, a: Operand, b: Operand, width: u32) -> i64 {
    let count = 1 << width;
    let overflows = |signed: i64| !(-count / 2..count / 2).contains(&signed);
    let turn = b.unsigned % i64::from(width);
    match operator {
        "not" => !a.unsigned,
        "inc" => a.unsigned + 1,
        "dec" => a.unsigned - 1,
        "neg" => -a.unsigned,
        "redand" => (a.signed == -1).into(),
        "redor" => (a.unsigned != 0).into(),
        "redxor" => a.unsigned.count_ones().into(),
        "and" => a.unsigned & b.unsigned,
        "nand" => !(a.unsigned & b.unsigned),
        "or" => a.unsigned | b.unsigned,
        "nor" => !(a.unsigned | b.unsigned),
        "xor" => a.unsigned ^ b.unsigned,
        "xnor" | "iff" => !(a.unsigned ^ b.unsigned),
        "implies" => !a.unsigned | b.unsigned,
        "add" => a.unsigned + b.unsigned,
        "sub" => a.unsigned - b.unsigned,
        "mul" => a.unsigned * b.unsigned,
        "udiv" => a.unsigned.checked_div(b.unsigned).unwrap_or(-1),
        "urem" => a.unsigned.checked_rem(b.unsigned).unwrap_or(a.unsigned),
        "sdiv" => a.signed.checked_div(b.signed).unwrap_or(if a.signed < 0 { 1 } else { -1 }),
        "srem" => a.signed.checked_rem(b.signed).unwrap_or(a.signed),
        "smod" if b.signed == 0 => a.signed,
        "smod" => (a.signed % b.signed + b.signed) % b.signed,
        "sll" => a.unsigned << b.unsigned,
        "srl" => a.unsigned >> b.unsigned,
        "sra" => a.signed >> b.unsigned,
        "rol" => (a.unsigned * (count + 1)) << turn >> width,
        "ror" => (a.unsigned * (count + 1)) >> turn,
        "concat" => a.unsigned * count + b.unsigned,
        test => i64::from(match test {
            "eq" => a.unsigned == b.unsigned,
            "neq" => a.unsigned != b.unsigned,
            "ult" | "usubo" => a.unsigned < b.unsigned,
            "ulte" => a.unsigned <= b.unsigned,
            "ugt" => a.unsigned > b.unsigned,
            "ugte" => a.unsigned >= b.unsigned,
            "slt" => a.signed < b.signed,
            "slte" => a.signed <= b.signed,
            "sgt" => a.signed > b.signed,
            "sgte" => a.signed >= b.signed,
            "uaddo" => a.unsigned + b.unsigned >= count,
            "umulo" => a.unsigned * b.unsigned >= count,
            "saddo" => overflows(a.signed + b.signed),
            "ssubo" => overflows(a.signed - b.signed),
            "smulo" => overflows(a.signed * b.signed),
            "sdivo" => a.signed.checked_div(b.signed).is_some_and(overflows),
            "udivo" => false,
            _ => panic!("{test} is no operator"),
        }),
    }
}

/// Checks operators that take `arity` operands. A bad state is one where the result is not that of
/// a table. With one entry of the table changed, there must be one.
fn check(operators: &str, arity: usize, width: u32, result_width: u32) {
    let operand =
        |bits: i64| Operand { unsigned: bits, signed: bits << (64 - width) >> (64 - width) };
    for operator in operators.split(' ') {
        let circuit = |changed: i64| {
            let operands = ["5", "5 6"][arity - 1];
            let mut text = format!(
                "1 sort bitvec 1\n2 sort bitvec {width}\n3 sort bitvec {result_width}\n4 sort bitvec {}\n\
                 5 input 2\n6 input 2\n7 {operator} 3 {operands}\n8 concat 4 5 6\n10 zero 3\n",
                2 * width
            );
            let mut table = 10;
            for both in 0..1 << (2 * width) {
                let result =
                    expected(operator, operand(both >> width), operand(both % (1 << width)), width);
                let result = (result ^ i64::from(both == changed)) & ((1 << result_width) - 1);
                let [key, entry, test, next] = [1, 2, 3, 4].map(|offset| table + offset);
                text += &format!(
                    "{key} constd 4 {both}\n{entry} consth 3 {result:x}\n{test} eq 1 8 {key}\n\
                     {next} ite 3 {test} {entry} {table}\n"
                );
                table = next;
            }
            file(format!("{text}9 neq 1 7 {table}\n99999 bad 9\n"))
        };
        assert_eq!(length(circuit(-1)), None, "{operator} on {width} bits");
        assert_eq!(length(circuit(3)), Some(1), "{operator} on {width} bits");
    }
}

#[test]
fn one_operand() {
    for width in [1, 3] {
        check("not inc dec neg", 1, width, width);
        check("redand redor redxor", 1, width, 1);
    }
}

#[test]
fn two_operands() {
    check("iff implies", 2, 1, 1);
    for width in [1, 3] {
        check("and nand or nor xor xnor add sub mul udiv urem sdiv srem smod", 2, width, width);
        check("sll srl sra rol ror", 2, width, width);
        check("concat", 2, width, 2 * width);
    }
}

#[test]
fn comparisons_and_overflow_tests() {
    for width in [1, 3] {
        check("eq neq ult ulte ugt ugte slt slte sgt sgte", 2, width, 1);
        check("uaddo usubo umulo udivo saddo ssubo smulo sdivo", 2, width, 1);
    }
    for width in [2, 4, 5] {
        check("umulo smulo", 2, width, 1);
    }
}
