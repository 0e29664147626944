//! What is asked about a graph, in four independent parts.
//!
//! | part | where it stands |
//! |---|---|
//! | what a landmark reads | [`Readings`] |
//! | which pairs matter | [`Pairs`], and `relax` |
//! | when a pair is told apart | [`Separation`], `slack` and `redundancy` |
//! | who may be a landmark | [`metricdim_hitting::Terms`], given with each search |
//!
//! A [`Variant`] is a named choice of the middle two.

mod pairs;
mod readings;
mod separation;
mod variants;

pub use pairs::{Item, NOWHERE, Pairs};
pub use readings::Readings;
pub use separation::{Separation, Windows};
pub use variants::{Variant, Vicinity};

use crate::distances::Distance;

#[derive(Clone)]
pub struct Question<D> {
    pub readings: Readings<D>,
    pub variant: &'static Variant,
    /// Vertices that are no farther apart than this need not be told apart.
    pub relax: Option<D>,
    /// The largest gap, or difference of two gaps, that errors in the readings could explain.
    pub slack: D,
    /// The set must still work after losing one fewer landmarks than this.
    pub redundancy: u32,
}

impl<D: Distance> Question<D> {
    /// With exact readings, for all pairs.
    pub fn new(readings: Readings<D>, variant: &'static Variant, redundancy: u32) -> Self {
        Self { readings, variant, relax: None, slack: D::ZERO, redundancy }
    }

    /// The things to tell apart.
    pub fn items(&self) -> Vec<Item> {
        self.variant.pairs.items(&self.readings.space)
    }

    pub fn windows(&self) -> Windows<D> {
        let slide = self.variant.separation == Separation::Differences;
        Windows { slide, slack: self.slack, need: self.redundancy as usize }
    }

    /// Whether the pair is seen to hold enough landmarks: only a vertex itself is 0 hops from it.
    pub fn tell_themselves_apart(&self, [a, b]: [Item; 2], is_landmark: &[bool]) -> bool {
        let hits =
            usize::from(is_landmark[a[0] as usize]) + usize::from(is_landmark[b[0] as usize]);
        hits >= self.redundancy as usize
            && (a[0], b[0], self.slack) == (a[1], b[1], D::ZERO)
            && self.variant.separation == Separation::Readings
            && self.readings.space.arcs().is_some_and(|[arcs, _]| arcs.are_hops())
    }

    /// What `landmark` reads of each item. Presence reads as 1, or as 2 at a landmark that knows
    /// itself, and absence as 0.
    pub fn codes_from(&self, landmark: u32) -> Vec<D> {
        let distances = self.readings.space.from(landmark);
        let read = |item: Item| match self.variant.separation {
            Separation::Presence { knows_itself } => {
                let is_near = distances[item[0] as usize] < self.readings.cap;
                D::of(
                    i128::from(is_near)
                        + i128::from(is_near && knows_itself && item[0] == landmark),
                )
            }
            _ => self.readings.of(item, &distances),
        };
        self.items().into_iter().map(read).collect()
    }
}
