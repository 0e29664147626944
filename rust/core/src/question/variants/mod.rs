//! The named questions, a file each.

mod doubly;
mod edge;
mod local;
mod metric;
mod mixed;
mod multiset;
mod strong;

use super::{Pairs, Separation};

pub struct Variant {
    pub name: &'static str,
    pub pairs: Pairs,
    pub separation: Separation,
}

impl Variant {
    pub const METRIC: &Self = &metric::VARIANT;

    const ALL: &[&Self] = &[
        Self::METRIC,
        &edge::VARIANT,
        &mixed::VARIANT,
        &local::VARIANT,
        &strong::VARIANT,
        &doubly::VARIANT,
        &multiset::VARIANT,
    ];

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().copied().find(|variant| variant.name == name)
    }

    /// Whether it adds and subtracts distances, so that none may be infinite.
    pub fn needs_finite_distances(&self) -> bool {
        matches!(self.separation, Separation::Differences | Separation::ShortestPaths)
    }
}
