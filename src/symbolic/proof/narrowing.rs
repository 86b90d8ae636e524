//! Checks a chain of sets of states that every fair path would go down, and whose last is empty.
//!
//! The first set has the initial states and is closed under steps. Each other one has the states
//! after the steps from the set before it: after all of them, or after those that meet a target, and
//! then it is closed under steps as well. So a fair path is in each set from some step on.

use rustc_hash::FxHashMap;

use super::plain_diagrams::{FALSE, Plain, PlainDiagrams, TRUE};
use super::refuter::{Refuter, require};
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::ids::Variable;
use crate::base::meter::{Meter, Metered};
use crate::model::logic::{Gate, Guard};
use crate::symbolic::circuit::Circuit;

const CLAIM: &str = "a chain of sets of states that should prove `none`";

/// The diagrams are built afresh once the images have added this many nodes to them.
const MOST_PASSING_NODES: usize = 2_000_000;

/// What a variable of a diagram stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// An input or a latch of the circuit.
    Now(Variable),
    /// The next value of a latch. Its level follows that of the present value.
    Next(Variable),
    /// The value of a gate.
    Cut(Guard),
}

/// Something that is true of every step.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    /// The latch with this variable gets its next value.
    Latch(Variable),
    /// A guard that follows from the constraints holds.
    Constraint(Guard),
    /// The variable of a cut gate has that gate's value.
    Cut(Guard),
}

/// A function that is true of every step.
#[derive(Clone, Debug)]
pub enum Factor {
    Piece(Piece),
    /// The conjunction of two earlier factors, with some variables quantified.
    Join([usize; 2], Vec<Meaning>),
}

/// An edge of a diagram: to an earlier decision, or else to false.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub decision: Option<usize>,
    pub is_negated: bool,
}

/// A node of a diagram.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub level: usize,
    pub low: Branch,
    pub high: Branch,
}

/// A set of the chain, and the target after which a path is in it.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub set: Branch,
    pub target: Option<usize>,
}

/// The chain. Its levels, factors and clusters are hints: wrong ones can only make the check fail.
#[derive(Clone, Debug)]
pub struct Narrowing {
    pub levels: Vec<Meaning>,
    pub factors: Vec<Factor>,
    /// The indices of the factors that an image takes in.
    pub clusters: Vec<usize>,
    pub decisions: Vec<Decision>,
    pub links: Vec<Link>,
}

/// Fails unless the chain shows that no path of the circuit meets each target again and again.
pub fn check_narrowing(circuit: &Circuit, narrowing: &Narrowing, meter: &Meter) -> Result<()> {
    let mut refuter = Refuter::new(circuit.logic.clone(), CLAIM, meter);
    for &constraint in &circuit.constraints {
        refuter.assume_any([constraint]);
    }
    for factor in &narrowing.factors {
        if let Factor::Piece(Piece::Constraint(guard)) = factor {
            refuter.refute([!*guard])?;
        }
    }
    let mut fresh = Checker::new(circuit, narrowing, meter)?;
    let (Some(first), Some(last)) = (narrowing.links.first(), narrowing.links.last()) else {
        return require(false, CLAIM);
    };
    require(fresh.set(last.set).now == FALSE, CLAIM)?;
    require(fresh.diagrams.and(fresh.initial, fresh.set(negated(first.set)).now)? == FALSE, CLAIM)?;
    fresh.require_image(first.set, None, first.set)?;
    let mut pairs = narrowing.links.windows(2).peekable();
    while pairs.peek().is_some() {
        let mut checker = fresh.clone();
        meter.scratch(|| {
            while checker.diagrams.len() < fresh.diagrams.len() + MOST_PASSING_NODES
                && let Some([before, link]) = pairs.next()
            {
                checker.require_image(before.set, link.target, link.set)?;
                if link.target.is_some() {
                    checker.require_image(link.set, None, link.set)?;
                }
            }
            Ok::<_, Error>(())
        })?;
    }
    Ok(())
}

fn negated(branch: Branch) -> Branch {
    Branch { is_negated: !branch.is_negated, ..branch }
}

/// A set of states, over the present values of the latches and over the next ones.
#[derive(Clone, Copy)]
struct Set {
    now: Plain,
    next: Plain,
}

#[derive(Clone)]
struct Checker {
    diagrams: PlainDiagrams,
    /// For each decision, its set and the complement.
    sets: Vec<[Set; 2]>,
    /// Each with the quantifier of the levels that no later one reads.
    clusters: Vec<(Plain, u32)>,
    initial: Plain,
    targets: Vec<Plain>,
}

