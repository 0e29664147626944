//! The edge metric dimension: any two edges differ in their distance from some landmark.

use super::{Pairs, Separation, Variant};

pub const VARIANT: Variant =
    Variant { name: "edge", pairs: Pairs::Edges, separation: Separation::Readings };
