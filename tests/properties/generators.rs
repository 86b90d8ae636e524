//! Both directions of each reduction, against brute force on the source problem.

use itertools::Itertools;
use minlasso::{Family, Format, Generator, Input, Measure, Options, Request, Status};
use proptest::prelude::*;
use serde_json::Value;
use tempfile::TempDir;

use crate::config;

struct Instance {
    folder: TempDir,
    manifest: Value,
}

impl Instance {
    fn new(generator: Generator, plant: Option<bool>, variant: bool) -> Self {
        let (generator, folder) =
            (plant.into_iter().fold(generator, Generator::plant), tempfile::tempdir().unwrap());
        if variant { generator.variant() } else { generator }.write(folder.path()).unwrap();
        Self {
            manifest: serde_json::from_slice(
                &std::fs::read(folder.path().join("manifest.json")).unwrap(),
            )
            .unwrap(),
            folder,
        }
    }

    fn source<T: serde::de::DeserializeOwned>(&self, path: &str) -> T {
        serde_json::from_value(self.manifest["source"].pointer(path).unwrap().clone()).unwrap()
    }

    fn number(&self, key: &str) -> Option<usize> {
        self.manifest["guarantee"][key].as_u64().map(|number| number as usize)
    }

    /// The least length if it is within the limit, after checking that it explains itself.
    fn least(&self, limit: usize) -> Option<usize> {
        let (mut request, mut arguments) = (
            Request::new(),
            self.manifest["args"].as_array().unwrap()[1..]
                .iter()
                .map(|word| word.as_str().unwrap()),
        );
        let input = |name: Option<&str>| Input::path(self.folder.path().join(name.unwrap()));
        while let Some(argument) = arguments.next() {
            request = match argument {
                "--system" => request.system(input(arguments.next())),
                "--measure" if arguments.next() == Some("run") => request.measure(Measure::Run),
                file => request.part(input(Some(file))),
            };
        }
        let answer = request.query().unwrap().solve(&Options::new().max_length(limit)).unwrap();
        if answer.status() != Status::Shortest {
            assert!(answer.lower_bound().is_none_or(|lower| lower > limit));
            return None;
        }
        let explanation = minlasso::explain(
            self.folder.path(),
            &Input::bytes("answer", answer.render(Format::Json).unwrap()),
        )
        .unwrap();
        assert!(explanation.solves, "{}", explanation.text);
        answer.length()
    }

    fn assert_guarantee(&self, solvable: bool, plant: Option<bool>, length: usize) {
        assert!(plant.is_none_or(|planted| planted == solvable));
        assert_eq!(
            (self.number("length_if_solvable"), self.number("length")),
            (Some(length), (plant == Some(true)).then_some(length))
        );
        assert_eq!(self.least(self.number("threshold").unwrap()), solvable.then_some(length));
    }

    fn is_satisfiable(&self) -> bool {
        let (variables, clauses): (u32, Vec<Vec<i32>>) =
            (self.source("/formula/variables"), self.source("/formula/clauses"));
        (0..1u32 << variables).any(|values| {
            clauses.iter().all(|clause| {
                clause
                    .iter()
                    .any(|literal| (values >> (literal.abs() - 1) & 1 == 1) == (*literal > 0))
            })
        })
    }
}

/// The cheapest tour, where an edge costs 1 and any other step 2.
fn best_tour(count: usize, edges: &[Vec<usize>]) -> usize {
    let cost = |order: Vec<usize>| {
        [0].into_iter()
            .chain(order)
            .collect_vec()
            .iter()
            .circular_tuple_windows()
            .map(|(&a, &b)| if edges.contains(&vec![a, b]) { 1 } else { 2 })
            .sum()
    };
    (1..count).permutations(count - 1).map(cost).min().unwrap()
}

