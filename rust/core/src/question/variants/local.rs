//! The local metric dimension: adjacent vertices differ in their distance from some landmark.

use super::{Pairs, Separation, Variant, Vicinity};

pub const VARIANT: Variant =
    Variant { name: "local", pairs: Pairs::Neighbours, separation: Separation::Readings, partners };

/// An odd cycle has an edge whose ends are equally far from any one landmark.
fn partners(vicinity: Vicinity) -> u32 {
    u32::from(!vicinity.is_bipartite)
}
