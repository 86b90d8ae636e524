//! Circuits with words and names: BTOR2, Yosys's maps, and atoms over buses.

mod atoms;
mod btor2;
mod mutation;
mod operators;
mod yosys;

use minlasso::{Answer, Input, Options, Request, Status, Step, Value};

fn file(text: impl AsRef<[u8]>) -> Request {
    Request::new().part(Input::bytes("input", text))
}

fn example(name: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name)
}

#[track_caller]
fn answer(request: Request) -> Answer {
    let answer = request.query().unwrap().solve(&Options::new()).unwrap();
    assert_ne!(answer.status(), Status::Undecided);
    answer
}

/// The least length, or `None` if there is provably no witness.
#[track_caller]
fn length(request: Request) -> Option<usize> {
    answer(request).length()
}

/// The values of a name at each step of the answer, with spaces between.
#[track_caller]
fn values(answer: &Answer, name: &str) -> String {
    let steps = match answer.lasso() {
        Some(lasso) => [lasso.stem(), lasso.cycle()].concat(),
        None => answer.prefix().unwrap().steps().to_vec(),
    };
    let value = |step: &Step| match step.value(name).unwrap() {
        Value::Boolean(holds) => u8::from(*holds).to_string(),
        Value::Integer(number) => number.to_string(),
        other => panic!("{other:?} is no value of a small circuit"),
    };
    steps.iter().map(value).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_refused(request: Request, expected: &str) {
    let message = request.query().unwrap_err().to_string();
    assert!(message.contains(expected), "`{message}` lacks `{expected}`");
}