impl Checker {
    fn new(circuit: &Circuit, narrowing: &Narrowing, meter: &Meter) -> Result<Self> {
        let mut builder = Builder {
            circuit,
            diagrams: PlainDiagrams::new(meter),
            levels: narrowing.levels.iter().copied().zip(0..).collect(),
            gates: Vec::new(),
        };
        require(builder.levels.len() == narrowing.levels.len(), CLAIM)?;
        builder.add_gates()?;
        let clusters = builder.clusters(narrowing)?;
        let mut initial = TRUE;
        for latch in &circuit.latches {
            if let Some(value) = latch.reset {
                let has_reset = builder.variable(Meaning::Now(latch.variable), value)?;
                initial = builder.diagrams.and(initial, has_reset)?;
            }
        }
        let targets =
            circuit.targets.iter().map(|&it| builder.guard(it)).collect::<Metered<_>>()?;
        let mut checker =
            Self { diagrams: builder.diagrams, sets: Vec::new(), clusters, initial, targets };
        for decision in &narrowing.decisions {
            let meanings = narrowing.levels.get(decision.level..decision.level + 2);
            let is_latch = matches!(meanings, Some([Meaning::Now(a), Meaning::Next(b)]) if a == b);
            require(is_latch, CLAIM)?;
            let set = checker.decide(decision.level as u32, decision.low, decision.high)?;
            let complement = checker.decide(
                decision.level as u32,
                negated(decision.low),
                negated(decision.high),
            )?;
            checker.sets.push([set, complement]);
        }
        Ok(checker)
    }

    fn set(&self, branch: Branch) -> Set {
        let constants = [FALSE, TRUE].map(|value| Set { now: value, next: value });
        branch.decision.map_or(constants, |index| self.sets[index])[usize::from(branch.is_negated)]
    }

    fn decide(&mut self, level: u32, low: Branch, high: Branch) -> Result<Set> {
        let [low, high] = [low, high].map(|branch| self.set(branch));
        require(self.diagrams.level(low.now).min(self.diagrams.level(high.now)) > level, CLAIM)?;
        Ok(Set {
            now: self.diagrams.node(level, low.now, high.now)?,
            next: self.diagrams.node(level + 1, low.next, high.next)?,
        })
    }

    /// Fails unless each step from the first set that meets the target enters the second.
    fn require_image(&mut self, from: Branch, target: Option<usize>, to: Branch) -> Result<()> {
        let meets = target.map_or(TRUE, |target| self.targets[target]);
        let mut image = self.diagrams.and(self.set(from).now, meets)?;
        for &(cluster, finished) in &self.clusters {
            image = self.diagrams.and_exists(image, cluster, finished)?;
        }
        require(self.diagrams.and(image, self.set(negated(to)).next)? == FALSE, CLAIM)
    }
}

/// Turns the gates of the circuit into diagrams.
struct Builder<'a> {
    circuit: &'a Circuit,
    diagrams: PlainDiagrams,
    levels: FxHashMap<Meaning, u32>,
    /// By gate, what it computes and what its readers see. These differ for a cut gate.
    gates: Vec<[Plain; 2]>,
}