fn plant() -> impl Strategy<Value = Option<bool>> {
    prop::sample::select(vec![None, Some(true), Some(false)])
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn sat_lasso(seed in any::<u64>(), size in 1..5usize, extra in 0..8usize, plant in plant()) {
        let instance = Instance::new(Generator::seeded(Family::SatLasso, seed, size).gap(size + 1 + extra), plant, false);
        prop_assert_eq!(instance.number("threshold"), Some(size + 1 + extra));
        instance.assert_guarantee(instance.is_satisfiable(), plant, size + 1);
    }

    #[test]
    fn sat_witness(seed in any::<u64>(), size in 1..5usize, gap in 2..4usize, plant in plant(), two_letters in any::<bool>()) {
        let instance = Instance::new(Generator::seeded(Family::SatWitness, seed, size).gap(gap), plant, two_letters);
        instance.assert_guarantee(instance.is_satisfiable(), plant, if two_letters { 2 * size + 3 } else { size + 1 });
    }

    #[test]
    fn hamiltonian(seed in any::<u64>(), size in 3..7usize, plant in plant(), looping in any::<bool>()) {
        let instance = Instance::new(Generator::seeded(Family::Hamiltonian, seed, size), plant, looping);
        instance.assert_guarantee(best_tour(size, &instance.source::<Vec<_>>("/graph/edges")) == size, plant, size);
    }

    #[test]
    fn vertex_cover(seed in any::<u64>(), size in 4..10usize, plant in plant(), streett in any::<bool>()) {
        let instance = Instance::new(Generator::seeded(Family::VertexCover, seed, size), plant, streett);
        let edges: Vec<Vec<usize>> = instance.source("/graph/edges");
        let cover = (0..size).powerset().find(|cover| edges.iter().all(|edge| edge.iter().any(|vertex| cover.contains(vertex)))).unwrap().len();
        prop_assert_eq!(instance.least(size + 1), Some(cover + 1));
        if plant.is_some() {
            instance.assert_guarantee(cover < size / 2, plant, size / 2);
        }
    }

    #[test]
    fn tsp_muller(seed in any::<u64>(), size in 3..8usize, plant in plant()) {
        let instance = Instance::new(Generator::seeded(Family::TspMuller, seed, size), plant, false);
        let cost = best_tour(size, &instance.source::<Vec<_>>("/graph/edges"));
        prop_assert_eq!(instance.least(2 * size), Some(cost));
        instance.assert_guarantee(cost == size, plant, size);
    }

    #[test]
    fn primes(count in 1..5usize) {
        let divisors = &[2, 3, 5, 7][..count];
        let row = (1..).find(|row| divisors.iter().all(|prime| row % prime == 0)).unwrap();
        let instance = Instance::new(Generator::seeded(Family::Primes, 0, count), None, false);
        prop_assert_eq!((instance.least(1000), instance.number("length")), (Some(row + 1), Some(row + 1)));
    }

    /// The circuit is a chain of gates that rules out one missing edge after the other.
    #[test]
    fn succinct_hamiltonian(present in any::<[bool; 16]>()) {
        let (mut gates, mut allowed) = (Vec::new(), 1);
        let mut gate = |a: usize, b: usize| {
            gates.push(format!("{} {a} {b}\n", 10 + 2 * gates.len()));
            8 + 2 * gates.len()
        };
        for pair in present.iter().positions(|present| !present) {
            let is_pair = (0..4).fold(1, |all, bit| gate(all, 2 * bit + 2 + (!pair >> bit & 1)));
            allowed = gate(allowed, is_pair + 1);
        }
        let circuit = format!("aag {} 4 0 1 {}\n2\n4\n6\n8\n{allowed}\n{}", 4 + gates.len(), gates.len(), gates.concat());
        let instance = Instance::new(Generator::from_input(Family::SuccinctHamiltonian, Input::bytes("graph.aag", circuit)), None, false);
        let edges = present.iter().positions(|&present| present).map(|pair| vec![pair % 4, pair / 4]).collect_vec();
        instance.assert_guarantee(best_tour(4, &edges) == 4, None, 8);
    }

    #[test]
    fn planted_succinct_hamiltonian(seed in any::<u64>(), solvable in any::<bool>()) {
        Instance::new(Generator::seeded(Family::SuccinctHamiltonian, seed, 2), Some(solvable), false).assert_guarantee(solvable, Some(solvable), 8);
    }
}
