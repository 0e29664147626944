//! When a pair is told apart.
//!
//! A landmark's *gap* on a pair is its reading of the first less its reading of the second.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separation {
    /// Some landmark has a gap.
    Readings,
    /// Two landmarks have different gaps, so no common offset explains the readings.
    Differences,
    /// One of the pair lies on a shortest path from some landmark to the other.
    ShortestPaths,
    /// The readings differ even when sorted. No rows describe this.
    Multisets,
}
