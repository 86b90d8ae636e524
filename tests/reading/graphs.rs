//! TLC, Aldebaran and JSON machines: atoms, stuttering and fairness.

use minlasso::{Format, Input, Request};

use crate::{answer, assert_refused, example, file, length};

fn lock(spec: &str) -> Request {
    file(example("Lock.dot")).spec(spec)
}

#[test]
fn tlc_stutters_unless_it_is_fair() {
    let served = r#"G("pc[1] = wait" -> F "pc[1] = cs")"#;
    assert_eq!(length(lock(served)), Some(2));
    assert_eq!(length(lock(served).weak_fair("*")), Some(4));
    assert_eq!(length(lock("G F \"@Enter\"").weak_fair("Ask|Leave").weak_fair("Enter")), None);
}

#[test]
fn tla_values() {
    let state = r#"/\\ on = TRUE\n/\\ n = -3\n/\\ s = {2, 1}\n/\\ r = [ who |-> \"a b\",\n   q |-> <<m, 1..2>> ]\n/\\ f = (<<1, 2>> :> m @@ c :> {})"#;
    let graph = format!(
        "strict digraph G {{ -7 -> -7 [label=\"Act(1)\"]; -7 [label=\"{state}\",style = filled] }}"
    );
    for atom in [
        "on",
        "n < -2",
        "n >= n",
        "s = {1, 2}",
        "s = r.q[2]",
        "2 \\\\in s",
        "r.who = \\\"a b\\\"",
        "r.q[1] = m",
        "f[1, 2] # x",
        "f[c] = {}",
    ] {
        assert_eq!(length(file(&graph).spec(format!("\"{atom}\""))), None, "{atom}");
    }
    assert_eq!(length(file(&graph).spec("F \"@Act\"").weak_fair("Act")), Some(1));
    assert_refused(file(&graph).spec("\"r.how = 1\""), "has no truth value in any state");
}

#[test]
fn tlc_mistakes() {
    assert_refused(
        lock("F \"onwer = 1\""),
        "no system has a variable `onwer`; did you mean `owner`?",
    );
    assert_refused(
        lock("true").weak_fair("Ask|Entre"),
        "no action matches `Entre`; did you mean `Enter`?",
    );
    assert_refused(lock("F \"@Ask|Laeve\""), "did you mean `Leave`?");
    assert!(
        lock("F \"pc[1] = sc\"").query().unwrap().warnings()[0]
            .contains("`sc`, which occurs in no state")
    );
    assert_refused(
        file("digraph G { \"12.1\" [style = filled] [label=\"x = 1\"] }"),
        "TLC's own product",
    );
    assert_refused(
        file("digraph G { 1 [label=\"x = 1\",style=filled] 1 -> 2 }"),
        "this state has no node",
    );
    assert_refused(
        file("digraph G { 1 [label=\"x = 1\",style=filled,fillcolor=red] }"),
        "no state is initial",
    );
    assert_refused(file("digraph G { 1 [label=\"x = 1\",style=filled]"), "but found the end");
}

#[test]
fn weak_and_strong_fairness_differ() {
    let delivered = || file(example("channel.aut")).spec(r#"G("@send(1, true)" -> F "@deliver*")"#);
    assert_eq!(length(delivered().weak_fair("deliver*")), Some(3));
    assert_eq!(length(delivered().strong_fair("deliver*")), None);
}

#[test]
fn an_aldebaran_deadlock_stutters_and_says_so() {
    let text = answer(file("des (0, 1, 2)\n(0, put(a, b), 1)").spec("G F \"@put(a, b)\""))
        .render(Format::Text)
        .unwrap();
    assert!(text.contains("length 2") && text.contains("ends in a deadlock: state 1"), "{text}");
}

#[test]
fn aldebaran_mistakes() {
    assert_refused(file("des (0, 2, 2)\n(0, a, 1)"), "declares 2 edges, but the file has 1");
    assert_refused(file("des (0, 1, 2)\n(0, a, 2)"), "input:2:8: state 2 is out of range");
    assert_refused(file("des (0, 99999999999, 2)"), "the limit");
    assert_refused(file(example("ring.hoa")).weak_fair("a"), "needs a state graph");
    assert_refused(
        file(example("channel.aut"))
            .part(Input::bytes("twin", example("channel.aut")))
            .spec("F \"@ack\""),
        "ambiguous",
    );
}

#[test]
fn json_machines() {
    let machine = r#"{"version": 1, "initial": ["a"], "fairness": [{"weak": "go"}], "states": [
        {"name": "a", "values": {"n": 0, "q": [{"k": true}]}}, {"name": "b", "values": {"n": 1, "q": []}}],
        "edges": [{"from": "a", "to": "a"}, {"from": "a", "to": "b", "action": "go"}]}"#;
    assert_eq!(length(file(machine).spec("\"q[1].k\" U G \"n = 1\"")), None);
    assert_eq!(
        length(file(example("printer.json")).part(Input::bytes("claim", example("starves.never")))),
        Some(4)
    );
    assert_refused(
        file(machine.replace("\"to\": \"b\"", "\"to\": \"c\"")),
        "edges[1].to: there is no state `c`",
    );
    assert_refused(
        file(machine.replace("\"weak\": \"go\"", "\"weak\": \"og\"")),
        "fairness: no action matches `og`",
    );
    assert_refused(file(machine.replace("\"version\": 1", "\"version\": 2")), "version 2");
    assert_refused(file(machine.replace("\"action\"", "\"act\"")), "input:3:");
}

#[test]
fn the_parts_of_a_multi_action_match() {
    let graph = || file("des (0, 2, 2)\n(0, \"put(1, x|y)|lock\", 1)\n(1, \"SEND !2\", 0)");
    for pattern in ["put", "put(1, x|y)", "put(1,x|y)", "lock", "lo*", "put(1, x|y)|lock"] {
        assert_eq!(
            length(graph().spec(format!("G(\"@{pattern}\" xor \"@SEND\")"))),
            None,
            "{pattern}"
        );
    }
    assert_refused(graph().spec("\"@y)\""), "no action matches");
}

#[test]
fn probabilities_are_named() {
    assert_refused(file("des (0, 1, 3)\n(0, a, 1 1/2 2)"), "input:2:8: this is a distribution");
    assert_refused(file("des (0 1/3 1, 0, 2)"), "probabilistic systems are not supported");
}

#[test]
fn only_near_names_are_suggested() {
    let message = lock("true").weak_fair("Crash").query().unwrap_err().to_string();
    assert!(
        !message.contains("did you mean") && message.contains("misspelt or never taken"),
        "{message}"
    );
    assert_refused(lock("true").weak_fair("Next"), "`*` stands for all of `Next`");
    assert_refused(lock("F OWNER = 1"), "did you mean `owner`?");
}
