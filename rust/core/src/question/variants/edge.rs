//! The edge metric dimension: any two edges differ in their distance from some landmark.

use super::{Pairs, Separation, Variant, Vicinity, digits};

pub const VARIANT: Variant =
    Variant { name: "edge", pairs: Pairs::Edges, separation: Separation::Readings, partners };

/// A landmark's edges are all 0 from it. From another, they are as far as it or one less.
fn partners(vicinity: Vicinity) -> u32 {
    digits(vicinity.degree, 2)
}
