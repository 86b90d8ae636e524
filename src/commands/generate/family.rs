//! The kinds of instances.

use serde::{Deserialize, Serialize};

/// A reduction from a hard problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Family {
    /// Satisfiability, as a system and a deterministic Büchi automaton.
    SatLasso,
    /// Satisfiability, as a safety automaton. Its variant has two letters.
    SatWitness,
    /// Hamiltonian cycles, as a Büchi automaton. Its variant is a looping automaton.
    Hamiltonian,
    /// Vertex cover, as a generalized Büchi automaton. Its variant is a Streett automaton.
    VertexCover,
    /// Tours with distances 1 and 2, as a Muller automaton.
    TspMuller,
    /// Small automata whose intersection has an exponentially long lasso.
    Primes,
    /// Hamiltonian cycles of a graph given by a circuit, as a concurrent automaton.
    SuccinctHamiltonian,
}
