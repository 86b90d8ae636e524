//! Properties as the users of other tools type them.

use minlasso::{Input, LtlSyntax, Request};

use crate::{assert_refused, assert_warned, example, file, length, warnings, word};

#[track_caller]
fn assert_equivalent(written: &str, meant: &str) {
    assert_eq!(length(Request::new().ltl(format!("({written}) xor ({meant})"))), None, "{written}");
}

fn black(formula: &str) -> Request {
    Request::new().part(Input::bytes("f.pltl", formula))
}

fn lock(spec: &str) -> Request {
    file(example("Lock.dot")).spec(spec)
}

#[test]
fn spots_spellings() {
    for (written, meant) in [
        ("a | b xor c & d", "a | (b xor (c & d))"),
        ("a Ub & c RFd", "(a U b) & (c R F d)"),
        ("□a\u{305} ∨ Ⓧb\u{304}", "G !a | X !b"),
        ("G F x=1 & \"y z\"=0", "G F x & !\"y z\""),
        ("p=0Uq=1", "!p U q"),
        ("X[!] a & X[2!] b & F[1 to 2!] c & G[1:inf] d", "X a & X X b & X(c | X c) & X G d"),
        ("a /* x /* y */ */ & // z\n \"b//c\"", "a & \"b//c\""),
    ] {
        assert_equivalent(written, meant);
    }
}

#[test]
fn words_bind_as_in_the_tool_that_has_them() {
    for (written, meant) in [
        ("always (a implies eventually b)", "G(a -> F b)"),
        ("always a until b && c", "G(a U b) & c"),
        ("a until b until c", "(a U b) U c"),
        ("not a or next b and c", "!a | (X b & c)"),
        ("a /\\ b ~> c \\/ d", "G((a & b) -> F(c | d))"),
        ("a => b ~> c", "a -> G(b -> F c)"),
        ("always (a |-> s_eventually b || c)", "G(a -> F(b | c))"),
        ("a |=> b", "a -> X b"),
        ("a |-> ##[1:2] b && c", "a -> X(b & c | X(b & c))"),
        (
            "\\E i \\in 1..2, j \\in {x, y} : F p[i][j]",
            "F(\"p[1][x]\" | \"p[1][y]\" | \"p[2][x]\" | \"p[2][y]\")",
        ),
    ] {
        assert_equivalent(written, meant);
    }
    assert_eq!(length(Request::new().ltl("ltl both { []<>a && []<>!a }")), Some(2));
    assert_eq!(length(Request::new().ltl("LTLSPEC G F a & G F !a;")), Some(2));
}

#[test]
fn keywords_stay_atoms_where_they_were() {
    assert_equivalent("WF_x<->AG", "\"WF_x\" <-> \"AG\"");
    assert_equivalent(
        "always U next & G eventually | G in & until",
        "\"always\" U \"next\" & G \"eventually\" | G \"in\" & \"until\"",
    );
}

#[test]
fn pltl_files_are_read_as_black_does() {
    for (written, meant) in [
        ("a & b -> c", "a & (b -> c)"),
        ("a -> b -> c", "(a -> b) -> c"),
        ("a U b U c", "(a U b) U c"),
        ("NOT a OR wX b AND c THEN d", "!a | (X b & (c -> d))"),
        ("{x: y\\}} IFF b", "\"x: y}\" <-> b"),
    ] {
        assert_eq!(length(black(&format!("({written}) xor ({meant})"))), None, "{written}");
    }
    let contested = || Request::new().ltl("a & !a & b -> c");
    assert_eq!(length(contested().ltl_syntax(LtlSyntax::Black)), None);
    assert_eq!(length(contested().ltl_syntax(LtlSyntax::Words)), Some(1));
}

#[test]
fn warns_where_brackets_would_have_mattered() {
    let ltl = |formula: &str| Request::new().ltl(formula);
    assert_warned(
        ltl("a | b xor c"),
        "--ltl:1:7: without brackets, `a | b xor c` is read as `a | (b xor c)`",
    );
    assert_warned(black("a & b -> c"), "`a & (b -> c)`; BLACK agrees");
    assert_warned(black("a & b U c | d"), "BLACK's own parser");
    assert_warned(ltl("[] a U b"), "`([] a) U b`; Spin");
    assert_warned(ltl("always a -> b"), "`(always a) -> b`");
    assert_warned(ltl("a |-> (b until c)"), "`until` is strong");
    assert_warned(lock("G ~owner == 1"), "negates all of `owner == 1`");
    for quiet in [
        ltl("(a | b) xor c & d -> e U f U g"),
        black("(a & b) -> c"),
        black("a & b & c | d"),
        lock("G !(owner == 1)"),
    ] {
        assert_eq!(warnings(quiet), [""; 0]);
    }
}

