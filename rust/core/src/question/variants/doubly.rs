//! Doubly resolving sets: the codes of any two vertices differ by more than a constant.

use super::{Pairs, Separation, Variant, Vicinity, digits};

pub const VARIANT: Variant = Variant {
    name: "doubly",
    pairs: Pairs::Vertices,
    separation: Separation::Differences,
    partners,
};

/// A landmark's code, plus 1 throughout, is one that none of its neighbours may have.
fn partners(vicinity: Vicinity) -> u32 {
    digits(vicinity.degree + 1, vicinity.levels())
}
