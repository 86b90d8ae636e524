//! Finds `init` and `next` assignments that depend on each other in a circle.

use rustc_hash::FxHashMap;

use crate::model::terms::{Term, Terms};

/// A variable on a circle, if there is one. `assigned` pairs the term that stands for a variable's
/// first or next value with the term that is assigned to it. `is_relevant` says whether a term can
/// read any of those at all.
///
/// This is a depth-first search without recursion. A term that is met while it is on the path
/// closes a circle, and since operands precede their terms, the circle has an assignment on it.
pub fn find(
    terms: &Terms,
    assigned: &[(Term, Term)],
    is_relevant: impl Fn(Term) -> bool,
) -> Option<Term> {
    let right_sides: FxHashMap<Term, Term> = assigned.iter().copied().collect();
    let mut is_on_path = FxHashMap::default();
    for &(start, _) in assigned {
        if is_on_path.contains_key(&start) {
            continue;
        }
        is_on_path.insert(start, true);
        // Each term of the path, with how many of the terms that it reads were tried.
        let mut path = vec![(start, 0)];
        while let Some((term, tried)) = path.last_mut() {
            let read = right_sides.get(term).map_or(terms.operands(*term), std::slice::from_ref);
            let Some(&operand) = read.get(*tried) else {
                is_on_path.insert(*term, false);
                path.pop();
                continue;
            };
            *tried += 1;
            match is_on_path.get(&operand) {
                Some(true) => {
                    let mut latest_first = path.iter().rev().map(|&(term, _)| term);
                    return latest_first.find(|term| right_sides.contains_key(term));
                }
                None if is_relevant(operand) => {
                    is_on_path.insert(operand, true);
                    path.push((operand, 0));
                }
                _ => {}
            }
        }
    }
    None
}
