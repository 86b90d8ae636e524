//! The clauses of one bound, for other solvers and for certificates.

use std::sync::Arc;

use super::question::{Question, Stimulus};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::Logic;
use crate::model::system::TransitionSystem;
use crate::sat::cnf::{Cnf, Lit, Values};
use crate::symbolic::cells::{Netlist, Unfolding};
use crate::symbolic::simplify::{Keep, rebuilt};

/// Clauses that have a model exactly if a path of at most `bound` steps ends in the bad state.
///
/// Each step has a literal that says that the path gets there. The first is true, and the one past
/// the bound false. A step that the path gets to meets the constraints, and unless it is bad, the
/// path gets to the next.
pub struct PrefixEncoding {
    question: Question,
    unfolding: Unfolding,
    cnf: Cnf,
    /// For each step, whether it is bad.
    bad: Vec<Lit>,
}

impl PrefixEncoding {
    /// Encodes the cone of influence of the bad state and the constraints.
    pub fn new(
        logic: &Arc<Logic>,
        system: &TransitionSystem,
        bound: usize,
        meter: &Meter,
    ) -> Metered<Self> {
        let question = Question::new(logic, system);
        let netlist = Netlist::new(&rebuilt(&question.circuit, &[], Keep::Cone, meter)?, meter)?;
        let constraints = netlist.constraints.clone();
        let target = netlist.targets[0];
        let mut unfolding = Unfolding::new(netlist, meter);
        let mut cnf = Cnf::default();
        let mut bad = Vec::new();
        let mut gets_here = Lit::TRUE;
        for step in 0..bound {
            for &constraint in &constraints {
                let holds = unfolding.at(constraint, step, &mut cnf)?;
                cnf.implies(&[gets_here], [holds]);
            }
            bad.push(unfolding.at(target, step, &mut cnf)?);
            let goes_on = if step + 1 < bound { cnf.fresh() } else { Lit::FALSE };
            cnf.implies(&[gets_here], [bad[step], goes_on]);
            gets_here = goes_on;
            cnf.account(meter)?;
        }
        cnf.clause([!gets_here]);
        Ok(Self { question, unfolding, cnf, bad })
    }

    /// The clauses.
    pub fn cnf(&mut self) -> &mut Cnf {
        &mut self.cnf
    }

    /// The path of a model, up to its first bad step.
    pub fn stimulus(&self, values: Values) -> Stimulus {
        let first_bad = self.bad.iter().position(|&bad| values(bad));
        let length = first_bad.map_or(self.bad.len(), |step| step + 1);
        self.question.stimulus(self.unfolding.drive(length, values))
    }
}
