//! Kupferman and Sheinvald-Faragy, Section 2: for each prime p, an automaton that wants a positive
//! multiple of p steps with `a` before each step without, and infinitely many of those.

use super::instance::{File, Instance};
use super::manifest::Guarantee;
use super::saved_lasso::SavedLasso;
use crate::base::bits::Marks;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Mark, State, Variable};
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::Logic;

/// The product of more primes is no longer exact in JSON's numbers.
const MOST_PRIMES: usize = 13;

/// The first so many primes.
fn primes(count: usize) -> impl Iterator<Item = u32> + Clone {
    (2u32..)
        .filter(|&number| (2..number).all(|divisor| number % divisor != 0))
        .take(count.min(MOST_PRIMES))
}

/// The instance for this source problem.
pub fn reduce(count: usize) -> Result<Instance> {
    if !(1..=MOST_PRIMES).contains(&count) {
        return Err(Error::Query(format!("the count of primes must be from 1 to {MOST_PRIMES}")));
    }
    let file = |prime: u32| {
        let mut logic = Logic::default();
        let mut builder = AutomatonBuilder::default();
        let a = logic.variable(Variable::FIRST);
        builder.start(State::FIRST);
        for state in 0..=prime {
            builder.edge(
                State::from_raw(state),
                a,
                State::from_raw(state % prime + 1),
                &Marks::default(),
            );
        }
        builder.edge(State::from_raw(prime), !a, State::FIRST, &Marks::single(Mark::FIRST));
        (
            format!("prime-{prime}.hoa"),
            File::Automaton(Named {
                logic,
                names: vec!["a".into()],
                content: builder.finish(Acceptance::Inf(Mark::FIRST)),
            }),
        )
    };
    let files: Vec<_> = primes(count).map(file).collect();
    let length = primes(count).map(u64::from).product::<u64>() + 1;
    let statement = format!("The least length is {length}, 1 more than the product of the primes.");
    let guarantee = Guarantee {
        statement,
        length_if_solvable: Some(length),
        solvable: Some(true),
        ..Guarantee::default()
    };
    Ok(Instance {
        arguments: files.iter().map(|(name, _)| name.clone()).collect(),
        files,
        guarantee,
    })
}

/// What the lasso stands for in the source problem, or why that is no solution.
pub fn explain(count: usize, lasso: &SavedLasso) -> std::result::Result<String, String> {
    let values = lasso.values("a", 0, lasso.cycle().end + lasso.cycle().len());
    let rows: Vec<_> = values
        .split_inclusive(|&a| !a)
        .filter(|row| row.last() == Some(&false))
        .map(|row| row.len() - 1)
        .collect();
    if lasso.cycle().all(|step| lasso.holds("a", step)) {
        return Err("the cycle has no step without `a`".into());
    }
    match rows.iter().find(|&&row| row == 0 || primes(count).any(|prime| row % prime as usize != 0))
    {
        Some(row) => {
            Err(format!("a row of {row} steps with `a` is no positive multiple of every prime"))
        }
        None => Ok(format!(
            "the first row has {} steps with `a`, and each of the {count} primes divides every row",
            rows[0]
        )),
    }
}
