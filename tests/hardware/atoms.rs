//! Atoms over buses mean the same on AIGER and BTOR2.

use minlasso::Request;

use crate::{assert_refused, file, length};

/// Inputs `a` of three bits, `b` of two and `on` of one.
const AIGER: &str =
    "aag 6 6 0 0 0\n2\n4\n6\n8\n10\n12\ni0 a[0]\ni1 a[1]\ni2 a[2]\ni3 b[0]\ni4 b[1]\ni5 on\n";
const BTOR2: &str =
    "1 sort bitvec 3\n2 sort bitvec 2\n3 sort bitvec 1\n4 input 1 a\n5 input 2 b\n6 input 3 on\n";

fn both() -> [Request; 2] {
    [file(AIGER), file(BTOR2)]
}

/// Checks that an atom holds for exactly the values of `a`, `b` and `on` that it should.
fn assert_means(atom: &str, holds: impl Fn(i32, i32, bool) -> bool) {
    let names = ["a[0]", "a[1]", "a[2]", "b[0]", "b[1]", "on"];
    let mut table = String::from("false");
    for bits in (0..64).filter(|bits| holds(bits & 7, bits >> 3 & 3, bits >> 5 == 1)) {
        let literal = |(at, name): (usize, &&str)| {
            format!("{}\"{name}\"", ["!", ""][(bits >> at & 1) as usize])
        };
        table += &format!(
            " | ({})",
            names.iter().enumerate().map(literal).collect::<Vec<_>>().join(" & ")
        );
    }
    for circuit in both() {
        assert_eq!(
            length(circuit.clone().spec(format!("\"{atom}\" <-> ({table})"))),
            None,
            "{atom}"
        );
        assert_eq!(length(circuit.spec(format!("!\"{atom}\""))), Some(1), "{atom}");
    }
}

#[test]
fn comparisons() {
    assert_means("a == 5", |a, _, _| a == 5);
    assert_means("a != b", |a, b, _| a != b);
    assert_means("a >= 3'b110", |a, _, _| a >= 6);
    assert_means("on = b", |_, b, on| b == i32::from(on));
    assert_means("a", |a, _, _| a != 0);
    assert_means("a in {1, 4..6}", |a, _, _| matches!(a, 1 | 4..=6));
    assert_means("$signed(a) < -1", |a, _, _| matches!(a, 4..=6));
}

#[test]
fn arithmetic_does_not_wrap() {
    assert_means("a + 1 < b", |a, b, _| a + 1 < b);
    assert_means("b - a == -5", |a, b, _| b - a == -5);
    assert_means("a * b > 11", |a, b, _| a * b > 11);
    assert_means("a / 3 == a % 3", |a, _, _| a / 3 == a % 3);
    assert_means("(a << b) == 12", |a, b, _| a << b == 12);
    assert_means("(a + b)[2:0] == 1", |a, b, _| (a + b) % 8 == 1);
    assert_means("(on ? a : b) == 2", |a, b, on| if on { a == 2 } else { b == 2 });
}

#[test]
fn bits() {
    assert_means("a[2:1] == b", |a, b, _| a >> 1 == b);
    assert_means("a[on]", |a, _, on| a >> i32::from(on) & 1 == 1);
    assert_means("(a & 5) == (b ^ 1)", |a, b, _| a & 5 == b ^ 1);
    assert_means("(~b) == a", |a, b, _| 3 - b == a);
    assert_means("{on, b} == a", |a, b, on| 4 * i32::from(on) + b == a);
    assert_means("(a >> b) == 1", |a, b, _| a >> b == 1);
    assert_means("($signed(a) >>> 1) == -1", |a, _, _| a >= 6);
}

#[test]
fn they_need_no_quotes() {
    for circuit in both() {
        assert_eq!(length(circuit.clone().spec("G(a == 6 -> !a[0] & a + 1 > b)")), None);
        assert_eq!(length(circuit.ltl("G F a == 0 & G F a = 1 & G F on = 1 & G F b[1]")), Some(2));
    }
}

#[test]
fn surprises_get_a_warning() {
    for circuit in both() {
        let warnings = |atom: &str| {
            circuit.clone().spec(format!("G \"{atom}\"")).query().unwrap().warnings().join("\n")
        };
        assert!(
            warnings("a == 8").contains("can never hold, since it is about a number from 0 to 7")
        );
        assert!(warnings("a < 0").contains("can never hold"));
        assert!(warnings("on != 2").contains("always holds"));
        assert!(warnings("a + b == a").contains("write (…)[2:0]"));
        assert_eq!(warnings("a + 1 == 8"), "");
    }
}

#[test]
fn mistakes() {
    for circuit in both() {
        let refused = |atom: &str, cause| {
            assert_refused(circuit.clone().spec(format!("G \"{atom}\"")), cause)
        };
        refused("onn == 1", "input has no signal `onn`; did you mean `on`?");
        refused("a[3]", "the index is 3, but must be from 0 to 2");
        refused("a[b]", "the index can be 3");
        refused("a[0:2] == 1", "highest bit first");
        refused("Len(a) == 1", "no such function");
        refused("{a, 1} == 1", "needs a value with a width");
    }
}

#[test]
fn a_bus_with_a_missing_bit_is_no_number() {
    let circuit = file("aag 2 2 0 0 0\n2\n4\ni0 x[1]\ni1 x[2]\n");
    assert_refused(circuit.clone().spec("G \"x == 1\""), "has no signal `x[0]`");
    assert_eq!(length(circuit.spec(r#"G("x[2:1] == 1" -> "x[1]" & !"x[2]")"#)), None);
}
