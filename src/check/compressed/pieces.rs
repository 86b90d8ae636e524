//! A word as pieces that are each a letter or two earlier pieces.
//!
//! Squaring writes x^m with about 2·log m pieces. What a piece does is worked out once from its two
//! halves, so the replay takes time in the size of a description and not in its length.

use crate::base::bits::Letter;
use crate::base::ids::{Interner, id};
use crate::model::description::{Description, Item};

id! {
    /// A nonempty word.
    pub struct Piece;
}

/// What a piece is made of.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Letter(Letter),
    Pair(Piece, Piece),
}

/// A stem, which may be empty, and a cycle. Equal pieces are shared.
pub struct PiecedLasso {
    pub pieces: Interner<Piece, Shape>,
    pub stem: Option<Piece>,
    pub cycle: Piece,
}

impl PiecedLasso {
    /// Says what is wrong with the descriptions, if they are not those of a lasso.
    pub fn new(stem: &Description<Letter>, cycle: &Description<Letter>) -> Result<Self, String> {
        let mut pieces = Interner::default();
        let stem = piece_of(stem, &mut pieces)?;
        let cycle = piece_of(cycle, &mut pieces)?.ok_or("the lasso has no cycle")?;
        Ok(Self { pieces, stem, cycle })
    }
}

/// `None` for the empty description.
fn piece_of(
    description: &Description<Letter>,
    pieces: &mut Interner<Piece, Shape>,
) -> Result<Option<Piece>, String> {
    let mut items = Vec::new();
    for item in &description.0 {
        items.push(match item {
            Item::Letter(letter) => pieces.intern(Shape::Letter(letter.clone())),
            Item::Power(_, 0 | 1) => return Err("an exponent is less than 2".into()),
            Item::Power(base, exponent) => {
                let base = piece_of(base, pieces)?.ok_or("a power has no base")?;
                power(base, *exponent, pieces)
            }
        });
    }
    // Joining neighbours, round after round, keeps the depth logarithmic.
    while items.len() > 1 {
        let join = |pair: &[Piece]| match *pair {
            [left, right] => pieces.intern(Shape::Pair(left, right)),
            _ => pair[0],
        };
        items = items.chunks(2).map(join).collect();
    }
    Ok(items.pop())
}

/// Reads the digits of the exponent from the highest: each squares, and a one adds the base.
fn power(base: Piece, exponent: u64, pieces: &mut Interner<Piece, Shape>) -> Piece {
    let mut piece = base;
    for digit in (0..exponent.ilog2()).rev() {
        piece = pieces.intern(Shape::Pair(piece, piece));
        if exponent >> digit & 1 == 1 {
            piece = pieces.intern(Shape::Pair(piece, base));
        }
    }
    piece
}
