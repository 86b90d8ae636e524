//! Selectors: the solver picks which `Inf` and `Fin` atoms the cycle will make true.

use std::collections::BTreeMap;

use crate::base::bits::Marks;
use crate::base::ids::Mark;
use crate::model::acceptance::Acceptance;
use crate::sat::cnf::{Cnf, Lit, Lits};

/// A literal for each atom of a condition. The condition is monotone, so a cycle that makes the
/// selected atoms true satisfies it.
pub struct Selectors {
    /// The cycle meets each mark whose literal is true.
    pub inf: BTreeMap<Mark, Lit>,
    /// The cycle avoids each mark whose literal is true.
    fin: BTreeMap<Mark, Lit>,
}

impl Selectors {
    /// Asserts that the selected atoms satisfy the condition.
    pub fn new(acceptance: &Acceptance, cnf: &mut Cnf) -> Self {
        let mentioned = acceptance.mentioned();
        let demanded = acceptance.demanded();
        let mut select = |marks: &Marks, always: &Marks| {
            marks
                .iter()
                .map(|mark| (mark, if always.contains(mark) { Lit::TRUE } else { cnf.fresh() }))
                .collect()
        };
        let selectors = Self {
            inf: select(&mentioned.inf, &demanded.inf),
            fin: select(&mentioned.fin, &demanded.fin),
        };
        let satisfied = selectors.satisfy(acceptance, cnf);
        cnf.clause([satisfied]);
        selectors
    }

    /// A literal that can be true only if the selected atoms satisfy the condition.
    fn satisfy(&self, condition: &Acceptance, cnf: &mut Cnf) -> Lit {
        let selector = |atom: &Acceptance| match atom {
            Acceptance::Inf(mark) => self.inf[mark],
            Acceptance::Fin(mark) => self.fin[mark],
            _ => Lit::FALSE,
        };
        condition.reduce(selector, |is_conjunction, members| match is_conjunction {
            true => cnf.only_if_all(members),
            false => cnf.only_if_any(members),
        })
    }

    /// The literals that must be true for an edge with these marks to be in the cycle.
    pub fn allow(&self, marks: &Marks) -> Lits {
        marks.iter().filter_map(|mark| self.fin.get(&mark)).map(|&avoided| !avoided).collect()
    }
}
