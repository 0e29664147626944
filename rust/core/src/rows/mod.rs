//! Where rows come from. A row is a pair that must be told apart, given as the vertices that do.
//!
//! There are quadratically many, so a source hands out only those that a given set misses, or
//! all that matter when they turn out to be few.

mod cache;
mod classes;
mod coarse;
mod corners;
mod counting;
mod hops;
mod pairs;
mod probe;
mod prober;
mod sieve;
mod table;
pub mod twins;

pub use hops::Hops;
pub use pairs::Pairs;

use crate::bits::BitRows;
use crate::control::{Meter, Result, Work};
use crate::graph::Graph;
use crate::lists::Lists;

/// No source lists all rows if they hold more entries than this.
const MOST_ENTRIES: usize = 30_000_000;

pub enum Listing {
    Sparse(Lists),
    Dense(BitRows),
}

pub trait Rows: Send {
    /// Rows that `landmarks` do not hit often enough, until they hold about `entries` entries.
    /// The result is empty only if there is no such row. Vertices are in increasing order.
    fn missed(&mut self, landmarks: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists>;

    /// Rows that imply all that `landmarks` miss, or `None` if that takes more than `effort`.
    fn all(
        &mut self,
        landmarks: &[u32],
        effort: Work,
        meter: &mut Meter,
    ) -> Result<Option<Listing>>;

    /// The rows of close pairs that `landmarks` miss, where those are a small share of all.
    fn near(&mut self, _landmarks: &[u32], _meter: &mut Meter) -> Result<Option<BitRows>> {
        Ok(None)
    }

    /// A few vertices that leave no row missed together with `landmarks`, if they are easily found.
    fn guess(&self, _landmarks: &[u32], _meter: &mut Meter) -> Result<Option<Vec<u32>>> {
        Ok(None)
    }

    /// A lower bound on how many of `candidates` must join `landmarks`, from counting alone.
    /// It takes one search from each of them.
    fn fewest(&mut self, landmarks: &[u32], candidates: &[u32], meter: &mut Meter)
    -> Result<usize>;

    /// A graph whose automorphisms map rows to rows.
    fn graph(&self) -> Option<&Graph>;
}
