//! Doubly resolving sets: the codes of any two vertices differ by more than a constant.

use super::{Pairs, Separation, Variant};

pub const VARIANT: Variant =
    Variant { name: "doubly", pairs: Pairs::Vertices, separation: Separation::Differences };
