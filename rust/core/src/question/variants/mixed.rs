//! The mixed metric dimension: vertices and edges alike have codes of their own.

use super::{Pairs, Separation, Variant};

pub const VARIANT: Variant =
    Variant { name: "mixed", pairs: Pairs::VerticesAndEdges, separation: Separation::Readings };
