//! The readers: what files mean, how bad ones are refused, and that no bytes crash them.

mod automata;
mod circuits;
mod claims;
mod detection;
mod dumps;
mod encodings;
mod formulas;
mod graphs;
mod limits;
mod mutation;
mod properties;
mod values;

use minlasso::{Answer, Input, Options, Request, Status};

fn file(text: impl AsRef<[u8]>) -> Request {
    Request::new().part(Input::bytes("input", text))
}

fn example(name: &str) -> Vec<u8> {
    std::fs::read(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name))
        .unwrap()
}

fn answer(request: Request) -> Answer {
    request.query().unwrap().solve(&Options::new()).unwrap()
}

/// The least length, or `None` if there is provably no lasso.
fn length(request: Request) -> Option<usize> {
    let answer = answer(request);
    assert_ne!(answer.status(), Status::Undecided);
    answer.length()
}

fn word(request: Request) -> String {
    answer(request).lasso().unwrap().word()
}

#[track_caller]
fn assert_refused(request: Request, expected: &str) {
    let message = request.query().unwrap_err().to_string();
    assert!(message.contains(expected), "`{message}` lacks `{expected}`");
}

fn warnings(request: Request) -> Vec<String> {
    request.query().unwrap().warnings().to_vec()
}

#[track_caller]
fn assert_warned(request: Request, expected: &str) {
    let warnings = warnings(request);
    assert!(warnings.iter().any(|text| text.contains(expected)), "{warnings:?} lacks `{expected}`");
}
