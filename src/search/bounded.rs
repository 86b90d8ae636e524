//! An unrolling inside a solver, and the loop that tries bounds on it.

use std::cell::Cell;
use std::rc::Rc;

use super::job::Context;
use super::strides::{Stride, Strides};
use crate::base::error::{Error, Result};
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::Problem;
use crate::model::witness::Trace;
use crate::sat::cnf::Lit;
use crate::sat::{Backend, Solver};
use crate::symbolic::unroll::Unrolling;

/// One incremental solver for all bounds. What it learns on one bound helps on the next.
pub struct Bounded<'a> {
    context: &'a Context,
    pub unrolling: Unrolling,
    solver: Box<dyn Backend>,
    /// Turns on the clauses that close the lasso at the present bound.
    active: Lit,
}

impl<'a> Bounded<'a> {
    /// The open parts of the problem must have been expanded.
    pub fn new(context: &'a Context, problem: &Problem) -> Result<Self> {
        let options = context.options();
        Ok(Self {
            context,
            solver: options.solver.start(&context.meter, options.deadline),
            unrolling: Unrolling::reduced(problem, &context.meter)?,
            active: Lit::FALSE,
        })
    }

    /// Retires the last bound and loads this one.
    pub fn prepare(&mut self, bound: usize) -> Result<()> {
        let retired = std::mem::replace(&mut self.active, self.unrolling.cnf().fresh());
        self.unrolling.cnf().clause([!retired]);
        self.unrolling.close(bound, self.active)?;
        let cnf = self.unrolling.cnf();
        self.context.interval().count_sat_call(bound, cnf.variable_count(), cnf.clause_count());
        self.solver.load(cnf, &self.context.meter)
    }

    /// A lasso of the prepared length, in which `also` holds. `propose` is given longer ones that
    /// turn up on the way, which may be wrong.
    pub fn solve(
        &mut self,
        bound: usize,
        also: Option<Lit>,
        mut propose: impl FnMut(Trace),
    ) -> Result<Option<Trace>> {
        let assumptions: Vec<_> = [self.active].into_iter().chain(also).collect();
        self.unrolling.solve(self.solver.as_mut(), bound, &assumptions, &mut propose)
    }

    /// After a refutation: whether not even a path of that length exists, closed or not. The
    /// failed assumptions only suggest that, and a call without any confirms it.
    fn has_no_path(&mut self) -> Result<bool> {
        Ok(!self.solver.needed(self.active) && !self.solver.solve(&[])?)
    }
}

/// Tries bounds until the search is over. The lassos of `problem` must be as long as the
/// witnesses that `offer` makes of them cost. `propose` is given lassos that may be wrong.
pub fn narrow(
    context: &Context,
    problem: &Problem,
    stride: Stride,
    offer: impl Fn(Trace) -> Result<()>,
    propose: impl Fn(Trace),
) -> Result<()> {
    let interval = context.interval();
    let mut strides = Strides::new(stride);
    let mut bounded = Bounded::new(context, problem)?;
    // Another job may settle the bound that this one is working on. Only CaDiCaL can drop a call
    // halfway and go on with the next.
    let can_drop_bound = context.options().solver == Solver::Cadical;
    let solving = Rc::new(Cell::new(None));
    if can_drop_bound {
        let solving = Rc::clone(&solving);
        context.continue_while(move |interval| {
            let open = interval.lower()..interval.ceiling().unwrap_or(usize::MAX);
            solving.get().is_none_or(|bound| open.contains(&bound))
        });
    }
    while !interval.is_stopped() {
        let bound = strides.next(interval.lower(), interval.ceiling());
        bounded.prepare(bound)?;
        solving.set(Some(bound));
        let answer = bounded.solve(bound, None, &propose);
        solving.set(None);
        match answer {
            Ok(Some(trace)) => {
                strides.found_lasso();
                offer(trace)?;
            }
            Ok(None) if bounded.has_no_path()? => interval.refute(Method::Unrolling),
            Ok(None) => {
                strides.refuted(bound);
                interval.raise(bound + 1, Method::Unrolling);
            }
            Err(Error::Stopped) if can_drop_bound => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
