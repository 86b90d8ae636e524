//! The files that Yosys, SymbiYosys and ABC write.

use minlasso::{Input, Request};

use crate::{answer, assert_refused, example, file, length, values};

/// A register `n` of two bits that starts at 1 and never changes, and `r`, which starts anywhere
/// and then follows `go`. As under `-zinit`, latch 0 is inverted, input 1 is the first value of
/// `r`, and latch 3 is set from the second step on.
const ZINIT: &str = "aag 6 2 4 0 0\n2\n4\n6 6\n8 8\n10 2\n12 1\n";
const SYMBOLS: &str = "i0 go\ni1 init:r\nl0 !n[0] !u.n[0]\nl1 n[1] u.n[1]\nl2 r\n";
pub const MAP: &str = "input 0 0 go\ninit 1 0 r\ninvlatch 0 0 u.n\ninvlatch 0 0 n\nlatch 1 1 u.n\n\
    latch 1 1 n\nlatch 2 0 r\nninitff 3\nwire 7 0 n\n";
pub const WITNESS_MAP: &str = r#"{"version": "Yosys Witness Aiger map", "latch_count": 4, "input_count": 2,
    "inputs": [{"path": ["\\x"], "input": 0, "offset": 1}],
    "seqs": [{"path": ["\\x"], "input": 1, "offset": 0}], "inits": []}"#;

pub fn mapped(map: impl AsRef<[u8]>) -> Request {
    file(ZINIT).map(Input::bytes("names", map))
}

#[test]
fn under_zinit_a_name_is_still_the_register() {
    for circuit in [file(format!("{ZINIT}{SYMBOLS}")), mapped(MAP)] {
        assert_eq!(length(circuit.clone().spec(r#"G("n == 1" & "u.n[0]")"#)), None);
        assert_eq!(length(circuit.clone().spec("G(go <-> X r)")), None);
        let request = circuit.ltl("G !go").spec("!r");
        assert_eq!(values(&answer(request.clone()), "r"), "1 0");
        assert!(request.query().unwrap().warnings()[0].contains("-zinit"));
    }
    let unmarked = ZINIT.replace("12 1\n", "12 12\n");
    assert_refused(
        file(format!("{unmarked}{SYMBOLS}")).spec("!r"),
        "the register `r` cannot be found",
    );
}

#[test]
fn a_map_keeps_the_names_by_position() {
    assert_eq!(length(mapped(MAP).spec(r#"G((i0 <-> go) & !l0 & (l1 <-> "n[1]"))"#)), None);
}

#[test]
fn a_witness_map_names_the_inputs() {
    assert_eq!(length(mapped(WITNESS_MAP).spec(r#"G("x >= 2" <-> X l2)"#)), None);
}

#[test]
fn a_map_of_another_circuit_is_refused() {
    assert_refused(mapped("latch 4 0 x\n").spec("G x"), "names: this is not the map of input");
    assert_refused(mapped(WITNESS_MAP.replace(": 4", ": 5")).spec("G i0"), "5 latches");
    assert_refused(mapped("input 0 0 go\nlatch x\n").spec("G go"), "names:2:1: expected a line");
    assert_refused(mapped("{}").spec("G i0"), "write_aiger -ywmap");
}

/// The example's register `cnt` starts at 3, and `last` anywhere. Its map lies beside the AIGER file.
#[test]
fn both_recipes_keep_the_first_values() {
    for name in ["job.btor2", "job.aig"] {
        let job = || Request::new().part(Input::path(example(name)));
        assert_eq!(length(job().spec(r#""cnt == 3" & !busy"#)), None);
        assert_eq!(length(job().spec(r#""last != 2""#)), Some(1));
        assert_eq!(length(job().bad("0")), None);
        assert_eq!(values(&answer(job().bad("1")), "cnt"), "3 3 2 1 0");
    }
}

#[test]
fn abc_and_other_code_pages_in_comments() {
    for end in [&b"cn\0\0\0\x02t\0\nby ABC"[..], b"c\nZ\xE4hler\n", b"c"] {
        let circuit = [&b"aig 1 0 1 0 0\n3\nl0 on\n"[..], end].concat();
        assert_eq!(length(file(circuit).spec("G !on")), Some(2));
    }
}
