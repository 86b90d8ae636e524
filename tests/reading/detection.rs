//! Telling formats apart, and naming those that cannot be read.

use minlasso::{Input, InputFormat, Request};

use crate::{assert_refused, example, file, length};

#[test]
fn foreign_languages_are_named() {
    for (text, expected) in [
        ("/* a */\nbyte n;\nactive proctype p() { n++ }", "Promela"),
        ("never { skip }\nproctype p() { skip }", "Promela"),
        ("// a, b -> c\nmodule top(input a);\nendmodule", "Verilog"),
        ("INFO {\n TITLE: \"x\"\n}", "TLSF"),
        ("vunit checks { assert always a; }", "PSL"),
        ("act a, b;\nproc P = a . P;", "mCRL2"),
        ("c size\np cnf 1 1\n1 0", "DIMACS"),
        ("SPECIFICATION Spec\nINVARIANT Safe", "configuration for TLC"),
    ] {
        assert_refused(file(text), expected);
    }
    assert_refused(Request::new().part(Input::bytes("a.sv", "`include \"b.sv\"")), "Verilog");
}

#[test]
fn formulas_that_look_like_other_files_are_formulas() {
    for text in ["module U (proc)", "act U byte[1]", "// one, two -> three\na", "x[1, 2] -> b"] {
        assert_eq!(length(file(text)), Some(1), "{text}");
    }
}

#[test]
fn another_format_is_no_ba_file() {
    for name in ["ring.hoa", "toggle.lbtt", "channel.aut", "arbiter.aag"] {
        let input = Input::bytes(name, example(name)).format(InputFormat::Ba);
        assert_refused(Request::new().part(input), "BA file");
    }
    assert_eq!(length(Request::new().part(Input::bytes("empty.ba", "[0]\n[0]"))), None);
}

#[test]
fn an_alphabet_is_no_list_of_propositions() {
    let text = "HOA: v1.1 Start: 0 Alphabet: 1 \"a\" Acceptance: 0 t --BODY-- State: 0 0 --END--";
    assert_refused(file(text), "`Alphabet:`");
}
