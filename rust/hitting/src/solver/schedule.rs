//! When the solver asks its source for what, and when it changes its method.

use crate::Work;

/// Listing all rows at the start may take this long, plus a share for each element. Each later
/// attempt waits until the search has cost twice as much, and may take as long.
const FIRST_LISTING: Work = 6_000_000;
const FIRST_LISTING_PER_ELEMENT: Work = 20_000;
pub const LONGEST_LISTING: Work = 3_000_000_000;

/// A pool whose parts take this long is hard, and not worth solving afresh each round.
pub const HARD_POOL: Work = 30_000_000;

/// Nor is a pool with more entries than this, if the reductions remove less than one in so many.
pub const DEAR_POOL: usize = 300_000;
pub const WEAK_REDUCTION: usize = 4;

/// Even a hard pool is solved afresh if its solutions have more members than this, and the
/// reductions shrink it by this factor.
pub const MANY_MEMBERS: usize = 200;
pub const STRONG_REDUCTION: usize = 2;

/// The least work on a pool's parts before their solution is shown to the source.
pub const SHORTEST_ROUND: Work = HARD_POOL / 16;

/// The first work on the parts where any solution within a budget will do.
pub const FIRST_GLANCE: Work = 100_000;

/// A round asks for a fixed number of entries, some for each element, and a share of those known.
const ROUND_ENTRIES: usize = 1000;
const ROUND_ENTRIES_PER_ELEMENT: usize = 16;
const ROUND_GROWTH: usize = 8;
const MOST_ROUND_GROWTH: usize = 1 << 19;

/// The bound by counting costs about this for each pair of elements. It waits until the search has
/// cost as much, and so many times more as long as that is little.
const COUNTING_PER_PAIR: Work = 15;
const COUNTING_PATIENCE: Work = 7;
const LONG_WAIT: Work = 1_000_000_000;

pub fn first_listing(elements: usize) -> Work {
    FIRST_LISTING + FIRST_LISTING_PER_ELEMENT * elements as Work
}

pub fn round_entries(elements: usize, known: usize) -> usize {
    let growth = (known / ROUND_GROWTH).min(MOST_ROUND_GROWTH);
    ROUND_ENTRIES + ROUND_ENTRIES_PER_ELEMENT * elements + growth
}

pub fn counting_wait(elements: usize) -> Work {
    let work = COUNTING_PER_PAIR * (elements as Work).pow(2);
    work.max(LONG_WAIT.min(COUNTING_PATIENCE * work))
}