#[test]
fn warns_of_atoms_and_files_that_mean_more_elsewhere() {
    assert_warned(Request::new().ltl("a U ff"), "`ff` is an ordinary atom");
    assert_warned(Request::new().ltl("x < 1 & x > 2"), "`x < 1` is only the name");
    assert_warned(Request::new().part(Input::bytes("f.ltlf", "G F a")), "infinite words");
}

#[test]
fn comparisons_need_no_quotes() {
    let quoted = length(lock(r#"G("pc[1] = wait" -> F "pc[1] = cs")"#).weak_fair("*"));
    assert_eq!(quoted, Some(4));
    for spec in [
        r#"pc[1] = "wait" ~> pc[1] = "cs""#,
        r#"[]("wait" = pc[1] => <>(pc[1] \notin {"wait", "idle"}))"#,
        r#"\A i \in 1..2 : pc[i] = "wait" ~> pc[i] = "cs""#,
        "G (pc[2 - 1] == wait -> F (owner + 1) * 2 = 4)",
    ] {
        assert_eq!(length(lock(spec).weak_fair("*")), quoted, "{spec}");
    }
    for invariant in [
        r#"\A i, j \in {1, 2} : [](i # j => ~(pc[i] = "cs" /\ pc[j] = "cs"))"#,
        r#"[](\A i \in DOMAIN pc : pc[i] = "cs" => owner = i)"#,
        "G(@Enter -> !owner > 0)",
    ] {
        assert_eq!(length(lock(invariant)), None, "{invariant}");
    }
}

#[test]
fn a_variable_may_be_called_like_an_operator() {
    let graph = r#"digraph G { 1 [label="/\\ X = <<5>>\n/\\ T = 2\n/\\ Gate = [open |-> TRUE]",style=filled] }"#;
    assert_eq!(length(file(graph).spec("G(X[1] = 5 & G T = 2 & Gate.open & X X # <<>>)")), None);
}

#[test]
fn a_comparison_is_the_atom_of_a_claim_with_that_text() {
    let claim = "never { accept: do :: (x == 0) od }";
    assert_eq!(word(file(claim).ltl("G x == 0")), "cycle{\"x == 0\"}");
    assert_eq!(length(file(example("printer.json")).spec("G(alarm = 1 <-> alarm != FALSE)")), None);
}

#[test]
fn errors_name_the_cure() {
    for (formula, expected) in [
        ("G P@cs & a", "write it in quotes: \"P@cs\""),
        ("F req-valid", "write it in quotes: \"req-valid\""),
        ("G door open", "write it in quotes: \"door open\""),
        ("G U", "write it in quotes: \"U\""),
        ("F 2nd", "write it in quotes: \"2nd\""),
        ("F %x", "write it in quotes: \"%x\""),
        ("Always(a)", "is no name and no comparison"),
        ("{a;b}[]-> c", "PSL"),
        ("a[*2]", "PSL"),
        ("a ##1 b", "sequences"),
        ("AG (a -> AF b)", "this is CTL"),
        ("[][Next]_vars", "TLA+'s actions"),
        ("WF_vars(Next) => F a", "--weak-fair"),
        ("/\\ a\n/\\ b", "bulleted lists"),
        ("G x' = 1", "no primes"),
        ("G next(x) = x + 1", "one step"),
        ("always a |-> b", "needs brackets"),
        ("\\A p \\in Procs : F pc[p] = 1", "list the set"),
    ] {
        assert_refused(Request::new().ltl(formula), expected);
    }
    assert_refused(lock("F Enter"), "an action is written \"@Enter\"");
}

#[test]
fn nesting_and_unfolding_are_bounded() {
    let deep = format!("x = {}1{}", "{".repeat(50_000), "}".repeat(50_000));
    assert_refused(Request::new().ltl(deep), "the limit");
    assert_refused(Request::new().ltl(format!("x = 1{}", " + 1".repeat(50_000))), "the limit");
    let wide = format!("{}a", "\\A i \\in 1..999 : ".repeat(3));
    assert_refused(Request::new().ltl(wide), "range too far");
}
