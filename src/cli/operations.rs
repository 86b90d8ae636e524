//! Steps of several commands that print nothing, so that the Python package takes them too.

use std::path::Path;

use minlasso::{Answer, Error, Input, Query, Result, Status};

use super::arguments::Audit;
use super::session::Session;

/// What helps where a model has several properties.
pub const CHOOSE_A_PROPERTY: &str = "--property, --justice or --bad chooses a property";

/// Writes the certificate of an answer. If it has none, this says why.
pub fn certify(answer: &Answer, folder: &Path, session: &Session) -> Result<Option<String>> {
    if answer.status() != Status::Shortest {
        return Ok(Some("no certificate was made: only a `shortest` answer has one".into()));
    }
    match answer.certify(folder, &session.options()) {
        Ok(()) => Ok(None),
        Err(error @ (Error::Stopped | Error::TooLarge(_))) => {
            Ok(Some(format!("the answer stands, but no certificate was made: {error}")))
        }
        Err(error) => Err(error),
    }
}

/// Reads the claim and its one query, and judges the claim.
pub fn audit(
    arguments: &Audit,
    open: impl Fn(&Path) -> Result<Input> + Clone + Send + 'static,
    session: &Session,
) -> Result<(Query, minlasso::Audit)> {
    let owned = arguments.clone();
    let open_claim = open.clone();
    let claim = session.wait_for(move || owned.claim(&open_claim))?;
    let question = arguments.question.clone();
    let queries = session.claimed_queries(move || question.request(&open), claim.clone())?;
    let query = only(queries, CHOOSE_A_PROPERTY)?;
    let mut audit = query.audit(&claim, &session.options())?;
    for pattern in &arguments.output.show {
        audit = audit.show(pattern);
    }
    Ok((query, audit))
}

/// The only one of these queries. If there are several, the error ends with the advice.
pub fn only(mut queries: impl Iterator<Item = Result<Query>>, advice: &str) -> Result<Query> {
    match (queries.next().transpose()?, queries.next().transpose()?) {
        (Some(query), None) => Ok(query),
        _ => Err(Error::Query(format!(
            "an input holds several automata, formulas or properties, but here one is needed; \
             {advice}"
        ))),
    }
}
