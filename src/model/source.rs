//! The problems that the generators reduce from.

use serde::{Deserialize, Serialize};

use super::logic::{Guard, Logic};

/// A formula in conjunctive normal form, in DIMACS numbering.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clauses {
    pub variables: usize,
    pub clauses: Vec<Vec<i32>>,
}

impl Clauses {
    /// The number of the first clause that is false, counted from 1.
    pub fn broken_by(&self, values: &[bool]) -> Option<usize> {
        let holds = |&literal: &i32| {
            (literal.unsigned_abs() as usize).checked_sub(1).and_then(|index| values.get(index))
                == Some(&(literal > 0))
        };
        self.clauses.iter().position(|clause| !clause.iter().any(holds)).map(|index| index + 1)
    }
}

/// Edges list indices of vertices. In a directed graph each is a source and a target.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hypergraph {
    pub vertices: Vec<String>,
    pub edges: Vec<Vec<usize>>,
}

/// A graph on 2^`bits` vertices whose edges a circuit decides. Literals are numbered as in binary
/// AIGER; the inputs are the bits of the source and then those of the target, lowest first.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SuccinctGraph {
    pub bits: usize,
    pub gates: Vec<[usize; 2]>,
    pub output: usize,
}

impl SuccinctGraph {
    /// The circuit over these inputs. `None` if a gate reads something that comes after it.
    pub fn edge(
        &self,
        logic: &mut Logic,
        inputs: impl IntoIterator<Item = Guard>,
    ) -> Option<Guard> {
        let mut signals: Vec<_> = [Guard::FALSE].into_iter().chain(inputs).collect();
        let read = |signals: &[Guard], literal: usize| {
            Some(signals.get(literal / 2)?.negated_if(literal % 2 == 1))
        };
        for &[a, b] in &self.gates {
            signals.push(logic.and(read(&signals, a)?, read(&signals, b)?));
        }
        read(&signals, self.output)
    }
}
