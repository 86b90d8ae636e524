//! TLC's dumps under its various options.

use minlasso::Request;

use crate::{assert_refused, assert_warned, file, length, warnings};

fn dump(body: &str) -> Request {
    file(format!("strict digraph DiskGraph {{\nsubgraph cluster_graph {{\n{body}\n}}\n}}"))
}

const RULED_OUT: &str = r#"
    1 [label="n = 0",style = filled]
    1 -> 3 [label="Jump
line 4, col 1 to line 4, col 9 of module M"];
    3 [label="n = 2",tooltip="n = 2",style = filled, fillcolor=lightyellow];
    1 -> 2 [label="Step"];
    2 [label="n = 1",tooltip="n = 1"];
    2 -> 3 [label="Step"];
    3 [label="n = 2",tooltip="n = 2"];
    3 -> 4 [label="Step
line 5, col 1 to line 5, col 9 of module M"];
    4 [label="n = 3",tooltip="n = 3",style = filled, fillcolor=lightyellow];"#;

#[test]
fn constrained_edges_are_no_steps() {
    assert_eq!(length(dump(RULED_OUT).spec("G n < 3")), None);
    assert_eq!(length(dump(RULED_OUT).spec("G n < 2")), Some(3));
    assert_eq!(warnings(dump(RULED_OUT).spec("G n < 2")), [""; 0]);
}

#[test]
fn constrained_edges_enable_their_action() {
    assert_eq!(length(dump(RULED_OUT).spec("false").weak_fair("Step")), None);
    assert_eq!(length(dump(RULED_OUT).spec("false").weak_fair("Jump")), Some(2));
    assert_warned(dump(RULED_OUT).weak_fair("Step"), "`Step` counts as enabled");
}

#[test]
fn labels_of_changes_are_completed_from_the_tooltip() {
    let changes = r#"1 [label="/\\ a = 1\n/\\ b = 1",style = filled] 1 -> 2
        2 [label="/\\ b = 2",tooltip="/\\ a = 1\n/\\ b = 2"]"#;
    assert_eq!(length(dump(changes).spec("G a = 1")), None);
    assert_eq!(length(dump(changes).spec("G b = 1")), Some(2));
    assert_eq!(warnings(dump(changes)), [""; 0]);
}

#[test]
fn an_alias_is_noticed() {
    let aliased =
        r#"1 [label="sum = 2",style = filled] 1 -> 2 2 [label="sum = 3",tooltip="a = 1"]"#;
    assert_warned(dump(aliased), "ALIAS");
    assert_eq!(length(dump(aliased).spec("G sum = 2")), Some(2));
    assert_refused(dump(&aliased.replace("sum = 3", "")), "this state lacks `sum`");
}

#[test]
fn actions_match_without_their_quotes_unless_both_spellings_occur() {
    let graph = r#"1 [label="n = 0",style = filled] 2 [label="n = 1"] 3 [label="n = 2"]
        1 -> 2 [label="Put(\"a\",\n [k |-> 1])"] 1 -> 2 [label="Get(\"1\")"] 1 -> 3 [label="Get(1)"]"#;
    assert_eq!(length(dump(graph).spec(r#"G !"@Put(a, [k |-> *])""#)), Some(2));
    assert_eq!(length(dump(graph).spec("G(@Get(1) -> X n = 2)")), None);
}

#[test]
fn a_legend_may_name_actions_of_instances() {
    let legend = r#"1 [label="n = 0",style = filled] 1 -> 2 [label="M!Up"] 2 [label="n = 1"] }
        subgraph cluster_legend {graph[style=bold];label = "Actions" style="solid"
        node [ style=filled,shape=record ] M:Up [label="M!Up",fillcolor=2] 2nd [label="2nd",fillcolor=3]"#;
    assert_eq!(length(dump(legend).spec("F n = 1").weak_fair("M!Up|2nd")), None);
}
