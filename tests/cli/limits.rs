//! Limits and interrupts end a search that would not end in any test's lifetime.

use std::io::{BufRead, BufReader, Write};

use crate::{Scratch, command, finish, pigeonhole, run};

fn assert_true_bounds(answer: &serde_json::Value) {
    assert_eq!(answer["status"], "undecided");
    assert!(
        answer["lower_bound"].as_u64().unwrap() <= 30
            && answer["length"].as_u64().is_none_or(|length| length >= 30)
    );
}

#[test]
fn a_timeout_ends_every_solver() {
    for solver in ["", "--solver varisat", "--solver splr"] {
        let ran = run(&format!(
            "solve --ltl '{}' --engine sat {solver} --timeout 0.3 --json",
            pigeonhole()
        ));
        assert_true_bounds(&ran.says(3, "the time limit").json());
    }
}

#[test]
fn a_timeout_ends_the_wait_for_input_in_every_command() {
    let scratch = Scratch::new();
    let generate = format!("generate sat-witness --from - --out {}", scratch.path("instance"));
    let commands = [
        ("solve - --json", "while the input was read"),
        ("solve - --format html", "while the input was read"),
        ("approximate -", "while the input was read"),
        ("audit - --length 1", "while the input was read"),
        ("audit --ltl a --witness -", "time limit"),
        ("audit --ltl a --batch -", "time limit"),
        ("encode - --bound 1", "time limit"),
        ("decode --ltl a --bound 1 -", "time limit"),
        ("tighten -", "time limit"),
        (&generate, "time limit"),
    ];
    let children = commands.map(|(arguments, text)| {
        (command(&format!("{arguments} --timeout 0.1")).spawn().unwrap(), text)
    });
    for (mut child, text) in children {
        let _open_pipe = child.stdin.take();
        finish(child).says(3, text);
    }
}

#[test]
fn a_memory_limit_ends_the_reading_of_an_endless_input() {
    for arguments in ["solve -", "audit --ltl a --witness -", "decode --ltl a --bound 1 -"] {
        let mut child = command(&format!("{arguments} --memory-limit 8M")).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let block = "a & ".repeat(1 << 14);
        while input.write_all(block.as_bytes()).is_ok() {}
        finish(child).says(2, "memory limit");
    }
}

#[test]
fn a_stream_is_answered_before_it_ends() {
    let mut child = command("solve - --format word").spawn().unwrap();
    let (mut input, mut line) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 0 --END--\n").unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    drop(input);
    assert_eq!((&*line, finish(child).status), ("cycle{1}\n", 0));
}

#[test]
fn the_graph_engine_gives_way_at_the_memory_limit() {
    // No time limit is given, so nothing but the memory limit can end the graph engine.
    let wide: Vec<_> = (0..30).map(|atom| format!("G(p{atom} -> X q{atom})")).collect();
    let formula = format!("{} & G F p0 & G F !p0", wide.join(" & "));
    let solve = |engine: &str| {
        run(&format!("solve --ltl '{formula}' --memory-limit 16M --engine {engine} --json"))
    };
    let alone = solve("graph").json();
    assert_eq!(alone["status"], "undecided");
    assert!(alone["reason"].as_str().unwrap().contains("memory limit"), "{alone}");
    assert_eq!(solve("auto").says(0, "shortest").json()["length"], 2);
    run("solve examples/ring.hoa --engine graph --memory-limit 1K").says(3, "memory limit");
}

#[cfg(unix)]
#[test]
fn an_interrupt_gives_the_bounds_so_far() {
    for solver in ["", "--solver varisat", "--solver splr"] {
        let mut child =
            command(&format!("solve --ltl '{}' --engine sat {solver} --json -v", pigeonhole()))
                .spawn()
                .unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap());
        log.read_line(&mut String::new()).unwrap();
        rustix::process::kill_process(
            rustix::process::Pid::from_child(&child),
            rustix::process::Signal::INT,
        )
        .unwrap();
        assert_true_bounds(&finish(child).says(3, "interrupted").json());
    }
}
