//! The letters that descriptions are written with: one for each class that matters.
//!
//! Replacing a letter everywhere by another that enables at least the same edges keeps a
//! description's size and its acceptance. Under a game no letter is better than another.

use itertools::Itertools;

use crate::base::IdRows;
use crate::base::bits::Letter;
use crate::base::components::{FAR, distances};
use crate::base::ids::{EdgeId, Id, IdVec, Interner};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::Emptiness;
use crate::explicit::product::Product;
use crate::explicit::product::letters::{LetterChooser, LetterId};
use crate::explicit::profiles::game_part::GamePart;
use crate::lower::diagrams::{Bdd, Diagrams};

/// Enough to test about thirty letters. Those found to be needed by then count.
const NEEDED_LETTER_TICKS: u64 = 200;

/// The letters, and the edges of the product that each enables.
pub struct Alphabet {
    pub letters: IdVec<LetterId, Letter>,
    /// Each list is sorted.
    pub enabled: IdVec<LetterId, Vec<EdgeId>>,
}

impl Alphabet {
    /// Splits the letters by the guards of the product and of the games.
    pub fn new(product: &Product, games: &[GamePart], diagrams: &mut Diagrams) -> Metered<Self> {
        let mut guards = Interner::<u32, Bdd>::default();
        let by_guard = product.guards.entries().map(|(edge, &guard)| (guards.intern(guard), edge));
        let by_guard = by_guard.collect_vec();
        let edges_with = IdRows::new(guards.len(), by_guard.iter().copied());
        let extra = games.iter().flat_map(GamePart::guards).collect();
        let mut chooser = LetterChooser::new(extra, games.is_empty());
        let mut alphabet = Self { letters: IdVec::new(), enabled: IdVec::new() };
        for (letter, holding) in chooser.choose(&guards.into_values(), diagrams)?.iter() {
            let edges = holding.iter().flat_map(|guard| edges_with.row(guard));
            let edges = edges.copied().sorted().collect_vec();
            diagrams.meter.tick(5 * edges.len())?;
            diagrams.meter.hold(100 + size_of_val(&edges[..]))?;
            alphabet.letters.push(chooser.letters[*letter].clone());
            alphabet.enabled.push(edges);
        }
        Ok(alphabet)
    }

    /// How many letters every accepted word has, at least: those without whose own edges the
    /// product is empty. Only letters of one short run can be such.
    pub fn needed_letters(&self, product: &Product, meter: &Meter) -> Metered<usize> {
        let graph = &product.graph;
        let mut readers = IdVec::<EdgeId, Vec<LetterId>>::filled(Vec::new(), graph.edge_count());
        for (letter, edges) in self.enabled.entries() {
            for &edge in edges {
                if readers[edge].len() < 2 {
                    readers[edge].push(letter);
                }
            }
        }
        let cycle = product.some_cycle(meter)?;
        let run = product.stem_edges(graph.edge(cycle[0]).source).into_iter().chain(cycle);
        let candidates = run.filter_map(|edge| readers[edge].iter().exactly_one().ok()).unique();
        let mut emptiness = Emptiness::new(graph, meter);
        let mut needed = 0;
        meter.attempt(product.allowance(NEEDED_LETTER_TICKS), || {
            for &letter in candidates {
                meter.tick(3 * graph.edge_count())?;
                let others = graph.edge_ids().filter(|&edge| readers[edge] != [letter]);
                let ends =
                    others.clone().map(|edge| (graph.edge(edge).source, graph.edge(edge).target));
                let distance =
                    distances(&IdRows::new(graph.state_count(), ends), product.initial_states());
                let reached =
                    others.filter(|&edge| distance[graph.edge(edge).source.index()] < FAR);
                let components = emptiness.components(reached.collect(), &graph.condition)?;
                needed += usize::from(components.is_empty());
            }
            Ok(())
        })?;
        Ok(needed)
    }
}
