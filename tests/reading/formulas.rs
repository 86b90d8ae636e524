//! The syntaxes of formulas.

use minlasso::{Input, LtlSyntax, Request};

use crate::{assert_refused, example, file, length, word};

#[test]
fn spellings_and_precedence() {
    for (written, meant) in [
        ("GFa", "G(F(a))"),
        ("[]<>a && ~b || c => d", "(((G F a) & !b) | c) -> d"),
        ("□◇a ∧ ¬○b ∨ ⊥", "G F a & !X b"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a <=> b xor c | d", "a <-> ((b ^ c) | d)"),
        ("a & b U c U d", "a & (b U (c U d))"),
        ("F a U !b V c", "(F a) U ((!b) R c)"),
        ("a S b & Y c T d", "(a S b) & ((Y c) T d)"),
        ("X[2] a & F[1:2] b & G[0:1] c & F[1:] d", "X X a & (X b | X X b) & c & X c & X F d"),
        ("True & 1 & !False & !0", "true"),
        ("G\"a\" & F1x & Ya", "G a & \"F1x\" & \"Ya\""),
    ] {
        assert_eq!(
            length(Request::new().ltl(format!("F(({written}) xor ({meant}))"))),
            None,
            "{written}"
        );
    }
}

#[test]
fn whole_words() {
    let text = "Xu\n& G !u";
    assert_eq!(word(Request::new().part(Input::bytes("SPEC.PLTL", text))), "cycle{\"Xu\" & !u}");
    assert_eq!(length(Request::new().ltl(text)), None);
    assert_eq!(length(Request::new().ltl(text).ltl_syntax(LtlSyntax::Words)), Some(1));
}

#[test]
fn a_system_keeps_its_own_names_whole() {
    let system = Input::bytes(
        "system",
        "HOA: v1 Start: 0 AP: 1 \"Full\" Acceptance: 0 t --BODY-- State: 0 [0] 0 --END--",
    );
    assert_eq!(length(Request::new().system(system).spec("GFFull")), None);
}

#[test]
fn a_file_has_one_formula_a_line() {
    let names: Vec<_> = file("# two\nG a\n\nF b\n")
        .queries()
        .unwrap()
        .map(|query| query.unwrap().name().unwrap().to_owned())
        .collect();
    assert_eq!(names, ["G a", "F b"]);
}

#[test]
fn deep_nesting_needs_no_stack() {
    assert_eq!(
        length(Request::new().ltl(format!("{}a{}", "X(b & ".repeat(40_000), ")".repeat(40_000)))),
        Some(1)
    );
    assert_eq!(length(Request::new().ltl(format!("{}a", "b U !".repeat(20_000)))), Some(1));
}

#[test]
fn mistakes() {
    assert_refused(
        Request::new().ltl("G(a -> F b"),
        "--ltl:1:11: expected an operator or `)`, but found the end",
    );
    assert_refused(Request::new().ltl("a U U b"), "--ltl:1:5: expected an atom");
    assert_refused(Request::new().ltl("X[4000000000] a"), "the limit");
    assert_refused(
        file(example("printer.json")).spec("G !alram"),
        "no system has a proposition `alram`; did you mean `alarm`?",
    );
}
