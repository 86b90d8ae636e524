//! Shows with a SAT solver that no fault can occur, or finds the place of one that can.
//!
//! As in NuSMV, the variables range over their whole types, whether or not a run reaches those
//! values. Once that is refuted, the total operators of the terms mean what the model says.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluator::Flat;
use super::faults::{Cause, FaultId};
use crate::base::Numbering;
use crate::base::error::{Error, Result};
use crate::base::ids::Variable;
use crate::base::meter::Meter;
use crate::base::watch::Watch;
use crate::formats::smv::syntax::source::Flaw;
use crate::model::logic::{Gate, Guard, Logic, Valuation};
use crate::model::terms::Term;
use crate::sat::Solver;
use crate::sat::cnf::{Cnf, Lit};
use crate::words::lowering::{Conditions, conditions};

/// So many obligations share a solver. Most are about a few variables each, and one solver for all
/// of a large model would take quadratic time.
const BATCH: usize = 32;
/// A message gives the values of at most so many variables.
const MOST_EXAMPLE_VALUES: usize = 6;

/// A fault, and whether it is meant in the next state.
type Timed = (FaultId, bool);

/// The flaw of an obligation that can occur, if there is one.
pub fn violated(flat: &mut Flat, obligations: &[FaultId], watch: &Watch) -> Result<Option<Flaw>> {
    if obligations.is_empty() {
        return Ok(None);
    }
    let terms = obligations.iter().map(|&fault| flat.faults.when(Some(fault))).collect_vec();
    let blasted = conditions(&flat.model, &terms, watch)?;
    let search = Search::new(&blasted, watch);
    for (guards, faults) in blasted.guards.chunks(BATCH).zip(obligations.chunks(BATCH)) {
        let Some(set) = search.any_of(guards)? else { continue };
        let mut values = Valuation::new(&blasted.logic, |variable| set.contains(&variable));
        // Assignments come after those that they read, so the first one is the cause.
        let first = guards.iter().position(|&guard| values.holds(guard)).unwrap_or_default();
        return located(flat, faults[first], watch).map(Some);
    }
    Ok(None)
}

/// The operation at which a fault that can occur arises, with values for which it does.
fn located(flat: &mut Flat, root: FaultId, watch: &Watch) -> Result<Flaw> {
    let (faults, terms) = below(flat, root);
    let blasted = conditions(&flat.model, &terms, watch)?;
    let lost = || Error::Internal("the fault of an SMV model has no place".into());
    let set = Search::new(&blasted, watch).any_of(&blasted.guards[..1])?.ok_or_else(lost)?;
    let is_set = |variable| set.contains(&variable);
    let mut values = Valuation::new(&blasted.logic, is_set);
    let mut position = 0;
    let (span, text) = loop {
        if let Cause::Here(span, text) = flat.faults.cause(faults[position].0) {
            break (span, text);
        }
        let mut parts = parts(flat, faults[position]).filter_map(|part| faults.get_index_of(&part));
        position = parts.find(|&part| values.holds(blasted.guards[part])).ok_or_else(lost)?;
    };
    // A `case` fails because of its conditions, which only the faults around it read.
    let about = if terms[position] == Term::TRUE { terms[0] } else { terms[position] };
    let example = blasted.example(&flat.model, about, is_set);
    let mut shown = example.iter().map(|(name, value)| format!("{name} = {value}"));
    Ok(span.flaw(match example.len() {
        1..=MOST_EXAMPLE_VALUES => format!("{text}, as when {}", shown.join(", ")),
        _ => text.clone(),
    }))
}

/// The faults that a fault is made of.
fn parts(flat: &Flat, (fault, is_later): Timed) -> impl Iterator<Item = Timed> + use<> {
    let parts = match *flat.faults.cause(fault) {
        Cause::Here(..) => [None, None],
        Cause::Either(first, second) => [Some((first, is_later)), Some((second, is_later))],
        Cause::Within(inner) => [Some((inner, is_later)), None],
        Cause::Later(inner) => [Some((inner, true)), None],
    };
    parts.into_iter().flatten()
}

