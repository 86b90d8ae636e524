//! Queries whose least description is known.

use std::time::Duration;

use itertools::Itertools;
use minlasso::{Answer, Engine, Input, Objective, Options, Request, Status};

/// An automaton that reads just this lasso. Each character stands for one of eight letters.
fn only(stem: &str, cycle: &str) -> Input {
    let word = [stem, cycle].concat();
    let state = |(step, letter): (usize, u8)| {
        let literal =
            |bit: u8| format!("{}{bit}", if (letter - b'a') >> bit & 1 == 1 { "" } else { "!" });
        let next = if step + 1 == word.len() { stem.len() } else { step + 1 };
        format!("State: {step} [{}] {next}\n", (0..3).map(literal).join("&"))
    };
    let body: String = word.bytes().enumerate().map(state).collect();
    let head = "HOA: v1 Start: 0 AP: 3 \"p\" \"q\" \"r\" Acceptance: 0 t";
    Input::bytes("only.hoa", format!("{head} --BODY--\n{body}--END--"))
}

fn solve(request: Request, options: &Options) -> Answer {
    request.minimize(Objective::Compressed).query().unwrap().solve(options).unwrap()
}

/// The least size, and the length of the lasso that has it.
fn least(request: Request) -> (usize, usize) {
    let answer = solve(request, &Options::new().memory_limit(1 << 30));
    assert_eq!(answer.status(), Status::Shortest, "{:?}", answer.reason());
    (answer.size().unwrap(), answer.length().unwrap())
}

/// A counter with so many bits that advances while its input is true. Its output says that all
/// bits are set, and is its justice property. `spare` further latches copy further inputs.
fn counter(bits: usize, spare: usize) -> Input {
    let inputs = 1 + spare;
    let latch = |bit: usize| 2 * (1 + inputs + bit);
    let mut gates = Vec::new();
    let mut and = |a: usize, b: usize| {
        let gate = latch(bits + spare + gates.len());
        gates.push(format!("{gate} {a} {b}\n"));
        gate
    };
    let mut latches = String::new();
    let mut carry = 2;
    for bit in 0..bits {
        let both = and(latch(bit), carry);
        let neither = and(latch(bit) + 1, carry ^ 1);
        latches += &format!("{} {}\n", latch(bit), and(both + 1, neither + 1));
        carry = both;
    }
    latches.extend((0..spare).map(|copy| format!("{} {}\n", latch(bits + copy), 2 * (2 + copy))));
    let inputs_text: String = (1..=inputs).map(|input| format!("{}\n", 2 * input)).collect();
    let count = bits + spare;
    let head =
        format!("aag {} {inputs} {count} 0 {} 0 0 1 0", inputs + count + gates.len(), gates.len());
    Input::bytes(
        "counter.aag",
        format!("{head}\n{inputs_text}{latches}1\n{carry}\n{}", gates.concat()),
    )
}

#[test]
fn the_example_of_remark_four() {
    let stem = "aaaaab".repeat(6);
    assert_eq!(least(Request::new().part(only(&stem, "cccccccccb"))), (14, 46));
}

#[test]
fn the_cycle_may_begin_later_than_it_could() {
    // The shortest lasso is (abc)^6 ab cycle{c d}, of size 10.
    assert_eq!(least(Request::new().part(only(&"abc".repeat(7), "dc"))), (8, 23));
}

#[test]
fn exponents_are_binary() {
    for (steps, size) in [(1023, 12), (1024, 13), (5000, 15)] {
        let chain = only(&"a".repeat(steps), "b");
        assert_eq!(least(Request::new().part(chain.clone())), (size, steps + 1));
        assert_eq!(least(Request::new().system(chain)), (size, steps + 1));
    }
}

#[test]
fn a_lasso_too_long_to_write_out_has_no_steps() {
    // Rings of these sizes are back together after 317 * 331 = 104,927 steps.
    let mut request = Request::new();
    for size in [317, 331] {
        request = request.system(only("", &"a".repeat(size)));
    }
    let answer = solve(request, &Options::new());
    assert_eq!((answer.status(), answer.size()), (Status::Shortest, Some(1 + 17)));
    assert!(answer.lasso().is_none());
}

#[test]
fn long_chains_with_several_letters() {
    let blocks = ["a".repeat(2000), "b".repeat(3000)].concat();
    assert_eq!(least(Request::new().part(only(&blocks, "c"))).0, 12 + 13 + 1);
    let apart = ["a".repeat(2000), "b".into(), "a".repeat(3000)].concat();
    assert_eq!(least(Request::new().part(only(&apart, "c"))).0, 12 + 1 + 13 + 1);
    assert_eq!(least(Request::new().part(only(&"abcde".repeat(1000), "f"))).0, 5 + 10 + 1);
}

#[test]
fn a_closed_ring_needs_a_power_for_its_cycle() {
    let ring = only(&"b".repeat(100), &"a".repeat(300));
    assert_eq!(least(Request::new().system(ring.clone())), (8 + 10, 400));
    assert_eq!(least(Request::new().part(ring)), (8 + 1, 101));
}

#[test]
fn formulas_with_future_and_past() {
    let later = format!("!a & (!a U (a & {} !a)) & F G a", "Y ".repeat(20));
    assert_eq!(least(Request::new().ltl(later)).0, 1 + 5 + 1);
    let spaced = (1..12).map(|steps| format!("{} !a", "X ".repeat(steps))).join(" & ");
    assert_eq!(least(Request::new().ltl(format!("G F a & G(a -> {spaced})"))).0, 1 + 1 + 4);
    assert_eq!(solve(Request::new().ltl("G a & F !a"), &Options::new()).status(), Status::None);
}

#[test]
fn a_circuit_whose_states_can_be_listed() {
    assert_eq!(least(Request::new().system(counter(8, 0))), (1 + 9, 256));
}

#[test]
fn a_circuit_with_too_many_states_gets_the_folded_shortest_lasso() {
    let options = Options::new().memory_limit(64 << 20);
    // Sixteen steps take at least a letter and five digits, and four letters take more than that.
    let four_letters = "G F (i1 & i2) & G F (i1 & !i2) & G F (!i1 & i2) & G F (!i1 & !i2)";
    let request = Request::new().system(counter(4, 40)).justice("0").ltl(four_letters);
    let answer = solve(request, &options);
    assert_eq!((answer.status(), answer.length()), (Status::Undecided, Some(16)));
    assert!(answer.reason().unwrap().contains("too many to list"), "{:?}", answer.reason());
    assert_eq!(answer.lower_bound(), Some(6));
    // With all inputs fixed there is one shortest lasso, and folding it meets that bound.
    let fixed = (1..=40).map(|input| format!("G !i{input}")).join(" & ");
    let answer = solve(Request::new().system(counter(4, 40)).justice("0").ltl(fixed), &options);
    assert_eq!((answer.status(), answer.size()), (Status::Shortest, Some(6)));
}

#[test]
fn limits_speak_of_the_size_and_leave_true_bounds() {
    let request = || Request::new().part(only(&"aaaaab".repeat(6), "cccccccccb"));
    let limited = solve(request(), &Options::new().max_length(13));
    assert_eq!((limited.status(), limited.lower_bound()), (Status::Undecided, Some(14)));
    assert_eq!(solve(request(), &Options::new().max_length(14)).status(), Status::Shortest);
    let timed_out = solve(request(), &Options::new().engine(Engine::Graph).timeout(Duration::ZERO));
    assert_eq!((timed_out.status(), timed_out.lower_bound()), (Status::Undecided, Some(1)));
}
