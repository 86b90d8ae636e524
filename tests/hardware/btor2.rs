//! What the lines of a BTOR2 file mean, and which are refused.

use minlasso::{Format, Input, InputFormat, Measure, Options, Request};

use crate::{answer, assert_refused, file, length, values};

/// `cnt` counts from 1 while `go` is set. Bad: it is 3. Justice: it is 0.
pub const COUNTER: &str = "; a counter\n1 sort bitvec 1\n2 sort bitvec 2\n3 input 1 go\n4 one 2\n\
    5 state 2 cnt ; the count\n6 init 2 5 4\n7 inc 2 5\n8 ite 2 3 7 5\n9 next 2 5 8\n\
    10 redand 1 5\n11 bad 10 full\n12 redor 1 5\n13 justice 1 -12 wraps\n";

/// A memory of four cells that start at 1, and a write port. Bad: cells 0 and 3 both hold 3.
pub const MEMORY: &str = "1 sort bitvec 1\n2 sort bitvec 2\n3 sort array 2 2\n4 one 2\n\
    5 state 3 mem\n6 init 3 5 4\n7 input 2 at\n8 input 2 data\n9 write 3 5 7 8\n10 next 3 5 9\n\
    11 zero 2\n12 read 2 5 11\n13 read 2 5 -11\n14 and 2 12 13\n15 redand 1 14\n16 bad 15\n";

fn with(lines: &str) -> Request {
    file(format!("{COUNTER}{lines}"))
}

#[test]
fn bad_and_justice() {
    let prefix = answer(file(COUNTER).bad("full"));
    assert_eq!(values(&prefix, "cnt"), "1 2 3");
    assert_eq!(length(file(COUNTER)), Some(4));
    assert_eq!(length(file(COUNTER).measure(Measure::Prefix)), Some(3));
    assert_eq!(length(with("20 constraint -10\n").justice("wraps")), None);
    assert_eq!(length(with("20 constraint -10\n").bad("0")), None);
    assert_eq!(length(with("20 fair 3\n").spec("false")), Some(4));
    assert_eq!(length(with("20 justice 0\n").justice("1")), Some(1));
}

#[test]
fn states_without_init_or_next() {
    let bad = "21 redand 1 20\n22 bad 21\n";
    let second = |lines: &str| length(with(&format!("20 state 2 x\n{bad}{lines}")).bad("1"));
    assert_eq!(second(""), Some(1));
    assert_eq!(second("23 next 2 20 4\n"), Some(1));
    assert_eq!(second("23 init 2 20 4\n"), Some(2));
    assert_eq!(second("23 init 2 20 4\n24 next 2 20 20\n"), None);
}

