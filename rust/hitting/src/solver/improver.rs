//! Local search for a problem whose rows are not all known.
//!
//! The best solution of a pool misses many other rows, and is dear to repair. So this search stays
//! just below the best true set, and shows the source each solution of the pool that it meets. The
//! rows that come back join the pool, and the search goes on from where it is.

use std::ops::Index;

use super::Solver;
use crate::cover::Cover;
use crate::engines::Part;
use crate::engines::local_search::LocalSearch;
use crate::{Control, Meter, Result, Technique, Work, ensure_memory};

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
    /// The work on the pool when the best set last improved.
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
    fn new(cover: &Cover, solution: &[u32], age: Work, seed: u64) -> Self {
        let columns = GrowingColumns { columns: vec![Vec::new(); cover.candidates()], rows: 0 };
        Self { search: LocalSearch::new(cover, solution, seed), columns, improved_at: age }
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
        let (began, share) = (part.spent, self.improver_share(part, effort, control));
        let parts = std::slice::from_mut(part);
        // Symmetries come from the source too, so until then the two take turns.
        let (proving, improving) =
            if parts[0].awaits_symmetry() && self.rows.symmetry_work().is_some() {
                (self.advance_parts(parts, effort, control).1, self.improve(share, began, control))
            } else {
                self.hand_down_bound(parts);
                let prove = || parts[0].advance(effort, None, control);
                control.join(share, prove, || self.improve(share, began, control))
            };
        (part.spent - began, proving.and(improving))
    }

    fn improver_share(&self, part: &Part, effort: Work, control: &Control) -> Work {
        // A pool that is soon solved yields its own rows.
        let effort = effort.min(part.spent);
        let improved_at = self.improver.as_ref().map_or(part.spent, |it| it.improved_at);
        let is_fresh = part.spent / STALE_AFTER <= improved_at;
        let has_spare_thread = control.threads() > 1 && self.incumbent().len() > MANY_MEMBERS;
        if is_fresh || has_spare_thread { effort } else { effort / STALE_SHARE }
    }

    fn improve(&mut self, effort: Work, age: Work, control: &Control) -> Result<()> {
        let meter = &mut Meter::new(control);
        while meter.spent < effort
            && control.uses(Technique::LocalSearch)
            && !self.bounds.is_settled()
        {
            self.try_cheaper(effort, age, meter)?;
        }
        Ok(())
    }

    fn try_cheaper(&mut self, end: Work, age: Work, meter: &mut Meter) -> Result<()> {
        let (mut set, cover) = (self.incumbent().to_vec(), &self.pool.cover);
        let upper = cover.cost_of(&set);
        let fresh = || Improver::new(cover, &set, age, meter.control.seed);
        let improver = self.improver.get_or_insert_with(fresh);
        improver.catch_up(cover, meter)?;
        let Improver { search, columns, .. } = improver;
        search.run(
            (cover, columns),
            &mut set,
            upper - 1,
            end.saturating_sub(meter.spent),
            meter,
        )?;
        let entries = ENTRIES_PER_ELEMENT * cover.candidates();
        if cover.cost_of(&set) < upper && !self.learn_up_to(entries, &set, meter)? {
            self.offer(&set);
            self.improver.iter_mut().for_each(|improver| improver.improved_at = age);
        }
        Ok(())
    }
}
