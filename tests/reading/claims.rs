//! Never claims with statements. The expected steps are those that Spin's `pan -d` lists.

use minlasso::{Input, Request};

use crate::{assert_refused, file, length, word};

/// Checks that the claim accepts exactly the words of the formula.
#[track_caller]
fn assert_means(body: &str, formula: &str) {
    let claim = format!("never {{ {body} }}");
    assert_eq!(length(file(&claim).spec(formula)), None, "{body} accepts too much");
    let missed = Request::new().rejecting(Input::bytes("claim", &claim)).ltl(formula);
    assert_eq!(length(missed), None, "{body} accepts too little");
}

#[test]
fn an_assertion_matches_where_it_fails() {
    assert_means("do :: assert(p) od", "F !p");
    assert_means("do :: !p -> assert(false) :: else od", "F !p");
    assert_means("p -> assert(q); false", "p & X !q");
    assert_means("atomic { p -> assert(q); assert(r) }; false", "p & !(q & r)");
}

#[test]
fn a_jump_takes_a_step_only_at_the_start_of_an_option() {
    assert_means("do :: p :: break od; q", "p U X q");
    assert_means("do :: p :: r -> break od; q", "p U (r & X q)");
    assert_means("goto b; a: p; b: q", "q");
    assert_eq!(length(file("never { a: p; accept: goto a }").ltl("G(p <-> X !p)")), Some(2));
}

#[test]
fn skip_and_output_take_a_step() {
    assert_means("if :: p -> skip :: r -> printf(\"(\") fi; q", "(p | r) & X X q");
    assert_means("p\n q", "p & X q");
}

#[test]
fn nested_choices() {
    assert_means("do :: if :: p -> break :: q fi od; r", "q U (p & X r)");
    assert_means("if :: r -> false :: if :: p -> false :: else fi fi", "!r & !p");
    assert_means("if :: do :: p :: q -> break od :: r fi", "r | p U q");
}

#[test]
fn brackets_hold_any_atom() {
    assert_eq!(
        word(file("never { accept: do :: (x = 1) && c?[2] od }")),
        "cycle{\"x = 1\" & \"c?[2]\"}"
    );
}

#[test]
fn other_statements_are_refused() {
    for (body, expected) in [
        ("do :: x = 1 od", "changes a variable"),
        ("do :: x++ od", "changes a variable"),
        ("c!1", "changes a variable or a channel"),
        ("int i; skip", "declarations"),
        ("run P()", "not supported"),
        ("atomic { p; q }", "inside `atomic`"),
        ("p; else", "can only start an option"),
        ("a: goto b; b: goto a", "in a circle"),
        ("do :: accept: p od", "accepting label"),
        ("\n#if 0\np\n#endif\n", "preprocessor"),
        (&"if :: ".repeat(10_000), "the limit"),
    ] {
        assert_refused(file(format!("never {{ {body} }}")), expected);
    }
}
