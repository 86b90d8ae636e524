//! Formulas and automata of the query, over the names of a model.

use minlasso::{Input, Request};

use crate::helpers::{assert_refused, file, lengths, main_module, warnings};

/// Its one lasso has four steps.
fn clock() -> Request {
    main_module(
        "VAR n : 0..3; w : word[2]; odd : boolean; half-way : {not-yet, done};\n\
         ASSIGN init(n) := 0; next(n) := (n + 1) mod 4; init(w) := 0ud2_0; next(w) := w + 0ud2_1;\n\
         odd := n mod 2 = 1; half-way := n < 2 ? not-yet : done;\n\
         DEFINE share := 6 / n; INVARSPEC FALSE",
    )
}

#[test]
fn a_formula_is_read_as_ltlspec_or_with_the_spellings_of_other_tools() {
    let holding = [
        "G (half-way = done <-> n in 2..3)",
        "G (odd->X !odd)",
        "G (n > 0 -> n-1 < 3)",
        "[]<> n == 0 && [](odd => n # 0)",
        "half-way = not-yet ~> half-way = \"done\"",
        "always (odd implies eventually n = 0) // a comment",
        "n < 2 until n = 2",
        "n < 9 W false",
        "G (\"n = 1\" -> \"odd\")",
        "G (w == 3 <-> n = 0x3) & G (w[0] <-> odd) & G (w = 2'd1 -> odd = 1)",
        "G (n \\notin {1, 3} <=> ~odd) /\\ G n =< 3",
        "\\A k \\in 0..3 : F n = k",
        "GFodd",
        "X[2] n = 2",
        "G (!n = 1 | odd)",
        "G (n != 0 -> share >= 2)",
    ];
    for formula in holding {
        assert_eq!(lengths(clock().spec(formula)), [None], "{formula}");
        assert_eq!(lengths(clock().ltl(formula)), [Some(4)], "{formula}");
    }
}

#[test]
fn until_groups_to_the_left_as_in_nusmv() {
    assert_eq!(lengths(clock().spec("n = 0 U FALSE U n = 1")), [Some(4)]);
    assert_eq!(lengths(clock().spec("n = 0 U (FALSE U n = 1)")), [None]);
}

#[test]
fn the_atoms_of_automata_and_formula_files_are_expressions() {
    let automaton = |atom: &str| {
        let text = format!(
            "HOA: v1 States: 1 Start: 0 AP: 1 \"{atom}\" Acceptance: 1 Inf(0) \
             --BODY-- State: 0 [0] 0 {{0}} [!0] 0 --END--"
        );
        Input::bytes("often.hoa", text)
    };
    assert_eq!(lengths(clock().part(automaton("n + 1 = 4 & odd"))), [Some(4)]);
    assert_eq!(lengths(clock().part(automaton("n = 2 & odd"))), [None]);
    assert_eq!(lengths(clock().rejecting(automaton("w[1:1] = 0ub1_1"))), [None]);
    assert_eq!(lengths(clock().rejecting(Input::bytes("f.ltl", "G \"n mod 2 = 0\""))), [Some(4)]);
    assert_refused(clock().part(automaton("n")), "expected boolean, but found 0..3");
    assert_refused(clock().part(automaton("od")), "`od` is not declared; did you mean `odd`?");
}

#[test]
fn a_formula_may_speak_of_two_models() {
    let other = "MODULE main VAR k : 0..2; ASSIGN init(k) := 0; next(k) := (k + 1) mod 3;";
    let request = clock().part(Input::bytes("other.smv", other));
    assert_eq!(lengths(request.spec("G (n = 3 -> k != 1)")), [Some(12)]);
}

#[test]
fn a_bad_formula_is_refused_with_its_place() {
    assert_refused(clock().spec("G (n = done)"), ":1:6: 0..3 cannot be compared with {done}");
    assert_refused(clock().spec("G (odd &)"), ":1:9: expected an expression");
    assert_refused(clock().spec("AG odd"), "a CTL operator cannot stand in LTL");
    assert_refused(
        clock().spec("F half-way = dome"),
        "`dome` is not declared; did you mean `done`?",
    );
    assert_refused(clock().spec("G odd + 1 > 0"), "the types boolean and 1..1 do not go together");
    assert_refused(clock().spec("G share > 0"), "model.smv:5:19: this can be a division by zero");
}

#[test]
fn a_comparison_that_cannot_hold_gets_a_warning() {
    assert!(warnings(clock().spec("G n != 7")).contains("0..3 and 7..7 have no value in common"));
    assert_eq!(warnings(clock().spec("G n != 3")), "");
}

#[test]
fn a_model_is_told_by_its_content_in_any_encoding() {
    let text =
        "-- café\r\n/-- more\r\n--/ MODULE main\r\nVAR b : boolean; -- free\r\nLTLSPEC b\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = text.chars().map(|character| u8::try_from(character).unwrap()).collect();
    for bytes in [text.as_bytes(), &utf16, &latin1] {
        assert_eq!(lengths(Request::new().part(Input::bytes("input", bytes))), [Some(1)]);
        assert_eq!(lengths(file(bytes)), [Some(1)]);
    }
}
