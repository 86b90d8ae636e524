//! One machine in each language of systems, and a claim in the formats of that language's tools.

use fastrand::Rng;
use itertools::Itertools;
use minlasso::{Measure, Request};
use serde_json::json;

use crate::machine::{Machine, Property, STATES, Steps};
use crate::system;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Hoa,
    Aiger,
    Btor2,
    Smv,
    Tlc,
}

pub const LANGUAGES: [Language; 5] =
    [Language::Hoa, Language::Aiger, Language::Btor2, Language::Smv, Language::Tlc];

impl Language {
    /// A machine that the language can state.
    pub fn machine(self, rng: &mut Rng) -> Machine {
        let branching = if matches!(self, Self::Aiger | Self::Btor2) { 1 } else { 2 };
        let mut machine = Machine::random(rng, branching, self != Self::Smv);
        if self == Self::Tlc {
            // A specification has no inputs, and every state may stutter.
            for (state, next) in machine.next.iter_mut().enumerate() {
                next[0].push(state);
                next[1] = next[0].clone();
            }
        }
        machine
    }

    /// The machine against the property.
    pub fn request(self, machine: &Machine, property: &Property) -> Request {
        let request = match self {
            Self::Hoa => system("m.hoa", &hoa(machine)),
            Self::Aiger => system("m.aag", &aiger(machine)),
            Self::Btor2 => system("m.btor2", &btor2(machine)),
            Self::Smv => system("m.smv", &smv(machine)),
            Self::Tlc => system("m.dot", &dump(machine)),
        };
        let request = request.spec(property.formula);
        if property.is_finite { request.measure(Measure::Prefix) } else { request }
    }
}

fn hoa(machine: &Machine) -> String {
    let mut text = "HOA: v1 Start: 0 AP: 2 \"i\" \"p\" Acceptance: 0 t --BODY--\n".to_owned();
    let sign = |value: usize| if value % 2 == 1 { "" } else { "!" };
    for state in 0..STATES {
        text += &format!("State: {state} \"s{state}\"\n");
        for (_, input, target) in machine.edges().into_iter().filter(|edge| edge.0 == state) {
            text += &format!("[{}0 & {}1] {target}\n", sign(input), sign(state));
        }
    }
    text + "--END--\n"
}

/// The input `i` is literal 2, and the latches `p` and `q` are 4 and 6.
fn aiger(machine: &Machine) -> String {
    let mut gates = Vec::new();
    let mut and = |left: usize, right: usize| {
        gates.push(format!("{} {left} {right}\n", 8 + 2 * gates.len()));
        6 + 2 * gates.len()
    };
    let mut any = |wanted: &dyn Fn(usize) -> bool| {
        let mut none = 1;
        for (state, input, _) in machine.edges().into_iter().filter(|edge| wanted(edge.2)) {
            let is_state = and(5 - state % 2, 7 - state / 2);
            let is_taken = and(is_state, 3 - input);
            none = and(none, is_taken ^ 1);
        }
        none ^ 1
    };
    let low = any(&|target| target % 2 == 1);
    let high = any(&|target| target / 2 == 1);
    let goes_on = any(&|_| true);
    let count = gates.len();
    let head = format!("aag {} 1 2 0 {count} 0 1\n2\n4 {low}\n6 {high}\n{goes_on}\n", 3 + count);
    head + &gates.concat() + "i0 i\nl0 p\nl1 q\n"
}

fn btor2(machine: &Machine) -> String {
    let mut lines: Vec<String> = [
        "sort bitvec 1",
        "sort bitvec 2",
        "input 1 i",
        "zero 2",
        "state 2 s",
        "init 2 5 4",
        "slice 1 5 0 0",
        "output 7 p",
        "zero 1",
    ]
    .map(str::to_owned)
    .into();
    let mut add = |line: String| {
        lines.push(line);
        lines.len()
    };
    let mut next = 4;
    let mut goes_on = 9;
    for (state, input, target) in machine.edges() {
        let source = add(format!("constd 2 {state}"));
        let is_state = add(format!("eq 1 5 {source}"));
        let is_taken = add(format!("and 1 {is_state} {}", if input == 1 { 3 } else { -3 }));
        let target = add(format!("constd 2 {target}"));
        next = add(format!("ite 2 {is_taken} {target} {next}"));
        goes_on = add(format!("or 1 {goes_on} {is_taken}"));
    }
    add(format!("next 2 5 {next}"));
    add(format!("constraint {goes_on}"));
    (1..).zip(lines).map(|(number, line)| format!("{number} {line}\n")).collect()
}

fn smv(machine: &Machine) -> String {
    let edges = machine.edges().into_iter().map(|(state, input, target)| {
        format!(" | s = {state} & {}i & next(s) = {target}", if input == 1 { "" } else { "!" })
    });
    let head = "MODULE main\nVAR s : 0..3;\nIVAR i : boolean;\nDEFINE p := s = 1 | s = 3;\n";
    format!("{head}INIT s = 0\nTRANS FALSE{}\n", edges.collect::<String>())
}

