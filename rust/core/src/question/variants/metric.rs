//! The metric dimension: any two vertices differ in their distance from some landmark.

use super::{Pairs, Separation, Variant, Vicinity, digits};

pub const VARIANT: Variant =
    Variant { name: "metric", pairs: Pairs::Vertices, separation: Separation::Readings, partners };

/// A landmark's neighbours are all 1 from it.
fn partners(vicinity: Vicinity) -> u32 {
    digits(vicinity.degree, vicinity.levels())
}
