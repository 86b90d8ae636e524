//! Asks questions of models that are given as text.

use minlasso::{Input, Options, Request, Result, Status};

/// A request about a whole file.
pub fn file(text: impl AsRef<[u8]>) -> Request {
    Request::new().part(Input::bytes("model.smv", text))
}

/// A request about a file that starts with `MODULE main` on a line of its own.
pub fn main_module(body: &str) -> Request {
    file(format!("MODULE main\n{body}"))
}

/// For each query the least length, or `None` if there is provably no counterexample.
pub fn try_lengths(request: Request) -> Result<Vec<Option<usize>>> {
    let mut lengths = Vec::new();
    for query in request.queries()? {
        let answer = query?.solve(&Options::new())?;
        assert_ne!(answer.status(), Status::Undecided);
        lengths.push(answer.length());
    }
    Ok(lengths)
}

/// Like [`try_lengths`], for a request that must be answered.
#[track_caller]
pub fn lengths(request: Request) -> Vec<Option<usize>> {
    match try_lengths(request) {
        Ok(lengths) => lengths,
        Err(error) => panic!("{error}"),
    }
}

/// Checks the lengths of the properties of a main module. 0 stands for none.
#[track_caller]
pub fn assert_lengths(body: &str, expected: &[usize]) {
    let found: Vec<_> = lengths(main_module(body)).iter().map(|one| one.unwrap_or(0)).collect();
    assert_eq!(found, expected, "{body}");
}

/// Checks that each condition holds in all reachable states, of which there are some.
#[track_caller]
pub fn assert_always(declarations: &str, conditions: &[&str]) {
    for condition in conditions {
        let body = format!("{declarations}\nINVARSPEC {condition}\nINVARSPEC !({condition})");
        assert_lengths(&body, &[0, 1]);
    }
}

/// Checks that the request is refused with a message that has this text.
#[track_caller]
pub fn assert_refused(request: Request, expected: &str) {
    let message = try_lengths(request).expect_err(expected).to_string();
    assert!(message.contains(expected), "`{message}` lacks `{expected}`");
}

/// The warnings of all queries, one a line.
pub fn warnings(request: Request) -> String {
    let queries = request.queries().unwrap();
    queries.flat_map(|query| query.unwrap().warnings().to_vec()).collect::<Vec<_>>().join("\n")
}

/// A counter that runs through 0, 1, 2, 3 for ever.
pub const COUNTER: &str = "VAR n : 0..3; ASSIGN init(n) := 0; next(n) := (n + 1) mod 4;\n";