fn truth(value: usize) -> &'static str {
    if value % 2 == 1 { "TRUE" } else { "FALSE" }
}

fn dump(machine: &Machine) -> String {
    let mut text =
        "strict digraph DiskGraph {\nnodesep=0.35;\nsubgraph cluster_graph {\n".to_owned();
    for state in 0..STATES {
        let style = if state == 0 { ",style = filled" } else { "" };
        let label = format!("/\\\\ p = {}\\n/\\\\ seen = 0..{state}", truth(state));
        text += &format!("{} [label=\"{label}\"{style}]\n", state + 10);
    }
    for (state, _, target) in machine.edges().into_iter().filter(|edge| edge.1 == 0) {
        text += &format!("{} -> {} [label=\"Go\"];\n", state + 10, target + 10);
    }
    text + "}\n}\n"
}

/// A saved answer, written by hand.
pub fn saved(language: Language, claim: &Steps) -> String {
    let step = |(state, input): (&Option<usize>, &Option<usize>)| {
        let mut part = match (language, state) {
            (_, None) => json!({}),
            (Language::Hoa, Some(state)) => json!({"state": format!("s{state}")}),
            (Language::Aiger, Some(state)) => {
                json!({"values": {"p": state % 2 == 1, "q": state / 2 == 1}})
            }
            (Language::Tlc, Some(state)) => {
                json!({"values": {"seen": format!("{{{}}}", (0..=*state).join(", "))}})
            }
            (_, Some(state)) => json!({"values": {"s": state}}),
        };
        let mut letter = json!({});
        match (language, input) {
            (Language::Tlc, _) | (_, None) => {}
            (Language::Smv, Some(input)) => part["values"]["i"] = truth(*input).into(),
            (_, Some(input)) => letter["i"] = (*input == 1).into(),
        }
        json!({"letter": letter, "parts": [part]})
    };
    let steps = claim.states.iter().zip(&claim.inputs).map(step).collect_vec();
    let (stem, cycle) = steps.split_at(claim.loop_start.unwrap_or(steps.len()));
    json!({"stem": stem, "cycle": cycle}).to_string()
}

/// As NuSMV prints a trace: only the changes. No input follows the last state of a finite one.
pub fn nusmv(claim: &Steps) -> String {
    let closing = claim.loop_start.map(|start| claim.states[start]);
    let states = claim.states.iter().copied().chain(closing).flatten().collect_vec();
    let mut text = String::new();
    for (step, state) in states.iter().enumerate() {
        if step > 0 {
            text += &format!("  -> Input: 1.{} <-\n", step + 1);
            if step == 1 || claim.inputs[step - 1] != claim.inputs[step - 2] {
                text += &format!("    i = {}\n", truth(claim.inputs[step - 1].unwrap()));
            }
        }
        if claim.loop_start == Some(step) {
            text += "  -- Loop starts here\n";
        }
        text += &format!("  -> State: 1.{} <-\n", step + 1);
        if step == 0 || states[step - 1] != *state {
            text += &format!("    s = {state}\n    p = {}\n", truth(*state));
        }
    }
    text
}

/// A BTOR2 witness. It does not say where a cycle starts.
pub fn btor2_witness(claim: &Steps) -> String {
    let mut text = format!("sat\n{}0\n", if claim.loop_start.is_some() { 'j' } else { 'b' });
    for (step, (state, input)) in claim.states.iter().zip(&claim.inputs).enumerate() {
        text.extend(state.map(|state| format!("#{step}\n0 {state:02b} s#{step}\n")));
        text += &format!("@{step}\n");
        text.extend(input.map(|input| format!("0 {input}\n")));
    }
    text + ".\n"
}

/// An AIGER witness. It has only the first state, and does not say where a cycle starts.
pub fn aiger_witness(claim: &Steps) -> String {
    let first = claim.states[0].map_or("xx".into(), |state| format!("{}{}", state % 2, state / 2));
    let inputs = claim.inputs.iter().flatten().join("\n");
    format!("1\n{}0\n{first}\n{inputs}\n.\n", if claim.loop_start.is_some() { 'j' } else { 'b' })
}

/// TLC's output.
pub fn tlc(claim: &Steps) -> String {
    let states = (1..).zip(claim.states.iter().flatten()).map(|(number, state)| {
        format!("State {number}: <Go>\n/\\ seen = 0..{state}\n/\\ p = {}\n\n", truth(*state))
    });
    let end = claim.loop_start.map(|start| format!("Back to state {}: <Go>\n", start + 1));
    states.chain(end).collect()
}

/// A trace in ITF.
pub fn itf(claim: &Steps) -> String {
    let states = claim.states.iter().flatten().map(|&state| {
        let seen = (0..=state).rev().map(|number| json!({"#bigint": number.to_string()}));
        json!({"#meta": {}, "p": state % 2 == 1, "seen": {"#set": seen.collect_vec()}})
    });
    json!({"vars": ["p", "seen"], "states": states.collect_vec(), "loop": claim.loop_start})
        .to_string()
}
