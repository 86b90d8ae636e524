//! The help, the completions and the manual page.

use std::path::Path;

use crate::{Scratch, command, finish, run};

#[test]
fn help_completions_and_manual_come_from_one_definition() {
    run("solve --help").says(0, "--show <PATTERN>");
    run("completions bash").says(0, "--strong-fair");
    run("man").says(0, "\\-\\-strong\\-fair");
}

/// Runs the examples of one help text in order, in a folder with the examples. Gives their number.
fn run_examples(help: &str) -> usize {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("examples")).unwrap();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").read_dir().unwrap() {
        let file = entry.unwrap().path();
        if file.is_file() {
            let copy = scratch.0.path().join("examples").join(file.file_name().unwrap());
            std::fs::copy(&file, copy).unwrap();
        }
    }
    // What follows another program needs that program's output.
    let lines = help.split_once("Examples:\n").unwrap().1.lines().map(str::trim);
    let lines = lines.filter(|line| !line.starts_with('#'));
    let examples: Vec<_> = lines.map_while(|line| line.strip_prefix("minlasso ")).collect();
    for example in &examples {
        let (arguments, file) = example.split_once(" > ").unwrap_or((example, "output"));
        let ran = finish(command(arguments).current_dir(scratch.0.path()).spawn().unwrap());
        assert!(ran.status <= 1 && !ran.err.contains("warning"), "{example}\n{}", ran.err);
        scratch.write(file, &ran.out);
    }
    examples.len()
}

#[test]
fn the_examples_of_the_help_work() {
    for (name, count) in [("", 4), ("solve", 4), ("audit", 4), ("encode", 1), ("generate", 3)] {
        assert_eq!(run_examples(&run(&format!("{name} --help")).out), count, "{name}");
    }
}
