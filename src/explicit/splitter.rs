//! The letters worth trying for a set of guards, remembered from node to node.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::bits::Bits;
use crate::base::meter::{Meter, Metered};
use crate::base::{Numbering, number};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::{LetterClass, classes};

/// Drops each class that enables only some of the guards that another enables.
pub fn keep_maximal(classes: &mut Vec<LetterClass>, meter: &Meter) -> Metered<()> {
    classes.sort_by_key(|class| std::cmp::Reverse(class.enabled.len()));
    let mut kept: Vec<Bits> = Vec::new();
    let mut keepers_of = FxHashMap::<u32, Vec<usize>>::default();
    for class in std::mem::take(classes) {
        let rivals =
            class.enabled.iter().map(|guard| keepers_of.get(guard).map_or(&[][..], Vec::as_slice));
        let Some(rivals) = rivals.min_by_key(|rivals| rivals.len()) else { continue };
        meter.tick(class.enabled.len() + rivals.len())?;
        if !rivals
            .iter()
            .any(|&rival| class.enabled.iter().all(|&guard| kept[rival].contains(guard)))
        {
            class
                .enabled
                .iter()
                .for_each(|&guard| keepers_of.entry(guard).or_default().push(kept.len()));
            kept.push(class.enabled.iter().copied().collect());
            classes.push(class);
        }
    }
    Ok(())
}

/// The number of a letter, and the positions of the guards that it enables.
type Split = Rc<Vec<(u32, Bits)>>;

pub struct Splitter {
    /// Guards that also tell letters apart: those of the companions.
    extra: Vec<Bdd>,
    /// Whether enabling more guards can only help.
    more_is_better: bool,
    pub letters: Numbering<Bits>,
    known: FxHashMap<Vec<Bdd>, Split>,
}

impl Splitter {
    pub fn new(extra: Vec<Bdd>, more_is_better: bool) -> Self {
        Self { extra, more_is_better, letters: Numbering::default(), known: FxHashMap::default() }
    }

    pub fn split(&mut self, guards: &[Bdd], diagrams: &mut Diagrams) -> Metered<Split> {
        if let Some(split) = self.known.get(guards) {
            return Ok(Rc::clone(split));
        }
        let within = guards.iter().try_fold(Bdd::FALSE, |any, &guard| diagrams.or(any, guard))?;
        let mut classes = classes(diagrams, &[guards, &self.extra].concat(), within)?;
        if self.more_is_better {
            keep_maximal(&mut classes, &diagrams.meter)?;
        }
        diagrams.meter.hold(100 + 4 * guards.len() + classes.len() * (100 + guards.len() / 8))?;
        let numbered = classes.into_iter().map(|LetterClass { letter, enabled }| {
            (
                number(&mut self.letters, letter),
                enabled.into_iter().filter(|&guard| (guard as usize) < guards.len()).collect(),
            )
        });
        let split = Rc::new(numbered.collect());
        self.known.insert(guards.to_vec(), Rc::clone(&split));
        Ok(split)
    }
}
