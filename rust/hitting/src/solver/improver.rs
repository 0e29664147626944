//! Local search for a problem whose rows are not all known.
//!
//! The best solution of a pool misses many other rows, and is dear to repair. So this search stays
//! just below the best true set, and shows the source each solution of the pool that it meets. The
//! rows that come back join the pool, and the search goes on from where it is.

use std::ops::Index;

use super::Solver;
use super::schedule::HARD_POOL;
use crate::cover::Cover;
use crate::engines::Part;
use crate::engines::local_search::LocalSearch;
use crate::{Control, Meter, Result, Work, ensure_memory};

/// It gets as much work as the exact engines, until they have had this many times what they had at
/// its last success. From then on it gets one part in so many.
const STALE_AFTER: Work = 4;
const STALE_SHARE: Work = 16;

/// With more members than this, the engine that leads is MaxSAT, which uses one thread.
const MANY_MEMBERS: usize = 24;

/// Entries asked for, per element, when a set turns out to miss rows.
const ENTRIES_PER_ELEMENT: usize = 4;

pub struct Improver {
    search: LocalSearch,
    columns: GrowingColumns,
    /// The work on the part at the last turn of this search, and at its last success.
    age: Work,
    improved_at: Work,
}

struct GrowingColumns {
    columns: Vec<Vec<u32>>,
    rows: u32,
}

impl Index<u32> for GrowingColumns {
    type Output = [u32];

    fn index(&self, candidate: u32) -> &[u32] {
        &self.columns[candidate as usize]
    }
}

impl Improver {
    fn new(cover: &Cover, solution: &[u32], seed: u64) -> Self {
        let columns = GrowingColumns { columns: vec![Vec::new(); cover.candidates()], rows: 0 };
        Self { search: LocalSearch::new(cover, solution, seed), columns, age: 0, improved_at: 0 }
    }

    /// The work of its next turn. It follows what the part has used since the last, which may be far
    /// less than it was given.
    fn share(&mut self, part: &Part, has_spare_thread: bool) -> Work {
        let used = part.spent.saturating_sub(std::mem::replace(&mut self.age, part.spent));
        let is_fresh = self.age / STALE_AFTER <= self.improved_at.max(HARD_POOL);
        if is_fresh || has_spare_thread { used } else { used / STALE_SHARE }
    }

    fn catch_up(&mut self, cover: &Cover, meter: &mut Meter) -> Result<()> {
        ensure_memory(8 * cover.rows.entries())?;
        self.search.catch_up(cover);
        let GrowingColumns { columns, rows } = &mut self.columns;
        while (*rows as usize) < cover.rows.len() {
            let row = &cover.rows[*rows];
            row.iter().for_each(|&c| columns[c as usize].push(*rows));
            *rows += 1;
            meter.spend(8 * row.len())?;
        }
        Ok(())
    }
}

impl Solver {
    /// Gives about `effort` to the part that holds the pool, and looks for cheaper sets beside it.
    /// Returns the work on the part, which must then catch up with the pool.
    pub(super) fn advance_and_improve(
        &mut self,
        part: &mut Part,
        effort: Work,
        control: &Control,
    ) -> (Work, Result<()>) {
        let known = self.improver.take();
        let fresh = || Improver::new(&self.pool.cover, self.incumbent(), control.seed);
        let mut improver = known.unwrap_or_else(fresh);
        let has_spare_thread = control.threads() > 1 && self.incumbent().len() > MANY_MEMBERS;
        let (began, share) = (part.spent, improver.share(part, has_spare_thread));
        let mut improve = |this: &mut Self| this.improve(&mut improver, share, control);
        let parts = std::slice::from_mut(part);
        // Symmetries come from the source too, so until then the two take turns.
        let (proving, improving) =
            if parts[0].awaits_symmetry() && self.rows.symmetry_work().is_some() {
                (self.advance_parts(parts, effort, control).1, improve(self))
            } else {
                self.hand_down_bound(parts);
                control.join(share, || parts[0].advance(effort, None, control), || improve(self))
            };
        self.improver = Some(improver);
        (part.spent - began, proving.and(improving))
    }

    fn improve(&mut self, improver: &mut Improver, effort: Work, control: &Control) -> Result<()> {
        let (meter, entries) =
            (&mut Meter::new(control), ENTRIES_PER_ELEMENT * self.pool.elements());
        while meter.spent < effort && !self.bounds.is_settled() {
            let (mut set, cover) = (self.incumbent().to_vec(), &self.pool.cover);
            let (upper, left) = (cover.cost_of(&set), effort - meter.spent);
            improver.catch_up(cover, meter)?;
            improver.search.run((cover, &improver.columns), &mut set, upper - 1, left, meter)?;
            if cover.cost_of(&set) < upper && !self.learn_up_to(entries, &set, meter)? {
                self.offer(&set);
                improver.improved_at = improver.age;
            }
        }
        Ok(())
    }
}
