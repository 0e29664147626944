//! What is asked about a graph, in four independent parts.
//!
//! | part | type |
//! |---|---|
//! | what a landmark reads | [`Readings`] |
//! | which pairs matter | [`Pairs`] |
//! | when a pair is told apart | [`Separation`], and how many times over |
//! | who may be a landmark | [`metricdim_hitting::Terms`], given with each search |
//!
//! A [`Variant`] is a named choice of the middle two.

mod pairs;
mod readings;
mod separation;
mod variants;

pub use pairs::{Item, Pairs, reading_of};
pub use readings::{Distance, Readings};
pub use separation::Separation;
pub use variants::Variant;

pub struct Question<D> {
    pub readings: Readings<D>,
    pub variant: &'static Variant,
    /// The set must still work after losing one fewer landmarks than this.
    pub redundancy: u32,
}

impl<D: Distance> Question<D> {
    /// The things to tell apart.
    pub fn items(&self) -> Vec<Item> {
        self.variant.pairs.items(self.readings.order(), &self.readings.edges)
    }

    /// What `landmark` reads of each item.
    pub fn codes_from(&self, landmark: u32) -> Vec<D> {
        let distances = self.readings.from(landmark);
        self.items().into_iter().map(|item| reading_of(item, &distances)).collect()
    }
}
