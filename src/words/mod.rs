//! Typed terms, their values and their bits: what SMV, BTOR2 and atoms over numbers share.
