//! Claims in every format, and certificates of every kind of answer.

mod languages;
mod machine;
mod mutated;
mod powers;
mod round_trips;
mod witnesses;

use minlasso::{Audit, Claim, Input, Options, Request, Result, Verdict};

/// Judges a claim as the command does, where it is of exactly one query.
fn audit(request: Request, claim: &str) -> Result<Audit> {
    let claim = Claim::read(&Input::bytes("claim", claim))?;
    let options = Options::new();
    let mut queries = claim.select(request.about(&claim).queries()?, &options)?;
    let query = queries.next().unwrap()?;
    assert!(queries.next().is_none(), "the claim is of several queries");
    query.audit(&claim, &options)
}

/// The verdict, the claimed length and the least length.
#[track_caller]
fn judged(request: Request, claim: &str) -> (Verdict, usize, Option<usize>) {
    let audit = audit(request, claim).unwrap();
    (audit.verdict(), audit.claimed_length(), audit.answer().length())
}

/// Checks that the claim is invalid for a cause that has this text.
#[track_caller]
fn assert_invalid(request: Request, claim: &str, text: &str) {
    let audit = audit(request, claim).unwrap();
    assert_eq!(audit.verdict(), Verdict::Invalid);
    assert!(audit.cause().unwrap().contains(text), "{:?}", audit.cause());
}

/// Checks that the claim is refused as bad input, with a message that has this text.
#[track_caller]
fn assert_refused(request: Request, claim: &str, text: &str) {
    let message = audit(request, claim).unwrap_err().to_string();
    assert!(message.contains(text), "{message}");
}

/// A request for one model or system.
fn system(name: &str, text: &str) -> Request {
    Request::new().system(Input::bytes(name, text))
}
