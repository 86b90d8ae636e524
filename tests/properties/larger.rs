//! The two engines against each other, at sizes where brute force ends and the graph engine's
//! budgets, refreshes and fallbacks begin. They share their test for `none`, so that is held
//! against one of this file's own.

use fastrand::Rng;
use itertools::Itertools;
use minlasso::{Answer, Engine, Input, Measure, Objective, Options, Request, Status};
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::Bfs;
use proptest::prelude::*;

use crate::automata::measure;
use crate::config;

/// A condition over four marks, as text and as a test of their bits.
type Condition = (&'static str, fn(u8) -> bool);

const CONDITIONS: [Condition; 8] = [
    ("t", |_| true),
    ("Inf(0)", |marks| marks & 1 == 1),
    ("Inf(0)", |marks| marks & 1 == 1),
    ("Fin(0)", |marks| marks & 1 == 0),
    ("Inf(0) & Inf(1) & Inf(2)", |marks| marks & 7 == 7),
    ("(Fin(0) | Inf(1)) & (Fin(2) | Inf(3))", |marks| marks & 3 != 1 && marks & 12 != 4),
    ("Fin(0) & Inf(1) | Inf(2) & Inf(3)", |marks| marks & 3 == 2 || marks & 12 == 12),
    ("Fin(0) & Fin(1) & Inf(2) & Inf(3)", |marks| marks == 12),
];

/// The guard is a cube: the propositions that must be true, and those that must be false.
#[derive(Clone, Copy)]
struct Edge {
    source: usize,
    target: usize,
    on: u16,
    off: u16,
    marks: u8,
}

#[derive(Clone)]
struct Automaton {
    states: usize,
    width: usize,
    edges: Vec<Edge>,
    condition: Condition,
}

impl Automaton {
    /// Edges mostly lead to nearby states, so that paths are long. Each guard has so many literals.
    fn random(random: &mut Rng, states: usize, width: usize, literals: usize) -> Self {
        let mut edges = Vec::new();
        for source in 0..states {
            for _ in 0..random.usize(2..4) {
                let mut cube = [0, 0];
                for _ in 0..literals {
                    cube[random.usize(..2)] |= 1 << random.usize(..width);
                }
                let target = if random.u8(..20) == 0 {
                    random.usize(..states)
                } else {
                    (source + [1, 1, 2, 3, states - 1, states - 3][random.usize(..6)]) % states
                };
                let marks = (0..4).filter(|_| random.u8(..6) == 0).map(|mark| 1 << mark).sum();
                edges.push(Edge { source, target, on: cube[0], off: cube[1], marks });
            }
        }
        Self { states, width, edges, condition: CONDITIONS[random.usize(..CONDITIONS.len())] }
    }

    /// One state that accepts everything.
    fn universal() -> Self {
        let edge = Edge { source: 0, target: 0, on: 0, off: 0, marks: 0 };
        Self { states: 1, width: 0, edges: vec![edge], condition: CONDITIONS[0] }
    }

    fn input(&self) -> Input {
        let width = self.width;
        let names = (0..width).map(|proposition| format!("\"p{proposition}\"")).join(" ");
        let condition = self.condition.0;
        let mut text =
            format!("HOA: v1 Start: 0 AP: {width} {names} Acceptance: 4 {condition} --BODY--");
        for state in 0..self.states {
            text += &format!("\nState: {state}");
            for edge in self.edges.iter().filter(|edge| edge.source == state) {
                let on =
                    (0..width).filter(|bit| edge.on >> bit & 1 == 1).map(|bit| format!("{bit}"));
                let off =
                    (0..width).filter(|bit| edge.off >> bit & 1 == 1).map(|bit| format!("!{bit}"));
                let marks = (0..4).filter(|mark| edge.marks >> mark & 1 == 1).join(" ");
                text += &format!(" [{}] {} {{{marks}}}", on.chain(off).join("&"), edge.target);
            }
        }
        Input::bytes("larger.hoa", text + " --END--")
    }

    /// Whether both accept some word: for some accepted set of marks, the edges with no other
    /// marks have a reachable component that meets them all.
    fn meets(&self, other: &Self) -> bool {
        let mut product = DiGraph::<(), u8, usize>::default();
        let pairs = (0..self.states * other.states).map(|_| product.add_node(())).collect_vec();
        for (a, b) in self.edges.iter().cartesian_product(&other.edges) {
            if (a.on | b.on) & (a.off | b.off) == 0 {
                let source = pairs[a.source * other.states + b.source];
                let target = pairs[a.target * other.states + b.target];
                product.add_edge(source, target, a.marks | b.marks << 4);
            }
        }
        let mut reachable = vec![false; pairs.len()];
        let mut search = Bfs::new(&product, pairs[0]);
        while let Some(pair) = search.next(&product) {
            reachable[pair.index()] = true;
        }
        let mut accepted =
            (0..=u8::MAX).filter(|set| self.condition.1(set & 15) && other.condition.1(set >> 4));
        accepted.any(|set| {
            let mut within = product.clone();
            within.retain_edges(|graph, edge| graph[edge] & !set == 0);
            let mut component_of = vec![0; pairs.len()];
            for (component, members) in tarjan_scc(&within).iter().enumerate() {
                for pair in members {
                    component_of[pair.index()] = component;
                }
            }
            let mut met = vec![None; pairs.len()];
            for edge in within.raw_edges().iter().filter(|edge| reachable[edge.source().index()]) {
                let component = component_of[edge.source().index()];
                if component == component_of[edge.target().index()] {
                    *met[component].get_or_insert(0) |= edge.weight;
                }
            }
            met.contains(&Some(set))
        })
    }
}

/// The answers of the graph engine and the SAT engine, which must agree up to the limit.
fn agreed_answers(request: Request, limit: usize) -> [Answer; 2] {
    let query = request.query().unwrap();
    let [graph, sat] = [Engine::Graph, Engine::Sat]
        .map(|engine| query.solve(&Options::new().engine(engine).max_length(limit)).unwrap());
    // An empty language may or may not be noticed before the limit is reached.
    let bound = |answer: &Answer| {
        (answer.lower_bound().unwrap_or(limit + 1), answer.status() == Status::Shortest)
    };
    assert_eq!(bound(&graph), bound(&sat));
    assert!(bound(&graph).1 || bound(&graph).0 == limit + 1);
    [graph, sat]
}

/// The engines agree, neither says `none` of a language that is not empty, and the graph engine
/// says it of one that is.
fn assert_agreement(request: Request, limit: usize, is_empty: bool) {
    let [graph, sat] = agreed_answers(request, limit);
    assert_eq!(graph.status() == Status::None, is_empty);
    assert!(sat.status() != Status::None || is_empty);
}

#[test]
fn none_is_said_exactly_of_empty_products() {
    let random = &mut Rng::with_seed(2019);
    let mut empty = 0;
    for _ in 0..100 {
        let system = Automaton::random(random, 20, 2, 2);
        let automaton = Automaton::random(random, 5, 2, 1);
        let query = Request::new().system(system.input()).part(automaton.input()).query().unwrap();
        let answer = query.solve(&Options::new().engine(Engine::Graph).max_length(3)).unwrap();
        assert_eq!(answer.status() != Status::None, system.meets(&automaton));
        empty += usize::from(answer.status() == Status::None);
    }
    assert!((10..90).contains(&empty), "{empty} of the products are empty");
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn one_automaton(seed in any::<u64>(), states in 10..40usize, (width, literals) in prop_oneof![Just((2, 2)), Just((3, 2)), Just((16, 5))], measure in measure()) {
        let automaton = Automaton::random(&mut Rng::with_seed(seed), states, width, literals);
        let request = Request::new().part(automaton.input()).measure(measure);
        assert_agreement(request, 8, !automaton.meets(&Automaton::universal()));
    }

    #[test]
    fn system_and_automaton(seed in any::<u64>(), states in 20..80usize, closed in any::<bool>(), cycle in any::<bool>()) {
        let random = &mut Rng::with_seed(seed);
        let system = Automaton::random(random, states, 2, 1);
        let automaton = Automaton::random(random, 5, 2, 1);
        let request = Request::new().system(system.input()).part(automaton.input());
        let request = request.measure(if closed { Measure::Run } else { Measure::Lasso });
        let (request, limit) = if cycle { (request.minimize(Objective::Cycle), 4) } else { (request, 14) };
        assert_agreement(request, limit, !system.meets(&automaton));
    }

    #[test]
    fn inclusion(seed in any::<u64>(), states in 6..14usize) {
        let random = &mut Rng::with_seed(seed);
        let inner = Automaton::random(random, states, 2, 2);
        let outer = Automaton::random(random, states, 1, 1);
        let request = Request::new().part(inner.input()).rejecting(outer.input());
        let [bounded, _] = agreed_answers(request.clone(), 7);
        let free = request.clone().query()?.solve(&Options::new().engine(Engine::Graph))?;
        prop_assert_eq!(free.length().filter(|&length| length <= 7), bounded.length().filter(|&length| length <= 7));
        if free.status() == Status::None {
            // Then each word of the one is a word of the other, and the solver finds no longer lasso.
            prop_assert_eq!(inner.meets(&outer), inner.meets(&Automaton::universal()));
            agreed_answers(request, 12);
        }
    }

    #[test]
    fn more_edges_accept_no_less(seed in any::<u64>(), states in 3..5usize) {
        let random = &mut Rng::with_seed(seed);
        let inner = Automaton::random(random, states, 2, 1);
        let mut outer = inner.clone();
        outer.edges.extend(Automaton::random(random, states, 2, 2).edges.into_iter().step_by(3));
        let query = Request::new().part(inner.input()).rejecting(outer.input()).query()?;
        prop_assert_eq!(query.solve(&Options::new().engine(Engine::Graph))?.status(), Status::None);
    }
}
