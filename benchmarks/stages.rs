//! Parsing, encoding, search and replay, each on generated inputs of two sizes.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use minlasso::{Engine, Family, Format, Generator, Input, Options, Query, Request};

/// The automaton of a solvable instance, as text.
fn generated(family: Family, size: usize) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    Generator::seeded(family, 1, size).plant(true).write(folder.path()).unwrap();
    std::fs::read(folder.path().join("automaton.hoa")).unwrap()
}

fn query(text: &[u8]) -> Query {
    Request::new().part(Input::bytes("automaton.hoa", text)).query().unwrap()
}

fn parsing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("parse");
    for size in [20, 60] {
        let text = generated(Family::SatWitness, size);
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(BenchmarkId::new("hoa", size), |bencher| {
            bencher.iter(|| query(black_box(&text)))
        });
        let formula = (0..100 * size)
            .map(|atom| format!("G(p{atom} -> F p{})", atom + 1))
            .collect::<Vec<_>>()
            .join(" & ");
        group.throughput(Throughput::Bytes(formula.len() as u64));
        group.bench_function(BenchmarkId::new("ltl", size), |bencher| {
            bencher.iter(|| Request::new().ltl(&formula).query().unwrap())
        });
    }
}

fn encoding(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("encode");
    for size in [10, 20] {
        let query = query(&generated(Family::Hamiltonian, size));
        group.bench_function(BenchmarkId::new("hamiltonian", size), |bencher| {
            bencher.iter(|| query.encode(size, &mut std::io::sink(), &Options::new()).unwrap());
        });
    }
}

fn search(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("search");
    for (family, size) in [
        (Family::SatWitness, 6),
        (Family::SatWitness, 10),
        (Family::Hamiltonian, 5),
        (Family::Hamiltonian, 7),
    ] {
        let query = query(&generated(family, size));
        for engine in [Engine::Graph, Engine::Sat] {
            let options = Options::new().engine(engine).threads(1);
            group.bench_function(
                BenchmarkId::new(format!("{family:?}/{engine:?}"), size),
                |bencher| bencher.iter(|| query.solve(&options).unwrap()),
            );
        }
    }
}

/// An audit of a witness for a circuit is a plain replay, and the cancelled search adds nothing.
fn replay(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("replay");
    let cancel = minlasso::Cancel::new();
    cancel.cancel();
    for width in [16, 128] {
        // A one moves round a ring of latches.
        let latches: String = (1..=width)
            .map(|latch| {
                format!("{} {} {}\n", 2 * latch, 2 * (latch % width + 1), u8::from(latch == 1))
            })
            .collect();
        let circuit = Input::bytes("ring.aag", format!("aag {width} 0 {width} 0 0\n{latches}"));
        let query =
            Request::new().system(circuit).ltl("G(l0 -> X !l0) & G F (l1 & Y l2)").query().unwrap();
        let witness = query.solve(&Options::new()).unwrap().render(Format::Aiger).unwrap();
        let (claim, options) = (
            minlasso::Claim::read(&Input::bytes("witness", witness)).unwrap(),
            Options::new().cancel(&cancel),
        );
        group.bench_function(BenchmarkId::new("circuit and formula", width), |bencher| {
            bencher.iter(|| query.audit(&claim, &options).unwrap())
        });
    }
}

criterion_group! {
    name = stages;
    config = Criterion::default().sample_size(20);
    targets = parsing, encoding, search, replay
}
criterion_main!(stages);
