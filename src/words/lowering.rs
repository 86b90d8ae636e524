//! Turns a model in terms into a transition system over bits.
//!
//! The latches are the codes of the state variables and nothing else, so a lasso closes exactly
//! when the variables repeat. No latch ever holds an unused code: the initial condition rules them
//! out, a next term stays within its variable's sort, and a guess is constrained.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::blasting::Blaster;
use super::layout::{self, Layout};
use super::rows;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, IdRange, Variable};
use crate::base::watch::Watch;
use crate::model::Named;
use crate::model::logic::{Gate, Guard, Logic};
use crate::model::origin::{Blasted, Origin, VariableBits};
use crate::model::sorts::{Sort, Value};
use crate::model::symbols::{Grouping, Symbol, Symbols};
use crate::model::system::{Compassion, Latch, Signal, TransitionSystem};
use crate::model::terms::{Operator, Term, VariableId};
use crate::model::word_model::{Condition, Role, Shown, WordModel};

/// The system for the engines, with its symbols and, for the replay, the model itself.
pub fn lower(mut model: WordModel, watch: &Watch) -> Result<Named<TransitionSystem>> {
    add_initial_conditions(&mut model)?;
    let mut logic = Logic::default();
    let layout = Layout::new(&model, &mut logic)?;
    let blaster = Blaster::new(logic, &model, &layout.variables, roots(&model), watch)?;
    let mut lowering = Lowering { blaster, blasted: Vec::new() };

    let mut system = lowering.conditions(&model)?;
    let symbols = model.shown.iter().map(|shown| lowering.symbol(&model, shown));
    system.symbols = Symbols { list: symbols.collect::<Result<_>>()? };
    let mut variables = layout.variables.clone();
    for (variable, bits) in model.variables.iter().zip(&mut variables) {
        if let Some(next) = variable.next {
            let name = format!("the next value of {}", variable.name);
            bits.next = lowering.code(&name, next, &variable.sort)?;
        }
    }
    let Lowering { blaster: Blaster { mut logic, .. }, blasted } = lowering;
    add_variables(&model, &variables, &mut logic, &mut system);
    system.choices = IdRange::new(layout.choices.start.index()..layout.choices.end.index());
    system.renumber(Variable::from_raw(layout.latches.start));
    take_resets(&logic, &mut system);
    system.origin = Some(Origin { model: Arc::new(model), variables, blasted });
    let names = system.inputs.iter().map(|input| input.name.clone()).collect();
    Ok(Named { logic, names, content: system })
}

/// Adds a model's atoms to a system of gates, in which the model's variables have these bits.
pub fn add_atoms(
    model: WordModel,
    variables: Vec<VariableBits>,
    logic: &mut Logic,
    system: &mut TransitionSystem,
    watch: &Watch,
) -> Result<()> {
    let blaster = Blaster::new(std::mem::take(logic), &model, &variables, roots(&model), watch)?;
    let mut lowering = Lowering { blaster, blasted: Vec::new() };
    system.atoms.extend(lowering.signals(&model.atoms)?);
    let Lowering { blaster, blasted } = lowering;
    *logic = blaster.logic;
    system.origin_of_atoms = Some(Origin { model: Arc::new(model), variables, blasted });
    Ok(())
}

/// Adds the variables' first values to the initial conditions, and checks what those read.
fn add_initial_conditions(model: &mut WordModel) -> Result<()> {
    for (id, variable) in model.variables.iter().enumerate() {
        let Some(init) = variable.init else { continue };
        let own = model.terms.insert(Operator::State(VariableId(id)), &[], variable.sort.clone());
        let term = model.terms.equal(own, init).map_err(Error::Internal)?;
        model
            .initial
            .push(Condition { name: format!("the first value of {}", variable.name), term });
    }
    for Condition { name, term } in &model.initial {
        let reads = model.terms.reads(*term);
        if reads.free || reads.next {
            return Err(Error::Query(format!("{name} depends on more than the first state")));
        }
    }
    Ok(())
}

