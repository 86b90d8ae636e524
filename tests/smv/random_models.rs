//! Random small models, as text and as functions on values that share nothing with the reader.

use std::fmt::Write;
use std::rc::Rc;

use fastrand::Rng;

/// The variables `x`, `y` and `z`, and then the input `i`.
pub const NAMES: [&str; 4] = ["x", "y", "z", "i"];
/// The values of each of them.
pub const DOMAINS: [&[i32]; 4] = [&[-1, 0, 1], &[0, 2], &[0, 1], &[0, 1]];
/// How many of them make the state.
pub const STATE_SIZE: usize = 3;

/// A value for each name.
pub type Values = [i32; 4];

/// What an expression evaluates to. `None` is an error.
type Meaning<T> = dyn Fn(&Values) -> Option<T>;
type Arithmetic = fn(i32, i32) -> Option<i32>;
type Relation = fn(&i32, &i32) -> bool;

/// An expression with its meaning.
#[derive(Clone)]
pub struct Expression<T> {
    pub text: String,
    pub value: Rc<Meaning<T>>,
}

/// An expression with this text and meaning.
fn expression<T>(text: String, value: impl Fn(&Values) -> Option<T> + 'static) -> Expression<T> {
    Expression { text, value: Rc::new(value) }
}

/// An integer over the first so many names.
fn integer(random: &mut Rng, names: usize, depth: usize) -> Expression<i32> {
    if depth == 0 {
        let at = random.usize(..=names);
        let constant = random.i32(-1..=2);
        return match NAMES[..names].get(at) {
            Some(name) => expression(name.to_string(), move |values| Some(values[at])),
            None => expression(format!("({constant})"), move |_| Some(constant)),
        };
    }
    let operators: [(&str, Arithmetic); 8] = [
        ("+", i32::checked_add),
        ("+", i32::checked_add),
        ("-", i32::checked_sub),
        ("-", i32::checked_sub),
        ("*", i32::checked_mul),
        ("*", i32::checked_mul),
        ("/", i32::checked_div),
        ("mod", i32::checked_rem),
    ];
    let (symbol, apply) = operators[random.usize(..operators.len())];
    let left = integer(random, names, depth - 1);
    let right = match symbol {
        "/" | "mod" if random.u8(..10) > 0 => {
            expression("(2 * x + 1)".into(), |all| Some(2 * all[0] + 1))
        }
        _ => integer(random, names, 0),
    };
    let text = format!("({} {symbol} {})", left.text, right.text);
    expression(text, move |values| apply((left.value)(values)?, (right.value)(values)?))
}

/// A comparison over the first so many names.
pub fn condition(random: &mut Rng, names: usize) -> Expression<bool> {
    let relations: [(&str, Relation); 4] =
        [("=", i32::eq), ("!=", i32::ne), ("<", i32::lt), (">=", i32::ge)];
    let (symbol, holds) = relations[random.usize(..relations.len())];
    let depth = random.usize(..2);
    let left = integer(random, names, depth);
    let right = integer(random, names, 0);
    let text = format!("({} {symbol} {})", left.text, right.text);
    expression(text, move |values| Some(holds(&(left.value)(values)?, &(right.value)(values)?)))
}

/// A set of values that is mostly within the domain.
fn choice(
    random: &mut Rng,
    domain: &'static [i32],
    names: usize,
    depth: usize,
) -> Expression<Vec<i32>> {
    let constant = domain[random.usize(..domain.len())];
    if depth == 0 {
        let depth = random.usize(..2);
        let number = integer(random, names, depth);
        if random.u8(..40) == 0 {
            return expression(number.text, move |values| Some(vec![(number.value)(values)?]));
        }
        let text = format!("({0} in {1} ? {0} : {constant})", number.text, type_text(domain));
        return expression(text, move |values| {
            let value = (number.value)(values)?;
            Some(vec![if domain.contains(&value) { value } else { constant }])
        });
    }
    let [first, second] = [depth - 1, 0].map(|depth| choice(random, domain, names, depth));
    if random.u8(..3) == 0 {
        let text = format!("({} union {})", first.text, second.text);
        return expression(text, move |all| {
            Some([(first.value)(all)?, (second.value)(all)?].concat())
        });
    }
    let test = condition(random, names);
    let text = format!("case {} : {}; TRUE : {}; esac", test.text, first.text, second.text);
    expression(
        text,
        move |all| if (test.value)(all)? { (first.value)(all) } else { (second.value)(all) },
    )
}

