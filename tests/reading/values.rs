//! What atoms mean on the values of a state graph.

use minlasso::Request;

use crate::{assert_refused, assert_warned, file, length, warnings};

/// A dump with one state, whose variables are given one a line.
fn state(variables: &str) -> Request {
    let lines: Vec<_> = variables.lines().map(|line| format!("/\\ {}", line.trim())).collect();
    let label = lines.join("\n").replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    file(format!("digraph G {{ 1 [label=\"{label}\",style=filled] }}"))
}

fn atom(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn sample(text: &str) -> Request {
    let variables = r#"n = -7
        k = 2
        on = TRUE
        q = <<5, 2>>
        s = {3, 1, 2}
        mode = "idle"
        idle = FALSE
        id = "12"
        f = [k |-> 1, other |-> {}]
        all = SUBSET (1..40)
        few = {{}, {1}, {2}, {1, 2}}
        wide = 0..9000000000000"#;
    state(variables).spec(atom(text))
}

#[test]
fn these_hold() {
    for text in [
        "k \\in {k, 0} /\\ q = <<5, k>> /\\ q[k] = k",
        "n \\div k = -4 && n % k = 1 && n / k = -3 && n mod k = -1",
        "1 + k * 3 - -1 = 8 & (k << 2 | 1) == 9",
        "k = 0x2 & k = 0b10 & k = 4'b0010 & k = 0ub4_0010 & k = \\h2 & n = 4'sb1001",
        "s = 1..3 /\\ s \\ {2} = {1, 3} /\\ s \\cap {0, 1} = {1} /\\ s \\cup {4} = 1..4",
        "Len(q) = 2 /\\ Head(q) = 5 /\\ Tail(q) \\o <<1>> = Append(<<2>>, 1) /\\ Cardinality(s) = 3",
        "s \\in all /\\ {41} \\notin all /\\ few = SUBSET {1, 2} /\\ few \\subseteq all",
        "k \\in wide /\\ n \\notin wide /\\ s \\subseteq wide /\\ k \\in Nat /\\ n \\notin Nat",
        "\\A i \\in DOMAIN q : \\E j \\in s : q[i] >= j",
        "(on ? k : n) = 2 /\\ (IF ~on THEN k ELSE n) = -7",
        "~ k = 3 /\\ on = true /\\ mode = \"idle\" /\\ f[\"k\"] = 1 /\\ f.k = 1",
        "Len(q) > 2 => q[3] = 1",
    ] {
        assert_eq!(length(sample(text)), None, "{text}");
        assert_eq!(warnings(sample(text)), [""; 0], "{text}");
    }
}

#[test]
fn these_do_not() {
    for text in [
        "n \\in {k, 0}",
        "s = 1..4",
        "few = SUBSET s",
        "wide \\subseteq s",
        "all \\subseteq few",
        "f.other = s",
    ] {
        assert_eq!(length(sample(text)), Some(1), "{text}");
    }
}

#[test]
fn a_word_that_is_a_variable_and_a_string_is_refused() {
    for text in ["mode = idle", "idle # mode", "mode \\in {idle, busy}", "<<mode>> = <<idle>>"] {
        assert_refused(sample(text), "write \"idle\" for the string, or (idle) for the variable");
    }
    assert_refused(sample("f[k] = 1"), "`k` is a variable");
    assert_eq!(length(sample("mode # (idle)")), None);
}

#[test]
fn mistyped_comparisons_get_a_warning() {
    assert_warned(sample("id = 12"), "compares a string with a number");
    assert_warned(sample("on # 1"), "compares a Boolean with a number");
    assert_warned(sample("k \\in few"), "compares a number with a set");
    assert_warned(sample("q = <<TRUE, 2>>"), "compares a number with a Boolean");
    assert_warned(sample("mode = idl"), "`idl`, which occurs in no state");
    assert_warned(sample("mode = other"), "`other`, which occurs in no state");
}

#[test]
fn what_cannot_be_evaluated_is_refused() {
    for (text, expected) in [
        ("on /\\ q[3] = 1", "no truth value"),
        ("mode < 3", "no truth value"),
        ("k", "no truth value"),
        ("(k ^ 2) = 4", "a power in TLA+"),
        ("k * 9000000000000000000 > 0", "more than 64 bits"),
        ("\\A i \\in wide : i >= k", "more than 100000 members"),
        ("Size(q) = 1", "calls `Size`"),
        ("k < 3 < 4", "do not chain"),
        ("~k == 1", "tools differ"),
        ("k = 2'd7", "does not fit"),
        ("k = 0b1010_1010", "unclear"),
    ] {
        assert_refused(sample(text), expected);
    }
}

#[test]
fn intervals_are_held_small() {
    let intervals: Vec<_> = (0..5000).map(|first| format!("{first}..99999")).collect();
    let request = state(&format!("x = {{{}}}", intervals.join(", ")));
    assert_eq!(length(request.spec("4999..99999 \\in x")), None);
}

#[test]
fn a_variable_may_have_any_name() {
    let machine = r#"{"version": 1, "initial": ["s"], "edges": [],
        "states": [{"name": "s", "values": {"is-on": true, "p.n": 1, "true": 0, "t": "false"}}]}"#;
    assert_eq!(
        length(file(machine).spec("\"is-on\" & p.n + 1 = 2 & `is-on` = TRUE & t = false")),
        None
    );
}
