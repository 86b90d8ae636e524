//! What can be asked of a query, auditing aside.

use std::io::Write;

use crate::base::error::{Error, Place, Result};
use crate::base::meter::Meter;
use crate::base::stack::on_large_stack;
use crate::formats::automata::hoa;
use crate::formats::input::Input;
use crate::model::Named;
use crate::model::bounds::Method;
use crate::model::logic::Logic;
use crate::model::problem::{Goal, Part};
use crate::query::{Query, Request};
use crate::report::Answer;
use crate::sat::cnf::Lit;
use crate::sat::dimacs::{self, Solution};
use crate::search::{self, Known, Options, Outcome, Status};
use crate::symbolic::unroll::Unrolling;
use crate::{check, explicit};

/// A tight automaton over more symbols than this is not written, as each becomes a proposition.
const MOST_SYMBOLS: usize = 1000;

impl Request {
    /// Lets the time limit, the memory limit and the cancel flag of `options` cover the reading of
    /// the inputs, and has its progress function hear from TLC. The clock runs from this call.
    pub fn limits(mut self, options: &Options) -> Self {
        self.reading.watch = options.watch();
        self
    }
}

impl Query {
    /// Looks for the shortest lasso. Reaching a limit is no error: the answer is then undecided.
    pub fn solve(&self, options: &Options) -> Result<Answer> {
        Ok(Answer::new(self, search::solve(&self.problem, options, Known::default())?))
    }

    /// A lasso with a [guarantee](Answer::guarantee), in time polynomial in the product for a fixed
    /// alphabet: its length is at most `base` to the power of the shortest or, for a run under a
    /// Muller condition, within a logarithmic factor. It is `shortest` only if that was proved.
    pub fn approximate(&self, base: f64, options: &Options) -> Result<Answer> {
        self.require_product("approximate")?;
        if !(base > 1.0 && base.is_finite()) {
            return Err(Error::Query(
                "the base of the approximation must be greater than 1".into(),
            ));
        }
        Ok(Answer::new(self, search::approximate(&self.problem, options, base)?))
    }

    /// Writes DIMACS that is satisfiable exactly if a lasso of at most `bound` steps exists.
    pub fn encode(
        &self,
        bound: usize,
        out: &mut (dyn Write + Send),
        options: &Options,
    ) -> Result<()> {
        on_large_stack(|| {
            let mut unrolling = self.unrolled(bound, &options.meter())?;
            let cnf = unrolling.cnf();
            dimacs::write(out, cnf.variable_count(), cnf.clause_count(), cnf.clauses())
                .map_err(Error::io("the output"))
        })
    }

    /// Turns a solver's model of [`Self::encode`]'s formula into a replayed lasso. One model does
    /// not show that nothing is shorter, so the answer is undecided unless the bound is 1.
    pub fn decode(&self, bound: usize, model: &Input, options: &Options) -> Result<Answer> {
        let (name, text) = (model.name(), model.text()?);
        let trace = on_large_stack(|| {
            let mut unrolling = self.unrolled(bound, &options.meter())?;
            let solution = dimacs::read_solution(&text, unrolling.cnf().variable_count()).map_err(
                |(line, cause)| {
                    let offset = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
                    Error::at(name, Place::new(text.as_bytes(), offset, (1, 1)), cause)
                },
            )?;
            let Solution::Satisfiable(model) = solution else {
                return Err(Error::in_file(
                    name,
                    "the solver found no model, so there is nothing to decode",
                ));
            };
            if let Some(clause) = model.broken_clause(unrolling.cnf().clauses()) {
                return Err(Error::in_file(
                    name,
                    format!(
                        "this is no model of the formula for this query and bound: clause {clause} is false"
                    ),
                ));
            }
            let trace = unrolling.trace(bound, &mut |literal| model.holds(literal));
            let failed =
                |cause| Error::Internal(format!("a decoded lasso failed its replay: {cause}"));
            check::replay_lasso(&self.problem, &trace).map_err(failed).map(|()| trace)
        })?;
        let status = if bound == 1 { Status::Shortest } else { Status::Undecided };
        Ok(Answer::new(
            self,
            Outcome { status, best: Some((trace.into(), Method::Unrolling)), ..Outcome::open() },
        ))
    }

    /// A Büchi automaton in HOA with the same language, on which every accepted lasso has a run of
    /// its own shape. It is refused if it, or a step on the way, has more than `most_states`.
    pub fn tighten(&self, most_states: usize, options: &Options) -> Result<String> {
        self.require_product("tighten")?;
        let alphabet = &self.problem.alphabet;
        if alphabet.symbols.len() > MOST_SYMBOLS {
            return Err(Error::TooLarge(format!("tighten takes at most {MOST_SYMBOLS} symbols")));
        }
        on_large_stack(|| {
            let meter = options.meter();
            let open = self.problem.with_parts(
                self.problem
                    .parts
                    .iter()
                    .map(|part| Part { closed: false, ..part.clone() })
                    .collect(),
            );
            let (coded, mut automaton) = explicit::tighten::tighten(
                &search::expand(&open, |_| true, &meter)?.problem,
                most_states,
                &meter,
            )?;
            // Each symbol becomes a proposition, and exactly one of them holds.
            let (mut logic, first, count) = (
                Logic::default(),
                alphabet.propositions.len() as u32,
                alphabet.symbols.len() as u32,
            );
            let only = |logic: &mut Logic, symbol: u32| {
                logic.cube((0..count).map(|other| (first + other, other == symbol)))
            };
            let any_of = |logic: &mut Logic, wanted: &dyn Fn(u32) -> bool| {
                let symbols: Vec<_> = (0..count)
                    .filter(|&symbol| wanted(symbol))
                    .map(|symbol| only(logic, symbol))
                    .collect();
                logic.any(symbols)
            };
            let translation =
                logic.import(&coded, |logic, variable| match variable.checked_sub(first) {
                    Some(bit) => any_of(logic, &|symbol| symbol >> bit & 1 == 1),
                    None => logic.variable(variable),
                });
            let valid = any_of(&mut logic, &|_| true).negated_if(count == 0);
            automaton
                .edges
                .items_mut()
                .iter_mut()
                .for_each(|edge| edge.guard = logic.and(translation.of(edge.guard), valid));
            let names = [&alphabet.propositions[..], &alphabet.symbols].concat();
            Ok(hoa::write(
                &Named { logic, names, content: automaton },
                self.name().unwrap_or("tight"),
            ))
        })
    }

    /// The clauses for one bound, which rest on nothing but the inputs.
    pub(crate) fn unrolled(&self, bound: usize, meter: &Meter) -> Result<Unrolling> {
        self.require_total("a formula for one bound")?;
        let mut unrolling = Unrolling::new(
            &search::expand(&self.problem, |part| !part.closed, meter)?.problem,
            meter,
        )?;
        unrolling.close(bound, Lit::TRUE)?;
        Ok(unrolling)
    }

    pub(crate) fn require_total(&self, what: &str) -> Result<()> {
        match self.problem.goal {
            Goal::Lasso => Ok(()),
            _ => Err(Error::Query(format!(
                "{what} speaks of the whole length, so it does not go with --minimize cycle"
            ))),
        }
    }

    fn require_product(&self, command: &str) -> Result<()> {
        self.require_total(command)?;
        match self.problem.parts.iter().find(|part| part.is_game()) {
            Some(part) => Err(Error::Query(format!(
                "{}: {command} takes neither alternating automata nor --not",
                part.name
            ))),
            None => Ok(()),
        }
    }
}