/// The root and all faults below it, and the condition of each.
fn below(flat: &mut Flat, root: FaultId) -> (Numbering<Timed>, Vec<Term>) {
    let mut faults = Numbering::from_iter([(root, false)]);
    let mut terms = Vec::new();
    while let Some(&(fault, is_later)) = faults.get_index(terms.len()) {
        let now = flat.faults.when(Some(fault));
        terms.push(if is_later { flat.model.terms.in_next_step(now).unwrap_or(now) } else { now });
        faults.extend(parts(flat, (fault, is_later)));
    }
    (faults, terms)
}

/// Looks for values that satisfy guards, at a cost that depends on their cones only.
struct Search<'a> {
    logic: &'a Logic,
    /// For a variable of the logic, the guards over it that say that a code is used.
    domains: FxHashMap<Variable, Vec<Guard>>,
    meter: Meter,
}

impl<'a> Search<'a> {
    /// Splits the condition that all codes are used into its conjuncts.
    fn new(blasted: &'a Conditions, watch: &Watch) -> Self {
        let logic = &blasted.logic;
        let mut domains: FxHashMap<Variable, Vec<Guard>> = FxHashMap::default();
        let mut conjuncts = vec![blasted.valid];
        while let Some(conjunct) = conjuncts.pop() {
            match logic.gate(conjunct) {
                Gate::And(left, right) if !conjunct.is_negated() => conjuncts.extend([left, right]),
                _ => {
                    for gate in cone(logic, vec![conjunct], |_| &[]) {
                        if let Gate::Variable(variable) = logic.gate(gate) {
                            domains.entry(variable).or_default().push(conjunct);
                        }
                    }
                }
            }
        }
        let watch = watch.clone();
        Self { logic, domains, meter: Meter::new(usize::MAX, move |_| watch.check().is_ok()) }
    }

    /// The variables that are set in some solution of one of the guards.
    fn any_of(&self, guards: &[Guard]) -> Result<Option<FxHashSet<Variable>>> {
        let domain = |variable| self.domains.get(&variable).map_or(&[][..], Vec::as_slice);
        let mut cnf = Cnf::default();
        let mut literals = FxHashMap::default();
        let literal = |literals: &FxHashMap<usize, Lit>, guard: Guard| {
            literals[&guard.gate()].negated_if(guard.is_negated())
        };
        let mut variables = Vec::new();
        for gate in cone(self.logic, guards.to_vec(), domain) {
            let own = match self.logic.gate(gate) {
                Gate::False => Lit::FALSE,
                Gate::Variable(variable) => {
                    variables.push((variable, gate));
                    cnf.fresh()
                }
                Gate::And(left, right) => cnf.and([left, right].map(|one| literal(&literals, one))),
            };
            literals.insert(gate.gate(), own);
        }
        for &is_used in variables.iter().flat_map(|&(variable, _)| domain(variable)).unique() {
            cnf.clause([literal(&literals, is_used)]);
        }
        cnf.clause(guards.iter().map(|&guard| literal(&literals, guard)));
        let mut solver = Solver::default().start(&self.meter, None);
        solver.load(&mut cnf, &self.meter)?;
        if !solver.solve(&[])? {
            return Ok(None);
        }
        variables.retain(|&(_, gate)| solver.holds(literal(&literals, gate)));
        Ok(Some(variables.into_iter().map(|(variable, _)| variable).collect()))
    }
}

/// The gates that the guards read, operands first. Each variable among them brings more guards.
fn cone<'a>(
    logic: &Logic,
    mut pending: Vec<Guard>,
    more: impl Fn(Variable) -> &'a [Guard],
) -> Vec<Guard> {
    let mut gates = FxHashSet::default();
    while let Some(guard) = pending.pop() {
        if gates.insert(guard.gate()) {
            match logic.gate(guard) {
                Gate::False => {}
                Gate::Variable(variable) => pending.extend(more(variable)),
                Gate::And(left, right) => pending.extend([left, right]),
            }
        }
    }
    gates.into_iter().sorted_unstable().map(Guard::of_gate).collect()
}
