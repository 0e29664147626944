//! The metric dimension: any two vertices differ in their distance from some landmark.

use super::{Pairs, Separation, Variant};

pub const VARIANT: Variant =
    Variant { name: "metric", pairs: Pairs::Vertices, separation: Separation::Readings };