/// Every term that the system has gates for, next values aside.
fn roots(model: &WordModel) -> impl Iterator<Item = Term> {
    let lists =
        [&model.initial, &model.invariants, &model.transitions, &model.justice, &model.atoms];
    let conditions = lists.into_iter().flatten().chain(&model.bad).map(|condition| condition.term);
    let compassion = model.compassion.iter().flat_map(|pair| [pair.enabled, pair.taken]);
    conditions.chain(compassion).chain(model.shown.iter().map(|shown| shown.term))
}

/// Blasts terms, and notes for the replay what each has become.
struct Lowering<'a> {
    blaster: Blaster<'a>,
    blasted: Vec<Blasted>,
}

impl Lowering<'_> {
    /// The code of a term's value in a sort.
    fn code(&mut self, name: &str, term: Term, sort: &Sort) -> Result<Vec<Guard>> {
        let bits = self.blaster.code(term, sort)?;
        self.blasted.push(Blasted {
            name: name.into(),
            term,
            sort: sort.clone(),
            bits: bits.clone(),
        });
        Ok(bits)
    }

    /// The guard of a Boolean term.
    fn guard(&mut self, name: &str, term: Term) -> Result<Guard> {
        Ok(self.code(name, term, &Sort::Boolean)?[0])
    }

    /// The signal of each condition.
    fn signals(&mut self, conditions: &[Condition]) -> Result<Vec<Signal>> {
        let signal = |Condition { name, term }: &Condition| {
            Ok(Signal { name: name.clone(), guard: self.guard(name, *term)? })
        };
        conditions.iter().map(signal).collect()
    }

    /// A system with the model's conditions and atoms, and no variables yet.
    fn conditions(&mut self, model: &WordModel) -> Result<TransitionSystem> {
        let mut compassion = Vec::new();
        for pair in &model.compassion {
            let enabled = self.guard(&pair.name, pair.enabled)?;
            let taken = self.guard(&pair.name, pair.taken)?;
            compassion.push(Compassion { name: pair.name.clone(), enabled, taken });
        }
        Ok(TransitionSystem {
            initial: self.signals(&model.initial)?,
            invariants: self.signals(&model.invariants)?,
            transitions: self.signals(&model.transitions)?,
            justice: self.signals(&model.justice)?,
            compassion,
            bad: self.signals(model.bad.as_slice())?.pop(),
            property: model.property,
            atoms: self.signals(&model.atoms)?,
            ..TransitionSystem::default()
        })
    }

    /// The symbol of a term that is shown.
    fn symbol(&mut self, model: &WordModel, shown: &Shown) -> Result<Symbol> {
        let sort = model.terms.sort(shown.term);
        Ok(Symbol {
            name: shown.name.clone(),
            kind: shown.kind,
            sort: sort.clone(),
            bits: self.code(&shown.name, shown.term, sort)?,
            number: shown.number,
            is_shown: shown.by_default,
            grouping: Grouping::Alone,
        })
    }
}

/// Adds the inputs and the latches, and rules out the unused codes.
fn add_variables(
    model: &WordModel,
    variables: &[VariableBits],
    logic: &mut Logic,
    system: &mut TransitionSystem,
) {
    for (variable, bits) in model.variables.iter().zip(variables) {
        let mut require_used = |conditions: &mut Vec<Signal>, code: &[Guard]| {
            let guard = rows::is_used(logic, &variable.sort, code);
            if guard != Guard::TRUE {
                conditions.push(Signal { name: format!("the type of {}", variable.name), guard });
            }
        };
        let names = layout::bit_names(variable);
        if layout::is_in_letter(variable) {
            system.inputs.extend(names.zip(&bits.now).map(|(name, &guard)| Signal { name, guard }));
        } else if variable.role == Role::State {
            let latch =
                |(name, &next)| Latch { name, variable: Variable::FIRST, next, reset: None };
            system.latches.extend(names.zip(&bits.next).map(latch));
            if variable.init.is_none_or(|init| model.terms.value(init).is_none()) {
                require_used(&mut system.initial, &bits.now);
            }
            if variable.next.is_none() {
                require_used(&mut system.invariants, &bits.next);
            }
        } else {
            require_used(&mut system.invariants, &bits.now);
        }
    }
}

