//! The mixed metric dimension: vertices and edges alike have codes of their own.

use super::{Pairs, Separation, Variant, Vicinity, digits};

pub const VARIANT: Variant = Variant {
    name: "mixed",
    pairs: Pairs::VerticesAndEdges,
    separation: Separation::Readings,
    partners,
};

/// A landmark and its edges are all 0 from it. From another, they are as far as it or one less.
fn partners(vicinity: Vicinity) -> u32 {
    digits(vicinity.degree + 1, 2)
}