/// The type, or the set, that has these values.
fn type_text(domain: &[i32]) -> String {
    format!("{domain:?}").replace('[', "{").replace(']', "}")
}

/// The assignment to each variable of the state, if there is one.
pub type Assignments = [Option<Expression<Vec<i32>>>; STATE_SIZE];

/// A model without its properties.
pub struct Model {
    /// The first values, which are sets of constants.
    pub first: [Vec<i32>; STATE_SIZE],
    /// The `next` assignments of `main`, and then those of each other process.
    pub processes: Vec<Assignments>,
    pub invariant: Option<Expression<bool>>,
    /// Holds in the next state, or the other one in this step.
    pub transition: Option<[Expression<bool>; 2]>,
    /// Whether every process but `main` must run again and again.
    pub are_processes_fair: bool,
    pub compassion: Option<[Expression<bool>; 2]>,
}

/// A comparison that is never an error.
pub fn total_condition(random: &mut Rng, names: usize) -> Expression<bool> {
    loop {
        let candidate = condition(random, names);
        if !candidate.text.contains(['/', 'm']) {
            return candidate;
        }
    }
}

impl Model {
    /// A random one.
    pub fn new(random: &mut Rng) -> Self {
        let assignments = |random: &mut Rng| -> Assignments {
            std::array::from_fn(|at| {
                let depth = random.usize(..3);
                (random.u8(..8) > 0).then(|| choice(random, DOMAINS[at], NAMES.len(), depth))
            })
        };
        let pair = |random: &mut Rng| {
            [STATE_SIZE, NAMES.len()].map(|names| total_condition(random, names))
        };
        let first = std::array::from_fn(|at| {
            (0..random.usize(1..3))
                .map(|_| DOMAINS[at][random.usize(..DOMAINS[at].len())])
                .collect()
        });
        let process_count = if random.u8(..3) == 0 { 3 } else { 1 };
        Self {
            first,
            processes: (0..process_count).map(|_| assignments(random)).collect(),
            invariant: (random.u8(..6) == 0).then(|| total_condition(random, STATE_SIZE)),
            transition: (random.u8(..3) == 0).then(|| pair(random)),
            are_processes_fair: random.bool(),
            compassion: (random.u8(..3) == 0).then(|| pair(random)),
        }
    }

    /// The file, with these properties in `main`.
    pub fn text(&self, properties: &str) -> String {
        let mut text = format!("MODULE main IVAR i : 0..1;\n{properties}\n");
        for (at, first) in self.first.iter().enumerate() {
            let name = NAMES[at];
            let declared = type_text(DOMAINS[at]);
            writeln!(text, "VAR {name} : {declared}; ASSIGN init({name}) := {};", type_text(first))
                .unwrap();
        }
        if let Some(invariant) = &self.invariant {
            writeln!(text, "INVAR {}", invariant.text).unwrap();
        }
        if let Some([later, now]) = &self.transition {
            writeln!(text, "TRANS next{} | {}", later.text, now.text).unwrap();
        }
        if let Some([enabled, taken]) = &self.compassion {
            writeln!(text, "COMPASSION ({}, {})", enabled.text, taken.text).unwrap();
        }
        for number in 1..self.processes.len() {
            writeln!(text, "VAR p{number} : process part{number}(x, y, z, i);").unwrap();
        }
        for (number, assignments) in self.processes.iter().enumerate() {
            if number > 0 {
                let fairness = if self.are_processes_fair { "FAIRNESS running" } else { "" };
                writeln!(text, "MODULE part{number}(x, y, z, i) {fairness}").unwrap();
            }
            for (name, assigned) in NAMES.iter().zip(assignments) {
                if let Some(assigned) = assigned {
                    writeln!(text, "ASSIGN next({name}) := {};", assigned.text).unwrap();
                }
            }
        }
        text
    }
}