/// Makes a reset of each conjunct of an initial condition that fixes one latch, since the engines
/// do more with those. A condition that has no other conjuncts is dropped.
fn take_resets(logic: &Logic, system: &mut TransitionSystem) {
    for signal in std::mem::take(&mut system.initial) {
        let mut is_needed = false;
        let mut seen = FxHashSet::default();
        let mut conjuncts = vec![signal.guard];
        while let Some(conjunct) = conjuncts.pop() {
            match logic.gate(conjunct) {
                Gate::And(a, b) if !conjunct.is_negated() => {
                    conjuncts.extend([a, b].into_iter().filter(|&one| seen.insert(one)));
                }
                Gate::Variable(variable) if let Some(latch) = system.latch_of(variable) => {
                    let value = !conjunct.is_negated();
                    is_needed |=
                        *system.latches[latch as usize].reset.get_or_insert(value) != value;
                }
                _ => is_needed |= conjunct != Guard::TRUE,
            }
        }
        if is_needed {
            system.initial.push(signal);
        }
    }
}

/// Boolean terms as guards over the bits of a model's variables, for asking whether they can hold.
pub struct Conditions {
    pub logic: Logic,
    /// One for each term.
    pub guards: Vec<Guard>,
    /// Every variable holds a used code. The guards mean nothing where this is false.
    pub valid: Guard,
    variables: Vec<VariableBits>,
}

/// Blasts Boolean terms with all variables free. A next value is that of the variable's next term,
/// and free if it has none.
pub fn conditions(model: &WordModel, terms: &[Term], watch: &Watch) -> Result<Conditions> {
    let mut logic = Logic::default();
    let Layout { variables, .. } = Layout::new(model, &mut logic)?;
    let mut valid = Guard::TRUE;
    for (variable, bits) in model.variables.iter().zip(&variables) {
        for code in [&bits.now, &bits.next].into_iter().filter(|code| !code.is_empty()) {
            let is_used = rows::is_used(&mut logic, &variable.sort, code);
            valid = logic.and(valid, is_used);
        }
    }
    let mut blaster = Blaster::new(logic, model, &variables, terms.iter().copied(), watch)?;
    let guards = terms.iter().map(|&term| blaster.guard(term)).collect::<Result<_>>()?;
    let logic = blaster.logic;
    Ok(Conditions { logic, guards, valid, variables })
}

impl Conditions {
    /// The values of the variables that a term reads, where these variables of the logic are set.
    pub fn example(
        &self,
        model: &WordModel,
        term: Term,
        is_set: impl Fn(Variable) -> bool,
    ) -> Vec<(String, Value)> {
        let holds = |&bit: &Guard| matches!(self.logic.gate(bit), Gate::Variable(at) if is_set(at));
        let value = |leaf: Term| {
            let (name, code) = match *model.terms.operator(leaf) {
                Operator::State(VariableId(id)) | Operator::Free(VariableId(id)) => {
                    (model.variables[id].name.clone(), &self.variables[id].now)
                }
                Operator::Next(VariableId(id)) => {
                    (format!("next({})", model.variables[id].name), &self.variables[id].next)
                }
                _ => return None,
            };
            let code: Vec<_> = code.iter().map(holds).collect();
            Some((name, model.terms.sort(leaf).decode(&code)?))
        };
        model.terms.cone([term]).into_iter().filter_map(value).collect()
    }
}