impl Builder<'_> {
    /// The function that says that the variable has this value.
    fn variable(&mut self, meaning: Meaning, value: bool) -> Result<Plain> {
        let Some(&level) = self.levels.get(&meaning) else {
            return require(false, CLAIM).map(|()| FALSE);
        };
        Ok(self.diagrams.node(level, Plain::from(!value), Plain::from(value))?)
    }

    fn guard(&mut self, guard: Guard) -> Metered<Plain> {
        let [_, seen] = self.gates[guard.gate()];
        if guard.is_negated() { self.diagrams.not(seen) } else { Ok(seen) }
    }

    fn add_gates(&mut self) -> Result<()> {
        for (index, gate) in self.circuit.logic.gates().enumerate() {
            let computed = match gate {
                Gate::False => FALSE,
                Gate::Variable(variable) => self.variable(Meaning::Now(variable), true)?,
                Gate::And(a, b) => {
                    let a = self.guard(a)?;
                    let b = self.guard(b)?;
                    self.diagrams.and(a, b)?
                }
            };
            let cut = Meaning::Cut(Guard::of_gate(index));
            let seen =
                if self.levels.contains_key(&cut) { self.variable(cut, true)? } else { computed };
            self.gates.push([computed, seen]);
        }
        Ok(())
    }

    fn piece(&mut self, piece: Piece) -> Result<Plain> {
        let (meaning, value) = match piece {
            Piece::Constraint(guard) => return Ok(self.guard(guard)?),
            Piece::Cut(gate) => {
                (Meaning::Cut(Guard::of_gate(gate.gate())), self.gates[gate.gate()][0])
            }
            Piece::Latch(variable) => {
                match self.circuit.latches.iter().find(|it| it.variable == variable) {
                    Some(latch) => (Meaning::Next(variable), self.guard(latch.next)?),
                    None => return Ok(TRUE),
                }
            }
        };
        let is_set = self.variable(meaning, true)?;
        let is_clear = self.variable(meaning, false)?;
        let opposite = self.diagrams.not(value)?;
        let both = self.diagrams.and(is_set, value)?;
        let neither = self.diagrams.and(is_clear, opposite)?;
        Ok(self.diagrams.or(both, neither)?)
    }

    /// What is true of every step stays so when a variable is quantified.
    fn factors(&mut self, narrowing: &Narrowing) -> Result<Vec<Plain>> {
        let mut factors = Vec::new();
        for factor in &narrowing.factors {
            factors.push(match factor {
                Factor::Piece(piece) => self.piece(*piece)?,
                Factor::Join(parts, hidden) => {
                    let [a, b] = parts.map(|part| factors.get(part).copied().unwrap_or(TRUE));
                    let levels = hidden.iter().filter_map(|it| self.levels.get(it).copied());
                    let quantifier = self.diagrams.quantifier(levels.collect());
                    self.diagrams.and_exists(a, b, quantifier)?
                }
            });
        }
        Ok(factors)
    }

    /// Quantifying a level too early would only give an image more states.
    fn clusters(&mut self, narrowing: &Narrowing) -> Result<Vec<(Plain, u32)>> {
        let levels = (0..).zip(&narrowing.levels);
        let is_passing = |(_, meaning): &(u32, &Meaning)| !matches!(meaning, Meaning::Next(_));
        let mut unread: Bits = levels.filter(is_passing).map(|(level, _)| level).collect();
        let factors = self.factors(narrowing)?;
        let mut clusters = Vec::new();
        for &index in narrowing.clusters.iter().rev() {
            let cluster = factors.get(index).copied().unwrap_or(TRUE);
            clusters.push((cluster, self.diagrams.quantifier(unread.clone())));
            unread = unread.without(&self.diagrams.support(cluster));
        }
        clusters.reverse();
        Ok(clusters)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::logic::Logic;

    #[test]
    fn refuses_chains_with_a_gap() {
        // The latch rises at the first step, and the target is that it is clear, or that it is set.
        let mut circuit = Circuit::new(Logic::default(), 0);
        let latch = circuit.latch(Some(false), |_, _| Guard::TRUE);
        circuit.targets = vec![!latch, latch];
        let none = Branch { decision: None, is_negated: false };
        let all = negated(none);
        let set = Branch { decision: Some(0), is_negated: false };
        let passes = |pieces: &[Piece], links: &[(Branch, Option<usize>)]| {
            let narrowing = Narrowing {
                levels: vec![Meaning::Now(Variable::FIRST), Meaning::Next(Variable::FIRST)],
                factors: pieces.iter().copied().map(Factor::Piece).collect(),
                clusters: vec![0],
                decisions: vec![Decision { level: 0, low: none, high: all }],
                links: links.iter().map(|&(set, target)| Link { set, target }).collect(),
            };
            check_narrowing(&circuit, &narrowing, &Meter::new(usize::MAX, |_| true)).is_ok()
        };
        let step = [Piece::Latch(Variable::FIRST)];
        assert!(passes(&step, &[(all, None), (set, None), (none, Some(0))]));
        assert!(!passes(&[], &[(all, None), (set, None), (none, Some(0))]));
        assert!(!passes(&step, &[(all, None), (set, None), (none, Some(1))]));
        assert!(!passes(&step, &[(all, None), (set, None)]));
        assert!(!passes(&step, &[(all, None), (none, Some(0))]));
        assert!(!passes(&step, &[(set, None), (none, Some(0))]));
        assert!(!passes(&step, &[(negated(set), None), (none, Some(1))]));
        assert!(!passes(&[Piece::Constraint(Guard::FALSE)], &[(all, None), (none, None)]));
    }
}
