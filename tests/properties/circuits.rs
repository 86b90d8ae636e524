//! Circuits and concurrent automata, against the automata that they stand for.

use itertools::Itertools;
use minlasso::{Claim, Format, Input, Measure, Options, Request, Status, Verdict};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::json;

use crate::automata::reads;
use crate::formulas::formula;
use crate::oracle::{Automaton, Condition, Edge, least, searched};
use crate::random::and;
use crate::{assert_engines_agree, config, solve};

/// The input `a`, three latches and six gates, in AIGER's numbering. The output is `b`.
#[derive(Clone, Debug)]
struct Circuit {
    gates: Vec<[usize; 2]>,
    /// The next-state literal, and a reset of 0, 1 or 2 for none.
    latches: Vec<(usize, usize)>,
    /// The output, the constraint, the justice literal and the fairness literal.
    signals: [usize; 4],
}

fn circuit() -> impl Strategy<Value = Circuit> {
    let gates: Vec<_> = (5..11usize).map(|gate| [2..2 * gate, 2..2 * gate]).collect();
    let constraint = prop_oneof![Just(1), (5..11usize).prop_map(|gate| 2 * gate + 1)];
    (gates, vec((2..22usize, 0..3usize), 3), 2..22usize, constraint, 2..22usize, 1..22usize)
        .prop_map(|(gates, latches, output, constraint, justice, fairness)| Circuit {
            gates,
            latches,
            signals: [output, constraint, justice, fairness],
        })
}

impl Circuit {
    fn input(&self) -> Input {
        let latches = self
            .latches
            .iter()
            .zip(2..)
            .map(|(&(next, reset), latch)| {
                format!("{} {next} {}\n", 2 * latch, if reset == 2 { 2 * latch } else { reset })
            })
            .join("");
        let gates = self
            .gates
            .iter()
            .zip(5..11)
            .rev()
            .map(|([a, b], gate)| format!("{} {a} {b}\n", 2 * gate))
            .join("");
        let [output, constraint, justice, fairness] = self.signals;
        Input::bytes(
            "random.aag",
            format!(
                "aag 10 1 3 1 6 0 1 1 1\n2\n{latches}{output}\n{constraint}\n1\n{justice}\n{fairness}\n{gates}i0 a\no0 b\n"
            ),
        )
    }

    /// With width 2, the letter also shows the output.
    fn automaton(&self, width: usize) -> Automaton {
        let edges = (0..8).cartesian_product(0..2).filter_map(|(state, input)| {
            let mut values = vec![0, input, state & 1, state >> 1 & 1, state >> 2];
            let read = |values: &[usize], literal: usize| values[literal / 2] ^ (literal % 2);
            self.gates.iter().for_each(|&[a, b]| values.push(read(&values, a) & read(&values, b)));
            let [output, constraint, justice, fairness] =
                self.signals.map(|literal| read(&values, literal));
            let target = self
                .latches
                .iter()
                .zip(0..)
                .map(|(&(next, _), bit)| read(&values, next) << bit)
                .sum();
            (constraint == 1).then(|| Edge {
                source: state,
                letters: 1 << (input + 2 * output * (width - 1)),
                targets: vec![target],
                marks: (justice + 2 * fairness) as u8,
            })
        });
        let is_initial = |state: &usize| {
            self.latches
                .iter()
                .zip(0..)
                .all(|(&(_, reset), bit)| reset == 2 || reset == state >> bit & 1)
        };
        Automaton {
            width,
            initial: (0..8).filter(is_initial).map(|state| vec![state]).collect(),
            edges: edges.collect(),
            condition: and(Condition::Inf(0), Condition::Inf(1)),
        }
    }
}

/// A truth table over `a`, the first component's state and the second's.
fn guard(table: u8) -> String {
    let rows = (0..8)
        .filter(|row| table >> row & 1 == 1)
        .map(|row| crate::oracle::letter_text(row, &["a", "p.s1", "q.s1"]));
    rows.chain(["false".into()]).join(" | ")
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn justice(circuit in circuit(), closed in any::<bool>()) {
        let query = Request::new().part(circuit.input()).measure(if closed { Measure::Lasso } else { Measure::Word }).query()?;
        let automaton = circuit.automaton(1);
        assert_engines_agree(&query, least(1, |word| reads(&automaton, closed, word)), searched(1));
    }

    #[test]
    fn property_over_signals(circuit in circuit(), formula in formula(2)) {
        let spec = format!("({}) & (b | !b)", formula.text());
        let query = Request::new().part(circuit.input()).justice("0").spec(spec).query()?;
        let automaton = circuit.automaton(2);
        assert_engines_agree(&query, least(2, |word| automaton.closes(word) && !formula.holds(word)), searched(2));
        let answer = solve(&query);
        for format in [Format::Aiger, Format::Json].into_iter().filter(|_| answer.status() == Status::Shortest) {
            let claim = Claim::read(&Input::bytes("claim", answer.render(format)?))?;
            prop_assert_eq!(query.audit(&claim, &Options::new())?.verdict(), Verdict::Shortest);
        }
    }

    /// Two components with two states, and a guard on each of their eight edges.
    #[test]
    fn concurrent_automaton(tables in any::<[[[u8; 2]; 2]; 2]>(), goal in 0..4usize) {
        let component = |(name, tables): (&str, &[[u8; 2]; 2])| {
            let edges = (0..2).cartesian_product(0..2).map(|(from, to)| json!({"from": format!("s{from}"), "to": format!("s{to}"), "guard": guard(tables[from][to])}));
            json!({"name": name, "states": ["s0", "s1"], "initial": ["s0"], "edges": edges.collect_vec()})
        };
        let components = ["p", "q"].into_iter().zip(&tables).map(component).collect_vec();
        let file = json!({"version": 1, "kind": "concurrent", "propositions": ["a"], "components": components, "accepting": format!("p.s{} & q.s{}", goal & 1, goal >> 1)});
        let edges = (0..4).cartesian_product(0..4).map(|(source, target): (usize, usize)| {
            let both = tables[0][source & 1][target & 1] & tables[1][source >> 1][target >> 1];
            Edge { source, letters: both >> (2 * source) & 3, targets: vec![target], marks: u8::from(source == goal) }
        });
        let product = Automaton { width: 1, initial: vec![vec![0]], edges: edges.collect(), condition: Condition::Inf(0) };
        let query = Request::new().part(Input::bytes("random.json", file.to_string())).query()?;
        assert_engines_agree(&query, least(1, |word| product.accepts(word)), searched(1));
    }
}
