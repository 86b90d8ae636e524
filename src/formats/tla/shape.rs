//! A temporal formula with its quantifiers written out, over atoms that TLC has evaluated.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::marks::{self, Connective, Mark};

/// How many atoms would have had each name. The later ones are numbered.
pub type NameUses = FxHashMap<String, usize>;

/// A subformula. Operands are indices of earlier terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Term {
    Atom(u32),
    Not(u32),
    And(Vec<u32>),
    Or(Vec<u32>),
    Equivalent([u32; 2]),
    /// The condition, and the two branches.
    If([u32; 3]),
    Always(u32),
    Eventually(u32),
    /// `WF` or `SF`. Its two numbers are atoms, not terms.
    Fair {
        strong: bool,
        enabled: u32,
        taken: u32,
    },
}

impl Term {
    /// The terms that this one is made of.
    pub fn operands(&self) -> &[u32] {
        match self {
            Self::Atom(_) | Self::Fair { .. } => &[],
            Self::Not(only) | Self::Always(only) | Self::Eventually(only) => {
                std::slice::from_ref(only)
            }
            Self::And(all) | Self::Or(all) => all,
            Self::Equivalent(both) => both,
            Self::If(three) => three,
        }
    }

    /// The atoms that this term itself names.
    pub fn atoms(&self) -> Vec<u32> {
        match *self {
            Self::Atom(atom) => vec![atom],
            Self::Fair { enabled, taken, .. } => vec![enabled, taken],
            _ => Vec::new(),
        }
    }
}

/// A leaf of a formula, for one value of each quantified name.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Atom {
    /// No two atoms have the same.
    pub name: String,
    /// Whether it holds on steps, and never on a stuttering one, rather than in states.
    pub is_action: bool,
}

/// The formulas of one specification, in a flat list so that nothing recurses on their nesting.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shapes {
    pub terms: Vec<Term>,
    /// In the order in which TLC prints their bits.
    pub atoms: Vec<Atom>,
}

/// Where one formula is among the [`Shapes`].
#[derive(Clone, Debug)]
pub struct Shape {
    pub root: u32,
    pub atoms: std::ops::Range<u32>,
}

impl Shapes {
    /// The members of a conjunction, through any nesting.
    pub fn conjuncts(&self, root: u32) -> Vec<u32> {
        let mut conjuncts = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending = vec![root];
        while let Some(term) = pending.pop() {
            match &self.terms[term as usize] {
                _ if !seen.insert(term) => {}
                Term::And(members) => pending.extend(members.iter().rev()),
                _ => conjuncts.push(term),
            }
        }
        conjuncts
    }

    /// Whether every index leads to an atom or to an earlier term.
    pub fn is_well_formed(&self) -> bool {
        let is_action = |atom: u32| self.atoms.get(atom as usize).map(|atom| atom.is_action);
        (0..).zip(&self.terms).all(|(index, term)| match *term {
            Term::Atom(atom) => is_action(atom).is_some(),
            Term::Fair { enabled, taken, .. } => {
                is_action(enabled) == Some(false) && is_action(taken) == Some(true)
            }
            _ => term.operands().iter().all(|&operand| operand < index),
        })
    }

    /// Reads the next formula off the marks. Its atoms are named after `title` and their `texts`.
    /// `None` if the marks are not those of a formula.
    pub fn read<'a>(
        &mut self,
        marks: &mut impl Iterator<Item = Mark<'a>>,
        title: &str,
        texts: &[String],
        uses: &mut NameUses,
    ) -> Option<Shape> {
        let first_atom = self.atoms.len() as u32;
        let mut open: Vec<(Connective, Vec<u32>)> = Vec::new();
        let mut bindings = Vec::new();
        loop {
            let mark = marks.next()?;
            let word = mark.word.trim_end_matches(|last: char| last.is_ascii_digit());
            let text = || texts.get(mark.word[word.len()..].parse::<usize>().ok()?);
            let term = match word {
                marks::END => {
                    let (connective, operands) = open.pop()?;
                    self.joined(connective, operands)?
                }
                marks::PREDICATE | marks::ACTION => {
                    let name = atom_name(title, text()?, &bindings, uses);
                    self.atoms.push(Atom { name, is_action: word == marks::ACTION });
                    Term::Atom(self.atoms.len() as u32 - 1)
                }
                marks::BINDING => {
                    bindings.push(format!("{} = {}", text()?, mark.value()));
                    marks.next().filter(|next| next.word == marks::VALUE)?;
                    continue;
                }
                marks::UNBINDING => {
                    bindings.pop()?;
                    continue;
                }
                _ => {
                    open.push((Connective::of(word)?, Vec::new()));
                    continue;
                }
            };
            let root = self.terms.len() as u32;
            self.terms.push(term);
            match open.last_mut() {
                Some((_, operands)) => operands.push(root),
                None => return Some(Shape { root, atoms: first_atom..self.atoms.len() as u32 }),
            }
        }
    }

    /// The term for a connective, if it has the right operands.
    fn joined(&self, connective: Connective, operands: Vec<u32>) -> Option<Term> {
        let atom = |term: u32| self.terms[term as usize].atoms().first().copied();
        Some(match (connective, &operands[..]) {
            (Connective::And, _) => Term::And(operands),
            (Connective::Or, _) => Term::Or(operands),
            (Connective::Not, &[only]) => Term::Not(only),
            (Connective::Always, &[only]) => Term::Always(only),
            (Connective::Eventually, &[only]) => Term::Eventually(only),
            (Connective::Equivalent, &[left, right]) => Term::Equivalent([left, right]),
            (Connective::If, &[condition, then, otherwise]) => {
                Term::If([condition, then, otherwise])
            }
            (Connective::Weak | Connective::Strong, &[enabled, taken]) => Term::Fair {
                strong: connective == Connective::Strong,
                enabled: atom(enabled)?,
                taken: atom(taken)?,
            },
            _ => return None,
        })
    }
}

/// A name such as `Served: pc[p] = "wait" for p = 1`.
fn atom_name(title: &str, text: &str, bindings: &[String], uses: &mut NameUses) -> String {
    let mut name = if text == title { text.to_owned() } else { format!("{title}: {text}") };
    if !bindings.is_empty() {
        name += &format!(" for {}", bindings.join(", "));
    }
    match *uses.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
        1 => name,
        count => format!("{name}, use {count}"),
    }
}
