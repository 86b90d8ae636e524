//! Reads the lines that the hooks print, while TLC runs.
//!
//! Equal labels share a number, so a state or a step costs four bytes here.

use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::{Numbering, number, number_name};
use crate::formats::MOST_PROPOSITIONS;
use crate::formats::tla::marks::{self, Mark};
use crate::formats::tla::shape::{NameUses, Shape, Shapes};
use crate::formats::tla::twins::hooks::Hooks;

/// The atoms that the bits of one kind of line stand for, in order.
#[derive(Default)]
struct Layouts {
    state: Vec<u32>,
    step: Vec<u32>,
    outside: Vec<u32>,
    exit: Vec<u32>,
}

/// A state that a constraint has rejected, or that an action constraint has cut the step to.
pub struct Outside {
    /// The indices of its values in [`Labels::value_texts`], in the order of the hooks' variables.
    pub values: Vec<u32>,
    pub label: u32,
    /// The values of the state before it and the label of the step. `None` if it is initial.
    pub entry: Option<(Vec<u32>, u32)>,
}

/// What the hooks have printed.
pub struct Labels<'a> {
    hooks: &'a Hooks,
    titles: &'a [String],
    texts: &'a [String],
    layouts: Layouts,
    pub shapes: Shapes,
    /// One for each formula of the hooks.
    pub formulas: Vec<Shape>,
    /// The atoms that are true under each label. The first label has none.
    pub labels: Numbering<Vec<u32>>,
    /// The labels that some state has, within the constraints or not.
    used_by_states: Bits,
    /// The label of each node of the dump.
    pub of_states: Vec<u32>,
    /// The label of each edge of the dump, if the hooks print them.
    pub of_steps: Vec<u32>,
    pub outside: Vec<Outside>,
    /// If TLC is to stop early, the first state that has violated each invariant.
    violations: Vec<Outside>,
    pub value_texts: Numbering<String>,
}

/// The error for output that does not have the form that the hooks give it.
pub fn out_of_step(what: &str) -> Error {
    Error::Query(format!(
        "TLC's output cannot be followed, since {what}; this version of TLC may not be supported, or the disk may be full"
    ))
}

impl<'a> Labels<'a> {
    /// `titles` name the formulas of the hooks, and `texts` their leaves.
    pub fn new(hooks: &'a Hooks, titles: &'a [String], texts: &'a [String]) -> Self {
        Self {
            hooks,
            titles,
            texts,
            layouts: Layouts::default(),
            shapes: Shapes::default(),
            formulas: Vec::new(),
            labels: [Vec::new()].into_iter().collect(),
            used_by_states: Bits::default(),
            of_states: Vec::new(),
            of_steps: Vec::new(),
            outside: Vec::new(),
            violations: Vec::new(),
            value_texts: Numbering::default(),
        }
    }

    /// Takes the marks of the next line.
    pub fn take<'m>(&mut self, mut marks: impl Iterator<Item = Mark<'m>>) -> Result<()> {
        let kind = marks.next().map_or("", |mark| mark.word);
        let layout = match kind {
            marks::SHAPE => return self.read_shapes(marks),
            marks::STATE | marks::VIOLATION => &self.layouts.state,
            marks::STEP => &self.layouts.step,
            marks::OUTSIDE => &self.layouts.outside,
            marks::EXIT => &self.layouts.exit,
            _ => return Err(out_of_step("a line is of no known kind")),
        };
        let mut atoms = layout.iter();
        let mut true_atoms = Vec::new();
        let mut values = Vec::new();
        for mark in marks {
            match mark.word {
                marks::TRUE => true_atoms.push(*atoms.next().ok_or_else(changing_formula)?),
                marks::FALSE => _ = atoms.next().ok_or_else(changing_formula)?,
                _ => values.push(number_name(&mut self.value_texts, &mark.value())),
            }
        }
        if atoms.next().is_some() {
            return Err(changing_formula());
        }
        let label = number(&mut self.labels, true_atoms);
        if matches!(kind, marks::STATE | marks::OUTSIDE) {
            self.used_by_states.insert(label);
        }
        match (kind, self.outside.last_mut()) {
            (marks::STATE, _) => self.of_states.push(label),
            (marks::STEP, _) => self.of_steps.push(label),
            _ if values.len() != self.hooks.variables.len() => {
                return Err(out_of_step("a state lacks values"));
            }
            (marks::OUTSIDE, _) => self.outside.push(Outside { values, label, entry: None }),
            (marks::VIOLATION, _) => self.violations.push(Outside { values, label, entry: None }),
            (_, Some(Outside { entry: entry @ None, .. })) => *entry = Some((values, label)),
            _ => return Err(out_of_step("a step leads to no state")),
        }
        Ok(())
    }

    /// Reads the formulas, and from them which atom each bit of the other lines stands for.
    fn read_shapes<'m>(&mut self, mut marks: impl Iterator<Item = Mark<'m>>) -> Result<()> {
        if !self.formulas.is_empty() {
            return Ok(());
        }
        let mut uses = NameUses::default();
        for (formula, title) in self.hooks.formulas.iter().zip(self.titles) {
            let shape = self.shapes.read(&mut marks, title, self.texts, &mut uses);
            let shape = shape.ok_or_else(|| out_of_step("a formula is malformed"))?;
            for atom in shape.atoms.clone() {
                let Layouts { state, step, outside, exit } = &mut self.layouts;
                let is_action = self.shapes.atoms[atom as usize].is_action;
                let (inside, beyond) = if is_action { (step, exit) } else { (state, outside) };
                inside.push(atom);
                beyond.extend(formula.is_needed_outside.then_some(atom));
            }
            self.formulas.push(shape);
        }
        if self.shapes.atoms.len() > MOST_PROPOSITIONS {
            return Err(Error::TooLarge(format!(
                "the temporal formulas have more than {MOST_PROPOSITIONS} leaves, the limit"
            )));
        }
        Ok(())
    }

    /// Forgets all states but those that have violated the invariants, and takes them for initial
    /// ones. This is for a run that ends among the initial states, since TLC leaves no dump then.
    pub fn keep_only_violations(&mut self) {
        self.of_states.clear();
        self.outside = std::mem::take(&mut self.violations);
    }

    /// Whether this atom was false in some state.
    pub fn has_failed(&self, atom: u32) -> bool {
        self.used_by_states.iter().any(|label| !self.labels[label as usize].contains(&atom))
    }
}

/// The error for a line with more or fewer bits than the shapes have leaves.
fn changing_formula() -> Error {
    Error::Query("a quantifier in a temporal formula ranges over a set that is not constant".into())
}