#[test]
fn an_init_may_be_an_expression() {
    let pair = "20 state 2 x\n21 state 2 y\n22 neg 2 20\n23 init 2 21 22\n24 next 2 21 21\n";
    assert_eq!(length(with(pair).spec(r#""(x + y)[1:0] == 0""#)), None);
    assert_eq!(length(with(pair).spec(r#"G "(x + y)[1:0] == 0""#)), Some(2));
}

#[test]
fn arrays() {
    assert_eq!(length(file(MEMORY)), Some(3));
    assert_eq!(length(file(MEMORY).spec(r#""mem[at] == 1""#)), None);
    assert_refused(file(MEMORY).spec("G mem"), "an array needs an index");
    let flags = "1 sort bitvec 1\n2 sort array 1 1\n3 sort array 1 2\n4 state 3 a\n5 state 3 b\n\
        6 init 3 5 4\n7 next 3 4 4\n8 input 1\n9 read 2 4 8\n10 write 2 9 8 -8\n11 write 3 5 8 10\n\
        12 next 3 5 11\n13 neq 1 4 5\n14 bad 13\n";
    assert_eq!(length(file(flags)), Some(2));
}

#[test]
fn wide_constants_and_extensions() {
    let text = format!(
        "1 sort bitvec 1\n2 sort bitvec 200\n3 sort bitvec 100\n4 constd 2 -2\n5 consth 3 {}e\n\
         6 sext 2 5 100\n7 neq 1 4 6\n8 bad 7\n9 input 3 x\n10 uext 2 9 100\n11 add 2 10 10\n\
         12 slice 1 11 100 100\n13 bad 12\n",
        "F".repeat(24)
    );
    assert_eq!(length(file(&text).bad("0")), None);
    assert_eq!(length(file(&text).bad("1")), Some(1));
}

#[test]
fn names_come_from_states_outputs_and_wires() {
    let named =
        "20 state 2\n21 init 2 20 4\n22 next 2 20 5\n23 uext 2 20 0 top.old\n24 output 7 more\n";
    let trace = answer(with(named).bad("0"));
    assert_eq!(
        (values(&trace, "top.old"), values(&trace, "more")),
        ("1 1 2".into(), "2 3 0".into())
    );
    assert_refused(with("20 not 2 5 cnt\n").spec(r#"G "cnt == 1""#), "`cnt` is ambiguous");
    // The wire must not be tied to the bit of the input.
    let clash = with("20 input 2 x\n21 not 1 3 x[0]\n22 slice 1 20 0 0 low\n");
    assert_eq!(length(clash.spec(r#"G("x[0]" <-> low)"#)), Some(1));
}

#[test]
fn a_witness_gives_what_the_file_leaves_open() {
    let open = "20 state 1 free\n21 constraint 20\n22 constraint 3\n";
    let witness = answer(with(open).bad("0")).render(Format::Btor2).unwrap();
    let frame = |step| format!("#{step}\n1 1 free#{step}\n@{step}\n0 1 go@{step}\n");
    assert_eq!(witness, format!("sat\nb0\n{}{}{}.\n", frame(0), frame(1), frame(2)));
}

#[test]
fn text_as_other_systems_save_it() {
    let latin = [b"; Z\xE4hler\r\n", COUNTER.replace('\n', "\r\n").trim_end().as_bytes()].concat();
    assert_eq!(length(file(latin)), Some(4));
}

#[test]
fn mistakes_have_a_place() {
    for (lines, expected) in [
        (
            "20 add 2 5 3",
            "input:15:4: `add`: the operands must have one sort, but are bitvec 2 and bitvec 1",
        ),
        ("20 add 1 5 5", "the line declares bitvec 1, but the value is bitvec 2"),
        ("20 add 2 5", "input:15:11: the line ends where the id of an operand should be"),
        ("20 add 2 5 21", "input:15:12: no earlier line 21 has a value"),
        ("20 add 5 5 5", "no earlier line 5 declares a sort"),
        ("20 ad 2 5 5", "did you mean"),
        ("20 var 2", "the older format BTOR"),
        ("5 zero 2", "used twice"),
        ("20 const 2 1", "expected 2 binary digits"),
        ("20 constd 2 4", "does not fit bitvec 2"),
        ("20 constd 2 -3", "does not fit bitvec 2"),
        ("20 consth 2 1_0", "expected hexadecimal digits"),
        ("20 slice 1 5 2 2", "has no bits 2 down to 2"),
        ("20 bad 5", "expected bitvec 1, but found bitvec 2"),
        ("20 next 2 5 5", "a second `next`"),
        ("20 next 1 3 3", "must be a state"),
        ("20 state 1\n21 init 1 20 3", "must not depend on an input"),
        ("20 input 1 two words", "found `words`"),
        ("20 sort bitvec 0", "from 1 to 65536 bits"),
    ] {
        assert_refused(with(lines), expected);
    }
    let empty = Input::bytes("input", "; nothing").format(InputFormat::Btor2);
    assert_refused(Request::new().part(empty), "nothing but comments");
}

#[test]
fn limits_are_met_before_any_gate_is_made() {
    assert_refused(with("20 sort bitvec 65537"), "from 1 to 65536 bits");
    assert_refused(with("20 uext 2 5 18446744073709551615"), "from 1 to 65536 bits");
    assert_refused(with("20 sort bitvec 32\n21 sort array 20 20"), "the limit of 1048576 bits");
    assert_refused(with("20 sort bitvec 64\n21 sort array 20 1"), "the limit of 1048576 bits");
    let many: String = (21..90).map(|id| format!("{id} state 20\n")).collect();
    assert_refused(with(&format!("20 sort bitvec 65536\n{many}")), "the limit is 4194304");
    let wide = |line: fn(u32) -> String| {
        with(&format!(
            "20 sort bitvec 65536\n21 state 20\n{}",
            (22..1000).map(line).collect::<String>()
        ))
    };
    assert_refused(wide(|id| format!("{id} input 20\n")), "the limit is 200000");
    assert_refused(wide(|id| format!("{id} output 21\n")), "more than 60000000 gates");
    assert_refused(wide(|id| format!("{id} inc 20 {}\n", id - 1)), "more than 60000000 gates");
    assert_refused(wide(|id| format!("{id} umulo 1 21 21\n")), "input:17:");
    let product = "20 sort bitvec 9000\n21 state 20\n22 mul 20 21 21\n23 next 20 21 22";
    assert_refused(with(product), "more than 60000000 gates");
}

#[test]
fn each_bad_property_in_turn() {
    let text = format!("{MEMORY}17 zero 1\n18 bad 17\n");
    let queries = file(text).queries().unwrap();
    let lengths = queries.map(|query| query.unwrap().solve(&Options::new()).unwrap().length());
    assert_eq!(lengths.collect::<Vec<_>>(), [Some(3), None]);
}
