//! Selectors: the solver picks which `Inf` and `Fin` atoms the cycle will make true.

use std::collections::BTreeMap;

use crate::base::bits::Marks;
use crate::base::ids::Mark;
use crate::model::acceptance::Acceptance;
use crate::sat::cnf::{Cnf, Lit, Lits};

pub struct Selectors {
    /// The cycle meets each mark whose literal is true.
    pub inf: BTreeMap<Mark, Lit>,
    /// The cycle avoids each mark whose literal is true.
    fin: BTreeMap<Mark, Lit>,
}

impl Selectors {
    /// Asserts that the selected atoms satisfy the condition.
    pub fn new(acceptance: &Acceptance, cnf: &mut Cnf) -> Self {
        let (mentioned, demanded) = (acceptance.mentioned(), acceptance.demanded());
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

    fn satisfy(&self, condition: &Acceptance, cnf: &mut Cnf) -> Lit {
        let mut each = |members: &[Acceptance]| {
            members.iter().map(|member| self.satisfy(member, cnf)).collect::<Lits>()
        };
        match condition {
            Acceptance::Inf(mark) => self.inf[mark],
            Acceptance::Fin(mark) => self.fin[mark],
            Acceptance::All(members) => {
                let members = each(members);
                cnf.only_if_all(members)
            }
            Acceptance::Any(members) => {
                let members = each(members);
                cnf.only_if_any(members)
            }
        }
    }

    /// The literals that must be true for an edge with these marks to be in the cycle.
    pub fn allow(&self, marks: &Marks) -> Lits {
        marks.iter().filter_map(|mark| self.fin.get(&mark)).map(|&avoided| !avoided).collect()
    }
}
