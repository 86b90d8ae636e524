//! The result of `verify`, as JSON and as text.

use minlasso::{Verification, printable};
use serde_json::{Value, json};

/// The result as JSON.
pub fn fields(verification: &Verification) -> Value {
    match verification {
        Verification::Accepted { length, query, needed_solver, trusted, .. } => json!({
            "verified": true, "length": length, "query": query,
            "needed_solver": needed_solver, "trusted": trusted,
        }),
        Verification::Refused(cause) => json!({"verified": false, "cause": cause}),
        other => json!({"verified": false, "cause": format!("{other:?}")}),
    }
}

/// The result in lines of text, with what it rests on.
pub fn text(verification: &Verification) -> String {
    let Verification::Accepted { length, query, needed_solver, trusted, .. } = verification else {
        let fields = fields(verification);
        return format!("refused: {}\n", printable(fields["cause"].as_str().unwrap_or_default()));
    };
    let mut text = format!("verified: the least length is {length} for {}\n", printable(query));
    if *needed_solver {
        text.push_str(
            "Another release made it, so a solver refuted today's clauses too. Both proofs were \
             checked.\n",
        );
    }
    for what in trusted {
        text.push_str(&format!("{}.\n", printable(what.trim_end_matches('.'))));
    }
    text
}
