//! The letters worth trying for a set of guards.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::bits::{Bits, Letter};
use crate::base::ids::{Id, Interner, id};
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::{LetterClass, classes};

id! {
    /// A letter among those that a search has tried.
    pub struct LetterId;
}

/// Drops each class that enables only some of the guards that another enables.
///
/// Large classes come first, and a class is compared only with the kept ones that enable its
/// rarest guard.
pub fn keep_maximal(classes: &mut Vec<LetterClass>, meter: &Meter) -> Metered<()> {
    classes.sort_by_key(|class| Reverse(class.enabled.len()));
    let mut kept: Vec<Bits> = Vec::new();
    let mut kept_with = FxHashMap::<u32, Vec<usize>>::default();
    for class in std::mem::take(classes) {
        let enabled = &class.enabled;
        let rivals =
            enabled.iter().map(|guard| kept_with.get(guard).map_or(&[][..], Vec::as_slice));
        let Some(rivals) = rivals.min_by_key(|rivals| rivals.len()) else { continue };
        meter.tick(enabled.len() + rivals.len())?;
        if rivals.iter().any(|&rival| enabled.iter().all(|&guard| kept[rival].contains(guard))) {
            continue;
        }
        for &guard in enabled {
            kept_with.entry(guard).or_default().push(kept.len());
        }
        kept.push(enabled.iter().copied().collect());
        classes.push(class);
    }
    Ok(())
}

/// Letters, each with the positions of the guards that it enables.
type Choices = Rc<Vec<(LetterId, Bits)>>;

/// Chooses one letter of each class, and remembers its choices from node to node of a search.
pub struct LetterChooser {
    /// Guards that also tell letters apart: those of the games.
    extra: Vec<Bdd>,
    /// Whether enabling more guards can only help.
    more_is_better: bool,
    pub letters: Interner<LetterId, Letter>,
    known: FxHashMap<Vec<Bdd>, Choices>,
}

impl LetterChooser {
    /// A chooser that has seen no guards yet.
    pub fn new(extra: Vec<Bdd>, more_is_better: bool) -> Self {
        Self { extra, more_is_better, letters: Interner::default(), known: FxHashMap::default() }
    }

    /// The letters to try where these guards are on offer. Each enables at least one.
    pub fn choose(&mut self, guards: &[Bdd], diagrams: &mut Diagrams) -> Metered<Choices> {
        if let Some(choices) = self.known.get(guards) {
            return Ok(Rc::clone(choices));
        }
        let mut within = Bdd::FALSE;
        for &guard in guards {
            within = diagrams.or(within, guard)?;
        }
        let mut classes = classes(diagrams, &[guards, &self.extra].concat(), within)?;
        if self.more_is_better {
            keep_maximal(&mut classes, &diagrams.meter)?;
        }
        diagrams.meter.hold(100 + 4 * guards.len() + classes.len() * (100 + guards.len() / 8))?;
        let numbered = classes.into_iter().map(|LetterClass { letter, enabled }| {
            let own = enabled.into_iter().filter(|guard| guard.index() < guards.len());
            (self.letters.intern(letter), own.collect())
        });
        let choices = Rc::new(numbered.collect());
        self.known.insert(guards.to_vec(), Rc::clone(&choices));
        Ok(choices)
    }
}
