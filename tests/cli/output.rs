//! The formats, and that users' names stay text in all of them.

use crate::{Scratch, command, finish, run, run_with};

const NAME: &str = "<b>\"x\" & $end\\\u{1b}[31m\n--END--";

fn hostile(format: &str) -> String {
    let quoted = format!("\"{}\"", NAME.replace('\\', "\\\\").replace('"', "\\\""));
    let text = format!(
        "HOA: v1 name: {quoted} Start: 0 AP: 1 {quoted} Acceptance: 0 t --BODY-- State: 0 {quoted} [0] 0 --END--"
    );
    run_with(&format!("solve --system - --format {format}"), &text).says(0, "").out.clone()
}

#[test]
fn names_cannot_steer_a_terminal_or_a_page() {
    for format in ["text", "html", "dot", "vcd"] {
        assert!(!hostile(format).contains('\u{1b}'), "{format}");
    }
    assert!(
        !hostile("html").contains("<b>")
            && hostile("html").contains("&lt;b&gt;&quot;x&quot; &amp;")
    );
    assert!(hostile("dot").contains(r#"[label="<b>\"x\" &amp; $end\\\\u{1b}[31m\\n--END--"]"#));
    assert!(
        hostile("vcd")
            .lines()
            .all(|line| line.matches("$end").count() <= 1 || line == "$enddefinitions $end")
    );
    assert!(
        !run_with("solve -", "HOA: v1 \u{1b}[2J").says(2, "has no meaning").err.contains('\u{1b}')
    );
}

#[test]
fn names_survive_json_hoa_and_words() {
    let hoa = hostile("hoa");
    assert_eq!(run_with("solve - --json", &hoa).json()["cycle"][0]["letter"][NAME], true);
    let word = Scratch::new();
    run_with(&format!("audit - --witness {}", word.write("word", &hostile("word"))), &hoa)
        .says(0, "verdict shortest");
}

#[test]
fn text_shows_changes_unless_full() {
    let solve = |more: &str| run(&format!("solve --ltl 'G a & b & G(b <-> X !b)' {more}")).out;
    assert!(solve("").contains("│  1     !b\n"));
    assert!(solve("--full").contains("│  1     a, !b\n"));
}

#[test]
fn text_folds_repeats() {
    run("solve --ltl 'G[0:29] a & X[30] G !a'").says(0, "word: a^30; cycle{!a}").says(0, "0-29  a");
}

#[test]
fn a_page_needs_nothing_else() {
    let page = run("solve examples/Lock.dot --spec 'G F \"@Leave\"' --format html").out;
    assert!(
        page.contains("<svg")
            && !["<script", "http", "src="].iter().any(|outside| page.contains(outside))
    );
}

#[test]
fn dot_draws_a_small_system_around_the_lasso() {
    run("solve examples/printer.json --spec 'G F !waiting' --format dot")
        .says(0, "s4 [label=\"printing\", color=gray60");
}

#[test]
fn a_dump_marks_the_cycle() {
    run("solve examples/arbiter.aag --spec 'G !grant1' --format vcd")
        .says(0, "$var wire 1 A in_cycle $end")
        .says(0, " grant1 $end");
}

#[test]
fn verbose_logs_bounds_and_quiet_hides_warnings() {
    run("solve examples/ring.hoa --engine sat -v").says(0, "trying bound 2");
    let warned = "HOA: v1 Start: 0 Odd: 1 Acceptance: 0 t --BODY-- State: 0 0 --END--";
    run_with("solve -", warned).says(0, "warning");
    assert_eq!(run_with("solve - -q", warned).err, "");
}

#[test]
fn only_verbose_names_the_method() {
    let plain = run("solve examples/ring.hoa");
    assert!(!plain.says(0, "Proved: no witness is shorter.").out.contains("engine"));
    assert!(
        run("solve examples/ring.hoa --engine graph -v").out.contains("Proved by the graph engine")
    );
}

#[test]
fn a_warning_cannot_reorder_a_line() {
    let ran = run("solve examples/printer.json --spec 'G !alarm' --show 'a\u{202e}b'");
    assert!(!ran.says(0, "--show a\\u{202e}b matches no variable").err.contains('\u{202e}'));
}

#[test]
fn a_closed_pipe_is_no_error() {
    for arguments in ["encode examples/ring.hoa --bound 2000", "solve examples/ring.hoa"] {
        let mut child = command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        let ran = finish(child);
        assert_eq!((ran.status, &*ran.err), (0, ""));
    }
}
