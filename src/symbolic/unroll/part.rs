//! What the unrolling asks of the encoder of each part.

use super::frame::Frame;
use crate::base::meter::Metered;
use crate::model::witness::{Run, Trace};
use crate::sat::cnf::{Cnf, Lit, Values};

/// The clauses of one part.
pub trait PartEncoder {
    /// Adds the clauses of the frame's newest position.
    fn extend(&mut self, frame: &mut Frame) -> Metered<()>;

    /// Adds the clauses that, under `active`, make position `bound` the loop start again.
    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit);

    /// For an encoder that holds clauses back: adds some that the model of this bound breaks, and
    /// says whether there were any.
    fn refine(
        &mut self,
        _frame: &mut Frame,
        _bound: usize,
        _active: Lit,
        _values: Values,
    ) -> Metered<bool> {
        Ok(false)
    }

    /// After [`Self::refine`] has turned down the model of `open`, in which no other part has a run:
    /// a longer lasso that begins with its steps. The open parts may not accept it.
    fn continued(&self, _open: &Trace, _values: Values) -> Metered<Option<Trace>> {
        Ok(None)
    }

    /// The run of the part in a model of this bound.
    fn run(&self, _bound: usize, _values: Values) -> Run {
        Run::Free
    }
}
