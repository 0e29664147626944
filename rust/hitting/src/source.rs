//! Where rows come from.

use crate::bits::BitRows;
use crate::{Control, Lists, Meter, Permutation, Result, Work};

/// Rows as lists of elements in increasing order, or as bitsets.
pub enum Listing {
    Sparse(Lists),
    Dense(BitRows),
}

/// Rows in a form that need not be quadratic.
#[derive(Default)]
pub struct Outline {
    pub rows: Lists,
    /// Each group has rows without a member of the set. A solution has as many members in any two
    /// of them as a row needs, so it has some member in every row but one.
    pub groups: Vec<Lists>,
    /// Whether that implies all rows.
    pub is_complete: bool,
}

/// Knows all rows of a problem, and hands out those that are asked for.
///
/// Only [`Self::missed`] is needed for right answers. The rest lets a source pass on what it
/// knows about its problem, and saves time.
pub trait RowSource: Send + Sync {
    /// Rows that the distinct members of `set` do not hit often enough, until they hold about
    /// `entries` entries. The result is empty only if there is no such row.
    fn missed(&mut self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists>;

    /// Rows that imply all that `set` misses, or `None` if that takes more than `effort`.
    fn all(&mut self, _set: &[u32], _effort: Work, _: &mut Meter) -> Result<Option<Listing>> {
        Ok(None)
    }

    /// Rows that `set` misses, to start from. With groups among them, [`Self::all`] is asked only
    /// for listing and counting optima.
    fn outline(&mut self, _set: &[u32], _: &mut Meter) -> Result<Option<Outline>> {
        Ok(None)
    }

    /// A small share of the rows that `set` misses, which is likely to decide the optimum.
    fn likeliest(&mut self, _set: &[u32], _: &mut Meter) -> Result<Option<BitRows>> {
        Ok(None)
    }

    /// Elements that leave no row missed together with `set`, if such are easily found.
    fn guess(&mut self, _set: &[u32], _: &mut Meter) -> Result<Option<Vec<u32>>> {
        Ok(None)
    }

    /// A lower bound on how many of `candidates` must join `set`. It is asked for once, and only
    /// after the search has done work in proportion to the square of their number.
    fn fewest(&mut self, _set: &[u32], _candidates: &[u32], _: &mut Meter) -> Result<usize> {
        Ok(0)
    }

    /// Roughly what [`Self::symmetries`] costs, or `None` if there are none to be had.
    fn symmetry_work(&self) -> Option<Work> {
        None
    }

    /// Permutations of the elements that keep `colours`, and map solutions to solutions.
    fn symmetries(&self, _colours: &[u32], _: &Control) -> Result<Vec<Permutation>> {
        Ok(Vec::new())
    }
}
