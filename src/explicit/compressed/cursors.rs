//! Words that are waiting for their size to come up, each with an exponent that keeps rising.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::words::Power;
use crate::base::meter::{Meter, Metered};
use crate::explicit::profiles::Profile;

/// What a cursor takes besides its paths.
const BYTES_PER_CURSOR: usize = 200;

/// Which exponent rises.
#[derive(Clone, Copy)]
pub enum Rising {
    /// That of the left power in a join; the right one is 1.
    Left(Power, Power),
    /// That of the right power in a join.
    Right(Power, Power),
    /// That of a power that is the whole cycle.
    Whole(Power),
}

/// The next word in a series.
pub struct Cursor {
    pub rising: Rising,
    /// The profile of the word with one repeat less.
    pub before: Rc<Profile>,
    /// The profile at the last exponent that was a power of two. If that comes again, so does all
    /// that followed it, at a greater size (Brent's test for a cycle).
    pub checkpoint: Rc<Profile>,
}

impl Cursor {
    /// The series that begins after a word with this profile.
    pub fn after(profile: &Rc<Profile>, rising: Rising) -> Self {
        Self { rising, before: Rc::clone(profile), checkpoint: Rc::clone(profile) }
    }

    /// The cursor for the word after this one, which has turned out to have `profile`; `None` if
    /// the series has begun to repeat.
    pub fn advanced(self, profile: &Rc<Profile>) -> Option<Self> {
        let (exponent, rising) = match self.rising {
            Rising::Left(left, right) => (left.exponent, Rising::Left(left.next(), right)),
            Rising::Right(left, right) => (right.exponent, Rising::Right(left, right.next())),
            Rising::Whole(power) => (power.exponent, Rising::Whole(power.next())),
        };
        if *profile == self.checkpoint {
            return None;
        }
        let checkpoint =
            if exponent.is_power_of_two() { Rc::clone(profile) } else { self.checkpoint };
        Some(Self { rising, before: Rc::clone(profile), checkpoint })
    }

    fn bytes(&self) -> usize {
        BYTES_PER_CURSOR + size_of_val(&*self.before.paths) + size_of_val(&*self.checkpoint.paths)
    }
}

/// Cursors by the size of their word.
#[derive(Default)]
pub struct Cursors(BTreeMap<usize, Vec<Cursor>>);

impl Cursors {
    /// Files a cursor whose word has this size.
    pub fn push(&mut self, size: usize, cursor: Cursor, meter: &Meter) -> Metered<()> {
        meter.hold(cursor.bytes())?;
        self.0.entry(size).or_default().push(cursor);
        Ok(())
    }

    /// Takes a cursor whose word has this size.
    pub fn pop(&mut self, size: usize, meter: &Meter) -> Option<Cursor> {
        let Some(cursor) = self.0.get_mut(&size)?.pop() else {
            self.0.remove(&size);
            return None;
        };
        meter.release(cursor.bytes());
        Some(cursor)
    }

    /// Whether none is waiting.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
