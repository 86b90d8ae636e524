//! The command, as users and scripts see it.

mod audit;
mod certificates;
mod documents;
mod external_solvers;
mod generate;
mod help;
mod limits;
mod output;
mod schema;
mod statuses;
mod threads;
mod traces;
mod witnesses;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

/// What a run of the command has left.
struct Ran {
    status: i32,
    out: String,
    err: String,
}

/// The command with these arguments, split as by a shell, in the project's root.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_minlasso"));
    command.args(shlex::split(arguments).unwrap()).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Waits for the command to end.
fn finish(child: std::process::Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    Ran {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs the command with this text on its standard input.
fn run_with(arguments: &str, input: &str) -> Ran {
    let mut child = command(arguments).spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    finish(child)
}

/// Runs the command with no input.
fn run(arguments: &str) -> Ran {
    run_with(arguments, "")
}

impl Ran {
    /// The output, as one JSON value a line.
    fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The output, as one JSON value.
    fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|_| panic!("no JSON: {} {}", self.out, self.err))
    }

    /// Checks the exit status, and that the text is on either stream.
    #[track_caller]
    fn says(&self, status: i32, text: &str) -> &Self {
        assert!(
            self.status == status && (self.out.contains(text) || self.err.contains(text)),
            "expected {status} and `{text}`, got {}:\n{}{}",
            self.status,
            self.out,
            self.err
        );
        self
    }
}

/// A folder that is removed in the end.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A path in the folder, with forward slashes so that it survives splitting.
    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string().replace('\\', "/")
    }

    /// Writes a file, and gives its path.
    fn write(&self, name: &str, text: &str) -> String {
        std::fs::write(self.path(name), text).unwrap();
        self.path(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn entries(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }
}

/// A formula whose shortest witness has 30 steps, which takes a pigeonhole argument to prove.
fn pigeonhole() -> String {
    let letter = |code: usize| {
        (0..5)
            .map(|bit| format!("{}p{bit}", if code >> bit & 1 == 1 { "" } else { "!" }))
            .collect::<Vec<_>>()
            .join(" & ")
    };
    (0..30).map(|code| format!("G F ({})", letter(code))).collect::<Vec<_>>().join(" & ")
}
