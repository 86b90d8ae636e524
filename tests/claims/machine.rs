//! A small random machine, and its witnesses by brute force.

use fastrand::Rng;
use itertools::Itertools;

pub const STATES: usize = 4;
/// The longest claim, and the greatest length that brute force looks at.
pub const LONGEST: usize = 5;

/// It starts in state 0 and reads one input bit. The atom `p` holds in the odd states.
#[derive(Clone, Debug)]
pub struct Machine {
    /// The successors of each state under each input.
    pub next: Vec<[Vec<usize>; 2]>,
    /// Whether the last step of a prefix needs a successor.
    pub ends_on_edge: bool,
}

/// A formula that should hold, and whether the values of `p` violate it.
#[derive(Clone, Copy, Debug)]
pub struct Property {
    pub formula: &'static str,
    pub is_finite: bool,
    /// Given all steps and then, for a lasso, the cycle again; and the cycle alone.
    is_violated: fn(&[bool], &[bool]) -> bool,
}

pub const PROPERTIES: [Property; 5] = [
    Property { formula: "G F p", is_finite: false, is_violated: |_, lap| !lap.contains(&true) },
    Property { formula: "F G !p", is_finite: false, is_violated: |_, lap| lap.contains(&true) },
    Property {
        formula: "G (p -> X p)",
        is_finite: false,
        is_violated: |all, _| all.windows(2).any(|pair| pair == [true, false]),
    },
    Property { formula: "G !p", is_finite: true, is_violated: |all, _| all.contains(&true) },
    Property {
        formula: "G (p -> X p)",
        is_finite: true,
        is_violated: |all, _| all.windows(2).any(|pair| pair == [true, false]),
    },
];

impl Property {
    /// Whether the word with these values of `p` violates the formula.
    pub fn is_violated_by(&self, values: &[bool], loop_start: Option<usize>) -> bool {
        let cycle = &values[loop_start.unwrap_or(values.len())..];
        (self.is_violated)(&[values, cycle].concat(), cycle)
    }
}

/// A claim. What is `None` in a step is left open.
#[derive(Clone, Debug)]
pub struct Steps {
    pub states: Vec<Option<usize>>,
    pub inputs: Vec<Option<usize>>,
    pub loop_start: Option<usize>,
}

impl Machine {
    /// A machine with at most so many successors for a state and an input, and now and then none.
    pub fn random(rng: &mut Rng, branching: usize, ends_on_edge: bool) -> Self {
        let mut successors = || {
            let count = if rng.u8(..8) == 0 { 0 } else { rng.usize(1..=branching) };
            (0..count).map(|_| rng.usize(..STATES)).unique().collect_vec()
        };
        Self { next: (0..STATES).map(|_| [successors(), successors()]).collect(), ends_on_edge }
    }

    /// All triples of a state, an input and a successor.
    pub fn edges(&self) -> Vec<(usize, usize, usize)> {
        let pairs = (0..STATES).cartesian_product(0..2);
        let edges = pairs.flat_map(|(state, input)| {
            self.next[state][input].iter().map(move |&target| (state, input, target))
        });
        edges.collect()
    }

    /// Whether the claim can be filled in to a witness.
    pub fn has(&self, claim: &Steps, property: &Property) -> bool {
        let fillings = |value: Option<usize>, count| {
            (0..count).filter(move |&filled| value.is_none_or(|given| given == filled))
        };
        let runs = claim.states.iter().map(|&state| fillings(state, STATES));
        runs.multi_cartesian_product().filter(|run| run[0] == 0).any(|run| {
            let can_take = |step: usize| {
                let target = run.get(step + 1).or(claim.loop_start.map(|start| &run[start]));
                fillings(claim.inputs[step], 2).any(|input| {
                    let successors = &self.next[run[step]][input];
                    match target {
                        Some(target) => successors.contains(target),
                        None => !self.ends_on_edge || !successors.is_empty(),
                    }
                })
            };
            let values = run.iter().map(|state| state % 2 == 1).collect_vec();
            (0..run.len()).all(can_take) && property.is_violated_by(&values, claim.loop_start)
        })
    }

    /// Whether some witness has just this length.
    pub fn has_length(&self, length: usize, property: &Property) -> bool {
        let ends = if property.is_finite { vec![None] } else { (0..length).map(Some).collect() };
        ends.into_iter().any(|loop_start| {
            let open = vec![None; length];
            self.has(&Steps { states: open.clone(), inputs: open, loop_start }, property)
        })
    }

    /// The least length of a witness, if that is at most [`LONGEST`].
    pub fn least(&self, property: &Property) -> Option<usize> {
        (1..=LONGEST).find(|&length| self.has_length(length, property))
    }

    /// A random walk with all its values. It ends in a cycle if it can, and may have one fault.
    pub fn walk(&self, rng: &mut Rng, is_finite: bool) -> Steps {
        let length = rng.usize(1..=LONGEST);
        let mut states = vec![Some(0)];
        let mut inputs = Vec::new();
        for step in 0..length {
            let input = rng.usize(..2);
            let successors = &self.next[states[step].unwrap()][input];
            states.push(rng.choice(successors).copied().or(Some(0)));
            inputs.push(Some(input));
        }
        let last = states.pop().unwrap();
        let repeated = rng.choice(states.iter().positions(|&state| state == last).collect_vec());
        match rng.u8(..8) {
            0 => states[rng.usize(..length)] = Some(rng.usize(..STATES)),
            1 => inputs[rng.usize(..length)] = Some(rng.usize(..2)),
            _ => {}
        }
        Steps { states, inputs, loop_start: repeated.or(Some(0)).filter(|_| !is_finite) }
    }
}
