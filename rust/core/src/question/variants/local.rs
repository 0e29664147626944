//! The local metric dimension: adjacent vertices differ in their distance from some landmark.

use super::{Pairs, Separation, Variant};

pub const VARIANT: Variant =
    Variant { name: "local", pairs: Pairs::Neighbours, separation: Separation::Readings };
